#include "model/step/layout.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "model/solid/check.hpp"
#include "model/solid/face_chart.hpp"

namespace segre::detail {
namespace {

std::vector<Vector3> points_along(const Solid& solid, const std::vector<Solid::Coedge>& loop) {
  constexpr int steps = 32;
  std::vector<Vector3> points;
  for (const Solid::Coedge& coedge : loop) {
    const Curve& curve = solid.edges[coedge.edge].curve;
    for (int k = 0; k < steps; ++k) {
      const double share = static_cast<double>(k) / steps;
      points.push_back(
          curve.point(std::lerp(curve.domain().first, curve.domain().second, coedge.forward ? share : 1 - share)));
    }
  }
  return points;
}

/// The middle of the widest range of angles about the axis that is clear of the loops which do not go round it.
Vector3 seam_direction(const Placement& at, const std::vector<std::vector<Vector3>>& loops, double tolerance) {
  std::vector<double> angles;
  for (const std::vector<Vector3>& loop : loops) {
    std::vector<double> own;
    for (const Vector3& x : loop) {
      const Vector2 flat(at.x_axis.dot(x - at.origin), at.y_axis.dot(x - at.origin));
      if (flat.norm() > tolerance)
        own.push_back(nearest_turn(std::atan2(flat.y(), flat.x()), own.empty() ? 0 : own.back(), 2 * pi));
    }
    if (own.empty() || (own.size() == loop.size() && abs(own.back() - own.front()) > pi)) continue;
    for (const double angle : own) angles.push_back(wrapped(angle, 0, 2 * pi));
  }
  if (angles.empty()) return at.x_axis;
  std::ranges::sort(angles);
  Interval widest(angles.back(), angles.front() + 2 * pi);
  for (std::size_t k = 1; k < angles.size(); ++k) {
    if (angles[k] - angles[k - 1] > widest.second - widest.first) widest = {angles[k - 1], angles[k]};
  }
  return std::cos(middle(widest)) * at.x_axis + std::sin(middle(widest)) * at.y_axis;
}

Vector3 sphere_axis(const Solid& solid, const Solid::Face& face) {
  std::vector<const Curve*> curves;
  each_entry(face.loops, [&](const Solid::Coedge& coedge) { curves.push_back(&solid.edges[coedge.edge].curve); });
  return clear_axis(natural_of(face.surface).point, curves);
}

FaceLayout face_layout(const Solid& solid, const Solid::Face& face) {
  FaceLayout layout{.loops = face.loops};
  const Natural& surface = natural_of(face.surface);
  if (surface.shape == Shape::patch) return layout;
  std::vector<std::vector<Vector3>> loops(face.loops.size());
  std::ranges::transform(face.loops, loops.begin(), [&](const auto& loop) { return points_along(solid, loop); });
  const Vector3 z = surface.shape == Shape::sphere ? sphere_axis(solid, face) : surface.axis;
  Placement& at = layout.placement = {surface.point, perpendicular(z), cross(z, perpendicular(z)), z};
  Vector3 center = Vector3::Zero();
  for (std::size_t k = 0; !loops.empty() && k < loops[0].size(); ++k)
    center += loops[0][k] / static_cast<double>(loops[0].size());
  if (surface.shape == Shape::plane) {
    at.origin += across(center - at.origin, z);
    return layout;
  }
  if (surface.shape == Shape::cylinder || surface.shape == Shape::cone) at.origin += z.dot(center - at.origin) * z;
  at.x_axis = seam_direction(at, loops, solid.vertex_tolerance);
  at.y_axis = cross(z, at.x_axis);
  if (surface.shape == Shape::torus && !loops.empty()) {
    const Vector3 offset = loops[0][loops[0].size() / 3] - surface.point;
    layout.inner_sheet = nearer_sheet(surface, across(offset, z).norm(), z.dot(offset)) < 0;
  }
  return layout;
}

}  // namespace

StepLayout lay_out(const Solid& solid) {
  check_solid(solid);
  StepLayout layout{solid.vertices, solid.edges, {}};
  for (const Solid::Face& face : solid.faces) {
    FaceLayout& own = layout.faces.emplace_back(face_layout(solid, face));
    if (!face.loops.empty()) continue;
    own.lone_vertex = layout.vertices.size();
    layout.vertices.push_back(
        surface_point(face.surface, {0, natural_of(face.surface).shape == Shape::sphere ? pi / 2 : 0}, own.placement));
  }
  for (Solid::Edge& edge : layout.edges) {
    if (edge.vertices) continue;
    edge.vertices = {layout.vertices.size(), layout.vertices.size()};
    layout.vertices.push_back(edge.curve.point(edge.curve.domain().first));
  }
  return layout;
}

}  // namespace segre::detail
