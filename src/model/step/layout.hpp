// What STEP needs beyond a Solid: a vertex on every loop, and axes for every surface.
#pragma once

#include "segre/nurbs.hpp"
#include "segre/solid.hpp"

namespace segre::detail {

struct FaceLayout {
  /// The seam and the poles keep clear of the face where they can, as readers must otherwise cut it there.
  Placement placement{};
  std::vector<std::vector<Solid::Coedge>> loops{};
  /// The only bound of a face without edges.
  std::optional<std::size_t> lone_vertex{};
  /// Of a torus that crosses its axis.
  bool inner_sheet = false;
};

struct StepLayout {
  std::vector<Vector3> vertices;
  /// Each has vertices.
  std::vector<Solid::Edge> edges;
  std::vector<FaceLayout> faces;
};

StepLayout lay_out(const Solid& solid);

}  // namespace segre::detail
