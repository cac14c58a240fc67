// Small questions to OpenCASCADE's surfaces.
#pragma once

#include <Eigen/Geometry>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Precision.hxx>
#include <numbers>

#include "segre/occ_geometry.hpp"

namespace segre::occ {

inline constexpr double turn = 2 * std::numbers::pi;

/// Of u and of v. OpenCASCADE's large numbers stand for infinity.
using Rectangle = std::array<Interval, 2>;

/// Null if it is of another class. A dynamic_cast that fails compares names, which takes longer than a conic does.
template <class T, class Base>
const T* as(const Base* object) {
  return object != nullptr && object->IsKind(T::get_type_descriptor()) ? static_cast<const T*>(object) : nullptr;
}

template <class T, class Base>
const T* as(const Handle(Base) & object) {
  return as<T>(object.get());
}

inline Rectangle range_of(const Handle(Geom_Surface) & surface) {
  Rectangle range;
  surface->Bounds(range[0].first, range[0].second, range[1].first, range[1].second);
  return range;
}

inline bool is_bounded(const Interval& range) {
  return !Precision::IsInfinite(range.first) && !Precision::IsInfinite(range.second);
}
inline bool is_bounded(const Rectangle& range) { return is_bounded(range[0]) && is_bounded(range[1]); }

inline double length(const Interval& range) { return range.second - range.first; }
inline double middle(const Interval& range) { return (range.first + range.second) / 2; }

/// Shares of a range at which a symmetric shape is unlikely to do anything special.
inline constexpr double off_middle = 0.43;
inline constexpr std::array spread_shares{0.13, off_middle, 0.89};

/// At a share of a range, or of the part of an unbounded one that is within 2 of 0 or of its end.
inline double inside(const Interval& range, double share) {
  if (is_bounded(range)) return std::lerp(range.first, range.second, share);
  return std::clamp(0.0, range.first + 1, range.second - 1) + 2 * share - 1;
}

inline bool is_periodic(const Handle(Geom_Surface) & surface, std::size_t axis) {
  return axis == 0 ? surface->IsUPeriodic() : surface->IsVPeriodic();
}

inline Vector3 point_at(const Handle(Geom_Surface) & surface, const Vector2& uv) {
  return to_vector(surface->Value(uv.x(), uv.y()).XYZ());
}

/// The parameters in a range that are nearest to (0, 0). A spline that is evaluated outside its range may be anywhere.
inline Vector2 origin_in(const Rectangle& range) {
  return {std::clamp(0.0, range[0].first, range[0].second), std::clamp(0.0, range[1].first, range[1].second)};
}

/// A copy of the part over a range, such as a face's, that may pass the surface's own range or its period.
/// OpenCASCADE would refuse the first, and of the second keep only the excess over the period.
inline Handle(Geom_Surface) part_of(const Handle(Geom_Surface) & surface, Rectangle range) {
  const Rectangle whole = range_of(surface);
  for (const std::size_t axis : {0, 1}) {
    auto& [first, last] = range[axis];
    const bool loops = is_periodic(surface, axis);
    if (!loops) first = std::max(first, whole[axis].first);
    last = std::min(last, loops ? first + length(whole[axis]) : whole[axis].second);
  }
  return new Geom_RectangularTrimmedSurface(surface, range[0].first, range[0].second, range[1].first, range[1].second);
}

inline Matrix4 frame_of(const Vector3& x, const Vector3& y, const Vector3& z, const Vector3& origin) {
  Matrix4 frame = Matrix4::Identity();
  frame.topRows<3>() << x, y, z, origin;
  return frame;
}

/// t, moved by whole periods to where it is nearest to `near`.
inline double nearest_turn(double t, double near, double period) {
  return period > 0 ? t + period * std::round((near - t) / period) : t;
}

}  // namespace segre::occ
