#include "numeric/numbers/integer.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>
#include <span>
#include <vector>

#include "numeric/numbers/big_integer.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

using Number = Integer::Big::Number;

constexpr long word_bits = 62;           // Always fits an int64, with its sign.
constexpr std::size_t word_digits = 18;  // So do these.
constexpr long beyond_double = 100000;   // Any larger exponent overflows as well, and this one fits an int.

/// As many as a few matrices of surds hold.
constexpr std::size_t most_spare = 120;
thread_local Integer::Pool* active_pool = nullptr;

std::uint64_t magnitude(std::int64_t value) {
  return value < 0 ? 0 - static_cast<std::uint64_t>(value) : static_cast<std::uint64_t>(value);
}

double scaled(double value, long exponent) {
  return exponent == 0 ? value
                       : std::ldexp(value, static_cast<int>(std::clamp(exponent, -beyond_double, beyond_double)));
}

/// Appends a < powers.back()², with leading zeros. Each power of ten is the square of the one before. Halving so needs
/// few divisions of words, which are most of the time in Boost's own conversion.
void append_digits(const Integer& a, std::span<const Integer> powers, std::string& out) {
  if (bits(a) <= word_bits) {
    const std::string digits = to_string(a);
    out.append((word_digits << powers.size()) - digits.size(), '0') += digits;
    return;
  }
  const Integer high = a / powers.back();
  for (const Integer& half : {high, a - high * powers.back()})
    append_digits(half, powers.first(powers.size() - 1), out);
}

}  // namespace

Integer Integer::from_words(std::span<const std::uint64_t> words) {
  Integer result;
  result.big_.reset(new Big{big::from_words(words)});
  result.settle();
  return result;
}

// Nested pools leave the work to the outermost.
Integer::Pool::Pool() : outer_(active_pool) {
  if (outer_ != nullptr) return;
  spare_.reserve(most_spare);
  active_pool = this;
}

Integer::Pool::~Pool() {
  active_pool = outer_;
  for (const Big* big : spare_) delete big;
}

void Integer::Free::operator()(Big* big) const {
  if (Pool* pool = active_pool; pool != nullptr && pool->spare_.size() < most_spare) return pool->spare_.push_back(big);
  delete big;
}

std::unique_ptr<Integer::Big, Integer::Free> Integer::obtain() {
  Pool* pool = active_pool;
  if (pool == nullptr || pool->spare_.empty()) return std::unique_ptr<Big, Free>(new Big);
  std::unique_ptr<Big, Free> big(pool->spare_.back());
  pool->spare_.pop_back();
  return big;
}

Integer::Big* Integer::clone(const Big& big) {
  std::unique_ptr<Big, Free> copy = obtain();
  *copy = big;
  return copy.release();
}

std::vector<std::uint64_t> Integer::words() const {
  return big_ ? big::words_of(big_->value) : std::vector{magnitude(small_)};
}

// Restores the invariant after big_ has been written.
void Integer::settle() {
  small_ = big_->value.sign();
  big_->length = big::length(big_->value);
  if (big_->length <= std::numeric_limits<std::int64_t>::digits) {
    small_ = big_->value.convert_to<std::int64_t>();
    big_.reset();
  }
}

template <class Operation>
Integer Integer::combine(const Integer& a, const Integer& b, Operation operation) {
  // Allocating and copying. Products and divisions count their own work.
  constexpr Work overhead = 100;
  checkpoint(overhead);
  std::array<std::unique_ptr<Big, Free>, 2> words;
  const auto number = [](const Integer& x, std::unique_ptr<Big, Free>& word) -> const Number& {
    if (x.big_) return x.big_->value;
    word = obtain();
    return word->value = x.small_;
  };
  Integer result;
  result.big_ = obtain();
  operation(result.big_->value, number(a, words[0]), number(b, words[1]));
  result.settle();
  return result;
}

Integer Integer::add(const Integer& a, const Integer& b) {
  if (a.small_ == 0 || b.small_ == 0) return a.small_ == 0 ? b : a;
  return combine(a, b, [](Number& out, const Number& x, const Number& y) { boost::multiprecision::add(out, x, y); });
}

Integer Integer::subtract(const Integer& a, const Integer& b) {
  return combine(a, b,
                 [](Number& out, const Number& x, const Number& y) { boost::multiprecision::subtract(out, x, y); });
}

Integer Integer::multiply(const Integer& a, const Integer& b) {
  if (a.small_ == 0 || b.small_ == 0) return {};
  return combine(a, b, big::multiply);
}

Integer operator/(const Integer& a, const Integer& b) {
  if (!a.big_ && !b.big_ && b.small_ != -1) return a.small_ / b.small_;
  return Integer::combine(
      a, b, [](Number& out, const Number& x, const Number& y) { big::divide(x, y, out, Integer::obtain()->value); });
}

Integer operator%(const Integer& a, const Integer& b) {
  if (!a.big_ && !b.big_ && b.small_ != -1) return a.small_ % b.small_;
  return Integer::combine(
      a, b, [](Number& out, const Number& x, const Number& y) { big::divide(x, y, Integer::obtain()->value, out); });
}

