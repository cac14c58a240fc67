#include "numeric/numbers/big_integer.hpp"

#include <array>
#include <bit>
#include <cassert>
#include <iterator>
#include <utility>

#include "support/stop.hpp"

namespace segre::detail::big {
namespace {

namespace mp = boost::multiprecision;

constexpr long bits_in_word = 64;

Work word_count(const Number& a) { return length(a) / bits_in_word + 1; }

/// A division makes two passes over the divisor for each word of the quotient.
Work division_work(const Number& a, const Number& b) {
  return 2 * word_count(b) * std::max<Work>(word_count(a) - word_count(b) + 1, 0);
}

/// A step of Lehmer's method makes four passes over the numbers, and shortens them by half a word.
Work lehmer_work(const Number& a) { return 4 * word_count(a); }

}  // namespace

void multiply(Number& out, const Number& a, const Number& b) {
  checkpoint(word_count(a) * word_count(b));
  mp::multiply(out, a, b);
}

#ifdef SEGRE_GMP

long length(const Number& a) {
  const auto lower = static_cast<long>(mpz_size(a.backend().data())) - 1;
  return lower < 0 ? 0
                   : lower * GMP_NUMB_BITS + static_cast<long>(std::bit_width(mpz_getlimbn(a.backend().data(), lower)));
}

std::vector<std::uint64_t> words_of(const Number& a) {
  std::vector<std::uint64_t> words(word_count(a));
  mpz_export(words.data(), nullptr, -1, sizeof(std::uint64_t), 0, 0, a.backend().data());
  return words;
}

Number from_words(std::span<const std::uint64_t> words) {
  Number result;
  mpz_import(result.backend().data(), words.size(), -1, sizeof(std::uint64_t), 0, 0, words.data());
  return result;
}

void divide(const Number& a, const Number& b, Number& quotient, Number& rest) {
  assert(!b.is_zero());
  checkpoint(division_work(a, b));
  mp::divide_qr(a, b, quotient, rest);
}

void common_divisor(Number& out, const Number& a, const Number& b) {
  checkpoint(lehmer_work(a) * word_count(b));
  out = mp::gcd(a, b);
}

void shift(Number& out, const Number& a, long exponent) {
  (exponent > 0 ? mpz_mul_2exp : mpz_tdiv_q_2exp)(out.backend().data(), a.backend().data(), std::abs(exponent));
}

#else

namespace {

/// For a >= 0 and b > 0. Boost's division cannot be stopped, and makes a pass over all of a for each word of the
/// quotient. So a long one is halved, and most of its work becomes products (Burnikel and Ziegler, 1998).
void divide_positive(const Number& a, const Number& b, Number& quotient, Number& rest) {
  constexpr long short_quotient = 16 * bits_in_word;
  const long size = length(a) - length(b);
  if (size <= short_quotient) {
    checkpoint(division_work(a, b));
    mp::divide_qr(a, b, quotient, rest);
  } else if (const long spare = length(b) - size - bits_in_word; spare > 0) {
    // The leading bits give the quotient, or one more.
    divide_positive(a >> spare, b >> spare, quotient, rest);
    multiply(rest, quotient, b);
    for (rest = a - rest; rest.sign() < 0; rest += b) --quotient;
  } else {
    const long half = size / 2;
    const Number upper = a >> half;
    Number high;
    divide_positive(upper, b, high, rest);
    divide_positive(a - ((upper - rest) << half), b, quotient, rest);
    quotient += high << half;
  }
}

/// Does on a >= b as many steps of Euclid's algorithm as their leading bits decide (Lehmer). False if that is none.
bool lehmer_step(Number& a, Number& b) {
  constexpr long leading_bits = 62;
  checkpoint(lehmer_work(a));
  const long dropped = std::max(length(a) - leading_bits, 0L);
  // x = p a + q b and y = r a + s b. A quotient is sure while the remainders exceed the cofactors (Jebelean).
  auto x = Number(a >> dropped).convert_to<std::int64_t>();
  auto y = Number(b >> dropped).convert_to<std::int64_t>();
  std::array<std::int64_t, 4> cofactors{1, 0, 0, 1};
  auto& [p, q, r, s] = cofactors;
  while (y != 0) {
    const std::int64_t quotient = x / y;
    const std::int64_t rest = x - quotient * y;
    const std::int64_t next = q - quotient * s;
    if (rest < std::abs(next) || y - rest < std::abs(next) + std::abs(s)) break;
    cofactors = {r, s, p - quotient * r, next};
    x = std::exchange(y, rest);
  }
  if (q == 0) return false;
  b = std::exchange(a, a * p + b * q) * r + b * s;
  return true;
}

}  // namespace

long length(const Number& a) {
  if (a.is_zero()) return 0;
  return 1 + static_cast<long>(a.sign() > 0 ? mp::msb(a) : mp::msb(Number(-a)));
}

std::vector<std::uint64_t> words_of(const Number& a) {
  std::vector<std::uint64_t> words;
  mp::export_bits(a, std::back_inserter(words), bits_in_word, false);
  return words;
}

Number from_words(std::span<const std::uint64_t> words) {
  Number result;
  return mp::import_bits(result, words.data(), words.data() + words.size(), bits_in_word, false);
}

void divide(const Number& a, const Number& b, Number& quotient, Number& rest) {
  assert(!b.is_zero());
  divide_positive(mp::abs(a), mp::abs(b), quotient, rest);
  if (a.sign() != b.sign()) quotient = -quotient;
  if (a.sign() < 0) rest = -rest;
}

// Boost's own goes one bit at a time.
void common_divisor(Number& out, const Number& a, const Number& b) {
  out = mp::abs(a);
  Number smaller = mp::abs(b);
  if (out < smaller) out.swap(smaller);
  while (!smaller.is_zero()) {
    if (lehmer_step(out, smaller)) continue;
    Number quotient;
    Number rest;
    divide_positive(out, smaller, quotient, rest);
    out = std::exchange(smaller, std::move(rest));
  }
}

void shift(Number& out, const Number& a, long exponent) {
  out = exponent > 0 ? mp::abs(a) << exponent : mp::abs(a) >> -exponent;
  if (a.sign() < 0) out = -std::move(out);
}

#endif

}  // namespace segre::detail::big
