#include "quadrics/check/projector.hpp"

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

Projector::Projector(Curve curve, double slack) : curve_(std::move(curve)), slack_(slack) {
  const std::vector<double> knots = knots_in(curve_, curve_.domain(), 4);
  parts_.reserve(knots.size());
  for (std::size_t i = 1; i < knots.size(); ++i) {
    Part& part = parts_.emplace_back(Part{{knots[i - 1], knots[i]}, {Vector3::Zero(), infinity}});
    if (const auto* piecewise = curve_.get_if<PiecewiseCurve>()) {
      part.ball = ball_round(*piecewise, middle(part.range));
    } else if (loop_of(curve_) == nullptr) {
      // Between vertices a conic has one nearest point.
      part.chords.push_back({part.range, curve_.derivatives(knots[i - 1]), curve_.derivatives(knots[i])});
      part.ball = part.chord_balls.emplace_back(ball_on(part.chords[0]));
    }
  }
}

void Projector::subdivide(Part& part) const {
  add_gentle_chords(curve_, part.range, part.chords);
  part.chord_balls.reserve(part.chords.size());
  Ball whole{(part.chords.front().start.point + part.chords.back().end.point) / 2, 0};
  for (const Chord& chord : part.chords) {
    const Ball& ball = part.chord_balls.emplace_back(ball_on(chord));
    whole.radius = std::max(whole.radius, (ball.center - whole.center).norm() + ball.radius);
  }
  if (whole.radius < part.ball.radius) part.ball = whole;
}

std::optional<ChordFoot> Projector::nearest(const Vector3& target, double max_distance) {
  std::optional<ChordFoot> best;
  const auto consider = [&](const ChordFoot& foot) {
    if (!((foot.point - target).squaredNorm() < square(max_distance))) return;
    best = foot;
    max_distance = (foot.point - target).norm();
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
      consider({chord.range.first, chord.start.point});
      consider({chord.range.second, chord.end.point});
      if (has_minimum(chord, target) && !beyond((ball.center - target).norm() - ball.radius))
        consider(foot_on(curve_, chord, target, {slack_, relative_slack}));
    }
  }
  return best;
}

std::vector<ChordFoot> Projector::minima(const Vector3& target) {
  std::vector<ChordFoot> found;
  bool falling = true;
  for (Part& part : parts_) {
    if (part.chords.empty()) subdivide(part);
    for (const Chord& chord : part.chords) {
      if (has_minimum(chord, target)) {
        found.push_back(foot_on(curve_, chord, target, {slack_, relative_slack}));
      } else if (falling && recession(chord.start, target).first >= 0) {
        found.push_back({chord.range.first, chord.start.point});
      }
      falling = recession(chord.end, target).first < 0;
    }
  }
  if (falling) found.push_back({curve_.domain().second, curve_.point(curve_.domain().second)});
  return found;
}

}  // namespace segre::detail
