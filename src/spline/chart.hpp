// A surface's parameters: from (u, v) to space, and back.
#pragma once

#include "segre/nurbs.hpp"
#include "spline/patch.hpp"

namespace segre::detail {

/// The patch that a NurbsSurface is, or one within the tolerance of a ParametricSurface. Null for other surfaces.
std::shared_ptr<const Patch> patch_of(const Surface& surface, double tolerance);

class Chart {
 public:
  /// Throws InvalidInput if the surface has no parameters, or the placement does not suit it.
  Chart(const Surface& surface, const std::optional<Placement>& placement, double tolerance);

  /// In the parameters that the user knows: for a trimmed surface, those of the whole, on the turn of its range.
  static Chart as_given(const Surface& surface, const std::optional<Placement>& placement, double tolerance);

  [[nodiscard]] SurfaceJet at(const Vector2& uv) const;

  /// The parameters of the point nearest to x, on the turn that is nearest to `near`.
  [[nodiscard]] Vector2 invert(const Vector3& x, const std::optional<Vector2>& near) const;

  /// The points at which a parameter means nothing.
  [[nodiscard]] std::vector<Vector3> poles() const;

  [[nodiscard]] double tolerance() const { return tolerance_; }

 private:
  /// The distance from the axis and the height at v, each with two derivatives.
  [[nodiscard]] std::array<Vector2, 3> profile(double v) const;
  [[nodiscard]] Vector2 invert_on_patch(const Vector3& x, const std::optional<Vector2>& near) const;

  Natural natural_;
  std::shared_ptr<const Patch> patch_;
  Placement placement_;
  double tolerance_;
  /// The turn that invert() gives without a guess is the nearest to this.
  std::optional<Vector2> home_;
};

}  // namespace segre::detail
