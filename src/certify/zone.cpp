#include "certify/zone.hpp"

#include "geometry/curves/clip.hpp"
#include "geometry/curves/evaluate.hpp"

namespace segre::detail {

std::optional<double> ToleranceZone::gap(const Line& line, const Interval& range) const {
  if (general != nullptr) {
    const Curve curve(Unchecked{}, line, CurveKind::line, line.point, range, false, 1);
    return general->prove(curve, range, region.limit);
  }
  const double most = std::max(segment_gap(*first, line.point, line.direction, range),
                               segment_gap(*second, line.point, line.direction, range));
  const double rounding = coordinate_rounding * (max_norm(line.point) + farthest(range));
  return most <= region.limit + rounding ? std::optional(most) : std::nullopt;
}

std::optional<double> ToleranceZone::gap(const Curve& curve) const {
  const auto both_nappes = [](Natural surface) {
    surface.one_nappe = false;
    return Equation(surface, nullptr);
  };
  const Certifier certifier = general != nullptr ? *general : Certifier({both_nappes(*first), both_nappes(*second)});
  const Box box = region.box();
  double most = 0;
  for (const Interval& span : spans_inside(curve, {.box = &box, .slack = region.limit})) {
    const std::optional<double> found = certifier.prove(curve, span, region.limit);
    if (!found) return std::nullopt;
    most = std::max(most, *found);
  }
  return most;
}

double ToleranceZone::straight_bound(const Intersection& answer, const std::optional<double>& known) const {
  double most = 0;
  const auto include = [&](const Line& line, const Interval& range, const std::optional<double>& bound) {
    most = std::max({most, line_bound(*first, line, range, bound), line_bound(*second, line, range, bound)});
  };
  for (const Point& point : answer.points) include({point.position, {0, 0, 1}}, {0, 0}, std::nullopt);
  for (const Curve& curve : answer.curves) {
    const auto* line = curve.get_if<Line>();
    if (line == nullptr) return infinity;
    const Line from_vertex{vertex_of(curve), line->direction};
    Interval range = curve.domain();
    if (!region.clips) {
      const Interval inside = region.line_range(from_vertex.point, from_vertex.direction, region.limit);
      range = {std::max(range.first, inside.first), std::min(range.second, inside.second)};
    }
    if (!(range.first <= range.second && farthest(range) < infinity)) return infinity;
    include(from_vertex, range, known);
  }
  return most;
}

}  // namespace segre::detail
