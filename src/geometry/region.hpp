// Where an answer is wanted, and how closely.
#pragma once

#include <optional>

#include "geometry/vectors.hpp"

namespace segre::detail {

/// The share of the tolerance that simplifying an answer may use. The rest covers rounding, and what a bound on a
/// curve's distance may exceed that distance by.
inline constexpr double usable_share = 0.9;

/// The relative error of a coordinate after the few operations of a construction.
inline constexpr double coordinate_rounding = 8 * epsilon;

/// The same for a point of a curve in pieces.
inline constexpr double piece_rounding = 32 * epsilon;

/// Marching takes differences of distances, so it needs more digits to spare than a closed form.
inline constexpr double marching_rounding = 64 * coordinate_rounding;

/// What rounding alone can make of no angle between two unit vectors.
inline constexpr double angle_rounding = 4 * epsilon;

inline double beyond_rounding(double angle) { return std::max(abs(angle) - angle_rounding, 0.0); }

/// Without a box, directions agree if they are this near, as those that were written with 15 digits and turned are.
inline constexpr double same_direction = 64 * epsilon;

/// Surfaces of this size that touch to second order part by more than the limit within this distance. Their gap is
/// κ s² / 2 at the distance s, and the factor allows for curvatures that differ by as little as a 2048th of 1 / size.
inline double contact_width(double limit, double size) {
  constexpr double factor = 64;
  return factor * sqrt(limit * size);
}

/// A contact or a shared piece of surface that is wider than this share of the region's radius is a feature of its own.
/// This is a convention, and about what a picture of the region resolves.
inline constexpr double feature_share = 1.0 / 32;

/// A contact or a conic whose width is less than this share of its length is thin, and is taken for a curve or lines.
inline constexpr double thin_ratio = 1e-2;

inline double middle(const Interval& range) { return (range.first + range.second) / 2; }
inline double half_width(const Interval& range) { return (range.second - range.first) / 2; }
inline double farthest(const Interval& range) { return std::max(abs(range.first), abs(range.second)); }

struct Region {
  Vector3 center;
  Vector3 half;
  /// Whether this is the user's box, and not the default region, beyond which curves go on.
  bool clips = false;
  /// How far an answer may lie from a surface.
  double limit = 0;

  static Region of(const Box& box, bool clips, double limit) {
    return {(box.low + box.high) / 2, (box.high - box.low) / 2, clips, limit};
  }

  [[nodiscard]] Box box() const { return {center - half, center + half}; }
  [[nodiscard]] double radius() const { return half.norm(); }

  [[nodiscard]] double contact_width(double size) const { return detail::contact_width(limit, size); }
  /// A point stands for a thin contact up to this distance, on surfaces with this radius of curvature.
  [[nodiscard]] double brief_contact(double surface_radius = infinity) const {
    return std::min(2 * feature_share * radius(), surface_radius / 4) + contact_width(radius());
  }

  /// The largest value of direction · (x − center).
  [[nodiscard]] double extent_along(const Vector3& direction) const { return half.dot(direction.cwiseAbs()); }
  [[nodiscard]] double farthest_from(const Vector3& point) const { return ((center - point).cwiseAbs() + half).norm(); }
  [[nodiscard]] Vector3 clamp(const Vector3& point) const {
    return point.cwiseMax(center - half).cwiseMin(center + half);
  }

  /// How far inside a point is; negative outside.
  [[nodiscard]] double depth(const Vector3& point) const { return (half - (point - center).cwiseAbs()).minCoeff(); }

  /// Whether a point can be part of the answer.
  [[nodiscard]] bool admits(const Vector3& point) const { return !clips || depth(point) >= -limit; }

  /// The values of direction · (x − point).
  [[nodiscard]] Interval projection(const Vector3& point, const Vector3& direction) const {
    const double mid = direction.dot(center - point);
    return {mid - extent_along(direction), mid + extent_along(direction)};
  }

  /// The parameters at which a line is within `margin` of the region; its projection, if there are none.
  [[nodiscard]] Interval line_range(const Vector3& point, const Vector3& direction, double margin) const {
    const Interval whole = projection(point, direction);
    Interval range = whole;
    for (int i = 0; i < 3; ++i) {
      if (direction[i] == 0) continue;
      const double mid = (center[i] - point[i]) / direction[i];
      const double width = (half[i] + margin) / abs(direction[i]);
      range = {std::max(range.first, mid - width), std::min(range.second, mid + width)};
    }
    return range.first < range.second ? range : whole;
  }
};

}  // namespace segre::detail
