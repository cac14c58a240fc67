// A plane with a plane, a sphere, a cylinder or a cone.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

void cut_sphere(const Natural& plane, const Natural& sphere, double limit, int multiplicity, Intersection& out) {
  const double height = plane.axis.dot(sphere.point - plane.point);
  const double gap = abs(height) - sphere.radius;
  if (gap > limit) return;
  const Vector3 foot = sphere.point - height * plane.axis;
  if (gap >= -limit) {
    add_point(out, foot);
    include_gap(out, abs(gap));
  } else {
    add_circle(out, foot, plane.axis, sqrt(-gap * (sphere.radius + abs(height))), multiplicity);
  }
}

/// The plane runs along the cylinder's axis, or nearly so.
bool cut_lengthwise(const Natural& plane, const Natural& cylinder, const Region& region, int multiplicity,
                    Intersection& out) {
  const double rise = plane.axis.dot(cylinder.axis);
  // A section that is not thin stays an ellipse, however short its arc.
  if (abs(rise) > thin_ratio) return false;
  const Vector3 along = abs(rise) < epsilon ? cylinder.axis : unit(cylinder.axis - rise * plane.axis);
  const Vector3 center = cylinder.point + cylinder.axis.dot(region.center - cylinder.point) * cylinder.axis;
  const double height = plane.axis.dot(center - plane.point);
  const Vector3 foot = center - height * plane.axis;
  // At foot + t along, the axis is |height √(1 − rise²) + t rise| away.
  const double tilt = std::copysign(beyond_rounding(rise), rise);
  const auto gap = [&](double t) { return abs(height * along.dot(cylinder.axis) + t * tilt) - cylinder.radius; };
  const double drift = abs(tilt) * (region.extent_along(along) + cylinder.radius * abs(tilt));
  // Where the line is farther from the region than the section is wide, the section is not in it either.
  const auto half_chord = [&] { return sqrt(2 * cylinder.radius * std::max(drift - gap(0), 0.0)); };
  const Interval range = drift < ignored_share * region.limit
                             ? region.projection(foot, along)
                             : region.line_range(foot, along, region.limit + half_chord());
  const Interval gaps(gap(range.first), gap(range.second));
  if (drift < cylinder.radius && 2 * drift < most_contact_drift * region.limit &&
      add_contact_line(foot, along, range, gaps, region.limit, multiplicity, out))
    return true;
  if (drift > region.limit) return false;
  if (gap(0) < 0) {
    const Vector3 aside = sqrt(-gap(0) * (cylinder.radius + abs(height))) * cross(plane.axis, along);
    add_line(out, foot - aside, along, multiplicity);
    add_line(out, foot + aside, along, multiplicity);
    include_gap(out, drift);
  }
  return true;
}

/// A cylinder or a cone is cos² |radial|² = (radius + sin height)².
void cut_across(const Natural& plane, const Natural& surface, const ToleranceZone& zone, int multiplicity,
                Intersection& out) {
  const Region& region = zone.region;
  const bool cone = surface.shape == Shape::cone;
  const Vector3 center =
      cone ? surface.point : surface.point + surface.axis.dot(region.center - surface.point) * surface.axis;
  const double height = plane.axis.dot(center - plane.point);
  const double rise = plane.axis.dot(surface.axis);
  const Vector3 flat = surface.axis - rise * plane.axis;
  const double run = flat.norm();
  const double sine = surface.sine;
  const double cosine = surface.cosine;
  const double outer = surface.radius + sine * abs(height);
  if (outer > region.limit && run * (outer + region.limit) <= region.limit * square(cosine) / 2 &&
      run < sqrt(epsilon)) {
    add_circle(out, center - (height / rise) * surface.axis, plane.axis, outer / cosine, multiplicity);
    // The tilt moves a point of the circle along the axis by run × radius, and towards it by far less.
    include_gap(out, 2 * run * outer / cosine);
    return;
  }
  // Below this, a digit of `flat` has cancelled, and it must be made square to the normal again.
  constexpr double well_defined = 0.1;
  const Vector3 along = run > well_defined ? Vector3(flat / run) : toward(flat, plane.axis);
  const double b = sine < cosine ? (rise - sine) * (rise + sine) : (cosine - run) * (cosine + run);
  // run² − sin² = cos² − rise², and the smaller pair has not lost digits to being near 1.
  const double f = sine < cosine ? (run * abs(height) - outer) * (run * abs(height) + outer)
                                 : square(height) * (cosine - rise) * (cosine + rise);
  const AxialConic conic{.origin = center - height * plane.axis,
                         .across = cross(along, plane.axis),
                         .along = along,
                         .a = square(cosine),
                         .b = std::min(b, square(cosine)),
                         .e = run * rise * height,
                         .f = f,
                         .discriminant = square(cone ? cosine * outer : rise * outer)};
  const double slope = 2 * (cone ? sine * cosine * (region.farthest_from(center) + region.limit) : surface.radius);
  const std::size_t before = out.curves.size();
  add_section(conic, slope, zone, multiplicity, out);
  // A plane that nearly holds a ruling may be in contact along it, beyond a conic or a point.
  if (cone && abs(b) <= clearly_tilted && abs(height) <= clearly_tilted * region.farthest_from(center) &&
      (out.curves.size() == before || out.curves.back().multiplicity() == multiplicity))
    out.complete = false;
}

}  // namespace

void two_planes(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const Region& region = zone.region;
  const Vector3 normal = std::copysign(1.0, a.axis.dot(b.axis)) * b.axis;
  const Vector3 turn = normal - a.axis;
  const Vector3 across_both = cross(a.axis, turn);
  const double sine = across_both.norm();
  // Planes that differ by little over a flat or tiny box may still cross at a plain angle.
  constexpr double plain_angle = 1e-2;
  if (sine < plain_angle && (beyond_rounding(sine) == 0 || region.extent_along(turn) <= region.limit)) {
    const double gap = abs(a.axis.dot(region.center - a.point) - normal.dot(region.center - b.point));
    const double drift = beyond_rounding(sine) == 0 ? 0 : region.extent_along(turn);
    out.coincident = gap + drift <= region.limit;
    if (out.coincident || gap > drift + region.limit) return;
    // They part within the region. If their line misses it, they still touch over a piece of it.
    out.coincident = gap > drift;
    if (out.coincident) return;
  }
  const Vector3 direction = across_both * (1 / sine);
  const Vector3 foot = a.axis.dot(a.point) * a.axis;
  const Vector3 point = foot + (normal.dot(b.point - foot) / sine) * cross(direction, a.axis);
  out.curves.emplace_back(Unchecked{}, Line{point, direction}, CurveKind::line, point, whole_line, false, 1);
}

void cut(const Natural& plane, const Natural& surface, const ToleranceZone& zone, int multiplicity, Intersection& out) {
  if (surface.shape == Shape::sphere) {
    cut_sphere(plane, surface, zone.region.limit, multiplicity, out);
  } else if (surface.shape == Shape::cone || !cut_lengthwise(plane, surface, zone.region, multiplicity, out)) {
    cut_across(plane, surface, zone, multiplicity, out);
  }
}

}  // namespace segre::detail
