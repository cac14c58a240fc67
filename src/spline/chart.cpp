#include "spline/chart.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "geometry/validate.hpp"
#include "segre/surface_map.hpp"

namespace segre {
namespace detail {
namespace {

void check(const Placement& placement, const Natural& surface, double tolerance) {
  constexpr double skew = 1e-9;
  check_position(placement.origin, "placement.origin");
  Eigen::Matrix3d axes;
  axes << placement.x_axis, placement.y_axis, placement.z_axis;
  if (!((axes.transpose() * axes - Eigen::Matrix3d::Identity()).norm() <= skew))
    throw InvalidInput("placement", "must have orthonormal axes");
  if (cross(placement.z_axis, surface.axis).norm() > skew)
    throw InvalidInput("placement.z_axis", "must lie along the surface's axis or normal");
  const Vector3 offset = placement.origin - surface.point;
  const bool slides = surface.shape == Shape::cylinder || surface.shape == Shape::cone;
  const double off = surface.shape == Shape::plane ? abs(offset.dot(surface.axis))
                     : slides                      ? across(offset, surface.axis).norm()
                                                   : offset.norm();
  if (off > tolerance + skew * offset.norm() + coordinate_rounding * surface.magnitude)
    throw InvalidInput("placement.origin", surface.shape == Shape::plane ? "must lie on the plane"
                                           : slides                      ? "must lie on the axis"
                                                                         : "must be the centre");
}

}  // namespace

std::shared_ptr<const Patch> patch_of(const Surface& surface, double tolerance) {
  if (const auto* function = surface.get_if<ParametricSurface>())
    return std::make_shared<const Patch>(Patch::fitted(*function, tolerance));
  return patch_of(surface);
}

Chart::Chart(const Surface& surface, const std::optional<Placement>& placement, double tolerance)
    : natural_(natural_of(surface)), patch_(patch_of(surface, tolerance / 16)), tolerance_(tolerance) {
  if (patch_) return;
  placement_ = placement ? *placement : default_placement(surface);
  if (natural_.shape == Shape::general) throw InvalidInput("surface", "a general quadric has no parameters");
  check(placement_, natural_, tolerance);
  if (natural_.shape != Shape::cone) return;
  natural_.radius = (placement_.origin - natural_.point).dot(natural_.axis) * natural_.sine / natural_.cosine;
  natural_.sine *= sign(placement_.z_axis.dot(natural_.axis));
}

Chart Chart::as_given(const Surface& surface, const std::optional<Placement>& placement, double tolerance) {
  const Patch* patch = patch_of(surface).get();
  if (patch == nullptr || !patch->source) return {surface, placement, tolerance};
  Chart chart(patch->source->surface, patch->source->placement, tolerance);
  chart.home_ = middle(patch->source->range);
  return chart;
}

std::array<Vector2, 3> Chart::profile(double v) const {
  if (natural_.shape == Shape::cylinder || natural_.shape == Shape::cone) {
    const Vector2 slope(natural_.sine, natural_.cosine);
    return {Vector2(natural_.radius, 0) + v * slope, slope, Vector2::Zero()};
  }
  const Vector2 arm = natural_.radius * Vector2(std::cos(v), std::sin(v));
  return {Vector2(natural_.major, 0) + arm, Vector2(-arm.y(), arm.x()), -arm};
}

SurfaceJet Chart::at(const Vector2& uv) const {
  if (patch_) {
    Vector2 inside = uv;
    for (const int axis : {0, 1}) {
      const Interval& range = patch_->domain[axis];
      if (patch_->closed(axis, tolerance_)) inside[axis] = wrapped(uv[axis], range.first, 2 * half_width(range));
    }
    return patch_->at(inside);
  }
  const auto& [origin, x, y, z] = placement_;
  const Vector3 zero = Vector3::Zero();
  if (natural_.shape == Shape::plane) return {origin + uv.x() * x + uv.y() * y, {x, y}, {zero, zero, zero}};
  const double cosine = std::cos(uv.x());
  const double sine = std::sin(uv.x());
  const Vector3 out = cosine * x + sine * y;
  const Vector3 round = cosine * y - sine * x;
  const auto [p, dp, ddp] = profile(uv.y());
  return {origin + p.x() * out + p.y() * z,
          {p.x() * round, dp.x() * out + dp.y() * z},
          {-p.x() * out, dp.x() * round, ddp.x() * out + ddp.y() * z}};
}

Vector2 Chart::invert_on_patch(const Vector3& x, const std::optional<Vector2>& near) const {
  std::optional<Foot> foot = near ? std::optional(patch_->foot(x, *near, tolerance_)) : std::nullopt;
  const auto gap = [&](const Foot& found) {
    const Vector3 offset = x - found.jet.point;
    const bool free = found.settled && found.held == std::array{0, 0};
    return free ? abs(offset.dot(unit(cross(found.jet.first[0], found.jet.first[1])))) : offset.norm();
  };
  // The foot that is followed gives way only to one that is clearly nearer.
  if (!foot || !(gap(*foot) <= (foot->at_crease ? tolerance_ / 16 : 2 * tolerance_))) {
    const std::optional<Foot> other = patch_->nearest(x, foot && foot->settled ? gap(*foot) : infinity, tolerance_);
    if (other && !(foot && gap(*foot) <= 2 * gap(*other) && foot->settled)) foot = other;
  }
  const std::array<Vector3, 2> dual = foot.value().jet.dual();
  Vector2 uv = foot->uv;
  for (const int axis : {0, 1}) {
    const Interval& range = patch_->domain[axis];
    const Vector3 offset = x - foot->jet.point;
    const Vector3& along = foot->jet.first[axis];
    if (foot->settled && foot->held[axis] == 0 && offset.norm() > tolerance_ / 1024)
      uv[axis] += foot->held[1 - axis] == 0 ? dual[axis].dot(offset) : along.dot(offset) / along.squaredNorm();
    if (near && patch_->closed(axis, tolerance_))
      uv[axis] = nearest_turn(uv[axis], (*near)[axis], 2 * half_width(range));
  }
  return uv;
}

Vector2 Chart::invert(const Vector3& x, const std::optional<Vector2>& near) const {
  if (patch_) return invert_on_patch(x, near);
  const Vector3 offset = x - placement_.origin;
  Vector2 flat(offset.dot(placement_.x_axis), offset.dot(placement_.y_axis));
  if (natural_.shape == Shape::plane) return flat;
  const double height = offset.dot(placement_.z_axis);
  // Beyond a cone's apex, and on a torus's inner sheet, the distance from the axis counts as negative.
  const bool beyond = natural_.shape == Shape::torus ? nearer_sheet(natural_, flat.norm(), height) < 0
                                                     : natural_.radius + height * natural_.sine / natural_.cosine < 0;
  const double out = beyond ? -flat.norm() : flat.norm();
  if (beyond) flat = -flat;
  // Without an estimate, an angle starts in [0, 2π), or a rounding below.
  const Vector2 about = near ? *near : home_.value_or(Vector2::Constant(pi - 1e-9));
  const double u = nearest_turn(std::atan2(flat.y(), flat.x()), about.x(), 2 * pi);
  if (natural_.shape == Shape::sphere) return {u, std::atan2(height, out)};
  if (natural_.shape == Shape::torus)
    return {u, nearest_turn(std::atan2(height, out - natural_.major), about.y(), 2 * pi)};
  return {u, (out - natural_.radius) * natural_.sine + height * natural_.cosine};
}

std::vector<Vector3> Chart::poles() const {
  std::vector<Vector3> found;
  for (int side = 0; side < 4 && patch_; ++side) {
    if (patch_->collapsed(side / 2, side % 2 == 1, tolerance_))
      found.push_back(patch_->border(side / 2, side % 2 == 1).points[0]);
  }
  for (const Vector3& x : points_on_axis(natural_, placement_.z_axis)) found.push_back(x);
  return found;
}

}  // namespace detail

using namespace detail;

Placement default_placement(const Surface& surface) {
  const Natural& natural = natural_of(surface);
  const Vector3 z = natural.axis.isZero(0) ? Vector3::UnitZ() : natural.axis;
  return {natural.point, perpendicular(z), cross(z, perpendicular(z)), z};
}

Vector3 surface_point(const Surface& surface, const Vector2& uv, const std::optional<Placement>& placement) {
  for (const double t : uv) check_length(t, "uv");
  if (const auto* function = surface.get_if<ParametricSurface>()) return function->evaluate(uv.x(), uv.y()).point;
  return Chart::as_given(surface, placement, Options().tolerance).at(uv).point;
}

Vector2 surface_parameters(const Surface& surface, const Vector3& point, const std::optional<Placement>& placement) {
  check_position(point, "point");
  if (surface.get_if<ParametricSurface>() != nullptr) throw InvalidInput("surface", "a function has no inverse");
  return Chart::as_given(surface, placement, Options().tolerance).invert(point, std::nullopt);
}

}  // namespace segre
