// Where a curve is nearest to a point.
#pragma once

#include "geometry/crossings.hpp"
#include "geometry/sample.hpp"

namespace segre::detail {

/// The parameters at which a curve passes within `reach` of a point, one for each passage.
SmallVector<double, 4> passages(const Curve& curve, const Vector3& point, double reach);

/// For many targets: `chords` are the curve's gentle ones.
Vector3 nearest_point(const Curve& curve, const std::vector<Chord>& chords, const Vector3& target, double slack);

}  // namespace segre::detail
