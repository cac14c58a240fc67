#include "model/solid/check.hpp"

#include "geometry/internals.hpp"
#include "geometry/validate.hpp"
#include "model/solid/face_chart.hpp"

namespace segre::detail {

void check_solid(const Solid& solid) {
  const auto check_index = [](std::size_t index, std::size_t count, const char* field) {
    if (index >= count)
      throw InvalidInput(field, "names item " + std::to_string(index) + " of " + std::to_string(count));
  };
  check_positive(solid.tolerance, "tolerance");
  check_positive(solid.vertex_tolerance, "vertex_tolerance");
  for (const Vector3& vertex : solid.vertices) check_position(vertex, "vertices");
  for (const Solid::Edge& edge : solid.edges) {
    check_bounded(edge.curve, "edges.curve");
    if (edge.vertices) check_index(std::ranges::max(*edge.vertices), solid.vertices.size(), "edges.vertices");
    if (const std::optional<std::size_t> face = std::ranges::max(edge.faces))
      check_index(*face, solid.faces.size(), "edges.faces");
  }
  for (const Solid::Face& face : solid.faces) {
    if (natural_of(face.surface).shape == Shape::general || face.surface.get_if<ParametricSurface>() != nullptr)
      throw InvalidInput("faces.surface", "must be a plane, a natural quadric, a torus or a NURBS patch");
    if (std::ranges::any_of(face.loops, [](const auto& loop) { return loop.empty(); }))
      throw InvalidInput("faces.loops", "has an empty loop");
    each_entry(face.loops,
               [&](const Solid::Coedge& coedge) { check_index(coedge.edge, solid.edges.size(), "faces.loops"); });
  }
  for (const Solid::Shell& shell : solid.shells) {
    for (const std::size_t face : shell.faces) check_index(face, solid.faces.size(), "shells.faces");
    if (shell.body) check_index(*shell.body, solid.shells.size(), "shells.body");
  }
}

}  // namespace segre::detail
