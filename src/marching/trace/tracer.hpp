// Follows a crossing, or a valley of contact, by a predictor and a corrector.
#pragma once

#include "marching/contact/flat.hpp"
#include "marching/trace/track.hpp"

namespace segre::detail {

/// Both ways from a site that is on the curve.
Track trace(const Pair& pair, const Known& known, const Site& start, bool tangent);
Track trace(const Pair& pair, const Known& known, const FlatValley& start);

}  // namespace segre::detail
