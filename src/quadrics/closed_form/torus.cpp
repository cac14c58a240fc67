#include "quadrics/closed_form/torus.hpp"

#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/closed_form/torus_section.hpp"

namespace segre::detail {
namespace {

/// Surfaces of revolution about one axis meet where their profiles do, in the plane of (signed radius, height).
class Profiles {
 public:
  /// `spare` is what is left of the limit for the profiles.
  Profiles(const Natural& torus, double limit, double spare, Intersection& out)
      : torus_(torus), tube_(torus.major, 0), spare_(spare), clear_(1.25 * limit - spare), out_(out) {}

  /// False, with nothing added, if the profiles miss each other by less than the axes may make up for.
  bool settle() {
    if (doubtful_) out_ = {};
    return !doubtful_;
  }

  void line(const Vector2& point, const Vector2& normal) {
    const double offset = normal.dot(point - tube_);
    const double gap = abs(offset) - torus_.radius;
    if (apart(gap)) return;
    if (gap >= -spare_) return add(tube_ + (offset - sign(offset) * gap / 2) * normal, 2);
    add_both(tube_ + offset * normal, sqrt(-gap * (abs(offset) + torus_.radius)), normal);
  }

  void circle(const Vector2& center, double radius) {
    const TwoCircles circles{torus_.radius, radius, (center - tube_).norm()};
    out_.coincident = out_.coincident || circles.difference() <= spare_;
    if (out_.coincident || apart(circles.gap())) return;
    const Vector2 toward = (center - tube_) / circles.d;
    if (circles.gap() >= -spare_) return add(tube_ + circles.contact(spare_) * toward, 2);
    const auto [x, y] = circles.crossing();
    add_both(tube_ + x * toward, y, toward);
  }

 private:
  bool apart(double gap) {
    doubtful_ = doubtful_ || (gap > spare_ && gap < clear_);
    return gap > spare_;
  }

  void add_both(const Vector2& middle, double half, const Vector2& normal) {
    for (const double side : {-half, half}) add(middle + side * Vector2(-normal.y(), normal.x()), 1);
  }

  void add(const Vector2& at, int multiplicity) {
    const Vector3 center = torus_.point + at.y() * torus_.axis;
    if (abs(at.x()) <= spare_) return add_point(out_, center);
    add_circle(out_, center, torus_.axis, abs(at.x()), multiplicity);
  }

