#include "quadrics/construct/expansion.hpp"

#include "geometry/curves/crossings.hpp"
#include "numeric/numbers/lanes.hpp"
#include "support/stop.hpp"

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
    std::array<Quad, degree + 1> quads{};
    for (std::size_t j = 0; j <= degree; ++j) quads[j] = Quad{values[j][0], values[j][1], values[j][2], values[j][3]};
    std::array<std::array<Quad, degree / 2>, 2> folded{};
    for (std::size_t j = 0; j < degree / 2; ++j) {
      folded[0][j] = quads[j] + quads[degree - j];
      folded[1][j] = quads[j] - quads[degree - j];
    }
    Values result;
    for (std::size_t k = 0; k <= degree; ++k) {
      Quad sum = weights[k][degree / 2] * quads[degree / 2];
      for (std::size_t j = 0; j < degree / 2; ++j) sum += weights[k][j] * folded[k % 2][j];
      result[k] = {sum[0], sum[1], sum[2], sum[3]};
    }
    return result;
  }

  std::array<double, degree + 1> nodes{};
  std::array<std::array<double, degree + 1>, degree + 1> weights{};
};

/// Points in the plane that touches a sphere at `base`. Their differences from it keep the shape of a piece that is
/// tiny.
template <class T, std::size_t N>
SEGRE_FLATTEN std::array<Vector4, N> offsets_from(const Point4<T>& base, const Points<T, N>& x) {
  const T squared = dot(base, base);
  const Tuple<T, N> heights = combination(x, base);
  std::array<Vector4, N> offsets;
  for (std::size_t j = 0; j < N; ++j) {
    offsets[j].setOnes();
    if (is_zero(heights[j])) continue;
    const T factor = squared / heights[j];
    for (int i = 0; i < 4; ++i) offsets[j][i] = to_double(factor * x[i][j] - base[i]);
  }
  return offsets;
}

/// Interpolates at Chebyshev points, ends included, and halves the range until the series has converged.
template <class T, class Sampler>
bool fit(const Sampler& sample, const Interval& range, std::vector<Piece>& out, int depth = 0) {
  using Number = typename Working<T>::Number;
  constexpr int most_depth = 14;
  static const Interpolation interpolation;
  // Some twenty samples of a hundred operations, at 3 ns each. With a tolerance, the caller counts the pieces.
  if constexpr (Working<T>::exact) checkpoint(6 * step_work);
  const double mid = (range.first + range.second) / 2;
  const auto halves = [&] {
    return depth < most_depth && fit<T>(sample, {range.first, mid}, out, depth + 1) &&
           fit<T>(sample, {mid, range.second}, out, depth + 1);
  };
  const Points<Number, 3> outline = sample(Tuple<double, 3>{{range.second, range.first, mid}});
  const Point4<Number> center = map(outline, [](const auto& row) { return row[2]; });
  const std::size_t pivot = best_pivot(center);
  if (is_zero(center[pivot])) return true;
  const Point4<Number> base = (Number(1) / center[pivot]) * center;
  const std::array ends = offsets_from(base, outline);
  Interpolation::Values values;
  values.front() = ends[0];
  values.back() = ends[1];
  const double length = std::max(values.front().norm(), values.back().norm());
  // The first piece of a path is kept, since the whole loop may be tiny.
  if (length < Working<T>::negligible && !out.empty()) return true;
  if (constexpr double longest = 0.6; !(length < longest)) return halves();
  // The middle node is the base.
  const auto node = [](std::size_t j) { return j + (j + 1 < degree / 2 ? 1 : 2); };
  Tuple<double, degree - 2> inner;
  for (std::size_t j = 0; j < inner.size(); ++j) inner[j] = mid + (range.second - mid) * interpolation.nodes[node(j)];
  const auto offsets = offsets_from(base, sample(inner));
  for (std::size_t j = 0; j < inner.size(); ++j) values[node(j)] = offsets[j];
  values[degree / 2].setZero();
  const Interpolation::Values series = vectorised([&] { return interpolation.series(values); });
  const auto pair_at = [&](std::size_t k) { return series[k].norm() + series[k - 1].norm(); };
  // Small coefficients that have stopped falling are noise, from the samples or from their parameters.
  constexpr double most_noise = 1024;
  const double jitter = 16 * epsilon * length / (range.second - range.first);
  const double tail = pair_at(degree);
  const bool level = tail < most_noise * Working<T>::noise + jitter && pair_at(degree - 4) < 4 * tail;
  if (!(tail <= accuracy) && !level) return halves();
  Piece& piece = out.emplace_back(series.begin(), series.end());
  const double noise = epsilon * length + Working<T>::noise;
  while (piece.size() > 2 && piece.back().squaredNorm() <= square(noise)) piece.pop_back();
  piece[0] += to_eigen(map(base, [](const Number& c) { return to_double(c); }));
  return true;
}

