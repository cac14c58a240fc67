// Quadratic forms: diagonalisation by congruence, which gives rank, inertia, kernel and real zeros alike.
#pragma once

#include <utility>

#include "numeric/linear/linear.hpp"
#include "segre/quadric.hpp"

namespace segre::detail {

/// A form on the span of K vectors of length N: it is Σ values[i] xᵢ² at Σ xᵢ basis[i]. Zeros come last; in floats the
/// values fall roughly in size and the basis is well-conditioned.
template <class T, std::size_t K, std::size_t N = K>
struct Diagonal {
  Tuple<Tuple<T, N>, K> basis;
  Tuple<T, K> values;

  [[nodiscard]] Inertia inertia() const {
    Inertia result;
    for (const T& value : values) {
      result.positive += static_cast<int>(sign(value) > 0);
      result.negative += static_cast<int>(sign(value) < 0);
    }
    return result;
  }
  [[nodiscard]] int rank() const {
    return static_cast<int>(std::count_if(values.begin(), values.end(), [](const T& x) { return !is_zero(x); }));
  }
  /// Whether the form takes both signs.
  [[nodiscard]] bool indefinite() const { return inertia().positive > 0 && inertia().negative > 0; }

  /// The two zeros of the form in the span of basis[i] and basis[j], whose values must differ in sign.
  [[nodiscard]] std::array<Tuple<T, N>, 2> zeros(std::size_t i, std::size_t j, Field<T>& field) const {
    const Tuple<T, 2> pair = tidy<T>(Tuple<T, 2>{{values[i], values[j]}});
    const Root<T> root = field.root(T(0) - pair[0] * pair[1]);
    const Tuple<T, N> along = root.value * basis[i];
    const Tuple<T, N> across = (pair[0] * root.scale) * basis[j];
    return {tidy<T>(along + across), tidy<T>(along - across)};
  }
};

namespace congruence {

/// Brings a good pivot to m[k][k]. If the diagonal has none, the sum of two basis vectors does (Bunch and Parlett).
template <class T, std::size_t K, std::size_t N>
void choose_pivot(Matrix<T, K>& m, Tuple<Tuple<T, N>, K>& basis, std::size_t k) {
  std::size_t pivot = k;
  std::pair<std::size_t, std::size_t> off{k, k + 1};
  for (std::size_t i = k; i < K; ++i) {
    if (better_pivot(m[i][i], m[pivot][pivot])) pivot = i;
    for (std::size_t j = i + 1; j < K; ++j) {
      if (better_pivot(m[i][j], m[off.first][off.second])) off = {i, j};
    }
  }
  const auto [i, j] = off;
  bool weak = is_zero(m[pivot][pivot]);
  if constexpr (!is_exact<T>) weak = abs(m[pivot][pivot]) < T(0.5) * abs(m[i][j]);
  if (weak && !is_zero(m[i][j])) {
    basis[i] = basis[i] + basis[j];
    m[i] = m[i] + m[j];
    for (auto& row : m) row[i] = row[i] + row[j];
    pivot = i;
  }
  if (pivot == k) return;
  std::swap(basis[k], basis[pivot]);
  std::swap(m[k], m[pivot]);
  for (auto& row : m) std::swap(row[k], row[pivot]);
}

/// Replaces basis[j] by a vector conjugate to basis[k].
template <class T, std::size_t K, std::size_t N>
void eliminate(Matrix<T, K>& m, Tuple<Tuple<T, N>, K>& basis, std::size_t k, std::size_t j) {
  if constexpr (is_exact<T>) {
    const Tuple<T, 2> weights = tidy<T>(Tuple<T, 2>{{m[k][k], m[k][j]}});
    basis[j] = weights[0] * basis[j] - weights[1] * basis[k];
    const Integer common = remove_content(basis[j]);
    for (std::size_t i = k + 1; i < K; ++i) m[j][i] = weights[0] * m[j][i] - weights[1] * m[k][i];
    m[j][j] = weights[0] * m[j][j];
    if (!(common == 1)) {
      for (std::size_t i = k + 1; i < K; ++i) m[j][i] = m[j][i] / (i == j ? common * common : common);
    }
  } else {
    const T ratio = m[k][j] / m[k][k];
    basis[j] = basis[j] - ratio * basis[k];
    for (std::size_t i = k + 1; i < K; ++i) m[j][i] = m[j][i] - ratio * m[k][i];
  }
  m[k][j] = m[j][k] = T(0);
  for (std::size_t i = k + 1; i < K; ++i) m[i][j] = m[j][i];
}

}  // namespace congruence

/// `m` must be the form on `basis`.
template <class T, std::size_t K, std::size_t N>
Diagonal<T, K, N> diagonalise_on(Matrix<T, K> m, Tuple<Tuple<T, N>, K> basis) {
  for (std::size_t k = 0; k + 1 < K; ++k) {
    congruence::choose_pivot(m, basis, k);
    if (is_zero(m[k][k])) break;
    for (std::size_t j = k + 1; j < K; ++j) {
      if (!is_zero(m[k][j])) congruence::eliminate(m, basis, k, j);
    }
  }
  Diagonal<T, K, N> result{std::move(basis), {}};
  for (std::size_t k = 0; k < K; ++k) result.values[k] = std::move(m[k][k]);
  return result;
}

template <class T, std::size_t N>
Diagonal<T, N> diagonalise(const Matrix<T, N>& m) {
  return diagonalise_on(m, identity<T, N>());
}

/// The section of the form `m` by the span of `basis`.
template <class T, std::size_t K, std::size_t N>
Diagonal<T, K, N> diagonalise(const Matrix<T, N>& m, const Tuple<Tuple<T, N>, K>& basis) {
  return diagonalise_on(restricted(m, basis), basis);
}

}  // namespace segre::detail
