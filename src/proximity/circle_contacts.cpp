#include "proximity/circle_contacts.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"

namespace segre::detail {
namespace {

struct Guess {
  double parameter;
  /// It is an extreme of the plane's or the sphere's equation, as a tangency is.
  bool extreme;
};
using Guesses = SmallVector<Guess, 12>;

Guesses guesses_on(const Line& line, const Circle& target) {
  const Vector3 offset = line.point - target.center;
  const double nearest = -offset.dot(line.direction);
  Guesses found{{nearest, true}, {-offset.dot(target.normal) / line.direction.dot(target.normal), false}};
  const double half_chord = sqrt(square(target.radius) - (offset + nearest * line.direction).squaredNorm());
  for (const double side : {-1.0, 1.0}) found.push_back({nearest + side * half_chord, false});
  return found;
}

Guesses guesses_on(const Circle& circle, const Circle& target) {
  Guesses found;
  // Where way · (x − centre) = level.
  const auto add = [&](const Vector3& way, double level) {
    const Vector2 rates = circle.radius * Vector2(way.dot(circle.x_axis), way.dot(cross(circle.normal, circle.x_axis)));
    const double peak = std::atan2(rates.y(), rates.x());
    const double swing = std::acos(level / rates.norm());
    found.append(
        std::array<Guess, 3>{{{level > 0 ? peak : peak + pi, true}, {peak - swing, false}, {peak + swing, false}}});
  };
  const Vector3 offset = target.center - circle.center;
  add(target.normal, target.normal.dot(offset));
  add(offset, (offset.squaredNorm() + (circle.radius - target.radius) * (circle.radius + target.radius)) / 2);
  return found;
}

class Contacts {
 public:
  Contacts(const Curve& own, const Curve& circle) : own_(own), circle_(circle) {}

  /// At the point of the first curve's domain that is nearest to a parameter.
  [[nodiscard]] Approach at(double t) const {
    const auto [first, last] = own_.domain();
    if (own_.kind() == CurveKind::circle)
      t = own_.closed() ? wrapped(t, first, 2 * pi) : nearest_turn(t, middle(own_.domain()), 2 * pi);
    t = std::clamp(t, first, last);
    const Vector3 x = own_.point(t);
    const double s = circle_.nearest_parameter(x);
    const Vector3 y = circle_.point(s);
    return {{t, s}, {x, y}, (x - y).norm()};
  }

  /// A step to where the two tangents come closest, if that is nearer.
  [[nodiscard]] Approach polished(const Approach& near) const {
    const Vector3 heading = unit(circle_.derivatives(near.parameters[1]).first);
    const Vector3 drift = across(own_.derivatives(near.parameters[0]).first, heading);
    const double step = (near.points[1] - near.points[0]).dot(drift) / drift.squaredNorm();
    const Approach moved = std::isfinite(step) ? at(near.parameters[0] + step) : near;
    return moved.distance < near.distance ? moved : near;
  }

  /// Whether the distance rises between two approaches.
  [[nodiscard]] bool apart(const Approach& p, const Approach& q, double tolerance) const {
    const double t = own_.closed() ? nearest_turn(q.parameters[0], p.parameters[0], 2 * pi) : q.parameters[0];
    return at((p.parameters[0] + t) / 2).distance > std::max(p.distance, q.distance) + tolerance;
  }

 private:
  const Curve& own_;
  const Curve& circle_;
};

}  // namespace

std::optional<std::vector<Approach>> circle_contacts(const Curve& a, const Curve& b, double tolerance, double within) {
  // Within this share of its radius, the distance from a circle is that from its plane and sphere, to a few percent.
  constexpr double small_share = 1.0 / 16;
  const bool swapped = b.kind() != CurveKind::circle;
  const Curve& own = swapped ? b : a;
  const Curve& other = swapped ? a : b;
  const auto* target = other.get_if<Circle>();
  const auto* line = own.get_if<Line>();
  const auto* circle = own.get_if<Circle>();
  if (target == nullptr || (line == nullptr && circle == nullptr) ||
      within > small_share * std::min(target->radius, circle != nullptr ? circle->radius : infinity))
    return std::nullopt;
  std::vector<Approach> minima;
  if (circle != nullptr) {
    // How much the distance can change round the circles. If it hardly does, they are parallel.
    const double change = across(circle->center - target->center, target->normal).norm() +
                          circle->radius * cross(circle->normal, target->normal).norm();
    if (change <= tolerance) return minima;
  }
  Guesses guesses = line != nullptr ? guesses_on(*line, *target) : guesses_on(*circle, *target);
  for (const double end : {other.domain().first, other.domain().second}) {
    if (!other.closed()) guesses.push_back({own.nearest_parameter(other.point(end)), false});
  }
  const Contacts contacts(own, other);
  SmallVector<std::pair<double, Approach>, 8> found;
  for (const auto& [t, extreme] : guesses) {
    if (!std::isfinite(t)) continue;
    const Approach near = contacts.at(t);
    // A tangency is known better from its extreme than from its roots, so that comes first.
    const double sine =
        cross(unit(own.derivatives(near.parameters[0]).first), unit(other.derivatives(near.parameters[1]).first))
            .norm();
    if (extreme && near.distance <= tolerance && square(sine) * target->radius <= tolerance)
      found.emplace_back(near.distance - 2 * tolerance, near);
    const Approach better = near.distance <= 2 * within ? contacts.polished(near) : near;
    if (better.distance <= within) found.emplace_back(better.distance, better);
  }
  std::ranges::stable_sort(found, {}, &std::pair<double, Approach>::first);
  for (const auto& entry : found) {
    const auto is_new = [&](const Approach& known) { return contacts.apart(known, entry.second, tolerance); };
    if (std::ranges::all_of(minima, is_new)) minima.push_back(entry.second);
  }
  for (Approach& near : minima) {
    if (swapped) near = {{near.parameters[1], near.parameters[0]}, {near.points[1], near.points[0]}, near.distance};
  }
  return minima;
}

}  // namespace segre::detail
