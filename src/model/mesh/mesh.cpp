// Each edge becomes one polyline, and each face is triangulated in its parameters with just those vertices on its
// border. So the mesh is watertight whatever the gaps between the surfaces.
#include <map>

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"
#include "model/mesh/triangulation.hpp"
#include "model/solid/check.hpp"
#include "model/solid/face_chart.hpp"
#include "support/stop.hpp"

namespace segre {

using namespace detail;

namespace {

/// No side of a polyline, and no cell, turns by more than this.
constexpr double most_angle = pi / 8;
constexpr std::size_t most_vertices = 20'000'000;

void check_size(double vertices) {
  if (!(vertices <= most_vertices))
    throw InvalidInput("deflection", "needs more than the limit of " + std::to_string(most_vertices) + " vertices");
}

/// A vertex of the mesh on a face's border.
struct Corner {
  std::size_t vertex;
  Vector2 uv;
};

class FaceMesher {
 public:
  FaceMesher(const Solid::Face& face, const FaceChart& chart, double deflection, TriangleMesh& out)
      : face_(face), chart_(chart), deflection_(deflection), out_(out) {}

  /// False if the polylines cross. Then only unused vertices have been added.
  bool run(const std::vector<std::vector<std::size_t>>& polylines) {
    std::vector<std::vector<Corner>> loops;
    for (const std::vector<Solid::Coedge>& loop : face_.loops) loops.push_back(corners_of(loop, polylines));
    lay_grid(loops);
    Triangulation plane(cells_, {chart_.periods[0] > 0, chart_.periods[1] > 0});
    std::vector<std::optional<std::size_t>> vertices(plane.places.size());
    const Vector2 unit = step_ / static_cast<double>(plane.cell);
    std::multimap<std::size_t, std::pair<Vector2, std::size_t>> placed;
    std::vector<std::vector<std::size_t>> borders;
    for (const std::vector<Corner>& loop : loops) {
      std::vector<std::size_t>& border = borders.emplace_back();
      for (const Corner& corner : loop) {
        // A face may touch itself at a vertex.
        const auto [first, last] = placed.equal_range(corner.vertex);
        auto same =
            std::find_if(first, last, [&](const auto& entry) { return is_same(entry.second.first, corner.uv); });
        if (same == last) {
          const Vector2 place = (corner.uv - start_).cwiseQuotient(unit);
          same = placed.emplace(corner.vertex,
                                std::pair(corner.uv, plane.insert({std::llround(place.x()), std::llround(place.y())})));
          vertices.emplace_back(corner.vertex);
        }
        if (border.empty() || border.back() != same->second.second) border.push_back(same->second.second);
      }
      if (border.back() != border.front()) border.push_back(border.front());
    }
    for (const std::vector<std::size_t>& border : borders) {
      for (std::size_t k = 1; k < border.size(); ++k) {
        if (!plane.constrain(border[k - 1], border[k])) return false;
      }
    }
    const std::optional<std::vector<Triangulation::Triangle>> region = plane.region();
    if (!region) return false;
    for (Triangulation::Triangle triangle : *region) {
      for (std::size_t& corner : triangle) {
        const Triangulation::Place& place = plane.places[corner];
        if (!vertices[corner]) vertices[corner] = add_vertex(start_ + unit.cwiseProduct(Vector2(place[0], place[1])));
        corner = vertices[corner].value();
      }
      if (face_.reversed) std::swap(triangle[1], triangle[2]);
      // At a pole, a triangle has two corners in one.
      if (triangle[0] != triangle[1] && triangle[1] != triangle[2] && triangle[2] != triangle[0])
        out_.triangles.push_back(triangle);
    }
    return true;
  }

 private:
  [[nodiscard]] bool is_same(const Vector2& a, const Vector2& b) const {
    // Only at a pole are the parameters of one vertex farther apart.
    constexpr double share_of_cell = 1e-4;
    return std::ranges::all_of(std::array{0, 1}, [&](int axis) {
      const double period = chart_.periods[axis];
      return abs((period > 0 ? nearest_turn(b[axis], a[axis], period) : b[axis]) - a[axis]) <=
             share_of_cell * step_[axis];
    });
  }

  /// With the face on the left in the plane of the parameters. The loop's last corner is its first again.
  [[nodiscard]] std::vector<Corner> corners_of(std::vector<Solid::Coedge> loop,
                                               const std::vector<std::vector<std::size_t>>& polylines) const {
    if (face_.reversed) std::ranges::reverse(loop);
    std::vector<Corner> corners;
    for (const Solid::Coedge& coedge : loop) {
      std::vector<std::size_t> line = polylines[coedge.edge];
      if (coedge.forward == face_.reversed) std::ranges::reverse(line);
      // An end at a pole takes its u from a point beside it.
      Vector2 uv = chart_.invert(out_.vertices[line[0]] + (out_.vertices[line[1]] - out_.vertices[line[0]]) / 2);
      for (const std::size_t vertex : line)
        add_corner(corners, {vertex, uv = chart_.invert(out_.vertices[vertex], uv)});
    }
    add_corner(corners, Corner(corners.front()));
    return corners;
  }

