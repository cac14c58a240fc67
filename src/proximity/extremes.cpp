#include "proximity/extremes.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// A second derivative, or their determinant, below this may be 0.
constexpr double flat = 1e-9;
/// Below this, the distance may be constant within a tolerance.
constexpr double nearly_flat = 1e-2;

}  // namespace

Extremes::Local Extremes::local(const Place& place) const {
  Local here{{sides_[0].curve->derivatives(place[0]), sides_[1].curve->derivatives(place[1])}, {}, 0, 0, {}, {}, 0};
  const Vector3 offset = here.at[0].point - here.at[1].point;
  here.distance = offset.norm();
  for (const std::size_t i : {0, 1}) {
    const Derivatives& at = here.at[i];
    const double side = i == 0 ? 1 : -1;
    here.speeds[i] = std::max(at.first.norm(), 1 / square(max_length));
    here.noise += 4 * coordinate_rounding * (max_norm(at.point) + here.speeds[i] * abs(place[i]));
    const Vector3 tangent = at.first / here.speeds[i];
    here.slopes[i] = sense_ * side * offset.dot(tangent);
    here.bends[i] = sense_ * (1 + side * offset.dot(across(at.second, tangent)) / square(here.speeds[i]));
  }
  here.mixed = -sense_ * here.at[0].first.dot(here.at[1].first) / (here.speeds[0] * here.speeds[1]);
  return here;
}

double Extremes::inside(std::size_t side, double t) const {
  return sides_[side].curve->closed() ? t : std::clamp(t, sides_[side].range.first, sides_[side].range.second);
}

// Newton's method, with the signs of the eigenvalues turned so that it goes downhill.
Extremes::Local Extremes::polish(Place& place, std::array<bool, 2>& fixed) const {
  constexpr int most_steps = 60;
  Local here = local(place);
  for (int k = 0; k < most_steps && !(fixed[0] && fixed[1]); ++k) {
    checkpoint();
    const std::size_t firm = fixed[0] || (!fixed[1] && abs(here.bends[1]) > abs(here.bends[0])) ? 1 : 0;
    const std::size_t loose = 1 - firm;
    const double bend = std::max(abs(here.bends[firm]), epsilon);
    const double slope = here.slopes[loose] - here.mixed * here.slopes[firm] / bend;
    const double rest = std::max(abs(here.bends[loose] - square(here.mixed) / bend), 4 * epsilon);
    // Along a valley the slope is known far better than either of its parts.
    const double doubt = here.noise * sqrt(std::min(rest, 1.0)) + 8 * epsilon * here.distance;
    Place step{};
    step[loose] = fixed[loose] || abs(slope) <= doubt / 64 ? 0 : -slope / rest;
    step[firm] = abs(here.slopes[firm]) + abs(step[loose]) <= here.noise / 64
                     ? 0
                     : -(here.slopes[firm] + here.mixed * step[loose]) / bend;
    double share = 1;
    for (const std::size_t i : {0, 1})
      share =
          std::min(share, 0.3 * square(here.speeds[i]) / (here.at[i].second.norm() * abs(step[i]) + 1 / max_length));
    if (abs(step[0]) + abs(step[1]) == 0) break;
    for (const std::size_t i : {0, 1}) {
      const double wanted = place[i] + share * step[i] / here.speeds[i];
      place[i] = inside(i, wanted);
      fixed[i] = fixed[i] || place[i] != wanted;
    }
    here = local(place);
    if (abs(step[0]) + abs(step[1]) <= here.noise) break;
  }
  return here;
}

bool Extremes::settle(Place& place, std::size_t side, Local& here) const {
  for (int k = 0; k < 12; ++k) {
    here = local(place);
    if (abs(here.slopes[side]) <= here.noise) break;
    const double wanted = place[side] - here.slopes[side] / (std::max(here.bends[side], flat) * here.speeds[side]);
    if (inside(side, wanted) == place[side]) return wanted == place[side];
    place[side] = inside(side, wanted);
  }
  return true;
}

bool Extremes::rises_from_corner(const Place& place, std::size_t side, const Local& here) const {
  const Curve& curve = *sides_[side].curve;
  const auto [first, last] = curve.domain();
  // Where the search stops short of infinity, the curve does not.
  if (!curve.closed() && place[side] != first && place[side] != last &&
      (place[side] == sides_[side].range.first || place[side] == sides_[side].range.second))
    return false;
  if ((curve.closed() || place[side] < last) && here.slopes[side] < -here.noise) return false;
  if (!curve.closed() && place[side] == first) return true;
  Place before = place;
  before[side] -= 4 * epsilon * (abs(place[side]) + (curve.closed() ? period_of(curve) : 0));
  return local(before).slopes[side] <= 8 * here.noise;
}

