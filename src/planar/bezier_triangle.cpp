#include "geometry/region.hpp"
#include "planar/internals.hpp"

namespace segre {

using namespace detail;

namespace {

/// Of the node that is i along s and j along t.
std::size_t index_of(int degree, int i, int j) { return j * (2 * degree + 3 - j) / 2 + i; }

std::size_t edge_node(int degree, int edge, int k) {
  return edge == 0   ? index_of(degree, k, 0)
         : edge == 1 ? index_of(degree, degree - k, k)
                     : index_of(degree, 0, degree - k);
}

int checked_degree(const std::vector<Vector2>& nodes) {
  int degree = 1;
  while (index_of(degree, 0, degree) + 1 < nodes.size() && degree <= planar::max_degree) ++degree;
  if (degree > planar::max_degree)
    throw InvalidInput("nodes", "make a degree beyond the limit of " + std::to_string(planar::max_degree));
  if (index_of(degree, 0, degree) + 1 != nodes.size())
    throw InvalidInput("nodes",
                       "must be 3, 6, 10 or another triangular number, but are " + std::to_string(nodes.size()));
  for (const Vector2& node : nodes) check_position(in_space(node), "nodes");
  return degree;
}

std::array<planar::BezierCurve, 3> edges_of(const std::vector<Vector2>& nodes) {
  const int degree = checked_degree(nodes);
  const auto edge = [&](int k) {
    BezierData data;
    for (int i = 0; i <= degree; ++i) data.nodes.push_back(nodes[edge_node(degree, k, i)]);
    return planar::BezierCurve(Unchecked{}, std::move(data));
  };
  return {edge(0), edge(1), edge(2)};
}

/// A triangular polynomial on the square of (u, v), where s = u (1 − v) and t = v. Rows go with v.
template <class Coefficient>
Net<double> on_square(int degree, Coefficient coefficient) {
  Net<double> net{static_cast<std::size_t>(degree) + 1, static_cast<std::size_t>(degree) + 1};
  net.entries.reserve(net.rows * net.columns);
  for (int j = 0; j <= degree; ++j) {
    Bernstein row;
    for (int i = 0; i + j <= degree; ++i) row.push_back(coefficient(i, j));
    row = elevated(row, net.columns);
    net.entries.insert(net.entries.end(), row.begin(), row.end());
  }
  return net;
}

bool nowhere_negative(Net<double>& f, double noise, int depth, int& visits_left) {
  if (bounds(f).first >= -noise) return true;
  if (std::min({f.entries.front(), f.entries.back(), f(0, f.columns - 1), f(f.rows - 1, 0)}) < -noise) return false;
  // A Jacobian that stays within rounding of 0 along a curve is not told from one that changes sign there.
  if (--visits_left < 0) return false;
  Net<double> first = f.halve(depth % 2);
  return nowhere_negative(first, noise, depth + 1, visits_left) && nowhere_negative(f, noise, depth + 1, visits_left);
}

bool positive_jacobian(const std::vector<Vector2>& nodes, int degree) {
  double size = 0;
  double magnitude = 0;
  for (const Vector2& node : nodes) {
    size = std::max(size, (node - nodes[0]).lpNorm<1>());
    magnitude = std::max(magnitude, node.lpNorm<1>());
  }
  const auto leg = [&](int i, int j, bool along_t) -> Vector2 {
    return nodes[index_of(degree, along_t ? i : i + 1, along_t ? j + 1 : j)] - nodes[index_of(degree, i, j)];
  };
  // It is enough that every leg along t is to the left of every leg along s.
  const int legs = degree * degree;
  bool plain = true;
  for (int k = 0; k < legs * legs && plain; ++k) {
    const std::array<int, 4> at{k / legs / degree, k / legs % degree, k % legs / degree, k % degree};
    plain = at[0] + at[1] >= degree || at[2] + at[3] >= degree ||
            wedge(leg(at[0], at[1], false), leg(at[2], at[3], true)) > 0;
  }
  if (plain) return true;
  const auto partial = [&](bool along_t, int c) {
    return on_square(degree - 1, [&](int i, int j) { return leg(i, j, along_t)[c]; });
  };
  Net<double> jacobian = product(partial(false, 0), partial(true, 1));
  const Net<double> other = product(partial(false, 1), partial(true, 0));
  for (std::size_t k = 0; k < other.entries.size(); ++k) jacobian.entries[k] -= other.entries[k];
  const double noise = coordinate_rounding * size * magnitude;
  int visits_left = 10'000;
  return bounds(jacobian).second > noise && nowhere_negative(jacobian, noise, 0, visits_left);
}

/// De Casteljau's algorithm, down to the three points of the tangent triangle.
std::array<Vector2, 3> last_triangle(const std::vector<Vector2>& nodes, int degree, double s, double t) {
  SmallVector<Vector2, 15> work;
  work.append(nodes);
  for (int level = degree; level > 1; --level) {
    for (int j = 0; j < level; ++j) {
      for (int i = 0; i + j < level; ++i) {
        Vector2& node = work[index_of(degree, i, j)];
        node = (1 - s - t) * node + s * work[index_of(degree, i + 1, j)] + t * work[index_of(degree, i, j + 1)];
      }
    }
  }
  return {work[0], work[1], work[index_of(degree, 0, 1)]};
}

/// Halves the square while its image may hold the point, and tries Newton's method from each small part.
class Locator {
 public:
  Locator(const planar::BezierTriangle& triangle, const Vector2& point) : triangle_(triangle), point_(point) {
    for (const Vector2& node : triangle.nodes()) noise_ = std::max(noise_, 2 * coordinate_rounding * node.lpNorm<1>());
  }

