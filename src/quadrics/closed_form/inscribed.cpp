// A cylinder or cone round a sphere S is S = L², for a plane L. Two round one sphere meet in the planes L1 = ±L2.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// Cylinders of one radius whose axes cross at a plain angle. Each plane that bisects the axes cuts an ellipse, and the
/// two cross at the ends of their common minor axis.
void add_mitre(const Natural& a, const Natural& b, const Vector3& center, const Vector3& minor_axis,
               const Vector3& focus, Intersection& out) {
  for (const double end : {-1.0, 1.0}) add_point(out, center + end * a.radius * minor_axis);
  for (const double side : {-1.0, 1.0}) {
    const Vector3 sum = a.axis + side * b.axis;
    const double secant = 2 / sum.norm();
    const Vector3 normal = secant / 2 * sum;
    const Vector3 along = cross(minor_axis, normal);
    const double way = std::copysign(1.0, along.dot(focus - center));
    const Ellipse ellipse{center, normal, way * along, secant * a.radius, a.radius};
    out.points[0].incidences.push_back({out.curves.size(), pi + way * pi / 2});
    out.points[1].incidences.push_back({out.curves.size(), pi - way * pi / 2});
    out.curves.emplace_back(Unchecked{}, ellipse, CurveKind::ellipse,
                            center + ellipse.major_radius * ellipse.major_axis, whole_turn, true, 1);
  }
}

/// The curves are cut from `a`.
bool add_sections(const Natural& a, const Natural& b, const ToleranceZone& zone, Intersection& out) {
  const double limit = zone.region.limit;
  const Vector3 normal = cross_units(a.axis, b.axis);
  const double sine = normal.norm();
  if (beyond_rounding(sine) == 0 || abs(normal.dot(b.point - a.point)) > limit * sine) return false;
  // Cones that are nearly the same meet in planes that rounding decides.
  constexpr double nearly_same = 1e-5;
  if (zone.first->shape == Shape::cone && sine + abs(a.sine - b.sine) < nearly_same) return false;
  const auto [height_a, height_b] = closest_heights(a, b);
  const Vector3 center = a.point + height_a * a.axis;
  const double radius = a.radius + abs(height_a) * a.sine;
  const double misfit = abs(normal.dot(b.point - a.point)) / sine + abs(radius - b.radius - abs(height_b) * b.sine);
  if (misfit > limit) return false;
  const Vector3 direction = normal / sine;
  // Beyond these, no section is thin enough to pass for lines, nor round enough for a circle.
  constexpr double plain_sine = 0.25;
  constexpr double least_radius = 1024;
  if (zone.second->shape == Shape::cylinder && sine > plain_sine && radius > least_radius * limit) {
    add_mitre(a, b, center, direction, zone.region.center, out);
    include_gap(out, misfit);
    return true;
  }

  // L = (axis · (x − center) + height sin²) / cos.
  const Vector3 slope_a = a.axis / a.cosine;
  const Vector3 slope_b = b.axis / b.cosine;
  const double level_a = height_a * square(a.sine) / a.cosine;
  // The second surface is moved to touch the same sphere.
  const double level_b = std::copysign(radius, height_b) * b.sine / b.cosine;
  const ToleranceZone rest = zone.less(misfit);
  // Where the axes nearly agree, the difference of their unit vectors needs to be made square to their sum.
  const bool equal = a.cosine == b.cosine;
  const auto plane_on = [&](double side) {
    Vector3 slope = slope_a + side * slope_b;
    if (equal && side * a.axis.dot(b.axis) < 0) slope = across(slope, unit(slope_a - side * slope_b));
    const Vector3 point = center - ((level_a + side * level_b) / slope.squaredNorm()) * slope;
    return Natural{.shape = Shape::plane, .point = point, .axis = unit(slope)};
  };
  const std::array planes{plane_on(-1), plane_on(1)};
  // A thin section is a contact along a ruling, which moving a cone may part. This is its semi-latus rectum.
  const auto thin = [&](const Natural& plane) {
    constexpr double margin = 64;  // The misfit then changes the width by less than a percent.
    const double width =
        a.radius * abs(plane.axis.dot(a.axis)) + a.sine / a.cosine * abs(plane.axis.dot(a.point - plane.point));
    return margin * misfit > std::max(width, limit);
  };
  if (zone.second->shape == Shape::cone && std::ranges::any_of(planes, thin)) return false;
  double line_gap = 0;
  for (const Natural& plane : planes) {
    const std::size_t count = out.curves.size();
    const std::optional<double> before = out.error_bound;
    cut(plane, a, rest, 1, out);
    // A tangent line is measured against both surfaces, and so needs no bound through the plane.
    const Line* line =
        out.curves.size() == count + 1 && out.points.empty() ? out.curves.back().get_if<Line>() : nullptr;
    if (const std::optional<double> gap = line != nullptr ? zone.gap(*line) : std::nullopt) {
      line_gap = std::max(line_gap, *gap);
      out.error_bound = before;
    }
  }
  // On the first surface the second's equation is cos² (L1 + L2) (L1 − L2). One factor is the rounding of a plane, and
  // the other is at most twice the distance from the centre.
  const double plane_error = closed_form_rounding * (zone.size() + max_norm(center)) * (1 / a.cosine + 1 / b.cosine);
  include_gap_to_other(a, b, 2 * square(b.cosine) * plane_error * zone.region.farthest_from(center), misfit, limit,
                       out);
  include_gap(out, line_gap);

  // The curves cross where the line L1 = L2 = 0 meets the sphere.
  const Vector3 foot = cross(level_b * b.cosine * a.axis - level_a * a.cosine * b.axis, direction) / sine;
  const double gap = foot.norm() - radius;
  if (zone.contains(center + foot)) {
    add_point(out, center + foot);
    include_gap(out, zone.gap(center + foot));
  } else if (gap < 0) {
    const Vector3 aside = sqrt(-gap * (radius + foot.norm())) * direction;
    add_point(out, center + foot - aside);
    add_point(out, center + foot + aside);
    include_gap(out, std::max(zone.gap(center + foot - aside), zone.gap(center + foot + aside)));
  }
  return true;
}

}  // namespace

bool common_inscribed_sphere(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  // Beside an apex only the cone's own sections are accurate. Of two cones, that is the one whose apex is nearer the
  // other.
  const bool second = b.shape == Shape::cone && (a.shape == Shape::cone ? distance(a, b.point) < distance(b, a.point)
                                                                        : zone.region.clamp(b.point) == b.point);
  return second ? add_sections(b, a, zone, out) : add_sections(a, b, zone, out);
}

}  // namespace segre::detail
