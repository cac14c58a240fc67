// Surfaces whose fields are rationals. They are checked like any other, and keep their exact equation.
#pragma once

#include "geometry/surfaces/exact_matrix.hpp"

namespace segre::detail {

Surface rational_plane(const ExactVector& point, const ExactVector& normal);
/// normal · x = offset.
Surface rational_plane(const ExactVector& normal, const Fraction& offset);
Surface rational_sphere(const ExactVector& center, const Fraction& radius);
Surface rational_cylinder(const ExactVector& point, const ExactVector& axis, const Fraction& radius);
Surface rational_cone(const ExactVector& apex, const ExactVector& axis, const Fraction& slope_squared, int nappes);

/// Throws unless the matrix is exactly symmetric.
Quadric rational_quadric(const Matrix<Fraction>& matrix);

}  // namespace segre::detail
