// Two cones that are the same, share their apex, or differ by a translation.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// The rulings of `a` that lie on the nappe of `b` round `axis`: two circles on the unit sphere meet. False if they
/// miss each other, but by less than `doubt`. The rulings are judged up to `length` from the apex.
bool add_common_rulings(const Natural& a, const Natural& b, const Vector3& axis, double least_angle, double doubt,
                        double length, Intersection& out) {
  const double alpha = std::atan2(a.sine, a.cosine);
  const double beta = std::atan2(b.sine, b.cosine);
  const double gamma = std::atan2(cross_units(a.axis, axis).norm(), a.axis.dot(axis));
  const double outer_gap = gamma - (alpha + beta);
  const double inner_gap = abs(alpha - beta) - gamma;
  if (outer_gap > least_angle || inner_gap > least_angle) return std::max(outer_gap, inner_gap) >= doubt;
  const Vector3 x = toward(axis - a.axis, a.axis);
  const auto add = [&](double cosine, double sine, int multiplicity) {
    add_line(out, a.point, a.cosine * a.axis + a.sine * (cosine * x + sine * cross(a.axis, x)), multiplicity);
  };
  if (outer_gap >= -least_angle || inner_gap >= -least_angle) {
    add(outer_gap >= -least_angle || alpha > beta ? 1 : -1, 0, 2);
    include_gap(out, length * abs(outer_gap >= -least_angle ? outer_gap : inner_gap));
    return true;
  }
  // The half-angle formula of the spherical triangle, for its angle at the first axis.
  const double s = (alpha + beta + gamma) / 2;
  const double p = std::sin(s - alpha) * std::sin(s - gamma);
  const double q = std::sin(s) * std::sin(s - beta);
  for (const double side : {-1.0, 1.0}) add((q - p) / (q + p), side * 2 * sqrt(p * q) / (q + p), 1);
  return true;
}

}  // namespace

bool coincident_cones(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const Region& region = zone.region;
  const double tilt = tilt_between(a, b);
  if (tilt + abs(wider_by(a, b)) > clearly_tilted) return false;
  // Compare circles at the ends of the region, so that a far apex need not be accurate.
  const Interval range = region.projection(a.point, a.axis);
  const double along = std::copysign(1.0, a.axis.dot(b.axis));
  double apart = 0;
  for (const double height : {range.first, range.second}) {
    const Vector3 offset = a.point + height * a.axis - b.point;
    const double radius = height * a.sine / a.cosine;
    const double off_profile = abs(radius * b.cosine - along * offset.dot(b.axis) * b.sine);
    const double off_axis = across(offset, b.axis).norm() * b.cosine + tilt * abs(radius) * b.sine;
    apart = std::max(apart, off_profile + off_axis - coordinate_rounding * abs(height));
  }
  out.coincident = apart <= region.limit;
  // Cones that part this slowly are in contact all round, for longer than a point stands for.
  out.complete = out.coincident || apart * region.brief_contact(0) > region.limit * farthest(range);
  return out.coincident;
}

bool common_apex(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const Region& region = zone.region;
  // An apex may slide along the axis by more, as it is the surface whose movement counts.
  const Vector3 offset = a.point - b.point;
  const double moved = across(offset, b.axis).norm() * b.cosine + abs(offset.dot(b.axis)) * b.sine;
  const double spare = region.limit - moved;
  if (spare < 0) return false;
  const double length = region.farthest_from(a.point) + region.limit;
  const double least_angle = spare / length + coordinate_rounding;
  // Cones that part this slowly may still cross far from the apex, by what it was moved.
  // At an angle θ they do so moved / θ away, which a point stands for only within so many limits.
  constexpr double most_limits = 64;
  double doubt = moved / (most_limits * region.limit);
  // Or they may stay in contact for longer than a point stands for.
  doubt = std::max(doubt, region.limit / region.brief_contact(0));
  if (!add_common_rulings(a, b, b.axis, least_angle, doubt, length, out) ||
      !add_common_rulings(a, b, -b.axis, least_angle, doubt, length, out)) {
    out.curves.clear();
    return false;
  }
  add_point(out, a.point);
  include_gap(out, out.error_bound.value_or(0) + moved);
  return true;
}

bool translated_cones(const ToleranceZone& zone, Intersection& out) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const double turn = tilt_between(a, b) + beyond_rounding(wider_by(a, b));
  const double misfit = turn * zone.region.farthest_from(b.point);
  if (misfit > zone.region.limit / 2) return false;
  // The quadratic parts agree, so the difference of the two equations is a plane, half-way between the apexes.
  const Vector3 offset = b.point - a.point;
  const Vector3 normal = square(a.cosine) * across(offset, a.axis) - square(a.sine) * offset.dot(a.axis) * a.axis;
  cut({.shape = Shape::plane, .point = a.point + offset / 2, .axis = unit(normal)}, a, zone.less(misfit), 1, out);
  // The difference is 2 normal · (x − middle), and |normal| <= |offset|.
  include_gap_to_other(a, b, 2 * offset.norm() * closed_form_rounding * zone.size(), misfit, zone.region.limit, out);
  return true;
}

}  // namespace segre::detail
