// Binary floating point whose precision is chosen at run time and travels with the value.
#pragma once

#include <algorithm>

#include "numeric/numbers/integer.hpp"

namespace segre::detail {

/// A result has the greater precision of its operands, and is truncated to it.
class Wide {
 public:
  static constexpr long least_precision = 64;

  Wide() = default;
  Wide(double value);
  Wide(const Integer& mantissa, long exponent, long precision);

  [[nodiscard]] long precision() const { return precision_; }

  friend Wide operator+(const Wide& a, const Wide& b);
  friend Wide operator-(const Wide& a) { return {-a.mantissa_, a.exponent_, a.precision_}; }
  friend Wide operator-(const Wide& a, const Wide& b) { return a + -b; }
  friend Wide operator*(const Wide& a, const Wide& b) {
    return {a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_, std::max(a.precision_, b.precision_)};
  }
  friend Wide operator/(const Wide& a, const Wide& b);
  friend bool operator<(const Wide& a, const Wide& b) { return sign(b - a) > 0; }
  friend bool operator>(const Wide& a, const Wide& b) { return b < a; }

  friend int sign(const Wide& a) { return sign(a.mantissa_); }
  friend Wide abs(const Wide& a) { return sign(a) < 0 ? -a : a; }
  /// Not a double, which could underflow.
  friend Wide size_of(const Wide& a) { return abs(a); }
  /// 0 for a negative number.
  friend Wide sqrt(const Wide& a);
  friend Wide ldexp(const Wide& a, long exponent) { return {a.mantissa_, a.exponent_ + exponent, a.precision_}; }
  friend Wide with_precision(const Wide& a, long precision) { return {a.mantissa_, a.exponent_, precision}; }
  /// The least e with |a| < 2^e; very negative for 0.
  friend long bits(const Wide& a) { return sign(a) == 0 ? zero_bits : bits(a.mantissa_) + a.exponent_; }
  friend double to_double(const Wide& a, long exponent) { return to_double(a.mantissa_, a.exponent_ + exponent); }
  friend double to_double(const Wide& a) { return to_double(a, 0); }
  /// a 2^exponent, rounded towards zero.
  friend Integer to_integer(const Wide& a, long exponent) { return ldexp(a.mantissa_, a.exponent_ + exponent); }

 private:
  static constexpr long zero_bits = -(1L << 28);

  Integer mantissa_;
  long exponent_ = 0;
  long precision_ = least_precision;
};

inline Wide widen(const Integer& a, long precision) { return {a, 0, precision}; }

}  // namespace segre::detail
