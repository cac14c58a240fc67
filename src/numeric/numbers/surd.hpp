// Integers extended by a tower of real square roots.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <string>

#include "numeric/numbers/integer.hpp"
#include "numeric/numbers/scalar.hpp"
#include "numeric/numbers/wide.hpp"
#include "segre/small_vector.hpp"

namespace segre::detail {

/// a + b √d, where a, b and d lie lower in the tower, and d is positive and no square there. The operands of an
/// operation must come from one tower.
class Surd {
 public:
  struct Irrational;

  Surd() = default;
  Surd(std::int64_t value) : integer_(value) {}
  Surd(Integer value) : integer_(std::move(value)) {}
  Surd(Surd a, Surd b, std::shared_ptr<const struct Extension> extension);

  friend Surd operator+(const Surd& x, const Surd& y) {
    return x.irrational_ || y.irrational_ ? add(x, y) : Surd(x.integer_ + y.integer_);
  }
  friend Surd operator-(const Surd& x, const Surd& y) {
    return x.irrational_ || y.irrational_ ? subtract(x, y) : Surd(x.integer_ - y.integer_);
  }
  friend Surd operator*(const Surd& x, const Surd& y) {
    return x.irrational_ || y.irrational_ ? multiply(x, y) : Surd(x.integer_ * y.integer_);
  }
  friend Surd operator-(const Surd& x) { return Surd() - x; }
  friend int sign(const Surd& x) { return x.irrational_ ? irrational_sign(x) : sign(x.integer_); }

  /// Null for an integer.
  [[nodiscard]] const Irrational* irrational() const { return irrational_.get(); }
  [[nodiscard]] const Integer& integer() const { return integer_; }

 private:
  static Surd add(const Surd& x, const Surd& y);
  static Surd subtract(const Surd& x, const Surd& y);
  static Surd multiply(const Surd& x, const Surd& y);
  static int irrational_sign(const Surd& x);

  Integer integer_;
  std::shared_ptr<const Irrational> irrational_;
};

/// One storey of a tower: the root of `radicand`, over `base`.
struct Extension {
  Surd radicand;
  std::shared_ptr<const Extension> base;
  int level = 1;
  double root = 0;  // Rounded; not finite if out of range.
};

struct Surd::Irrational {
  Surd a;
  Surd b;  // Never 0.
  std::shared_ptr<const Extension> extension;
};

inline bool is_zero(const Surd& x) { return x.irrational() == nullptr && sign(x.integer()) == 0; }

/// The greatest common divisor of `so_far` and all the integers in x.
Integer content(const Surd& x, const Integer& so_far);
inline Integer content(const Integer& x, const Integer& so_far) { return gcd(x, so_far); }

/// x must be a multiple of the divisor.
Surd operator/(const Surd& x, const Integer& divisor);

/// The length in bits of the largest term: a measure of cost, and about log₂ |x| unless the terms cancel.
long bits(const Surd& x);

/// To the full precision, however the terms cancel.
Wide widen(const Surd& x, long precision);

/// x 2^exponent, within a relative error of surd_rounding.
double to_double(const Surd& x, long exponent);
inline constexpr double surd_rounding = 4096 * epsilon;

/// Such as "3 - 2*sqrt(5)".
std::string to_string(const Surd& x);

/// The same, in parentheses if it is a sum.
std::string as_factor(const Surd& x);

/// A number whose square divides x > 0. Only small primes are tried; the cofactor may be a square as a whole.
Integer square_factor(Integer x);

/// A number whose product with x is an integer, and not 0 unless x is.
Surd rationaliser(const Surd& x);

template <>
struct Field<Surd> {
  Field() = default;
  /// The least tower known to hold x.
  explicit Field(const Surd& x) : top(x.irrational() != nullptr ? x.irrational()->extension : nullptr) {}

  [[nodiscard]] bool holds(const Surd& x) const;

  /// Grows to hold x too. False if x comes from another tower.
  bool admit(const Surd& x);

  /// A root of x >= 0 that the tower already holds.
  [[nodiscard]] std::optional<Root<Surd>> known_root(const Surd& x) const;

  /// A root of x >= 0, of either sign. The tower grows only if it must.
  Root<Surd> root(const Surd& x);

  std::shared_ptr<const Extension> top;
};

}  // namespace segre::detail
