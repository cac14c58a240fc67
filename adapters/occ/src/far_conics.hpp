// OpenCASCADE evaluates a line or a conic from its origin, centre or vertex. If that is far from an arc, as it is for a
// plane that is nearly parallel to a ruling of a cone, the arc's points lose the digits of that distance.
#pragma once

#include "geom.hpp"

namespace segre::occ {

inline bool is_conic(const Curve& curve) { return curve.kind() <= CurveKind::hyperbola; }

/// How far that rounding may move a point of a line or a conic. It is 0 for any other curve.
double conic_rounding(const Curve& curve);

/// Whether that is more than the tenth of the tolerance that a closed form leaves for rounding.
inline bool is_far(const Curve& curve, double tolerance) { return conic_rounding(curve) > tolerance / 10; }

/// Whether it is far, and bounded, and so much nearer to the origin that a spline would have more digits.
bool needs_spline(const Curve& arc, double tolerance);

/// The arc as a rational spline whose parameter is about its length. Its own range may be so short that OpenCASCADE,
/// which takes parameters within 1e-9 to be equal, cannot tell its points apart.
Curve as_spline(const Curve& arc);

}  // namespace segre::occ
