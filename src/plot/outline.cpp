// What is seen of a mesh.
#include <set>

#include "geometry/boxes.hpp"
#include "plot/screen.hpp"
#include "plot/weld.hpp"

namespace segre::plot {

using namespace detail;

Mesh mesh_of(const TriangleMesh& mesh, Role role, Screen* screen) {
  Mesh out{.role = role, .outlined = true};
  for (const auto& [a, b, c] : mesh.triangles)
    out.polygons.push_back({mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
  if (screen == nullptr) return out;
  std::vector<std::pair<std::size_t, std::size_t>> facing;
  for (const auto& [a, b, c] : mesh.triangles) {
    if (screen->faces_eye(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]))
      facing.insert(facing.end(), {{a, b}, {b, c}, {c, a}});
  }
  std::ranges::sort(facing);
  // The outline is where one side faces the eye and the other does not.
  constexpr double margin_share = 0.02;
  const double margin = margin_share * diagonal(box_of(out.polygons));
  for (const auto& [a, b] : facing) {
    if (!std::ranges::binary_search(facing, std::pair(b, a)) &&
        !screen->hides((mesh.vertices[a] + mesh.vertices[b]) / 2, margin))
      out.lines.push_back({mesh.vertices[a], mesh.vertices[b]});
  }
  return out;
}

// With every polygon turned to face the eye, a side between two of them is run both ways, unless it is a fold.
std::vector<Chain> contours_of(const Mesh& mesh, const Vector3& eye) {
  Welder welder(box_of(mesh.polygons));
  std::multiset<std::pair<std::size_t, std::size_t>> sides;
  for (const Chain& polygon : mesh.polygons) {
    double area = 0;
    for (std::size_t k = 2; k < polygon.size(); ++k)
      area += eye.dot(cross(polygon[k - 1] - polygon[0], polygon[k] - polygon[0]));
    std::vector<std::size_t> corners = welder.numbers(polygon);
    if (area < 0) std::ranges::reverse(corners);
    for (std::size_t k = 0; k < corners.size(); ++k) {
      const std::size_t next = corners[(k + 1) % corners.size()];
      if (const auto back = sides.find({next, corners[k]}); back != sides.end()) {
        sides.erase(back);
      } else if (next != corners[k]) {
        sides.emplace(corners[k], next);
      }
    }
  }
  std::vector<Chain> contours;
  while (!sides.empty()) {
    std::size_t at = sides.begin()->first;
    Chain& chain = contours.emplace_back(Chain{welder.points[at]});
    for (auto side = sides.begin(); side != sides.end() && side->first == at; side = sides.lower_bound({at, 0})) {
      at = side->second;
      chain.push_back(welder.points[at]);
      sides.erase(side);
    }
  }
  return contours;
}

}  // namespace segre::plot
