// Clipping curves to a box and to half-spaces.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

/// normal · (x − point) >= 0.
struct HalfSpace {
  Vector3 point;
  Vector3 normal;
};

struct ClipPlanes {
  const Box* box = nullptr;
  SmallVector<HalfSpace, 2> others{};
  /// A curve that runs along a clipping plane, or grazes it, is not cut where it strays no farther than this.
  double slack = 0;

  /// How far inside a point is; negative outside.
  [[nodiscard]] double depth(const Vector3& x) const {
    double least = box != nullptr ? (x - box->low).cwiseMin(box->high - x).minCoeff() : infinity;
    for (const HalfSpace& half : others) least = std::min(least, half.normal.dot(x - half.point));
    return x.allFinite() ? least : -infinity;
  }
};

using Spans = SmallVector<Interval, 8>;

/// The ranges of a curve's parameter that lie inside. A loop that lies wholly inside gives its own domain. Without a
/// box, a loop must have been split at its poles.
Spans spans_inside(const Curve& curve, const ClipPlanes& planes);

/// Replaces each curve by its arcs inside.
void clip(decltype(Intersection::curves)& curves, const ClipPlanes& planes);

}  // namespace segre::detail