  /// A loop through a pole runs along it in the parameters, with the face on its left.
  void add_corner(std::vector<Corner>& corners, const Corner& next) const {
    for (const std::size_t end : {0, 1}) {
      if (corners.empty() || corners.back().vertex != next.vertex || chart_.poles[end] != next.uv.y()) continue;
      const double way = end == 0 ? 1 : -1;
      const double from = corners.back().uv.x();
      const double length = wrapped(way * (next.uv.x() - from), 0, 2 * pi);
      for (int k = 1; (k + 0.5) * most_angle < length; ++k)
        corners.push_back({next.vertex, {from + way * k * most_angle, next.uv.y()}});
    }
    corners.push_back(next);
  }

  void lay_grid(const std::vector<std::vector<Corner>>& loops) {
    Box box = empty_box();
    each_entry(loops, [&](const Corner& corner) { include(box, {corner.uv.x(), corner.uv.y(), 0}); });
    const Natural& surface = natural_of(face_.surface);
    if (surface.shape == Shape::plane) box.high = box.low.array() + (box.high - box.low).maxCoeff();
    Vector2 length;
    for (const int axis : {0, 1}) {
      // By a share that no model is special to, so that no edge runs along the grid.
      const double margin = (box.high[axis] - box.low[axis]) / (8 + std::numbers::sqrt2);
      Interval range(box.low[axis] - margin, box.high[axis] + 2 * margin);
      if (const Patch* patch = patch_of(face_.surface).get();
          patch != nullptr && chart_.periods[axis] == 0 && !(margin > 0))
        range = patch->domain[axis];
      if (chart_.periods[axis] > 0) range = {1 / std::numbers::e, 1 / std::numbers::e + chart_.periods[axis]};
      if (axis == 1) range = {chart_.poles[0].value_or(range.first), chart_.poles[1].value_or(range.second)};
      start_[axis] = range.first;
      length[axis] = range.second - range.first;
    }
    // A chord of length h strays by h² f'' / 8 along the normal. A diagonal adds both parameters' and twice the twist.
    Vector2 counts(1, 1);
    constexpr int samples = 16;
    for (int k = 0; k < samples * samples && surface.shape != Shape::plane; ++k) {
      const int row = k / samples;
      const SurfaceJet jet =
          chart_.at(inside(start_ + length.cwiseProduct(Vector2(row + 0.5, k % samples + 0.5)) / samples));
      const Vector3 normal = cross(jet.first[0], jet.first[1]).normalized();
      for (const int axis : {0, 1}) {
        const double bend = abs(normal.dot(jet.second[axis == 0 ? 0 : 2])) * square(length[axis]) +
                            abs(normal.dot(jet.second[1])) * length.prod();
        counts[axis] = std::max({counts[axis], sqrt(bend / (2 * deflection_)),
                                 chart_.periods[axis] > 0 || (chart_.closed && axis == 1) ? 2 * pi / most_angle : 1});
      }
    }
    check_size(counts.prod() + static_cast<double>(out_.vertices.size()));
    for (const int axis : {0, 1}) {
      cells_[axis] = static_cast<std::size_t>(std::ceil(counts[axis]));
      step_[axis] = length[axis] / static_cast<double>(cells_[axis]);
    }
  }

  /// The grid reaches beyond a patch.
  [[nodiscard]] Vector2 inside(Vector2 uv) const {
    const Patch* patch = patch_of(face_.surface).get();
    for (int axis = 0; axis < 2 && patch != nullptr; ++axis) {
      if (chart_.periods[axis] == 0)
        uv[axis] = std::clamp(uv[axis], patch->domain[axis].first, patch->domain[axis].second);
    }
    return uv;
  }

  std::size_t add_vertex(const Vector2& uv) {
    std::optional<std::size_t>* pole = nullptr;
    for (const std::size_t end : {0, 1}) {
      if (const std::optional<double>& v = chart_.poles[end]; v && abs(uv.y() - *v) < step_.y() / 2)
        pole = &poles_[end];
    }
    if (pole != nullptr && pole->has_value()) return **pole;
    if (pole != nullptr) *pole = out_.vertices.size();
    out_.vertices.push_back(chart_.at(inside(uv)).point);
    return out_.vertices.size() - 1;
  }

