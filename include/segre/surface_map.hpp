// More for other kernels: points and curves in a surface's parameters, also where those are the caller's own.
#pragma once

#include <array>
#include <functional>

#include "segre/nurbs.hpp"

namespace segre {

/// The inverse of surface_point(): the parameters of the nearest point, with an angle in [0, 2π). For a point beyond a
/// patch's border they are continued a little past it. A function and a Quadric are refused.
SEGRE_API Vector2 surface_parameters(const Surface& surface, const Vector3& point,
                                     const std::optional<Placement>& placement = {});

struct SurfaceDerivatives {
  Vector3 point{0, 0, 0};
  /// By u and by v.
  std::array<Vector3, 2> first{};
  /// By u u, u v and v v.
  std::array<Vector3, 3> second{};
};

/// From (u, v) to space, and back.
struct SurfaceMap {
  std::function<SurfaceDerivatives(const Vector2& uv)> evaluate{};
  /// The parameters of the surface's point nearest to `point`, continued from the estimate `near`. The first call for
  /// each piece of a curve is for its middle, and has no estimate. A surface that covers itself chooses a sheet then.
  std::function<Vector2(const Vector3& point, const std::optional<Vector2>& near)> invert{};
  /// The points at which a parameter means nothing.
  std::vector<Vector3> poles{};
};

/// As parameter_curves(). The curve may end on a fold of the map, but must not touch one elsewhere.
SEGRE_API std::vector<ParameterCurve> mapped_curves(const Curve& curve, const SurfaceMap& map, double tolerance = 1e-7);

/// A bounded curve of any kind as to_nurbs() makes a smooth quartic: a polynomial spline that is twice differentiable
/// wherever the curve is. An exact conversion is only continuous at its knots, which some kernels refuse in an edge.
SEGRE_API NurbsFit to_smooth_spline(const Curve& curve, double tolerance = 1e-7);

}  // namespace segre
