// The intersections of the whole surfaces of two faces. Both the vertices and the edges of a Boolean come from them.
#pragma once

#include <IntTools_Context.hxx>
#include <TopoDS_Face.hxx>

#include "segre/intersect.hpp"
#include "source.hpp"

namespace segre::occ {

/// Marching steps for one pair, each about a microsecond. OpenCASCADE takes over from a pair that needs more.
inline constexpr std::size_t pair_budget = 200'000;

/// OpenCASCADE puts a vertex on any spline, or any other section curve, that is this near, whatever their tolerances.
inline constexpr double spline_capture = 1e-5;
inline constexpr double conic_capture = 1e-6;

/// A vertex.
struct Ball {
  Vector3 center;
  double radius;
};

struct Face {
  Face(const TopoDS_Face& face, const Bnd_Box& bounds, IntTools_Context& context);

  /// Sets `source`, unless the surface has no exact form. This is the part that may run on any thread.
  void convert();

  /// Whether a point within `gap` of the surface lies over the face or its border.
  [[nodiscard]] bool holds(const Vector3& x, double gap, IntTools_Context& context) const;

  /// Whether it goes round a cylinder, cone, sphere or torus more than once, as a thread does.
  [[nodiscard]] bool winds() const {
    return source && source->placement() && source->surface().get_if<Plane>() == nullptr &&
           length(range[0]) > turn + Precision::PConfusion();
  }

  /// The whole turns in u that bring (u, v) onto the face, if any do.
  [[nodiscard]] std::optional<double> shift_onto(const Vector2& uv, IntTools_Context& context) const;

  TopoDS_Face shape;
  double tolerance;
  Box box;
  Rectangle range;
  /// The step in (u, v) that OpenCASCADE takes for a step of 1 in space, anywhere on the face.
  double resolution;
  /// The points of its degenerate edges.
  std::vector<Vector3> poles;
  std::optional<Source> source;
};

struct Section {
  /// Sets `answer`, unless segre cannot finish.
  void intersect(double fuzzy);

  /// Whether a point of both surfaces lies on both faces.
  [[nodiscard]] bool holds(const Vector3& x, IntTools_Context& context) const;

  /// The least that an edge on both faces has.
  [[nodiscard]] double edge_tolerance() const { return std::max(faces[0]->tolerance, faces[1]->tolerance); }

  /// Whether an arc is a line or a conic that OpenCASCADE can work with as such.
  [[nodiscard]] bool stays_a_conic(const Curve& arc) const;

  /// How near a vertex must be for OpenCASCADE to put it on the curves.
  [[nodiscard]] double capture() const;

  std::array<int, 2> indices;
  std::array<const Face*, 2> faces;
  std::optional<Intersection> answer{};
};

}  // namespace segre::occ
