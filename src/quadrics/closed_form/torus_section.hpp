// A ring torus with a plane or a sphere. With w the angle round the axis from their plane of symmetry, and v that round
// the tube, they meet where A cos v + B sin v = C. B is constant, and A and C are linear in cos w.
//
// A loop that can shrink on the torus encloses an extreme of the distance from the other surface. Those lie in the
// plane of symmetry, as a normal of the torus meets its axis. So that loop crosses the plane, and so does one round the
// axis. Any other goes round the tube, and passes a point where C = 0. It has a mirror image, and there are two loops
// at most.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

class TorusSection {
 public:
  static bool applies(const Natural& torus, const Natural& other) {
    return torus.shape == Shape::torus && torus.radius < torus.major && other.shape <= Shape::sphere;
  }

  TorusSection(const Natural& torus, const Natural& other);

  /// Adds the two meridians, or the two circles of Villarceau, if a sphere holds such a pair within the limit.
  bool add_circles(double limit, Intersection& out) const;

  /// For each loop, the two points at which it crosses the plane of symmetry. Or one point, on one of two loops that
  /// are mirror images. Null if the surfaces come within `clearance` of touching, when loops may merge or vanish.
  [[nodiscard]] std::optional<SmallVector<Vector3, 4>> loop_points(double clearance) const;

  /// Of the plane of symmetry, which holds the torus's axis.
  [[nodiscard]] Vector3 mirror_normal() const { return cross(torus_.axis, x_); }

 private:
  /// (A, B) and C, at a value of cos w.
  [[nodiscard]] Vector2 slope(double cosine) const { return {a_[0] + a_[1] * cosine, b_}; }
  [[nodiscard]] double level(double cosine) const { return c_[0] + c_[1] * cosine; }
  /// The direction from the axis; `side` is the sign of sin w.
  [[nodiscard]] Vector3 outward(double cosine, double side) const;
  /// One of the two points on a meridian, or the nearest if there are none.
  [[nodiscard]] Vector3 point(double cosine, double side, double branch) const;
  /// How far the meridian at cos w = ±1 is from touching the other surface: negative if they cross.
  [[nodiscard]] double gap(double cosine) const;

  const Natural& torus_;
  const Natural& other_;
  Vector3 x_;
  Vector2 a_;
  double b_;
  Vector2 c_;
};

}  // namespace segre::detail