// Where the second derivatives do not tell, steps grow until the distance does.
bool Extremes::rises_along_valley(const Place& place, std::size_t driver, bool other_fixed, const Local& here) const {
  for (const double side : {-1.0, 1.0}) {
    double step = 1024 * here.noise;
    for (int k = 0; k < 24; ++k, step *= 4) {
      Place next = place;
      next[driver] = inside(driver, place[driver] + side * step / here.speeds[driver]);
      Local there = local(next);
      if (!other_fixed) settle(next, 1 - driver, there);
      const double rise = sense_ * (there.distance - here.distance);
      if (rise < -4 * here.noise) return false;
      if (rise > 4 * here.noise) break;
      // An asymptote is as near as rounding lets it come, all the way to where the search stops.
      const Interval domain = sides_[driver].curve->domain();
      if (next[driver] == (side < 0 ? sides_[driver].range.first : sides_[driver].range.second) &&
          std::isinf(side < 0 ? domain.first : domain.second))
        return false;
      if (!other_fixed && std::isinf(half_width(sides_[1 - driver].curve->domain())) &&
          abs(next[1 - driver] - middle(sides_[1 - driver].range)) >= half_width(sides_[1 - driver].range))
        return false;
    }
  }
  return true;
}

std::optional<Parallel> Extremes::parallel_through(const Place& place, std::size_t driver, bool other_fixed,
                                                   const Local& here) const {
  constexpr int steps_per_arc = 4;
  const std::size_t other = 1 - driver;
  const Side& led = sides_[driver];
  Parallel parallel{{{{place[0], place[0]}, {place[1], place[1]}}}, here.distance, sense_ < 0};
  double length = 0;
  int exact_steps = 0;
  bool fades = false;
  const auto next_from = [&](double t, double side) {
    const double within = led.curve->closed()
                              ? wrapped(t + side * 1e-9 * period_of(*led.curve), led.range.first, period_of(*led.curve))
                              : t;
    const auto arc = std::ranges::lower_bound(led.arcs, within, {}, [](const BezierArc& a) { return a.range.second; });
    const Interval& part = led.arcs.empty() ? led.range : (arc == led.arcs.end() ? led.arcs.back() : *arc).range;
    return inside(driver, t + side * 2 * half_width(part) / steps_per_arc);
  };
  for (const double side : {1.0, -1.0}) {
    Place at = place;
    Local last = here;
    double share = 1;
    for (bool more = true; more && share > 1e-9;) {
      Place next = at;
      next[driver] = std::lerp(at[driver], next_from(at[driver], side), share);
      if (next[driver] == at[driver]) break;
      if (!other_fixed)
        next[other] = inside(other, at[other] - (next[driver] - at[driver]) * last.speeds[driver] * last.mixed /
                                                    (last.bends[other] * last.speeds[other]));
      Local there = local(next);
      if (!other_fixed && !settle(next, other, there)) {
        more = false;
        // The other curve ends within this step. A bracket keeps Newton's method from where the driver may stop.
        const Interval step = std::minmax(at[driver], next[driver]);
        next[driver] = solve_in(step, middle(step), true, [&](double t) {
          next[driver] = t;
          there = local(next);
          return std::pair(there.slopes[driver], there.bends[driver] * there.speeds[driver]);
        });
        there = local(next);
      }
      const double change = abs(there.distance - here.distance) - there.noise;
      if (!(change <= options_.tolerance)) {
        // Only curves that are the same to rounding for a while, and then part, are parallel over part of the way.
        if (exact_steps < steps_per_arc && side < 0) return std::nullopt;
        fades = more = true;
        share = exact_steps < steps_per_arc ? 0 : share / 2;
        continue;
      }
      exact_steps += static_cast<int>(share == 1 && change <= 0);
      length += (there.at[driver].point - last.at[driver].point).norm();
      at = next;
      last = there;
      for (const std::size_t i : {0, 1})
        parallel.ranges[i] = {std::min(parallel.ranges[i].first, at[i]), std::max(parallel.ranges[i].second, at[i])};
      more = more && !(led.curve->closed() && 2 * half_width(parallel.ranges[driver]) >= period_of(*led.curve));
    }
    if (led.curve->closed() && 2 * half_width(parallel.ranges[driver]) >= period_of(*led.curve)) break;
  }
  // Any short stretch is nearly constant.
  if (length <= (exact_steps < steps_per_arc ? 16 : 1) * (options_.tolerance + 16 * here.noise) ||
      (fades && exact_steps < steps_per_arc))
    return std::nullopt;
  for (const std::size_t i : {0, 1}) {
    Interval& range = parallel.ranges[i];
    const Curve& curve = *sides_[i].curve;
    if (curve.closed() && 2 * half_width(range) >= period_of(curve) * (1 - flat)) range = curve.domain();
    if (!curve.closed() && range.first == sides_[i].range.first) range.first = curve.domain().first;
    if (!curve.closed() && range.second == sides_[i].range.second) range.second = curve.domain().second;
  }
  return parallel;
}

