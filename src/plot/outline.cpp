// What is seen of a mesh.
#include <set>

#include "geometry/boxes.hpp"
#include "plot/weld.hpp"
#include "support/stop.hpp"

namespace segre::plot {

using namespace detail;

bool is_behind(const TriangleMesh& mesh, const Vector3& x, const Vector3& eye, double margin) {
  checkpoint(10 * std::ssize(mesh.triangles));
  return std::ranges::any_of(mesh.triangles, [&](const std::array<std::size_t, 3>& corners) {
    const Vector3 a = mesh.vertices[corners[0]] - x;
    const Vector3 b = mesh.vertices[corners[1]] - x;
    const double third = eye.dot(cross(a, b));
    if (third < 0) return false;
    const Vector3 c = mesh.vertices[corners[2]] - x;
    const Vector3 shares(eye.dot(cross(b, c)), eye.dot(cross(c, a)), third);
    return shares.minCoeff() >= 0 && a.dot(cross(b, c)) > margin * shares.sum();
  });
}

Mesh mesh_of(const TriangleMesh& mesh, Role role, const Vector3& eye) {
  Mesh out{.role = role, .outlined = true};
  Box box = empty_box();
  std::set<std::pair<std::size_t, std::size_t>> facing;
  for (const auto& [a, b, c] : mesh.triangles) {
    const Chain& corners = out.polygons.emplace_back(Chain{mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
    include(box, corners[0]);
    if (eye.dot(cross(corners[1] - corners[0], corners[2] - corners[0])) > 0) facing.insert({{a, b}, {b, c}, {c, a}});
  }
  // The outline is where one side faces the eye and the other does not.
  constexpr double margin_share = 0.02;
  for (const auto& [a, b] : facing) {
    if (!facing.contains({b, a}) &&
        !is_behind(mesh, (mesh.vertices[a] + mesh.vertices[b]) / 2, eye, margin_share * diagonal(box)))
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
