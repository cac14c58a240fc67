// Gauss–Newton steps on the distances of points from a surface.
#include <Eigen/Cholesky>

#include "geometry/internals.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "model/solid/carriers.hpp"

namespace segre::detail {
namespace {

/// A shift of the defining point, a turn of the axis, and changes to the radius or half-angle and to the major radius.
using Step = Eigen::Matrix<double, 8, 1>;

/// The signed distance, and its derivatives by a step. `center` is the point that the axis turns about.
std::pair<double, Step> residual(const Natural& surface, const Vector3& center, const Vector3& x) {
  const Vector3 offset = x - surface.point;
  const double height = offset.dot(surface.axis);
  const Vector3 radial = offset - height * surface.axis;
  const double out = radial.norm();
  Step rates = Step::Zero();
  double gap = height;
  Vector3 normal = surface.axis;
  if (surface.shape == Shape::torus) {
    const double sheet = nearer_sheet(surface, out, height);
    const double tube = from_spine(surface, sheet * out, height);
    gap = tube - surface.radius;
    normal = ((out - sheet * surface.major) / out * radial + height * surface.axis) / tube;
    rates.tail<2>() << -1, (surface.major - sheet * out) / tube;
  } else if (surface.shape != Shape::plane) {
    gap = out * surface.cosine - height * surface.sine - surface.radius;
    normal = surface.cosine / out * radial - surface.sine * surface.axis;
    rates[6] = surface.shape == Shape::cone ? -(out * surface.sine + height * surface.cosine) : -1;
  }
  rates.head<6>() << -normal, cross(normal, x - center);
  return {gap, rates};
}

Natural stepped(Natural surface, const Vector3& center, const Step& step) {
  const Vector3 turn = step.segment<3>(3);
  surface.point += step.head<3>() + cross(turn, surface.point - center);
  if (surface.shape != Shape::sphere) surface.axis = unit(surface.axis + cross(turn, surface.axis));
  surface.major += step[7];
  if (surface.shape != Shape::cone) {
    surface.radius += step[6];
    return surface;
  }
  const double angle = std::atan2(surface.sine, surface.cosine) + step[6];
  surface.cosine = std::cos(angle);
  surface.sine = std::sin(angle);
  return surface;
}

Surface surface_of(const Natural& s) {
  if (s.shape == Shape::plane) return Plane{s.point, s.axis};
  if (s.shape == Shape::sphere) return Sphere{s.point, s.radius};
  if (s.shape == Shape::cylinder) return Cylinder{s.point, s.axis, s.radius};
  if (s.shape == Shape::cone) return Cone{s.point, s.axis, std::atan2(s.sine, s.cosine), 1};
  return Torus{s.point, s.axis, s.major, s.radius};
}

}  // namespace

Surface refitted(const Surface& start, const std::vector<Vector3>& points) try {
  // The start is within a few tolerances, so each step squares a small error.
  constexpr int steps = 3;
  // A surface can slide or turn within itself, so the normal equations are singular without this.
  constexpr double damping = 1e-10;
  // A start that a new fit improves by less than this share of its squared error is as good, and stays exactly as it
  // is.
  constexpr double least_gain = 0.1;
  Vector3 center = Vector3::Zero();
  for (const Vector3& x : points) center += x / static_cast<double>(points.size());
  Natural surface = natural_of(start);
  std::array<double, steps + 1> errors{};
  for (int k = 0; k <= steps; ++k) {
    Eigen::Matrix<double, 8, 8> normal = Eigen::Matrix<double, 8, 8>::Zero();
    Step gradient = Step::Zero();
    for (const Vector3& x : points) {
      const auto [gap, rates] = residual(surface, center, x);
      normal += rates * rates.transpose();
      gradient += gap * rates;
      errors[k] += gap * gap;
    }
    for (const int first : {0, 3})
      normal.diagonal().segment<3>(first).array() += damping * normal.diagonal().segment<3>(first).sum();
    if (k < steps) surface = stepped(surface, center, -normal.ldlt().solve(gradient));
  }
  return errors.back() < (1 - least_gain) * errors.front() ? surface_of(surface) : start;
} catch (const InvalidInput&) {
  return start;
}

}  // namespace segre::detail
