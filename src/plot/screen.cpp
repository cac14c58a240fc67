#include "plot/screen.hpp"

#include <numeric>

#include "geometry/boxes.hpp"
#include "support/stop.hpp"

namespace segre::plot {

using namespace detail;

Vector3 Screen::Triangle::shares(const Vector2& point) const {
  // Two triangles get opposite values for the side that they share, so no point slips between them.
  const auto share = [&](const Vector3& from, const Vector3& to) {
    return (from.x() - point.x()) * (to.y() - point.y()) - (from.y() - point.y()) * (to.x() - point.x());
  };
  return {share(corners[1], corners[2]), share(corners[2], corners[0]), share(corners[0], corners[1])};
}

bool Screen::Triangle::reaches(const Eigen::AlignedBox2d& box) const {
  Eigen::AlignedBox2d own;
  for (const Vector3& corner : corners) own.extend(corner.head<2>());
  if (!own.intersects(box)) return false;
  // They are apart if the whole box is outside one side.
  Vector3 most = Vector3::Constant(-infinity);
  for (const double x : {box.min().x(), box.max().x()}) {
    for (const double y : {box.min().y(), box.max().y()}) most = most.cwiseMax(shares({x, y}));
  }
  return most.minCoeff() >= 0;
}

Screen::Screen(const TriangleMesh& mesh, const Vector3& eye) : cells_(1) {
  const Vector3 right = perpendicular(eye);
  to_picture_ << right.transpose(), cross(eye, right).transpose(), eye.transpose();
  for (const auto& [a, b, c] : mesh.triangles) {
    checkpoint();
    if (!faces_eye(mesh.vertices[a], mesh.vertices[b], mesh.vertices[c])) continue;
    const std::array<Vector3, 3> corners{to_picture_ * mesh.vertices[a], to_picture_ * mesh.vertices[b],
                                         to_picture_ * mesh.vertices[c]};
    triangles_.push_back({corners, std::max({corners[0].z(), corners[1].z(), corners[2].z()})});
    for (const Vector3& corner : corners) cells_[0].box.extend(corner.head<2>());
  }
  std::ranges::sort(triangles_, std::greater(), &Triangle::nearest);
  cells_[0].triangles.resize(triangles_.size());
  std::iota(cells_[0].triangles.begin(), cells_[0].triangles.end(), 0);
}

bool Screen::faces_eye(const Vector3& a, const Vector3& b, const Vector3& c) const {
  return to_picture_.row(2).dot(cross(b - a, c - a)) > 0;
}

bool Screen::hides(const Vector3& x, double margin) {
  const Vector3 seen = to_picture_ * x;
  const Vector2 point = seen.head<2>();
  const double beyond = seen.z() + margin;
  if (!cells_[0].box.contains(point)) return false;
  std::size_t index = 0;
  while (const std::size_t lower = cells_[index].halves) index = cells_[lower].box.contains(point) ? lower : lower + 1;
  Cell& cell = cells_[index];
  bool hidden = false;
  std::size_t tried = 0;
  for (; !hidden && tried < cell.triangles.size() && triangles_[cell.triangles[tried]].nearest > beyond; ++tried) {
    const Triangle& triangle = triangles_[cell.triangles[tried]];
    const Vector3 shares = triangle.shares(point);
    const Vector3 depths(triangle.corners[0].z(), triangle.corners[1].z(), triangle.corners[2].z());
    hidden = shares.minCoeff() >= 0 && shares.dot(depths - Vector3::Constant(beyond)) > 0;
  }
  constexpr Work work_per_try = 10;
  checkpoint(work_per_try * static_cast<Work>(tried + 1));
  // Halving costs about this many tries for each triangle, and a shorter search is not worth it.
  constexpr std::size_t halving_cost = 8;
  if (tried > halving_cost && (cell.tried += tried) > halving_cost * cell.triangles.size()) halve(index);
  return hidden;
}

void Screen::halve(std::size_t index) {
  const std::vector<std::size_t> all = std::exchange(cells_[index].triangles, {});
  const Eigen::AlignedBox2d box = cells_[index].box;
  const int axis = box.sizes().x() >= box.sizes().y() ? 0 : 1;
  std::array halves{Cell{box}, Cell{box}};
  halves[0].box.max()[axis] = halves[1].box.min()[axis] = box.center()[axis];
  cells_[index].halves = cells_.size();
  for (Cell& half : halves) {
    std::ranges::copy_if(all, std::back_inserter(half.triangles),
                         [&](std::size_t k) { return triangles_[k].reaches(half.box); });
    cells_.push_back(std::move(half));
  }
}

}  // namespace segre::plot
