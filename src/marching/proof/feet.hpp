// Feet on a patch for a proof, which needs one that is near enough, and not the nearest.
#pragma once

#include "spline/patch.hpp"

namespace segre::detail {

/// By Newton's method from `start`, on the turn nearest to that. It crosses no crease.
Vector2 followed_foot(const Patch& patch, const Vector3& x, const Vector2& start, double tolerance);

/// A foot within `enough` of x, or else one that is nearly the nearest. The search begins at `start`.
Vector2 near_foot(const Patch& patch, const Vector3& x, const Vector2& start, double enough, double tolerance);

}  // namespace segre::detail
