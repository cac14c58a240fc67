// The circles in which a torus meets a plane, a natural quadric or another torus.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

/// True if the circles that it adds are the whole answer. Otherwise they are tangent circles, and there may be more.
bool add_torus_circles(const Natural& torus, const Natural& other, double limit, Intersection& out);

}  // namespace segre::detail
