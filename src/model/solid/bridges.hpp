// Where two surfaces agree within the tolerance over an area, any curve in that area may be their edge, and the one
// that marching gives need not lead from vertex to vertex.
#pragma once

#include "model/solid/carriers.hpp"

namespace segre::detail {

/// The curve between two points that is straight in one surface's parameters, if that lies on the other.
std::optional<Curve> bridge(const std::array<const Surface*, 2>& surfaces, const Vector3& from, const Vector3& to,
                            double tolerance);

}  // namespace segre::detail
