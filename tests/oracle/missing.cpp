// Points that both surfaces share, found by a search of the region, must be in the answer.
#include <algorithm>

#include "oracle/checks.hpp"

namespace segre::test {
namespace {

struct Nearest {
  Long3 point;
  Real distance;
  /// A curve turns back there, so a long contact may lead up to it.
  bool is_tip = false;
};

Nearest on_curve(const Pair& pair, const Curve& curve, double t, const Long3& x) {
  const Derivatives at = curve.derivatives(t);
  const Long3 heading = at.first.normalized().cast<Real>();
  Long3 point = at.point.cast<Real>();
  point += std::clamp<Real>(heading.dot(x - point), -pair.along_curve, pair.along_curve) * heading;
  const Real distance = (point - x).norm();
  return {point, distance, 8 * std::pow(at.first.norm(), 3) <= distance * at.first.cross(at.second).norm()};
}

/// On each curve.
std::vector<Nearest> by_chords(const Case& given, const Long3& x) {
  const Vector3 rounded = x.cast<double>();
  std::vector<Nearest> found;
  for (const std::vector<Chord>& arc : given.arcs) {
    std::pair<double, const Chord*> best(HUGE_VAL, arc.data());
    for (const Chord& chord : arc) best = std::min(best, {chord.squared_to_segment(rounded), &chord});
    found.push_back(on_curve(given.pair, *best.second->curve, best.second->nearest(rounded), x));
  }
  return found;
}

/// Slower, but it sees every hairpin.
std::vector<Nearest> by_library(const Case& given, const Long3& x) {
  std::vector<Nearest> found;
  for (const std::vector<Chord>& arc : given.arcs)
    found.push_back(on_curve(given.pair, *arc[0].curve, arc[0].curve->nearest_parameter(x.cast<double>()), x));
  return found;
}

/// A contact may lead to a part of a curve that is not the nearest.
std::vector<Nearest> local_minima(const Case& given, const Long3& x) {
  const Vector3 rounded = x.cast<double>();
  std::vector<Nearest> found;
  for (const std::vector<Chord>& arc : given.arcs) {
    for (std::size_t k = 0; k < arc.size(); ++k) {
      const auto to = [&](std::size_t i) { return i < arc.size() ? arc[i].to_segment(rounded) : HUGE_VAL; };
      if (to(k) <= std::min(to(k - 1), to(k + 1)))
        found.push_back(on_curve(given.pair, *arc[k].curve, arc[k].nearest(rounded), x));
    }
  }
  return found;
}

/// Without a box, a curve may stand for a crossing at a tiny angle from beyond the region.
std::vector<Nearest> whole_curves(const Case& given, const Long3& x) {
  std::vector<Nearest> found;
  for (const Curve& curve : given.answer.curves) {
    if (given.part_at_infinity)
      found.push_back(on_curve(given.pair, curve, curve.nearest_parameter(x.cast<double>()), x));
  }
  return found;
}

std::vector<Nearest> listed_points(const Case& given, const Long3& x) {
  std::vector<Nearest> found;
  for (const Point& point : given.answer.points)
    found.push_back({point.position.cast<Real>(), (point.position.cast<Real>() - x).norm()});
  return found;
}

/// The radius of the least disc that counts as a shared piece of surface.
Real least_shared(const Pair& pair) { return pair.size / 32; }

/// A patch can turn back at once, at a crease or a fold, or end. So it crosses the other surface by more than the
/// tolerance only if its own points beside the curve lie that far to both sides.
bool passes_through(const Pair& pair, const Sample& common) {
  for (const int side : {0, 1}) {
    if (!pair.surfaces[side]->is_patch()) continue;
    const Sample here = pair.sample(side, common.point());
    const Long3 uphill = here.other.normal - here.other.normal.dot(here.own.normal) * here.own.normal;
    for (const Real way : {-1, 1}) {
      const auto is_clear = [&](Real tolerances) {
        const Sample there =
            pair.sample(side, here.point() + way * tolerances * pair.near / uphill.squaredNorm() * uphill);
        return there.other.at_edge || way * there.other.distance > pair.near;
      };
      if (std::ranges::none_of(std::array<Real, 3>{1.5, 3, 8}, is_clear)) return false;
    }
  }
  return true;
}

void check_common_point(const Case& given, const Sample& common) {
  const Pair& pair = given.pair;
  const Long3& x = common.point();
  // Moving a surface by the tolerance moves a crossing by that over the sine of its angle.
  const Real shift = 8 * (pair.near + common.own.blur + common.other.blur) / common.sine();
  if (!(pair.depth(x) >= std::min<Real>(pair.size / 16 + 8 * pair.contact_width, shift))) return;
  bool crosses = common.penetration() > 2 * pair.near;
  // A point stands for the contact round it. One that is longer than this, and a hundred times its width, is a curve.
  const Real longest_contact = std::min<Real>(pair.size / 16, common.radius() / 2) + 8 * pair.contact_width;
  const auto stands_for = [&](const Nearest& y) {
    if (crosses) return y.distance <= shift;
    if (!y.is_tip && y.distance > longest_contact && pair.shared_round(x, y.distance / 200, 2 * pair.near) < 1)
      return false;
    return pair.in_one_contact(x, y.point);
  };
  // A corner of a shared region has a quarter of it round it, or a little less.
  constexpr double corner_share = 1.0 / 8;
  if (given.answer.coincident && pair.shared_round(x, least_shared(pair), pair.near) >= corner_share) return;
  Real least = unbounded;
  const auto is_returned = [&] {
    return std::ranges::any_of(std::array{by_chords, listed_points, by_library, local_minima, whole_curves},
                               [&](const auto find) {
                                 std::vector<Nearest> found = find(given, x);
                                 std::ranges::sort(found, {}, &Nearest::distance);
                                 if (!found.empty()) least = std::min(least, found[0].distance);
                                 return std::ranges::any_of(found, stands_for);
                               });
  };
  if (is_returned()) return;
  if (crosses && !passes_through(pair, common)) {
    crosses = false;
    if (is_returned()) return;
  }
  throw Fault{crosses ? "curve missing" : "contact missing", static_cast<double>(least), x.cast<double>()};
}

void check_coincidence(const Case& given, const std::vector<Sample>& common) {
  const Pair& pair = given.pair;
  const auto shares = [&](const Long3& x, Real gap, Real radius) {
    return pair.off(x) <= gap && pair.shared_round(x, radius, gap) == 1;
  };
  if (!given.answer.coincident) {
    if (given.part_at_infinity) return;
    // Only the rounding of the data is sure to be no crossing at a tiny angle.
    const Real gap = pair.exact ? 0 : pair.rounding / 16;
    for (const Sample& sample : common) {
      if (sample.sine() * pair.size <= pair.near && pair.depth(sample.point()) > 0 &&
          shares(sample.point(), gap, least_shared(pair)))
        throw Fault{"coincidence missing", 0};
    }
    return;
  }
  // The surfaces need not come nearer than the tolerance, nor pass through the region.
  std::vector<Long3> places = pair.starts();
  const Long3 center = (pair.region.low + pair.region.high).cast<Real>() / 2;
  places.push_back(center);
  // Nor need the piece be the nearest, as when a cone's apex is on a face of the box.
  for (int axis = 0; axis < 6; ++axis)
    places.push_back(pair.sample(1, center + (axis < 3 ? 2 : -2) * pair.size * Long3::Unit(axis % 3)).point());
  const auto shared_at = [&](const Long3& x) {
    const Sample at = pair.sample(0, x);
    const Real gap = 2 * pair.near + at.own.blur + at.other.blur;
    return shares(at.point(), gap, least_shared(pair)) ||
           (at.gap() <= gap && pair.shared_round(at.point(), least_shared(pair), gap, at.own.normal) == 1);
  };
  // Patches may overlap in a narrower strip. A smaller disc counts if only rounding parts the surfaces on it.
  const auto narrowly_shared_at = [&](const Long3& x) {
    return shares(pair.sample(0, x).point(), pair.rounding, least_shared(pair) / 16);
  };
  if (std::ranges::any_of(places, shared_at)) return;
  for (const Sample& sample : common) places.push_back(sample.point());
  if (std::ranges::none_of(places, narrowly_shared_at)) throw Fault{"false coincidence", 0};
}

/// Three neighbouring samples of a border that lie on the other surface are a stretch of it.
void check_borders(const Case& given) {
  const Pair& pair = given.pair;
  for (const std::size_t side : {0, 1}) {
    for (const std::vector<Long3>& border : pair.surfaces[side]->borders()) {
      std::size_t run = 0;
      for (std::size_t k = 0; k < border.size(); ++k) {
        run = pair.depth(border[k]) > 0 && pair.surfaces[1 - side]->off(border[k]) <= pair.tolerance / 8 ? run + 1 : 0;
        if (run < 3 || (border[k] - border[k - 2]).norm() < pair.contact_width) continue;
        Real least = unbounded;
        for (const Nearest& y : by_library(given, border[k - 1])) least = std::min(least, y.distance);
        if (least > pair.contact_width / 8)
          throw Fault{"border missing", static_cast<double>(least), border[k - 1].cast<double>()};
      }
    }
  }
}

}  // namespace

void check_nothing_missing(const Case& given) {
  const std::vector<Sample> common = given.pair.common_points();
  check_coincidence(given, common);
  for (const Sample& sample : common) check_common_point(given, sample);
  check_borders(given);
}

}  // namespace segre::test
