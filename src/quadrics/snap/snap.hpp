// Two quadrics within a tolerance, where no closed form applies.
#pragma once

#include "geometry/region.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

/// Adds the whole quartic of two natural quadrics, and its gap as a closed form does, if it is plainly smooth.
bool add_plain_quartic(const Natural& a, const Natural& b, const Frame& frame, const Region& region, Intersection& out);

/// The same if it has one singular point within the limit, and is plainly no simpler.
bool add_plain_node(const Natural& a, const Natural& b, const Region& region, Intersection& out);

/// The simplest answer that is proved and checked, clipped and with its error bound. If there is none, it is the curve
/// of the surfaces as they are, and is not complete. `box` is the region's, or null if that does not clip. An answer
/// from elsewhere may be proposed `first`.
Intersection snap(const Surface& a, const Surface& b, const Frame& focus, const Region& region, const Box* box,
                  const Intersection* first);

}  // namespace segre::detail
