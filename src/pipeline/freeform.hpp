// The stages for a pair with a torus or a patch, or one that is forced to march.
#pragma once

#include "segre/intersect.hpp"

namespace segre::detail {

/// `a` is not later than `b` in the order of shapes.
void intersect_freeform(const Surface& a, const Surface& b, const Options& options, Intersection& out);

}  // namespace segre::detail
