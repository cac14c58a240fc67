#include "exact/convert.hpp"

namespace segre {

using namespace detail;

Integer detail::from_boost(const exact::Integer& value) {
  std::vector<std::uint64_t> words;
  export_bits(value, std::back_inserter(words), std::numeric_limits<std::uint64_t>::digits, false);
  return value.sign() * Integer::from_words(words);
}

exact::Integer detail::to_boost(const Integer& value) {
  const std::vector<std::uint64_t> words = value.words();
  exact::Integer size;
  import_bits(size, words.data(), words.data() + words.size(), std::numeric_limits<std::uint64_t>::digits, false);
  return sign(value) < 0 ? exact::Integer(-size) : size;
}

long detail::bits_for(int digits) {
  if (digits < 1 || digits > exact::max_evaluated_digits) {
    throw InvalidInput("digits", "must be from 1 to " + std::to_string(exact::max_evaluated_digits) + ", but is " +
                                     std::to_string(digits));
  }
  return 10L * digits / 3 + Wide::least_precision;
}

exact::Rational detail::to_rational(const Wide& value) {
  if (sign(value) == 0) return 0;
  const long shift = std::max(value.precision() - bits(value), 0L);
  return to_boost(Fraction{to_integer(value, shift), ldexp(Integer(1), shift)});
}

namespace exact {
namespace {

int sign_of(const Surd& x) { return sign(x); }

const Surd& checked_with(const Number& x, const Number& y) {
  Field<Surd> field(surd_of(x));
  if (!field.admit(surd_of(y))) throw InvalidInput("number", "has square roots from another component");
  return surd_of(y);
}

/// Appends coefficient × monomial to a sum.
void add_term(std::string& sum, const Surd& coefficient, const std::string& monomial) {
  if (is_zero(coefficient)) return;
  std::string factor = monomial.empty() ? to_string(coefficient) : as_factor(coefficient);
  const bool negative = factor.front() == '-';
  if (negative) factor.erase(0, 1);
  if (!sum.empty())
    sum += negative ? " - " : " + ";
  else if (negative)
    sum += '-';
  sum += monomial.empty() ? factor : factor == "1" ? monomial : factor + "*" + monomial;
}

}  // namespace

Number::Number() = default;
Number::Number(const Integer& value) : Number(Unchecked{}, Surd(from_boost(value))) {}
Number::Number(long value) : Number(Unchecked{}, Surd(value)) {}
Number::Number(Unchecked /*tag*/, Surd value)
    : value_(is_zero(value) ? nullptr : std::make_shared<const Surd>(std::move(value))) {}

std::optional<Integer> Number::integer() const {
  const Surd& x = surd_of(*this);
  return x.irrational() == nullptr ? std::optional(to_boost(x.integer())) : std::nullopt;
}

std::optional<std::array<Number, 3>> Number::parts() const {
  const Surd::Irrational* x = surd_of(*this).irrational();
  if (x == nullptr) return std::nullopt;
  return std::array{number_of(x->a), number_of(x->b), number_of(x->extension->radicand)};
}

int Number::sign() const { return sign_of(surd_of(*this)); }
Rational Number::approximate(int digits) const { return to_rational(widen(surd_of(*this), bits_for(digits))); }
std::string Number::text() const { return to_string(surd_of(*this)); }

Number Number::operator+(const Number& other) const { return number_of(surd_of(*this) + checked_with(*this, other)); }
Number Number::operator-(const Number& other) const { return number_of(surd_of(*this) - checked_with(*this, other)); }
Number Number::operator*(const Number& other) const { return number_of(surd_of(*this) * checked_with(*this, other)); }

std::string text(const Polynomial& polynomial) {
  std::string sum;
  for (std::size_t k = polynomial.size(); k-- > 0;) {
    add_term(sum, surd_of(polynomial[k]), k == 0 ? "" : k == 1 ? "t" : "t**" + std::to_string(k));
  }
  return sum.empty() ? "0" : sum;
}

std::string text(const Quadric& quadric) {
  constexpr std::array monomials{"x**2", "x*y", "x*z", "x", "y**2", "y*z", "y", "z**2", "z", ""};
  const ExactMatrix exact = ExactMatrix::of(quadric);
  Tuple<detail::Integer, 10> terms;
  for (std::size_t k = 0; k < terms.size(); ++k) {
    const auto [i, j] = coefficient_places[k];
    terms[k] = exact.matrix[i][j] * (i == j ? 1 : 2);
  }
  remove_content(terms);
  std::string sum;
  for (std::size_t k = 0; k < terms.size(); ++k) add_term(sum, terms[k], monomials[k]);
  return sum.empty() ? "0" : sum;
}

std::string_view name(ComponentKind kind) {
  constexpr std::array names{"line", "conic", "cubic", "singular_quartic", "smooth_quartic", "concurrent_lines"};
  return names.at(static_cast<std::size_t>(kind));
}

}  // namespace exact
}  // namespace segre
