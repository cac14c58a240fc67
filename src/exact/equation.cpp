// Quadrics typed as equations.
//
//   equation = sum ["=" sum]
//   sum      = product {("+" | "-") product}
//   product  = signed {["*" | "/"] signed}
//   signed   = {"+" | "-"} atom [("^" | "**") integer | superscript]
//   atom     = number | "x" | "y" | "z" | "w" | "(" sum ")"
#include <algorithm>
#include <map>

#include "exact/decimal.hpp"
#include "geometry/surfaces/exact_matrix.hpp"

namespace segre {

using namespace detail;

namespace {

constexpr int max_nesting = 100;
constexpr std::size_t max_length_in_bytes = 1 << 20;
/// Of a numerator or a denominator on the way: that of a number at both limits.
constexpr long max_bits = 2 * max_digits * 10 / 3;
/// The squared lengths, in words, of all the numbers combined. It stands for about a second.
constexpr long max_work = 40'000'000;

/// The powers of x, y, z and w.
using Monomial = std::array<int, 4>;
using Terms = std::map<Monomial, Fraction>;

int degree(const Monomial& m) { return m[0] + m[1] + m[2] + m[3]; }

std::string spelled(const Monomial& m) {
  std::string text;
  for (std::size_t i = 0; i < 4; ++i) {
    if (m[i] > 0)
      text += (text.empty() ? "" : "*") + std::string(1, "xyzw"[i]) + (m[i] > 1 ? "^" + std::to_string(m[i]) : "");
  }
  return text;
}

class Parser {
 public:
  explicit Parser(std::string_view text) : all_(text), rest_(text) {}

  ExactCoefficients equation() {
    if (all_.size() > max_length_in_bytes)
      throw InvalidInput("equation", "is longer than the limit of " + std::to_string(max_length_in_bytes) + " bytes");
    Terms terms = sum(0);
    if (take({"==", "="})) add(terms, sum(0), -1);
    if (!at_end()) unexpected("an operator or the end");
    ExactCoefficients coefficients;
    for (std::size_t k = 0; k < coefficients.size(); ++k) {
      Monomial wanted{};
      for (const int i : coefficient_places[k]) ++wanted[i];
      // w is 1 in space, so a term may leave it out.
      for (; wanted[3] >= 0; --wanted[3]) coefficients[k] = coefficients[k] + terms[wanted];
    }
    return coefficients;
  }

 private:
  [[noreturn]] void fail(const std::string& cause, std::string_view where) const {
    const std::string_view before = all_.substr(0, all_.size() - where.size());
    const auto column =
        1 + std::ranges::count_if(before, [](char c) { return (static_cast<unsigned char>(c) & 0xc0U) != 0x80; });
    throw InvalidInput("equation", "column " + std::to_string(column) + ": " + cause);
  }

  /// With advice for what people often type.
  [[noreturn]] void unexpected(const std::string& expected) const {
    const auto here = [&](std::initializer_list<std::string_view> words) {
      return std::ranges::any_of(words, [&](std::string_view word) { return rest_.starts_with(word); });
    };
    const char* advice = "";
    if (rest_.size() > 1 && rest_[0] == ',' && is_digit(rest_[1])) advice = "; a decimal takes a point, as in 1.5";
    if (here({"sqrt", "Sqrt", "\u221a"}))
      advice = "; numbers must be rational, so square the equation, or give the root as a decimal";
    if (here({"pi", "Pi", "PI", "\u03c0", "sin", "cos", "tan", "exp"}))
      advice = "; numbers must be rational, so give this one as a decimal, such as 3.14159265";
    fail("expected " + expected + advice, rest_);
  }

  bool at_end() {
    while (take_here({" ", "\t", "\n", "\r", "\u00a0"})) {
    }
    return rest_.empty();
  }

  bool take_here(std::initializer_list<std::string_view> spellings) {
    const auto* found = std::ranges::find_if(spellings, [&](std::string_view s) { return rest_.starts_with(s); });
    if (found != spellings.end()) rest_.remove_prefix(found->size());
    return found != spellings.end();
  }

  bool take(std::initializer_list<std::string_view> spellings) { return !at_end() && take_here(spellings); }

  /// 1 or -1 for a sign; 0 if there is none.
  int take_sign() { return take({"+"}) ? 1 : take({"-", "\u2212", "\u2013"}) ? -1 : 0; }

  void accumulate(Terms& terms, const Monomial& monomial, const Fraction& value) {
    Fraction& total = terms[monomial];
    const long words =
        1 + (bits(total.numerator) + bits(total.denominator) + bits(value.numerator) + bits(value.denominator)) / 64;
    work_ += words * words;
    if (work_ > max_work) fail("has too many long numbers: the limit is about a second's work", rest_);
    total = reduced(total + value);
    if (std::max(bits(total.numerator), bits(total.denominator)) > max_bits) {
      fail("a coefficient grows beyond the limit of " + std::to_string(2 * max_digits) + " digits", rest_);
    }
    if (sign(total) == 0) terms.erase(monomial);
  }

  void add(Terms& terms, const Terms& more, int side) {
    for (const auto& [monomial, value] : more) accumulate(terms, monomial, side < 0 ? -value : value);
  }

