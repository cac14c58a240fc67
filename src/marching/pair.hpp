// Two surfaces near a point, and the corrections that bring the point to where they cross or touch.
#pragma once

#include "marching/budget.hpp"
#include "marching/sheet.hpp"
#include "spline/hermite.hpp"

namespace segre::detail {

/// The parameters on each surface, where they are known.
using Guess = std::array<std::optional<Vector2>, 2>;

struct Site {
  Vector3 x;
  std::array<Probe, 2> on;

  /// 1 if the normals agree, and otherwise -1. What follows is for the second surface turned to agree.
  [[nodiscard]] double side() const { return std::copysign(1.0, on[0].normal.dot(on[1].normal)); }
  [[nodiscard]] Vector3 normal() const { return unit(on[0].normal + side() * on[1].normal); }
  [[nodiscard]] double sine() const { return cross(on[0].normal, on[1].normal).norm(); }

  // The gap between the surfaces, with its gradient and its Hessian.
  [[nodiscard]] double gap() const { return on[0].distance - side() * on[1].distance; }
  [[nodiscard]] Vector3 slope() const { return on[0].normal - side() * on[1].normal; }
  [[nodiscard]] Eigen::Matrix3d bend() const { return on[0].bend - side() * on[1].bend; }

  /// The greater curvature of either surface, roughly.
  [[nodiscard]] double curvature() const { return sqrt(std::max(on[0].bend.squaredNorm(), on[1].bend.squaredNorm())); }
  [[nodiscard]] double outside() const { return std::max(on[0].outside, on[1].outside); }
  [[nodiscard]] Guess guess() const { return {on[0].uv, on[1].uv}; }

  /// The step along the normal to the point midway between the surfaces.
  [[nodiscard]] Vector3 to_midway() const { return -(on[0].distance + side() * on[1].distance) / 2 * normal(); }

  /// The curvature that keeps a curve along `tangent` midway between the surfaces.
  [[nodiscard]] Vector3 normal_curvature(const Vector3& tangent) const {
    return -tangent.dot((on[0].bend + side() * on[1].bend) * tangent) / 2 * normal();
  }

  void move(const Vector3& step) {
    x += step;
    for (Probe& probe : on) probe.move(step);
  }
};

/// The principal directions of the gap: it bends most across its valley, and least along it.
struct Valley {
  explicit Valley(const Site& site);

  Vector3 across;
  Vector3 along;
  double strong;
  double weak;
};

struct Pair {
  /// In limits: the widest gap across which two contacts are one. A curve midway is then within the limit of both.
  static constexpr double widest_gap = 1.8;

  std::array<const Sheet*, 2> sheets;
  /// How far an answer may lie from a surface, and the widest gap that is a contact.
  double limit;
  /// Half the size of the smaller surface, or of the box.
  double scale;
  Box box;
  /// Curves are followed to the faces of this, and clipped afterwards.
  Box wide;
  Budget& budget;

  [[nodiscard]] Site site(const Vector3& x, const Guess& guess) const {
    const auto on = [&](std::size_t i) {
      return guess[i] ? sheets[i]->probe(x, *guess[i]) : sheets[i]->locate(x, infinity).value();
    };
    return {x, {on(0), on(1)}};
  }
  [[nodiscard]] Site site(const Vector3& x, const Site& near) const;
  [[nodiscard]] Site locate(const Vector3& x) const {
    return {x, {sheets[0]->locate(x, infinity).value(), sheets[1]->locate(x, infinity).value()}};
  }

  /// Newton's method on both distances, by the shortest steps. Null unless it settles within `max_distance`.
  [[nodiscard]] std::optional<Site> crossing(Site site, double max_distance) const;

  /// Midway between the surfaces, where the gap is stationary across `along`.
  [[nodiscard]] std::optional<Site> valley(Site site, const Vector3& along, double max_distance) const;

  /// Whether a point is within `share` of the limit of both surfaces.
  [[nodiscard]] bool holds(const Site& site, double share = 1) const {
    return std::max(site.on[0].total_distance(), site.on[1].total_distance()) <= share * limit;
  }

  /// Twice the width of the contact of a plane with a ball whose radius is half the scale.
  [[nodiscard]] double touch_width() const { return 4 * sqrt(limit * scale); }

  /// How far from a site the surfaces may still be in contact.
  [[nodiscard]] double zone(const Site& site) const;

  /// Whether they are in contact all the way from a site to a point.
  [[nodiscard]] bool joined(const Site& from, const Vector3& to) const;

  /// Whether they cross at a site on a border, in a curve that runs into both.
  [[nodiscard]] bool runs_inward(const Site& site) const;

  /// Whether a surface bends so sharply at a site that steps as long as the limit do not follow it.
  [[nodiscard]] bool singular(const Site& site) const {
    constexpr double least_radius = 1e3;  // In limits.
    return site.curvature() * limit * least_radius > 1;
  }

  /// Whether they touch at a site, rather than cross.
  [[nodiscard]] bool tangent(const Site& site) const {
    return square(site.sine()) <= 8 * limit * std::max(site.bend().norm(), 1 / scale);
  }
};

}  // namespace segre::detail
