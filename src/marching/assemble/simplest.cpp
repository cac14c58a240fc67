#include "marching/assemble/simplest.hpp"

#include "geometry/curves/evaluate.hpp"
#include "spline/arcs.hpp"

namespace segre::detail {
namespace {

std::optional<Curve> line_through(const Vector3& start, const Vector3& end, int multiplicity) {
  if (start == end) return std::nullopt;
  Intersection holder;
  const Vector3 direction = unit(end - start);
  Curve& line = add_line(holder, start, direction, multiplicity);
  set_domain(line, {start.dot(direction), end.dot(direction)});
  return line;
}

std::optional<Curve> circle_through(const Vector3& start, const Vector3& mid, const Vector3& end, bool closed,
                                    int multiplicity) {
  // An arc that is flatter than this is a line or nothing simple.
  constexpr double most_chords = 1e4;
  const Vector3 a = mid - start;
  const Vector3 b = end - start;
  const Vector3 up = cross(a, b);
  const Vector3 inward = circumcenter(a, b);
  if (!(inward.norm() < most_chords * (a.norm() + b.norm()))) return std::nullopt;
  const Circle circle{start + inward, unit(up), toward(-inward, unit(up)), inward.norm()};
  Curve arc(Unchecked{}, circle, CurveKind::circle, start, whole_turn, true, multiplicity);
  if (!closed) set_domain(arc, {0, wrapped(ConicFrame(arc).parameter_of(end), 0, 2 * pi)});
  return arc;
}

double distance_to(const Curve& candidate, const Vector3& x) {
  if (const auto* line = candidate.get_if<Line>()) return across(x - line->point, line->direction).norm();
  const Circle& circle = *candidate.get_if<Circle>();
  const Vector3 offset = x - circle.center;
  return sqrt(square(across(offset, circle.normal).norm() - circle.radius) + square(offset.dot(circle.normal)));
}

Vector3 point_at(const Curve& curve, double share) {
  return curve.point(std::lerp(curve.domain().first, curve.domain().second, share));
}

/// The point at a share of a spline, or a joint near that: a traced point is far more accurate than a span.
Vector3 traced_near(const Curve& curve, const std::vector<double>& joints, double share) {
  // Three points that are a third of the curve apart stay a sixth apart.
  constexpr double most_move = 1.0 / 12;
  const double t = std::lerp(joints.front(), joints.back(), share);
  const double joint = std::ranges::min(joints, {}, [&](double x) { return abs(x - t); });
  return curve.point(abs(joint - t) <= most_move * (joints.back() - joints.front()) ? joint : t);
}

/// A hairpin is near a line or a circle too, but covers only a part of it, and that twice. `samples` are in order, and
/// their chords are within a tenth of the length.
bool is_as_long(const Curve& candidate, const Curve& curve, const std::vector<Vector3>& samples) {
  double length = (samples.front() - point_at(curve, 0)).norm() + (samples.back() - point_at(curve, 1)).norm();
  for (std::size_t k = 1; k < samples.size(); ++k) length += (samples[k] - samples[k - 1]).norm();
  const auto* circle = candidate.get_if<Circle>();
  const double whole = 2 * half_width(candidate.domain()) * (circle != nullptr ? circle->radius : 1);
  return abs(length - whole) <= whole / 10;
}

/// The line or circle that a curve is within `zone` of, if `holds(candidate, deviation, samples)`.
template <class Holds>
Curve simplest_within(const Curve& curve, double zone, Holds holds) {
  const std::vector<double> joints = joints_in(curve, curve.domain());
  std::vector<Vector3> samples;
  const auto deviation = [&](const std::optional<Curve>& candidate) {
    if (!candidate || distance_to(*candidate, point_at(curve, 0.21)) > zone) return infinity;
    if (samples.empty()) {
      const std::size_t count = std::max<std::size_t>(2, 16 / (joints.size() - 1));
      for (std::size_t k = 1; k < count * (joints.size() - 1); ++k)
        samples.push_back(curve.point(std::lerp(joints[k / count], joints[k / count + 1],
                                                static_cast<double>(k % count) / static_cast<double>(count))));
    }
    double worst = 0;
    for (const Vector3& x : samples) worst = std::max(worst, distance_to(*candidate, x));
    return worst <= 4 * zone && is_as_long(*candidate, curve, samples) ? worst : infinity;
  };
  const bool closed = curve.closed();
  const Vector3 first = point_at(curve, 0);
  const Vector3 last = closed ? traced_near(curve, joints, 2.0 / 3) : point_at(curve, 1);
  const std::optional<Curve> line = closed ? std::nullopt : line_through(first, last, curve.multiplicity());
  const std::optional<Curve> circle =
      circle_through(first, traced_near(curve, joints, closed ? 1.0 / 3 : 0.5), last, closed, curve.multiplicity());
  const double off_line = deviation(line);
  const double off_circle = deviation(circle);
  // A short arc of a circle keeps its kind.
  const bool arc = 16 * off_circle < off_line;
  if (!arc && std::isfinite(off_line) && holds(*line, off_line, samples.size())) return *line;
  return std::isfinite(off_circle) && holds(*circle, off_circle, samples.size()) ? *circle : curve;
}

}  // namespace

Curve simplest(const Pair& pair, const Curve& curve, const Site& start) {
  return simplest_within(curve, pair.zone(start), [&](const Curve& candidate, double deviation, std::size_t samples) {
    // The tolerance exceeds the limit by more than this.
    if (deviation <= pair.limit / 32) return true;
    const std::size_t count = samples + 8;
    Site site = start;
    for (std::size_t k = 1; k < count; ++k) {
      site = pair.site(point_at(candidate, static_cast<double>(k) / static_cast<double>(count)), site);
      if (!pair.holds(site, 0.95)) return false;
    }
    return true;
  });
}

Curve simplest(const Curve& curve, double max_deviation) {
  return simplest_within(curve, max_deviation,
                         [&](const Curve& /*candidate*/, double deviation, std::size_t /*samples*/) {
                           return deviation <= max_deviation;
                         });
}

}  // namespace segre::detail
