// Integers of any size. Those that fit a machine word never reach Boost, whose headers stay in big_integer.hpp.
#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "segre/compiler.hpp"

namespace segre::detail {

class Integer {
 public:
  struct Big;

  /// While one lives, its thread uses the memory of long integers again, which saves two allocations an operation.
  class Pool {
   public:
    Pool();
    Pool(const Pool&) = delete;
    Pool& operator=(const Pool&) = delete;
    ~Pool();

   private:
    friend class Integer;

    Pool* outer_;
    std::vector<Big*> spare_;
  };

  Integer() = default;
  Integer(std::int64_t value) : small_(value) {}
  Integer(const Integer& other) : small_(other.small_), big_(other.big_ ? clone(*other.big_) : nullptr) {}
  Integer(Integer&&) noexcept = default;
  Integer& operator=(const Integer& other) { return *this = Integer(other); }
  Integer& operator=(Integer&&) noexcept = default;
  ~Integer() = default;

  /// From decimal digits, without a sign.
  static Integer from_digits(std::string_view digits);

  friend Integer operator+(const Integer& a, const Integer& b) {
    std::int64_t sum = 0;
    return a.big_ || b.big_ || sum_overflows(a.small_, b.small_, sum) ? add(a, b) : Integer(sum);
  }
  friend Integer operator-(const Integer& a, const Integer& b) {
    std::int64_t rest = 0;
    return a.big_ || b.big_ || difference_overflows(a.small_, b.small_, rest) ? subtract(a, b) : Integer(rest);
  }
  friend Integer operator*(const Integer& a, const Integer& b) {
    std::int64_t product = 0;
    return a.big_ || b.big_ || product_overflows(a.small_, b.small_, product) ? multiply(a, b) : Integer(product);
  }
  friend Integer operator-(const Integer& a) { return Integer() - a; }
  friend int sign(const Integer& a) { return static_cast<int>(a.small_ > 0) - static_cast<int>(a.small_ < 0); }
  friend bool operator==(const Integer& a, const Integer& b) {
    return a.big_ || b.big_ ? sign(a - b) == 0 : a.small_ == b.small_;
  }

  // Both round towards zero.
  friend Integer operator/(const Integer& a, const Integer& b);
  friend Integer operator%(const Integer& a, const Integer& b);

  /// a 2^exponent, rounded towards zero.
  friend Integer ldexp(const Integer& a, long exponent);
  /// The length of |a| in bits.
  friend long bits(const Integer& a);
  friend Integer gcd(const Integer& a, const Integer& b);
  /// a 2^exponent, rounded to the nearest double.
  friend double to_double(const Integer& a, long exponent);
  friend std::string to_string(const Integer& a);

  /// The magnitude in words, the least significant first, and back.
  [[nodiscard]] std::vector<std::uint64_t> words() const;
  static Integer from_words(std::span<const std::uint64_t> words);

 private:
  struct Free {
    void operator()(Big* big) const;
  };

  /// With any value.
  static std::unique_ptr<Big, Free> obtain();
  static Big* clone(const Big& big);
  static Integer add(const Integer& a, const Integer& b);
  static Integer subtract(const Integer& a, const Integer& b);
  static Integer multiply(const Integer& a, const Integer& b);
  template <class Operation>
  static Integer combine(const Integer& a, const Integer& b, Operation operation);
  void settle();

  std::int64_t small_ = 0;  // The sign of big_, if that is set.
  std::unique_ptr<Big, Free> big_;
};

inline Integer abs(const Integer& a) { return sign(a) < 0 ? -a : a; }

/// The floor of the square root.
Integer isqrt(const Integer& a);

Integer power(const Integer& base, long exponent);

/// A quotient with a positive denominator, not always in lowest terms.
struct Fraction {
  Integer numerator;
  Integer denominator = 1;

  /// The exact value of a finite double.
  static Fraction of(double value);
};

Fraction reduced(const Fraction& a);
Fraction operator+(const Fraction& a, const Fraction& b);
Fraction operator*(const Fraction& a, const Fraction& b);
inline Fraction operator-(const Fraction& a) { return {-a.numerator, a.denominator}; }
inline Fraction operator-(const Fraction& a, const Fraction& b) { return a + -b; }
inline int sign(const Fraction& a) { return sign(a.numerator); }
Fraction operator/(const Fraction& a, const Fraction& b);

/// log₂ |a|, within 1.
inline long bits(const Fraction& a) { return bits(a.numerator) - bits(a.denominator); }

/// a 2^exponent, rounded to the nearest double.
double to_double(const Fraction& a, long exponent = 0);

}  // namespace segre::detail
