// A frame centred and scaled to a pair of surfaces, in which their matrices are well balanced.
#pragma once

#include "geometry/region.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

/// For two of sphere, cylinder and cone: on the axis of the more slender one, where it passes the other.
Frame natural_focus(const Natural& a, const Natural& b, const Region& region);

/// For any two: where their gradients are least. `box` may be null.
Frame general_focus(const Surface& a, const Surface& b, const Box* box, double tolerance = 0);

/// A frame near `focus` in which curves are accurate all over the region, and which is cheap in exact arithmetic: none
/// at all, if that will do.
Frame exact_frame(const Frame& focus, const Region& region);

/// The distance at which the quadratic part overtakes the others; for a plane, its distance.
double size_at_origin(const Matrix<double>& m);

/// The one of the two along whose rulings a quartic is best followed.
const Natural& carrier_of(const Natural& a, const Natural& b);

/// The ball round a surface's centre or vertex that holds its finite semi-axes. Along an axis that the surface leaves
/// free, the centre is nearest to the focus.
Frame features_of(const Surface& surface, const Frame& focus);

}  // namespace segre::detail
