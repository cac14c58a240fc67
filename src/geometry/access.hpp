// The library's way into its public values.
#pragma once

#include <memory>

#include "geometry/vectors.hpp"
#include "segre/curve.hpp"
#include "segre/intersect.hpp"
#include "segre/quadric.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

inline constexpr Interval whole_line{-infinity, infinity};
inline constexpr Interval whole_turn{0, 2 * pi};

struct Access {
  static const Natural& natural(const Surface& surface) { return surface.natural_; }

  static const std::shared_ptr<const Patch>& patch(const Surface& surface) { return surface.patch_; }

  /// Null when the doubles are all there is.
  static const ExactMatrix* exact(const Quadric& quadric) { return quadric.exact_.get(); }
  static const ExactMatrix* exact(const Surface& surface) { return surface.exact_.get(); }

  static Quadric quadric(const std::array<double, 10>& coefficients, std::shared_ptr<const ExactMatrix> exact) {
    Quadric result;
    result.coefficients_ = coefficients;
    result.exact_ = std::move(exact);
    return result;
  }
  static Surface with_exact(Surface surface, std::shared_ptr<const ExactMatrix> exact) {
    surface.exact_ = std::move(exact);
    return surface;
  }

  static const Vector3& vertex(const Curve& curve) { return curve.vertex_; }
  static const Loop* loop(const Curve& curve) { return curve.loop_.get(); }

  /// A spline, or a whole projective loop. If it runs through infinity, it must be clipped or split before a user sees
  /// it.
  static Curve curve(Loop loop, CurveKind kind, int multiplicity = 1) {
    const auto* piecewise = std::get_if<PiecewiseCurve>(&loop);
    const auto* spline = std::get_if<NurbsCurve>(&loop);
    Interval domain = piecewise != nullptr ? Interval(0, piecewise->pieces.size()) : whole_turn;
    if (spline != nullptr) domain = {spline->knots[spline->degree], spline->knots[spline->points.size()]};
    Curve result(Unchecked{}, std::monostate{}, kind, Vector3::Zero(), domain, spline == nullptr || spline->periodic,
                 multiplicity);
    result.loop_ = std::make_shared<const Loop>(std::move(loop));
    return result;
  }

  static void trim(Curve& curve, Interval domain) {
    curve.domain_ = domain;
    curve.closed_ = false;
  }
  static void set_poles(Curve& curve, Interval poles) {
    curve.conic_ = poles;
    trim(curve, whole_line);
  }
  static void set_multiplicity(Curve& curve, int multiplicity) { curve.multiplicity_ = multiplicity; }
};

// These add a whole curve to an answer. The directions must be orthonormal already.

/// The line is given by its point nearest the origin.
inline Curve& add_line(Intersection& out, const Vector3& point, const Vector3& direction, int multiplicity = 1) {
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
