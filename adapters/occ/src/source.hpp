// An OpenCASCADE surface as segre takes it, with the bounds that clip an answer.
#pragma once

#include "segre/occ.hpp"

namespace segre::occ {

class Source {
 public:
  /// A surface that is unbounded and no quadric is cut off where it is surely outside `around`, which it then needs.
  Source(const Handle(Geom_Surface) & given, const std::optional<Box>& around);

  [[nodiscard]] const Surface& surface() const { return *surface_; }

  /// Whether the surface is only a part of surface().
  [[nodiscard]] bool clips() const { return clips_; }

  /// Round the surface, if it is bounded.
  [[nodiscard]] static std::optional<Box> bounds(const Handle(Geom_Surface) & given);
  [[nodiscard]] static bool needs_bounds(const Handle(Geom_Surface) & given);

  [[nodiscard]] bool holds(const Vector3& point, double tolerance) const;

  /// The parts of a curve on surface() that are within the bounds.
  void clip(const Curve& curve, double tolerance, std::vector<Curve>& out) const;

  /// `image` is the bounded `curve` as OpenCASCADE has it.
  [[nodiscard]] std::vector<Handle(Geom2d_Curve)> parameter_curves(const Curve& curve, const Handle(Geom_Curve) & image,
                                                                   double tolerance) const;

 private:
  [[nodiscard]] std::vector<Surface> walls() const;

  /// The ends of an image, and where it crosses the seam of a patch that is closed but not periodic.
  [[nodiscard]] std::vector<double> seam_cuts(const ParameterCurve& image) const;

  Handle(Geom_Surface) given_;
  Handle(Geom_Surface) basis_;
  std::array<Interval, 2> range_;
  std::optional<Surface> surface_;
  std::optional<Placement> placement_;
  /// Whether surface() has the parameters of the given surface.
  bool same_parameters_ = true;
  bool clips_ = false;
};

/// The plane, quadric or torus that an extrusion or a revolution lies on, if it does.
std::optional<Surface> swept_surface(const Handle(Geom_Surface) & surface);

}  // namespace segre::occ
