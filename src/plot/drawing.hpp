// Pictures of jobs and their answers.
#pragma once

#include <iosfwd>

#include "io/read/job.hpp"

namespace segre::plot {

using Chain = std::vector<Vector3>;

/// What a part of a picture stands for, which sets how it looks.
enum class Role { first, second, answer, hidden };

struct Mesh {
  Role role;
  std::vector<Chain> polygons{};
  /// Lines on the surface, which show its shape.
  std::vector<Chain> lines{};
};

struct Stroke {
  Role role;
  Chain points;
};

struct Drawing {
  std::string title;
  /// A planar job is seen from above.
  bool flat = false;
  bool complete = true;
  /// Whether the meshes are left to a 3D viewer, as they would hide a wireframe.
  bool bare = false;
  std::vector<Mesh> meshes{};
  std::vector<Stroke> strokes{};
  /// Each has one point.
  std::vector<Stroke> dots{};
};

/// Towards the eye. It is along no axis or diagonal, so that nothing regular is seen edge on.
inline Vector3 eye() { return Vector3(0.62, -0.66, 0.42).normalized(); }

/// Solves a job and draws it. A picture that is not `fine` is for a gallery.
Drawing draw(const io::AnyJob& job, const std::string& title, bool fine, const Batch& batch);
void draw_planar(const io::PlanarJob& job, Drawing& out);

/// The part of a surface that is in a box.
Mesh mesh_of(const Surface& surface, const Box& box, Role role, bool fine);

/// With the visible part of its outline as the lines.
Mesh mesh_of(const TriangleMesh& mesh, Role role);
/// Whether a triangle is more than `margin` in front of a point.
bool is_behind(const TriangleMesh& mesh, const Vector3& x, double margin);

void write_svg(const std::vector<Drawing>& drawings, std::ostream& out);
void write_obj(const std::vector<Drawing>& drawings, std::ostream& out);

}  // namespace segre::plot
