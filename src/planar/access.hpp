// The library's way into the planar values, and their exact forms.
#pragma once

#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/validate.hpp"
#include "numeric/polynomials/bernstein.hpp"
#include "segre/planar.hpp"

namespace segre::detail {

using ExactNode = Tuple<Fraction, 2>;

struct ExactNodes {
  std::vector<ExactNode> points;
};

struct PlanarAccess {
  /// The curve's equation, as a cylinder along z. A hyperbola's has both branches.
  static Quadric equation(const planar::Curve& curve);

  /// `equation` must not have z in it.
  static planar::Curve conic(const Quadric& equation);

  /// A line, circle, ellipse, parabola or hyperbola with rational fields. The radii are as in Branch.
  static planar::Curve rational(planar::BranchKind kind, const ExactNode& origin, const ExactNode& axis,
                                const Tuple<Fraction, 2>& radii);

  static planar::BezierCurve bezier_curve(std::vector<ExactNode> nodes);
  static planar::BezierTriangle bezier_triangle(const std::vector<ExactNode>& nodes);
  static std::vector<ExactNode> exact_nodes(const planar::BezierCurve& curve);

  /// Edge k of a triangle's nodes, which need not be checked again.
  static planar::BezierCurve edge(const std::vector<Vector2>& nodes, int degree, int k);
};

inline double wedge(const Vector2& a, const Vector2& b) { return a.x() * b.y() - a.y() * b.x(); }
inline Vector2 turned(const Vector2& v) { return {-v.y(), v.x()}; }
inline Vector3 in_space(const Vector2& v) { return {v.x(), v.y(), 0}; }
inline Vector2 to_double(const ExactNode& p) { return {to_double(p[0]), to_double(p[1])}; }

inline void check(const planar::Options& options) {
  if (!(options.tolerance >= 0 && options.tolerance <= max_length)) reject_tolerance(options.tolerance);
}

/// Twice the area that a part of a curve sweeps round a point.
double swept(const planar::BezierCurve& curve, double start, double end, const Vector2& origin);

}  // namespace segre::detail
