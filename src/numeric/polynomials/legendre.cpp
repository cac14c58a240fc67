#include "numeric/polynomials/legendre.hpp"

#include <cstdint>

namespace segre::detail {
namespace {

using Word = std::int64_t;

/// Numbers are factored by trial division up to this length, which also keeps products within a word.
constexpr long most_bits = 31;

Word power_mod(Word base, Word exponent, Word modulus) {
  Word result = 1;
  for (; exponent > 0; exponent /= 2, base = base * base % modulus)
    result = exponent % 2 == 1 ? result * base % modulus : result;
  return result;
}

/// By Cipolla's method: (t + ω)^((p + 1) / 2), where ω² = t² − a is no square.
std::optional<Word> root_mod_prime(Word a, Word p) {
  a = (a % p + p) % p;
  if (a == 0 || p == 2) return a;
  if (power_mod(a, (p - 1) / 2, p) != 1) return std::nullopt;
  Word t = 0;
  while (power_mod((t * t + p - a) % p, (p - 1) / 2, p) != p - 1) ++t;
  const Word omega = (t * t + p - a) % p;
  using Pair = std::array<Word, 2>;
  const auto product = [&](const Pair& x, const Pair& y) {
    return Pair{(x[0] * y[0] + x[1] * y[1] % p * omega) % p, (x[0] * y[1] + x[1] * y[0]) % p};
  };
  Pair result{1, 0};
  Pair base{t, 1};
  for (Word exponent = (p + 1) / 2; exponent > 0; exponent /= 2, base = product(base, base))
    result = exponent % 2 == 1 ? product(result, base) : result;
  return result[0];
}

/// n = square² free, where `primes` are those of the square-free part.
struct Factored {
  explicit Factored(Word n) : free(n < 0 ? -1 : 1) {
    auto rest = static_cast<std::uint32_t>(n * free);
    for (std::uint32_t p = 2; rest > 1; p += p == 2 ? 1 : 2) {
      if (p * p > rest) p = rest;
      if (rest % p != 0) continue;
      for (; rest % (Word{p} * p) == 0; rest /= p * p) square *= p;
      if (rest % p != 0) continue;
      rest /= p;
      free *= p;
      primes.push_back(p);
    }
  }

  Word free;
  Word square = 1;
  SmallVector<Word, 10> primes;
};

/// (x, y, z) with a x² + b y² = z².
std::optional<Tuple<Integer, 3>> descend(const Factored& a, const Factored& b) {
  if (std::abs(a.free) > std::abs(b.free)) {
    auto swapped = descend(b, a);
    if (swapped) std::swap((*swapped)[0], (*swapped)[1]);
    return swapped;
  }
  if (a.free == 1) return {{{1, 0, a.square}}};
  if (b.free == 1) return {{{0, 1, b.square}}};
  if (a.free < 0 && b.free < 0) return std::nullopt;
  // t² − a = b k with |k| < |b|; multiplying by the norm of t + √a turns a solution for k into one for b.
  Word t = 0;
  Word modulus = 1;
  for (const Word p : b.primes) {
    const std::optional<Word> root = root_mod_prime(a.free, p);
    if (!root) return std::nullopt;
    t += modulus * (((*root - t) % p + p) * power_mod(modulus % p, p - 2, p) % p);
    modulus *= p;
  }
  t = std::min(t, modulus - t);
  const Word k = (t * t - a.free) / b.free;
  Factored free_a = a;
  free_a.square = 1;
  const auto lower = descend(free_a, Factored(k));
  if (!lower) return std::nullopt;
  const auto& [x, y, z] = static_cast<const std::array<Integer, 3>&>(*lower);
  return tidy<Integer>(
      Tuple<Integer, 3>{{(z + t * x) * b.square, k * y * a.square, (t * z + a.free * x) * a.square * b.square}});
}

}  // namespace

std::optional<Tuple<Integer, 3>> rational_zero(const Tuple<Integer, 3>& d) {
  // Times −d[2], the equation is a x² + b y² = (d[2] z)². Common factors and known squares go into x and y.
  std::array<Integer, 2> scale;
  std::array<Word, 2> reduced{};
  for (std::size_t i = 0; i < 2; ++i) {
    const Integer common = gcd(d[i], d[2]);
    const Integer first = square_factor(abs(d[i] / common));
    const Integer second = square_factor(abs(d[2] / common));
    scale[i] = common * first * second;
    const Integer rest = -(d[i] * d[2]) / (scale[i] * scale[i]);
    if (bits(rest) > most_bits) return std::nullopt;
    reduced[i] = static_cast<Word>(to_double(rest, 0));
  }
  const auto zero = descend(Factored(reduced[0]), Factored(reduced[1]));
  if (!zero) return std::nullopt;
  return tidy<Integer>(Tuple<Integer, 3>{
      {(*zero)[0] * scale[1] * d[2], (*zero)[1] * scale[0] * d[2], (*zero)[2] * scale[0] * scale[1]}});
}

}  // namespace segre::detail
