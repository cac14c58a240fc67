// Contacts of two Bézier curves within a tolerance, from their closest approaches.
#include "geometry/internals.hpp"
#include "geometry/region.hpp"
#include "planar/events.hpp"
#include "planar/internals.hpp"
#include "segre/approach.hpp"

namespace segre::detail {
namespace {

using Place = std::array<double, 2>;

/// In space, and cut where it stops, as it may turn back there.
std::vector<Curve> stretches(const planar::BezierCurve& curve, double limit) {
  NurbsCurve spline{curve.degree(), std::vector<double>(curve.nodes().size(), 0)};
  spline.knots.resize(2 * curve.nodes().size(), 1);
  for (const Vector2& node : curve.nodes()) spline.points.push_back(in_space(node));
  std::vector<Curve> parts{curve_of(std::move(spline), CurveKind::spline)};
  std::array<Bernstein, 2> rates;
  for (const Vector2& leg : hodograph(curve.nodes())) {
    for (const int i : {0, 1}) rates[i].push_back(leg[i]);
  }
  for (const double t : roots_of(hodograph(sum(product(rates[0], rates[0]), 1, product(rates[1], rates[1]))), 0)) {
    const Curve rest = parts.back();
    const Derivatives at = rest.derivatives(t);
    if (at.first.squaredNorm() > limit * at.second.norm() || t <= rest.domain().first || t >= 1) continue;
    parts.back() = rest.trimmed(rest.domain().first, t);
    parts.push_back(rest.trimmed(t, 1));
  }
  return parts;
}

class Contacts {
 public:
  Contacts(const planar::BezierCurve& a, const planar::BezierCurve& b, double limit) : a_(a), b_(b), limit_(limit) {}

  Events<double> find() {
    std::vector<Place> places;
    for (const Curve& first : stretches(a_, limit_)) {
      for (const Curve& second : stretches(b_, limit_)) {
        const Approaches found = closest_approach(first, second, {.tolerance = limit_, .within = limit_});
        for (const Parallel& parallel : found.parallels) add_overlap(parallel);
        for (const Approach& approach : found.minima) places.push_back(approach.parameters);
      }
    }
    std::ranges::sort(places);
    for (std::size_t i = 0, last = 0; i < places.size(); i = ++last) {
      while (last + 1 < places.size() && joined(places[last], places[last + 1])) ++last;
      const auto reaches = [&](const std::array<Place, 2>& ends) {
        return joined(places[i], ends[0]) || joined(places[i], ends[1]);
      };
      if (std::ranges::none_of(out_.overlaps, reaches)) add_point(places[i], places[last]);
    }
    return out_;
  }

 private:
  [[nodiscard]] double snapped(const planar::BezierCurve& curve, double t) const {
    const double end = std::round(t);
    const auto near = [&](double s) { return (curve.point(s) - curve.point(end)).norm() <= limit_; };
    return near(t) && near((t + end) / 2) ? end : t;
  }
  [[nodiscard]] Place snapped(const Place& place) const { return {snapped(a_, place[0]), snapped(b_, place[1])}; }

  /// Moves the second parameter to the foot of the first's point. True if they are then in contact.
  bool touches(Place& place) const {
    const Vector2 x = a_.point(place[0]);
    for (int k = 0; k < 4; ++k) {
      const auto [y, rate] = value_and_slope(b_.nodes(), place[1]);
      if ((x - y).norm() > limit_ / 1024)
        place[1] = std::clamp(place[1] + (x - y).dot(rate) / (rate.squaredNorm() + 1 / square(max_length)), 0.0, 1.0);
    }
    return place[0] >= 0 && place[0] <= 1 && (x - b_.point(place[1])).norm() <= limit_;
  }

  [[nodiscard]] bool joined(const Place& from, const Place& to) const {
    return std::ranges::all_of(std::array{0.5, 0.25, 0.75}, [&](double share) {
      Place between{std::lerp(from[0], to[0], share), std::lerp(from[1], to[1], share)};
      const double guess = between[1];
      return touches(between) &&
             abs(between[1] - guess) <= abs(to[1] - from[1]) / 4 + sqrt(epsilon) +
                                            (abs(to[0] - from[0]) > abs(to[1] - from[1]) ? abs(to[0] - from[0]) : 0);
    });
  }

  void add_overlap(const Parallel& parallel) {
    const auto& [s, t] = parallel.ranges;
    const Vector2 x = a_.point(std::lerp(s.first, s.second, 0.1));
    const bool along = (x - b_.point(std::lerp(t.first, t.second, 0.1))).norm() <=
                       (x - b_.point(std::lerp(t.first, t.second, 0.9))).norm();
    out_.overlaps.push_back(
        {snapped({s.first, along ? t.first : t.second}), snapped({s.second, along ? t.second : t.first})});
  }

  /// The last place in contact, one way along the first curve.
  [[nodiscard]] Place edge_of_contact(Place place, double side) const {
    bool growing = true;
    for (double step = sqrt(epsilon); step > epsilon; step *= growing ? 2 : 0.5) {
      Place next{place[0] + side * step, place[1]};
      const bool holds = touches(next);
      growing = growing && holds;
      if (holds) place = next;
    }
    return place;
  }

  /// Crossings between which the curves stay in contact are one tangent point, at the middle of that contact.
  void add_point(const Place& from, const Place& to) {
    const Vector2 p = a_.derivative(from[0]);
    const Vector2 q = b_.derivative(from[1]);
    const bool tangent = (a_.point(from[0]) - a_.point(to[0])).norm() > 8 * limit_ ||
                         square(wedge(p, q)) <= limit_ * p.squaredNorm() * q.norm() / 16;
    const std::array ends{tangent ? snapped(edge_of_contact(from, -1)) : from,
                          tangent ? snapped(edge_of_contact(to, 1)) : from};
    const auto at_end = [](const Place& place) {
      return place[0] == std::round(place[0]) || place[1] == std::round(place[1]);
    };
    // Where a curve stops, its closest approaches say nothing of the stretch that follows.
    if (at_end(ends[0]) && at_end(ends[1]) &&
        (a_.point(ends[0][0]) - a_.point(ends[1][0])).norm() > least_overlap * limit_)
      return out_.overlaps.push_back(ends);
    Place place = at_end(ends[0])   ? ends[0]
                  : at_end(ends[1]) ? ends[1]
                                    : Place{(ends[0][0] + ends[1][0]) / 2, (ends[0][1] + ends[1][1]) / 2};
    if (!at_end(place)) touches(place);
    out_.points.push_back({snapped(place), tangent});
  }

  const planar::BezierCurve& a_;
  const planar::BezierCurve& b_;
  double limit_;
  Events<double> out_;
};

}  // namespace

Events<double> near_events(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance) {
  return Contacts(a, b, usable_share * tolerance + 4 * coordinate_rounding * a.point(0.5).cwiseAbs().maxCoeff()).find();
}

}  // namespace segre::detail
