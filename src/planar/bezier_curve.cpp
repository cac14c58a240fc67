#include "planar/events.hpp"

namespace segre {

using namespace detail;

planar::BezierCurve detail::exact_bezier_curve(std::vector<ExactNode> nodes) {
  const planar::BezierCurve rounded(to_double(nodes));
  return {Unchecked{}, {rounded.nodes(), std::make_shared<const ExactNodes>(ExactNodes{std::move(nodes)})}};
}

std::vector<ExactNode> detail::exact_nodes(const planar::BezierCurve& curve) {
  if (internals(curve).exact) return internals(curve).exact->points;
  std::vector<ExactNode> nodes;
  for (const Vector2& node : curve.nodes()) nodes.push_back({{Fraction::of(node.x()), Fraction::of(node.y())}});
  return nodes;
}

double detail::swept(const planar::BezierCurve& curve, double start, double end, const Vector2& origin) {
  SmallVector<Vector2, 4> nodes = curve.nodes();
  for (Vector2& node : nodes) node -= origin;
  if (end < 1) nodes = split(nodes, end).first;
  if (start > 0) nodes = split(nodes, start / end).second;
  // The integral of a product of two Bernstein polynomials is a ratio of binomials.
  const std::size_t n = nodes.size() - 1;
  const std::array counts{binomials(n), binomials(n - 1), binomials(2 * n - 1)};
  double total = 0;
  for (std::size_t i = 0; i <= n; ++i) {
    for (std::size_t k = 0; k < n; ++k)
      total += counts[0][i] * counts[1][k] / counts[2][i + k] * wedge(nodes[i], Vector2(nodes[k + 1] - nodes[k]));
  }
  return total / 2;
}

namespace planar {
namespace {

template <class T>
BezierIntersection rounded(const Events<T>& events, const BezierCurve& a, const BezierCurve& b) {
  BezierIntersection out;
  for (const auto& point : events.points) {
    const std::array at{to_double(point.parameters[0]), to_double(point.parameters[1])};
    out.points.push_back({(a.point(at[0]) + b.point(at[1])) / 2, at, point.tangent});
  }
  for (const auto& ends : events.overlaps)
    out.overlaps.push_back(
        {{to_double(ends[0][0]), to_double(ends[1][0])}, {to_double(ends[0][1]), to_double(ends[1][1])}});
  std::ranges::sort(out.points, {}, &BezierIntersection::Point::parameters);
  std::ranges::sort(out.overlaps, {}, &BezierIntersection::Overlap::first);
  return out;
}

}  // namespace

BezierCurve::BezierCurve(const std::vector<Vector2>& nodes) {
  if (nodes.size() < 2) throw InvalidInput("nodes", "must be 2 at least");
  if (nodes.size() > max_degree + 1)
    throw InvalidInput("nodes", "make a degree beyond the limit of " + std::to_string(max_degree));
  for (const Vector2& node : nodes) check_position(in_space(node), "nodes");
  if (std::ranges::count(nodes, nodes[0]) == std::ssize(nodes)) throw InvalidInput("nodes", "are all one point");
  data_.nodes.append(nodes);
}

Vector2 BezierCurve::point(double t) const { return value_and_slope(data_.nodes, t).first; }
Vector2 BezierCurve::derivative(double t) const { return value_and_slope(data_.nodes, t).second; }

BezierIntersection intersect(const BezierCurve& a, const BezierCurve& b, const Options& options) {
  check(options);
  if (Events<double> plain; plain_crossings(a, b, options.tolerance, plain)) return rounded(plain, a, b);
  return options.tolerance > 0 ? rounded(near_events(a, b, options.tolerance), a, b)
                               : rounded(exact_events(a, b), a, b);
}

}  // namespace planar
}  // namespace segre
