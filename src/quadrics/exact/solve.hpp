// The pencil solver in exact arithmetic. It adds whole projective curves, which are yet to be clipped.
#pragma once

#include "geometry/surfaces/implicit.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

struct Decomposed;

/// Every decision is exact, and the type is set. `known` is the decomposition of a and b, if that is at hand.
void solve_exactly(const Quadric& a, const Quadric& b, const Frame& focus, const Region& region, Intersection& out,
                   const Decomposed* known = nullptr);

}  // namespace segre::detail
