// Where a line or a circle comes near a circle, in closed form.
//
// A circle is where a plane meets a sphere, and along a line or another circle each of those is a quadratic. Every near
// approach is at a root or the extreme of one of the two: whichever the curve crosses more steeply.
#pragma once

#include "segre/approach.hpp"

namespace segre::detail {

/// The minima of closest_approach(), if one curve is a circle, the other is a circle or a line, and `within` is small
/// beside their radii. Otherwise null. Two crossings that are within the tolerance of a tangency are one.
std::optional<std::vector<Approach>> circle_contacts(const Curve& a, const Curve& b, double tolerance, double within);

}  // namespace segre::detail
