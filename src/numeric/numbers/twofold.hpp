// A number as the unevaluated sum of two doubles (Dekker, 1971). It offers what Wide does, at one precision.
#pragma once

#include <array>
#include <span>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

/// `Real` may be a vector of doubles, for sums and products.
template <class Real>
class TwofoldOf {
 public:
  TwofoldOf() = default;
  TwofoldOf(const Real& value) : high_(value) {}

  /// From four numbers, and back.
  explicit TwofoldOf(std::span<const TwofoldOf<double>, 4> x)
      : high_{x[0].high_, x[1].high_, x[2].high_, x[3].high_}, low_{x[0].low_, x[1].low_, x[2].low_, x[3].low_} {}
  [[nodiscard]] TwofoldOf<double> operator[](std::size_t k) const { return {high_[k], low_[k]}; }

  [[nodiscard]] static constexpr long precision() { return 2L * std::numeric_limits<double>::digits - 2; }

  friend TwofoldOf operator+(const TwofoldOf& a, const TwofoldOf& b) {
    const TwofoldOf upper = sum(a.high_, b.high_);
    const TwofoldOf lower = sum(a.low_, b.low_);
    const TwofoldOf partial = ordered_sum(upper.high_, upper.low_ + lower.high_);
    return ordered_sum(partial.high_, partial.low_ + lower.low_);
  }
  friend TwofoldOf operator-(const TwofoldOf& a) { return {-a.high_, -a.low_}; }
  friend TwofoldOf operator-(const TwofoldOf& a, const TwofoldOf& b) { return a + -b; }
  friend TwofoldOf operator*(const TwofoldOf& a, const TwofoldOf& b) {
    const TwofoldOf upper = product(a.high_, b.high_);
    return ordered_sum(upper.high_, upper.low_ + (a.high_ * b.low_ + a.low_ * b.high_));
  }
  friend TwofoldOf operator/(const TwofoldOf& a, const TwofoldOf& b) {
    const double first = a.high_ / b.high_;
    return ordered_sum(first, (a - first * b).high_ / b.high_);
  }
  friend bool operator<(const TwofoldOf& a, const TwofoldOf& b) {
    return a.high_ < b.high_ || (a.high_ == b.high_ && a.low_ < b.low_);
  }
  friend bool operator>(const TwofoldOf& a, const TwofoldOf& b) { return b < a; }

  friend int sign(const TwofoldOf& a) { return detail::sign(a.high_); }
  friend bool is_zero(const TwofoldOf& a) { return a.high_ == 0; }
  friend TwofoldOf abs(const TwofoldOf& a) { return a.high_ < 0 ? -a : a; }
  /// 0 for a negative number.
  friend TwofoldOf sqrt(const TwofoldOf& a) {
    if (!(a.high_ > 0)) return {};
    const double root = std::sqrt(a.high_);
    return ordered_sum(root, (a - product(root, root)).high_ / (2 * root));
  }
  friend TwofoldOf ldexp(const TwofoldOf& a, long exponent) {
    const double factor = times_power_of_two(1, exponent);
    return {a.high_ * factor, a.low_ * factor};
  }
  friend TwofoldOf with_precision(const TwofoldOf& a, long /*precision*/) { return a; }
  friend long bits(const TwofoldOf& a) { return binary_order(a.high_); }
  friend double to_double(const TwofoldOf& a) { return a.high_; }

  /// Σ coefficients[k] tᵏ by the compensated Horner scheme (Graillat, Langlois and Louvet, 2005), at several t side by
  /// side.
  template <std::size_t N>
  static std::array<TwofoldOf, N> horner_at(std::span<const TwofoldOf> coefficients,
                                            const std::array<TwofoldOf, N>& t) {
    std::array<double, N> high;
    std::array<double, N> low;
    high.fill(coefficients.back().high_);
    low.fill(coefficients.back().low_);
    for (std::size_t k = coefficients.size() - 1; k-- > 0;) {
      const TwofoldOf next = coefficients[k];
      for (std::size_t j = 0; j < N; ++j) {
        const TwofoldOf scaled = product(high[j], t[j].high_);
        const TwofoldOf added = sum(scaled.high_, next.high_);
        low[j] = low[j] * t[j].high_ + ((high[j] * t[j].low_ + next.low_) + (scaled.low_ + added.low_));
        high[j] = added.high_;
      }
    }
    std::array<TwofoldOf, N> values;
    for (std::size_t j = 0; j < N; ++j) values[j] = sum(high[j], low[j]);
    return values;
  }
  friend TwofoldOf horner(std::span<const TwofoldOf> coefficients, const TwofoldOf& t) {
    return horner_at<1>(coefficients, {t})[0];
  }

 private:
  template <class>
  friend class TwofoldOf;

  TwofoldOf(const Real& high, const Real& low) : high_(high), low_(low) {}

  // These three are exact. The first needs |a| >= |b|.

  static TwofoldOf ordered_sum(const Real& a, const Real& b) {
    const Real high = a + b;
    return {high, b - (high - a)};
  }

  static TwofoldOf sum(const Real& a, const Real& b) {
    const Real high = a + b;
    const Real part = high - a;
    return {high, (a - (high - part)) + (b - part)};
  }

  static TwofoldOf product(const Real& a, const Real& b) {
    const auto upper_half = [](const Real& x) {
      constexpr double splitter = (1 << 27) + 1;
      return splitter * x - (splitter * x - x);
    };
    const Real p = upper_half(a);
    const Real q = upper_half(b);
    const Real high = a * b;
    return {high, ((p * q - high) + p * (b - q) + (a - p) * q) + (a - p) * (b - q)};
  }

  Real high_{};
  Real low_{};
};

using Twofold = TwofoldOf<double>;

}  // namespace segre::detail
