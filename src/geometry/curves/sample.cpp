#include "geometry/curves/sample.hpp"

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "support/stop.hpp"

namespace segre {
namespace detail {
namespace {

/// A chord may leave the curve by `absolute`, or by `relative` times its length.
struct Flatness {
  double absolute;
  double relative;
  /// After this many chords between two knots, the curve is all rounding there, and the absolute allowance grows.
  std::size_t chords_left = std::numeric_limits<std::size_t>::max();
  /// Chords that have no length, or no finite one, do not make it grow. So it is raised only this often.
  int raises_left = std::numeric_limits<double>::digits;
};

/// The cubic that matches both ends strays from the chord by a quarter of its sideways velocities at most. The middle
/// point and the speeds show whether the curve is like that cubic.
bool flat(const Chord& chord, const Derivatives& mid, const Flatness& flatness) {
  constexpr double margin = 0.9;
  constexpr double most_speed = 2.5;
  const double step = chord.range.second - chord.range.first;
  const Vector3 span = chord.end.point - chord.start.point;
  const double length = span.norm();
  const double negligible = std::max(margin * flatness.absolute, coordinate_rounding * max_norm(mid.point));
  const double allowed = std::max(negligible, flatness.relative * length);
  const Vector3 direction = length > 0 ? Vector3(span / length) : Vector3::Zero();
  // The speeds average the length, by Simpson's rule, and do not fall so fast that the curve may double back.
  const double travelled = step / 6 * (chord.start.first + 4 * mid.first + chord.end.first).dot(direction);
  const auto stalls = [&](const Derivatives& at, double side) {
    return step * (at.first + side * step / 6 * at.second).dot(direction) < -negligible;
  };
  if (abs(travelled - length) > length / 16 + allowed || stalls(chord.start, 1) || stalls(mid, -1) || stalls(mid, 1) ||
      stalls(chord.end, -1))
    return false;
  for (const Derivatives* at : {&chord.start, &mid, &chord.end}) {
    const Vector3 velocity = step * at->first;
    const double forward = velocity.dot(direction);
    if (forward < -negligible || forward > most_speed * length + allowed ||
        across(velocity, direction).norm() > 4 * allowed)
      return false;
  }
  return across(mid.point - chord.start.point, direction).norm() <= allowed;
}

template <class Visit>
void subdivide(const Curve& curve, const Chord& chord, Flatness& flatness, int depth, Visit& visit) {
  checkpoint();
  const double t = middle(chord.range);
  const Derivatives mid = curve.derivatives(t);
  if (depth == 0 || flatness.raises_left <= 0 || t <= chord.range.first || t >= chord.range.second ||
      flat(chord, mid, flatness)) {
    visit(chord);
    if (--flatness.chords_left > 0) return;
    constexpr std::size_t more_chords = 8;
    flatness.absolute = 2 * std::max(flatness.absolute, (chord.end.point - chord.start.point).norm());
    flatness.chords_left = more_chords;
    --flatness.raises_left;
    return;
  }
  subdivide(curve, {{chord.range.first, t}, chord.start, mid}, flatness, depth - 1, visit);
  subdivide(curve, {{t, chord.range.second}, mid, chord.end}, flatness, depth - 1, visit);
}

/// Between two neighbouring knots.
Chord chord_over(const Curve& curve, const Interval& range) {
  // Just short of the knot, where a curve in pieces changes its speed.
  Derivatives end = curve.derivatives(std::nextafter(range.second, -infinity));
  end.point = curve.point(range.second);
  return {range, curve.derivatives(range.first), end};
}

template <class Visit>
void each_chord(const Curve& curve, const Interval& range, const Flatness& flatness, int depth, Visit visit) {
  const std::vector<double> knots = knots_in(curve, range);
  for (std::size_t i = 1; i < knots.size(); ++i) {
    Flatness here = flatness;
    subdivide(curve, chord_over(curve, {knots[i - 1], knots[i]}), here, depth, visit);
  }
}

}  // namespace

std::vector<double> knots_in(const Curve& curve, const Interval& range, int parts) {
  std::vector<double> knots{range.first, range.second};
  const Loop* loop = loop_of(curve);
  if (loop == nullptr && curve.kind() != CurveKind::circle && curve.kind() != CurveKind::ellipse) {
    if (curve.kind() != CurveKind::line && range.first < 0 && range.second > 0) knots.insert(knots.begin() + 1, 0);
    return knots;
  }
  Parameters marks = loop != nullptr ? landmarks_of(*loop) : Parameters();
  const double period = loop != nullptr ? period_of(*loop) : 2 * pi;
  for (int k = 0; k < parts; ++k) marks.push_back(period * k / parts);
  for (const double mark : marks) {
    const double t = from_loop(curve, wrapped(mark, to_loop(curve, range.first), period));
    if (t > range.first && t < range.second) knots.push_back(t);
  }
  std::ranges::sort(knots);
  // Landmarks that differ by rounding are one.
  const auto same = [](double s, double t) { return t - s <= 64 * epsilon * std::max(abs(s), 1.0); };
  knots.erase(std::unique(knots.begin(), knots.end(), same), knots.end());
  if (knots.size() == 1) knots.push_back(range.second);
  knots.back() = range.second;
  return knots;
}

void add_gentle_chords(const Curve& curve, const Interval& range, std::vector<Chord>& out, double sag) {
  constexpr int most_depth = 40;
  constexpr double most_turning = 4;
  Flatness flatness{.absolute = 0, .relative = sag, .chords_left = static_cast<std::size_t>(most_turning / sag)};
  if (constexpr std::size_t usual = 4; out.empty()) out.reserve(usual);
  const auto add = [&](const Chord& chord) { out.push_back(chord); };
  subdivide(curve, chord_over(curve, range), flatness, most_depth, add);
}

std::vector<Chord> gentle_chords(const Curve& curve, const Interval& range, double sag) {
  const std::vector<double> knots = knots_in(curve, range);
  std::vector<Chord> chords;
  for (std::size_t i = 1; i < knots.size(); ++i) add_gentle_chords(curve, {knots[i - 1], knots[i]}, chords, sag);
  return chords;
}

}  // namespace detail

std::vector<Vector3> Curve::polyline(double chord_error) const {
  using namespace detail;
  constexpr int most_depth = 64;
  check_positive(chord_error, "polyline");
  check_bounded(*this, "polyline");
  std::vector<Vector3> points{point(domain().first)};
  const auto refuse = [&] {
    throw InvalidInput("polyline", text(chord_error) + " needs more than the limit of " +
                                       std::to_string(max_polyline_points) + " points");
  };
  if (kind() != CurveKind::line) {
    // An arc that strays by s from its chord needs √(s / error) points.
    double needed = 0;
    each_chord(*this, domain(), {infinity, 0}, 0, [&](const Chord& chord) {
      const Vector3 direction = (chord.end.point - chord.start.point).normalized();
      needed += sqrt(across(point(middle(chord.range)) - chord.start.point, direction).norm() / chord_error);
    });
    if (needed > max_polyline_points) refuse();
  }
  each_chord(*this, domain(), {chord_error, 0}, most_depth, [&](const Chord& chord) {
    if (points.size() == max_polyline_points) refuse();
    if (chord.end.point != points.back()) points.push_back(chord.end.point);
  });
  if (points.size() == 1) points.push_back(points.front());
  return points;
}

}  // namespace segre
