// Follows a crossing, or a valley of contact, by a predictor and a corrector.
#pragma once

#include "marching/contact/flat.hpp"
#include "marching/trace/track.hpp"

namespace segre::detail {

/// Both ways from a site that is on the curve.
Track trace(const Pair& pair, const Known& known, const Site& start, bool tangent);
Track trace(const Pair& pair, const Known& known, const FlatValley& start);

/// A loop that crosses a plane of symmetry of both surfaces at these two sites. Only one half of it is followed.
Track trace(const Pair& pair, const Known& known, const Site& first, const Site& last, const Mirror& mirror);

}  // namespace segre::detail
