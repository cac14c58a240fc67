#include "geometry/boxes.hpp"
#include "geometry/curves/clip.hpp"
#include "marching/assemble/marcher.hpp"
#include "plot/drawing.hpp"

namespace segre::plot {

using namespace detail;

namespace {

/// Sutherland and Hodgman's algorithm. An open chain may fall into several.
std::vector<Chain> clipped(Chain chain, bool closed, const std::vector<HalfSpace>& walls) {
  std::vector<Chain> parts{std::move(chain)};
  for (const HalfSpace& wall : walls) {
    for (const Chain& part : std::exchange(parts, {})) {
      parts.emplace_back();
      for (std::size_t i = 0; i < part.size(); ++i) {
        const Vector3& next = part[(i + 1) % part.size()];
        const double here = wall.normal.dot(part[i] - wall.point);
        const double there = wall.normal.dot(next - wall.point);
        if (here >= 0) parts.back().push_back(part[i]);
        if ((here < 0) == (there < 0) || (!closed && i + 1 == part.size())) continue;
        parts.back().emplace_back(part[i] + here / (here - there) * (next - part[i]));
        if (!closed && there < 0) parts.emplace_back();
      }
    }
    std::erase_if(parts, [&](const Chain& part) { return part.size() < (closed ? 3U : 2U); });
  }
  return parts;
}

/// Every `spacing` steps there is a line of the grid, unless that is 0.
void add_cell(const Cell& cell, int steps, int spacing, const std::vector<HalfSpace>& walls, Mesh& mesh) {
  std::vector<Chain> grid(steps + 1);
  for (int i = 0; i <= steps; ++i) {
    Polygon<Vector4> across;
    for (std::size_t j = 0; j < cell.net.columns; ++j) {
      Polygon<Vector4> column;
      for (std::size_t k = 0; k < cell.net.rows; ++k) column.push_back(cell.net(k, j));
      across.push_back(value_and_slope(column, static_cast<double>(i) / steps).first);
    }
    for (int j = 0; j <= steps; ++j)
      grid[i].push_back(projected(value_and_slope(across, static_cast<double>(j) / steps).first));
  }
  const auto add = [&](std::vector<Chain>& to, Chain chain, bool closed) {
    for (Chain& part : clipped(std::move(chain), closed, walls)) to.push_back(std::move(part));
  };
  for (int k = 0; k < steps * steps; ++k) {
    const int i = k / steps;
    const int j = k % steps;
    add(mesh.polygons, {grid[i][j], grid[i + 1][j], grid[i + 1][j + 1], grid[i][j + 1]}, true);
  }
  for (int i = 0; i < steps && spacing > 0; i += spacing) {
    Chain other;
    for (const Chain& row : grid) other.push_back(row[i]);
    add(mesh.lines, grid[i], false);
    add(mesh.lines, other, false);
  }
}

/// A plane is drawn as one square, cut to the box.
std::vector<Cell> square_on(const Natural& plane, const Box& box) {
  const Vector3 center = plane.point + across((box.low + box.high) / 2 - plane.point, plane.axis);
  const Vector3 x = diagonal(box) / 4 * perpendicular(plane.axis);
  const Vector3 y = cross(plane.axis, x);
  std::vector<Cell> cells;
  for (const double i : {-2, -1, 0, 1}) {
    for (const double j : {-2, -1, 0, 1}) {
      const Vector3 corner = center + i * x + j * y;
      cells.emplace_back(Net<Vector4>{2,
                                      2,
                                      {weighted(corner, 1), weighted(corner + y, 1), weighted(corner + x, 1),
                                       weighted(corner + x + y, 1)}},
                         Rectangle{});
    }
  }
  return cells;
}

}  // namespace

Mesh mesh_of(const Surface& surface, const Box& box, Role role, bool fine) {
  const Sheet sheet(surface, {(box.low + box.high) / 2, diagonal(box) / 2}, 1e-6 * diagonal(box));
  std::vector<HalfSpace> walls;
  for (int i = 0; i < 3; ++i) walls.insert(walls.end(), {{box.low, Vector3::Unit(i)}, {box.high, -Vector3::Unit(i)}});
  if (sheet.natural.one_nappe) walls.push_back({sheet.natural.point, sheet.natural.axis});
  const bool plane = sheet.natural.shape == Shape::plane;
  const std::vector<Cell> cells = sheet.patch ? sheet.patch->cells
                                  : plane     ? square_on(sheet.natural, box)
                                              : cells_of(sheet, box);
  const double across_all = (fine ? 96 : 64) / sqrt(static_cast<double>(cells.size() + 1));
  const int steps = plane ? 2 : std::clamp(2 * static_cast<int>(across_all / 2), 2, 32);
  Mesh mesh{role};
  for (const Cell& cell : cells) {
    if (!apart(cell.box, box))
      add_cell(cell, steps,
               cells.size() >= 1000                ? 0
               : fine || plane || cells.size() < 8 ? steps / 2
                                                   : steps,
               walls, mesh);
  }
  return mesh;
}

}  // namespace segre::plot
