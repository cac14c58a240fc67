// Binary floating point whose precision is chosen at run time and travels with the value.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>

#include "numeric/numbers/integer.hpp"

namespace segre::detail {

/// A result has the greater precision of its operands, and is within a relative error of 2^(2 − precision). A sum,
/// product or quotient that fits the precision is exact. Up to 1024 bits, no operation allocates.
class Wide {
 public:
  static constexpr long least_precision = 64;

  // Written out, so that value-initialisation does not clear the words.
  Wide() noexcept : size_(0) {}
  Wide(double value);
  Wide(const Integer& mantissa, long exponent, long precision);
  Wide(const Wide& other) : size_(0) { *this = other; }
  Wide(Wide&& other) noexcept : size_(0) { *this = std::move(other); }
  ~Wide() = default;

  Wide& operator=(const Wide& other) {
    if (this == &other) return *this;
    if (other.size_ > local_words) std::copy_n(other.heap_.get(), other.size_, room(other.size_));
    return copy_but_heap(other);
  }
  Wide& operator=(Wide&& other) noexcept {
    if (this == &other) return *this;
    copy_but_heap(other);
    if (size_ > local_words) {
      heap_ = std::move(other.heap_);
      other.size_ = other.sign_ = 0;
    }
    return *this;
  }

  [[nodiscard]] long precision() const { return precision_; }

  friend Wide operator+(const Wide& a, const Wide& b) { return sum(a, b, b.sign_); }
  friend Wide operator-(const Wide& a, const Wide& b) { return sum(a, b, -b.sign_); }
  friend Wide operator-(Wide a) {
    a.sign_ = -a.sign_;
    return a;
  }
  friend Wide operator*(const Wide& a, const Wide& b);
  friend Wide operator/(const Wide& a, const Wide& b);
  friend bool operator<(const Wide& a, const Wide& b) {
    return a.sign_ != b.sign_ ? a.sign_ < b.sign_ : a.sign_ * compare_sizes(a, b) < 0;
  }
  friend bool operator>(const Wide& a, const Wide& b) { return b < a; }

  friend int sign(const Wide& a) { return a.sign_; }
  friend Wide abs(Wide a) {
    a.sign_ *= a.sign_;
    return a;
  }
  /// Not a double, which could underflow.
  friend Wide size_of(const Wide& a) { return abs(a); }
  /// 0 for a negative number.
  friend Wide sqrt(const Wide& a);
  friend Wide ldexp(Wide a, long exponent) {
    a.order_ += exponent;
    return a;
  }
  friend Wide with_precision(const Wide& a, long precision);
  /// The least e with |a| < 2^e; very negative for 0.
  friend long bits(const Wide& a) { return a.sign_ == 0 ? zero_bits : a.order_; }
  /// a 2^exponent, rounded to the nearest double.
  friend double to_double(const Wide& a, long exponent);
  friend double to_double(const Wide& a) { return to_double(a, 0); }
  /// a 2^exponent, rounded towards zero.
  friend Integer to_integer(const Wide& a, long exponent);

 private:
  using Word = std::uint64_t;
  class Scratch;

  static constexpr long zero_bits = -(1L << 28);
  static constexpr int local_words = 16;

  /// sign 0.w₀w₁… 2^order, truncated to the precision. The leading bits may be 0.
  Wide(int sign, const Word* words, int count, long order, long precision);

  static Wide sum(const Wide& a, const Wide& b, int b_sign);
  /// The sign of |a| − |b|, where both are 0 or neither is.
  static int compare_sizes(const Wide& a, const Wide& b);
  [[nodiscard]] Integer mantissa() const;
  /// The value is mantissa() 2^exponent().
  [[nodiscard]] long exponent() const { return order_ - 64L * size_; }

  [[nodiscard]] const Word* words() const { return size_ > local_words ? heap_.get() : local_.data(); }
  Word* room(int count);
  Wide& copy_but_heap(const Wide& other) noexcept {
    sign_ = other.sign_;
    size_ = other.size_;
    order_ = other.order_;
    precision_ = other.precision_;
    // A copy of fixed length is a few instructions.
    std::memcpy(local_.data(), other.local_.data(), sizeof local_);
    return *this;
  }

  // The value is sign_ 0.w₀w₁… 2^order_ in base 2⁶⁴. The first bit is set, and the last word is not 0.
  int sign_ = 0;
  int size_;
  long order_ = 0;
  long precision_ = least_precision;
  std::unique_ptr<Word[]> heap_;
  std::array<Word, local_words> local_;
};

inline Wide widen(const Integer& a, long precision) { return {a, 0, precision}; }

}  // namespace segre::detail