Integer gcd(const Integer& a, const Integer& b) {
  if (sign(a) == 0 || sign(b) == 0) return abs(a + b);
  if (bits(a) < bits(b)) return gcd(b, a);
  if (bits(a) <= word_bits) return std::gcd(a.small_ % b.small_, b.small_);
  // One division first: often it is all that is needed.
  const Integer rest = a % b;
  return bits(rest) <= word_bits ? gcd(b, rest) : Integer::combine(b, rest, big::common_divisor);
}

Integer ldexp(const Integer& a, long exponent) {
  if (exponent == 0 || sign(a) == 0) return a;
  if (bits(a) + exponent <= 0) return {};
  if (!a.big_ && bits(a) + exponent <= word_bits) {
    const std::uint64_t size = magnitude(a.small_);
    return sign(a) * static_cast<std::int64_t>(exponent > 0 ? size << exponent : size >> -exponent);
  }
  return Integer::combine(
      a, a, [exponent](Number& out, const Number& x, const Number& /*unused*/) { big::shift(out, x, exponent); });
}

long bits(const Integer& a) { return a.big_ ? a.big_->length : static_cast<long>(std::bit_width(magnitude(a.small_))); }

double to_double(const Integer& a, long exponent) {
  if (!a.big_) return scaled(static_cast<double>(a.small_), exponent);
  const long dropped = bits(a) - word_bits;
  const std::int64_t top = ldexp(a, -dropped).small_;
  // The lowest bit stands for all that were dropped. It matters only when the others make a tie.
  constexpr std::uint64_t below_half = 0xff;
  const bool sticky = (magnitude(top) & below_half) == 0 && !(ldexp(Integer(top), dropped) == a);
  return scaled(static_cast<double>(top + (sticky ? sign(a) : 0)), exponent + dropped);
}

std::string to_string(const Integer& a) {
  if (!a.big_) return std::to_string(a.small_);
  std::vector<Integer> powers{power(10, word_digits)};
  while (2 * (bits(powers.back()) - 1) < bits(a)) powers.push_back(powers.back() * powers.back());
  std::string digits;
  append_digits(abs(a), powers, digits);
  return digits.replace(0, digits.find_first_not_of('0'), sign(a) < 0 ? "-" : "");
}

Integer Integer::from_digits(std::string_view digits) {
  Integer value;
  for (std::size_t start = 0; start < digits.size(); start += word_digits) {
    std::int64_t word = 0;
    std::int64_t shift = 1;
    for (const char digit : digits.substr(start, word_digits)) {
      word = 10 * word + (digit - '0');
      shift *= 10;
    }
    value = value * shift + word;
  }
  return value;
}

Integer isqrt(const Integer& a) {
  if (sign(a) <= 0) return {};
  // Newton's method from above, started from the root of the leading half of the bits.
  const long shift = bits(a) / 4;
  Integer root = bits(a) <= 100 ? Integer(static_cast<std::int64_t>(std::sqrt(to_double(a, 0))) + 1)
                                : ldexp(isqrt(ldexp(a, -2 * shift)) + 1, shift);
  while (sign(root * root - a) > 0) root = ldexp(root + a / root, -1);
  return root;
}

Integer power(const Integer& base, long exponent) {
  if (exponent == 0) return 1;
  const Integer half = power(base, exponent / 2);
  return exponent % 2 == 0 ? half * half : half * half * base;
}

Fraction Fraction::of(double value) {
  if (value == 0) return {};
  constexpr int digits = std::numeric_limits<double>::digits;
  int exponent = 0;
  const auto mantissa = static_cast<std::int64_t>(std::ldexp(std::frexp(value, &exponent), digits));
  const int zeros = std::countr_zero(magnitude(mantissa));
  const Integer odd = mantissa / (std::int64_t{1} << zeros);
  exponent += zeros - digits;
  return exponent >= 0 ? Fraction{ldexp(odd, exponent)} : Fraction{odd, ldexp(Integer(1), -exponent)};
}

Fraction reduced(const Fraction& a) {
  const Integer common = gcd(a.numerator, a.denominator);
  return {a.numerator / common, a.denominator / common};
}

Fraction operator+(const Fraction& a, const Fraction& b) {
  if (a.denominator == b.denominator) return {a.numerator + b.numerator, a.denominator};
  const Integer common = gcd(a.denominator, b.denominator);
  const Integer widen = b.denominator / common;
  return {a.numerator * widen + b.numerator * (a.denominator / common), a.denominator * widen};
}

Fraction operator*(const Fraction& a, const Fraction& b) {
  return {a.numerator * b.numerator, a.denominator * b.denominator};
}

Fraction operator/(const Fraction& a, const Fraction& b) {
  return {a.numerator * b.denominator * sign(b), a.denominator * abs(b.numerator)};
}

double to_double(const Fraction& a, long exponent) {
  if (a.denominator == 1) return to_double(a.numerator, exponent);
  const long shift = word_bits - bits(a);
  const Integer dividend = ldexp(a.numerator, std::max(shift, 0L));
  const Integer divisor = ldexp(a.denominator, std::max(-shift, 0L));
  const Integer quotient = dividend / divisor;
  return to_double(quotient * 2 + sign(dividend - quotient * divisor), exponent - shift - 1);
}

}  // namespace segre::detail
