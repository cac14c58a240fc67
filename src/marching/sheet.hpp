// Any surface as a signed distance with two derivatives, which is all that marching sees of it.
#pragma once

#include "geometry/internals.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "spline/patch.hpp"

namespace segre::detail {

struct Probe {
  double distance = 0;
  Vector3 normal{0, 0, 1};
  /// The Hessian of the distance.
  Eigen::Matrix3d bend = Eigen::Matrix3d::Zero();
  /// On a patch, its parameters, which go on beyond its borders. On a torus, u is -1 for the inner sheet.
  Vector2 uv{0, 0};
  std::array<Vector3, 2> dual{Vector3::Zero(), Vector3::Zero()};
  /// The parameters at its borders; infinite where there is none.
  Rectangle room{whole_line, whole_line};
  /// How far beyond the nearest border; negative inside.
  double outside = -infinity;
  /// The length over which a patch is one polynomial.
  double grain = infinity;

  [[nodiscard]] bool has_parameters() const { return !std::isinf(grain); }

  /// The same a short step away, by Taylor's formula.
  void move(const Vector3& step) {
    const Vector3 turn = bend * step;
    distance += step.dot(normal + turn / 2);
    normal = unit(normal + turn);
    if (!has_parameters()) return;
    uv += Vector2(dual[0].dot(step), dual[1].dot(step));
    outside = std::max(beyond(0), beyond(1));
  }

  /// How far beyond the nearer border of one parameter.
  [[nodiscard]] double beyond(int axis) const {
    return std::max(room[axis].first - uv[axis], uv[axis] - room[axis].second) / dual[axis].norm();
  }
  /// The parameter that ends there.
  [[nodiscard]] int nearest_border() const { return beyond(0) > beyond(1) ? 0 : 1; }

  /// The step back to the borders that the point is beyond, to first order.
  [[nodiscard]] Vector3 inward() const {
    Vector3 step = Vector3::Zero();
    for (int axis = 0; axis < 2 && outside > 0; ++axis)
      step += (std::clamp(uv[axis], room[axis].first, room[axis].second) - uv[axis]) / dual[axis].squaredNorm() *
              dual[axis];
    return step;
  }

  /// The distance from the surface with its borders.
  [[nodiscard]] double total_distance() const {
    return outside > 0 ? sqrt(square(distance) + square(outside)) : abs(distance);
  }
};

class Sheet {
 public:
  /// `frame` is where a general quadric is wanted. A function is fitted within a sixteenth of the tolerance.
  Sheet(const Surface& surface, const Frame& frame, double tolerance);

  /// Seams, poles and feet are judged within this.
  void set_tolerance(double tolerance) { tolerance_ = tolerance; }

  /// From a guess at the parameters, which only a patch needs.
  [[nodiscard]] Probe probe(const Vector3& x, const Vector2& uv) const;

  /// Only the distance of that probe, with any sign, and its `outside`.
  [[nodiscard]] std::pair<double, double> gap(const Vector3& x, const Vector2& uv) const;

  /// Without a guess. Null only if the surface is farther than `max_distance`.
  [[nodiscard]] std::optional<Probe> locate(const Vector3& x, double max_distance) const;

  /// The numerator of the implicit equation on a rational net. Not for a patch.
  [[nodiscard]] Net<double> compose(const Net<Vector4>& net) const;

  /// Bounds on that numerator over the distance, at points of the net that are near the surface, to first order.
  [[nodiscard]] Interval steepness(const Net<Vector4>& net, const Box& box) const;

  /// From a border of a patch, across it to where the patch has stopped bending sharply. Null if it never does.
  [[nodiscard]] std::optional<Vector2> smooth_inward(const Vector2& uv) const;

  /// The points at which it has no normal.
  [[nodiscard]] SmallVector<Vector3, 2> singular_points() const;
  /// How far from one of those it is too thin to follow a curve on: a few limits.
  [[nodiscard]] double singular_extent(double limit) const;

  Natural natural;
  std::shared_ptr<const Patch> patch;
  std::optional<Implicit> quadric;  // For a general one.
  std::optional<Box> bounds;

 private:
  [[nodiscard]] Probe on_patch(const Vector3& x, const Foot& foot) const;

  double tolerance_;
};

}  // namespace segre::detail
