// Keeps the two edges of a cusp from crossing.
#pragma once

#include "segre/solid.hpp"

namespace segre::detail {

/// Moves the more curved edge aside, by the tolerance at most, if it is a circle.
void part_cusps(Solid& solid);

}  // namespace segre::detail
