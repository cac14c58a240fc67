#include "pencil/expansion.hpp"

namespace segre::detail {
namespace {

constexpr std::size_t degree = 20;
/// Of a piece's last coefficients.
constexpr double accuracy = 4e-15;
/// In binary orders of the distance from the anchor: one cell, and how far from a scale the curve can still move.
constexpr long cell_orders = 8;
constexpr long influence = 130;

long bits(double x) { return binary_order(x); }
double ldexp(double x, long exponent) { return times_power_of_two(x, exponent); }

/// The Chebyshev points from 1 to −1, and the map from values there to coefficients.
struct Interpolation {
  Interpolation() {
    const auto node = [](std::size_t k) { return std::cos(pi * static_cast<double>(k % (2 * degree)) / degree); };
    const auto weight = [](std::size_t k) { return k % degree == 0 ? 0.5 : 1.0; };
    for (std::size_t k = 0; k <= degree; ++k) {
      nodes[k] = node(k);
      for (std::size_t j = 0; j <= degree; ++j) weights[k][j] = 2.0 / degree * weight(j) * weight(k) * node(j * k);
    }
  }

  using Values = std::array<Vector4, degree + 1>;

  /// Even coefficients depend on the sums of opposite values, and odd ones on their differences.
  [[nodiscard]] Values series(const Values& values) const {
    std::array<std::array<Vector4, degree / 2>, 2> folded;
    for (std::size_t j = 0; j < degree / 2; ++j) {
      folded[0][j] = values[j] + values[degree - j];
      folded[1][j] = values[j] - values[degree - j];
    }
    Values result;
    for (std::size_t k = 0; k <= degree; ++k) {
      result[k] = weights[k][degree / 2] * values[degree / 2];
      for (std::size_t j = 0; j < degree / 2; ++j) result[k] += weights[k][j] * folded[k % 2][j];
    }
    return result;
  }

