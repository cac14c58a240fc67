// The floating-point filter: a double with a bound on its error.
#pragma once

#include <optional>

#include "numeric/numbers/integer.hpp"
#include "numeric/numbers/scalar.hpp"
#include "numeric/numbers/surd.hpp"

namespace segre::detail {

/// The true number lies within `error` of `value`. Each operation adds the propagated error and one rounding, which is
/// at most epsilon / 2 times the result; counting a whole epsilon also covers the rounding of the bound itself.
struct Bounded {
  /// Covers any underflow. Even its square is far above the subnormal numbers, which are slow.
  static constexpr double underflow = 1e-140;
  double value = 0;
  double error = 0;

  Bounded() = default;
  Bounded(double exact) : value(exact) {}
  Bounded(double rounded, double earlier_error) : value(rounded), error(earlier_error + epsilon * abs(rounded)) {}

  friend Bounded operator+(Bounded a, Bounded b) { return {a.value + b.value, a.error + b.error}; }
  friend Bounded operator-(Bounded a, Bounded b) { return {a.value - b.value, a.error + b.error}; }
  friend Bounded operator*(Bounded a, Bounded b) {
    return {a.value * b.value, a.error * (abs(b.value) + b.error) + b.error * abs(a.value) + underflow};
  }
  friend double to_double(Bounded a) { return a.value; }
};

/// The sign, unless rounding leaves it in doubt.
inline std::optional<int> certain_sign(Bounded x) {
  return abs(x.value) > 2 * x.error ? std::optional(sign(x.value)) : std::nullopt;
}
inline std::optional<int> certain_sign(const Integer& x) { return sign(x); }
inline std::optional<int> certain_sign(const Surd& x) { return sign(x); }

}  // namespace segre::detail
