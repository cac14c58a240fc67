// The greatest distance from a segment to a plane or a natural quadric, without subdividing.
#pragma once

#include "certify/equation.hpp"
#include "segre/curve.hpp"

namespace segre::detail {

/// Over point + t direction for t in `range`, to both nappes of a cone, and but for rounding.
///
/// The signed distance is cos ρ − sin |h| − radius, with ρ from the axis and h along it. As ρ is convex in t and h is
/// linear, it is convex on each side of h = 0. So it is greatest at an end or at h = 0, and least there or where it is
/// stationary.
inline double segment_gap(const Natural& surface, const Vector3& point, const Vector3& direction,
                          const Interval& range) {
  const Vector3 offset = point - surface.point;
  const double height = offset.dot(surface.axis);
  const double climb = direction.dot(surface.axis);
  if (surface.shape == Shape::plane) return farthest({height + range.first * climb, height + range.second * climb});
  const Vector3 out = offset - height * surface.axis;
  const Vector3 drift = direction - climb * surface.axis;
  const auto gap = [&](double t) {
    t = std::clamp(t, range.first, range.second);
    return abs((out + t * drift).norm() * surface.cosine - abs(height + t * climb) * surface.sine - surface.radius);
  };
  double most = std::max(gap(range.first), gap(range.second));
  const double speed_squared = drift.squaredNorm();
  const double closest = speed_squared > 0 ? -out.dot(drift) / speed_squared : 0;
  if (surface.shape != Shape::cone) return std::max(most, gap(closest));
  if (climb != 0) most = std::max(most, gap(-height / climb));
  // With ρ² = ρ₀² + v² s² and k = sin × climb, cos ρ' = ±k where s = ±ρ₀ k / (v √(cos² v² − k²)).
  const double k = surface.sine * climb;
  const double excess = speed_squared * (square(surface.cosine) * speed_squared - square(k));
  const double shift = excess > 0 ? (out + closest * drift).norm() * k / sqrt(excess) : 0;
  return std::max({most, gap(closest - shift), gap(closest + shift)});
}

/// The same as a proved bound, and to the nappe that is kept. Finding a point of the line and measuring it take 16
/// roundings between them. A bound to both nappes may be `known`.
inline double line_bound(const Natural& surface, const Line& line, const Interval& range,
                         const std::optional<double>& known = {}) {
  if (known && !surface.one_nappe) return *known;
  const double size = line.point.norm() + farthest(range) + surface.point.norm() + surface.radius;
  const double error = 16 * unit_roundoff * size;
  const double height = surface.axis.dot(line.point - surface.point);
  const double climb = surface.axis.dot(line.direction);
  return to_kept_nappe(surface, known ? *known : segment_gap(surface, line.point, line.direction, range) + error,
                       height + std::min(range.first * climb, range.second * climb) - error);
}

/// A lower bound on cos ρ + sin |h| + radius of `surface`, at points within `slack` of both it and `other`. The
/// equation cos² ρ² − (sin |h| + radius)² over this bounds the distance. Neither may be general, and the first no
/// plane.
inline double least_girth(const Natural& surface, const Natural& other, double slack) {
  if (surface.shape != Shape::cone) return surface.radius;
  // At the distance l from the apex, the sum is 2 l cos sin on the cone.
  return std::max(2 * (distance(other, surface.point) - 2 * slack) * surface.cosine * surface.sine - slack, 0.0);
}

}  // namespace segre::detail
