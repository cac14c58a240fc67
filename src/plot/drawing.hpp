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
  /// Whether the lines hold its outline already.
  bool outlined = false;
};

struct Stroke {
  Role role;
  Chain points;
};

struct View {
  /// Towards the eye. By default it is along no axis or diagonal, so that nothing regular is seen edge on.
  Vector3 eye = Vector3(0.62, -0.66, 0.42).normalized();
  /// Whether it is large enough for fine detail, as a panel of a gallery is not.
  bool fine = true;
  /// Whether a curve is cut where it goes out of sight, as it is not for a 3D viewer.
  bool hides = true;
};

struct Drawing {
  std::string title;
  View view{};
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

/// Solves a job and draws it.
Drawing draw(const io::AnyJob& job, const std::string& title, const View& view, const Batch& batch);
/// Draws an answer that is known. There may be no surfaces.
Drawing draw(const std::vector<Surface>& surfaces, const Intersection& answer, const std::optional<Box>& box,
             const View& view);
Drawing draw(const Solid& solid, const View& view);
void draw_planar(const io::PlanarJob& job, Drawing& out);

/// The part of a surface that is in a box.
Mesh mesh_of(const Surface& surface, const Box& box, Role role, bool fine);

class Screen;

/// With the part of its outline that the screen does not hide as the lines. Without a screen it has none.
Mesh mesh_of(const TriangleMesh& mesh, Role role, Screen* screen);

/// The closed chains that bound what a mesh covers in a picture, each with that on its left: its borders and its folds.
std::vector<Chain> contours_of(const Mesh& mesh, const Vector3& eye);

void write_svg(const std::vector<Drawing>& drawings, std::ostream& out);
void write_obj(const std::vector<Drawing>& drawings, std::ostream& out);

}  // namespace segre::plot
