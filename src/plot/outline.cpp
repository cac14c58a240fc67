// What is seen of a closed mesh.
#include <set>

#include "geometry/boxes.hpp"
#include "plot/drawing.hpp"
#include "support/stop.hpp"

namespace segre::plot {

using namespace detail;

bool is_behind(const TriangleMesh& mesh, const Vector3& x, double margin) {
  const Vector3 ray = eye();
  checkpoint(10 * std::ssize(mesh.triangles));
  return std::ranges::any_of(mesh.triangles, [&](const std::array<std::size_t, 3>& corners) {
    const Vector3 a = mesh.vertices[corners[0]] - x;
    const Vector3 b = mesh.vertices[corners[1]] - x;
    const double third = ray.dot(cross(a, b));
    if (third < 0) return false;
    const Vector3 c = mesh.vertices[corners[2]] - x;
    const Vector3 shares(ray.dot(cross(b, c)), ray.dot(cross(c, a)), third);
    return shares.minCoeff() >= 0 && a.dot(cross(b, c)) > margin * shares.sum();
  });
}

Mesh mesh_of(const TriangleMesh& mesh, Role role) {
  Mesh out{role};
  Box box = empty_box();
  std::set<std::pair<std::size_t, std::size_t>> facing;
  for (const auto& [a, b, c] : mesh.triangles) {
    const Chain& corners = out.polygons.emplace_back(Chain{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
    include(box, corners[0]);
    if (eye().dot(cross(corners[1] - corners[0], corners[2] - corners[0])) > 0) facing.insert({{a, b}, {b, c}, {c, a}});
  }
  // The outline is where one side faces the eye and the other does not.
  constexpr double margin_share = 0.02;
  for (const auto& [a, b] : facing) {
    if (!facing.contains({b, a}) &&
        !is_behind(mesh, (mesh.vertices[a] + mesh.vertices[b]) / 2, margin_share * diagonal(box)))
      out.lines.push_back({mesh.vertices[a], mesh.vertices[b]});
  }
  return out;
}

}  // namespace segre::plot
