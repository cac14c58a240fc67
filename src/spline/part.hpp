// A rectangle of a patch as a patch of its own.
#pragma once

#include "spline/patch.hpp"

namespace segre::detail {

/// With the same parameters. Throws InvalidInput unless the range is within the knots.
NurbsSurface part_of(NurbsSurface patch, const Rectangle& range);

}  // namespace segre::detail
