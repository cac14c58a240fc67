// Splines that are lines or circles.
#pragma once

#include "marching/pair.hpp"

namespace segre::detail {

/// The line or the circle through a curve's ends, if it holds on both surfaces; otherwise the curve. `start` is its
/// start.
Curve simplest(const Pair& pair, const Curve& curve, const Site& start);

/// Likewise, by its distance from the curve alone.
Curve simplest(const Curve& curve, double max_deviation);

}  // namespace segre::detail
