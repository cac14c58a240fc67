// Small vectors and matrices over any scalar, double or exact.
#pragma once

#include <algorithm>
#include <array>
#include <cstddef>

#include "numeric/numbers/scalar.hpp"
#include "numeric/numbers/surd.hpp"

namespace segre::detail {

template <class T, std::size_t N>
struct Tuple : std::array<T, N> {};

/// Homogeneous coordinates (x, y, z, w) of a point or a plane.
template <class T>
using Point4 = Tuple<T, 4>;

/// By rows.
template <class T, std::size_t N = 4>
using Matrix = Tuple<Tuple<T, N>, N>;

template <class T, std::size_t N, class Function>
auto map(const Tuple<T, N>& x, Function function) {
  Tuple<decltype(function(x[0])), N> result;
  for (std::size_t i = 0; i < N; ++i) result[i] = function(x[i]);
  return result;
}

template <class T, std::size_t N, class Function>
auto map_entries(const Matrix<T, N>& m, Function function) {
  return map(m, [&](const Tuple<T, N>& row) { return map(row, function); });
}

template <class T, std::size_t N>
Tuple<T, N> operator+(const Tuple<T, N>& x, const Tuple<T, N>& y) {
  Tuple<T, N> sum;
  for (std::size_t i = 0; i < N; ++i) sum[i] = x[i] + y[i];
  return sum;
}

template <class T, std::size_t N>
Tuple<T, N> operator-(const Tuple<T, N>& x, const Tuple<T, N>& y) {
  Tuple<T, N> rest;
  for (std::size_t i = 0; i < N; ++i) rest[i] = x[i] - y[i];
  return rest;
}

template <class T, std::size_t N>
Tuple<T, N> operator*(const std::type_identity_t<T>& factor, const Tuple<T, N>& x) {
  return map(x, [&](const T& entry) -> T { return factor * entry; });
}

/// The member s a + t b of a pencil.
template <class T, std::size_t N>
Matrix<T, N> member(const T& s, const Matrix<T, N>& a, const T& t, const Matrix<T, N>& b) {
  Matrix<T, N> result;
  for (std::size_t i = 0; i < N; ++i) result[i] = s * a[i] + t * b[i];
  return result;
}

template <class T, std::size_t N>
T dot(const Tuple<T, N>& x, const Tuple<T, N>& y) {
  T sum = x[0] * y[0];
  for (std::size_t i = 1; i < N; ++i) sum = sum + x[i] * y[i];
  return sum;
}

template <class T, std::size_t N>
Tuple<T, N> times(const Matrix<T, N>& m, const Tuple<T, N>& x) {
  return map(m, [&](const Tuple<T, N>& row) { return dot(row, x); });
}

/// The Frobenius product.
template <class T>
T inner(const Matrix<T>& a, const Matrix<T>& b) {
  return dot(a[0], b[0]) + dot(a[1], b[1]) + dot(a[2], b[2]) + dot(a[3], b[3]);
}

/// x yᵀ.
template <class T>
Matrix<T> outer(const Point4<T>& x, const Point4<T>& y) {
  return map(x, [&](const T& entry) { return entry * y; });
}

/// xᵀ m y.
template <class T, std::size_t N>
T polar(const Matrix<T, N>& m, const Tuple<T, N>& x, const Tuple<T, N>& y) {
  return dot(x, times(m, y));
}

/// Σ weights[i] basis[i].
template <class T, std::size_t N, std::size_t K>
Tuple<T, N> combination(const Tuple<Tuple<T, N>, K>& basis, const Tuple<T, K>& weights) {
  Tuple<T, N> sum = weights[0] * basis[0];
  for (std::size_t i = 1; i < K; ++i) sum = sum + weights[i] * basis[i];
  return sum;
}

/// The quadratic form m on the span of `basis`.
template <class T, std::size_t N, std::size_t K>
Matrix<T, K> restricted(const Matrix<T, N>& m, const Tuple<Tuple<T, N>, K>& basis) {
  Matrix<T, K> result;
  for (std::size_t i = 0; i < K; ++i) {
    const Tuple<T, N> image = times(m, basis[i]);
    for (std::size_t j = 0; j <= i; ++j) result[j][i] = result[i][j] = dot(image, basis[j]);
  }
  return result;
}

template <class T, std::size_t N = 4>
Matrix<T, N> identity() {
  Matrix<T, N> result{};
  for (std::size_t i = 0; i < N; ++i) result[i][i] = T(1);
  return result;
}

/// The vector of signed 3×3 minors: the plane through three points, or the point on three planes.
template <class T>
Point4<T> join(const Point4<T>& p, const Point4<T>& q, const Point4<T>& r) {
  const auto minor = [&](int i, int j) { return q[i] * r[j] - q[j] * r[i]; };
  const std::array<T, 6> m{minor(0, 1), minor(0, 2), minor(0, 3), minor(1, 2), minor(1, 3), minor(2, 3)};
  return {{p[1] * m[5] - p[2] * m[4] + p[3] * m[3], p[2] * m[2] - p[0] * m[5] - p[3] * m[1],
           p[0] * m[4] - p[1] * m[2] + p[3] * m[0], p[1] * m[1] - p[0] * m[3] - p[2] * m[0]}};
}

/// The matrix of cofactors: the transpose of the adjugate.
template <class T>
Matrix<T> cofactors(const Matrix<T>& m) {
  return {{join(m[1], m[2], m[3]), join(m[0], m[3], m[2]), join(m[0], m[1], m[3]), join(m[0], m[2], m[1])}};
}

/// Calls `visit` on every scalar of a nest of containers.
template <class Nest, class Visit>
void each_entry(Nest& nest, Visit visit) {
  if constexpr (requires { nest.begin(); }) {
    for (auto& inner : nest) each_entry(inner, visit);
  } else {
    visit(nest);
  }
}

inline bool is_zero(const Integer& x) { return sign(x) == 0; }
inline bool is_zero(const Wide& x) { return sign(x) == 0; }
inline bool is_zero(double x) { return x == 0; }

template <class Nest>
bool all_zero(const Nest& nest) {
  bool zero = true;
  each_entry(nest, [&](const auto& entry) { zero = zero && is_zero(entry); });
  return zero;
}

/// The largest absolute value in a nest of floats.
template <class T, class Nest>
T largest(const Nest& nest) {
  T size(0);
  each_entry(nest, [&](const T& entry) { size = std::max(size, abs(entry)); });
  return size;
}

/// The length in bits of the longest entry of an exact nest.
template <class Nest>
long longest(const Nest& nest) {
  long length = 0;
  each_entry(nest, [&](const auto& entry) { length = std::max(length, bits(entry)); });
  return length;
}

/// Divides an exact nest by its common factor, and returns that.
template <class Nest>
Integer remove_content(Nest& nest) {
  Integer common;
  each_entry(nest, [&](const auto& entry) { common = common == 1 ? common : content(entry, common); });
  if (sign(common) == 0 || common == 1) return 1;
  each_entry(nest, [&](auto& entry) { entry = entry / common; });
  return common;
}

/// The same projective object with smaller numbers: no common factor, or a largest entry of 1.
template <class T, class Nest>
Nest tidy(Nest nest) {
  if constexpr (is_exact<T>) {
    remove_content(nest);
  } else if (const T size = largest<T>(nest); !is_zero(size)) {
    const T inverse = T(1) / size;
    each_entry(nest, [&](T& entry) { entry = entry * inverse; });
  }
  return nest;
}

/// Whether x is the safer number to divide by: the larger float, or the shorter exact number that is not 0.
template <class T>
bool better_pivot(const T& x, const T& y) {
  if constexpr (is_exact<T>) {
    return !is_zero(x) && (is_zero(y) || bits(x) < bits(y));
  } else {
    return abs(x) > abs(y);
  }
}

template <class T, std::size_t N>
std::size_t best_pivot(const Tuple<T, N>& x) {
  std::size_t best = 0;
  for (std::size_t i = 1; i < N; ++i) best = better_pivot(x[i], x[best]) ? i : best;
  return best;
}

/// Whether two exact nests of one shape are multiples of each other, or one is 0.
template <class Nest>
bool proportional(const Nest& x, const Nest& y) {
  const auto entries = [](const Nest& nest) {
    if constexpr (requires { nest[0].begin(); }) {
      SmallVector<std::remove_reference_t<decltype(nest[0][0])>*, 16> list;
      each_entry(nest, [&](const auto& entry) { list.push_back(&entry); });
      return list;
    } else {
      SmallVector<std::remove_reference_t<decltype(nest[0])>*, 16> list;
      each_entry(nest, [&](const auto& entry) { list.push_back(&entry); });
      return list;
    }
  };
  const auto p = entries(x);
  const auto q = entries(y);
  std::size_t pivot = 0;
  while (pivot + 1 < p.size() && is_zero(*p[pivot])) ++pivot;
  for (std::size_t i = 0; i < p.size(); ++i) {
    if (!is_zero(*p[i] * *q[pivot] - *q[i] * *p[pivot])) return false;
  }
  return true;
}

}  // namespace segre::detail
