// What the library reads from its public values, and how it makes curves without checking them.
#pragma once

#include <cassert>
#include <memory>

#include "geometry/vectors.hpp"
#include "segre/curve.hpp"
#include "segre/intersect.hpp"
#include "segre/quadric.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

inline constexpr Interval whole_line{-infinity, infinity};
inline constexpr Interval whole_turn{0, 2 * pi};

inline const Natural& natural_of(const Surface& surface) { return internals(surface).natural; }
inline const std::shared_ptr<const Patch>& patch_of(const Surface& surface) { return internals(surface).patch; }

// Null when the doubles are all there is.
inline const ExactMatrix* exact_of(const Quadric& quadric) { return internals(quadric).exact.get(); }
inline const ExactMatrix* exact_of(const Surface& surface) { return internals(surface).exact.get(); }

/// Null for a line or a conic.
inline const Loop* loop_of(const Curve& curve) {
  const auto* shape = std::get_if<LoopShape>(&internals(curve).shape);
  return shape != nullptr ? shape->loop.get() : nullptr;
}

/// The point from which a line or a conic is evaluated; the origin for any other curve.
inline Vector3 vertex_of(const Curve& curve) {
  const auto* shape = std::get_if<ConicShape>(&internals(curve).shape);
  return shape != nullptr ? shape->vertex : Vector3(0, 0, 0);
}

/// A spline, or a whole projective loop. If it runs through infinity, it must be clipped or split before a user sees
/// it.
inline Curve curve_of(Loop loop, CurveKind kind, int multiplicity = 1) {
  assert(multiplicity >= 1);
  const auto* piecewise = std::get_if<PiecewiseCurve>(&loop);
  const auto* spline = std::get_if<NurbsCurve>(&loop);
  Interval domain = piecewise != nullptr ? Interval(0, piecewise->pieces.size()) : whole_turn;
  if (spline != nullptr) domain = {spline->knots[spline->degree], spline->knots[spline->points.size()]};
  const bool closed = spline == nullptr || spline->periodic;
  return {Unchecked{}, {LoopShape{std::make_shared<const Loop>(std::move(loop))}, domain, kind, multiplicity, closed}};
}

inline void set_domain(Curve& curve, const Interval& domain) {
  assert(!(domain.first > domain.second));
  internals(curve).domain = domain;
  internals(curve).closed = false;
}

/// Keeps the branch of a loop that lies between two of its poles.
inline void set_poles(Curve& curve, const Interval& poles) {
  std::get<LoopShape>(internals(curve).shape).poles = poles;
  set_domain(curve, whole_line);
}

// These add a whole curve to an answer. The directions must be orthonormal already.

/// The line is given by its point nearest the origin.
inline Curve& add_line(Intersection& out, const Vector3& point, const Vector3& direction, int multiplicity = 1) {
  assert(!(abs(direction.norm() - 1) > sqrt(epsilon)));
  const Line line{across(point, direction), direction};
  return out.curves.emplace_back(Unchecked{}, line, CurveKind::line, line.point, whole_line, false, multiplicity);
}

inline void add_circle(Intersection& out, const Vector3& center, const Vector3& normal, double radius,
                       int multiplicity = 1) {
  const Circle circle{center, normal, perpendicular(normal), radius};
  out.curves.emplace_back(Unchecked{}, circle, CurveKind::circle, center + radius * circle.x_axis, whole_turn, true,
                          multiplicity);
}

/// Whether the point is isolated or a crossing is settled when the curves have been clipped.
inline void add_point(Intersection& out, const Vector3& position, PointKind kind = PointKind::crossing) {
  Point& point = out.points.emplace_back();
  point.position = position;
  point.kind = kind;
}

}  // namespace segre::detail
