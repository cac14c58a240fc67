// Several doubles at once. Whichever instructions carry them, the operations and so the results are the same.
#pragma once

#include <span>

#include "numeric/numbers/jet.hpp"
#include "segre/compiler.hpp"

namespace segre::detail {

/// Eight doubles in two vectors, so that one's operations fill the other's waits.
struct Lanes {
  static constexpr std::size_t count = 8;

  Lanes(double constant = 0) : low{constant, constant, constant, constant}, high(low) {}
  Lanes(const Quad& first, const Quad& second) : low(first), high(second) {}
  explicit Lanes(std::span<const double, count> x) : low{x[0], x[1], x[2], x[3]}, high{x[4], x[5], x[6], x[7]} {}

  double operator[](std::size_t k) const { return k < count / 2 ? low[k] : high[k - count / 2]; }

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return {a.low + b.low, a.high + b.high}; }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return {a.low - b.low, a.high - b.high}; }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return {a.low * b.low, a.high * b.high}; }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return {a.low / b.low, a.high / b.high}; }

  Quad low;
  Quad high;
};

inline Lanes by_greater(const Lanes& first, const Lanes& second, const Lanes& a, const Lanes& b) {
  return {by_greater(first.low, second.low, a.low, b.low), by_greater(first.high, second.high, a.high, b.high)};
}
inline Lanes size_of(const Lanes& a) { return by_greater(a, 0, a, 0 - a); }

inline Lanes real_sqrt(const Lanes& a) {
  const Lanes x = by_greater(a, 0, a, 0);
  return {Quad{sqrt(x[0]), sqrt(x[1]), sqrt(x[2]), sqrt(x[3])}, Quad{sqrt(x[4]), sqrt(x[5]), sqrt(x[6]), sqrt(x[7])}};
}
/// Angles up to this lose nothing in rotation().
inline constexpr double widest_lane_angle = 1e6;

/// By Taylor's series, within a quarter-turn of a multiple of π.
inline Rotation<Lanes> rotation(const Lanes& angle) {
  constexpr double to_integer = 0x1.8p52;  // Adding it rounds to a whole number.
  constexpr double pi_high = 0x1.921fb544p1;
  constexpr double pi_low = 0x1.0b4611a626331p-33;
  constexpr auto inverse_factorials = [] {
    std::array<double, 22> result{1};
    for (std::size_t k = 1; k < result.size(); ++k) result[k] = result[k - 1] / static_cast<double>(k);
    return result;
  }();
  const Lanes half_turns = (angle * std::numbers::inv_pi + to_integer) - to_integer;
  const Lanes rest = (angle - half_turns * pi_high) - half_turns * pi_low;
  const Lanes side = 1 - 4 * size_of(0.5 * half_turns - ((0.5 * half_turns + to_integer) - to_integer));
  const Lanes squared = rest * rest;
  // Every other term at a time, since one long chain would wait on itself.
  const Lanes fourth = squared * squared;
  const auto terms_from = [&](std::size_t first) {
    std::size_t k = first + (inverse_factorials.size() - 1 - first) / 4 * 4;
    Lanes sum = inverse_factorials[k];
    while (k > first) sum = inverse_factorials[k -= 4] + fourth * sum;
    return sum;
  };
  return {side * (terms_from(0) - squared * terms_from(2)), side * rest * (terms_from(1) - squared * terms_from(3))};
}

inline Lanes sinc(const Lanes& a) { return by_greater(0, size_of(a), 1, rotation(a).sine / a); }

}  // namespace segre::detail
