#include "numeric/numbers/surd.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace segre::detail {
namespace {

int level(const Surd& x) { return x.irrational() != nullptr ? x.irrational()->extension->level : 0; }

/// a² − b² d.
Surd norm(const Surd::Irrational& x) { return x.a * x.a - x.b * x.b * x.extension->radicand; }

/// A value in double, and the sum of the sizes of its terms.
struct Estimate {
  double value;
  double size;

  // Terms that cancel by less than this leave a few ulps of error.
  [[nodiscard]] bool within(double cancellation) const {
    return std::isfinite(size) && size < cancellation * abs(value);
  }
};

Estimate estimate(const Surd& x, long exponent) {
  const Surd::Irrational* parts = x.irrational();
  if (parts == nullptr) {
    const double value = to_double(x.integer(), exponent);
    return {value, abs(value)};
  }
  const Estimate a = estimate(parts->a, exponent);
  const Estimate b = estimate(parts->b, exponent);
  return {a.value + b.value * parts->extension->root, a.size + b.size * parts->extension->root};
}

std::optional<Root<Surd>> integer_root(const Integer& x) {
  // Most numbers are no square modulo 16 · 9 · 5 · 7.
  const auto residue = static_cast<int>(to_double(x % 5040, 0));
  constexpr std::array<std::pair<int, unsigned>, 4> squares{{{16, 0x213}, {9, 0x93}, {5, 0x13}, {7, 0x17}}};
  for (const auto& [modulus, mask] : squares) {
    if ((mask >> (residue % modulus) & 1U) == 0) return std::nullopt;
  }
  Integer root = isqrt(x);
  if (!(root * root == x)) return std::nullopt;
  return Root<Surd>{std::move(root), 1};
}

std::optional<Root<Surd>> root_in(const Surd& x, const std::shared_ptr<const Extension>& top) {
  if (sign(x) < 0) return std::nullopt;
  if (!top) return integer_root(x.integer());
  const Surd& d = top->radicand;
  if (level(x) < top->level) {
    if (auto root = root_in(x, top->base)) return root;
    if (auto root = root_in(x * d, top->base)) return Root<Surd>{Surd(0, root->value, top), root->scale * d};
    return std::nullopt;
  }
  // (p + q √d)² = a + b √d needs p² = (a ± √(a² − b² d)) / 2 and q = b / 2p.
  const Surd::Irrational& parts = *x.irrational();
  const auto n = root_in(norm(parts), top->base);
  if (!n) return std::nullopt;
  for (const int side : {1, -1}) {
    if (const auto p = root_in(2 * n->scale * (parts.a * n->scale + side * n->value), top->base)) {
      const Surd below = 2 * n->scale * p->scale;
      return Root<Surd>{Surd(2 * p->value * p->value, parts.b * below * below, top), 2 * p->value * below};
    }
  }
  return std::nullopt;
}

}  // namespace

Integer square_factor(Integer x) {
  Integer factor = 1;
  for (const std::int64_t prime : {2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41, 43, 47, 53, 59, 61, 67, 71, 73}) {
    if (bits(x) < 2 * bits(Integer(prime)) - 1) return factor;
    while (sign(x % (prime * prime)) == 0) {
      x = x / (prime * prime);
      factor = factor * prime;
    }
    if (sign(x % prime) == 0) x = x / prime;
  }
  const auto rest = integer_root(x);
  return rest ? factor * rest->value.integer() : factor;
}

std::string as_factor(const Surd& x) {
  const bool sum = x.irrational() != nullptr && !is_zero(x.irrational()->a);
  return sum ? "(" + to_string(x) + ")" : to_string(x);
}

Surd::Surd(Surd a, Surd b, std::shared_ptr<const Extension> extension) {
  if (is_zero(b)) {
    *this = std::move(a);
  } else {
    irrational_ = std::make_shared<const Irrational>(Irrational{std::move(a), std::move(b), std::move(extension)});
  }
}

Surd Surd::add(const Surd& x, const Surd& y) {
  if (level(x) < level(y)) return add(y, x);
  if (is_zero(y)) return x;
  const Irrational& p = *x.irrational_;
  if (level(x) > level(y)) return {p.a + y, p.b, p.extension};
  return {p.a + y.irrational_->a, p.b + y.irrational_->b, p.extension};
}

