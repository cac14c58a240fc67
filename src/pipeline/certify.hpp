// Error bounds for any two surfaces.
#pragma once

#include "marching/budget.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

/// For an answer whose curves are bounded. Null unless all of it is proved to be within its tolerance before
/// the budget ends.
std::optional<double> prove_bounded(const Surface& a, const Surface& b, const Intersection& answer, Budget& budget);

}  // namespace segre::detail
