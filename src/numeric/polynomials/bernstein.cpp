#include "numeric/polynomials/bernstein.hpp"

namespace segre::detail {
namespace {

void isolate(const Bernstein& f, double low, double high, double noise, SmallVector<double, 8>& out) {
  int changes = 0;
  double size = abs(f[0]);
  for (std::size_t k = 1; k < f.size(); ++k) {
    changes += static_cast<int>((f[k] < 0) != (f[k - 1] < 0));
    size = std::max(size, abs(f[k]));
  }
  if (changes == 0) return;
  const double mid = (low + high) / 2;
  if (changes == 1) {
    // An end may be a root too, so the search starts off it.
    const double t = solve_in({0, 1}, std::clamp(f.front() / (f.front() - f.back()), 0.01, 0.99), f.front() < 0,
                              [&](double x) { return value_and_slope(f, x); });
    out.push_back(low + t * (high - low));
  } else if (size <= noise || high - low < 4 * epsilon) {
    out.push_back(mid);
  } else {
    const auto [before, after] = split(f);
    isolate(before, low, mid, noise, out);
    isolate(after, mid, high, noise, out);
  }
}

}  // namespace

std::span<const double> binomials(std::size_t n) {
  constexpr std::size_t rows = 256;
  // Never freed, as a thread may still read it while the process exits.
  static const auto& triangle = *new std::vector([] {
    std::vector<double> all;
    for (std::size_t row = 0; row < rows; ++row) {
      for (std::size_t k = 0; k <= row; ++k)
        all.push_back(k == 0 || k == row ? 1 : all[all.size() - row] + all[all.size() - row - 1]);
    }
    return all;
  }());
  return {&triangle.at(n * (n + 1) / 2), n + 1};
}

Bernstein product(const Bernstein& f, const Bernstein& g) {
  Bernstein result(f.size() + g.size() - 1);
  const std::span<const double> of_f = binomials(f.size() - 1);
  const std::span<const double> of_g = binomials(g.size() - 1);
  const std::span<const double> of_both = binomials(result.size() - 1);
  for (std::size_t i = 0; i < f.size(); ++i) {
    for (std::size_t j = 0; j < g.size(); ++j) result[i + j] += (of_f[i] * f[i]) * (of_g[j] * g[j]);
  }
  for (std::size_t k = 0; k < result.size(); ++k) result[k] /= of_both[k];
  return result;
}

Bernstein elevated(const Bernstein& f, std::size_t size) {
  if (size <= f.size()) return f;
  Bernstein one(size - f.size() + 1);
  std::ranges::fill(one, 1);
  return product(f, one);
}

Bernstein sum(const Bernstein& f, double factor, const Bernstein& g) {
  Bernstein result = elevated(f, g.size());
  const Bernstein other = elevated(g, f.size());
  for (std::size_t k = 0; k < result.size(); ++k) result[k] += factor * other[k];
  return result;
}

SmallVector<double, 8> roots_of(const Bernstein& f, double noise) {
  SmallVector<double, 8> roots;
  if (abs(f.front()) <= noise) roots.push_back(0);
  isolate(f, 0, 1, noise, roots);
  if (abs(f.back()) <= noise) roots.push_back(1);
  return roots;
}

std::pair<double, double> bounds(const Net<double>& f) {
  std::pair range(infinity, -infinity);
  for (const double x : f.entries) range = {std::min(range.first, x), std::max(range.second, x)};
  return range;
}

std::pair<double, double> slope_bounds(const Net<double>& f, int axis) {
  const auto degree = static_cast<double>((axis == 0 ? f.rows : f.columns) - 1);
  if (degree == 0) return {0, 0};
  std::pair range(infinity, -infinity);
  const std::size_t down = axis == 0 ? 1 : 0;
  for (std::size_t i = down; i < f.rows; ++i) {
    for (std::size_t j = 1 - down; j < f.columns; ++j) {
      const double step = f(i, j) - f(i - down, j + down - 1);
      range = {std::min(range.first, step), std::max(range.second, step)};
    }
  }
  return {degree * range.first, degree * range.second};
}

std::array<double, 3> value_and_slopes(const Net<double>& f, double s, double t) {
  Bernstein values;
  Bernstein slopes;
  for (std::size_t i = 0; i < f.rows; ++i) {
    Bernstein row;
    row.append(std::span(&f(i, 0), f.columns));
    const auto [value, slope] = value_and_slope(std::move(row), t);
    values.push_back(value);
    slopes.push_back(slope);
  }
  const auto [value, slope] = value_and_slope(std::move(values), s);
  return {value, slope, value_and_slope(std::move(slopes), s).first};
}

void weigh(Net<double>& f, bool undo) {
  const std::span<const double> down = binomials(f.rows - 1);
  const std::span<const double> along = binomials(f.columns - 1);
  for (std::size_t i = 0; i < f.rows; ++i) {
    for (std::size_t j = 0; j < f.columns; ++j)
      f(i, j) = undo ? f(i, j) / (down[i] * along[j]) : f(i, j) * (down[i] * along[j]);
  }
}

Net<double> product(const Net<double>& f, const Net<double>& g) {
  std::array factors{f, g};
  for (Net<double>& factor : factors) weigh(factor, false);
  Net<double> result{f.rows + g.rows - 1, f.columns + g.columns - 1};
  result.entries.resize(result.rows * result.columns);
  for (std::size_t i = 0; i < f.rows; ++i) {
    for (std::size_t j = 0; j < f.columns; ++j) {
      const double x = factors[0](i, j);
      for (std::size_t k = 0; k < g.rows; ++k) {
        for (std::size_t l = 0; l < g.columns; ++l) result(i + k, j + l) += x * factors[1](k, l);
      }
    }
  }
  weigh(result, true);
  return result;
}

}  // namespace segre::detail
