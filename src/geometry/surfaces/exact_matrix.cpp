#include "geometry/surfaces/exact_matrix.hpp"

#include "geometry/internals.hpp"

namespace segre::detail {

ExactVector exact_vector(const Vector3& v) { return {{Fraction::of(v.x()), Fraction::of(v.y()), Fraction::of(v.z())}}; }

Form<Fraction> characteristic(const Quadric& q1, const Quadric& q2) {
  const ExactMatrix a = ExactMatrix::of(q1);
  const ExactMatrix b = ExactMatrix::of(q2);
  Form<Fraction> result = map(determinant(a.matrix, b.matrix), [](const Integer& x) { return Fraction{x}; });
  for (std::size_t k = 0; k < result.size(); ++k) {
    for (std::size_t i = 0; i < 4; ++i) result[k] = result[k] * (i < k ? b.scale : a.scale);
  }
  return result;
}

Fraction cone_slope_squared(double half_angle) {
  constexpr int kept_bits = 50;
  const auto to_kept_bits = [](double value) {
    int exponent = 0;
    const double mantissa = std::frexp(value, &exponent);
    return Fraction::of(std::ldexp(std::round(std::ldexp(mantissa, kept_bits - 1)), exponent - kept_bits + 1));
  };
  const double slope = std::tan(half_angle);
  return slope >= 1 ? to_kept_bits(slope * slope) : Fraction{1} / to_kept_bits(1 / (slope * slope));
}

ExactMatrix ExactMatrix::of(const Matrix<Fraction>& entries) {
  Integer denominator = 1;
  each_entry(entries, [&](const Fraction& entry) {
    denominator = denominator * (entry.denominator / gcd(entry.denominator, denominator));
  });
  Matrix<Integer> matrix =
      map_entries(entries, [&](const Fraction& entry) { return entry.numerator * (denominator / entry.denominator); });
  Integer common = remove_content(matrix);
  return {std::move(matrix), {std::move(common), std::move(denominator)}};
}

ExactMatrix ExactMatrix::of(const ExactCoefficients& coefficients) {
  Matrix<Fraction> entries;
  for (std::size_t k = 0; k < coefficients.size(); ++k) {
    const auto [i, j] = coefficient_places[k];
    entries[i][j] = entries[j][i] = coefficients[k] * Fraction{1, i == j ? 1 : 2};
  }
  return of(entries);
}

ExactMatrix ExactMatrix::of(const Quadric& quadric) {
  if (const ExactMatrix* exact = exact_of(quadric)) return *exact;
  ExactCoefficients coefficients;
  std::ranges::transform(quadric.coefficients(), coefficients.begin(), Fraction::of);
  return of(coefficients);
}

ExactMatrix ExactMatrix::of(const Surface& surface) {
  if (const ExactMatrix* exact = exact_of(surface)) return *exact;
  if (const auto* flat = surface.get_if<Plane>()) {
    const ExactVector normal = exact_vector(flat->normal);
    return plane(normal, dot(normal, exact_vector(flat->point)));
  }
  if (const auto* sphere = surface.get_if<Sphere>()) {
    return revolved(exact_vector(sphere->center), {}, Fraction::of(sphere->radius), {});
  }
  if (const auto* cylinder = surface.get_if<Cylinder>()) {
    return revolved(exact_vector(cylinder->point), exact_vector(cylinder->axis), Fraction::of(cylinder->radius), {});
  }
  if (const auto* cone = surface.get_if<Cone>()) {
    return revolved(exact_vector(cone->apex), exact_vector(cone->axis), {}, cone_slope_squared(cone->half_angle));
  }
  return of(*surface.get_if<Quadric>());
}

ExactMatrix ExactMatrix::plane(const ExactVector& normal, const Fraction& offset) {
  return of(ExactCoefficients{{{}, {}, {}, normal[0], {}, {}, normal[1], {}, normal[2], -offset}});
}

ExactMatrix ExactMatrix::revolved(const ExactVector& point, const ExactVector& axis, const Fraction& radius,
                                  const Fraction& slope_squared) {
  const Fraction length = dot(axis, axis);
  const Fraction weight = sign(length) == 0 ? Fraction{} : (Fraction{1} + slope_squared) / length;
  Matrix<Fraction> entries;
  entries[3][3] = -(radius * radius);
  for (std::size_t i = 0; i < 3; ++i) {
    for (std::size_t j = 0; j < 3; ++j) {
      entries[i][j] = Fraction{i == j ? 1 : 0} - weight * axis[i] * axis[j];
      entries[i][3] = entries[i][3] - entries[i][j] * point[j];
    }
    entries[3][i] = entries[i][3];
    entries[3][3] = entries[3][3] - entries[i][3] * point[i];
  }
  return of(entries);
}

ExactCoefficients ExactMatrix::coefficients() const {
  ExactCoefficients result;
  for (std::size_t k = 0; k < result.size(); ++k) {
    const auto [i, j] = coefficient_places[k];
    result[k] = scale * Fraction{matrix[i][j] * (i == j ? 1 : 2)};
  }
  return result;
}

Quadric ExactMatrix::quadric() const {
  const ExactCoefficients exact = coefficients();
  const long exponent = exponent_into_range(exact);
  std::array<double, 10> doubles{};
  std::ranges::transform(exact, doubles.begin(), [=](const Fraction& x) { return to_double(x, exponent); });
  // An entry off the diagonal is half its coefficient, which must not underflow.
  const auto same = [](const Fraction& x, double rounded) {
    const Fraction y = Fraction::of(rounded / 2 * 2);
    return x.numerator * y.denominator == y.numerator * x.denominator;
  };
  const bool fits = std::ranges::equal(exact, doubles, same);
  return {Unchecked{}, {doubles, std::make_shared<const ExactMatrix>(ExactMatrix{matrix, scale, fits})}};
}

ExactMatrix ExactMatrix::pulled_back(const Matrix<Fraction>& substitution) const {
  const ExactMatrix change = of(substitution);
  Matrix<Integer> columns;
  for (std::size_t i = 0; i < 4; ++i)
    columns[i] = map(change.matrix, [i](const Point4<Integer>& row) { return row[i]; });
  Matrix<Integer> result = restricted(matrix, columns);
  Integer common = remove_content(result);
  return {std::move(result), scale * change.scale * change.scale * Fraction{std::move(common)}};
}

ExactMatrix ExactMatrix::in(const Frame& frame) const {
  if (frame.is_identity()) return {matrix, scale};
  Matrix<Fraction> substitution;
  for (int i = 0; i < 3; ++i) {
    substitution[i][i] = Fraction::of(frame.scale);
    substitution[i][3] = Fraction::of(frame.origin[i]);
  }
  substitution[3][3] = {1};
  return pulled_back(substitution);
}

}  // namespace segre::detail
