// The circles in which a torus meets a plane, a natural quadric or another torus.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

/// True if the circles that it adds are the whole answer. Otherwise they are tangent circles, and there may be more.
bool add_torus_circles(const Natural& torus, const Natural& other, double limit, Intersection& out);

/// Whether a circle lies on a surface, whose distance along it has few waves.
bool lies_on(const Vector3& center, const Vector3& normal, double radius, const Natural& surface, double limit);

}  // namespace segre::detail
