#include "geometry/curves/basis.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"

namespace segre::detail {

std::vector<std::size_t> Knots::spans() const {
  std::vector<std::size_t> result;
  for (std::size_t i = degree; i < count(); ++i) {
    if (values[i] < values[i + 1]) result.push_back(i);
  }
  return result;
}

Basis::Basis(const Knots& knots, double t, std::size_t order) : first(knots.span_of(t) - knots.degree) {
  with_fixed_degree(knots.degree, [&](auto degree) {
    order == 0 ? fill_basis(knots, first + degree, degree, fixed<0>, t, derivatives)
               : fill_basis(knots, first + degree, degree, fixed<2>, t, derivatives);
  });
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