/// Horner's rule at several parameters side by side.
template <class T, std::size_t N>
SEGRE_FLATTEN Tuple<T, N> values_of(const Form<T>& f, const Tuple<T, N>& t) {
  Tuple<T, N> sums;
  sums.fill(f.back());
  for (std::size_t k = f.size() - 1; k-- > 0;) {
    for (std::size_t j = 0; j < N; ++j) sums[j] = sums[j] * t[j] + f[k];
  }
  return sums;
}

/// On the mantissas alone, and so in vector instructions, where no exponent is needed.
template <std::size_t N>
Tuple<Ranged, N> values_of(const Form<Ranged>& f, const Tuple<Ranged, N>& t) {
  if (!std::ranges::all_of(f, &Ranged::is_plain) || !std::ranges::all_of(t, &Ranged::has_plain_powers))
    return values_of<Ranged, N>(f, t);
  const Form<Twofold> coefficients = map(f, [](const Ranged& x) { return x.mantissa(); });
  const Tuple<Twofold, N> parameters = map(t, [](const Ranged& x) { return x.mantissa(); });
  const auto sums = vectorised([&] { return Twofold::horner_at<N>({coefficients.data(), f.size()}, parameters); });
  Tuple<Ranged, N> values;
  for (std::size_t j = 0; j < N; ++j) values[j] = Ranged(sums[j], 0);
  return values;
}

