// Integers beyond a word, on GMP where the build has it and otherwise on Boost's own. This header brings in Boost.
#pragma once

#ifdef SEGRE_GMP
#include <boost/multiprecision/gmp.hpp>
#else
#include <boost/multiprecision/cpp_int.hpp>
#endif

#include "numeric/numbers/integer.hpp"

namespace segre::detail {

struct Integer::Big {
#ifdef SEGRE_GMP
  using Backend = boost::multiprecision::gmp_int;
#else
  // With room for this many bits in place, most operations allocate once.
  static constexpr unsigned inline_bits = 3072;
  using Backend = boost::multiprecision::cpp_int_backend<inline_bits, 0>;
#endif
  using Number = boost::multiprecision::number<Backend, boost::multiprecision::et_off>;

  Number value;
  /// Of |value|, in bits.
  long length = 0;
};

// Where the two differ. Each counts its work as the schoolbook method takes it, so that a budget means the same in
// both.
namespace big {

using Number = Integer::Big::Number;

/// The length of |a| in bits.
long length(const Number& a);

/// |a| in words, the least significant first, and back.
std::vector<std::uint64_t> words_of(const Number& a);
Number from_words(std::span<const std::uint64_t> words);

void multiply(Number& out, const Number& a, const Number& b);

/// The quotient is rounded towards zero. b must not be 0.
void divide(const Number& a, const Number& b, Number& quotient, Number& rest);

void common_divisor(Number& out, const Number& a, const Number& b);

/// a 2^exponent, rounded towards zero.
void shift(Number& out, const Number& a, long exponent);

}  // namespace big
}  // namespace segre::detail
