#include "certify/bezier_cell.hpp"

namespace segre::detail {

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

template <class T>
Interval BezierCell::values(const Matrix<T>& matrix, const Enclosure& points) const {
  const std::size_t count = controls_.size();
  const double scale = times_power_of_two(1, -binary_order(controls_[0].weight));
  SmallVector<double, 21> weights;
  double binomial = 1;
  for (std::size_t i = 0; i < count; ++i) {
    weights.push_back(binomial * (scale * controls_[i].weight));
    binomial = binomial * static_cast<double>(count - 1 - i) / static_cast<double>(i + 1);
  }
  SmallVector<T, 41> sums(2 * count - 1);
  SmallVector<double, 41> totals(2 * count - 1);
  for (std::size_t i = 0; i < count; ++i) {
    const Vector3& y = points.hull[i];
    const Point4<T> image = times(matrix, Point4<T>{{y.x(), y.y(), y.z(), 1}});
    for (std::size_t j = 0; j <= i; ++j) {
      const Vector3& z = points.hull[j];
      const double share = (j < i ? 2 : 1) * weights[j];
      sums[i + j] =
          sums[i + j] + (T(share) * weights[i]) * (image[0] * z.x() + image[1] * z.y() + image[2] * z.z() + image[3]);
      totals[i + j] += share * weights[i];
    }
  }
  Interval range(infinity, -infinity);
  for (std::size_t k = 0; k < sums.size(); ++k) {
    const double value = to_double(sums[k]) / totals[k];
    if (!std::isfinite(value)) return {-infinity, infinity};
    range = {std::min(range.first, value), std::max(range.second, value)};
  }
  return range;
}

double BezierCell::distance(const Equation& equation, const Enclosure& points, double enough) const {
  // The matrix, two products of four terms, the weights, and a sum of half the count.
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
