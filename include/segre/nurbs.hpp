// Curves for other kernels: as NURBS in space, and in the parameters of a surface.
#pragma once

#include <optional>
#include <vector>

#include "segre/curve.hpp"
#include "segre/surface.hpp"

namespace segre {

struct NurbsFit {
  NurbsCurve curve;
  /// How far it lies from the curve, beyond rounding: sampled, with a margin. 0 for an exact conversion.
  double error = 0;
};

/// The curve must be bounded. Lines, conics, cubics, singular quartics and splines convert exactly, and share the
/// curve's parameter at their knots. A smooth quartic becomes a spline of degree 7 within the tolerance, twice
/// differentiable and periodic if closed; it keeps the parameter, but for a PiecewiseCurve, which gets its length. A
/// tolerance below the rounding of the coordinates is raised to that.
SEGRE_API NurbsFit to_nurbs(const Curve& curve, double tolerance = 1e-7);

/// As to_nurbs(), for callers who do not need the curve's parameter. A smooth quartic that is clear of a singular one
/// becomes a rational spline of degree 7 with uniform knots, which has far fewer points and is quicker to make. It runs
/// the same way, but a loop may start elsewhere. Its error is a bound.
SEGRE_API NurbsFit to_compact_nurbs(const Curve& curve, double tolerance = 1e-7);

/// Fixes the parameters of a plane, sphere, cylinder, cone or torus. The axes are orthonormal, and may be left-handed.
/// With O the origin and D = X cos u + Y sin u, the point at (u, v) is
///
///   plane     O + u X + v Y                   sphere  O + radius (D cos v + Z sin v)
///   cylinder  O + radius D + v Z              torus   O + (major + minor cos v) D + minor Z sin v
///   cone      O + (R + v sin α) D + v Z cos α
///
/// R is the cone's radius at O, and α its half-angle, which is negative if Z opposes its axis.
struct Placement {
  Vector3 origin{0, 0, 0};
  Vector3 x_axis{1, 0, 0};
  Vector3 y_axis{0, 1, 0};
  Vector3 z_axis{0, 0, 1};
};

/// At the surface's defining point, with Z along its axis or normal.
SEGRE_API Placement default_placement(const Surface& surface);

/// The part of a surface over a range of its parameters, such as a face of a cylinder. It is an exact NURBS patch whose
/// curves are still found by algebra where they can be. The functions here give and take the parameters of the whole
/// surface for it. Throws InvalidInput for a Quadric, and for a range that is empty or that the surface does not have.
SEGRE_API Surface trimmed(const Surface& surface, const Interval& u, const Interval& v,
                          const std::optional<Placement>& placement = {});

/// The point of a surface at (u, v). A patch has parameters of its own, and a Quadric has none.
SEGRE_API Vector3 surface_point(const Surface& surface, const Vector2& uv,
                                const std::optional<Placement>& placement = {});

/// A polynomial B-spline in a surface's parameters, over part of a space curve's domain and with its parameter.
struct SEGRE_API ParameterCurve {
  int degree = 1;
  std::vector<double> knots{};
  std::vector<Vector2> points{};
  /// How far its image on the surface lies from the space curve at the same parameter: sampled, with a margin.
  double error = 0;

  [[nodiscard]] Interval domain() const { return {knots.front(), knots.back()}; }
  [[nodiscard]] Vector2 point(double t) const;
};

/// The image of a bounded curve that lies on the surface, in order. It runs on across seams, so an angle may leave
/// [0, 2π], and is split only where the curve passes a pole, an apex or a collapsed edge. The tolerance is raised
/// as in to_nurbs().
SEGRE_API std::vector<ParameterCurve> parameter_curves(const Curve& curve, const Surface& surface,
                                                       double tolerance = 1e-7,
                                                       const std::optional<Placement>& placement = {});

}  // namespace segre
