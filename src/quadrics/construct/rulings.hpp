// A smooth quartic as a quadratic along each ruling of one member of its pencil.
#pragma once

#include <optional>
#include <tuple>

#include "numeric/linear/symmetric.hpp"
#include "numeric/polynomials/form.hpp"

namespace segre::detail {

/// The ruling (u, v) is α first + β second. It meets the other quadric where a α² + 2 b α β + c β² = 0.
template <class T>
struct Rulings {
  Rulings(MovingPoint<T> p, MovingPoint<T> q, const Matrix<T>& other)
      : first(std::move(p)),
        second(std::move(q)),
        a(polar(other, first, first)),
        b(polar(other, first, second)),
        c(polar(other, second, second)) {}

  [[nodiscard]] Form<T> discriminant() const { return b * b - a * c; }

  /// The curve is middle() ± first √Δ.
  [[nodiscard]] MovingPoint<T> middle() const {
    MovingPoint<T> result;
    for (std::size_t i = 0; i < 4; ++i) result[i] = a * second[i] - b * first[i];
    return result;
  }

  MovingPoint<T> first;
  MovingPoint<T> second;
  Form<T> a;
  Form<T> b;
  Form<T> c;
};

/// For a member of inertia (2, 2), in floats. It is x0² + x1² = x2² + x3² in a scaled basis, and on it x0 + i x1 and
/// x2 + i x3 are α + i β turned by ψ and by −ψ.
template <class T>
std::optional<Rulings<T>> rulings_of(const Diagonal<T, 4>& ruled, const Matrix<T>& other) {
  if (ruled.inertia() != Inertia{2, 2}) return std::nullopt;
  Matrix<T> e;
  std::array<std::size_t, 2> next{0, 2};
  for (std::size_t i = 0; i < 4; ++i) {
    e[next[sign(ruled.values[i]) > 0 ? 0 : 1]++] = (T(1) / sqrt(abs(ruled.values[i]))) * ruled.basis[i];
  }
  // The vectors may be huge. In their basis, rounding only changes the other quadric a little.
  const auto rulings = [](const Matrix<T>& x) {
    return std::pair(moving<T>({x[0] + x[2], x[1] - x[3]}), moving<T>({x[1] + x[3], x[2] - x[0]}));
  };
  const auto [first, second] = rulings(identity<T>());
  Rulings<T> result(first, second, restricted(other, e));
  std::tie(result.first, result.second) = rulings(e);
  return result;
}

/// A pencil of floats in an orthonormal basis: the second quadric given is along a + apart b, in proportion.
template <class T>
struct Pencil {
  Pencil(const Matrix<T>& first, const Matrix<T>& second)
      : a(normalised(first)), b(normalised(second)), along(inner(a, b)) {
    b = member(T(1), b, T(0) - along, a);
    apart = sqrt(inner(b, b));
    b = normalised(b);
  }

  [[nodiscard]] Matrix<T> at(const T& u, const T& v) const { return member(u, a, v, b); }

  Matrix<T> a;
  Matrix<T> b;
  T along;
  T apart{};

 private:
  static Matrix<T> normalised(const Matrix<T>& m) {
    const T size = sqrt(inner(m, m));
    return is_zero(size) ? m : map_entries(m, [inverse = T(1) / size](const T& entry) { return entry * inverse; });
  }
};

}  // namespace segre::detail
