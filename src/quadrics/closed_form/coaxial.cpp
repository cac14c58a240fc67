// Surfaces of revolution about one axis meet in the circles through the crossings of their profiles.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// The circle of a cone at the signed distance s from its apex, along a ruling.
void add_parallel(Intersection& out, const Natural& cone, double s, int multiplicity = 1) {
  add_circle(out, cone.point + s * cone.cosine * cone.axis, cone.axis, abs(s) * cone.sine, multiplicity);
}

double off_axis(const Vector3& point, const Natural& surface) {
  return across(point - surface.point, surface.axis).norm();
}

}  // namespace

void two_spheres(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const double limit = zone.region.limit;
  const Vector3 offset = b.point - a.point;
  const TwoCircles circles{a.radius, b.radius, offset.norm()};
  out.coincident = circles.difference() <= limit;
  if (out.coincident || circles.gap() > limit) return;
  const Vector3 axis = offset * (1 / circles.d);
  if (circles.gap() >= -limit) {
    include_gap(out, abs(circles.outer() >= -limit ? circles.outer() : circles.inner()));
    return add_point(out, a.point + circles.contact(limit) * axis);
  }
  const auto [x, y] = circles.crossing();
  add_circle(out, a.point + x * axis, axis, y);
}

bool sphere_on_axis(const ToleranceZone& zone, Intersection& out) {
  const Natural& sphere = *zone.first;
  const Natural& other = *zone.second;
  const double offset = off_axis(sphere.point, other);
  const double spare = zone.region.limit - offset;
  if (spare < 0) return false;
  const double height = other.axis.dot(sphere.point - other.point);
  const double inscribed = other.radius + abs(height) * other.sine;
  const double gap = inscribed - sphere.radius;
  if (gap > spare) return gap > 2 * zone.region.limit;
  const bool tangent = gap >= -spare;
  include_gap(out, offset + (tangent ? abs(gap) : 0));
  const double half_chord = tangent ? 0 : sqrt(-gap * (sphere.radius + inscribed));
  if (other.shape == Shape::cylinder) {
    add_circle(out, other.point + (height - half_chord) * other.axis, other.axis, other.radius, tangent ? 2 : 1);
    if (!tangent) add_circle(out, other.point + (height + half_chord) * other.axis, other.axis, other.radius);
    return true;
  }
  const double far = height * other.cosine + std::copysign(half_chord, height);
  if (far == 0) {
    add_point(out, other.point);
    return true;
  }
  add_parallel(out, other, far, tangent ? 2 : 1);
  if (tangent) return true;
  // The product of the two distances along a ruling is the power of the apex.
  const double near = (height - sphere.radius) * (height + sphere.radius) / far;
  if (zone.contains(other.point)) {
    include_gap(out, zone.gap(other.point));
    add_point(out, other.point);
  } else {
    add_parallel(out, other, near);
  }
  return true;
}

bool common_axis(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& cone = *zone.second;
  const Region& region = zone.region;
  const double tilt = tilt_between(a, cone);
  if (tilt > clearly_tilted) return false;
  const Interval range = region.projection(cone.point, cone.axis);
  const auto misfit = [&](double height) {
    return off_axis(cone.point + height * cone.axis, a) + tilt * abs(height) * a.sine * cone.sine / cone.cosine;
  };
  const bool over_region = std::max(misfit(range.first), misfit(range.second)) <= region.limit;
  // The ruling (s cos, s sin) of the cone meets the other profile where s sin cos' = ±(radius + (s cos − apex) sin').
  const double constant = a.radius - a.sine * cone.axis.dot(a.point - cone.point);
  SmallVector<double, 2> circles;
  for (const double side : {-1.0, 1.0}) {
    const double opening = side * cone.sine * a.cosine - cone.cosine * a.sine;
    const bool parallel =
        beyond_rounding(opening) * farthest(range) <= region.limit * cone.cosine && a.shape == Shape::cone;
    const double s = constant / opening;
    const double height = s * cone.cosine;
    if (opening != 0 && (!parallel || abs(height) <= farthest(range)) && misfit(height) <= region.limit) {
      circles.push_back(s);
    } else if (!over_region || !(parallel || region.clips)) {
      return false;
    }
  }
  for (const double s : circles) {
    add_parallel(out, cone, s);
    // To second order, the tilt also shortens heights and radii.
    include_gap(out, misfit(s * cone.cosine) + square(tilt) * (abs(s) + 2 * max_norm(a.point - cone.point)));
  }
  return true;
}

}  // namespace segre::detail
