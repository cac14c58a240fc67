// Parts of splines, with the same parameters, the same smoothness and clamped knots. On a closed spline a part may run
// on across the seam, for a period at most.
#pragma once

#include "segre/nurbs.hpp"

namespace segre::detail {

/// The range must start within the domain.
NurbsCurve clamped_part(const NurbsCurve& spline, const Interval& range);
NurbsSurface clamped_part(const NurbsSurface& patch, int axis, const Interval& range);

}  // namespace segre::detail
