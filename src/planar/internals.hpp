// The exact forms of the planar values, and helpers in the plane.
#pragma once

#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/validate.hpp"
#include "numeric/polynomials/bernstein.hpp"
#include "segre/planar_path.hpp"

namespace segre::detail {

/// Curves that are in contact from one corner or end to another overlap, if those are this many tolerances apart.
inline constexpr double least_overlap = 16;

using ExactNode = Tuple<Fraction, 2>;

struct ExactNodes {
  std::vector<ExactNode> points;
};

/// The curve's equation, as a cylinder along z. A hyperbola's has both branches.
Quadric planar_equation(const planar::Curve& curve);

/// `equation` must not have z in it.
planar::Curve planar_conic(const Quadric& equation);

/// A line, circle, ellipse, parabola or hyperbola with rational fields. The radii are as in Branch.
planar::Curve rational_conic(planar::BranchKind kind, const ExactNode& origin, const ExactNode& axis,
                             const Tuple<Fraction, 2>& radii);

planar::BezierCurve exact_bezier_curve(std::vector<ExactNode> nodes);
inline planar::BezierTriangle exact_bezier_triangle(std::vector<ExactNode> nodes) {
  return {Unchecked{}, {std::move(nodes)}};
}
std::vector<ExactNode> exact_nodes(const planar::BezierCurve& curve);

inline double wedge(const Vector2& a, const Vector2& b) { return a.x() * b.y() - a.y() * b.x(); }
inline Vector2 turned(const Vector2& v) { return {-v.y(), v.x()}; }
inline Vector3 in_space(const Vector2& v) { return {v.x(), v.y(), 0}; }
/// Throws InvalidInput for a single point.
PathBranch in_space(const planar::Branch& branch);
inline Vector2 to_double(const ExactNode& p) { return {to_double(p[0]), to_double(p[1])}; }

inline std::vector<Vector2> to_double(const std::vector<ExactNode>& nodes) {
  std::vector<Vector2> rounded(nodes.size());
  std::ranges::transform(nodes, rounded.begin(), [](const ExactNode& node) { return to_double(node); });
  return rounded;
}

inline void check(const planar::Options& options) {
  if (!(options.tolerance >= 0 && options.tolerance <= max_length)) reject_tolerance(options.tolerance);
}

/// Twice the area that a part of a curve sweeps round a point.
double swept(const planar::BezierCurve& curve, double start, double end, const Vector2& origin);

}  // namespace segre::detail
