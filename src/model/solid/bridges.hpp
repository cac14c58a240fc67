// Where two surfaces agree within the tolerance over an area, any curve in that area may be their edge, and the one
// that marching gives need not lead from vertex to vertex.
#pragma once

#include "model/solid/carriers.hpp"

namespace segre::detail {

/// Curves between two of the vertices that are straight in one surface's parameters, and lie on the other.
std::vector<Curve> bridges(const std::array<const Surface*, 2>& surfaces, const std::vector<Vector3>& vertices,
                           double tolerance);

}  // namespace segre::detail
