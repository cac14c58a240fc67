// The implicit form of a rational Bézier patch, by moving planes (Sederberg and Chen; Busé).
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "segre/surface.hpp"

namespace segre {

/// coefficient · x^powers[0] y^powers[1] z^powers[2].
struct Monomial {
  std::array<int, 3> powers{};
  double coefficient = 0;
};

/// The whole algebraic surface that a patch is part of.
class SEGRE_API ImplicitPatch {
 public:
  using Rows = Eigen::Matrix<double, Eigen::Dynamic, Eigen::Dynamic, Eigen::DontAlign>;

  /// The patch must have one span, of degree 3 at most each way. Throws InvalidInput.
  explicit ImplicitPatch(const NurbsSurface& patch);

  /// Of bidegree (p, q), it has 2 p q rows, and a column more than that for each base point. Its entries are linear in
  /// the point, and its rows are dependent just where the point is on the surface.
  [[nodiscard]] Rows matrix(const Vector3& point) const;

  /// Parameters, perhaps complex or infinite, at which all four homogeneous coordinates vanish. Each lowers the degree.
  [[nodiscard]] int base_points() const { return static_cast<int>(planes_[0].cols() - planes_[0].rows()); }

  /// The equation of least degree, with a largest coefficient of 1. Null beyond biquadratic, or if rounding hides it.
  [[nodiscard]] std::optional<std::vector<Monomial>> polynomial() const;

  /// The (u, v) of a point within `tolerance` of the surface. They may lie outside the patch's domain. Where the
  /// surface crosses itself or a side is one point, the patch's own nearest point is taken if it is that near.
  [[nodiscard]] std::optional<Vector2> invert(const Vector3& point, double tolerance = 1e-7) const;

  /// Whether a point is within `tolerance` of the patch itself.
  [[nodiscard]] bool contains(const Vector3& point, double tolerance = 1e-7) const;

 private:
  Surface patch_;
  Vector3 origin_;
  double scale_;
  std::vector<Vector4> net_;  // In the frame of origin and scale, and scaled by binomials.
  std::array<Rows, 4> planes_;
};

}  // namespace segre
