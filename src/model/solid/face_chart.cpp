#include "model/solid/face_chart.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/surfaces/implicit.hpp"

namespace segre::detail {
namespace {

constexpr double generic_turn = 0.4636476090008061 / std::numbers::sqrt2;

std::optional<Placement> placement_for(const Surface& surface, const std::vector<const Curve*>& curves) {
  const Natural& natural = natural_of(surface);
  if (natural.shape == Shape::patch) return std::nullopt;
  const Vector3 z = natural.shape == Shape::sphere ? clear_axis(natural.point, curves) : natural.axis;
  // Turned by an angle that no model is special to, so that no edge runs along a parameter by design.
  const Vector3 x = std::cos(generic_turn) * perpendicular(z) + std::sin(generic_turn) * cross(z, perpendicular(z));
  return Placement{natural.point, x, cross(z, x), z};
}

}  // namespace

Vector3 clear_axis(const Vector3& center, const std::vector<const Curve*>& curves) {
  constexpr int directions = 32;
  constexpr int points_per_curve = 32;
  const double golden_angle = pi * (3 - sqrt(5.0));
  std::vector<Vector3> seen;
  for (const Curve* curve : curves) {
    for (int k = 0; k <= points_per_curve; ++k)
      seen.push_back(unit(curve->point(std::lerp(curve->domain().first, curve->domain().second,
                                                 static_cast<double>(k) / points_per_curve)) -
                          center));
  }
  std::pair<double, Vector3> best(infinity, Vector3::UnitZ());
  for (int k = 0; k < directions && !seen.empty(); ++k) {
    const double z = (k + 0.5) / directions;
    const Vector3 axis(sqrt(1 - z * z) * std::cos(k * golden_angle), sqrt(1 - z * z) * std::sin(k * golden_angle), z);
    double nearest = 0;
    for (const Vector3& direction : seen) nearest = std::max(nearest, abs(axis.dot(direction)));
    if (nearest < best.first) best = {nearest, axis};
  }
  return best.second;
}

FaceOutline::FaceOutline(const Solid& solid, const Solid::Face& face) {
  each_entry(face.loops, [&](const Solid::Coedge& coedge) {
    const Curve& curve = *curves.emplace_back(&solid.edges[coedge.edge].curve);
    points.push_back(curve.point(middle(curve.domain())));
  });
  const Natural& torus = natural_of(face.surface);
  if (!points.empty() || torus.shape != Shape::torus || torus.radius <= torus.major) return;
  // Without edges, only its area tells which sheet it is. This is the mean of the two.
  const double angle = std::asin(torus.major / torus.radius);
  if (face.area > 0 && face.area < 4 * pi * torus.radius * (torus.radius * std::cos(angle) + torus.major * angle))
    points.emplace_back(torus.point + (torus.radius - torus.major) * perpendicular(torus.axis));
}

FaceChart::FaceChart(const Surface& surface, const std::vector<Vector3>& points,
                     const std::vector<const Curve*>& curves, double tolerance)
    : chart_(surface, placement_for(surface, curves), tolerance), tolerance_(tolerance) {
  const Natural& natural = natural_of(surface);
  closed = natural.shape == Shape::sphere || natural.shape == Shape::torus;
  angular_ = closed;
  ruled = !closed && natural.shape != Shape::patch;
  if (const Patch* patch = patch_of(surface).get()) {
    for (const int axis : {0, 1})
      periods[axis] = patch->closed(axis, tolerance) ? 2 * half_width(patch->domain[axis]) : 0;
    for (const std::size_t end : {0, 1}) {
      if (periods[0] == 0 || !patch->collapsed(0, end == 1, tolerance)) continue;
      all_poles[end] = end == 0 ? patch->domain[1].first : patch->domain[1].second;
      // A patch has no parameters at its pole, so an edge that passes there cannot be traced.
      const Vector3 pole = patch->border(0, end == 1).points[0];
      const auto passes = [&](const Curve* curve) {
        return (curve->point(curve->nearest_parameter(pole)) - pole).norm() <= tolerance;
      };
      if (std::ranges::none_of(curves, passes)) poles[end] = all_poles[end];
    }
    closed = (all_poles[0] && all_poles[1]) || (periods[0] > 0 && periods[1] > 0);
    for (const std::size_t axis : {0, 1}) {
      const std::vector<double>& knots = axis == 0 ? patch->given.knots_u : patch->given.knots_v;
      const auto repeats =
          static_cast<std::size_t>(std::max(patch->given.degree[axis] - 2, patch->given.degree[axis] > 1 ? 1 : 0));
      for (std::size_t k = repeats; k < knots.size(); ++k) {
        if (knots[k] == knots[k - repeats] && (joints[axis].empty() || joints[axis].back() < knots[k]))
          joints[axis].push_back(knots[k]);
      }
    }
  } else if (natural.shape != Shape::plane) {
    periods = {2 * pi, natural.shape == Shape::torus && natural.radius < natural.major - tolerance ? 2 * pi : 0};
  }
  if (natural.shape == Shape::cone) poles[0] = 0;
  if (natural.shape == Shape::sphere) poles = {-pi / 2, pi / 2};
  if (natural.shape == Shape::torus && periods[1] == 0) {
    const double meeting = std::acos(std::max(-natural.major / natural.radius, -1.0));
    const auto outer = std::ranges::count_if(points, [&](const Vector3& x) {
      return nearer_sheet(natural, across(x - natural.point, natural.axis).norm(),
                          natural.axis.dot(x - natural.point)) > 0;
    });
    poles = 2 * static_cast<std::size_t>(outer) >= points.size() ? decltype(poles){-meeting, meeting}
                                                                 : decltype(poles){meeting, 2 * pi - meeting};
  }
  if (natural.shape != Shape::patch) all_poles = poles;
  for (const std::size_t end : {0, 1}) {
    if (const std::optional<double>& v = poles[end]) pole_points_[end] = at({0, *v}).point;
  }
}

Vector2 FaceChart::invert(const Vector3& x, const std::optional<Vector2>& near) const {
  Vector2 uv = chart_.invert(x, near);
  if (angular_ && poles[0] && poles[1]) uv.y() = nearest_turn(uv.y(), (*poles[0] + *poles[1]) / 2, 2 * pi);
  for (const std::size_t end : {0, 1}) {
    const std::optional<Vector3>& pole = pole_points_[end];
    if (near && pole && (x - *pole).norm() <= tolerance_ && abs(near->y() - poles[end].value()) < pi)
      return {near->x(), poles[end].value()};
  }
  return uv;
}

bool FaceChart::holds(const Vector3& x) const {
  const double v = invert(x).y();
  return v >= poles[0].value_or(-infinity) && v <= poles[1].value_or(infinity);
}

}  // namespace segre::detail
