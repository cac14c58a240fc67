// segre::intersect() for callers that have done part of its work.
#pragma once

#include "segre/intersect.hpp"

namespace segre::detail {

struct Decomposed;

/// `known` is null, or the exact decomposition of a and b.
Intersection intersect_knowing(const Surface& a, const Surface& b, const Options& options, const Decomposed* known);

}  // namespace segre::detail
