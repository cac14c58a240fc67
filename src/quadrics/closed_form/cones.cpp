// Two cones that are the same, share their apex, or differ by a translation.
#include "geometry/curves/clip.hpp"
#include "geometry/curves/evaluate.hpp"
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// The sine of the difference of the half-angles.
double wider_by(const Natural& a, const Natural& b) { return a.sine * b.cosine - a.cosine * b.sine; }

/// The rulings of `a` that lie on the nappe of `b` round `axis`: two circles on the unit sphere meet. False if they
/// miss each other, but by less than `doubt`.
bool add_common_rulings(const Natural& a, const Natural& b, const Vector3& axis, double least_angle, double doubt,
                        Intersection& out) {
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

bool long_sections_hold(const Gauge& gauge, const Intersection& answer) {
  constexpr double long_ratio = 8;
  const Box box = gauge.region.box();
  for (const Curve& curve : answer.curves) {
    const auto* ellipse = curve.get_if<Ellipse>();
    if (curve.closed() && (ellipse == nullptr || ellipse->major_radius < long_ratio * ellipse->minor_radius)) continue;
    for (const Interval& span : spans_inside(curve, {.box = &box, .slack = gauge.region.limit})) {
      const auto holds_at = [&](double t) { return gauge.holds(curve.point(t)); };
      for (const Natural* surface : {gauge.first, gauge.second}) {
        if (surface->shape != Shape::cone) continue;
        // A section comes nearest to the apex at a vertex.
        double t = ConicFrame(curve).parameter_of(surface->point);
        if (ellipse != nullptr) t = wrapped(t, span.first, 2 * pi);
        if (!holds_at(std::clamp(t, span.first, span.second))) return false;
      }
      if (!holds_at(span.first) || !holds_at(middle(span)) || !holds_at(span.second)) return false;
    }
  }
  return true;
}

bool coincident_cones(const Gauge& gauge, Intersection& out) {
  const Natural& a = *gauge.first;
  const Natural& b = *gauge.second;
  const Region& region = gauge.region;
  const double tilt = tilt_between(a, b);
  constexpr double plainly_different = 1e-3;
  if (tilt + abs(wider_by(a, b)) > plainly_different) return false;
  // Compare circles at the ends of the region, so that a far apex need not be accurate.
  const Interval range = region.shadow(a.point, a.axis);
  const double along = std::copysign(1.0, a.axis.dot(b.axis));
  for (const double height : {range.first, range.second}) {
    const Vector3 offset = a.point + height * a.axis - b.point;
    const double radius = height * a.sine / a.cosine;
    const double off_profile = abs(radius * b.cosine - along * offset.dot(b.axis) * b.sine);
    const double off_axis = across(offset, b.axis).norm() * b.cosine + tilt * abs(radius) * b.sine;
    if (off_profile + off_axis > region.limit + coordinate_rounding * abs(height)) return false;
  }
  out.coincident = true;
  return true;
}

bool common_apex(const Gauge& gauge, Intersection& out) {
  const Natural& a = *gauge.first;
  const Natural& b = *gauge.second;
  const Region& region = gauge.region;
  // An apex may slide along the axis by more, as it is the surface whose movement counts.
  const Vector3 offset = a.point - b.point;
  const double spare = region.limit - across(offset, b.axis).norm() * b.cosine - abs(offset.dot(b.axis)) * b.sine;
  if (spare < 0) return false;
  const double least_angle = spare / (region.farthest_from(a.point) + region.limit) + 8 * epsilon;
  // Cones that part this slowly may still cross far from the apex, by what it was moved.
  const double doubt = (region.limit - spare) / (64 * region.limit);
  if (!add_common_rulings(a, b, b.axis, least_angle, doubt, out) ||
      !add_common_rulings(a, b, -b.axis, least_angle, doubt, out)) {
    out.curves.clear();
    return false;
  }
  add_point(out, a.point);
  return true;
}

bool translated_cones(const Gauge& gauge, Intersection& out) {
  const Natural& a = *gauge.first;
  const Natural& b = *gauge.second;
  const double turn = tilt_between(a, b) + beyond_rounding(wider_by(a, b));
  const double misfit = turn * gauge.region.farthest_from(b.point);
  if (misfit > gauge.region.limit / 2) return false;
  // The quadratic parts agree, so the difference of the two equations is a plane, half-way between the apexes.
  const Vector3 offset = b.point - a.point;
  const Vector3 normal = square(a.cosine) * across(offset, a.axis) - square(a.sine) * offset.dot(a.axis) * a.axis;
  cut({.shape = Shape::plane, .point = a.point + offset / 2, .axis = unit(normal)}, a, gauge.less(misfit), 1, out);
  if (long_sections_hold(gauge, out)) return true;
  out.curves.clear();
  out.points.clear();
  return false;
}

}  // namespace segre::detail
