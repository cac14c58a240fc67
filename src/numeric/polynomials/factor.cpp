// A rational root of f(1, t) is a root modulo every prime that does not divide the leading coefficient c, and c times
// it is an integer. So it is found from a simple root modulo a small prime, by Newton's method in its powers (Hensel).
#include "numeric/polynomials/factor.hpp"

#include "numeric/polynomials/quartic.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// In [0, modulus).
Integer residue(const Integer& a, const Integer& modulus) {
  const Integer rest = a - a / modulus * modulus;
  return sign(rest) < 0 ? rest + modulus : rest;
}

Integer value_modulo(const Form<Integer>& f, const Integer& t, const Integer& modulus) {
  Integer sum = 0;
  for (std::size_t k = f.size(); k-- > 0;) sum = residue(sum * t + f[k], modulus);
  return sum;
}

long next_prime(long after) {
  for (long n = after + 1;; ++n) {
    long divisor = 2;
    while (divisor * divisor <= n && n % divisor != 0) ++divisor;
    if (divisor * divisor > n) return n;
  }
}

/// Null if the prime divides the leading coefficient, or a root is multiple.
std::optional<std::vector<long>> simple_roots_modulo(const Form<Integer>& whole, long prime) {
  checkpoint(100 * prime);
  const Form<Integer> f = map(whole, [&](const Integer& c) { return residue(c, prime); });
  if (is_zero(f.back())) return std::nullopt;
  std::vector<long> roots;
  for (long t = 0; t < prime; ++t) {
    if (!is_zero(value_modulo(f, t, prime))) continue;
    if (is_zero(value_modulo(derivative(f), t, prime))) return std::nullopt;
    roots.push_back(t);
  }
  return roots;
}

/// c times the root, if that is an integer. Its numerator divides f[0], which bounds it.
Integer lifted(const Form<Integer>& f, long start, long prime) {
  const Form<Integer> slope = derivative(f);
  Integer root = start;
  Integer modulus = prime;
  Integer inverse = 1;
  while (!is_zero(residue(inverse * value_modulo(slope, root, modulus) - 1, modulus))) inverse = inverse + 1;
  while (bits(modulus) < bits(f.front()) + bits(f.back()) + 3) {
    modulus = modulus * modulus;
    root = residue(root - value_modulo(f, root, modulus) * inverse, modulus);
    inverse = residue(inverse * (Integer(2) - value_modulo(slope, root, modulus) * inverse), modulus);
  }
  const Integer scaled = residue(root * f.back(), modulus);
  return sign(scaled + scaled - modulus) > 0 ? scaled - modulus : scaled;
}

std::optional<Integer> square_root(const Integer& a) {
  if (sign(a) < 0) return std::nullopt;
  Integer root = isqrt(a);
  return is_zero(root * root - a) ? std::optional(std::move(root)) : std::nullopt;
}

/// With y = f[4] t, the quartic is y⁴ + b y³ + c y² + d y + e = (y² + p y + q) (y² + r y + s), and q + s is a root of
/// its resolvent cubic.
std::optional<Form<Integer>> quadratic_factor(const Form<Integer>& f) {
  const Integer& lead = f[4];
  const Integer& b = f[3];
  const Integer c = f[2] * lead;
  const Integer d = f[1] * lead * lead;
  const Integer e = f[0] * lead * lead * lead;
  const Integer two = 2;
  const Integer four = 4;
  for (const Tuple<Integer, 2>& root : rational_roots({four * c * e - b * b * e - d * d, b * d - four * e, -c, 1})) {
    const Integer sum = root[1] / root[0];
    const std::optional<Integer> constants = square_root(sum * sum - four * e);
    const std::optional<Integer> slopes = square_root(b * b - four * (c - sum));
    if (!constants || !slopes) continue;
    // d = p s + q r decides which p goes with which q.
    const bool alike = is_zero(b * sum - *slopes * *constants - two * d);
    return Form<Integer>{sum + *constants, (alike ? b + *slopes : b - *slopes) * lead, two * lead * lead};
  }
  return std::nullopt;
}

}  // namespace

std::vector<Tuple<Integer, 2>> rational_roots(const Form<Integer>& given) {
  // A quartic without a rational root has none modulo three primes in eight, so nearly all are known by this many.
  constexpr int most_primes = 8;
  std::vector<Tuple<Integer, 2>> roots;
  Form<Integer> f = given;
  if (is_zero(f.back())) {
    roots.push_back({{0, 1}});
    f.pop_back();
  }
  std::optional<std::pair<long, std::vector<long>>> fewest;
  long prime = 4;
  for (int tried = 0; tried < most_primes && !(fewest && fewest->second.empty());) {
    std::optional<std::vector<long>> found = simple_roots_modulo(f, prime = next_prime(prime));
    if (!found) continue;
    ++tried;
    if (!fewest || found->size() < fewest->second.size()) fewest.emplace(prime, *std::move(found));
  }
  for (const long start : fewest.value().second) {
    const Integer scaled = lifted(f, start, fewest->first);
    const Integer common = gcd(scaled, f.back());
    if (is_zero(evaluate(f, f.back(), scaled))) roots.push_back({{f.back() / common, scaled / common}});
  }
  return roots;
}

std::vector<Form<Integer>> rational_factors(Form<Integer> f) {
  std::vector<Form<Integer>> factors;
  const auto take = [&](const Form<Integer>& factor) { f = quotient(f, factors.emplace_back(factor)); };
  for (const Tuple<Integer, 2>& root : rational_roots(f)) take({-root[1], root[0]});
  if (const std::optional<Form<Integer>> quadratic = f.size() == 5 ? quadratic_factor(f) : std::nullopt) {
    const Integer common = gcd(gcd((*quadratic)[0], (*quadratic)[1]), (*quadratic)[2]);
    take(map(*quadratic, [&](const Integer& c) { return c / common; }));
  }
  if (f.size() > 1) factors.push_back(f);
  return factors;
}

}  // namespace segre::detail
