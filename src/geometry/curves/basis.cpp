#include "geometry/curves/basis.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"

namespace segre::detail {

std::size_t Knots::span_of(double t) const {
  const auto [first, last] = domain();
  const auto found =
      t < last ? std::ranges::upper_bound(values, std::max(t, first)) : std::ranges::lower_bound(values, last);
  return static_cast<std::size_t>(found - values.begin()) - 1;
}

std::vector<std::size_t> Knots::spans() const {
  std::vector<std::size_t> result;
  for (std::size_t i = degree; i < count(); ++i) {
    if (values[i] < values[i + 1]) result.push_back(i);
  }
  return result;
}

namespace {

// The recurrence of Cox and de Boor. A derivative is a difference of the functions of one degree less. The degree and
// the order may be constants, so that the loops are unrolled.
template <class Degree, class Order>
void fill_basis(const Knots& knots, std::size_t span, Degree degree, Order order, double t,
                std::array<Basis::Row, 3>& derivatives) {
  auto& [value, slope, bend] = derivatives;
  value[0] = 1;
  slope[0] = bend[0] = 0;
  for (std::size_t j = 1; j <= degree; ++j) {
    const bool differentiate = j + order > degree;
    std::array<double, 3> carried{};
    for (std::size_t k = 0; k < j; ++k) {
      const double low = knots.values[span + k + 1 - j];
      const double high = knots.values[span + k + 1];
      const double inverse = 1 / (high - low);
      if (differentiate) {
        const double of_slope = j + order > degree + 1 ? static_cast<double>(j) * inverse * slope[k] : 0;
        const double of_value = static_cast<double>(j) * inverse * value[k];
        bend[k] = std::exchange(carried[2], of_slope) - of_slope;
        slope[k] = std::exchange(carried[1], of_value) - of_value;
      }
      const double share = value[k] * inverse;
      value[k] = std::exchange(carried[0], (t - low) * share) + (high - t) * share;
    }
    value[j] = carried[0];
    slope[j] = carried[1];
    bend[j] = carried[2];
  }
}

template <std::size_t N>
constexpr std::integral_constant<std::size_t, N> fixed;

}  // namespace

Basis::Basis(const Knots& knots, double t, std::size_t order) : first(knots.span_of(t) - knots.degree) {
  const auto fill = [&](auto degree) {
    order == 0 ? fill_basis(knots, first + degree, degree, fixed<0>, t, derivatives)
               : fill_basis(knots, first + degree, degree, fixed<2>, t, derivatives);
  };
  if (knots.degree == 2) {
    fill(fixed<2>);
  } else if (knots.degree == 3) {
    fill(fixed<3>);
  } else if (knots.degree == 5) {
    fill(fixed<5>);
  } else {
    fill(knots.degree);
  }
}

void check_knots(const std::vector<double>& knots, int degree, std::size_t count, const char* field) {
  if (degree < 1 || degree > max_degree)
    throw InvalidInput("degree",
                       "must be from 1 to " + std::to_string(max_degree) + ", but is " + std::to_string(degree));
  const auto order = static_cast<std::size_t>(degree) + 1;
  if (count < order) {
    throw InvalidInput("points", "degree " + std::to_string(degree) + " needs at least " + std::to_string(order) +
                                     " in a row, but there are " + std::to_string(count));
  }
  if (knots.size() != count + order) {
    throw InvalidInput(field, std::to_string(count) + " points of degree " + std::to_string(degree) + " need " +
                                  std::to_string(count + order) + " knots, but there are " +
                                  std::to_string(knots.size()));
  }
  const auto [first, last] = Knots(knots, degree).domain();
  for (std::size_t i = 0; i < knots.size(); ++i) {
    check_length(knots[i], field);
    if (i > 0 && knots[i] < knots[i - 1])
      throw InvalidInput(field, "must not decrease, but " + text(knots[i]) + " follows " + text(knots[i - 1]));
    if (i > 0 && knots[i] > knots[i - 1] && knots[i] - knots[i - 1] < 1 / max_length)
      throw InvalidInput(field, "has a step below the limit of 1e-50");
    if (i + 1 >= order && knots[i] == knots[i + 1 - order] && knots[i] > first && knots[i] < last)
      throw InvalidInput(field, "repeats " + text(knots[i]) + " more often than the degree, which leaves a gap");
  }
  if (!(first < last)) throw InvalidInput(field, "leaves an empty domain");
}

void check_weight(double weight) { check_radius(weight, "weights"); }

void check_spline(const NurbsCurve& curve) {
  check_knots(curve.knots, curve.degree, curve.points.size(), "knots");
  double size = 0;
  for (const Vector3& point : curve.points) {
    check_position(point, "points");
    size = std::max(size, max_norm(point));
  }
  if (!curve.weights.empty() && curve.weights.size() != curve.points.size())
    throw InvalidInput("weights", "must be as many as the points");
  for (const double weight : curve.weights) check_weight(weight);
  const Knots knots(curve.knots, curve.degree);
  const auto end = [&](double t) { return bezier_of(curve, knots.span_of(t)); };
  constexpr double widest_gap = 1e-9;
  if (curve.periodic &&
      (projected(end(-infinity).front()) - projected(end(infinity).back())).norm() > widest_gap * size)
    throw InvalidInput("periodic", "is set, but the curve's ends do not meet");
}

Derivatives derivatives_of(const NurbsCurve& curve, double t, std::size_t order) {
  const Knots knots(curve.knots, curve.degree);
  const auto [first, last] = knots.domain();
  const Basis basis(knots, curve.periodic ? wrapped(t, first, last - first) : t, order);
  // About a control point, so that the derivatives do not cancel far from the origin.
  const Vector3& origin = curve.points[basis.first];
  std::array<Eigen::Vector4d, 3> sums{Eigen::Vector4d::Zero(), Eigen::Vector4d::Zero(), Eigen::Vector4d::Zero()};
  for (std::size_t k = 0; k <= knots.degree; ++k) {
    const Vector4 x =
        weighted(curve.points[basis.first + k] - origin, curve.weights.empty() ? 1 : curve.weights[basis.first + k]);
    for (std::size_t i = 0; i <= order; ++i) sums[i] += basis.derivatives[i][k] * x;
  }
  const double inverse = 1 / sums[0].w();
  const Vector3 point = sums[0].head<3>() * inverse;
  const Vector3 velocity = (sums[1].head<3>() - sums[1].w() * point) * inverse;
  return {origin + point, velocity, (sums[2].head<3>() - 2 * sums[1].w() * velocity - sums[2].w() * point) * inverse};
}

Polygon<Vector4> bezier_of(const NurbsCurve& curve, std::size_t span) {
  const Knots knots(curve.knots, curve.degree);
  Polygon<Vector4> points;
  for (std::size_t i = span - knots.degree; i <= span; ++i)
    points.push_back(weighted(curve.points[i], curve.weights.empty() ? 1 : curve.weights[i]));
  knots.to_bezier(span, points.data());
  return points;
}

}  // namespace segre::detail
