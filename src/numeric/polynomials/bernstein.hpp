// Polynomials in Bernstein form on [0, 1] and on its square. The coefficients bound the values.
#pragma once

#include <span>
#include <utility>
#include <vector>

#include "numeric/numbers/scalar.hpp"
#include "segre/small_vector.hpp"

namespace segre::detail {

/// The coefficients are numbers or vectors.
template <class T>
using Polygon = SmallVector<T, 8>;
using Bernstein = SmallVector<double, 16>;

/// Row n of Pascal's triangle, for n up to 255.
std::span<const double> binomials(std::size_t n);

/// De Casteljau's algorithm on `count` coefficients, `stride` apart. `after` starts as a copy of them.
template <class T>
void split_in_place(T* before, T* after, std::size_t count, std::size_t stride, double t) {
  for (std::size_t level = 0; level < count; ++level) {
    before[level * stride] = after[0];
    for (std::size_t k = 0; k + level + 1 < count; ++k)
      after[k * stride] = (1 - t) * after[k * stride] + t * after[(k + 1) * stride];
  }
}

/// The parts before and after t, each on [0, 1].
template <class T, std::size_t N>
std::pair<SmallVector<T, N>, SmallVector<T, N>> split(const SmallVector<T, N>& f, double t = 0.5) {
  std::pair parts(f, f);
  split_in_place(parts.first.data(), parts.second.data(), f.size(), 1, t);
  return parts;
}

/// The value and the slope.
template <class T, std::size_t N>
std::pair<T, T> value_and_slope(SmallVector<T, N> f, double t) {
  if (f.size() == 1) return {f[0], 0 * f[0]};
  for (std::size_t count = f.size() - 1; count > 1; --count) {
    for (std::size_t k = 0; k < count; ++k) f[k] = (1 - t) * f[k] + t * f[k + 1];
  }
  return {(1 - t) * f[0] + t * f[1], static_cast<double>(f.size() - 1) * (f[1] - f[0])};
}

template <class T, std::size_t N>
SmallVector<T, N> hodograph(const SmallVector<T, N>& f) {
  SmallVector<T, N> slope;
  for (std::size_t k = 1; k < f.size(); ++k) slope.emplace_back(static_cast<double>(f.size() - 1) * (f[k] - f[k - 1]));
  if (slope.empty()) slope.emplace_back(0 * f[0]);
  return slope;
}

Bernstein product(const Bernstein& f, const Bernstein& g);

/// The same polynomial with `size` coefficients.
Bernstein elevated(const Bernstein& f, std::size_t size);

/// f + factor g, at the higher of their degrees.
Bernstein sum(const Bernstein& f, double factor, const Bernstein& g);

/// Where f changes sign or is 0 at an end, ascending. A stretch over which it is within `noise` of 0 gives one root.
SmallVector<double, 8> roots_of(const Bernstein& f, double noise);

/// The root of f in a bracket over which it changes sign, by Newton's method from `start`. f gives (value, slope).
template <class Function>
double solve_in(std::pair<double, double> bracket, double start, bool rising, Function f) {
  constexpr int most_steps = 100;
  double t = start;
  for (int step = 0; step < most_steps; ++step) {
    const auto [value, slope] = f(t);
    if (value == 0) break;
    ((value < 0) == rising ? bracket.first : bracket.second) = t;
    const double next = t - value / slope;
    if (abs(next - t) <= 4 * epsilon * abs(t)) break;
    t = next > bracket.first && next < bracket.second ? next : (bracket.first + bracket.second) / 2;
    if (t <= bracket.first || t >= bracket.second) break;
  }
  return t;
}

/// A tensor-product polynomial. Axis 0 is the first parameter, which runs down the rows.
template <class T>
struct Net {
  std::size_t rows = 0;
  std::size_t columns = 0;
  std::vector<T> entries{};

  T& operator()(std::size_t i, std::size_t j) { return entries[i * columns + j]; }
  const T& operator()(std::size_t i, std::size_t j) const { return entries[i * columns + j]; }

  /// Keeps the second half, and returns the first.
  Net halve(int axis) {
    Net first = *this;
    for (std::size_t k = 0; k < (axis == 0 ? columns : rows); ++k) {
      const std::size_t start = axis == 0 ? k : k * columns;
      split_in_place(&first.entries[start], &entries[start], axis == 0 ? rows : columns, axis == 0 ? columns : 1, 0.5);
    }
    return first;
  }

  /// The edge along `axis`, at the start or the end of the other.
  template <class Edge>
  [[nodiscard]] Edge edge(int axis, bool last) const {
    Edge result;
    for (std::size_t k = 0; k < (axis == 0 ? rows : columns); ++k)
      result.push_back(axis == 0 ? (*this)(k, last ? columns - 1 : 0) : (*this)(last ? rows - 1 : 0, k));
    return result;
  }
};

/// The least and the greatest coefficient.
std::pair<double, double> bounds(const Net<double>& f);

/// Bounds on the partial derivative.
std::pair<double, double> slope_bounds(const Net<double>& f, int axis);

/// The value and both partial derivatives.
std::array<double, 3> value_and_slopes(const Net<double>& f, double s, double t);

/// Multiplies each coefficient by its binomials, or divides it. With them, polynomials multiply by convolution.
void weigh(Net<double>& f, bool undo);

Net<double> product(const Net<double>& f, const Net<double>& g);

}  // namespace segre::detail
