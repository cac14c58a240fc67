// Error bounds for any two surfaces.
#pragma once

#include "segre/intersect.hpp"

namespace segre::detail {

/// For an answer whose curves are bounded. Null unless all of it is proved to be within its tolerance.
std::optional<double> prove_bounded(const Surface& a, const Surface& b, const Intersection& answer);

}  // namespace segre::detail
