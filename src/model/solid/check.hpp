// A Solid is a plain struct, which its user may have changed.
#pragma once

#include "segre/solid.hpp"

namespace segre::detail {

/// Throws InvalidInput unless its indices are in range and its geometry can be written.
void check_solid(const Solid& solid);

}  // namespace segre::detail
