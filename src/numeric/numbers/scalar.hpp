// What generic code may ask of a double, under the names that Integer, Surd and Wide use.
#pragma once

#include <cmath>
#include <limits>
#include <numbers>
#include <type_traits>

namespace segre::detail {

class Integer;
class Surd;

/// Exact scalars have no division: the constructions are homogeneous, and remove common factors instead.
template <class T>
inline constexpr bool is_exact = std::is_same_v<T, Integer> || std::is_same_v<T, Surd>;

inline constexpr double epsilon = std::numeric_limits<double>::epsilon();
inline constexpr double infinity = std::numeric_limits<double>::infinity();
inline constexpr double pi = std::numbers::pi;

using std::abs;
using std::sqrt;

inline int sign(double x) { return static_cast<int>(x > 0) - static_cast<int>(x < 0); }
inline double to_double(double x) { return x; }
inline double square(double x) { return x * x; }

/// The least e with |x| < 2^e; very negative for 0.
inline long binary_order(double x) { return x == 0 ? -(1L << 28) : std::ilogb(x) + 1L; }
inline double times_power_of_two(double x, long exponent) { return std::ldexp(x, static_cast<int>(exponent)); }

/// √x = value / scale.
template <class T>
struct Root {
  T value;
  T scale;
};

/// The numbers in which a construction takes its square roots. For Surd, each root may extend them.
template <class T>
struct Field {
  Root<T> root(const T& x) { return {sqrt(x), T(1)}; }
};

}  // namespace segre::detail
