// A function's value with its first two derivatives, carried through a formula by the chain rule.
#pragma once

#include <utility>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

struct Jet {
  double value = 0;
  double first = 0;
  double second = 0;

  Jet(double constant = 0) : value(constant) {}
  Jet(double f, double df, double ddf) : value(f), first(df), second(ddf) {}

  /// g of this, given g, g' and g'' at its value.
  [[nodiscard]] Jet through(double g, double dg, double ddg) const {
    return {g, dg * first, dg * second + ddg * first * first};
  }

  friend Jet operator+(const Jet& a, const Jet& b) {
    return {a.value + b.value, a.first + b.first, a.second + b.second};
  }
  friend Jet operator-(const Jet& a, const Jet& b) {
    return {a.value - b.value, a.first - b.first, a.second - b.second};
  }
  friend Jet operator*(double k, const Jet& a) { return {k * a.value, k * a.first, k * a.second}; }
  friend Jet operator*(const Jet& a, const Jet& b) {
    return {a.value * b.value, a.first * b.value + a.value * b.first,
            a.second * b.value + 2 * a.first * b.first + a.value * b.second};
  }
  friend Jet operator/(const Jet& a, const Jet& b) {
    const double value = a.value / b.value;
    const double inverse = 1 / b.value;
    const double first = (a.first - value * b.first) * inverse;
    return {value, first, (a.second - 2 * first * b.first - value * b.second) * inverse};
  }
  friend double to_double(const Jet& a) { return a.value; }
};

template <class T>
struct Rotation {
  T cosine;
  T sine;
};

inline Rotation<double> rotation(double angle) { return {std::cos(angle), std::sin(angle)}; }

inline Rotation<Jet> rotation(const Jet& angle) {
  const auto [cosine, sine] = rotation(angle.value);
  return {angle.through(cosine, -sine, -cosine), angle.through(sine, cosine, -sine)};
}

template <class T>
double size_of(const T& x) {
  return abs(to_double(x));
}

/// a where `first` is the greater, and otherwise b.
template <class Size, class T>
T by_greater(const Size& first, const Size& second, const T& a, const T& b) {
  return first < second ? b : a;
}

/// The zero α : β of a α² + 2 b α β + c β² that a signed √(b² − ac) picks. Of its two forms, the larger has not
/// cancelled.
template <class T>
std::pair<T, T> quadratic_zero(const T& a, const T& b, const T& c, const T& root) {
  const T lower = root - b;
  const T upper = root + b;
  const auto by_a = size_of(lower) + size_of(a);
  const auto by_c = size_of(c) + size_of(upper);
  return {by_greater(by_a, by_c, lower, T(0) - c), by_greater(by_a, by_c, a, upper)};
}

/// 0 where rounding has made x negative.
inline double real_sqrt(double x) { return x > 0 ? sqrt(x) : 0; }

inline Jet real_sqrt(const Jet& x) {
  const double root = real_sqrt(x.value);
  return root > 0 ? x.through(root, 0.5 / root, -0.25 / (root * x.value)) : Jet();
}

/// sin x / x.
inline double sinc(double x) { return x == 0 ? 1 : std::sin(x) / x; }

inline Jet sinc(const Jet& x) {
  constexpr double series_below = 0.03;  // Both ways are good to 1e-13 here.
  const double t = x.value;
  const double value = sinc(t);
  const double s = t * t;
  // The first derivative over x; the second follows from x f'' + 2 f' + x f = 0.
  const double ratio =
      abs(t) < series_below ? -1.0 / 3 + s * (1.0 / 30 - s * (1.0 / 840 - s / 45360)) : (std::cos(t) - value) / s;
  return x.through(value, ratio * t, -value - 2 * ratio);
}

inline double arctangent(double x) { return std::atan(x); }

inline Jet arctangent(const Jet& x) {
  const double rate = 1 / (1 + square(x.value));
  return x.through(std::atan(x.value), rate, -2 * x.value * square(rate));
}

}  // namespace segre::detail
