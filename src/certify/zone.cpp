#include "certify/zone.hpp"

#include "geometry/curves/clip.hpp"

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

}  // namespace segre::detail