template <class T, std::size_t N>
Points<T, N> points_of(const Branches<T>& curve, const Tuple<T, N>& t, int side) {
  Points<T, N> x = map(curve.middle, [&](const Form<T>& f) { return values_of(f, t); });
  if (curve.discriminant.empty()) return x;
  const Tuple<T, N> roots = map(values_of(curve.discriminant, t), [&](const T& value) {
    const T root = sqrt(std::max(value, T(0)));
    return side > 0 ? root : -root;
  });
  for (std::size_t i = 0; i < 4; ++i) {
    const Tuple<T, N> spread = values_of(curve.spread[i], t);
    for (std::size_t j = 0; j < N; ++j) x[i][j] = x[i][j] + roots[j] * spread[j];
  }
  return x;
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

// Where a, b and c are all small, their products are accurate only if they are taken after the shift.
template <class T>
Expansion<T>::Expansion(const WideCurve<T>& curve, const T& anchor, bool turn)
    : anchor_(anchor),
      turn_(turn),
      full_(curve.with_forms([&](const Form<T>& f) { return shifted(f, anchor); })),
      discriminant_(full_.discriminant()) {
  if (turn) discriminant_[0] = T(0);
  const auto rounded = [](const Form<T>& f) { return map(f, Working<T>::of); };
  local_ = {map(full_.first, rounded), {}, rounded(discriminant_)};
  if (!curve.rational()) {
    local_.spread = local_.middle;
    for (std::size_t i = 0; i < 4; ++i)
      local_.middle[i] = rounded(full_.a * full_.second[i] - full_.b * full_.first[i]);
  }
  for (std::size_t k = 0; k < local_.middle[0].size(); ++k)
    terms_.push_back(largest<Number>(map(local_.middle, [k](const Form<Number>& f) { return f[k]; })));
  add_scales(local_.discriminant, scales_);
  add_scales(full_.guides[1], scales_);
}

template <class T>
long Expansion<T>::finest_scale() const {
  return scales_.empty() ? 0 : std::ranges::min(scales_);
}

template <class T>
std::optional<std::vector<Piece>> Expansion<T>::path(const T& offset, int side) const {
  const Number end = Working<T>::of(offset);
  long depth = std::max(bits(end) - finest_scale(), 0L);
  std::vector<Piece> result;
  const Number inner = ldexp(end, -depth);
  const auto add = [&](auto distance) {
    return fit<T>([&](const auto& shares) { return at(map(shares, distance), side); }, {0, 1}, result);
  };
  if (!add([&](double s) { return inner * Number(s) * Number(turn_ ? s : 1); })) return std::nullopt;
  for (; depth > 0; depth -= std::min(depth, cell_orders)) {
    const long order = bits(end) - depth;
    if (std::ranges::none_of(scales_, [&](long scale) { return std::abs(order - scale) < influence; })) continue;
    const auto orders = static_cast<double>(std::min(depth, cell_orders));
    const Number start = ldexp(end, -depth);
    if (!add([&](double s) { return start * Number(std::exp2(orders * s)); })) return std::nullopt;
  }
  return result;
}

template <class T>
template <std::size_t N>
auto Expansion<T>::at(const Tuple<Number, N>& distances, int side) const -> Points<Number, N> {
  const auto quickly = [&] { return points_of(local_, distances, side); };
  Points<Number, N> x;
  if constexpr (Working<T>::exact || N < 4) {
    x = quickly();
  } else {
    x = vectorised(quickly);
  }
  const Tuple<Number, N> terms = values_of(terms_, map(distances, [](const Number& t) { return abs(t); }));
  for (std::size_t j = 0; j < N; ++j) {
    const Number least = Number(Working<T>::cancelled) * terms[j];
    if (!(std::max(std::max(abs(x[0][j]), abs(x[1][j])), std::max(abs(x[2][j]), abs(x[3][j]))) < least)) continue;
    Point4<Number> again;
    if (full_.rational() || !by_conjugate(distances[j], side, again))
      again = map(in_full(T(distances[j]), side), Working<T>::of);
    for (std::size_t i = 0; i < 4; ++i) x[i][j] = again[i];
  }
  return x;
}

template <class T>
bool Expansion<T>::by_conjugate(const Number& distance, int side, Point4<Number>& x) const {
  const auto with_terms = [&](const Form<Number>& f) {
    std::pair sums(Number(0), Number(0));
    for (std::size_t k = f.size(); k-- > 0;) {
      sums = {sums.first * distance + f[k], sums.second * abs(distance) + abs(f[k])};
    }
    return sums;
  };
  const Number root = Number(side) * sqrt(std::max(evaluate(local_.discriminant, distance), Number(0)));
  if (a_.empty()) a_ = map(full_.a, Working<T>::of);
  const auto [a, a_terms] = with_terms(a_);
  Number worst(0);
  for (std::size_t i = 0; i < 4; ++i) {
    const auto [middle, middle_terms] = with_terms(local_.middle[i]);
    const Number spread = evaluate(local_.spread[i], distance) * root;
    x[i] = middle + spread;
    Number terms = middle_terms;
    if (const Number other = middle - spread; Number(4) * abs(x[i]) < abs(other)) {
      if (quartics_[i].empty())
        quartics_[i] = map(plane_quartic(full_.a, full_.b, full_.c, full_.first[i], full_.second[i]), Working<T>::of);
      const auto [q, q_terms] = with_terms(quartics_[i]);
      x[i] = a * q / other;
      terms = (a_terms * abs(q) + abs(a) * q_terms + abs(x[i]) * middle_terms) / (Number(2) * abs(other));
    }
    worst = std::max(worst, terms);
  }
  return largest<Number>(x) > Number(Working<T>::cancelled) * worst;
}

template <class T>
Point4<T> Expansion<T>::in_full(const T& distance, int side) const {
  const auto value = [&](const Form<T>& f) { return evaluate(f, distance); };
  Point4<T> first = map(full_.first, value);
  if (full_.rational()) return first;
  const T magnitude = sqrt(std::max(value(discriminant_), T(0)));
  const auto [alpha, beta] =
      quadratic_zero(value(full_.a), value(full_.b), value(full_.c), side > 0 ? magnitude : -magnitude);
  return alpha * first + beta * map(full_.second, value);
}

template class Expansion<Wide>;
template class Expansion<Twofold>;

}  // namespace segre::detail
