// An OpenCASCADE surface as segre takes it, with the bounds that clip an answer.
#pragma once

#include <Geom_ElementarySurface.hxx>

#include "inverse.hpp"

namespace segre::occ {

class Source {
 public:
  /// A surface that is unbounded and no quadric is cut off where it is surely outside `around`, which it then needs.
  Source(const Handle(Geom_Surface) & given, const std::optional<Box>& around)
      : Source(given, range_of(given), around) {}

  /// For the parameters in `range`, as those of a face. surface() may reach beyond it.
  Source(const Handle(Geom_Surface) & given, const Rectangle& range, const std::optional<Box>& around);

  [[nodiscard]] const Surface& surface() const { return *surface_; }

  /// The axes of a plane, a natural quadric or a torus.
  [[nodiscard]] const std::optional<Placement>& placement() const { return placement_; }

  /// Whether the surface is only a part of surface().
  [[nodiscard]] bool clips() const { return clips_; }

  /// Of a parameter, if the surface closes in its direction; otherwise 0.
  [[nodiscard]] double period(std::size_t axis) const;

  /// Round the surface, if it is bounded.
  [[nodiscard]] static std::optional<Box> bounds(const Handle(Geom_Surface) & given);
  [[nodiscard]] static bool needs_bounds(const Handle(Geom_Surface) & given);

  [[nodiscard]] bool holds(const Vector3& point, double tolerance) const;

  /// The parameters of a point near the surface, held to the range. A foot within `enough` ends the search.
  [[nodiscard]] Inverse::Foot foot(const Vector3& point, double enough) const;

  /// The parts of a curve on surface() that are within the bounds.
  void clip(const Curve& curve, double tolerance, std::vector<Curve>& out) const;

  /// The greatest distance of these points from the given surface.
  [[nodiscard]] double farthest(const std::vector<Vector3>& points) const;

  /// A bounded curve in the given surface's parameters, split at poles and folds. Each piece runs on across seams, and
  /// has its middle in the range.
  [[nodiscard]] std::vector<ParameterCurve> images(const Curve& curve, double tolerance) const;

  /// Those, also split at each seam across which the given surface is not periodic.
  [[nodiscard]] std::vector<Handle(Geom2d_Curve)> parameter_curves(const Curve& curve, double tolerance) const;

 private:
  /// For the part of the surface that may lie in a box.
  [[nodiscard]] std::unique_ptr<Inverse> inverse(const Box& box) const;

  /// Surfaces that cut surface() along each border and fold.
  [[nodiscard]] std::vector<Surface> border_surfaces() const;

  /// The parameters at which a curve meets those, in order and within its domain.
  [[nodiscard]] std::vector<double> border_cuts(const Curve& curve, double tolerance) const;

  /// The ends of an image, and where it crosses a seam.
  [[nodiscard]] std::vector<double> seam_cuts(const ParameterCurve& image, double tolerance) const;

  [[nodiscard]] ParameterCurve in_range(ParameterCurve image, double t) const;

  Handle(Geom_Surface) given_;
  Handle(Geom_Surface) basis_;
  Rectangle range_;
  std::optional<Surface> surface_;
  std::optional<Placement> placement_;
  /// Whether surface() is the given surface exactly, with its parameters.
  bool same_parameters_ = false;
  bool clips_ = false;
};

/// The arc over a range that may pass the curve's domain, or a loop's period, by rounding.
Curve part_of(const Curve& whole, const Interval& range);

Placement placement_of(const gp_Ax3& frame);

/// The plane, sphere, cylinder, cone or torus that an elementary surface is, if it is one.
std::optional<Surface> natural_surface(const Geom_ElementarySurface& surface);

/// The quadric that an elementary surface of another class lies on, if it does.
std::optional<Surface> quadric_surface(const Geom_ElementarySurface& surface);

/// The plane, quadric or torus that an extrusion or a revolution lies on, if it does.
std::optional<Surface> swept_surface(const Handle(Geom_Surface) & surface);

/// The v at which a line that is revolved within a plane turns back.
std::optional<double> fold_of(const Handle(Geom_Surface) & surface);

}  // namespace segre::occ
