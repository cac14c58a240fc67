#include "quadrics/snap/projector.hpp"

#include "geometry/curves/extrema.hpp"
#include "geometry/region.hpp"

namespace segre::detail {
namespace {

/// Distances are compared with thresholds that are good to a factor of two.
constexpr double relative_slack = 0.01;

/// It holds an arc that turns by a right angle at most.
Ball ball_on(const Chord& chord) {
  return {(chord.start.point + chord.end.point) / 2, (chord.end.point - chord.start.point).norm() / 2};
}

}  // namespace

Projector::Projector(Curves curves, double slack) : curves_(std::move(curves)), slack_(slack) {
  for (std::size_t i = 0; i < curves_.size(); ++i) add_parts(i);
}

void Projector::add_parts(std::size_t index) {
  const Curve& curve = curves_[index];
  const std::vector<double> knots = knots_in(curve, curve.domain(), 4);
  parts_.reserve(parts_.size() + knots.size());
  for (std::size_t i = 1; i < knots.size(); ++i) {
    Part& part = parts_.emplace_back(Part{index, {knots[i - 1], knots[i]}, {Vector3::Zero(), infinity}});
    if (const auto* piecewise = curve.get_if<PiecewiseCurve>()) {
      part.ball = ball_round(*piecewise, middle(part.range));
    } else if (loop_of(curve) == nullptr) {
      // Between vertices a conic has one nearest point.
      part.chords.push_back({part.range, curve.derivatives(knots[i - 1]), curve.derivatives(knots[i])});
      part.ball = part.chord_balls.emplace_back(ball_on(part.chords[0]));
    }
  }
}

void Projector::subdivide(Part& part) const {
  add_gentle_chords(curves_[part.curve], part.range, part.chords);
  part.chord_balls.reserve(part.chords.size());
  Ball whole{(part.chords.front().start.point + part.chords.back().end.point) / 2, 0};
  for (const Chord& chord : part.chords) {
    const Ball& ball = part.chord_balls.emplace_back(ball_on(chord));
    whole.radius = std::max(whole.radius, (ball.center - whole.center).norm() + ball.radius);
  }
  if (whole.radius < part.ball.radius) part.ball = whole;
}

std::optional<Vector3> Projector::nearest(const Vector3& target, double max_distance) {
  std::optional<Vector3> best;
  const auto consider = [&](const Vector3& x) {
    if (!((x - target).squaredNorm() < square(max_distance))) return;
    best = x;
    max_distance = (x - target).norm();
  };
  const auto beyond = [&](double bound) {
    return bound >= (best ? (1 - relative_slack) * max_distance - slack_ : max_distance);
  };
  // Each part that may come near enough, with a distance that no point of it is nearer than.
  SmallVector<std::pair<double, Part*>, 32> near;
  for (Part& part : parts_) {
    const double squared = (part.ball.center - target).squaredNorm();
    if (squared <= square(part.ball.radius + max_distance)) near.emplace_back(sqrt(squared) - part.ball.radius, &part);
  }
  std::sort(near.begin(), near.end());
  for (const auto& [bound, part] : near) {
    if (beyond(std::max(bound, 0.0))) break;
    if (part->chords.empty()) subdivide(*part);
    for (std::size_t i = 0; i < part->chords.size(); ++i) {
      const Ball& ball = part->chord_balls[i];
      if ((ball.center - target).squaredNorm() > square(ball.radius + max_distance)) continue;
      const Chord& chord = part->chords[i];
      consider(chord.start.point);
      consider(chord.end.point);
      if (has_minimum(chord, target) && !beyond((ball.center - target).norm() - ball.radius))
        consider(foot_on(curves_[part->curve], chord, target, {slack_, relative_slack}).point);
    }
  }
  return best;
}

}  // namespace segre::detail
