#include "oracle/pair.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

namespace segre::test {
namespace {

enum class CellKind { empty, one_arc, unknown };

/// A distance changes by at most r over a ball of radius r, and its gradient by about r over the radius of curvature.
CellKind classify(const Pair& pair, const Long3& center, Real r) {
  const Foot a = pair.surfaces[0]->foot(center);
  if (!(std::abs(a.distance) <= r + pair.near)) return CellKind::empty;
  const Foot b = pair.surfaces[1]->foot(center);
  if (!(std::abs(b.distance) <= r + pair.near)) return CellKind::empty;
  // The ball lies within 2 r of both feet, so beyond 4 r the curvature at most doubles in it.
  if (pair.surfaces[0]->is_patch() || pair.surfaces[1]->is_patch() || std::min(a.radius, b.radius) < 4 * r)
    return CellKind::unknown;
  const Real turn = 2 * r * (1 / a.radius + 1 / b.radius);
  const Real side = a.normal.dot(b.normal) < 0 ? -1 : 1;
  if (std::abs(a.distance - side * b.distance) > r * ((a.normal - side * b.normal).norm() + turn / 2) + pair.near)
    return CellKind::empty;
  const bool is_small = r < pair.size / 8;
  return is_small && a.normal.cross(b.normal).norm() > turn ? CellKind::one_arc : CellKind::unknown;
}

}  // namespace

Pair::Pair(const Reference& a, const Reference& b, const Box& box, double kept_tolerance)
    : surfaces{&a, &b},
      region(box),
      size((box.high - box.low).norm()),
      rounding(1e-14 * std::max(box.low.norm(), box.high.norm())),
      tolerance(kept_tolerance),
      exact(tolerance == 0),
      near(tolerance + 100 * rounding),
      contact_width(8 * std::sqrt(near * size)),
      along_curve(1e-7 * size) {}

Real Pair::depth(const Long3& x) const {
  return (x - region.low.cast<Real>()).cwiseMin(region.high.cast<Real>() - x).minCoeff();
}

Sample Pair::sample(int side, const Long3& x) const {
  const Foot own = surfaces[side]->foot(x);
  return {own, std::isinf(own.distance) ? own : surfaces[1 - side]->foot(own.point)};
}

/// An octree: a cell with one arc gives one start, and the others are halved while they are few.
std::vector<Long3> Pair::starts() const {
  constexpr std::size_t most_unknown = 64;
  std::vector<Long3> found;
  Long3 half = (region.high - region.low).cast<Real>() / 2;
  std::vector<Long3> unknown{region.low.cast<Real>() + half};
  while (!unknown.empty() && unknown.size() <= most_unknown && half.norm() > near) {
    half /= 2;
    for (const Long3& parent : std::exchange(unknown, {})) {
      for (int k = 0; k < 8; ++k) {
        const Long3 center = parent + half.cwiseProduct(Long3(k % 2 == 0 ? -1 : 1, k % 4 < 2 ? -1 : 1, k < 4 ? -1 : 1));
        const CellKind kind = classify(*this, center, half.norm());
        if (kind != CellKind::empty) (kind == CellKind::one_arc ? found : unknown).push_back(center);
      }
    }
  }
  found.insert(found.end(), unknown.begin(), unknown.end());
  return found;
}

/// The surface to walk on. Walking is hindered by a patch's edges, and by a singular surface's, so both get their turn.
int Pair::side_for(std::size_t attempt) const {
  if (surfaces[0]->is_patch() != surfaces[1]->is_patch()) return surfaces[0]->is_patch() ? 1 : 0;
  return static_cast<int>(attempt % 2);
}

/// Newton's method for the gap along one surface, with halved steps. At a contact of any order, each step divides the
/// gap by e or more.
Sample Pair::descend(int side, const Long3& start, Real enough, Real longest_step) const {
  constexpr int most_samples = 60;
  constexpr Real least_share = 1.0 / 64;
  Sample here = sample(side, start);
  Real share = 1;
  for (int count = 0; count < most_samples && here.gap() > enough && share >= least_share; ++count) {
    const Long3 slope = here.other.normal - here.other.normal.dot(here.own.normal) * here.own.normal;
    const Long3 step = -here.other.distance / slope.squaredNorm() * slope;
    if (!step.allFinite()) break;
    const Sample there = sample(side, here.point() + share * std::min<Real>(1, longest_step / step.norm()) * step);
    const bool better = there.gap() < here.gap();
    if (better) here = there;
    share = better ? std::min<Real>(1, 2 * share) : share / 2;
  }
  return here;
}

/// Walks along a crossing, both ways, until it comes to where a walk has been.
void Pair::follow(const Sample& from, Real enough, std::vector<Sample>& followed) const {
  constexpr std::size_t most_points = 96;
  const auto step_at = [&](const Sample& at) { return std::min<Real>(size / 16, at.radius() / 2); };
  const auto is_new = [&](const Sample& at) {
    return std::ranges::none_of(followed, [&](const Sample& old) {
      return 4 * (old.point() - at.point()).squaredNorm() < step_at(at) * step_at(at);
    });
  };
  if (!is_new(from)) return;
  followed.push_back(from);
  for (const Real way : {-1, 1}) {
    Long3 heading = way * from.own.normal.cross(from.other.normal);
    for (Sample at = from; followed.size() < most_points && step_at(at) > contact_width;) {
      const Long3 tangent = at.own.normal.cross(at.other.normal).normalized();
      heading = tangent.dot(heading) < 0 ? -tangent : tangent;
      at = descend(side_for(0), at.point() + step_at(at) * heading, enough, step_at(at));
      if (at.gap() > enough || depth(at.point()) < 0 || !is_new(at)) break;
      followed.push_back(at);
    }
  }
}

std::vector<Sample> Pair::common_points() const {
  // A simpler answer is recognised up to a quarter of the tolerance. Exact mode is asked only for plain crossings.
  const Real within = exact ? rounding / 100 : tolerance / 8;
  const auto crosses = [&](const Sample& at) {
    constexpr Real least_sine = 1e-7;
    return at.sine() > least_sine && at.penetration() > 2 * (within + at.own.blur + at.other.blur);
  };
  std::vector<Sample> found;
  std::vector<Sample> followed;
  for (const Long3& start : starts()) {
    const Sample& end = found.emplace_back(descend(side_for(found.size()), start, within / 8, size / 8));
    if (end.gap() <= within && crosses(end)) follow(end, within / 8, followed);
  }
  found.insert(found.end(), followed.begin(), followed.end());
  std::erase_if(found, [&](const Sample& at) {
    return !(at.gap() <= within) || at.own.imaginary || at.other.imaginary || (exact && !crosses(at));
  });
  return found;
}

bool Pair::joined(int side, const Long3& x, const Long3& y, int depth) const {
  const Real length = (y - x).norm();
  if (depth == 0 || length <= 8 * near) return true;
  // Between two separate curves, the middle slides all the way to one of them.
  const Long3 middle = (x + y) / 2;
  const Sample path = descend(side, middle, 2 * near, length / 8);
  return path.gap() <= 2 * near + path.own.blur + path.other.blur && (path.point() - middle).norm() <= length / 3 &&
         joined(side, x, path.point(), depth - 1) && joined(side, path.point(), y, depth - 1);
}

bool Pair::in_one_contact(const Long3& x, const Long3& y) const {
  constexpr int halvings = 3;
  return joined(side_for(0), x, y, halvings) || joined(1 - side_for(0), x, y, halvings);
}

double Pair::shared_round(const Long3& x, Real radius, Real gap, const Long3& normal) const {
  constexpr int count = 16;
  const Real golden_angle = std::numbers::pi * (3 - std::sqrt(5.0));
  std::vector<Sample> round;
  Real farthest = 0;
  for (int k = 0; k < count; ++k) {
    const Real z = (2 * k + Real{1}) / count - 1;
    const Real r = std::sqrt(1 - z * z);
    const Long3 on_sphere(r * std::cos(k * golden_angle), r * std::sin(k * golden_angle), z);
    const Long3 direction = (on_sphere - on_sphere.dot(normal) * normal).normalized();
    farthest = std::max(farthest, (round.emplace_back(sample(0, x + radius * direction)).point() - x).norm());
  }
  std::erase_if(round, [&](const Sample& at) { return !((at.point() - x).norm() > farthest / 2); });
  const auto shared = std::ranges::count_if(round, [&](const Sample& at) { return at.gap() <= gap; });
  return round.empty() ? 0 : static_cast<double>(shared) / static_cast<double>(round.size());
}

}  // namespace segre::test
