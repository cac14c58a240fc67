// Binary forms f(u, v) = Σ f[k] uⁿ⁻ᵏ vᵏ: polynomials in v / u for which infinity is no special case.
#pragma once

#include <optional>

#include "numeric/linear/linear.hpp"
#include "numeric/numbers/bounded.hpp"
#include "segre/small_vector.hpp"

namespace segre::detail {

template <class T>
struct Form : SmallVector<T, 5> {
  using SmallVector<T, 5>::SmallVector;
  Form() = default;
  Form(const SmallVector<T, 5>& coefficients) : SmallVector<T, 5>(coefficients) {}
};

/// A rational curve, or any point that moves with (u, v).
template <class T>
using MovingPoint = Tuple<Form<T>, 4>;

template <class T, class Function>
auto map(const Form<T>& f, Function function) {
  Form<decltype(function(f[0]))> result;
  for (const T& coefficient : f) result.push_back(function(coefficient));
  return result;
}

/// f and g must be of one degree.
template <class T>
Form<T> operator+(const Form<T>& f, const Form<T>& g) {
  Form<T> sum;
  for (std::size_t k = 0; k < f.size(); ++k) sum.push_back(f[k] + g[k]);
  return sum;
}

template <class T>
Form<T> operator-(const Form<T>& f, const Form<T>& g) {
  Form<T> rest;
  for (std::size_t k = 0; k < f.size(); ++k) rest.push_back(f[k] - g[k]);
  return rest;
}

template <class T>
Form<T> operator*(const std::type_identity_t<T>& factor, const Form<T>& f) {
  return map(f, [&](const T& coefficient) -> T { return factor * coefficient; });
}

template <class T>
Form<T> operator*(const Form<T>& f, const Form<T>& g) {
  Form<T> product;
  for (std::size_t k = 0; k + 1 < f.size() + g.size(); ++k) {
    std::size_t i = k < g.size() ? 0 : k + 1 - g.size();
    T sum = f[i] * g[k - i];
    for (++i; i <= k && i < f.size(); ++i) sum = sum + f[i] * g[k - i];
    product.push_back(std::move(sum));
  }
  return product;
}

/// f(u, v).
template <class T>
T evaluate(const Form<T>& f, const T& u, const T& v) {
  T sum = f[0];
  T power = v;
  for (std::size_t k = 1; k < f.size(); ++k) {
    sum = sum * u + f[k] * power;
    power = power * v;
  }
  return sum;
}

/// f(1, t).
template <class T>
T evaluate(const Form<T>& f, const T& t) {
  T sum = f.back();
  for (std::size_t k = f.size() - 1; k-- > 0;) sum = sum * t + f[k];
  return sum;
}

/// ∂f/∂v.
template <class T>
Form<T> derivative(const Form<T>& f) {
  Form<T> result;
  for (std::size_t k = 1; k < f.size(); ++k) result.push_back(T(static_cast<int>(k)) * f[k]);
  return result;
}

/// f(u, v) with linear forms put for u and v.
template <class T>
Form<T> substitute(const Form<T>& f, const Form<T>& u, const Form<T>& v) {
  Form<T> sum{f[0]};
  Form<T> power = v;
  for (std::size_t k = 1; k < f.size(); ++k) {
    sum = sum * u + f[k] * power;
    if (k + 1 < f.size()) power = power * v;
  }
  return sum;
}

/// The moving point Σ coefficients[k] uⁿ⁻ᵏ vᵏ.
template <class T>
MovingPoint<T> moving(std::initializer_list<Point4<T>> coefficients) {
  MovingPoint<T> result;
  for (const Point4<T>& coefficient : coefficients) {
    for (std::size_t i = 0; i < 4; ++i) result[i].push_back(coefficient[i]);
  }
  return result;
}

template <class T>
Point4<T> evaluate(const MovingPoint<T>& x, const T& u, const T& v) {
  return map(x, [&](const Form<T>& f) { return evaluate(f, u, v); });
}

/// The equation of a plane at a moving point.
template <class T>
Form<T> dot(const Point4<T>& plane, const MovingPoint<T>& x) {
  Form<T> result;
  for (std::size_t k = 0; k < x[0].size(); ++k) {
    result.push_back(plane[0] * x[0][k] + plane[1] * x[1][k] + plane[2] * x[2][k] + plane[3] * x[3][k]);
  }
  return result;
}

/// xᵀ m y.
template <class T>
Form<T> polar(const Matrix<T>& m, const MovingPoint<T>& x, const MovingPoint<T>& y) {
  Form<T> result(x[0].size() + y[0].size() - 1);
  for (std::size_t j = 0; j < y[0].size(); ++j) {
    const Form<T> terms = dot(times(m, map(y, [j](const Form<T>& f) { return f[j]; })), x);
    for (std::size_t i = 0; i < terms.size(); ++i) result[i + j] = result[i + j] + terms[i];
  }
  return result;
}

/// b² − 4ac.
template <class T>
T quadratic_discriminant(const Form<T>& f) {
  return f[1] * f[1] - T(4) * f[0] * f[2];
}

/// The invariants of a quartic. 4 I³ − J² is 27 times its discriminant.
template <class T>
struct Invariants {
  T i;
  T j;

  explicit Invariants(const Form<T>& f)
      : i(T(12) * f[0] * f[4] - T(3) * f[1] * f[3] + f[2] * f[2]),
        j(f[2] * (T(72) * f[0] * f[4] + T(9) * f[1] * f[3] - T(2) * f[2] * f[2]) -
          T(27) * (f[0] * f[3] * f[3] + f[4] * f[1] * f[1])) {}

