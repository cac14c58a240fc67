// A point or a curve with a surface, and so three surfaces.
#include "geometry/boxes.hpp"
#include "geometry/curves/clip.hpp"
#include "geometry/validate.hpp"
#include "marching/contact/along.hpp"

namespace segre {

using namespace detail;

double distance(const Surface& surface, const Vector3& point) {
  check_position(point, "point");
  const Natural& natural = natural_of(surface);
  if (natural.one_nappe) {
    const Vector3 offset = point - natural.point;
    const Vector2 profile(across(offset, natural.axis).norm(), offset.dot(natural.axis));
    return profile.dot(Vector2(natural.sine, natural.cosine)) < 0
               ? offset.norm()
               : abs(profile.dot(Vector2(natural.cosine, -natural.sine)));
  }
  const double size = surface.get_if<NurbsSurface>() != nullptr ? patch_of(surface)->size() : 1;
  const Sheet sheet(surface, {point, 1}, 1e-10 * (size + max_norm(point)));
  if (sheet.quadric) return sheet.quadric->distance(point);
  if (!sheet.patch) return sheet.probe(point, {0, 0}).total_distance();
  const Foot foot = sheet.patch->nearest(point, infinity, 1e-14 * (size + max_norm(point))).value();
  return (foot.jet.point - point).norm();
}

CurveContact intersect(const Curve& curve, const Surface& surface, const Options& options) {
  check(options);
  const Natural& natural = natural_of(surface);
  const auto [anchor, extent] = anchor_of(curve);
  const double size =
      extent + natural.radius + natural.major + (natural.shape < Shape::general ? (anchor - natural.point).norm() : 0);
  const double tolerance =
      std::max(options.tolerance, marching_rounding * (max_norm(anchor) + size + natural.magnitude));
  const Sheet sheet(surface, {anchor, size}, tolerance);
  std::optional<Box> box = options.box;
  const bool bounded = std::isfinite(half_width(curve.domain()));
  if (sheet.bounds && !bounded)
    box = overlap(box.value_or(grown(*sheet.bounds, infinity)), grown(*sheet.bounds, diagonal(*sheet.bounds) / 8));
  CurveContact out;
  if (box && is_empty(*box)) return out;
  decltype(Intersection::curves) arcs{curve};
  if (box) clip(arcs, {.box = &*box, .slack = tolerance});
  const auto on_kept_nappe = [&](const Vector3& x) {
    return !natural.one_nappe || natural.axis.dot(x - natural.point) >= -tolerance;
  };
  Budget budget(options);
  for (const Curve& arc : arcs) {
    const std::vector<BezierArc> parts = graded_arcs(arc, anchor, size, tolerance / 16);
    const Meetings meetings = meet(arc, parts, sheet, usable_share * tolerance, budget);
    for (const CurveContact::Point& point : meetings.points) {
      if (on_kept_nappe(point.position)) out.points.push_back(point);
    }
    for (const Meetings::Overlap& overlap : meetings.overlaps) {
      decltype(Intersection::curves) kept{arc};
      const Interval range(
          overlap.range.first == parts.front().range.first ? arc.domain().first : overlap.range.first,
          overlap.range.second == parts.back().range.second ? arc.domain().second : overlap.range.second);
      if (range != arc.domain()) set_domain(kept[0], range);
      if (natural.one_nappe) clip(kept, {.others = {{natural.point, natural.axis}}, .slack = tolerance});
      for (const Curve& part : kept) out.overlaps.push_back(part.domain());
    }
  }
  std::ranges::sort(out.points, {}, &CurveContact::Point::parameter);
  std::ranges::sort(out.overlaps);
  out.complete = !budget.exhausted();
  return out;
}

Intersection common_points(const Surface& a, const Surface& b, const Surface& c, const Options& options) {
  Intersection out = intersect(a, b, options);
  const Surface* third = &c;
  if (out.coincident) {
    out = intersect(a, c, options);
    third = &b;
  }
  const auto curves = std::exchange(out.curves, {});
  const auto points = std::exchange(out.points, {});
  Options along = options;
  along.tolerance = out.tolerance;
  const auto add = [&](const Vector3& x) {
    const double near = 8 * (out.tolerance + marching_rounding * max_norm(x));
    const auto same = [&](const Point& point) { return (point.position - x).norm() <= near; };
    const auto holds = [&](const Curve& curve) { return (curve.point(curve.nearest_parameter(x)) - x).norm() <= near; };
    if (std::ranges::none_of(out.points, same) && std::ranges::none_of(out.curves, holds))
      add_point(out, x, PointKind::isolated);
  };
  std::vector<Vector3> found;
  for (const Curve& curve : curves) {
    const CurveContact contact = intersect(curve, *third, along);
    out.complete = out.complete && contact.complete;
    for (const Interval& range : contact.overlaps)
      out.curves.push_back(range == curve.domain() ? curve : curve.trimmed(range.first, range.second));
    for (const CurveContact::Point& point : contact.points) found.push_back(point.position);
  }
  for (const Point& point : points) {
    const double max_gap = out.tolerance + marching_rounding * max_norm(point.position);
    if (point.kind == PointKind::isolated && distance(*third, point.position) <= max_gap)
      found.push_back(point.position);
  }
  for (const Vector3& x : found) add(x);
  out.type.reset();
  out.error_bound.reset();
  return out;
}

}  // namespace segre
