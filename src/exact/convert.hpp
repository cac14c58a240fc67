// Between the public exact numbers and the library's own.
#pragma once

#include "geometry/surfaces/exact_matrix.hpp"
#include "numeric/polynomials/form.hpp"
#include "segre/exact.hpp"

namespace segre::detail {

inline exact::Number number_of(Surd value) { return {Unchecked{}, std::move(value)}; }

inline const Surd& surd_of(const exact::Number& number) {
  static const Surd zero;
  return internals(number) != nullptr ? *internals(number) : zero;
}

Integer from_boost(const exact::Integer& value);
exact::Integer to_boost(const Integer& value);

inline Fraction from_boost(const exact::Rational& value) {
  return {from_boost(exact::Integer(numerator(value))), from_boost(exact::Integer(denominator(value)))};
}
inline exact::Rational to_boost(const Fraction& value) {
  return {to_boost(value.numerator), to_boost(value.denominator)};
}

inline ExactVector from_boost(const exact::Vector& v) {
  return {{from_boost(v[0]), from_boost(v[1]), from_boost(v[2])}};
}

/// The bits for a number of decimal digits, which is checked.
long bits_for(int digits);

exact::Rational to_rational(const Wide& value);

}  // namespace segre::detail
