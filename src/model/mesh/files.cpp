// Meshes as STL and as Wavefront OBJ.
#include <ostream>

#include "geometry/validate.hpp"
#include "geometry/vectors.hpp"
#include "segre/solid.hpp"
#include "support/stop.hpp"

namespace segre {

using namespace detail;

namespace {

void check_mesh(const TriangleMesh& mesh) {
  for (const Vector3& vertex : mesh.vertices) check_position(vertex, "vertices");
  for (const std::array<std::size_t, 3>& triangle : mesh.triangles) {
    if (const std::size_t last = std::ranges::max(triangle); last >= mesh.vertices.size())
      throw InvalidInput("triangles",
                         "names vertex " + std::to_string(last) + " of " + std::to_string(mesh.vertices.size()));
  }
}

std::string coordinates(const Vector3& x) {
  checkpoint();
  return text(x.x()) + ' ' + text(x.y()) + ' ' + text(x.z());
}

}  // namespace

void write_stl(const TriangleMesh& mesh, std::ostream& out) {
  check_mesh(mesh);
  out << "solid mesh\n";
  for (const auto& [a, b, c] : mesh.triangles) {
    const std::vector<Vector3>& at = mesh.vertices;
    out << "facet normal " << coordinates(cross(at[b] - at[a], at[c] - at[a]).normalized()) << "\n outer loop\n";
    for (const std::size_t corner : {a, b, c}) out << "  vertex " << coordinates(at[corner]) << '\n';
    out << " endloop\nendfacet\n";
  }
  out << "endsolid mesh\n";
}

void write_obj(const TriangleMesh& mesh, std::ostream& out) {
  check_mesh(mesh);
  for (const Vector3& vertex : mesh.vertices) out << "v " << coordinates(vertex) << '\n';
  for (std::size_t k = 0; k < mesh.triangles.size(); ++k) {
    if (k < mesh.faces.size() && (k == 0 || mesh.faces[k] != mesh.faces[k - 1]))
      out << "g face_" << std::to_string(mesh.faces[k]) << '\n';
    out << 'f';
    for (const std::size_t corner : mesh.triangles[k]) out << ' ' << std::to_string(corner + 1);
    out << '\n';
  }
}

}  // namespace segre
