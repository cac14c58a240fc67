// One answer from those for the smooth pieces of creased patches.
#pragma once

#include <functional>

#include "geometry/internals.hpp"
#include "marching/budget.hpp"

namespace segre::detail {

struct PieceAnswer : Intersection {
  /// Where the pieces' borders meet the other surface.
  std::vector<Vector3> on_borders;
};

struct Stitching {
  double tolerance;
  /// How far apart two ends may be that are one, where a curve meets a crease at a tangent.
  double contact_width;
  /// Whether a point is within the tolerance of both surfaces.
  std::function<bool(const Vector3&)> on_both;
  /// Whether a point is on a border of a patch, or on a face of the box.
  std::function<bool(const Vector3&)> at_bounds;
  /// Whether a piece lies on both sides of a crease, as it does if that is its seam.
  bool meets_itself;
};

/// Keeps a curve along a crease once, and joins curves across creases. The points' kinds are left to be settled.
void stitch(const std::vector<PieceAnswer>& parts, const Stitching& how, Budget& budget, Intersection& out);

}  // namespace segre::detail
