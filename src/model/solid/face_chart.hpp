// Parameters for the one sheet of a surface that a face lies on.
#pragma once

#include "model/solid/carriers.hpp"
#include "spline/chart.hpp"

namespace segre::detail {

class FaceChart {
 public:
  /// The points choose the sheet of a torus. A sphere's poles are put away from the curves.
  FaceChart(const Surface& surface, const std::vector<Vector3>& points, const std::vector<const Curve*>& curves,
            double tolerance);

  [[nodiscard]] SurfaceJet at(const Vector2& uv) const { return chart_.at(uv); }

  /// A periodic parameter is on the turn that is nearest to `near`. At a pole, u is that of `near`.
  [[nodiscard]] Vector2 invert(const Vector3& x, const std::optional<Vector2>& near = {}) const;

  [[nodiscard]] double tolerance() const { return tolerance_; }

  /// Whether a point of the surface is on this sheet.
  [[nodiscard]] bool holds(const Vector3& x) const;

  /// 0 for a parameter that is not periodic.
  std::array<double, 2> periods{};
  /// The v of the pole at the low and at the high end of the sheet, where there is one.
  std::array<std::optional<double>, 2> poles{};
  /// The same, with those of a patch that an edge passes through.
  std::array<std::optional<double>, 2> all_poles{};
  /// Whether the sheet has no border, and does not go on for ever.
  bool closed = false;
  /// Whether the area element and the position are polynomials of low degree in v.
  bool ruled = false;
  /// The knots of a patch, along each parameter, at which its arcs are joined with little smoothness.
  std::array<std::vector<double>, 2> joints{};

 private:
  Chart chart_;
  double tolerance_;
  /// Whether v is an angle, which goes on past the poles.
  bool angular_ = false;
  std::array<std::optional<Vector3>, 2> pole_points_{};
};

/// What a FaceChart needs to know of a face of a solid.
struct FaceOutline {
  FaceOutline(const Solid& solid, const Solid::Face& face);

  /// One on each edge. The whole inner sheet of a torus has one too.
  std::vector<Vector3> points;
  std::vector<const Curve*> curves;
};

/// The one of many directions that keeps farthest from the curves, as seen from the centre.
Vector3 clear_axis(const Vector3& center, const std::vector<const Curve*>& curves);

/// Whether a whole turn of a periodic parameter stays within the tolerance, so that the parameter means nothing. That
/// is so at a pole, and a long way up the funnel of a horn torus.
inline bool on_axis(const SurfaceJet& jet, int axis, double period, double tolerance) {
  return period > 0 && jet.first[axis].norm() * period <= 2 * pi * tolerance;
}

}  // namespace segre::detail
