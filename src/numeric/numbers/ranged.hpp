// A pair of doubles with an exponent that cannot overflow: 104 bits, several times quicker than Wide.
#pragma once

#include "numeric/numbers/twofold.hpp"
#include "numeric/numbers/wide.hpp"

namespace segre::detail {

/// The value is mantissa 2^exponent. The exponent moves in large steps, so most numbers share it and need no aligning.
class Ranged {
 public:
  Ranged() = default;
  Ranged(double value) : Ranged(Twofold(value), 0) {}
  /// The exponent must be a multiple of 400.
  Ranged(const Twofold& mantissa, long exponent) : mantissa_(mantissa), exponent_(exponent) { settle(); }
  explicit Ranged(const Wide& x) : exponent_(sign(x) == 0 ? 0 : nearest_step(bits(x))) {
    const Wide scaled = ldexp(x, -exponent_);
    mantissa_ = Twofold(to_double(scaled)) + to_double(scaled - to_double(scaled));
    settle();
  }
  explicit operator Wide() const {
    const double high = to_double(mantissa_);
    return ldexp(with_precision(Wide(high), 2 * Wide::least_precision) + to_double(mantissa_ - high), exponent_);
  }

  [[nodiscard]] const Twofold& mantissa() const { return mantissa_; }
  /// Whether the mantissa is the value.
  [[nodiscard]] bool is_plain() const { return exponent_ == 0; }
  /// Whether it is, and its fourth power times a mantissa keeps all its bits in a pair of doubles.
  [[nodiscard]] bool has_plain_powers() const {
    return is_plain() && (is_zero(mantissa_) || std::abs(to_double(mantissa_)) > 0x1p-170);
  }

  friend Ranged operator+(const Ranged& a, const Ranged& b) {
    return a.exponent_ == b.exponent_ ? Ranged(a.mantissa_ + b.mantissa_, a.exponent_) : aligned_sum(a, b);
  }
  friend Ranged operator-(Ranged a) {
    a.mantissa_ = -a.mantissa_;
    return a;
  }
  friend Ranged operator-(const Ranged& a, const Ranged& b) { return a + -b; }
  friend Ranged operator*(const Ranged& a, const Ranged& b) {
    return {a.mantissa_ * b.mantissa_, a.exponent_ + b.exponent_};
  }
  friend Ranged operator/(const Ranged& a, const Ranged& b) {
    return {a.mantissa_ / b.mantissa_, a.exponent_ - b.exponent_};
  }
  friend bool operator<(const Ranged& a, const Ranged& b) {
    return a.exponent_ == b.exponent_ ? a.mantissa_ < b.mantissa_ : sign(a - b) < 0;
  }
  friend bool operator>(const Ranged& a, const Ranged& b) { return b < a; }

  friend int sign(const Ranged& a) { return sign(a.mantissa_); }
  friend bool is_zero(const Ranged& a) { return is_zero(a.mantissa_); }
  friend Ranged abs(const Ranged& a) { return sign(a) < 0 ? -a : a; }
  /// 0 for a negative number.
  friend Ranged sqrt(const Ranged& a) {
    const long half = nearest_step(a.exponent_ / 2);
    return {sqrt(a.scaled(-2 * half)), half};
  }
  friend Ranged ldexp(const Ranged& a, long exponent) {
    const long steps = nearest_step(exponent);
    return {ldexp(a.mantissa_, exponent - steps), a.exponent_ + steps};
  }
  friend long bits(const Ranged& a) { return bits(a.mantissa_) + a.exponent_; }
  friend double to_double(const Ranged& a) {
    return a.exponent_ == 0 ? to_double(a.mantissa_) : times_power_of_two(to_double(a.mantissa_), a.exponent_);
  }

 private:
  // A mantissa is 0 or between 2⁻²⁰⁰ and 2²⁰⁰, so the low part of a product is far from underflow.
  static constexpr long step = 400;
  static constexpr double most = 0x1p200;

  static long nearest_step(long exponent) { return (exponent + (exponent < 0 ? -step : step) / 2) / step * step; }

  /// The value times 2^exponent, which must be in range.
  [[nodiscard]] Twofold scaled(long exponent) const {
    return exponent_ + exponent == 0 ? mantissa_ : ldexp(mantissa_, exponent_ + exponent);
  }

  void settle() {
    if (const double size = std::abs(to_double(mantissa_)); !(size >= 1 / most && size <= most)) [[unlikely]]
      *this = rescaled(*this);
  }

  SEGRE_NOINLINE static Ranged rescaled(Ranged a) {
    if (is_zero(a)) return {};
    const long steps = std::isfinite(to_double(a.mantissa_)) ? nearest_step(bits(a.mantissa_)) : 0;
    // In halves, as the whole factor may overflow.
    a.mantissa_ = ldexp(ldexp(a.mantissa_, -steps / 2), -steps / 2);
    a.exponent_ += steps;
    return a;
  }

  SEGRE_NOINLINE static Ranged aligned_sum(const Ranged& a, const Ranged& b) {
    if (is_zero(a) || is_zero(b)) return is_zero(a) ? b : a;
    const Ranged& large = a.exponent_ > b.exponent_ ? a : b;
    const Ranged& small = a.exponent_ > b.exponent_ ? b : a;
    if (large.exponent_ - small.exponent_ > step) return large;
    return {large.mantissa_ + small.scaled(-large.exponent_), large.exponent_};
  }

  Twofold mantissa_;
  long exponent_ = 0;
};

}  // namespace segre::detail