  const Solid::Face& face_;
  const FaceChart& chart_;
  double deflection_;
  TriangleMesh& out_;
  Vector2 start_{0, 0};
  Vector2 step_{1, 1};
  std::array<std::size_t, 2> cells_{};
  std::array<std::optional<std::size_t>, 2> poles_{};
};

FaceChart chart_of(const Solid& solid, const Solid::Face& face) {
  const FaceOutline outline(solid, face);
  return {face.surface, outline.points, outline.curves, solid.vertex_tolerance};
}

/// Adds the vertices strictly inside a range of an edge.
void add_between(const Solid::Edge& edge, const Interval& range, const std::vector<FaceChart>& charts,
                 double deflection, int depth, std::vector<Vector3>& out) {
  constexpr int most_depth = 24;
  checkpoint();
  const Vector3 start = edge.curve.point(range.first);
  const Vector3 end = edge.curve.point(range.second);
  const auto strays = [&](double share) {
    const double sag =
        across(edge.curve.point(std::lerp(range.first, range.second, share)) - start, (end - start).normalized())
            .norm();
    return sag > std::min(deflection, std::max(most_angle / 8 * (end - start).norm(), deflection / 64));
  };
  // Near a pole, a short side may go far round.
  const auto winds = [&](const std::optional<std::size_t>& face) {
    if (!face || charts[*face].periods == std::array{0.0, 0.0}) return false;
    const FaceChart& chart = charts[*face];
    const Vector2 mid = chart.invert(edge.curve.point(middle(range)));
    const Vector2 change = (chart.invert(end, mid) - chart.invert(start, mid)).cwiseAbs();
    return std::ranges::any_of(
        std::array{0, 1}, [&](int axis) { return chart.periods[axis] > 0 && change[axis] > chart.periods[axis] / 8; });
  };
  const bool fine = (depth > 0 || edge.curve.kind() == CurveKind::line) && !strays(0.5) && !strays(0.25) &&
                    !strays(0.75) && std::ranges::none_of(edge.faces, winds);
  if ((fine && (depth > 1 || edge.vertices)) || depth == most_depth) return;
  check_size(static_cast<double>(out.size()));
  add_between(edge, {range.first, middle(range)}, charts, deflection, depth + 1, out);
  out.push_back(edge.curve.point(middle(range)));
  add_between(edge, {middle(range), range.second}, charts, deflection, depth + 1, out);
}

double default_deflection(const Solid& solid) {
  constexpr double share = 1e-3;
  Box box = empty_box();
  for (const Solid::Edge& edge : solid.edges) box = hull(box, edge.curve.bounding_box());
  return share * std::max(is_empty(box) ? 0 : diagonal(box), sqrt(solid.area / 6));
}

}  // namespace

TriangleMesh triangulate(const Solid& solid, std::optional<double> deflection) {
  // Where two edges run close together, their polylines may cross until they are finer.
  constexpr int most_refinements = 6;
  check_solid(solid);
  if (solid.faces.empty()) return {};
  if (!deflection) deflection = default_deflection(solid);
  check_positive(*deflection, "deflection");
  std::vector<FaceChart> charts;
  charts.reserve(solid.faces.size());
  for (const Solid::Face& face : solid.faces) charts.push_back(chart_of(solid, face));
  std::vector<double> deflections(solid.edges.size(), *deflection);
  for (int round = 0;; ++round) {
    TriangleMesh mesh{solid.vertices};
    std::vector<std::vector<std::size_t>> polylines;
    for (const Solid::Edge& edge : solid.edges) {
      const std::array ends = edge.vertices.value_or(std::array{mesh.vertices.size(), mesh.vertices.size()});
      if (!edge.vertices) mesh.vertices.push_back(edge.curve.point(edge.curve.domain().first));
      const std::size_t first = mesh.vertices.size();
      add_between(edge, edge.curve.domain(), charts, deflections[polylines.size()], 0, mesh.vertices);
      std::vector<std::size_t>& line = polylines.emplace_back(1, ends[0]);
      for (std::size_t k = first; k < mesh.vertices.size(); ++k) line.push_back(k);
      line.push_back(ends[1]);
    }
    bool whole = true;
    for (std::size_t i = 0; i < solid.faces.size(); ++i) {
      if (FaceMesher(solid.faces[i], charts[i], *deflection, mesh).run(polylines)) {
        mesh.faces.resize(mesh.triangles.size(), i);
        continue;
      }
      if (round == most_refinements)
        throw InvalidInput("faces[" + std::to_string(i) + "]", "has edges that cross, and cannot be meshed");
      whole = false;
      each_entry(solid.faces[i].loops, [&](const Solid::Coedge& coedge) { deflections[coedge.edge] /= 4; });
    }
    if (whole) return mesh;
  }
}

}  // namespace segre
