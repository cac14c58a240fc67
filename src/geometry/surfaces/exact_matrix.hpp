// Quadrics as exact numbers.
#pragma once

#include <array>

#include "geometry/vectors.hpp"
#include "numeric/linear/linear.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

using ExactVector = Tuple<Fraction, 3>;
using ExactCoefficients = std::array<Fraction, 10>;

/// The row and column of each of the ten coefficients.
inline constexpr std::array<std::array<int, 2>, 10> coefficient_places{
    {{0, 0}, {0, 1}, {0, 2}, {0, 3}, {1, 1}, {1, 2}, {1, 3}, {2, 2}, {2, 3}, {3, 3}}};

/// scale × matrix, where the scale is positive and the entries have no common factor.
struct ExactMatrix {
  Matrix<Integer> matrix;
  Fraction scale{1};
  /// For a Quadric's own: whether its doubles are these numbers, with no rounding.
  bool fits_doubles = false;

  static ExactMatrix of(const Matrix<Fraction>& entries);
  static ExactMatrix of(const ExactCoefficients& coefficients);
  static ExactMatrix of(const Quadric& quadric);
  static ExactMatrix of(const Surface& surface);

  /// normal · x = offset.
  static ExactMatrix plane(const ExactVector& normal, const Fraction& offset);
  /// |x − point|² − (1 + slope²) (height along the axis)² = radius². A sphere has a zero axis.
  static ExactMatrix revolved(const ExactVector& point, const ExactVector& axis, const Fraction& radius,
                              const Fraction& slope_squared);

  [[nodiscard]] ExactCoefficients coefficients() const;
  [[nodiscard]] Quadric quadric() const;

  /// The quadric in y, where x = substitution y.
  [[nodiscard]] ExactMatrix pulled_back(const Matrix<Fraction>& substitution) const;
  [[nodiscard]] ExactMatrix in(const Frame& frame) const;
};

/// The coefficients of det(Q1 + λ Q2).
Form<Fraction> characteristic(const Quadric& q1, const Quadric& q2);

ExactVector exact_vector(const Vector3& v);

/// tan² of a cone's half-angle. Rounding it to 50 bits makes it exact for 30°, 45° and 60°.
Fraction cone_slope_squared(double half_angle);

/// The entries as doubles, all scaled by one power of two so that the largest is near 1.
template <class T, std::size_t N>
Tuple<double, N> rounded(const Tuple<T, N>& x) {
  const long exponent = -longest(x);
  return map(x, [exponent](const T& entry) { return to_double(entry, exponent); });
}

template <class T>
Matrix<double> rounded(const Matrix<T>& m) {
  const long exponent = -longest(m);
  return map_entries(m, [exponent](const T& entry) { return to_double(entry, exponent); });
}

/// The same in wide floats.
template <class T>
Matrix<Wide> widened(const Matrix<T>& m, long precision) {
  const long exponent = -longest(m);
  return map_entries(m, [=](const T& entry) { return ldexp(widen(entry, precision), exponent); });
}

/// The exponent that brings the largest of some fractions into the range of double; 0 if it is in it.
template <class Fractions>
long exponent_into_range(const Fractions& fractions) {
  constexpr long safe_order = 1000;
  std::optional<long> order;
  for (const Fraction& x : fractions) {
    if (sign(x) != 0) order = std::max(order.value_or(bits(x)), bits(x));
  }
  return order && std::abs(*order) >= safe_order ? -*order : 0;
}

}  // namespace segre::detail
