// Products, division and gcd on the limbs of Boost's integers. Boost 1.74's own take most of the time spent on long
// coefficients: its gcd goes one bit at a time, and its division makes a pass over the whole number for each limb.
#pragma once

#include <array>
#include <bit>
#include <numeric>
#include <utility>

#include "numeric/numbers/big_integer.hpp"
#include "support/stop.hpp"

namespace segre::detail::limbs {

namespace mp = boost::multiprecision;
using Number = Integer::Big::Number;
using Limb = mp::limb_type;

inline constexpr int limb_bits = std::numeric_limits<Limb>::digits;

/// Column by column, so that the sum stays in registers (Comba). Neither factor may be 0 or `out`.
inline void multiply(Number& out, const Number& a, const Number& b) {
  constexpr unsigned karatsuba_limbs = 64;
  const unsigned m = a.backend().size();
  const unsigned n = b.backend().size();
  checkpoint(Work{m} * n);
  if (std::min(m, n) >= karatsuba_limbs) {
    mp::multiply(out, a, b);
    return;
  }
  out.backend().resize(m + n, m + n);
  const Limb* u = a.backend().limbs();
  const Limb* v = b.backend().limbs();
  Limb* product = out.backend().limbs();
  mp::double_limb_type sum = 0;
  for (unsigned k = 0; k < m + n; ++k) {
    Limb overflow = 0;
    const Limb* end = u + std::min(k + 1, m);
    const Limb* y = v + std::min(k + 1, n);
    for (const Limb* x = u + (k < n ? 0 : k + 1 - n); x < end; ++x)
      overflow += static_cast<Limb>(__builtin_add_overflow(sum, mp::double_limb_type{*x} * *--y, &sum));
    product[k] = static_cast<Limb>(sum);
    sum = mp::double_limb_type{overflow} << limb_bits | sum >> limb_bits;
  }
  out.backend().normalize();
  out.backend().sign(a.backend().sign() != b.backend().sign());
}

/// Subtracts factor × v from the n + 1 limbs of u. If that is too much, by one v, it takes one less and says so.
inline bool subtract_multiple(Limb* u, const Limb* v, unsigned n, Limb factor) {
  Limb borrow = 0;
  for (unsigned i = 0; i < n; ++i) {
    const auto product = mp::double_limb_type{factor} * v[i] + borrow;
    borrow = static_cast<Limb>(product >> limb_bits) + static_cast<Limb>(u[i] < static_cast<Limb>(product));
    u[i] -= static_cast<Limb>(product);
  }
  const bool too_much = std::exchange(u[n], 0) < borrow;
  mp::double_limb_type carry = 0;
  for (unsigned i = 0; i < n && too_much; ++i, carry >>= limb_bits) {
    carry += mp::double_limb_type{u[i]} + v[i];
    u[i] = static_cast<Limb>(carry);
  }
  return too_much;
}

/// Knuth's algorithm D. The dividend in `rest` becomes the remainder; the quotient is rounded towards zero.
/// The divisor must not be 0.
inline void divide(Number& quotient, Number& rest, Number divisor) {
  const unsigned n = divisor.backend().size();
  const unsigned size = rest.backend().size();
  if (size < n) {
    quotient = 0;
    return;
  }
  const bool negative = rest.backend().sign();
  const bool opposite = negative != divisor.backend().sign();
  if (n == 1) {
    quotient.backend().resize(size, size);
    const Limb v = divisor.backend().limbs()[0];
    Limb left = 0;
    for (unsigned j = size; j-- > 0;) {
      const Limb next = rest.backend().limbs()[j];
      const auto digit = static_cast<Limb>((mp::double_limb_type{left} << limb_bits | next) / v);
      quotient.backend().limbs()[j] = digit;
      left = next - digit * v;
    }
    quotient.backend().normalize();
    quotient.backend().sign(opposite);
    rest = left;
    rest.backend().sign(negative);
    return;
  }
  rest.backend().sign(false);
  divisor.backend().sign(false);
  const int shift = std::countl_zero(divisor.backend().limbs()[n - 1]);
  divisor <<= shift;
  rest <<= shift;
  if (rest.backend().size() == size) {
    rest.backend().resize(size + 1, size + 1);
    rest.backend().limbs()[size] = 0;
  }
  quotient.backend().resize(size - n + 1, size - n + 1);
  Limb* u = rest.backend().limbs();
  const Limb* v = divisor.backend().limbs();
  for (unsigned j = size - n + 1; j-- > 0;) {
    checkpoint(2 * Work{n});
    const auto top = mp::double_limb_type{u[j + n]} << limb_bits | u[j + n - 1];
    auto guess = std::min<mp::double_limb_type>(top / v[n - 1], std::numeric_limits<Limb>::max());
    auto left = top - guess * v[n - 1];
    for (; left >> limb_bits == 0 && guess * v[n - 2] > (left << limb_bits | u[j + n - 2]); left += v[n - 1]) --guess;
    const auto digit = static_cast<Limb>(guess);
    quotient.backend().limbs()[j] = subtract_multiple(u + j, v, n, digit) ? digit - 1 : digit;
  }
  quotient.backend().normalize();
  quotient.backend().sign(opposite);
  rest.backend().normalize();
  rest >>= shift;
  rest.backend().sign(negative);
}

/// Does on a >= b as many steps of Euclid's algorithm as their leading limb decides. False if that is none.
inline bool lehmer_step(Number& a, Number& b) {
  using Pair = mp::signed_double_limb_type;
  const unsigned size = a.backend().size();
  const unsigned short_size = b.backend().size();
  if (short_size + 1 < size) return false;
  checkpoint(4 * Work{size});
  const int spare = std::countl_zero(a.backend().limbs()[size - 1]);
  const auto leading = [&](const Number& x) {
    const Limb* limbs = x.backend().limbs();
    const mp::double_limb_type top = x.backend().size() == size ? limbs[size - 1] : 0;
    return static_cast<mp::signed_limb_type>((top << limb_bits | limbs[size - 2]) >> (limb_bits + 1 - spare));
  };
  // Now x = p a + q b and y = r a + s b. A quotient is sure while the remainders exceed the cofactors (Jebelean).
  mp::signed_limb_type x = leading(a);
  mp::signed_limb_type y = leading(b);
  std::array<mp::signed_limb_type, 4> cofactors{1, 0, 0, 1};
  auto& [p, q, r, s] = cofactors;
  while (y != 0) {
    const auto quotient = x / y;
    const auto rest = x - quotient * y;
    const auto next = q - quotient * s;
    if (rest < std::abs(next) || y - rest < std::abs(next) + std::abs(s)) break;
    cofactors = {r, s, p - quotient * r, next};
    x = std::exchange(y, rest);
  }
  if (q == 0) return false;
  b.backend().resize(size, size);
  Limb* first = a.backend().limbs();
  Limb* second = b.backend().limbs();
  if (short_size < size) second[size - 1] = 0;
  Pair carry_a = 0;
  Pair carry_b = 0;
  for (unsigned i = 0; i < size; ++i, carry_a >>= limb_bits, carry_b >>= limb_bits) {
    carry_a += Pair{p} * first[i] + Pair{q} * second[i];
    carry_b += Pair{r} * first[i] + Pair{s} * second[i];
    first[i] = static_cast<Limb>(carry_a);
    second[i] = static_cast<Limb>(carry_b);
  }
  a.backend().normalize();
  b.backend().normalize();
  return true;
}

/// By Lehmer's method.
inline void long_gcd(Number& out, const Number& larger, const Number& smaller) {
  out = abs(larger);
  Number rest = abs(smaller);
  while (rest.backend().size() > 1) {
    if (lehmer_step(out, rest)) continue;
    Number quotient;
    divide(quotient, out, rest);
    out.swap(rest);
  }
  if (const mp::limb_type last = rest.backend().limbs()[0]; last != 0)
    out = std::gcd(last, mp::integer_modulus(out, last));
}

}  // namespace segre::detail::limbs
