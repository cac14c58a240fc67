#include "certify/bezier_cell.hpp"

#include "support/stop.hpp"

namespace segre::detail {
namespace {

Quad in_lanes(const Point4<double>& x) { return Quad{x[0], x[1], x[2], x[3]}; }
TwofoldOf<Quad> in_lanes(const Point4<Twofold>& x) { return TwofoldOf<Quad>(std::span<const Twofold, 4>(&x[0], 4)); }

}  // namespace

std::optional<Enclosure> BezierCell::enclosure() const {
  std::optional<Enclosure> points(std::in_place);
  const double side = std::copysign(1.0, controls_[0].weight);
  for (const Control& control : controls_) {
    if (!(side * control.weight > 0)) return std::nullopt;
    const double inverse = 1 / control.weight;
    points->hull.emplace_back(inverse * control.position);
    points->displacement = std::max(control.position_error * abs(inverse), points->displacement);
    points->weight_error = std::max(control.weight_error * abs(inverse), points->weight_error);
  }
  points->close();
  // Two roundings in the curve's own division, two in this one, and four from the binomials that join the weights.
  points->displacement =
      points->displacement / (1 - std::min(points->weight_error, 0.5)) + 8 * unit_roundoff * points->size;
  return points;
}

// With pᵢ = C(n, i) wᵢ (yᵢ, 1), the coefficient k is the sum of pᵢᵀ M pⱼ over i + j = k.
template <class T>
Interval BezierCell::values(const Matrix<T>& matrix, const Enclosure& points) const {
  using Four = decltype(in_lanes(matrix[0]));
  const std::size_t count = controls_.size();
  checkpoint(static_cast<Work>((std::same_as<T, double> ? 1 : 4) * count * (count + 8)));
  const double scale = times_power_of_two(1, -binary_order(controls_[0].weight));
  return vectorised([&] {
    // Outside AVX code, a compiler may report half the alignment that it assumes within.
    struct alignas(sizeof(Quad)) Term {
      Four point;
      Four image;
      double weight;
    };
    const std::array rows{in_lanes(matrix[0]), in_lanes(matrix[1]), in_lanes(matrix[2]), in_lanes(matrix[3])};
    const auto all = [](double x) { return Four(Quad{x, x, x, x}); };
    SmallVector<Term, 21> terms;
    double binomial = 1;
    for (std::size_t i = 0; i < count; ++i) {
      const Vector3& y = points.hull[i];
      const double weight = binomial * (scale * controls_[i].weight);
      binomial = binomial * static_cast<double>(count - 1 - i) / static_cast<double>(i + 1);
      const Four image = (all(y.x()) * rows[0] + all(y.y()) * rows[1]) + (all(y.z()) * rows[2] + rows[3]);
      terms.push_back({all(weight) * Four(Quad{y.x(), y.y(), y.z(), 1}), all(weight) * image, weight});
    }
    Interval range(infinity, -infinity);
    double check = 0;
    for (std::size_t k = 0; k + 1 < 2 * count; ++k) {
      Four sum{};
      double total = 0;
      for (std::size_t i = k < count ? 0 : k + 1 - count; 2 * i < k; ++i) {
        sum = sum + terms[i].image * terms[k - i].point;
        total += terms[i].weight * terms[k - i].weight;
      }
      if (const Term& middle = terms[k / 2]; k % 2 == 0) {
        sum = (sum + sum) + middle.image * middle.point;
        total = 2 * total + square(middle.weight);
      }
      const double value = to_double((sum[0] + sum[1]) + (sum[2] + sum[3])) / total;
      check += value;
      range = {std::min(range.first, value), std::max(range.second, value)};
    }
    return std::isfinite(check) ? range : Interval(-infinity, infinity);
  });
}

double BezierCell::distance(const Equation& equation, const Enclosure& points, double enough) const {
  // The matrix, its product with a point (3), two weights, their product, a sum of half the count and one of four (2),
  // and the division.
  const double roundings = 12 + static_cast<double>(controls_.size()) / 2;
  const double error = roundings * equation.rounding(points.size);
  const Interval range = values(equation.matrix(), points);
  const double bound = equation.distance(points, {range.first - error, range.second + error});
  // Beyond this, the error changes the bound by less than the gap between the usable share and the tolerance.
  const bool clear = (1 - usable_share) / 4 * farthest(range) > error;
  return bound <= enough || clear ? bound : equation.distance(points, values(equation.precise(), points));
}

BezierCell BezierCell::split(double share) {
  // Each level of de Casteljau's algorithm rounds once at a half, and otherwise three times.
  const double error = (share == 0.5 ? 1 : 3) * static_cast<double>(controls_.size() - 1) * unit_roundoff;
  for (Control& control : controls_) {
    control.position_error += error * control.position.norm();
    control.weight_error += error * abs(control.weight);
  }
  BezierCell first({});
  for (std::size_t count = controls_.size(); count > 0; --count) {
    first.controls_.push_back(controls_[0]);
    for (std::size_t k = 0; k + 1 < count; ++k) {
      const Control& p = controls_[k];
      const Control& q = controls_[k + 1];
      const auto mix = [=](double x, double y) { return (1 - share) * x + share * y; };
      controls_[k] = {(1 - share) * p.position + share * q.position, mix(p.weight, q.weight),
                      mix(p.position_error, q.position_error), mix(p.weight_error, q.weight_error)};
    }
  }
  return first;
}

BezierCell BezierCell::halve() { return split(0.5); }

void BezierCell::restrict(double first, double last) {
  // The shares are rounded, so a little more is kept.
  last = std::min(last + 2 * epsilon, 1.0);
  first = first / last - 2 * epsilon;
  if (last < 1) *this = split(last);
  if (first > 0) split(first);
}

}  // namespace segre::detail