  std::optional<Vector2> find() {
    const int degree = triangle_.degree();
    const auto coordinate = [&](int c) {
      return on_square(degree, [&](int i, int j) { return triangle_.nodes()[index_of(degree, i, j)][c] - point_[c]; });
    };
    std::array nets{coordinate(0), coordinate(1)};
    return visit(nets, {0.5, 0.5}, 0);
  }

 private:
  [[nodiscard]] std::optional<Vector2> newton(Vector2 at) const {
    for (int k = 0; k < 24 && at.cwiseAbs().maxCoeff() < 2; ++k) {
      const Vector2 step = triangle_.newton_step(point_, at) - at;
      at += step;
      if (step.lpNorm<1>() <= 4 * epsilon) break;
    }
    at = at.cwiseMax(0);
    at /= std::max(1.0, at.sum());
    return (triangle_.point(at[0], at[1]) - point_).lpNorm<1>() <= noise_ ? std::optional(at) : std::nullopt;
  }

  std::optional<Vector2> visit(std::array<Net<double>, 2>& nets, const Vector2& center, int depth) {
    constexpr int first_try = 4;
    constexpr int most_depth = 100;
    for (const Net<double>& net : nets) {
      if (bounds(net).first > noise_ || bounds(net).second < -noise_) return std::nullopt;
    }
    if (auto found =
            depth >= first_try && depth % 2 == 0 ? newton({center[1] * (1 - center[0]), center[0]}) : std::nullopt)
      return found;
    if (depth == most_depth || --visits_left_ < 0) return std::nullopt;
    std::array first{nets[0].halve(depth % 2), nets[1].halve(depth % 2)};
    const Vector2 step = std::ldexp(0.25, -depth / 2) * Vector2::Unit(depth % 2);
    std::optional<Vector2> found = visit(first, center - step, depth + 1);
    return found ? found : visit(nets, center + step, depth + 1);
  }

  const planar::BezierTriangle& triangle_;
  const Vector2& point_;
  double noise_ = 0;
  int visits_left_ = 20'000;
};

}  // namespace

namespace planar {

BezierTriangle::BezierTriangle(Unchecked tag, const ExactNodes& nodes) : BezierTriangle(to_double(nodes.points)) {
  for (int k = 0; k < 3; ++k) {
    ExactNodes exact;
    for (int i = 0; i <= degree(); ++i) exact.points.push_back(nodes.points[edge_node(degree(), k, i)]);
    edges_[k] = {tag, {edges_[k].nodes(), std::make_shared<const ExactNodes>(std::move(exact))}};
  }
}

BezierTriangle::BezierTriangle(std::vector<Vector2> nodes)
    : nodes_(std::move(nodes)), edges_(edges_of(nodes_)), valid_(positive_jacobian(nodes_, degree())) {
  for (const BezierCurve& edge : edges_)
    valid_ = valid_ && std::ranges::count(edge.nodes(), edge.nodes()[0]) <= degree();
}

Vector2 BezierTriangle::point(double s, double t) const {
  const auto [origin, along_s, along_t] = last_triangle(nodes_, degree(), s, t);
  return (1 - s - t) * origin + s * along_s + t * along_t;
}

std::array<Vector2, 2> BezierTriangle::derivatives(double s, double t) const {
  const auto [origin, along_s, along_t] = last_triangle(nodes_, degree(), s, t);
  return {degree() * (along_s - origin), degree() * (along_t - origin)};
}

double BezierTriangle::area() const {
  return (swept(edges_[0], 0, 1, nodes_[0]) + swept(edges_[1], 0, 1, nodes_[0]) + swept(edges_[2], 0, 1, nodes_[0])) /
         2;
}

std::optional<Vector2> BezierTriangle::locate(const Vector2& point) const {
  check_position(in_space(point), "point");
  return Locator(*this, point).find();
}

Vector2 BezierTriangle::newton_step(const Vector2& point, const Vector2& from) const {
  const auto [by_s, by_t] = derivatives(from[0], from[1]);
  const Vector2 rest = point - this->point(from[0], from[1]);
  const Vector2 step = Vector2(wedge(rest, by_t), wedge(by_s, rest)) / wedge(by_s, by_t);
  return step.allFinite() ? Vector2(from + step) : from;
}

}  // namespace planar
}  // namespace segre