Surd Surd::subtract(const Surd& x, const Surd& y) {
  if (is_zero(y)) return x;
  if (level(x) > level(y)) return {x.irrational_->a - y, x.irrational_->b, x.irrational_->extension};
  const Irrational& q = *y.irrational_;
  if (level(x) < level(y)) return {x - q.a, -q.b, q.extension};
  return {x.irrational_->a - q.a, x.irrational_->b - q.b, q.extension};
}

Surd Surd::multiply(const Surd& x, const Surd& y) {
  if (level(x) < level(y)) return multiply(y, x);
  if (is_zero(y)) return {};
  const Irrational& p = *x.irrational_;
  if (level(x) > level(y)) return {p.a * y, p.b * y, p.extension};
  const Irrational& q = *y.irrational_;
  return {p.a * q.a + p.b * q.b * p.extension->radicand, p.a * q.b + p.b * q.a, p.extension};
}

int Surd::irrational_sign(const Surd& x) {
  const Irrational& parts = *x.irrational_;
  const int first = sign(parts.a);
  const int second = sign(parts.b);
  return first * second >= 0 ? second : first * sign(norm(parts));
}

Integer content(const Surd& x, const Integer& so_far) {
  if (so_far == 1) return 1;
  const Surd::Irrational* parts = x.irrational();
  return parts == nullptr ? gcd(x.integer(), so_far) : content(parts->a, content(parts->b, so_far));
}

Surd operator/(const Surd& x, const Integer& divisor) {
  const Surd::Irrational* parts = x.irrational();
  return parts == nullptr ? Surd(x.integer() / divisor)
                          : Surd(parts->a / divisor, parts->b / divisor, parts->extension);
}

long bits(const Surd& x) {
  const Surd::Irrational* parts = x.irrational();
  if (parts == nullptr) return bits(x.integer());
  return std::max(bits(parts->a), bits(parts->b) + (bits(parts->extension->radicand) + 1) / 2);
}

Wide widen(const Surd& x, long precision) {
  const Surd::Irrational* parts = x.irrational();
  if (parts == nullptr) return widen(x.integer(), precision);
  const Wide a = widen(parts->a, precision);
  const Wide b = widen(parts->b, precision) * sqrt(widen(parts->extension->radicand, precision));
  return sign(a) * sign(b) >= 0 ? a + b : widen(norm(*parts), precision) / (a - b);
}

double to_double(const Surd& x, long exponent) {
  constexpr double harmless = 8;
  const Estimate rough = estimate(x, exponent);
  if (x.irrational() == nullptr || rough.within(harmless)) return rough.value;
  return to_double(ldexp(widen(x, Wide::least_precision), exponent));
}

std::string to_string(const Surd& x) {
  const Surd::Irrational* parts = x.irrational();
  if (parts == nullptr) return to_string(x.integer());
  std::string factor = as_factor(parts->b);
  const bool negative = factor.front() == '-';
  if (negative) factor.erase(0, 1);
  const std::string term = (factor == "1" ? "" : factor + "*") + "sqrt(" + to_string(parts->extension->radicand) + ")";
  if (is_zero(parts->a)) return negative ? "-" + term : term;
  return to_string(parts->a) + (negative ? " - " : " + ") + term;
}

Surd rationaliser(const Surd& x) {
  const Surd::Irrational* parts = x.irrational();
  if (parts == nullptr) return 1;
  return Surd(parts->a, -parts->b, parts->extension) * rationaliser(norm(*parts));
}

bool Field<Surd>::holds(const Surd& x) const {
  const Extension* wanted = x.irrational() != nullptr ? x.irrational()->extension.get() : nullptr;
  const Extension* storey = top.get();
  while (storey != nullptr && storey != wanted) storey = storey->base.get();
  return storey == wanted;
}

bool Field<Surd>::admit(const Surd& x) {
  if (holds(x)) return true;
  const Field larger(x);
  if (top && !larger.holds(Surd(0, 1, top))) return false;
  top = larger.top;
  return true;
}

std::optional<Root<Surd>> Field<Surd>::known_root(const Surd& x) const { return root_in(x, top); }

Root<Surd> Field<Surd>::root(const Surd& x) {
  if (auto known = known_root(x)) return *std::move(known);
  const Integer factor = square_factor(content(x, 0));
  Surd radicand = x / (factor * factor);
  const double rounded = std::sqrt(to_double(radicand, 0));
  top = std::make_shared<const Extension>(Extension{std::move(radicand), top, top ? top->level + 1 : 1, rounded});
  return {Surd(0, factor, top), 1};
}

}  // namespace segre::detail