  [[nodiscard]] T discriminant() const { return T(4) * i * i * i - j * j; }
};

/// How many of a quartic's roots are real. Null if it has a multiple root, or a sign is in doubt.
template <class T>
std::optional<int> count_real_roots(const Form<T>& f) {
  const std::optional<int> discriminant = certain_sign(Invariants<T>(f).discriminant());
  if (discriminant.value_or(0) == 0) return std::nullopt;
  if (*discriminant < 0) return 2;
  // All four or none. A root at infinity, or one between two signs, settles it.
  const std::optional<int> ends = certain_sign(f[0] * f[4]);
  if (ends && *ends <= 0) return 4;
  // Otherwise, with f[0] != 0, all four are real just when h and h² − 16 f[0]² I are positive.
  const bool flip = !certain_sign(f[0]);
  const T& lead = f[flip ? 4 : 0];
  const T& next = f[flip ? 3 : 1];
  const T h = T(3) * next * next - T(8) * lead * f[2];
  const std::optional<int> first = certain_sign(h);
  const std::optional<int> second = certain_sign(h * h - T(16) * lead * lead * Invariants<T>(f).i);
  if (first.value_or(1) <= 0 || second.value_or(1) <= 0) return 0;
  return first && second ? std::optional(4) : std::nullopt;
}

/// The minor of u a + v b on the rows r and s, and the columns i and j.
template <class T>
std::array<T, 3> small_minor(const Matrix<T>& a, const Matrix<T>& b, int r, int s, int i, int j) {
  return {a[r][i] * a[s][j] - a[r][j] * a[s][i],
          a[r][i] * b[s][j] + b[r][i] * a[s][j] - a[r][j] * b[s][i] - b[r][j] * a[s][i],
          b[r][i] * b[s][j] - b[r][j] * b[s][i]};
}

/// det(u a + v b), by Laplace's expansion along the first two rows.
template <class T>
Form<T> determinant(const Matrix<T>& a, const Matrix<T>& b) {
  // Even permutations, so that every term is added.
  constexpr std::array<std::array<int, 4>, 6> columns{
      {{0, 1, 2, 3}, {0, 2, 3, 1}, {0, 3, 1, 2}, {1, 2, 0, 3}, {1, 3, 2, 0}, {2, 3, 0, 1}}};
  Form<T> result(5);
  for (const auto& c : columns) {
    const std::array<T, 3> upper = small_minor(a, b, 0, 1, c[0], c[1]);
    const std::array<T, 3> lower = small_minor(a, b, 2, 3, c[2], c[3]);
    for (std::size_t i = 0; i < 3; ++i) {
      for (std::size_t j = 0; j < 3; ++j) result[i + j] = result[i + j] + upper[i] * lower[j];
    }
  }
  return result;
}

/// The minor of u a + v b on the given rows and columns, two or three of each.
template <class T, std::size_t K>
Form<T> minor(const Matrix<T>& a, const Matrix<T>& b, const std::array<int, K>& rows,
              const std::array<int, K>& columns) {
  // On the last two rows.
  const auto lower = [&](std::size_t first, std::size_t second) {
    return small_minor(a, b, rows[K - 2], rows[K - 1], columns[first], columns[second]);
  };
  if constexpr (K == 2) {
    const std::array<T, 3> f = lower(0, 1);
    return {f[0], f[1], f[2]};
  } else {
    std::array<T, 4> sum{};
    for (std::size_t j = 0; j < 3; ++j) {
      const std::array<T, 3> f = lower((j + 1) % 3, (j + 2) % 3);
      for (std::size_t k = 0; k < 3; ++k) {
        sum[k] = sum[k] + a[rows[0]][columns[j]] * f[k];
        sum[k + 1] = sum[k + 1] + b[rows[0]][columns[j]] * f[k];
      }
    }
    return {sum[0], sum[1], sum[2], sum[3]};
  }
}

/// The principal 3×3 minor without row and column `left_out`.
template <class T>
Form<T> principal_minor(const Matrix<T>& a, const Matrix<T>& b, int left_out) {
  const std::array<int, 3> kept{(left_out + 1) % 4, (left_out + 2) % 4, (left_out + 3) % 4};
  return minor(a, b, kept, kept);
}

/// The least k >= 0 at which f(k, 1) is not 0, so that f(u + k v, v) has no root at infinity. f must not be 0.
template <class T>
int shear_off_infinity(const Form<T>& f) {
  int shear = 0;
  while (is_zero(evaluate<T>(f, shear, 1))) ++shear;
  return shear;
}

/// A multiple of the remainder of f(1, t) over g(1, t), found without dividing. g's last coefficient must not be 0.
template <class T>
Form<T> pseudo_remainder(Form<T> f, const Form<T>& g) {
  for (; f.size() >= g.size(); f.pop_back()) {
    const T lead = f.back();
    if (is_zero(lead)) continue;
    f = g.back() * f;
    const std::size_t shift = f.size() - g.size();
    for (std::size_t k = 0; k < g.size(); ++k) f[k + shift] = f[k + shift] - lead * g[k];
  }
  return f;
}

/// The greatest common divisor, with no common factor in its coefficients. gcd(f, 0) is f.
Form<Integer> gcd(Form<Integer> f, Form<Integer> g);

/// f / g, where g divides f.
Form<Integer> quotient(Form<Integer> f, Form<Integer> g);

/// The product of the multiple factors of f, each taken once less: gcd(∂f/∂u, ∂f/∂v).
Form<Integer> repeated_part(const Form<Integer>& f);

}  // namespace segre::detail
