// Where a curve is nearest to a point.
#pragma once

#include "geometry/crossings.hpp"

namespace segre::detail {

/// The parameters at which a curve passes within `reach` of a point, one for each passage.
SmallVector<double, 4> passages(const Curve& curve, const Vector3& point, double reach);

}  // namespace segre::detail
