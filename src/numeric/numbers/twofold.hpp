// A number as the unevaluated sum of two doubles (Dekker, 1971). It offers what Wide does, at one precision.
#pragma once

#include <array>
#include <span>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

class Twofold {
 public:
  Twofold() = default;
  Twofold(double value) : high_(value) {}

  [[nodiscard]] static constexpr long precision() { return 2L * std::numeric_limits<double>::digits - 2; }

  friend Twofold operator+(const Twofold& a, const Twofold& b) {
    const Twofold upper = sum(a.high_, b.high_);
    const Twofold lower = sum(a.low_, b.low_);
    const Twofold partial = ordered_sum(upper.high_, upper.low_ + lower.high_);
    return ordered_sum(partial.high_, partial.low_ + lower.low_);
  }
  friend Twofold operator-(const Twofold& a) { return {-a.high_, -a.low_}; }
  friend Twofold operator-(const Twofold& a, const Twofold& b) { return a + -b; }
  friend Twofold operator*(const Twofold& a, const Twofold& b) {
    const Twofold upper = product(a.high_, b.high_);
    return ordered_sum(upper.high_, upper.low_ + (a.high_ * b.low_ + a.low_ * b.high_));
  }
  friend Twofold operator/(const Twofold& a, const Twofold& b) {
    const double first = a.high_ / b.high_;
    return ordered_sum(first, (a - first * b).high_ / b.high_);
  }
  friend bool operator<(const Twofold& a, const Twofold& b) {
    return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
  }
  friend bool operator>(const Twofold& a, const Twofold& b) { return b < a; }

  friend int sign(const Twofold& a) { return detail::sign(a.high_); }
  friend bool is_zero(const Twofold& a) { return a.high_ == 0; }
  friend Twofold abs(const Twofold& a) { return a.high_ < 0 ? -a : a; }
  /// 0 for a negative number.
  friend Twofold sqrt(const Twofold& a) {
    if (!(a.high_ > 0)) return {};
    const double root = std::sqrt(a.high_);
    return ordered_sum(root, (a - product(root, root)).high_ / (2 * root));
  }
  friend Twofold ldexp(const Twofold& a, long exponent) {
    const double factor = times_power_of_two(1, exponent);
    return {a.high_ * factor, a.low_ * factor};
  }
  friend Twofold with_precision(const Twofold& a, long /*precision*/) { return a; }
  friend long bits(const Twofold& a) { return binary_order(a.high_); }
  friend double to_double(const Twofold& a) { return a.high_; }

  /// Σ coefficients[k] tᵏ by the compensated Horner scheme (Graillat, Langlois and Louvet, 2005), at several t side by
  /// side.
  template <std::size_t N>
  static std::array<Twofold, N> horner_at(std::span<const Twofold> coefficients, const std::array<Twofold, N>& t) {
    std::array<double, N> high;
    std::array<double, N> low;
    high.fill(coefficients.back().high_);
    low.fill(coefficients.back().low_);
    for (std::size_t k = coefficients.size() - 1; k-- > 0;) {
      const Twofold next = coefficients[k];
      for (std::size_t j = 0; j < N; ++j) {
        const Twofold scaled = product(high[j], t[j].high_);
        const Twofold added = sum(scaled.high_, next.high_);
        low[j] = low[j] * t[j].high_ + ((high[j] * t[j].low_ + next.low_) + (scaled.low_ + added.low_));
        high[j] = added.high_;
      }
    }
    std::array<Twofold, N> values;
    for (std::size_t j = 0; j < N; ++j) values[j] = sum(high[j], low[j]);
    return values;
  }
  friend Twofold horner(std::span<const Twofold> coefficients, const Twofold& t) {
    return horner_at<1>(coefficients, {t})[0];
  }

 private:
  Twofold(double high, double low) : high_(high), low_(low) {}

  // These three are exact. The first needs |a| >= |b|.

  static Twofold ordered_sum(double a, double b) {
    const double high = a + b;
    return {high, b - (high - a)};
  }

  static Twofold sum(double a, double b) {
    const double high = a + b;
    const double part = high - a;
    return {high, (a - (high - part)) + (b - part)};
  }

  static Twofold product(double a, double b) {
    const auto upper_half = [](double x) {
      constexpr double splitter = (1 << 27) + 1;
      return splitter * x - (splitter * x - x);
    };
    const double p = upper_half(a);
    const double q = upper_half(b);
    const double high = a * b;
    return {high, ((p * q - high) + p * (b - q) + (a - p) * q) + (a - p) * (b - q)};
  }

  double high_ = 0;
  double low_ = 0;
};

}  // namespace segre::detail
