#include "geometry/projector.hpp"

#include "geometry/extrema.hpp"
#include "geometry/region.hpp"

namespace segre::detail {
namespace {

constexpr double relative_slack = 0.01;

/// It holds an arc that turns by a right angle at most.
Ball ball_on(const Chord& chord) {
  return {(chord.start.point + chord.end.point) / 2, (chord.end.point - chord.start.point).norm() / 2};
}

/// The share of the parameter at which the cubic that matches a chord's ends is level with the target.
double share_towards(const Chord& chord, const Vector3& target) {
  const Vector3 span = chord.end.point - chord.start.point;
  const Vector3 along = span / span.squaredNorm();
  const double level = (target - chord.start.point).dot(along);
  const double early = 2 * half_width(chord.range) * chord.start.first.dot(along) - 1;
  const double late = 2 * half_width(chord.range) * chord.end.first.dot(along) - 1;
  double s = level;
  for (int step = 0; step < 3 && std::max(abs(early), abs(late)) < 0.9; ++step) {
    s = std::clamp(s, 0.0, 1.0);
    const double lead = (1 - s) * early - s * late;
    s -= (s + s * (1 - s) * lead - level) / (1 + (1 - 2 * s) * lead - s * (1 - s) * (early + late));
  }
  constexpr double inside = 1e-3;
  return s > inside ? std::min(s, 1 - inside) : inside;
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
    } else if (Access::loop(curve) == nullptr) {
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

Vector3 Projector::foot(const Curve& curve, const Chord& chord, const Vector3& target) const {
  const Vector3 span = chord.end.point - chord.start.point;
  double start = std::lerp(chord.range.first, chord.range.second, share_towards(chord, target));
  if (Access::loop(curve) == nullptr) {
    double t = ConicFrame(curve).parameter_of(target);
    if (curve.kind() == CurveKind::circle || curve.kind() == CurveKind::ellipse)
      t = wrapped(t, chord.range.first, 2 * pi);
    if (t > chord.range.first && t < chord.range.second) start = t;
  }
  // The points at the ends of the bracket.
  std::array ends{chord.start.point, chord.end.point};
  Vector3 best = ends[0];
  solve_in(chord.range, start, true, [&](double t) {
    const Derivatives at = curve.derivatives(t);
    const auto [value, slope] = recession(at, target);
    // Along a gentle chord, Taylor's series is good to about the cube of the share of it that a step takes.
    const double step = -value / slope;
    const double part = abs(step) / half_width(chord.range);
    const bool last = Access::loop(curve) != nullptr && part < relative_slack && t + step > chord.range.first &&
                      t + step < chord.range.second && part * square(part) * span.norm() < slack_;
    const Vector3 point = last ? Vector3(at.point + step * (at.first + step / 2 * at.second)) : at.point;
    const Vector3 velocity = last ? Vector3(at.first + step * at.second) : at.first;
    const double gap = (point - target).squaredNorm();
    if (gap < (best - target).squaredNorm()) best = point;
    ends[value < 0 ? 0 : 1] = at.point;
    const double close = square(slack_) + square(relative_slack) * gap;
    const bool found = square((point - target).dot(velocity)) <= close * velocity.squaredNorm() ||
                       (ends[1] - ends[0]).squaredNorm() <= close;
    return std::pair(found ? 0 : value, slope);
  });
  return best;
}

std::optional<Vector3> Projector::nearest(const Vector3& target, double reach) {
  std::optional<Vector3> best;
  const auto consider = [&](const Vector3& x) {
    if (!((x - target).squaredNorm() < square(reach))) return;
    best = x;
    reach = (x - target).norm();
  };
  const auto beyond = [&](double bound) { return bound >= (best ? (1 - relative_slack) * reach - slack_ : reach); };
  // Each part that may come within reach, with a distance that no point of it is nearer than.
  SmallVector<std::pair<double, Part*>, 32> near;
  for (Part& part : parts_) {
    const double squared = (part.ball.center - target).squaredNorm();
    if (squared <= square(part.ball.radius + reach)) near.emplace_back(sqrt(squared) - part.ball.radius, &part);
  }
  std::sort(near.begin(), near.end());
  for (const auto& [bound, part] : near) {
    if (beyond(std::max(bound, 0.0))) break;
    if (part->chords.empty()) subdivide(*part);
    for (std::size_t i = 0; i < part->chords.size(); ++i) {
      const Ball& ball = part->chord_balls[i];
      if ((ball.center - target).squaredNorm() > square(ball.radius + reach)) continue;
      const Chord& chord = part->chords[i];
      consider(chord.start.point);
      consider(chord.end.point);
      if (has_minimum(chord, target) && !beyond((ball.center - target).norm() - ball.radius))
        consider(foot(curves_[part->curve], chord, target));
    }
  }
  return best;
}

}  // namespace segre::detail
