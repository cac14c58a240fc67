// From exact components to curves in double. Each is tried in double, and in wide floats if it is ill-conditioned.
#pragma once

#include "geometry/region.hpp"
#include "quadrics/exact/decompose.hpp"

namespace segre::detail {

/// The pencil and its decomposition are in `frame`. Whatever lies at infinity is left out. Sets the type.
void add_components(const Decomposition& exact, const IntegerPencil& pencil, const Frame& frame, const Region& region,
                    Intersection& out);

/// Adds the loops of a smooth quartic of the given type, in pieces.
void add_smooth_in_pieces(const IntegerPencil& pencil, RealPart part, const Frame& frame, Intersection& out);

inline std::size_t loop_count(RealPart part) {
  return part == RealPart::empty ? 0 : part == RealPart::one_loop ? 1 : 2;
}

}  // namespace segre::detail
