#include "pipeline/finish.hpp"

#include "geometry/curves/clip.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"
#include "geometry/region.hpp"

namespace segre::detail {
namespace {

/// A point and a curve may each be off by the slack, and a shallow crossing magnifies that.
constexpr double incidence_margin = 8;

/// A curve on a cone reaches the plane that parts the nappes only at the apex.
void add_ends_at(const HalfSpace& nappe, double slack, Intersection& out) {
  for (const Curve& curve : out.curves) {
    for (const double t : {curve.domain().first, curve.domain().second}) {
      if (curve.closed() || std::isinf(t)) continue;
      const Vector3 end = curve.point(t);
      const double near = slack + coordinate_rounding * max_norm(end);
      const auto listed = [&](const Point& point) { return (point.position - end).norm() <= incidence_margin * near; };
      if (abs(nappe.normal.dot(end - nappe.point)) <= near && std::ranges::none_of(out.points, listed))
        add_point(out, end, PointKind::end);
    }
  }
}

/// Curves may reach far beyond the surfaces' own coordinates: to the clipping planes, or to the vertex from which a
/// conic is evaluated.
void admit_rounding(const Box* box, Intersection& out) {
  const double box_size = box != nullptr ? std::max(max_norm(box->low), max_norm(box->high)) : 0;
  for (const Curve& curve : out.curves) {
    out.tolerance = std::max(out.tolerance, coordinate_rounding * max_norm(vertex_of(curve)));
    if (piece_rounding * box_size <= out.tolerance || curve.closed()) continue;
    for (const double end : {curve.domain().first, curve.domain().second})
      out.tolerance = std::max(out.tolerance, piece_rounding * max_norm(curve.point(end)));
  }
}

std::size_t least_passages(PointKind kind) {
  if (kind == PointKind::crossing) return 2;
  return kind == PointKind::cusp ? 1 : 0;
}

/// False if the point is nothing special after all. `inside` says that it is on no clipping plane.
bool classify(Point& point, const Intersection& answer, bool inside, double slack) {
  if (point.kind == PointKind::isolated) return true;
  const auto count_within = [&](double near) {
    point.incidences.clear();
    for (std::size_t i = 0; i < answer.curves.size(); ++i) {
      for (const double t : passages(answer.curves[i], point.position, near)) point.incidences.push_back({i, t});
    }
    return point.incidences.size();
  };
  // Exact mode knows that its curves pass the point, where a small residual lets them stray farthest.
  const std::size_t known = answer.tolerance > 0 ? 0 : least_passages(point.kind);
  constexpr double wider = 32;  // Three steps span the gap from rounding to its square root.
  for (int attempt = 0; count_within(slack) < known && attempt < 3; ++attempt) slack *= wider;
  // The two passages of a node, with a loop between them that is within the slack, are a cusp.
  if (point.kind == PointKind::crossing && point.incidences.size() == 1 && inside) {
    const Curve& curve = answer.curves[point.incidences[0].curve];
    if (curve.kind() == CurveKind::quartic && curve.get_if<RationalCurve>() != nullptr) point.kind = PointKind::cusp;
  }
  if (point.kind == PointKind::cusp && !point.incidences.empty()) return true;
  if (point.incidences.size() == 1) return point.kind == PointKind::end;
  if (point.incidences.empty() && point.kind == PointKind::end) return false;
  point.kind = point.incidences.empty() ? PointKind::isolated : PointKind::crossing;
  return true;
}

/// From the point with index `first` on.
void settle_points(std::size_t first, const ClipPlanes& planes, double slack, Intersection& out) {
  auto& points = out.points;
  for (std::size_t i = points.size(); i-- > first;) {
    const Vector3& position = points[i].position;
    const double rounding = coordinate_rounding * max_norm(position);
    const double near = incidence_margin * (slack + rounding);
    const bool repeated = out.tolerance > 0 && std::any_of(points.begin(), points.begin() + i, [&](const Point& other) {
                            return (other.position - position).norm() <= near;
                          });
    const double depth = planes.depth(position);
    if (repeated || depth < -slack - rounding || !classify(points[i], out, depth > slack, near))
      points.erase(points.begin() + i);
  }
}

}  // namespace

void settle(const ClipPlanes& planes, Intersection& out) {
  if (out.tolerance > 0) admit_rounding(planes.box, out);
  if (!out.points.empty()) settle_points(0, planes, planes.slack, out);
  for (const HalfSpace& nappe : planes.others) {
    const std::size_t settled = out.points.size();
    add_ends_at(nappe, planes.slack, out);
    settle_points(settled, planes, planes.slack, out);
  }
}

void finish(const Natural& a, const Natural& b, const Box* box, double slack, Intersection& out) {
  if (out.curves.empty() && out.points.empty() && !(a.one_nappe && b.one_nappe)) return;
  const bool clips = box != nullptr || a.one_nappe || b.one_nappe;
  const auto is_loop = [](const Curve& curve) { return loop_of(curve) != nullptr; };
  const auto unsettled = [](const Point& point) { return point.incidences.empty(); };
  if (!clips && out.curves.empty() && out.points.size() == 1 && out.points[0].kind != PointKind::end) {
    out.points[0].kind = PointKind::isolated;
  } else if (!clips && std::ranges::none_of(out.curves, is_loop) && std::ranges::none_of(out.points, unsettled)) {
    if (out.tolerance > 0) admit_rounding(box, out);
  } else {
    const ClipPlanes planes = clip_planes(a, b, box, slack);
    clip_answer(a, b, planes, out);
    settle(planes, out);
  }
}

}  // namespace segre::detail
