// Beside a curve of multiplicity m, the gap between the surfaces grows as the m-th power of the distance from it. Seen
// from farther than they lie apart, several curves count as one with the sum of their multiplicities.
#include <algorithm>

#include "oracle/checks.hpp"

namespace segre::test {
namespace {

/// The gap along a line on one surface, square to a curve.
class Section {
 public:
  Section(const Pair& pair, const Chord& chord)
      : pair_(pair), center_(chord.middle.cast<Real>()), tangent_((chord.end - chord.start).cast<Real>().normalized()) {
    const std::array feet{pair.surfaces[0]->foot(center_), pair.surfaces[1]->foot(center_)};
    side_ = feet[0].radius >= feet[1].radius ? 0 : 1;
    across_ = feet[side_].normal.cross(tangent_).normalized();
    widest_ = std::min({feet[side_].radius, feet[1 - side_].equation ? unbounded : feet[1 - side_].radius,
                        pair.depth(center_)}) /
              4;
    blur_ = feet[0].blur + feet[1].blur;
  }

  /// Where the gap passes `level` on both sides: that distance, and the power by which it grows from there. Null if no
  /// one power fits. The level is raised by so many times what the rounding of a matrix may move it.
  [[nodiscard]] std::optional<std::pair<Real, int>> order(Real level, Real blurs) const {
    constexpr Real most_misfit = 0.2;
    const Real ratio = std::sqrt(Real{2});
    const Real least_gap = level + blurs * blur_;
    const auto parted = [&](Real at) { return std::min(sample(at).gap(), sample(-at).gap()) >= least_gap; };
    Real s = least_gap;
    while (s <= 4 * widest_ && !parted(s)) s *= 4;
    for (int step = 0; step < 4 && parted(s / ratio); ++step) s /= ratio;
    if (!(s <= widest_)) return std::nullopt;
    const auto power_at = [&](Real at) { return 2 * std::log2(height(ratio * at) / height(at)); };
    const Real power = std::max<Real>(1, std::round(power_at(s)));
    for (const Real at : {s, -s, ratio * s, -ratio * s}) {
      if (!(std::abs(power_at(at) - power) <= most_misfit)) return std::nullopt;
    }
    // On its way from one power to the next but one, the gap mimics the power between, but not its signs.
    if ((height(s) * height(-s) > 0) != (static_cast<int>(power) % 2 == 0)) return std::nullopt;
    return std::pair(s, static_cast<int>(power));
  }

  /// The sum of the multiplicities of the curves that pass through the section within `distance`. The distance from a
  /// patch sees only the nearer sheet of a fold, so a simple root says nothing of a curve on the other.
  [[nodiscard]] int passages(const Case& given, Real distance, bool on_one_sheet) const {
    const Vector3 center = center_.cast<double>();
    const auto ahead = [&](const Vector3& x) { return (x.cast<Real>() - center_).dot(tangent_) > 0; };
    int count = 0;
    for (const std::vector<Chord>& arc : given.arcs) {
      for (const Chord& chord : arc) {
        if (ahead(chord.start) == ahead(chord.end) || chord.to_segment(center) > distance + chord.sag) continue;
        const Long3 x = chord.curve->point(chord.nearest(center)).cast<Real>();
        if ((x - center_).norm() <= distance && !(on_one_sheet && across_fold(x))) count += chord.curve->multiplicity();
      }
    }
    return count;
  }

 private:
  [[nodiscard]] Sample sample(Real s) const { return pair_.sample(side_, center_ + s * across_); }

  /// Whether the way to x leaves a patch by more than its ends and its bend account for.
  [[nodiscard]] bool across_fold(const Long3& x) const {
    return std::ranges::any_of(pair_.surfaces, [&](const Reference* surface) {
      return surface->is_patch() && surface->off((x + center_) / 2) > std::max(surface->off(x), surface->off(center_)) +
                                                                          (x - center_).norm() / 16 + pair_.rounding;
    });
  }

  /// With its sign; NaN past an edge.
  [[nodiscard]] Real height(Real s) const {
    const Sample at = sample(s);
    if (at.own.at_edge || at.other.at_edge) return std::numeric_limits<Real>::quiet_NaN();
    return at.other.equation ? *at.other.equation : at.other.distance;
  }

  const Pair& pair_;
  Long3 center_;
  Long3 tangent_;
  Long3 across_;
  int side_;
  Real widest_;
  Real blur_;
};

/// The order less the count of the curves; null if the section does not tell.
std::optional<int> shortfall(const Case& given, const Chord& chord) {
  const Pair& pair = given.pair;
  const Section section(pair, chord);
  // So far above the tolerance, moving a surface by it changes no power.
  const auto coarse = section.order(16 * pair.near, 64);
  if (!coarse) return std::nullopt;
  const auto [distance, order] = *coarse;
  const int count = section.passages(given, distance, order == 1);
  // Marching says only whether a curve is tangent.
  if (count >= order) return given.algebraic || order == 1 ? order - count : 0;
  if (!given.algebraic && count > 1) return 0;
  // Complex curves add to the order in pairs. They are none if the same power holds well within the tolerance.
  if (given.algebraic && (order - count) % 2 == 1) return order - count;
  // Long doubles see below what the rounding of a matrix may move, where that has parted the curves.
  auto fine = pair.exact ? std::nullopt : section.order(pair.near / 64, 1.0 / 32);
  if (!fine && !pair.exact) fine = section.order(pair.near / 64, 64);
  return fine && fine->second == order ? order - count : 0;
}

}  // namespace

void check_multiplicities(const Case& given) {
  // At single points, such as crossings, the order is higher than along the curve.
  constexpr std::size_t sections = 5;
  for (const std::vector<Chord>& arc : given.arcs) {
    const double length = arc.back().travelled + arc.back().length();
    std::size_t wrong = 0;
    int by = 0;
    for (std::size_t k = 0; k < sections; ++k) {
      const double way = length * (static_cast<double>(k) + 0.5) / sections;
      const std::optional<int> found = shortfall(given, std::ranges::upper_bound(arc, way, {}, &Chord::travelled)[-1]);
      if (found == 0) {
        wrong = 0;
        break;
      }
      wrong += found ? 1 : 0;
      by = found.value_or(by);
    }
    if (wrong > 1)
      throw Fault{by > 0 ? "multiplicity too low" : "multiplicity too high", static_cast<double>(std::abs(by))};
  }
}

}  // namespace segre::test
