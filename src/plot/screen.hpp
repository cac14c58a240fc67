// Which points a mesh hides from the eye.
#pragma once

#include <Eigen/Geometry>

#include "segre/solid.hpp"

namespace segre::plot {

/// The picture is cut into cells, each of which lists the triangles that reach into it, nearest first. A cell is halved
/// once searching it has cost more than halving will. So cells are small where the questions are, and neither slivers
/// nor many triangles behind each other make halving run away.
class Screen {
 public:
  /// The mesh is closed. `eye` is a unit vector towards the eye.
  Screen(const TriangleMesh& mesh, const Vector3& eye);

  [[nodiscard]] bool faces_eye(const Vector3& a, const Vector3& b, const Vector3& c) const;

  /// Whether a triangle is more than `margin` in front of the point.
  bool hides(const Vector3& x, double margin);

 private:
  /// As it is seen, with z towards the eye. The corners run anticlockwise.
  struct Triangle {
    std::array<Vector3, 3> corners;
    double nearest;

    /// Twice the area that the point makes with each side. None is negative if it is inside.
    [[nodiscard]] Vector3 shares(const Vector2& point) const;
    [[nodiscard]] bool reaches(const Eigen::AlignedBox2d& box) const;
  };

  struct Cell {
    Eigen::AlignedBox2d box;
    std::vector<std::size_t> triangles{};
    /// How many triangles the long searches of it have tried.
    std::size_t tried = 0;
    /// The index of the lower half, which the upper one follows; 0 if it is not halved.
    std::size_t halves = 0;
  };

  void halve(std::size_t index);

  Eigen::Matrix3d to_picture_;
  std::vector<Triangle> triangles_;
  std::vector<Cell> cells_;
};

}  // namespace segre::plot