bool Extremes::in_parallel(const Place& place, double distance) const {
  return std::ranges::any_of(parallels_, [&](const Parallel& parallel) {
    if (parallel.maximum != (sense_ < 0)) return false;
    const Local here = local(place);
    const double slack = 2 * options_.tolerance + 8 * here.noise;
    const auto covers = [&](std::size_t i) {
      const Curve& curve = *sides_[i].curve;
      const double margin = (slack + sqrt(slack * distance)) / here.speeds[i];
      const double t =
          curve.closed() ? wrapped(place[i], parallel.ranges[i].first - margin, period_of(curve)) : place[i];
      return t >= parallel.ranges[i].first - margin && t <= parallel.ranges[i].second + margin;
    };
    return abs(distance - parallel.distance) <= slack && covers(0) && covers(1);
  });
}

void Extremes::keep(const Place& place, const Local& here) {
  Approach approach{place, {here.at[0].point, here.at[1].point}, here.distance};
  for (const std::size_t i : {0, 1}) {
    const Curve& curve = *sides_[i].curve;
    if (curve.closed()) approach.parameters[i] = wrapped(place[i], curve.domain().first, period_of(curve));
  }
  // Two are one if no ridge parts them.
  const auto same = [&](const Approach& known) {
    if (abs(known.distance - here.distance) > 8 * here.noise) return false;
    Place between = known.parameters;
    for (const std::size_t i : {0, 1}) {
      const Curve& curve = *sides_[i].curve;
      if (curve.closed()) between[i] = nearest_turn(between[i], place[i], period_of(curve));
      between[i] = std::lerp(between[i], place[i], 0.47);
    }
    Local there = local(between);
    if (sense_ * (there.distance - here.distance) > 8 * here.noise &&
        (known.points[0] - here.at[0].point).norm() < 1e9 * here.noise)
      settle(between, 1, there);
    return abs(there.distance - here.distance) <= 8 * here.noise;
  };
  if (std::ranges::none_of(found_, same)) found_.push_back(approach);
}

bool Extremes::offer(Place place, std::array<bool, 2> fixed) {
  Local here = local(place);
  if (in_parallel(place, here.distance)) return false;
  // This spares polishing what is plainly no extreme. The second derivatives tell that only where the first nearly
  // vanish, which they do not if the guess is off by the width of a hairpin.
  const auto level = [&](std::size_t i) { return fixed[i] || abs(here.slopes[i]) <= nearly_flat * here.distance; };
  const bool stationary = level(0) && level(1);
  for (const std::size_t i : {0, 1}) {
    if (fixed[i] ? fixed[1 - i] && !rises_from_corner(place, i, here) : stationary && here.bends[i] < -nearly_flat)
      return true;
  }
  here = polish(place, fixed);
  if (sense_ > 0 && here.distance > options_.within + options_.tolerance) return true;
  std::array<bool, 2> held{};
  for (const std::size_t i : {0, 1}) {
    if (fixed[i] && !rises_from_corner(place, i, here)) return true;
    held[i] = fixed[i] &&
              abs(here.slopes[i]) > std::max(8 * here.noise, sqrt(options_.tolerance * here.distance) * nearly_flat);
  }
  const std::size_t driver = held[0] || (!held[1] && here.bends[1] < here.bends[0]) ? 1 : 0;
  const bool other_fixed = held[1 - driver];
  const double least = held[driver]                 ? 1
                       : other_fixed                ? here.bends[driver]
                       : here.bends[1 - driver] > 0 ? here.determinant() / here.bends[1 - driver]
                                                    : here.bends[driver];
  if (abs(least) < nearly_flat) {
    if (in_parallel(place, here.distance)) return false;
    if (const std::optional<Parallel> parallel = parallel_through(place, driver, other_fixed, here)) {
      parallels_.push_back(*parallel);
      return false;
    }
  }
  const bool steady = std::ranges::all_of(std::array{0, 1},
                                          [&](int i) { return fixed[i] || abs(here.slopes[i]) <= 1024 * here.noise; });
  const bool at_corner = fixed[driver] && abs(here.slopes[driver]) > here.noise;
  if (steady &&
      (least > flat || at_corner ||
       ((least > -flat || fixed[0] || fixed[1]) &&
        rises_along_valley(place, driver, fixed[1 - driver] && abs(here.slopes[1 - driver]) > here.noise, here))))
    keep(place, here);
  return true;
}

void Extremes::finish() {
  std::erase_if(found_, [&](const Approach& x) {
    return (sense_ > 0 && x.distance > options_.within) || in_parallel(x.parameters, x.distance);
  });
  std::ranges::sort(found_, {}, [&](const Approach& x) { return std::pair(sense_ * x.distance, x.parameters); });
}

}  // namespace segre::detail
