// Every compiler extension that segre uses, each with a fallback in standard C++. Nothing here is part of the API.
#pragma once

#include <concepts>
#include <cstddef>
#include <cstdint>
#include <limits>

// Windows takes the fallbacks with any compiler: MSVC has no other, and GCC misaligns wide vectors on its stack.
#if defined(__GNUC__) && !defined(_WIN32)
#define SEGRE_GNU_EXTENSIONS
#endif

#ifdef SEGRE_GNU_EXTENSIONS
#define SEGRE_API __attribute__((visibility("default")))
#elif defined(_WIN32) && defined(SEGRE_BUILDING)
#define SEGRE_API __declspec(dllexport)
#else
#define SEGRE_API
#endif

#ifdef SEGRE_GNU_EXTENSIONS
#define SEGRE_NOINLINE [[gnu::noinline]]
#define SEGRE_ALWAYS_INLINE [[gnu::always_inline]] inline
#define SEGRE_FLATTEN [[gnu::flatten]]
#else
#define SEGRE_NOINLINE
#define SEGRE_ALWAYS_INLINE inline
#define SEGRE_FLATTEN
#endif

namespace segre::detail {

#ifdef SEGRE_GNU_EXTENSIONS

// Each sets `result` unless it returns true.
inline bool sum_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return __builtin_add_overflow(a, b, &result);
}
inline bool difference_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return __builtin_sub_overflow(a, b, &result);
}
inline bool product_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  return __builtin_mul_overflow(a, b, &result);
}

/// Four doubles at once.
using Quad [[gnu::vector_size(4 * sizeof(double))]] = double;

/// In each place, a if first >= second, and otherwise b. As a plain function, it would make GCC warn users of its ABI.
template <std::same_as<Quad> Vector>
Vector by_greater(const Vector& first, const Vector& second, const Vector& a, const Vector& b) {
  return first >= second ? a : b;
}

#else

// Unsigned arithmetic wraps, and a wrapped result has the wrong sign.
inline bool sum_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  result = static_cast<std::int64_t>(static_cast<std::uint64_t>(a) + static_cast<std::uint64_t>(b));
  return ((a ^ result) & (b ^ result)) < 0;
}
inline bool difference_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  result = static_cast<std::int64_t>(static_cast<std::uint64_t>(a) - static_cast<std::uint64_t>(b));
  return ((a ^ b) & (a ^ result)) < 0;
}
inline bool product_overflows(std::int64_t a, std::int64_t b, std::int64_t& result) {
  result = static_cast<std::int64_t>(static_cast<std::uint64_t>(a) * static_cast<std::uint64_t>(b));
  return a == -1 ? b == std::numeric_limits<std::int64_t>::lowest() : a != 0 && result / a != b;
}

struct Quad {
  double x[4];

  double operator[](std::size_t k) const { return x[k]; }

  friend Quad operator+(const Quad& a, const Quad& b) { return {a[0] + b[0], a[1] + b[1], a[2] + b[2], a[3] + b[3]}; }
  friend Quad operator-(const Quad& a, const Quad& b) { return {a[0] - b[0], a[1] - b[1], a[2] - b[2], a[3] - b[3]}; }
  friend Quad operator*(const Quad& a, const Quad& b) { return {a[0] * b[0], a[1] * b[1], a[2] * b[2], a[3] * b[3]}; }
  friend Quad operator/(const Quad& a, const Quad& b) { return {a[0] / b[0], a[1] / b[1], a[2] / b[2], a[3] / b[3]}; }
  friend Quad operator*(double a, const Quad& b) { return Quad{a, a, a, a} * b; }
  Quad& operator+=(const Quad& b) { return *this = *this + b; }
};

inline Quad by_greater(const Quad& first, const Quad& second, const Quad& a, const Quad& b) {
  const auto at = [&](std::size_t k) { return first[k] >= second[k] ? a[k] : b[k]; };
  return {at(0), at(1), at(2), at(3)};
}

#endif

struct TwoWords {
  std::uint64_t high;
  std::uint64_t low;
};

#if defined(SEGRE_GNU_EXTENSIONS) && defined(__SIZEOF_INT128__)

inline TwoWords full_product(std::uint64_t a, std::uint64_t b) {
  const __uint128_t product = __uint128_t{a} * b;
  return {static_cast<std::uint64_t>(product >> 64), static_cast<std::uint64_t>(product)};
}

/// (2⁶⁴ high + low) / divisor, for high < divisor.
inline std::uint64_t full_quotient(std::uint64_t high, std::uint64_t low, std::uint64_t divisor) {
  return static_cast<std::uint64_t>((__uint128_t{high} << 64 | low) / divisor);
}

#else

inline TwoWords full_product(std::uint64_t a, std::uint64_t b) {
  constexpr std::uint64_t half = 0xffffffff;
  const std::uint64_t first = (a >> 32) * (b & half) + ((a & half) * (b & half) >> 32);
  const std::uint64_t second = (a & half) * (b >> 32) + (first & half);
  return {(a >> 32) * (b >> 32) + (first >> 32) + (second >> 32), a * b};
}

// One bit at a time. The quotient enters `low` as the dividend leaves it.
inline std::uint64_t full_quotient(std::uint64_t high, std::uint64_t low, std::uint64_t divisor) {
  for (int bit = 0; bit < 64; ++bit) {
    const bool fits = high >> 63 != 0 || (high << 1 | low >> 63) >= divisor;
    high = (high << 1 | low >> 63) - (fits ? divisor : 0);
    low = low << 1 | static_cast<std::uint64_t>(fits);
  }
  return low;
}

#endif

#if defined(SEGRE_GNU_EXTENSIONS) && defined(__x86_64__)

template <class Work>
[[gnu::flatten, gnu::target("avx2")]] auto with_avx2(const Work& work) {
  return work();
}

/// Does the work with the widest instructions that the processor has. The operations, and so the results, are the same.
template <class Work>
auto vectorised(const Work& work) {
  return __builtin_cpu_supports("avx2") ? with_avx2(work) : work();
}

#else

template <class Work>
auto vectorised(const Work& work) {
  return work();
}

#endif

}  // namespace segre::detail
