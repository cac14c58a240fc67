#include "marching/pair.hpp"

namespace segre::detail {

Valley::Valley(const Site& site) {
  const Vector3 normal = site.normal();
  const Vector3 x = perpendicular(normal);
  const Vector3 y = cross(normal, x);
  const Eigen::Matrix3d bend = site.bend();
  const double mean = (x.dot(bend * x) + y.dot(bend * y)) / 2;
  const double side = std::copysign(1.0, mean);
  const double lean = side * (x.dot(bend * x) - mean);
  const double mixed = side * x.dot(bend * y);
  const double angle = std::atan2(mixed, lean) / 2;
  const double radius = side * std::hypot(lean, mixed);
  across = std::cos(angle) * x + std::sin(angle) * y;
  along = cross(normal, across);
  strong = mean + radius;
  weak = mean - radius;
}

Site Pair::site(const Vector3& x, const Site& near) const {
  const auto on = [&](std::size_t i) {
    const Probe& from = near.on[i];
    return sheets[i]->probe(x, from.uv + Vector2(from.dual[0].dot(x - near.x), from.dual[1].dot(x - near.x)));
  };
  return {x, {on(0), on(1)}};
}

std::optional<Site> Pair::crossing(Site site, double max_distance) const {
  constexpr int most_steps = 12;
  const Vector3 start = site.x;
  for (int k = 0; k < most_steps; ++k) {
    const auto& [p, q] = site.on;
    const double rounding = 2 * coordinate_rounding * max_norm(site.x);
    if (abs(p.distance) + abs(q.distance) <= rounding) return site;
    const Vector3 along = cross(p.normal, q.normal);
    Vector3 step = -(p.distance * cross(q.normal, along) + q.distance * cross(along, p.normal)) / along.squaredNorm();
    const auto in_reach = [&] { return (site.x + step - start).norm() <= max_distance; };
    // Newton's step is about gap / sine long, so near a tangency it magnifies rounding. A gap that small is left open.
    // The factor 2 admits a gap that passed the test above at the last point, and has been rounded again.
    if (!in_reach() && abs(site.gap()) <= 2 * rounding) step = site.to_midway();
    if (!in_reach()) break;
    // What a step leaves is quadratic in it. It must also be short beside the distance to another branch.
    const double length = step.norm();
    const double curvature = site.curvature();
    if (square(length) * (curvature + 1 / scale) <= limit / 64 &&
        square(64 * length * curvature) <= along.squaredNorm()) {
      site.move(step);
      return site;
    }
    site = this->site(site.x + step, site);
  }
  return std::nullopt;
}

std::optional<Site> Pair::valley(Site site, const Vector3& along, double max_distance) const {
  constexpr int most_steps = 30;
  const double negligible = limit / 4096;
  const Vector3 start = site.x;
  for (int k = 0; k < most_steps; ++k) {
    const Vector3 across = unit(cross(site.normal(), along));
    const double slope = site.slope().dot(across);
    const double newton = -slope / across.dot(site.bend() * across);
    // Where the gap is level to rounding, no point is more its valley than this one.
    const double aside = !(abs(newton) <= max_distance) && abs(slope) * max_distance <= negligible ? 0 : newton;
    const Vector3 step = aside * across + site.to_midway();
    if (!((site.x + step - start).norm() <= max_distance)) break;
    if (abs(slope * aside) <= negligible && step.squaredNorm() * (site.curvature() + 1 / scale) <= 16 * negligible) {
      site.move(step);
      return site;
    }
    site = this->site(site.x + step, site);
  }
  return std::nullopt;
}

double Pair::zone(const Site& site) const {
  return std::max(4 * limit, std::min({16 * limit / site.sine(), 8 * sqrt(limit / site.bend().norm()), scale / 16}));
}

bool Pair::runs_inward(const Site& site) const {
  if (tangent(site) || singular(site)) return false;
  const Vector3 step = touch_width() * unit(cross(site.on[0].normal, site.on[1].normal));
  return std::ranges::any_of(std::array{-1.0, 1.0}, [&](double side) {
    const std::optional<Site> next = crossing(this->site(site.x + side * step, site), touch_width());
    return next && next->outside() < -limit;
  });
}

bool Pair::joined(const Site& from, const Vector3& to) const {
  if ((to - from.x).norm() <= 2 * limit) return true;
  return std::ranges::all_of(std::array{0.5, 0.25, 0.75, 0.125, 0.375, 0.625, 0.875}, [&](double share) {
    Site between = site(from.x + share * (to - from.x), from);
    // A long chord leaves both surfaces; one that cuts across a whole loop says nothing of the way round.
    if (abs(between.on[0].distance) > 4 * limit + (to - from.x).norm() / 5) return false;
    if (abs(between.on[0].distance) > 4 * limit)
      between = site(between.x - between.on[0].distance * between.on[0].normal, between);
    const auto& [p, q] = between.on;
    return between.outside() <= std::max(from.outside(), 0.0) + 0.75 * limit &&
           abs(q.distance - p.distance * p.normal.dot(q.normal)) <= widest_gap * limit;
  });
}

}  // namespace segre::detail
