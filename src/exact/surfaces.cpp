// Surfaces and planar shapes from and to Boost's rationals.
#include "exact/convert.hpp"
#include "geometry/surfaces/rational_surface.hpp"
#include "planar/internals.hpp"

namespace segre::exact {

using detail::ExactMatrix;
using detail::Fraction;
using detail::from_boost;
using detail::to_boost;

namespace {

std::vector<detail::ExactNode> exact_points(const std::vector<std::array<Rational, 2>>& nodes) {
  std::vector<detail::ExactNode> points;
  points.reserve(nodes.size());
  for (const auto& [x, y] : nodes) points.push_back({{from_boost(x), from_boost(y)}});
  return points;
}

}  // namespace

planar::Curve conic(const std::array<Rational, 6>& coefficients) {
  const auto& [xx, xy, x, yy, y, one] = coefficients;
  return detail::planar_conic(from_coefficients({xx, xy, 0, x, yy, 0, y, 0, 0, one}));
}

planar::BezierCurve bezier_curve(const std::vector<std::array<Rational, 2>>& nodes) {
  return detail::exact_bezier_curve(exact_points(nodes));
}

planar::BezierTriangle bezier_triangle(const std::vector<std::array<Rational, 2>>& nodes) {
  return detail::exact_bezier_triangle(exact_points(nodes));
}

Quadric from_coefficients(const std::array<Rational, 10>& coefficients) {
  detail::ExactCoefficients fractions;
  std::ranges::transform(coefficients, fractions.begin(), [](const Rational& x) { return from_boost(x); });
  return ExactMatrix::of(fractions).quadric();
}

Quadric from_matrix(const std::array<std::array<Rational, 4>, 4>& matrix) {
  detail::Matrix<Fraction> fractions;
  for (std::size_t i = 0; i < 4; ++i)
    std::ranges::transform(matrix[i], fractions[i].begin(), [](const Rational& x) { return from_boost(x); });
  return detail::rational_quadric(fractions);
}

Surface plane(const Vector& point, const Vector& normal) {
  return detail::rational_plane(from_boost(point), from_boost(normal));
}

Surface sphere(const Vector& center, const Rational& radius) {
  return detail::rational_sphere(from_boost(center), from_boost(radius));
}

Surface cylinder(const Vector& point, const Vector& axis, const Rational& radius) {
  return detail::rational_cylinder(from_boost(point), from_boost(axis), from_boost(radius));
}

Surface cone(const Vector& apex, const Vector& axis, const Rational& slope_squared, int nappes) {
  return detail::rational_cone(from_boost(apex), from_boost(axis), from_boost(slope_squared), nappes);
}

std::array<Rational, 10> coefficients(const Quadric& quadric) {
  std::array<Rational, 10> result;
  std::ranges::transform(ExactMatrix::of(quadric).coefficients(), result.begin(),
                         [](const Fraction& x) { return to_boost(x); });
  return result;
}

std::array<Rational, 5> characteristic_polynomial(const Quadric& q1, const Quadric& q2) {
  std::array<Rational, 5> result;
  std::ranges::transform(detail::characteristic(q1, q2), result.begin(), [](const Fraction& x) { return to_boost(x); });
  return result;
}

}  // namespace segre::exact
