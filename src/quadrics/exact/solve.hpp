// The pencil solver. Both ways add whole projective curves, which are yet to be clipped.
#pragma once

#include "geometry/surfaces/implicit.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

struct Decomposed;

/// Every decision is exact, and the type is set. `known` is the decomposition of a and b, if that is at hand.
void solve_exactly(const Quadric& a, const Quadric& b, const Frame& focus, const Region& region, Intersection& out,
                   const Decomposed* known = nullptr);

/// Adds the quartic of two natural quadrics, if it is plainly smooth within the tolerance.
bool add_plain_quartic(const Natural& a, const Natural& b, const Frame& frame, const Region& region, Intersection& out);

/// The simplest answer that holds within the tolerance. False if double precision cannot find one.
bool solve_within_tolerance(const std::array<Implicit, 2>& surfaces, const Region& region, Intersection& out);

}  // namespace segre::detail
