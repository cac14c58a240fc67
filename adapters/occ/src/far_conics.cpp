#include "far_conics.hpp"

namespace segre::occ {
namespace {

/// The size of the terms whose sum is a point of the curve.
double terms_of(const Curve& curve) {
  const auto size = [](const Vector3& x) { return x.lpNorm<Eigen::Infinity>(); };
  if (const auto* c = curve.get_if<Line>()) return size(c->point);
  if (const auto* c = curve.get_if<Circle>()) return size(c->center) + c->radius;
  if (const auto* c = curve.get_if<Ellipse>()) return size(c->center) + c->major_radius;
  if (const auto* c = curve.get_if<Parabola>()) return size(c->vertex);
  if (const auto* c = curve.get_if<Hyperbola>()) return size(c->center) + c->major_radius;
  return 0;
}

}  // namespace

// The centre, the axis, the cosine, their product and their sum are each rounded.
double conic_rounding(const Curve& curve) { return 4 * std::numeric_limits<double>::epsilon() * terms_of(curve); }

bool needs_spline(const Curve& arc, double tolerance) {
  // The terms of a whole ellipse are at most 1 + √3 times its greatest coordinate.
  constexpr double least_gain = 4;
  if (!is_far(arc, tolerance) || !is_bounded(arc.domain())) return false;
  const Box box = arc.bounding_box();
  return terms_of(arc) > least_gain * box.low.cwiseAbs().cwiseMax(box.high.cwiseAbs()).maxCoeff();
}

Curve as_spline(const Curve& arc) {
  NurbsCurve spline = to_nurbs(arc).curve;
  const double speed = arc.length() / length(arc.domain());
  for (double& knot : spline.knots) knot = speed * (knot - arc.domain().first);
  return Curve(spline);
}

}  // namespace segre::occ
