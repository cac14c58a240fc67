// Parts whose area and volume are known, and points that are drawn on their faces.
#pragma once

#include "support.hpp"

namespace segre::test {

using Membership = std::function<bool(const Vector3&)>;

struct SampledPart {
  std::string name;
  std::vector<Surface> surfaces;
  /// Within the cube of half-side 4.
  Membership inside;
  double volume;
  double area;
  std::size_t vertices;
  std::size_t shells = 1;
};

std::vector<SampledPart> sampled_parts();

/// The feet of random points, where the solid is on just one side of the surface.
std::vector<Vector3> points_on(const Surface& surface, const Membership& inside, Random& random);

/// At a random pose, and with neither adjacency nor a tolerance.
SampledScene scan_of(const SampledPart& part, Random& random, double noise = 0);

}  // namespace segre::test
