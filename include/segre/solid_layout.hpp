// A solid as STEP and other kernels hold it. The writer and the adapters share this. It is not part of the API.
#pragma once

#include "segre/nurbs.hpp"
#include "segre/solid.hpp"

namespace segre::detail {

/// No face goes round its surface or holds a pole, so each loop closes in the plane of (u, v).
struct SolidLayout {
  struct Edge {
    /// A line from its parameter 0, a circle or an ellipse from its first turn, or a spline with clamped knots.
    Curve curve;
    std::array<std::size_t, 2> vertices;
  };

  /// A surface with the parameters that some faces use. No two faces of a sheet share an edge.
  struct Sheet {
    /// A cone has one nappe.
    Surface surface;
    Placement placement{};
    /// Whether it is the inner part of a torus that crosses its axis.
    bool inner = false;
  };

  /// A part of a loop: an edge, or the line in (u, v) that a pole is.
  struct Side {
    /// Null along a pole.
    std::optional<Solid::Coedge> coedge{};
    /// With the edge's parameter. It has no points on a plane.
    ParameterCurve image{};
  };

  struct Face {
    std::size_t sheet;
    /// Each has the face on its left in the plane of (u, v), and starts with an edge.
    std::vector<std::vector<Side>> loops;
  };

  std::vector<Vector3> vertices;
  /// Some may be in no loop.
  std::vector<Edge> edges;
  std::vector<Sheet> sheets;
  /// For each face of the solid, those that it is cut into.
  std::vector<std::vector<Face>> faces;
};

}  // namespace segre::detail

namespace segre {

/// Exported for the adapters. Throws InvalidInput, which names the face that cannot be laid out.
SEGRE_API detail::SolidLayout lay_out(const Solid& solid);

}  // namespace segre
