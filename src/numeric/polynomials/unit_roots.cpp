#include "numeric/polynomials/unit_roots.hpp"

#include <optional>

namespace segre::detail {
namespace {

/// f(t + 1).
void shift(Form<Integer>& f) {
  for (std::size_t i = 0; i + 1 < f.size(); ++i) {
    for (std::size_t k = f.size() - 1; k-- > i;) f[k] = f[k] + f[k + 1];
  }
}

/// By Descartes's rule, a bound on the roots in (0, 1) that has their parity.
int most_roots(Form<Integer> f) {
  std::ranges::reverse(f);
  shift(f);
  int changes = 0;
  int last = 0;
  for (const Integer& x : f) {
    if (sign(x) != 0) changes += static_cast<int>(std::exchange(last, sign(x)) == -sign(x));
  }
  return changes;
}

/// The one root in (0, 1), by Newton's method inside a bracket.
Wide lone_root(const Form<Integer>& f, long precision) {
  const long working = precision + longest(f) + Wide::least_precision;
  const Form<Wide> value = map(f, [=](const Integer& x) { return widen(x, working); });
  const Form<Wide> slope = derivative(value);
  const int start_sign = sign(*std::ranges::find_if(f, [](const Integer& x) { return sign(x) != 0; }));
  std::array<Wide, 2> bracket{Wide(0, 0, working), Wide(1, 0, working)};
  Wide t(1, -1, working);
  for (long last = 0; bits(bracket[1] - bracket[0]) > -precision;) {
    const Wide y = evaluate(value, t);
    const Wide rate = evaluate(slope, t);
    if (sign(y) == 0) break;
    bracket[sign(y) == start_sign ? 0 : 1] = t;
    Wide next = sign(rate) != 0 ? t - y / rate : Wide(-1);
    const long change = bits(next - t);
    if (change < -precision) return next;
    t = next > bracket[0] && next < bracket[1] && change < last ? next : ldexp(bracket[0] + bracket[1], -1);
    last = bits(t - bracket[sign(y) == start_sign ? 0 : 1]);
  }
  return t;
}

/// f is the polynomial on (start, start + 1) / 2^depth. False if the roots do not part by `most_depth`.
bool isolate(Form<Integer> f, const Integer& start, long depth, long most_depth, long precision,
             std::vector<Wide>& out) {
  const int count = most_roots(f);
  const long length = precision + depth + Wide::least_precision;
  if (count == 1) out.push_back(ldexp(Wide(start, 0, length) + lone_root(f, precision), -depth));
  if (count < 2) return true;
  if (depth == most_depth) return false;
  for (std::size_t k = 0; k < f.size(); ++k) f[k] = ldexp(f[k], static_cast<long>(f.size() - 1 - k));
  if (!isolate(f, ldexp(start, 1), depth + 1, most_depth, precision, out)) return false;
  shift(f);
  if (is_zero(f[0])) out.emplace_back(ldexp(start, 1) + 1, -depth - 1, length);
  return isolate(std::move(f), ldexp(start, 1) + 1, depth + 1, most_depth, precision, out);
}

}  // namespace

Polynomial::Polynomial(Form<Integer> f) : coefficients(std::move(f)) {
  while (!coefficients.empty() && is_zero(coefficients.back())) coefficients.pop_back();
}

Wide Polynomial::at(const Wide& t) const {
  Wide total;
  for (std::size_t k = coefficients.size(); k-- > 0;)
    total = total * t + widen(coefficients[k], std::max(t.precision(), bits(coefficients[k])));
  return total;
}

Polynomial Polynomial::slope() const {
  return coefficients.size() > 1 ? Polynomial(derivative(coefficients)) : Polynomial();
}

Polynomial operator+(Polynomial f, const Polynomial& g) {
  f.coefficients.resize(std::max(f.coefficients.size(), g.coefficients.size()));
  for (std::size_t k = 0; k < g.coefficients.size(); ++k) f.coefficients[k] = f.coefficients[k] + g.coefficients[k];
  return Polynomial(std::move(f.coefficients));
}

Polynomial operator*(const Polynomial& f, const Polynomial& g) {
  return f.coefficients.empty() || g.coefficients.empty() ? Polynomial() : Polynomial(f.coefficients * g.coefficients);
}

Polynomial resultant(std::vector<Polynomial> f, std::vector<Polynomial> g) {
  const std::size_t n = std::max(f.size(), g.size()) - 1;
  f.resize(n + 1);
  g.resize(n + 1);
  std::vector<std::vector<Polynomial>> m(n, std::vector<Polynomial>(n));
  for (std::size_t i = 1; i <= n; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      const Polynomial minor = f[i] * g[j] - f[j] * g[i];
      for (std::size_t k = 0; k < i - j; ++k) m[j + k][i - 1 - k] = m[j + k][i - 1 - k] + minor;
    }
  }
  // Bareiss's elimination, whose divisions are exact.
  Polynomial last({Integer(1)});
  for (std::size_t k = 0; k < n; ++k) {
    const auto pivot = std::find_if(m.begin() + static_cast<std::ptrdiff_t>(k), m.end(),
                                    [&](const auto& row) { return !row[k].coefficients.empty(); });
    if (pivot == m.end()) return {};
    std::swap(m[k], *pivot);
    for (std::size_t i = k + 1; i < n; ++i) {
      for (std::size_t j = k + 1; j < n; ++j) {
        m[i][j] = m[k][k] * m[i][j] - m[i][k] * m[k][j];
        if (k > 0 && !m[i][j].coefficients.empty())
          m[i][j] = Polynomial(quotient(m[i][j].coefficients, last.coefficients));
      }
    }
    last = m[k][k];
  }
  return last;
}

std::vector<Wide> unit_roots(const Polynomial& f, long precision) {
  // Removing multiple factors is costly, so it waits until roots are this close.
  constexpr long suspect_depth = 64;
  const Form<Integer> given = tidy<Integer>(f.coefficients);
  std::vector<Wide> roots;
  if (!isolate(given, 0, 0, given.size() > 5 ? suspect_depth : 4, precision, roots)) {
    roots.clear();
    isolate(quotient(given, gcd(given, derivative(given))), 0, 0, -1, precision, roots);
  }
  if (is_zero(given[0])) roots.emplace(roots.begin(), 0, 0, precision);
  if (is_zero(evaluate(given, Integer(1)))) roots.emplace_back(1, 0, precision);
  return roots;
}

}  // namespace segre::detail
