// Bounds over pieces of a surface, where a Certifier's are over curves.
#pragma once

#include "certify/certifier.hpp"

namespace segre::detail {

/// Whether each point of a box that lies on `surface` and on `other` is within the tolerance of the quadric
/// surface − change, which must be so near `surface` that a few dozen cells show it. All share one origin.
bool moves_within(const Equation& surface, const Matrix<double>& change, const Equation& other, const Box& box,
                  double tolerance);

/// Whether all of surfaces[0] within `radius` of a point is within the tolerance of surfaces[1]. The equations must be
/// nearly multiples of each other.
bool share_piece(const Certifier& surfaces, const Vector3& point, double radius, double tolerance);

/// Whether all of the parallelogram center ± x ± y is within the tolerance of both surfaces.
bool share_parallelogram(const Certifier& surfaces, const Vector3& center, const Vector3& x, const Vector3& y,
                         double tolerance);

}  // namespace segre::detail
