#include "quadrics/closed_form/torus_section.hpp"

#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/closed_form/torus.hpp"

namespace segre::detail {

TorusSection::TorusSection(const Natural& torus, const Natural& other) : torus_(torus), other_(other) {
  const Vector3 offset = other.point - torus.point;
  const Vector3 lead = other.shape == Shape::plane ? other.axis : offset;
  x_ = toward(lead, torus.axis);
  const double out = lead.dot(x_);
  const double height = lead.dot(torus.axis);
  const double r = torus.radius;
  if (other.shape == Shape::plane) {
    a_ = {0, r * out};
    b_ = r * height;
    c_ = {offset.dot(lead), -torus.major * out};
  } else {
    a_ = {r * torus.major, -r * out};
    b_ = -r * height;
    const double apart = offset.norm();
    c_ = {((other.radius - apart) * (other.radius + apart) - square(torus.major) - square(r)) / 2, torus.major * out};
  }
}

Vector3 TorusSection::outward(double cosine, double side) const {
  return cosine * x_ + side * sqrt((1 - cosine) * (1 + cosine)) * mirror_normal();
}

Vector3 TorusSection::point(double cosine, double side, double branch) const {
  const double size = slope(cosine).norm();
  const Vector2 lead = size > 0 ? Vector2(slope(cosine) / size) : Vector2(1, 0);
  const double along = size > 0 ? std::clamp(level(cosine) / size, -1.0, 1.0) : 0;
  const Vector2 arm =
      torus_.radius * (along * lead + branch * sqrt((1 - along) * (1 + along)) * Vector2(-lead.y(), lead.x()));
  return torus_.point + (torus_.major + arm.x()) * outward(cosine, side) + arm.y() * torus_.axis;
}

double TorusSection::gap(double cosine) const {
  const Vector3 offset = torus_.point + cosine * torus_.major * x_ - other_.point;
  if (other_.shape == Shape::plane) return abs(offset.dot(other_.axis)) - torus_.radius;
  return TwoCircles{torus_.radius, other_.radius, offset.norm()}.gap();
}

bool TorusSection::add_circles(double limit, Intersection& out) const {
  if (other_.shape != Shape::sphere) return false;
  const auto add_pair = [&](const auto& circle_at) {
    const std::array<Circle, 2> circles{circle_at(1.0), circle_at(-1.0)};
    const auto holds = [&](const Circle& c) {
      return lies_on(c.center, c.normal, c.radius, torus_, limit) &&
             lies_on(c.center, c.normal, c.radius, other_, limit);
    };
    if (!std::ranges::all_of(circles, holds)) return false;
    for (const Circle& circle : circles) add_circle(out, circle.center, circle.normal, circle.radius);
    return true;
  };
  const std::array gaps{abs(gap(1)), abs(gap(-1))};
  if (std::max(gaps[0], gaps[1]) <= limit) {
    // Each circle of Villarceau passes both points of contact, and crosses every meridian once.
    const std::array contacts{point(1, 1, 0), point(-1, 1, 0)};
    const auto villarceau = [&](double branch) {
      const Vector3 a = contacts[1] - contacts[0];
      const Vector3 b = point(0, 1, branch) - contacts[0];
      const Vector3 inward = circumcenter(a, b);
      return Circle{contacts[0] + inward, unit(cross(a, b)), {}, inward.norm()};
    };
    if (!(slope(0).norm() > abs(level(0))) || !add_pair(villarceau)) return false;
    for (const Vector3& contact : contacts) add_point(out, contact);
    return true;
  }
  // Where the two meridians nearly merge, the sphere touches the tube.
  const double cosine = -c_[0] / c_[1];
  const auto meridian = [&](double side) {
    const Vector3 way = outward(cosine, side);
    return Circle{torus_.point + torus_.major * way, cross(torus_.axis, way), {}, torus_.radius};
  };
  return abs(cosine) < 1 && std::min(gaps[0], gaps[1]) > limit && add_pair(meridian);
}

// A² + B² − C² is concave in cos w. So if the meridians at both ends cross the other surface, all do, and each loop
// goes round the axis.
std::optional<SmallVector<Vector3, 4>> TorusSection::loop_points(double clearance) const {
  const std::array gaps{gap(1), gap(-1)};
  if (!(abs(gaps[0]) > clearance && abs(gaps[1]) > clearance)) return std::nullopt;
  using Points = SmallVector<Vector3, 4>;
  if (gaps[0] < 0 && gaps[1] < 0) return Points{point(1, 1, 1), point(-1, 1, 1), point(1, 1, -1), point(-1, 1, -1)};
  if (const double end = gaps[0] < 0 ? 1 : -1; gaps[0] < 0 || gaps[1] < 0)
    return Points{point(end, 1, 1), point(end, 1, -1)};
  const double cosine = -c_[0] / c_[1];
  return abs(cosine) < 1 ? Points{point(cosine, 1, 1)} : Points();
}

}  // namespace segre::detail
