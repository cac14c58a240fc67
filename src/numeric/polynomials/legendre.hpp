// Rational points on conics.
#pragma once

#include <optional>

#include "numeric/linear/linear.hpp"

namespace segre::detail {

/// A solution other than 0 of d[0] x² + d[1] y² + d[2] z² = 0, by Lagrange's descent. Null if there is none, or if
/// finding it would mean factoring a large integer.
std::optional<Tuple<Integer, 3>> rational_zero(const Tuple<Integer, 3>& d);

}  // namespace segre::detail
