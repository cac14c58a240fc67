// Where more than three faces meet, the edges miss the vertex by a little, and two of one loop may cross beside it.
#pragma once

#include "segre/solid.hpp"

namespace segre::detail {

/// For each edge, the part of its domain that stops short of such crossings. A crossing that is no farther from the
/// vertex than the ends of its edges is left, as readers take it for the vertex.
std::vector<Interval> uncrossed_ranges(const Solid& solid);

}  // namespace segre::detail
