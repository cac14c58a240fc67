#include "model/step/corners.hpp"

#include "geometry/curves/evaluate.hpp"

namespace segre::detail {
namespace {

struct EdgeEnd {
  EdgeEnd(const Solid& solid, std::size_t index, bool at_last)
      : edge(index),
        last(at_last),
        curve(&solid.edges[index].curve),
        parameter(at_last ? curve->domain().second : curve->domain().first) {}

  /// How far along the edge a parameter is from this end, as a share of the domain.
  [[nodiscard]] double depth(double t) const {
    return (last ? -1 : 1) * (t - parameter) / 2 / half_width(curve->domain());
  }

  std::size_t edge;
  bool last;
  const Curve* curve;
  double parameter;
};

/// By Newton's method from the ends. Null unless it is in the quarter of each edge that is nearest to its end.
std::optional<Vector2> crossing_near(const std::array<EdgeEnd, 2>& ends) {
  constexpr int steps = 4;
  Vector2 t(ends[0].parameter, ends[1].parameter);
  for (int step = 0; step < steps; ++step) {
    const Derivatives a = ends[0].curve->derivatives(t[0]);
    const Derivatives b = ends[1].curve->derivatives(t[1]);
    const Vector3 normal = cross(a.first, b.first);
    const Vector3 gap = b.point - a.point;
    t += Vector2(cross(gap, b.first).dot(normal), cross(gap, a.first).dot(normal)) / normal.squaredNorm();
    for (const int k : {0, 1}) {
      if (const double depth = ends[k].depth(t[k]); !(depth > 0 && depth < 0.25)) return std::nullopt;
    }
  }
  return t;
}

}  // namespace

std::vector<Interval> uncrossed_ranges(const Solid& solid) {
  constexpr double clearance = 1.25;
  std::vector<Interval> ranges;
  // Curves in parameters are no finer than this.
  std::vector<double> radii(solid.vertices.size(), solid.vertex_tolerance / 64);
  for (const Solid::Edge& edge : solid.edges) {
    const auto [first, last] = ranges.emplace_back(edge.curve.domain());
    for (std::size_t end = 0; end < 2 && edge.vertices; ++end) {
      const std::size_t vertex = (*edge.vertices)[end];
      radii[vertex] =
          std::max(radii[vertex], (edge.curve.point(end == 0 ? first : last) - solid.vertices[vertex]).norm());
    }
  }
  const auto uncross = [&](const Solid::Coedge& from, const Solid::Coedge& to) {
    const std::optional<IndexPair>& vertices = solid.edges[from.edge].vertices;
    const std::array ends{EdgeEnd(solid, from.edge, from.forward), EdgeEnd(solid, to.edge, !to.forward)};
    const std::optional<Vector2> t = vertices ? crossing_near(ends) : std::nullopt;
    if (!vertices || !t) return;
    const std::size_t vertex = (*vertices)[from.forward ? 1 : 0];
    // It is enough to shorten one, and a line or a circle is spared if the other is neither.
    const int k = ends[0].curve->kind() < ends[1].curve->kind() ? 1 : 0;
    const auto reach = [&](double s) { return (ends[k].curve->point(s) - solid.vertices[vertex]).norm(); };
    const double stop = std::lerp(ends[k].parameter, (*t)[k], clearance);
    if (reach((*t)[k]) <= radii[vertex] || reach(stop) > solid.vertex_tolerance) return;
    Interval& range = ranges[ends[k].edge];
    range = ends[k].last ? Interval(range.first, std::min(range.second, stop))
                         : Interval(std::max(range.first, stop), range.second);
  };
  for (const Solid::Face& face : solid.faces) {
    for (const std::vector<Solid::Coedge>& loop : face.loops) {
      for (std::size_t k = 0; k < loop.size(); ++k) uncross(loop[k], loop[(k + 1) % loop.size()]);
    }
  }
  return ranges;
}

}  // namespace segre::detail
