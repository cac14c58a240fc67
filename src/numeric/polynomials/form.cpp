#include "numeric/polynomials/form.hpp"

namespace segre::detail {
namespace {

/// Drops the factors u, which are the roots at infinity, and counts them.
std::size_t strip(Form<Integer>& f) {
  const std::size_t size = f.size();
  while (!f.empty() && is_zero(f.back())) f.pop_back();
  return size - f.size();
}

}  // namespace

Form<Integer> gcd(Form<Integer> f, Form<Integer> g) {
  if (all_zero(f)) return tidy<Integer>(g);
  if (all_zero(g)) return tidy<Integer>(f);
  const std::size_t at_infinity = std::min(strip(f), strip(g));
  // Euclid's algorithm on pseudo-remainders.
  while (!g.empty()) {
    remove_content(g);
    f = pseudo_remainder(std::move(f), g);
    strip(f);
    std::swap(f, g);
  }
  f.resize(f.size() + at_infinity);
  return f;
}

Form<Integer> quotient(Form<Integer> f, Form<Integer> g) {
  const std::size_t size = f.size() + 1 - g.size();
  const auto low =
      static_cast<std::size_t>(std::ranges::find_if(g, [](const Integer& x) { return !is_zero(x); }) - g.begin());
  Form<Integer> result;
  for (std::size_t k = 0; k < size; ++k) {
    result.push_back(f[k + low] / g[low]);
    for (std::size_t i = low; i < g.size(); ++i) f[k + i] = f[k + i] - result[k] * g[i];
  }
  return result;
}

Form<Integer> repeated_part(const Form<Integer>& f) {
  Form<Integer> along_u;
  for (std::size_t k = 0; k + 1 < f.size(); ++k) along_u.push_back(static_cast<int>(f.size() - 1 - k) * f[k]);
  return gcd(along_u, derivative(f));
}

}  // namespace segre::detail
