// Upper bounds on the distance of a curve from a torus or a patch. For any polynomial p into a Bézier cell's unit
// square, S(p(t)) lies on the surface, so |S(p(t)) − c(t)| bounds the distance of c(t). That difference is rational,
// and its Bernstein coefficients bound it. How well p is chosen decides only how tight the bound is.
#pragma once

#include "certify/bezier_cell.hpp"
#include "spline/chart.hpp"

namespace segre::detail {

class CompositionProof {
 public:
  /// Without a tolerance, the bound is made tight instead.
  CompositionProof(const Surface& surface, std::optional<double> tolerance);

  /// False if the proof fails, as it does for a SmoothQuartic.
  bool add(const Curve& curve);
  bool add(const Vector3& point);

  /// For all that has been added, rounding included.
  [[nodiscard]] double bound() const { return bound_; }

 private:
  /// A cell of the surface, and where some points lie in its unit square.
  struct Feet {
    Net<Vector4> net;
    std::array<Bernstein, 2> shares;
    /// The distance of the middle point from its foot, which chooses the cell.
    double gap = 0;
  };

  Feet feet_on_patch(const std::vector<Vector3>& points);
  [[nodiscard]] Feet feet_on_torus(const std::vector<Vector3>& points) const;
  bool refine(BezierCell& cell, int depth);

  const Surface& surface_;
  const Patch* patch_;
  std::optional<double> tolerance_;
  double magnitude_;
  Chart chart_;
  Vector3 origin_{0, 0, 0};
  /// The last foot on a patch.
  Vector2 near_;
  double goal_;
  double bound_ = 0;
  int halvings_left_ = 0;
};

}  // namespace segre::detail
