// Axis-aligned boxes.
#pragma once

#include "geometry/vectors.hpp"

namespace segre::detail {

inline Box empty_box() { return {Vector3::Constant(infinity), Vector3::Constant(-infinity)}; }
inline bool is_empty(const Box& box) { return (box.low - box.high).maxCoeff() > 0; }
inline double diagonal(const Box& box) { return (box.high - box.low).norm(); }

inline void include(Box& box, const Vector3& point) { box = {box.low.cwiseMin(point), box.high.cwiseMax(point)}; }
inline Box hull(const Box& a, const Box& b) { return {a.low.cwiseMin(b.low), a.high.cwiseMax(b.high)}; }
inline Box overlap(const Box& a, const Box& b) { return {a.low.cwiseMax(b.low), a.high.cwiseMin(b.high)}; }
inline Box grown(const Box& box, double margin) { return {box.low.array() - margin, box.high.array() + margin}; }

/// Whether two boxes are more than `margin` apart along an axis.
inline bool apart(const Box& a, const Box& b, double margin = 0) {
  return (a.low - b.high).cwiseMax(b.low - a.high).maxCoeff() > margin;
}
inline bool contains(const Box& outer, const Box& inner) {
  return (inner.low - outer.low).cwiseMin(outer.high - inner.high).minCoeff() >= 0;
}
inline double distance(const Box& box, const Vector3& x) { return (x - x.cwiseMax(box.low).cwiseMin(box.high)).norm(); }

/// Round homogeneous points with positive weights.
template <class Points>
Box box_round(const Points& points) {
  Box box = empty_box();
  for (const Vector4& point : points) include(box, point.head<3>() * (1 / point.w()));
  return box;
}

}  // namespace segre::detail
