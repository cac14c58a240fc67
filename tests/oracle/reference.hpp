// Surfaces as the oracle sees them: each gives its point nearest to any other.
#pragma once

#include <Eigen/Geometry>
#include <memory>
#include <optional>
#include <vector>

#include "segre/surface.hpp"

namespace segre::test {

using Real = long double;
using Long3 = Eigen::Matrix<Real, 3, 1>;

inline constexpr Real unbounded = std::numeric_limits<Real>::infinity();

/// A point of a surface that is nearest to a point x. It is on the surface, so no distance is underestimated.
struct Foot {
  Long3 point{0, 0, 0};
  /// From x, with the sign of its side. Infinite if the surface is empty.
  Real distance = unbounded;
  /// The gradient of the distance.
  Long3 normal{0, 0, 1};
  /// How far the foot is from a centre of curvature or from another sheet, roughly.
  Real radius = 0;
  /// The foot is an apex, or lies on a border or a crease. The distance then has no side.
  bool at_edge = false;
  /// A thin quadric, such as z² = −1e-20, has only complex points near x. `point` is the real part of one.
  bool imaginary = false;
  /// How far the rounding of a matrix may have moved the surface.
  Real blur = 0;
  /// A general quadric's value at x. Unlike the distance, it counts all the sheets near x.
  std::optional<double> equation{};
};

class Reference {
 public:
  static std::unique_ptr<Reference> of(const Surface& surface);
  virtual ~Reference() = default;

  [[nodiscard]] virtual Foot foot(const Long3& x) const = 0;
  [[nodiscard]] Real off(const Long3& x) const { return std::abs(foot(x).distance); }

  /// Null if the surface is unbounded, or a general quadric.
  [[nodiscard]] virtual std::optional<Box> bounds() const { return std::nullopt; }

  /// Points along each border of a patch. A seam is no border, nor is a side that is one point.
  [[nodiscard]] virtual std::vector<std::vector<Long3>> borders() const { return {}; }
  [[nodiscard]] virtual Real to_border(const Long3& /*x*/) const { return unbounded; }
  /// A patch may have creases, so its `radius` is no bound.
  [[nodiscard]] virtual bool is_patch() const { return false; }
};

std::unique_ptr<Reference> quadric_reference(const Quadric& quadric);
std::unique_ptr<Reference> patch_reference(const NurbsSurface& patch);

}  // namespace segre::test
