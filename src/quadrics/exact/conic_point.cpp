#include "quadrics/exact/conic_point.hpp"

#include <numeric>

#include "numeric/polynomials/legendre.hpp"

namespace segre::detail {

Tuple<Surd, 3> point_on(const Conic<Surd>& conic, Field<Surd>& field, Effort effort) {
  const Tuple<Surd, 3> values = tidy<Surd>(conic.values);
  // The value whose sign is the odd one out is k; then d[k] z² = −(d[i] x² + d[j] y²) has a real root for any x, y.
  const std::size_t k = sign(values[0]) == sign(values[1]) ? 2 : sign(values[0]) == sign(values[2]) ? 1 : 0;
  const std::size_t i = (k + 1) % 3;
  const std::size_t j = (k + 2) % 3;
  const auto radicand = [&](int x, int y) { return -(values[k] * (values[i] * (x * x) + values[j] * (y * y))); };
  const auto point = [&](int x, int y, const Root<Surd>& root) {
    Tuple<Surd, 3> result;
    result[i] = values[k] * root.scale * x;
    result[j] = values[k] * root.scale * y;
    result[k] = root.value;
    return tidy<Surd>(result);
  };
  const bool rational = std::ranges::all_of(values, [](const Surd& x) { return x.irrational() == nullptr; });
  const int height = effort == Effort::symbolic ? 2 : 1;
  for (int x = 0; x <= height; ++x) {
    for (int y = 0; y <= height; ++y) {
      if (std::gcd(x, y) != 1) continue;
      if (const auto root = field.known_root(radicand(x, y))) return point(x, y, *root);
    }
  }
  if (rational && effort == Effort::symbolic) {
    if (const auto zero = rational_zero(map(values, [](const Surd& x) { return x.integer(); })))
      return map(*zero, [](const Integer& x) { return Surd(x); });
  }
  const int x = better_pivot(values[i], values[j]) ? 1 : 0;
  return point(x, 1 - x, field.root(radicand(x, 1 - x)));
}

}  // namespace segre::detail
