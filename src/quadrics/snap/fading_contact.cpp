#include "quadrics/snap/fading_contact.hpp"

#include "support/stop.hpp"

namespace segre::detail {
namespace {

using Path = std::vector<Witness>;

class Follower {
 public:
  Follower(const LocalPencil& local, const Intersection& answer)
      : region_(local.zone.region),
        gap_(local.certifier, region_.limit / 2),
        coverage_(local.gap(), region_, local.planes, answer) {}

  /// Points from `start` on, without it. A step is halved where the contact bends or ends.
  Path follow(const Witness& start, Vector3 heading) {
    // Each step that succeeds is doubled, so this covers any range of scales many times over.
    constexpr int most_steps = 512;
    // A point is left for the rest of a contact once that is this share of its reach.
    constexpr double last_share = 1.0 / 16;
    Path path;
    double step = reach_of(start, region_) / 4;
    for (int count = 0; count < most_steps; ++count) {
      checkpoint();
      const Witness& here = path.empty() ? start : path.back();
      if (step < last_share * reach_of(here, region_) || is_beyond(here) || closes(start, path, step)) break;
      const std::optional<Witness> next = step_from(here, heading, step);
      if (!next) {
        step /= 2;
        continue;
      }
      heading = unit(next->point - here.point);
      step = std::min(2 * step, region_.brief_contact());
      path.push_back(*next);
    }
    return path;
  }

  [[nodiscard]] bool is_beyond(const Witness& witness) const { return region_.depth(witness.point) < -region_.limit; }

  /// Through contact, to where no curve passes.
  bool leads_to(const Witness& here, const Witness& next) {
    return gap_.joins(here.point, next.point) && !coverage_.passes(here, next);
  }

  /// Whether a path has come round to its start.
  static bool closes(const Witness& start, const Path& path, double step) {
    constexpr std::size_t least_round = 8;
    return path.size() > least_round && (path.back().point - start.point).norm() < step;
  }

 private:
  /// To the middle of the contact; or straight on, if that is across a ridge from it.
  std::optional<Witness> step_from(const Witness& here, const Vector3& heading, double step) {
    const Vector3 guess = here.point + step * heading;
    for (const std::optional<Witness>& next :
         {gap_.valley(guess, heading, step / 2), gap_.near(guess, region_.limit)}) {
      if (next && 2 * (next->point - guess).norm() <= step && leads_to(here, *next)) return next;
    }
    return std::nullopt;
  }

  const Region& region_;
  /// With half the limit, so that its paths are within the limit.
  const Gap gap_;
  Coverage coverage_;
};

Curve segment_through(const Path& path) {
  Intersection holder;
  const Vector3 direction = unit(path.back().point - path.front().point);
  Curve line = add_line(holder, path.front().point, direction, 2);
  set_domain(line, {direction.dot(path.front().point), direction.dot(path.back().point)});
  return line;
}

/// Cubic arcs by the length of their chords. The tangents lie in the surfaces, so an error in them moves the curve
/// mostly across the contact, which is wide.
Curve spline_through(const Path& path) {
  const auto tangent = [&](std::size_t i) {
    const std::size_t k = std::clamp<std::size_t>(i, 1, path.size() - 2);
    const Vector3 before = path[k].point - path[k - 1].point;
    const Vector3 after = path[k + 1].point - path[k].point;
    const Vector3 turn = (unit(after) - unit(before)) / (before.norm() + after.norm());
    const double along = i < k ? -before.norm() : i == k ? before.norm() : before.norm() + 2 * after.norm();
    return unit(across(unit(before) + along * turn, path[i].normal));
  };
  NurbsCurve spline{.degree = 3, .knots = {0, 0, 0, 0}, .points = {path[0].point}};
  for (std::size_t i = 1; i < path.size(); ++i) {
    const double length = (path[i].point - path[i - 1].point).norm();
    spline.points.insert(spline.points.end(), {path[i - 1].point + length / 3 * tangent(i - 1),
                                               path[i].point - length / 3 * tangent(i), path[i].point});
    spline.knots.insert(spline.knots.end(), i + 1 < path.size() ? 3 : 4, spline.knots.back() + length);
  }
  return curve_of(std::move(spline), CurveKind::spline, 2);
}

/// A line if that holds. Otherwise a spline, each of whose spans is halved until it does.
std::optional<Curve> proved_curve(const LocalPencil& local, Path path) {
  const auto holds = [&](const Curve& curve, const Interval& range) {
    return local.certifier.prove(curve, range, local.tolerance()).has_value();
  };
  if (Curve line = segment_through(path); holds(line, line.domain())) return line;
  // Beside an apex, each round halves the scale.
  constexpr int most_rounds = 24;
  constexpr std::size_t most_points = 1024;
  for (int round = 0; round < most_rounds && path.size() < most_points; ++round) {
    std::optional<Curve> spline = path.size() > 2 ? std::optional(spline_through(path)) : std::nullopt;
    Path finer{path[0]};
    double start = 0;
    for (std::size_t i = 1; i < path.size(); ++i) {
      const Vector3 half = (path[i].point - path[i - 1].point) / 2;
      const double end = start + 2 * half.norm();
      // Just inside its knots, so that its neighbours are not visited.
      const double inset = sqrt(epsilon) * half.norm();
      if (!spline || !holds(*spline, {start + inset, end - inset})) {
        const std::optional<Witness> between = local.gap().valley(path[i].point - half, unit(half), half.norm());
        if (!between) return std::nullopt;
        finer.push_back(*between);
      }
      finer.push_back(path[i]);
      start = end;
    }
    if (finer.size() == path.size()) return spline;
    path = std::move(finer);
  }
  return std::nullopt;
}

}  // namespace

bool add_fading_contact(const LocalPencil& local, const Lack& lack, Intersection& answer) {
  if (!lack.joined_to) return false;
  const Vector3 offset = lack.witness.point - *lack.joined_to;
  Follower follower(local, answer);
  const std::optional<Witness> centred = local.gap().valley(lack.witness.point, unit(offset), 4 * lack.witness.width);
  const Witness& start =
      centred && !follower.is_beyond(*centred) && follower.leads_to(lack.witness, *centred) ? *centred : lack.witness;
  Path path = follower.follow(start, unit(offset));
  const bool round = Follower::closes(start, path, local.zone.region.brief_contact());
  std::ranges::reverse(path);
  path.push_back(start);
  if (!round) std::ranges::copy(follower.follow(start, -unit(offset)), std::back_inserter(path));
  std::optional<Curve> curve = path.size() > 1 ? proved_curve(local, path) : std::nullopt;
  if (!curve) return false;
  Intersection part;
  part.curves.push_back(*std::move(curve));
  clip(part.curves, local.planes);
  answer.curves.append(part.curves);
  for (const Witness& end : {path.front(), path.back()}) {
    if (!follower.is_beyond(end) || !local.zone.region.clips) add_point(answer, end.point, PointKind::end);
  }
  return true;
}

}  // namespace segre::detail
