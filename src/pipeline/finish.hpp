// The last stage: from whole curves to those that the user asked for.
#pragma once

#include "geometry/clip_answer.hpp"

namespace segre::detail {

/// Clips the answer to the box and to the nappes that are kept, and gives each point its kind and incidences. `slack`
/// is how far a point may lie from a curve through it, and a curve beyond a clipping plane that it runs along.
/// Incidences that a closed form gave are kept if nothing is clipped.
void finish(const Natural& a, const Natural& b, const Box* box, double slack, Intersection& out);

/// The same for an answer whose curves have been clipped.
void settle(const ClipPlanes& planes, Intersection& out);

}  // namespace segre::detail
