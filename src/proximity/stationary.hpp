// Where the distance between Bézier arcs, points and lines is stationary, as roots of polynomials in Bernstein form.
#pragma once

#include <functional>

#include "spline/arcs.hpp"

namespace segre::detail {

/// The arc's own parameters at which its distance from a point is stationary; or from a line, if `direction` is not 0.
SmallVector<double, 8> stationary_on(const BezierArc& arc, const Vector3& point, const Vector3& direction);

/// An arc with the polynomials of its motion, and a cone round its tangents.
struct Motion {
  Motion(const BezierArc& of, const Vector3& origin);

  const BezierArc* arc;
  Box box;
  Vector3 heading;
  double spread;  // The cone's half-angle.
  /// With the point x / w and a multiple n of its velocity: x and w, then w n and −x · n; all of one degree.
  std::array<Bernstein, 4> place;
  std::array<Bernstein, 4> rate;
};

/// Calls `visit` near each local minimum of `sense` times the distance inside both arcs, until it returns false.
void each_extreme(const Motion& a, const Motion& b, double sense, const std::function<bool(double, double)>& visit);

}  // namespace segre::detail
