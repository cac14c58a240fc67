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

/// What is left of a body when tools are taken from it. Each is the inside of a sphere or a cylinder, of a torus or one
/// nappe of a cone with its axis along z, or the side of a plane that its normal points to.
struct CarvedBody {
  [[nodiscard]] bool contains(const Vector3& x) const;
  /// From the exact intervals of rays along z, refined until two estimates agree to 3e-3. It must lie within 3 of the
  /// z axis.
  [[nodiscard]] double volume() const;

  Surface body;
  std::vector<Surface> tools{};
};

/// The feet of random points, where the solid is on just one side of the surface.
std::vector<Vector3> points_on(const Surface& surface, const Membership& inside, Random& random);

/// At a random pose, and with neither adjacency nor a tolerance.
SampledScene scan_of(const SampledPart& part, Random& random, double noise = 0);

}  // namespace segre::test
