#include "oracle/chords.hpp"

#include <algorithm>
#include <numbers>
#include <utility>

#include "oracle/checks.hpp"

namespace segre::test {
namespace {

/// The share of the way from p to q at which x is nearest.
double share_of(const Vector3& p, const Vector3& q, const Vector3& x) {
  return p == q ? 0 : std::clamp((x - p).dot(q - p) / (q - p).squaredNorm(), 0.0, 1.0);
}

void subdivide(const Curve& curve, const Interval& range, const Vector3& start, const Vector3& end, double shortest,
               std::vector<Chord>& out) {
  // An arc of a circle with this sag turns by a quarter of a radian.
  constexpr double most_sag = 1.0 / 32;
  constexpr double most_lopsided = 1.0 / 8;
  constexpr std::size_t most_chords = 100'000;
  // Comparing so many with each other would take hours.
  if (out.size() > most_chords) throw Fault{"curve is too rough to judge", 0, start};
  const double t = (range.first + range.second) / 2;
  Chord chord{&curve, range, start, curve.point(t), end, 0};
  const double sag = chord.to_segment(chord.middle);
  const double lopsided = (chord.middle - (start + end) / 2).norm();
  const bool plain = sag <= most_sag * chord.length() && lopsided <= most_lopsided * chord.length();
  if (plain || !(chord.length() + lopsided > shortest) || t <= range.first || t >= range.second) {
    // An arc with an inflection may pass through the middle of its chord.
    chord.sag = 2 * sag + most_sag / 8 * chord.length();
    if (!out.empty()) chord.travelled = out.back().travelled + out.back().length();
    out.push_back(chord);
    return;
  }
  subdivide(curve, {range.first, t}, start, chord.middle, shortest, out);
  subdivide(curve, {t, range.second}, chord.middle, end, shortest, out);
}

}  // namespace

double Chord::squared_to_segment(const Vector3& x) const {
  return (start + share_of(start, end, x) * (end - start) - x).squaredNorm();
}

// The secant method, with the whole chord as the first secant.
double Chord::nearest(const Vector3& x) const {
  constexpr int most_steps = 8;
  double t = std::lerp(range.first, range.second, share_of(start, end, x));
  Vector3 point = curve->point(t);
  Vector3 rate = (end - start) / (range.second - range.first);
  for (int step = 0; step < most_steps; ++step) {
    const double next = std::clamp(t + (x - point).dot(rate) / rate.squaredNorm(), range.first, range.second);
    const Vector3 there = std::isnan(next) ? point : curve->point(next);
    if (!((x - there).squaredNorm() < (x - point).squaredNorm())) break;
    rate = (there - point) / (next - t);
    t = next;
    point = there;
  }
  return t;
}

// By golden section, which needs no angle between the arcs.
std::pair<Vector3, double> Chord::approach(const Chord& other) const {
  constexpr int steps = 72;  // They shrink the range by 1e-15.
  const double ratio = (std::sqrt(5.0) - 1) / 2;
  const auto gap = [&](double t) {
    const Vector3 x = curve->point(t);
    return (other.curve->point(other.nearest(x)) - x).norm();
  };
  auto [behind, ahead] = range;
  double best = std::lerp(behind, ahead, 1 - ratio);
  double least = gap(best);
  // No arc comes nearer than its least distance so far less its length.
  for (int step = 0; step < steps && least <= 2 * (curve->point(ahead) - curve->point(behind)).norm(); ++step) {
    const double t = std::lerp(behind, ahead, ratio);
    if (const double there = gap(t); there < least) {
      behind = std::exchange(best, t);
      least = there;
    } else {
      ahead = std::exchange(behind, t);
    }
  }
  return {curve->point(best), least};
}

std::vector<Chord> chords_of(const Curve& curve, double shortest) {
  constexpr int least_chords = 32;
  const auto [first, last] = curve.domain();
  std::vector<double> cuts;
  for (int k = 0; k <= least_chords; ++k) cuts.push_back(std::lerp(first, last, static_cast<double>(k) / least_chords));
  if (const auto* spline = curve.get_if<NurbsCurve>())
    cuts.insert(cuts.end(), spline->knots.begin(), spline->knots.end());
  if (curve.get_if<PiecewiseCurve>() != nullptr) {
    // Between poles, the parameter is the tangent of the pieces' own.
    const auto [start, end] = curve.poles().value_or(curve.domain());
    for (auto joint = static_cast<long>(std::floor(start)) + 1; static_cast<double>(joint) < end; ++joint) {
      const auto t = static_cast<double>(joint);
      cuts.push_back(curve.poles() ? std::tan(std::numbers::pi * ((t - start) / (end - start) - 0.5)) : t);
    }
  }
  std::erase_if(cuts, [&](double t) { return t < curve.domain().first || t > curve.domain().second; });
  std::ranges::sort(cuts);
  std::vector<Chord> chords;
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    if (cuts[k - 1] < cuts[k] || (chords.empty() && k + 1 == cuts.size()))
      subdivide(curve, {cuts[k - 1], cuts[k]}, curve.point(cuts[k - 1]), curve.point(cuts[k]), shortest, chords);
  }
  return chords;
}

}  // namespace segre::test
