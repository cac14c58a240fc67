// The quick way to the roots of a quartic that is plainly free of multiple ones.
#pragma once

#include "numeric/polynomials/roots.hpp"

namespace segre::detail {

/// Multiples of (u, v).
using Directions = SmallVector<std::array<double, 2>, 4>;

/// Adds the real roots by Ferrari's method. False, with none added, unless they stay simple when the coefficients move
/// by `noise`, and Newton's method confirms them.
bool simple_roots(const Form<double>& f, double noise, Directions& out);

/// The roots as angles, ascending within a half-turn, with the extrema where |f| is at most `noise`. By either way.
Reals root_angles(const Form<double>& f, double noise);

}  // namespace segre::detail
