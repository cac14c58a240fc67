// Planes and natural quadrics that meet in lines, conics or a point (Miller and Goldman; Shene and Johnstone).
// Every decision compares a distance over the region with the region's limit. Nothing here allocates.
// Each simplification records how far it is from the surfaces, in the answer's error bound.
// Where a contact may be longer than what is returned for it, `complete` is cleared, and the check must decide.
//
// A function that returns bool passes the pair on with false, and then has added nothing. The zone's first surface is
// never later than its second in the order plane, sphere, cylinder, cone.
#pragma once

#include "certify/zone.hpp"
#include "geometry/internals.hpp"
#include "quadrics/closed_form/axial_conic.hpp"
#include "quadrics/closed_form/two_circles.hpp"

namespace segre::detail {

/// A term that moves a surface by less than this share of the limit is ignored in a decision, though not in the bound.
/// It is less than what the usable share leaves of the tolerance.
inline constexpr double ignored_share = 1.0 / 16;

/// A tangent line may end where the surfaces part, if they drift apart by at most this many limits over the region.
/// Beyond that, the contact is too short beside the region to be a line, and is a point or a thin conic.
inline constexpr double most_contact_drift = 200;

/// Axes at more than this angle are not tried as one. That only saves time, unless the limit is a thousandth of the
/// region.
inline constexpr double clearly_tilted = 1e-3;

void two_planes(const ToleranceZone& zone, Intersection& out);

/// Cuts a sphere, cylinder or cone with a plane. The zone may hold other surfaces, which the section should lie on.
void cut(const Natural& plane, const Natural& surface, const ToleranceZone& zone, int multiplicity, Intersection& out);

/// Adds the simplest of a double line, a point, two lines, a circle, a parabola and the conic itself that holds.
/// `slope` bounds the gradient of the conic's quadric, on the quadric, over the region.
void add_section(const AxialConic& conic, double slope, const ToleranceZone& zone, int multiplicity, Intersection& out);

/// Adds the tangent line point + t direction, if it holds over `range`, or until the surfaces part. `gaps` are how far
/// apart they are at the ends of the range, negative where they overlap.
bool add_contact_line(const Vector3& point, const Vector3& direction, const Interval& range, const Interval& gaps,
                      double limit, int multiplicity, Intersection& out);

void two_spheres(const ToleranceZone& zone, Intersection& out);
bool sphere_on_axis(const ToleranceZone& zone, Intersection& out);
bool common_axis(const ToleranceZone& zone, Intersection& out);
bool parallel_cylinders(const ToleranceZone& zone, Intersection& out);
bool coincident_cones(const ToleranceZone& zone, Intersection& out);
bool common_apex(const ToleranceZone& zone, Intersection& out);
bool translated_cones(const ToleranceZone& zone, Intersection& out);
bool common_inscribed_sphere(const ToleranceZone& zone, Intersection& out);

/// Surfaces that touch at one point and meet nowhere else, or that keep apart.
bool touching_or_apart(const ToleranceZone& zone, Intersection& out);

/// A point at which two curved surfaces have one tangent plane within the limit, midway between them. It is only a
/// proposal, and may be far off where their rulings are nearly parallel.
std::optional<Vector3> tangent_point(const Natural& a, const Natural& b, double limit);

/// The sine of the angle between two axes; 0 if it is only rounding.
inline double tilt_between(const Natural& a, const Natural& b) {
  const double squared = cross_units(a.axis, b.axis).squaredNorm();
  return squared <= square(angle_rounding) ? 0 : beyond_rounding(sqrt(squared));
}

/// The sine of the difference of the half-angles.
inline double wider_by(const Natural& a, const Natural& b) { return a.sine * b.cosine - a.cosine * b.sine; }

/// The heights along the two axes at which they come closest. They must not be parallel.
inline std::pair<double, double> closest_heights(const Natural& a, const Natural& b) {
  const Vector3 normal = cross_units(a.axis, b.axis);
  const Vector3 lever = cross(normal, b.point - a.point) / normal.squaredNorm();
  return {lever.dot(b.axis), lever.dot(a.axis)};
}

/// Records that a part of the answer is up to `gap` from a surface, but for the rounding of a closed form.
inline void include_gap(Intersection& out, double gap) { out.error_bound = std::max(out.error_bound.value_or(0), gap); }

/// For sections of `cut` by planes whose errors change the equation of `other` by up to `error`, where `other` had been
/// moved by `misfit` to contain them. A section that was simplified may lie anywhere along a contact, and is unproved.
inline void include_gap_to_other(const Natural& cut, const Natural& other, double error, double misfit, double limit,
                                 Intersection& out) {
  const bool simplified = out.error_bound.value_or(0) > 0;
  include_gap(out, simplified ? unproved : misfit + error / least_girth(other, cut, limit));
}

/// Tries those of the above that suit the two shapes.
inline bool closed_form(const ToleranceZone& zone, Intersection& out) {
  const Shape first = zone.first->shape;
  const Shape second = zone.second->shape;
  switch (first) {
    case Shape::plane:
      if (second == Shape::plane) {
        two_planes(zone, out);
      } else {
        cut(*zone.first, *zone.second, zone, 1, out);
      }
      return true;
    case Shape::sphere:
      if (second != Shape::sphere) return sphere_on_axis(zone, out) || touching_or_apart(zone, out);
      two_spheres(zone, out);
      return true;
    case Shape::cylinder:
      if (second != Shape::cylinder) return common_axis(zone, out) || common_inscribed_sphere(zone, out);
      return parallel_cylinders(zone, out) || common_inscribed_sphere(zone, out) || touching_or_apart(zone, out);
    default:
      return coincident_cones(zone, out) || common_apex(zone, out) || common_axis(zone, out) ||
             translated_cones(zone, out) || common_inscribed_sphere(zone, out);
  }
}

}  // namespace segre::detail