  std::array<double, degree + 1> nodes{};
  std::array<std::array<double, degree + 1>, degree + 1> weights{};
};

/// Interpolates at Chebyshev points, ends included, and halves the range until the series has converged.
template <class T, class Sampler>
bool fit(const Sampler& sample, const Interval& range, std::vector<Piece>& out, int depth = 0) {
  using Number = typename Working<T>::Number;
  constexpr int most_depth = 14;
  static const Interpolation interpolation;
  const double mid = (range.first + range.second) / 2;
  const auto halves = [&] {
    return depth < most_depth && fit<T>(sample, {range.first, mid}, out, depth + 1) &&
           fit<T>(sample, {mid, range.second}, out, depth + 1);
  };
  const Point4<Number> center = sample(mid);
  std::size_t pivot = best_pivot(center);
  if (bits(center[3]) + 2 >= bits(center[pivot])) pivot = 3;
  if (is_zero(center[pivot])) return true;
  const Point4<Number> base = (Number(1) / center[pivot]) * center;
  const auto rounded = [](const Point4<Number>& x) {
    return to_eigen(map(x, [](const Number& c) { return to_double(c); }));
  };
  // Differences from the middle keep the shape of a piece that is tiny.
  const auto offset = [&](double s) -> Vector4 {
    const Point4<Number> x = sample(s);
    return is_zero(x[pivot]) ? Vector4::Constant(1) : rounded((Number(1) / x[pivot]) * x - base);
  };
  Interpolation::Values values;
  values.front() = offset(range.second);
  values.back() = offset(range.first);
  const double length = std::max(values.front().norm(), values.back().norm());
  // The first piece of a path is kept, since the whole loop may be tiny.
  if (length < Working<T>::negligible && !out.empty()) return true;
  if (!(length < 1)) return halves();
  for (std::size_t j = 1; j < degree; ++j) values[j] = offset(mid + (range.second - mid) * interpolation.nodes[j]);
  const Interpolation::Values series = interpolation.series(values);
  const auto pair_at = [&](std::size_t k) { return series[k].norm() + series[k - 1].norm(); };
  // Small coefficients that have stopped falling are noise, from the samples or from their parameters.
  constexpr double loudest = 1024;
  const double jitter = 16 * epsilon * length / (range.second - range.first);
  const double tail = pair_at(degree);
  const bool level = tail < loudest * Working<T>::noise + jitter && pair_at(degree - 4) < 4 * tail;
  if (!(tail <= accuracy) && !level) return halves();
  Piece& piece = out.emplace_back(series.begin(), series.end());
  const double noise = epsilon * extent(piece) + Working<T>::noise;
  while (piece.size() > 2 && piece.back().norm() <= noise) piece.pop_back();
  piece[0] += rounded(base);
  return true;
}

template <class T>
Point4<T> point_of(const Branches<T>& curve, const T& t, int side) {
  Point4<T> middle = curve.middle.back();
  for (std::size_t k = curve.middle.size() - 1; k-- > 0;) middle = t * middle + curve.middle[k];
  if (curve.discriminant.empty()) return middle;
  const T root = sqrt(std::max(evaluate(curve.discriminant, t), T(0)));
  return middle + (side > 0 ? root : -root) * (t * curve.spread[1] + curve.spread[0]);
}

template <class T>
WideCurve<T> shifted(const WideCurve<T>& curve, const T& t) {
  return curve.with_forms([&](Form<T> f) {
    for (std::size_t i = 0; i + 1 < f.size(); ++i) {
      for (std::size_t k = f.size() - 1; k-- > i;) f[k] = f[k] + t * f[k + 1];
    }
    return f;
  });
}

/// Adds the binary orders of the roots, from the upper hull of those of the coefficients.
template <class Number>
void add_scales(const Form<Number>& f, SmallVector<long, 8>& scales) {
  for (std::size_t k = 0; k + 1 < f.size();) {
    std::size_t next = k + 1;
    std::optional<long> least;
    for (std::size_t m = k + 1; m < f.size() && !is_zero(f[k]); ++m) {
      const long order = (bits(f[k]) - bits(f[m])) / static_cast<long>(m - k);
      if (is_zero(f[m]) || (least && order > *least)) continue;
      least = order;
      next = m;
    }
    if (least) scales.push_back(*least);
    k = next;
  }
}

}  // namespace

double extent(const Piece& piece) {
  double sum = 0;
  for (std::size_t k = 1; k < piece.size(); ++k) sum += piece[k].cwiseAbs().maxCoeff();
  return sum;
}

template <class T>
Expansion<T>::Expansion(const WideCurve<T>& curve, const T& anchor, bool turn) : anchor_(anchor), turn_(turn) {
  // Where a, b and c are all small, their products are accurate only if they are taken after the shift.
  const WideCurve<T> near = shifted(curve, anchor);
  full_.discriminant = near.discriminant();
  if (turn) full_.discriminant[0] = T(0);
  MovingPoint<T> middle = near.first;
  for (std::size_t i = 0; i < 4 && !curve.rational(); ++i) middle[i] = near.a * near.second[i] - near.b * near.first[i];
  const auto add_terms = [](const MovingPoint<T>& x, auto& full, auto& local) {
    for (std::size_t k = 0; k < x[0].size(); ++k) {
      full.push_back(map(x, [k](const Form<T>& f) { return f[k]; }));
      local.push_back(map(full.back(), Working<T>::of));
    }
  };
  add_terms(middle, full_.middle, local_.middle);
  if (!curve.rational()) add_terms(near.first, full_.spread, local_.spread);
  local_.discriminant = map(full_.discriminant, Working<T>::of);
  for (const Point4<Number>& term : local_.middle) terms_.push_back(largest<Number>(term));
  add_scales(local_.discriminant, scales_);
  add_scales(near.guides[1], scales_);
}

template <class T>
long Expansion<T>::finest_scale() const {
  return scales_.empty() ? 0 : std::ranges::min(scales_);
}

template <class T>
std::optional<std::vector<Piece>> Expansion<T>::path(const T& reach, int side) const {
  const Number end = Working<T>::of(reach);
  long depth = std::max(bits(end) - finest_scale(), 0L);
  std::vector<Piece> result;
  const Number inner = ldexp(end, -depth);
  if (!fit<T>([&](double s) { return at(inner * Number(s) * Number(turn_ ? s : 1), side); }, {0, 1}, result))
    return std::nullopt;
  for (; depth > 0; depth -= std::min(depth, cell_orders)) {
    const long order = bits(end) - depth;
    if (std::ranges::none_of(scales_, [&](long scale) { return std::abs(order - scale) < influence; })) continue;
    const auto orders = static_cast<double>(std::min(depth, cell_orders));
    const Number start = ldexp(end, -depth);
    if (!fit<T>([&](double s) { return at(start * Number(std::exp2(orders * s)), side); }, {0, 1}, result))
      return std::nullopt;
  }
  return result;
}

template <class T>
auto Expansion<T>::at(const Number& distance, int side) const -> Point4<Number> {
  Point4<Number> x = point_of(local_, distance, side);
  if (!(largest<Number>(x) < Number(Working<T>::cancelled) * evaluate(terms_, abs(distance)))) return x;
  return map(point_of(full_, T(distance), side), Working<T>::of);
}
template class Expansion<Wide>;
template class Expansion<Twofold>;

}  // namespace segre::detail