  const Natural& torus_;
  Vector2 tube_;
  double spare_;
  double clear_;
  bool doubtful_ = false;
  Intersection& out_;
};

bool coaxial(const Natural& torus, const Natural& other, double limit, Intersection& out) {
  const Vector3 offset = other.point - torus.point;
  const double tilt = tilt_between(torus, other);
  const double outer_radius = torus.major + torus.radius;
  if (other.shape == Shape::plane) {
    const double spare = limit - tilt * outer_radius;
    if (spare < limit / 4) return false;
    Profiles profiles(torus, limit, spare, out);
    profiles.line({0, offset.dot(other.axis) / torus.axis.dot(other.axis)}, {0, 1});
    return profiles.settle();
  }
  // The other's axis is measured where the torus is; a sphere has any axis.
  const double spare = limit - (other.shape == Shape::sphere ? across(offset, torus.axis).norm()
                                                             : across(offset, other.axis).norm() + tilt * outer_radius);
  if (spare < limit / 4) return false;
  Profiles profiles(torus, limit, spare, out);
  const double height = offset.dot(torus.axis);
  if (other.shape == Shape::sphere) profiles.circle({0, height}, other.radius);
  for (const double side : {1.0, -1.0}) {
    if (other.shape == Shape::torus) profiles.circle({side * other.major, height}, other.radius);
    if (other.shape == Shape::cylinder || other.shape == Shape::cone)
      profiles.line({side * other.radius, height}, {other.cosine, side * other.sine});
  }
  return profiles.settle();
}

double distance_from(const Natural& surface, const Vector3& x) {
  if (surface.shape != Shape::torus) return distance(surface, x);
  const Vector3 offset = x - surface.point;
  const double out = across(offset, surface.axis).norm();
  const double height = offset.dot(surface.axis);
  return abs(from_spine(surface, nearer_sheet(surface, out, height) * out, height) - surface.radius);
}

/// A plane through the axis cuts two meridians, and one that touches the torus twice cuts two circles of Villarceau.
bool through_center(const Natural& torus, const Natural& plane, double limit, Intersection& out) {
  const Vector3 level = toward(cross(torus.axis, plane.axis), torus.axis);
  const Vector3 aside = cross(torus.axis, level);
  const auto add_pair = [&](double offset, const Vector3& normal, double radius) {
    const std::array<Vector3, 2> centers{torus.point - offset * level, torus.point + offset * level};
    if (!lies_on(centers[0], normal, radius, plane, limit) || !lies_on(centers[1], normal, radius, plane, limit))
      return false;
    for (const Vector3& center : centers) add_circle(out, center, normal, radius);
    return true;
  };
  if (add_pair(torus.major, aside, torus.radius)) {
    const double height = sqrt(std::max(square(torus.radius) - square(torus.major), 0.0));
    for (const double side : {-height, height}) {
      if (torus.radius >= torus.major - limit) add_point(out, torus.point + side * torus.axis);
    }
    return true;
  }
  const double sine = torus.radius / torus.major;
  if (sine >= 1) return false;
  const double cosine = sqrt((1 - sine) * (1 + sine));
  const Vector3 normal = std::copysign(sine, plane.axis.dot(aside)) * aside +
                         std::copysign(cosine, plane.axis.dot(torus.axis)) * torus.axis;
  if (!add_pair(torus.radius, normal, torus.major)) return false;
  for (const double side : {-1.0, 1.0})
    add_point(out, torus.point + side * torus.major * cosine * cross(normal, level));
  return true;
}

/// A ball, a pipe or a ring of the tube's radius touches it along a meridian, where their spines touch.
void add_meridians(const Natural& torus, const Natural& other, double limit, Intersection& out) {
  if (other.shape == Shape::cone || abs(other.radius - torus.radius) > limit) return;
  const Vector3 offset = other.point - torus.point;
  const Vector3 to_center = toward(offset, torus.axis);
  const Vector3 by_axis =
      toward(other.shape == Shape::cylinder ? cross(torus.axis, other.axis) : other.axis, torus.axis);
  for (const Vector3& out_of_axis : std::array<Vector3, 4>{by_axis, -by_axis, to_center, -to_center}) {
    const Vector3 center = torus.point + torus.major * out_of_axis;
    const Vector3 along = cross(torus.axis, out_of_axis);
    const auto same = [&](const Curve& curve) {
      return (curve.get_if<Circle>()->center - center).norm() <= contact_width(limit, torus.major);
    };
    if (std::ranges::none_of(out.curves, same) && lies_on(center, along, torus.radius, other, limit))
      add_circle(out, center, along, torus.radius, 2);
  }
}

}  // namespace

bool lies_on(const Vector3& center, const Vector3& normal, double radius, const Natural& surface, double limit) {
  constexpr double diagonal = std::numbers::sqrt2 / 2;
  const Vector3 x = radius * perpendicular(normal);
  const Vector3 y = cross(normal, x);
  return std::ranges::all_of(
      std::array<Vector3, 4>{x, y, diagonal * (x + y), diagonal * (x - y)}, [&](const Vector3& arm) {
        return std::max(distance_from(surface, center + arm), distance_from(surface, center - arm)) <= 0.8 * limit;
      });
}

bool add_torus_circles(const Natural& torus, const Natural& other, double limit, Intersection& out) {
  if (coaxial(torus, other, limit, out)) return true;
  if (other.shape == Shape::plane) return through_center(torus, other, limit, out);
  add_meridians(torus, other, limit, out);
  if (out.curves.empty() && TorusSection::applies(torus, other))
    return TorusSection(torus, other).add_circles(limit, out);
  // A ball in the tube of a ring is nowhere outside it.
  return other.shape == Shape::sphere && !out.curves.empty() && torus.radius < torus.major;
}

}  // namespace segre::detail
