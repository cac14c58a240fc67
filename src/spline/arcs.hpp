// Any curve as rational Bézier arcs with positive weights.
#pragma once

#include "spline/hermite.hpp"

namespace segre::detail {

struct BezierArc {
  /// The curve's parameters at its ends. Between them the arc's own parameter need not be linear in the curve's.
  Interval range;
  Polygon<Vector4> points;

  /// One homogeneous coordinate, about `origin`.
  [[nodiscard]] Bernstein coordinate(int i, const Vector3& origin) const;

  /// The curve's parameter at the arc's.
  [[nodiscard]] double parameter(const Curve& curve, double share) const;
};

/// Whether the arcs are the curve itself, and not a fit.
bool has_exact_arcs(const Curve& curve);

/// Over a finite range.
std::vector<BezierArc> bezier_arcs(const Curve& curve, const Interval& range, double tolerance);

/// Joins arcs at knots of full multiplicity, in the highest of their degrees.
NurbsCurve spline_of(std::vector<BezierArc> arcs, bool closed);

/// The curve itself over a finite range, as a function to fit.
FitSource source_of(const Curve& curve, const Interval& range);

/// The parameters strictly inside a range at which a curve in pieces passes from one to the next, with its ends.
std::vector<double> joints_in(const Curve& curve, const Interval& range);

/// The part of the domain over which the curve is within about `max_distance` of the point `center`, or nearest to it.
Interval finite_range(const Curve& curve, const Vector3& center, double max_distance);

/// An unbounded curve is followed to this many times the size of a problem.
inline constexpr double far_sizes = 1e6;

/// Over the domain. An unbounded curve gets arcs that grow with their distance from the problem's centre.
std::vector<BezierArc> graded_arcs(const Curve& curve, const Vector3& center, double size, double tolerance);

/// A point of the curve, and the size of its features round there.
std::pair<Vector3, double> anchor_of(const Curve& curve);

}  // namespace segre::detail
