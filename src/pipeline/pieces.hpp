// Patches with creases are intersected piece by piece, so that marching sees only smooth surfaces.
#pragma once

#include <functional>

#include "marching/assemble/stitch.hpp"

namespace segre::detail {

bool has_crease(const Surface& surface, double tolerance);

using SmoothSolver = std::function<PieceAnswer(const Surface&, const Surface&)>;

/// Within a box that bounds the answer. The points' kinds are left to be settled.
void intersect_pieces(const std::array<const Surface*, 2>& surfaces, const Box& box, double tolerance,
                      const SmoothSolver& solve, Budget& budget, Intersection& out);

}  // namespace segre::detail
