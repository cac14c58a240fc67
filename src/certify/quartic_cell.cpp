#include "certify/quartic_cell.hpp"

#include <numeric>

namespace segre::detail {
namespace {

// Interval arithmetic. The callers' error terms cover its rounding.

Interval operator+(const Interval& x, const Interval& y) { return {x.first + y.first, x.second + y.second}; }
Interval operator-(const Interval& x) { return {-x.second, -x.first}; }
Interval operator*(const Interval& x, const Interval& y) {
  return std::minmax({x.first * y.first, x.first * y.second, x.second * y.first, x.second * y.second});
}
Interval inverse_of(const Interval& x) { return {1 / x.second, 1 / x.first}; }
Interval union_of(const Interval& x, const Interval& y) {
  return {std::min(x.first, y.first), std::max(x.second, y.second)};
}
Interval widened_by(const Interval& x, double error) { return {x.first - error, x.second + error}; }
double nearest(const Interval& x) { return std::max({x.first, -x.second, 0.0}); }

double sum_of_sizes(const BinaryForm<double>& form) {
  return std::accumulate(form.begin(), form.end(), 0.0, [](double sum, double x) { return sum + abs(x); });
}

Vector2 sum_of_sizes(const BinaryForm<Vector4>& form) {
  Vector2 sum(0, 0);
  for (const Vector4& x : form) sum += Vector2(x.head<3>().norm(), abs(x.w()));
  return sum;
}

}  // namespace

QuarticRounding::QuarticRounding(const SmoothQuartic& curve)
    : sizes{sum_of_sizes(curve.a), sum_of_sizes(curve.b), sum_of_sizes(curve.c)},
      radicand(Form<double>(curve.b) * Form<double>(curve.b) - Form<double>(curve.a) * Form<double>(curve.c)) {
  // The errors of a, b and c in their products, and those of the products, of the root and of the radicand's form.
  root_error = (2 * ChordBasis::evaluation_error + 10 * unit_roundoff) * (square(sizes[1]) + sizes[0] * sizes[2]);
  if (!curve.turns) return;
  // sin(ψ − m + h) sin(m + h − ψ) = (cos 2(ψ − m) − cos 2h) / 2.
  const auto& [mid, half, cofactor] = *curve.turns;
  const auto [cosine, sine] = rotation(2 * mid);
  const double level = std::cos(2 * half);
  const Form<double> product = Form<double>{(cosine - level) / 2, sine, (-cosine - level) / 2} * Form<double>(cofactor);
  // The angle is rounded in proportion to its size. Its two sines, the cofactor and the product above take 40 more.
  root_error +=
      sum_of_sizes(product - radicand) + (2 * (abs(mid) + half) + 40) * unit_roundoff * sum_of_sizes(cofactor);
}

bool QuarticProof::is_well_formed(const SmoothQuartic& curve) {
  const std::size_t first = curve.first.size();
  const std::size_t second = curve.second.size();
  return first > 0 && second > 0 && first + second == 4 && curve.a.size() == 2 * first - 1 && curve.b.size() == 3 &&
         curve.c.size() == 2 * second - 1 && abs(curve.sign) == 1 &&
         (!curve.turns ||
          (curve.turns->cofactor.size() == 3 && curve.turns->half_width >= 0 && curve.turns->half_width <= pi / 2));
}

QuarticProof::QuarticProof(const SmoothQuartic& curve, std::span<const Equation> equations)
    : curve_(curve), rounding_(curve), sizes_{sum_of_sizes(curve.first), sum_of_sizes(curve.second)}, residuals_{} {
  const MovingPoint<double> first = from_eigen(curve.first);
  const MovingPoint<double> second = from_eigen(curve.second);
  const std::array<Form<double>, 3> own{curve.a, curve.b, curve.c};
  for (std::size_t i = 0; i < equations.size(); ++i) {
    const Matrix<double>& m = equations[i].matrix();
    std::array forms{polar(m, first, first), polar(m, first, second), polar(m, second, second)};
    double along = 0;
    double squared = 0;
    for (std::size_t k = 0; k < 3; ++k) {
      along = std::inner_product(own[k].begin(), own[k].end(), forms[k].begin(), along);
      squared = std::inner_product(own[k].begin(), own[k].end(), own[k].begin(), squared);
    }
    const double multiple = along / squared;
    for (std::size_t k = 0; k < 3; ++k) forms[k] = forms[k] - multiple * own[k];
    residuals_[i] = {&equations[i], multiple, std::move(forms)};
  }
}

QuarticCell::QuarticCell(const QuarticProof& proof, const Rotation<double>& from, const Rotation<double>& to, int side)
    : proof_(&proof),
      from_(from),
      to_(to),
      side_(side),
      basis_(from, to),
      shortest_(sqrt(square(from.cosine + to.cosine) + square(from.sine + to.sine)) / 2 - 2 * epsilon) {}

/// On the unit circle, where a form of degree n is up to shortest⁻ⁿ times what it is on the chord.
Interval QuarticCell::range_of(const BinaryForm<double>& form, double error) const {
  double least_power = 1;
  for (std::size_t i = 1; i < form.size(); ++i) least_power *= shortest_;
  const double stretch = 1 / least_power;
  const auto [least, most] = widened_by(basis_.bounds(form), error);
  return {least < 0 ? stretch * least : least, most > 0 ? stretch * most : most};
}

/// Bounds the computed α : β, by whichever of its two formulas may have been taken.
bool QuarticCell::find_ratio() {
  constexpr double form_error = ChordBasis::evaluation_error + ChordBasis::conversion_error;
  const SmoothQuartic& curve = proof_->curve_;
  const QuarticRounding& rounding = proof_->rounding_;
  const Interval a = range_of(curve.a, form_error * rounding.sizes[0]);
  const Interval b = range_of(curve.b, form_error * rounding.sizes[1]);
  const Interval c = range_of(curve.c, form_error * rounding.sizes[2]);
  const Interval radicand = range_of(rounding.radicand, 2 * rounding.root_error);
  // A negative radicand is taken as 0.
  const double deficit = -(curve.turns ? range_of(curve.turns->cofactor, 0) : radicand).first;
  const double root_error = rounding.root_error + std::max(deficit, 0.0);
  const Interval size(real_sqrt(radicand.first), real_sqrt(radicand.second));
  const Interval root = side_ > 0 ? size : -size;
  using Zero = std::array<Interval, 2>;
  const std::array<Zero, 2> zeros{Zero{root + -b, a}, Zero{-c, root + b}};
  const auto least = [](const Zero& zero) { return nearest(zero[0]) + nearest(zero[1]); };
  const auto may_be_taken = [&](std::size_t i) {
    return round_up * (farthest(zeros[i][0]) + farthest(zeros[i][1])) >= least(zeros[1 - i]);
  };
  residual_ = rounding.residual(std::max(least(zeros[0]), least(zeros[1])), root_error);
  for (const std::size_t below : {1, 0}) {
    ratio_ = {infinity, -infinity};
    for (const std::size_t i : {0, 1}) {
      if (!may_be_taken(i)) continue;
      const Zero& zero = zeros[i];
      ratio_ = union_of(
          ratio_, nearest(zero[below]) > 0 ? zero[1 - below] * inverse_of(zero[below]) : Interval(-infinity, infinity));
    }
    inverted_ = below == 0;
    if (farthest(ratio_) < infinity) return true;
  }
  return false;
}

std::optional<Enclosure> QuarticCell::enclosure() {
  if (!find_ratio()) return std::nullopt;
  const SmoothQuartic& curve = proof_->curve_;
  const BinaryForm<Vector4>& scaled = inverted_ ? curve.second : curve.first;
  const BinaryForm<Vector4>& plain = inverted_ ? curve.first : curve.second;
  // On the chord, forms of different degrees shrink by different factors.
  const double shrink = scaled.size() == plain.size() ? 1 : square(shortest_);
  ratio_ = widened_by(ratio_, 8 * unit_roundoff * farthest(ratio_));
  const Interval on_chord = ratio_ * (scaled.size() < plain.size() ? Interval(shrink, 1) : Interval(1, 1 / shrink));
  std::optional<Enclosure> points(std::in_place);
  weights_ = {infinity, -infinity};
  for (const double ratio : {on_chord.first, on_chord.second}) {
    for (std::size_t i = 0; i < scaled.size(); ++i) {
      const Vector4 part = ratio * basis_.coefficient(scaled, i);
      for (std::size_t j = 0; j < plain.size(); ++j) {
        const Vector4 point = part + basis_.coefficient(plain, j);
        weights_ = union_of(weights_, {point.w(), point.w()});
        points->hull.emplace_back(point.head<3>() / point.w());
      }
    }
  }
  // Forms of degree 2 at most, on the curve and here; r ± b; the combination; and the division.
  constexpr double error = 22 * unit_roundoff;
  terms_ = farthest(union_of(ratio_, on_chord)) * proof_->sizes_[inverted_ ? 1 : 0] + proof_->sizes_[inverted_ ? 0 : 1];
  const double weight = nearest(widened_by(weights_, error * terms_[1]));
  if (!(weight > 0)) return std::nullopt;
  points->close();
  weights_ = {weight, farthest(weights_) / square(shortest_)};
  points->weight_error = error * terms_[1] / weight;
  points->displacement = error * terms_[0] / weight / (1 - std::min(points->weight_error, 0.5));
  return points;
}

double QuarticCell::distance(const Equation& equation, const Enclosure& points, double /*enough*/) const {
  const QuarticProof::Residual& residual = proof_->residuals_[&equation == proof_->residuals_[0].equation ? 0 : 1];
  const auto part = [&](std::size_t k) {
    const Form<double>& form = residual.forms[inverted_ ? 2 - k : k];
    return range_of(form, 2 * ChordBasis::conversion_error * sum_of_sizes(form));
  };
  const Interval value = (part(0) * ratio_ + Interval(2, 2) * part(1)) * ratio_ + part(2);
  // The matrix, two products of four terms, a sum of three, and the difference.
  constexpr double roundings = 14;
  const double error = roundings * equation.rounding(terms_[0], terms_[1]) +
                       abs(residual.multiple) * residual_ * square(1 + farthest(ratio_));
  return equation.distance(points, widened_by(value, error) * inverse_of(weights_ * weights_));
}

QuarticCell QuarticCell::halve() {
  const Vector2 mid = Vector2(from_.cosine + to_.cosine, from_.sine + to_.sine).normalized();
  QuarticCell first(*proof_, from_, {mid[0], mid[1]}, side_);
  *this = {*proof_, {mid[0], mid[1]}, to_, side_};
  return first;
}

bool each_quartic_cell(const QuarticProof& proof, const SmoothQuartic& curve, const Interval& range,
                       const std::function<bool(QuarticCell&)>& visit) {
  const auto between = [&](const Interval& angles, int side) {
    constexpr double widest = pi / 8;
    const auto [first, last] = widened_by(angles, 4 * epsilon * (1 + farthest(angles)));
    const auto count = static_cast<int>(std::ceil((last - first) / widest));
    Rotation<double> from = rotation(first);
    for (int k = 1; k <= count; ++k) {
      const Rotation<double> to = rotation(std::lerp(first, last, static_cast<double>(k) / count));
      QuarticCell cell(proof, std::exchange(from, to), to, side);
      if (!visit(cell)) return false;
    }
    return true;
  };
  if (!curve.turns) return between({range.first / 2, range.second / 2}, curve.sign);
  // Over each half-turn of t, ψ is monotone and r keeps its sign.
  for (auto k = static_cast<long>(std::floor(range.first / pi)); pi * static_cast<double>(k) < range.second; ++k) {
    const auto angle = [&](double t) {
      return curve.turns->middle + curve.turns->half_width * std::cos(std::clamp(t, pi * static_cast<double>(k),
                                                                                 pi * static_cast<double>(k + 1)));
    };
    if (!between(std::minmax({angle(range.first), angle(range.second)}), k % 2 == 0 ? 1 : -1)) return false;
  }
  return true;
}

}  // namespace segre::detail
