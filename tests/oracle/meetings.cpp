// Where the curves of an answer meet each other or themselves.
#include <algorithm>

#include "oracle/checks.hpp"

namespace segre::test {
namespace {

/// The listed points, and the ends of curves: several may end at one place on the box or on a border.
std::vector<Vector3> known_meetings(const Case& given) {
  std::vector<Vector3> places;
  for (const Point& point : given.answer.points) places.push_back(point.position);
  for (const std::vector<Chord>& arc : given.arcs) {
    if (!arc[0].curve->closed()) places.insert(places.end(), {arc.front().start, arc.back().end});
  }
  return places;
}

/// The shorter way along a curve between two of its chords.
double way_between(const std::vector<Chord>& arc, const Chord& first, const Chord& second) {
  const double forward = second.travelled - first.travelled - first.length();
  const double backward =
      arc.back().travelled + arc.back().length() - second.travelled - second.length() + first.travelled;
  return first.curve->closed() ? std::min(forward, backward) : forward;
}

void check_chords(const Case& given, const std::vector<Vector3>& known, const Chord& p, const Chord& q,
                  int& searches_left) {
  const Pair& pair = given.pair;
  // Algebra may give a loop that is thinner than the tolerance, and its crossings are exact. Marched curves are fits.
  const double meeting = given.algebraic ? pair.rounding / 16 : pair.tolerance / 8;
  const double slack = p.sag + q.sag + meeting;
  if ((p.middle - q.middle).norm() > p.length() + q.length() + slack ||
      std::min({p.to_segment(q.start), p.to_segment(q.middle), p.to_segment(q.end)}) > q.length() / 2 + slack)
    return;
  // Curves that touch at a known place stay together for some way.
  const double together = std::max(p.length(), q.length()) + pair.contact_width / 8;
  if (std::ranges::any_of(known,
                          [&](const Vector3& x) { return std::max(p.to_segment(x), q.to_segment(x)) <= together; }))
    return;
  if (--searches_left < 0) throw Fault{"curve is too rough to judge", 0, p.start};
  const auto [x, gap] = p.approach(q);
  if (gap > meeting) return;
  const auto on_other = [&](const Vector3& y) {
    return (q.curve->point(q.curve->nearest_parameter(y)) - y).norm() <= meeting;
  };
  const bool repeats = p.curve != q.curve ? on_other(p.start) && on_other(p.end)
                                          : (p.end - p.start).cross(q.end - q.start).norm() < p.sag * q.length();
  throw Fault{repeats ? "curve returned twice" : "crossing not listed", gap, x};
}

/// A singular quartic has a cusp where it turns back with a radius of curvature that is all rounding.
void check_cusps(const Case& given, const std::vector<Chord>& arc) {
  const Pair& pair = given.pair;
  const Curve& curve = *arc[0].curve;
  if (curve.get_if<RationalCurve>() == nullptr) return;
  for (std::size_t k = curve.closed() ? 0 : 1; k < arc.size(); ++k) {
    const Chord& before = arc[(k + arc.size() - 1) % arc.size()];
    const Vector3 heading = before.end - before.start;
    if (heading.dot(arc[k].end - arc[k].start) >= 0) continue;
    double early = arc[k].range.first - (before.range.second - before.range.first);
    double late = arc[k].range.second;
    for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit)
      (curve.derivatives((early + late) / 2).first.dot(heading) > 0 ? early : late) = (early + late) / 2;
    const Derivatives tip = curve.derivatives(early);
    const auto listed = [&](const Point& point) { return (point.position - tip.point).norm() <= pair.contact_width; };
    if (tip.first.squaredNorm() <= pair.rounding / 64 * tip.second.norm() &&
        std::ranges::none_of(given.answer.points, listed))
      throw Fault{"cusp not listed", 0, tip.point};
  }
}

}  // namespace

void check_meetings(const Case& given) {
  // In exact mode, curves may part by less than rounding. One that is there twice still has the wrong multiplicity.
  if (given.pair.exact) return;
  const std::vector<Vector3> known = known_meetings(given);
  // A few seconds of searching between chords that are near each other.
  int searches_left = 20'000;
  for (auto first = given.arcs.begin(); first != given.arcs.end(); ++first) {
    for (auto p = first->begin(); p != first->end(); ++p) {
      for (auto q = p + 1; q != first->end(); ++q) {
        // The two sides of a tip are near each other.
        if (way_between(*first, *p, *q) > given.pair.contact_width) check_chords(given, known, *p, *q, searches_left);
      }
      for (auto second = first + 1; second != given.arcs.end(); ++second) {
        for (const Chord& q : *second) check_chords(given, known, *p, q, searches_left);
      }
    }
    check_cusps(given, *first);
  }
}

}  // namespace segre::test