  Terms multiply(const Terms& a, const Terms& b, std::string_view start) {
    Terms result;
    // From the highest term down, so that the one refused is the leading one.
    for (auto p = a.rbegin(); p != a.rend(); ++p) {
      for (auto q = b.rbegin(); q != b.rend(); ++q) {
        Monomial monomial = p->first;
        for (std::size_t i = 0; i < 4; ++i) monomial[i] += q->first[i];
        if (degree(monomial) > 2) refuse(monomial, start);
        accumulate(result, monomial, p->second * q->second);
      }
    }
    return result;
  }

  [[noreturn]] void refuse(const Monomial& monomial, std::string_view start) const {
    fail("the term " + spelled(monomial) + " has degree " + std::to_string(degree(monomial)) +
             ", but a quadric has degree 2 at most" +
             (degree(monomial) == 4 ? R"(; for a torus, give a job with "type": "torus" and its radii)" : ""),
         start);
  }

  Terms sum(int depth) {
    if (depth > max_nesting) fail("parentheses are nested beyond the limit of " + std::to_string(max_nesting), rest_);
    Terms terms = product(depth);
    while (const int side = take_sign()) add(terms, product(depth), side);
    return terms;
  }

  Terms product(int depth) {
    at_end();
    const std::string_view start = rest_;
    Terms terms = signed_power(depth);
    while (!at_end()) {
      const std::string_view here = rest_;
      if (take({"/", "\u00f7"})) {
        const Terms divisor = signed_power(depth);
        if (divisor.empty()) fail("division by zero", here);
        if (degree(divisor.rbegin()->first) > 0) fail("only a number can be a divisor", here);
        terms = multiply(terms, {{{}, Fraction{1} / divisor.begin()->second}}, start);
      } else if (take({"*", "\u00b7", "\u00d7", "\u22c5"}) ||
                 std::string_view("(xyzwXYZW").find(rest_.front()) != std::string_view::npos) {
        terms = multiply(terms, signed_power(depth), start);
      } else {
        break;
      }
    }
    return terms;
  }

  Terms signed_power(int depth) {
    int side = 1;
    while (const int next = take_sign()) side *= next;
    const std::string_view start = rest_;
    Terms base = atom(depth);
    if (const std::optional<int> count = exponent()) base = raised(base, *count, start);
    for (auto& [monomial, value] : base) value = side < 0 ? -value : value;
    return base;
  }

  Terms raised(const Terms& base, int count, std::string_view start) {
    if (count == 0) return {{{}, {1}}};
    if (!base.empty()) {
      Monomial top = std::ranges::max_element(base, {}, [](const auto& term) { return degree(term.first); })->first;
      for (int& power : top) power *= count;
      if (degree(top) > 2) refuse(top, start);
    }
    const Terms half = raised(base, count / 2, start);
    const Terms even = multiply(half, half, start);
    return count % 2 == 0 ? even : multiply(even, base, start);
  }

  std::optional<int> exponent() {
    constexpr std::array<std::string_view, 10> superscripts{"\u2070", "\u00b9", "\u00b2", "\u00b3", "\u2074",
                                                            "\u2075", "\u2076", "\u2077", "\u2078", "\u2079"};
    const bool plain = take({"**", "^"});
    const bool bracketed = plain && take({"("});
    at_end();
    const std::string_view start = rest_;
    std::optional<int> count;
    for (int digit = 0; digit < 10;) {
      if (!take_here({plain ? std::string_view("0123456789").substr(digit, 1) : superscripts[digit]})) {
        ++digit;
        continue;
      }
      count = 10 * count.value_or(0) + std::exchange(digit, 0);
      if (*count > max_digits) fail("the exponent is beyond the limit of " + std::to_string(max_digits), start);
    }
    if (plain && (!count || rest_.starts_with('.'))) fail("expected a whole number as the exponent", start);
    if (bracketed && !take({")"})) fail("expected \")\"", rest_);
    return count;
  }

  Terms atom(int depth) {
    if (take({"("})) {
      Terms inner = sum(depth + 1);
      if (!take({")"})) unexpected("\")\"");
      return inner;
    }
    const std::string_view start = rest_;
    const std::size_t letter =
        rest_.empty() ? std::string_view::npos : std::string_view("xyzwXYZW").find(rest_.front());
    Terms terms;
    if (letter != std::string_view::npos) {
      rest_.remove_prefix(1);
      Monomial monomial{};
      monomial[letter % 4] = 1;
      terms[monomial] = {1};
      return terms;
    }
    if (rest_.empty() || (!is_digit(rest_.front()) && rest_.front() != '.'))
      unexpected("a number, x, y, z, w or \"(\"");
    Fraction value;
    try {
      value = take_decimal(rest_);
    } catch (const std::invalid_argument& error) {
      fail(std::string("this ") + error.what(), start);
    }
    accumulate(terms, {}, value);
    return terms;
  }

  std::string_view all_;
  std::string_view rest_;
  long work_ = 0;
};

}  // namespace

Quadric Quadric::from_equation(std::string_view equation) {
  return ExactMatrix::of(Parser(equation).equation()).quadric();
}

}  // namespace segre
