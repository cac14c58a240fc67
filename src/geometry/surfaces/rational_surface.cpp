#include "geometry/surfaces/rational_surface.hpp"

#include "geometry/internals.hpp"

namespace segre::detail {
namespace {

Vector3 position(const ExactVector& v, long exponent = 0) {
  return {to_double(v[0], exponent), to_double(v[1], exponent), to_double(v[2], exponent)};
}

Vector3 direction(const ExactVector& v) { return position(v, exponent_into_range(v)); }

Surface with(const Surface& rounded_surface, ExactMatrix exact) {
  SurfaceData data = internals(rounded_surface);
  data.exact = std::make_shared<const ExactMatrix>(std::move(exact));
  return {Unchecked{}, std::move(data)};
}

}  // namespace

Surface rational_plane(const ExactVector& point, const ExactVector& normal) {
  return with(Plane{position(point), direction(normal)}, ExactMatrix::plane(normal, dot(normal, point)));
}

Surface rational_plane(const ExactVector& normal, const Fraction& offset) {
  const Fraction length = dot(normal, normal);
  return rational_plane(sign(length) == 0 ? normal : (offset / length) * normal, normal);
}

Surface rational_sphere(const ExactVector& center, const Fraction& radius) {
  return with(Sphere{position(center), to_double(radius)}, ExactMatrix::revolved(center, {}, radius, {}));
}

Surface rational_cylinder(const ExactVector& point, const ExactVector& axis, const Fraction& radius) {
  return with(Cylinder{position(point), direction(axis), to_double(radius)},
              ExactMatrix::revolved(point, axis, radius, {}));
}

Surface rational_cone(const ExactVector& apex, const ExactVector& axis, const Fraction& slope_squared, int nappes) {
  if (sign(slope_squared) <= 0) throw InvalidInput("slope_squared", "must be positive");
  const Cone cone{position(apex), direction(axis), std::atan(sqrt(to_double(slope_squared))), nappes};
  return with(cone, ExactMatrix::revolved(apex, axis, {}, slope_squared));
}

Quadric rational_quadric(const Matrix<Fraction>& matrix) {
  for (const auto [i, j] : coefficient_places) {
    if (sign(matrix[i][j] - matrix[j][i]) == 0) continue;
    const auto place = [](int row, int column) {
      return "[" + std::to_string(row) + "][" + std::to_string(column) + "]";
    };
    throw InvalidInput("matrix", "is not symmetric: " + place(i, j) + " differs from " + place(j, i));
  }
  return ExactMatrix::of(matrix).quadric();
}

}  // namespace segre::detail
