// A sphere against a cylinder or a cone, and two skew cylinders, that touch at one point or not at all.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// For a contact whose width is √`squared_ratio` of its length. A point does not stand for a thin one, nor for the part
/// of a long one that reaches into the box.
void add_contact_point(const Vector3& point, double gap, double squared_ratio, const Region& region,
                       Intersection& out) {
  add_point(out, point);
  include_gap(out, abs(gap));
  if (squared_ratio < square(region.admits(point) ? thin_ratio : 0.25)) out.complete = false;
}

bool sphere_touches(const Natural& sphere, const Natural& other, const Region& region, Intersection& out) {
  const double limit = region.limit;
  // In the plane through the axis and the centre, the other surface is two lines.
  const Vector3 offset = sphere.point - other.point;
  const double height = offset.dot(other.axis);
  const double outward = (offset - height * other.axis).norm() * other.cosine;
  const double profile = other.radius + abs(height) * other.sine;
  const double gap = abs(outward - profile) - sphere.radius;
  if (gap < -limit) return false;
  if (gap > limit) return true;
  // Nearly on the axis, an overlap reaches far round the sphere.
  constexpr double least_offset = 128;
  if (outward < -least_offset * gap) return false;
  if (other.shape == Shape::cone && outward + profile - sphere.radius <= limit) return false;
  const Vector3 normal = other.cosine * toward(offset, other.axis) - std::copysign(other.sine, height) * other.axis;
  add_contact_point(sphere.point - std::copysign(sphere.radius + gap / 2, outward - profile) * normal, gap,
                    std::min(outward / profile, profile / outward), region, out);
  return true;
}

bool cylinders_touch(const Natural& a, const Natural& b, const Region& region, Intersection& out) {
  const double limit = region.limit;
  const Vector3 normal = cross_units(a.axis, b.axis);
  const double sine = normal.norm();
  if (beyond_rounding(sine) == 0) return false;
  const double apart = normal.dot(b.point - a.point) / sine;
  const double gap = abs(apart) - (a.radius + b.radius);
  if (abs(gap) <= limit) {
    add_contact_point(
        a.point + closest_heights(a, b).first * a.axis + std::copysign((a.radius + gap / 2) / sine, apart) * normal,
        gap, square(sine / (a.radius + b.radius)) * a.radius * b.radius, region, out);
  }
  return gap >= -limit;
}

}  // namespace

bool touching_or_apart(const ToleranceZone& zone, Intersection& out) {
  const auto touch = zone.first->shape == Shape::sphere ? sphere_touches : cylinders_touch;
  return touch(*zone.first, *zone.second, zone.region, out);
}

}  // namespace segre::detail
