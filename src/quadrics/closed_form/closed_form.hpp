// Planes and natural quadrics that meet in lines, conics or a point (Miller and Goldman; Shene and Johnstone).
// Every decision compares a distance over the region with the region's limit. Nothing here allocates.
//
// A function that returns bool passes the pair on with false, and then has added nothing. The gauge's first surface is
// never later than its second in the order plane, sphere, cylinder, cone.
#pragma once

#include "geometry/internals.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "quadrics/closed_form/axial_conic.hpp"

namespace segre::detail {

void two_planes(const Gauge& gauge, Intersection& out);

/// Cuts a sphere, cylinder or cone with a plane. The gauge may hold other surfaces, which the section should lie on.
void cut(const Natural& plane, const Natural& surface, const Gauge& gauge, int multiplicity, Intersection& out);

/// Adds the simplest of a double line, a point, two lines, a circle, a parabola and the conic itself that holds.
/// `slope` bounds the gradient of the conic's quadric, on the quadric, over the region.
void add_section(const AxialConic& conic, double slope, const Gauge& gauge, int multiplicity, Intersection& out);

/// Adds the tangent line point + t direction, if it holds over `range`, or until the surfaces part. `gaps` are how far
/// apart they are at the ends of the range, negative where they overlap.
bool add_contact_line(const Vector3& point, const Vector3& direction, const Interval& range, const Interval& gaps,
                      double limit, int multiplicity, Intersection& out);

void two_spheres(const Gauge& gauge, Intersection& out);
bool sphere_on_axis(const Gauge& gauge, Intersection& out);
bool common_axis(const Gauge& gauge, Intersection& out);
bool parallel_cylinders(const Gauge& gauge, Intersection& out);
bool coincident_cones(const Gauge& gauge, Intersection& out);
bool common_apex(const Gauge& gauge, Intersection& out);
bool translated_cones(const Gauge& gauge, Intersection& out);
bool common_inscribed_sphere(const Gauge& gauge, Intersection& out);

/// Surfaces that touch at one point and meet nowhere else, or that keep apart.
bool touching_or_apart(const Gauge& gauge, Intersection& out);

/// The sine of the angle between two axes; 0 if it is only rounding.
inline double tilt_between(const Natural& a, const Natural& b) {
  const double squared = cross_units(a.axis, b.axis).squaredNorm();
  return squared <= square(4 * epsilon) ? 0 : beyond_rounding(sqrt(squared));
}

/// The heights along the two axes at which they come closest. They must not be parallel.
inline std::pair<double, double> closest_heights(const Natural& a, const Natural& b) {
  const Vector3 normal = cross_units(a.axis, b.axis);
  const Vector3 lever = cross(normal, b.point - a.point) / normal.squaredNorm();
  return {lever.dot(b.axis), lever.dot(a.axis)};
}

/// Two circles in a plane, with radii r and s and centres d apart. x runs along the line of centres, from the first.
struct TwoCircles {
  double r;
  double s;
  double d;

  /// How far they are from being one.
  [[nodiscard]] double difference() const { return d + abs(r - s); }
  /// How far apart they keep, side by side or one inside the other; negative if they cross.
  [[nodiscard]] double gap() const { return std::max(outer(), inner()); }

  /// The x midway across a gap that is within the limit.
  [[nodiscard]] double contact(double limit) const {
    return outer() >= -limit ? r + outer() / 2 : (r > s ? r : -r) - inner() / 2;
  }

  /// They cross at (x, ±y).
  [[nodiscard]] std::pair<double, double> crossing() const {
    return {(d + (r - s) * (r + s) * (1 / d)) / 2,
            sqrt(std::max((r + s + d) * (r + s - d) * (d + (r - s)) * (d - (r - s)), 0.0)) * (1 / d) / 2};
  }

  [[nodiscard]] double outer() const { return d - (r + s); }
  [[nodiscard]] double inner() const { return abs(r - s) - d; }
};

/// An error in the plane moves a section of one surface off the other by the ratio of their radii. With a cone, that is
/// greatest at the ends of a long section, or beside the apex.
bool long_sections_hold(const Gauge& gauge, const Intersection& answer);

/// Tries those of the above that suit the two shapes.
inline bool closed_form(const Gauge& gauge, Intersection& out) {
  const Shape first = gauge.first->shape;
  const Shape second = gauge.second->shape;
  switch (first) {
    case Shape::plane:
      if (second == Shape::plane) {
        two_planes(gauge, out);
      } else {
        cut(*gauge.first, *gauge.second, gauge, 1, out);
      }
      return true;
    case Shape::sphere:
      if (second != Shape::sphere) return sphere_on_axis(gauge, out) || touching_or_apart(gauge, out);
      two_spheres(gauge, out);
      return true;
    case Shape::cylinder:
      if (second != Shape::cylinder) return common_axis(gauge, out) || common_inscribed_sphere(gauge, out);
      return parallel_cylinders(gauge, out) || common_inscribed_sphere(gauge, out) || touching_or_apart(gauge, out);
    default:
      return coincident_cones(gauge, out) || common_apex(gauge, out) || common_axis(gauge, out) ||
             translated_cones(gauge, out) || common_inscribed_sphere(gauge, out);
  }
}

}  // namespace segre::detail
