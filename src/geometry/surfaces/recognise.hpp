// Matrices that are planes or natural quadrics.
#pragma once

#include <optional>

#include "geometry/region.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

struct Recognised {
  Surface surface;
  /// How far it lies from the quadric, over the region.
  double error = 0;
};

/// The plane, sphere, cylinder or cone within the region's limit of a quadric.
std::optional<Recognised> recognise(const Quadric& quadric, const Region& region);

}  // namespace segre::detail
