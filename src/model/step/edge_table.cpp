#include "model/step/edge_table.hpp"

#include "geometry/curves/evaluate.hpp"
#include "model/step/corners.hpp"
#include "model/step/spline_parts.hpp"
#include "segre/surface_map.hpp"

namespace segre::detail {
namespace {

/// A line, a circle, an ellipse or a spline.
Curve writable(const Curve& curve, double tolerance) {
  // Readers evaluate an ellipse from its centre, so a very long one would lose digits.
  constexpr double most_elongation = 1e3;
  const auto* oval = curve.get_if<Ellipse>();
  if (curve.kind() <= CurveKind::circle ||
      (oval != nullptr && oval->major_radius < most_elongation * oval->minor_radius))
    return curve;
  return Curve(to_nurbs(curve.trimmed(curve.domain().first, curve.domain().second), tolerance).curve);
}

Curve writable_arc(Curve curve, const Interval& range) {
  const double length = range.second - range.first;
  if (const auto* line = curve.get_if<Line>())
    return Curve(Line{curve.point(range.first), line->direction}).trimmed(0, length);
  if (const auto* spline = curve.get_if<NurbsCurve>()) {
    const double first = wrapped(range.first, curve.domain().first, period_of(curve));
    return Curve(clamped_part(*spline, {first, first + length}));
  }
  // An angle that is a rounding short of a whole turn is 0 to OpenCASCADE.
  constexpr double rounding = 1e-9;
  const double first = wrapped(range.first, -rounding, 2 * pi);
  set_domain(curve, {first, first + length});
  return curve;
}

}  // namespace

EdgeTable::EdgeTable(const Solid& solid)
    : vertices(solid.vertices), tolerance(solid.vertex_tolerance), resolution(tolerance / 8) {
  const std::vector<Interval> ranges = uncrossed_ranges(solid);
  for (std::size_t k = 0; k < ranges.size(); ++k) {
    const Solid::Edge& edge = solid.edges[k];
    Curve curve = edge.curve;
    if (ranges[k] == curve.domain()) {
      curve = writable(curve, solid.tolerance / 4);
    } else {
      // Readers end a line or a conic at the foot of its vertex, so only a spline can stop short of that.
      set_domain(curve, ranges[k]);
      curve = Curve(to_smooth_spline(curve, tolerance / 64).curve);
    }
    add_edge(curve, curve.domain(), edge.vertices);
  }
}

std::size_t EdgeTable::add_vertex(const Vector3& position) {
  vertices.push_back(position);
  return vertices.size() - 1;
}

std::size_t EdgeTable::add_edge(const Curve& curve, const Interval& range, const std::optional<IndexPair>& ends) {
  edges.push_back({writable_arc(curve, range), ends, edges.size()});
  return edges.size() - 1;
}

std::vector<std::size_t> EdgeTable::split(std::size_t edge, const std::vector<double>& parameters) {
  Edge& own = edges[edge];
  const Interval domain = own.curve.domain();
  std::vector<std::size_t> found;
  std::vector<std::pair<double, std::size_t>> stops;
  for (const double t : parameters) {
    const Vector3 x = own.curve.point(t);
    const bool late = t > middle(domain);
    if (own.vertices && (x - own.curve.point(late ? domain.second : domain.first)).norm() <= resolution) {
      found.push_back((*own.vertices)[late ? 1 : 0]);
    } else {
      found.push_back(stops.emplace_back(t, add_vertex(x)).second);
    }
  }
  if (stops.empty()) return found;
  if (own.vertices) {
    stops.emplace(stops.begin(), domain.first, (*own.vertices)[0]);
    stops.emplace_back(domain.second, (*own.vertices)[1]);
  } else {
    stops.emplace_back(stops[0].first + period_of(own.curve), std::size_t{stops[0].second});
  }
  for (std::size_t k = 1; k < stops.size(); ++k) {
    own.parts.push_back(
        add_edge(own.curve, {stops[k - 1].first, stops[k].first}, IndexPair{stops[k - 1].second, stops[k].second}));
    edges.back().whole = own.whole;
  }
  return found;
}

Coedges EdgeTable::current(const Coedges& coedges) const {
  Coedges found;
  for (Coedges waiting(coedges.rbegin(), coedges.rend()); !waiting.empty();) {
    const Solid::Coedge next = waiting.back();
    waiting.pop_back();
    const std::vector<std::size_t>& parts = edges[next.edge].parts;
    if (parts.empty()) found.push_back(next);
    for (std::size_t k = 0; k < parts.size(); ++k)
      waiting.push_back({parts[next.forward ? parts.size() - 1 - k : k], next.forward});
  }
  return found;
}

std::optional<std::size_t> EdgeTable::start(const Solid::Coedge& coedge) const {
  const std::optional<IndexPair>& ends = edges[coedge.edge].vertices;
  return ends ? std::optional((*ends)[coedge.forward ? 0 : 1]) : std::nullopt;
}

}  // namespace segre::detail
