// What generic code may ask of a double, under the names that Integer, Surd and Wide use.
#pragma once

#include <cfloat>
#include <cmath>
#include <limits>
#include <numbers>
#include <type_traits>

// Bounds and pairs of doubles need each operation to be rounded once, in the order in which it is written.
#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || defined(__RECIPROCAL_MATH__) || defined(_M_FP_FAST) || \
    (defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__)
#error "segre's error bounds are false with -ffast-math or its parts. Build it without them."
#endif
#if FLT_EVAL_METHOD == 2
#error "segre's error bounds are false with x87 arithmetic. Build it with -msse2 -mfpmath=sse."
#endif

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
