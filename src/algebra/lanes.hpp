// Four doubles at once. Whichever instructions carry them, the operations and so the results are the same.
#pragma once

#include "algebra/jet.hpp"

namespace segre::detail {

struct Lanes {
  static constexpr std::size_t count = 4;
  using Vector [[gnu::vector_size(count * sizeof(double))]] = double;

  Lanes(double constant = 0) : x{constant, constant, constant, constant} {}
  explicit Lanes(const Vector& lanes) : x(lanes) {}

  friend Lanes operator+(const Lanes& a, const Lanes& b) { return Lanes(a.x + b.x); }
  friend Lanes operator-(const Lanes& a, const Lanes& b) { return Lanes(a.x - b.x); }
  friend Lanes operator*(const Lanes& a, const Lanes& b) { return Lanes(a.x * b.x); }
  friend Lanes operator/(const Lanes& a, const Lanes& b) { return Lanes(a.x / b.x); }

  Vector x;
};

inline Lanes size_of(const Lanes& a) { return Lanes(a.x < 0 ? -a.x : a.x); }
inline Lanes by_greater(const Lanes& first, const Lanes& second, const Lanes& a, const Lanes& b) {
  return Lanes(first.x >= second.x ? a.x : b.x);
}

inline Lanes real_sqrt(const Lanes& a) {
  const Lanes::Vector x = a.x > 0 ? a.x : Lanes().x;
  return Lanes(Lanes::Vector{sqrt(x[0]), sqrt(x[1]), sqrt(x[2]), sqrt(x[3])});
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
  Lanes cosine = inverse_factorials[20];
  Lanes sine = inverse_factorials[21];
  for (std::size_t k = 20; k > 0; k -= 2) {
    cosine = inverse_factorials[k - 2] - squared * cosine;
    sine = inverse_factorials[k - 1] - squared * sine;
  }
  return {side * cosine, side * rest * sine};
}

inline Lanes sinc(const Lanes& a) { return Lanes(a.x == 0 ? Lanes(1).x : (rotation(a).sine / a).x); }

}  // namespace segre::detail
