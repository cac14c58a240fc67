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
  const Vector3 inward = cross(up, b.squaredNorm() * a - a.squaredNorm() * b) / (2 * up.squaredNorm());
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

class Candidates {
 public:
  Candidates(const Pair& pair, const Curve& curve, const Site& start)
      : pair_(pair), curve_(curve), start_(start), zone_(pair.zone(start)) {}

  [[nodiscard]] Vector3 at(double share) const {
    return curve_.point(std::lerp(curve_.domain().first, curve_.domain().second, share));
  }

  /// How far the curve is from a candidate; infinite if that is beyond the contact.
  double deviation(const std::optional<Curve>& candidate) {
    if (!candidate || distance_to(*candidate, at(0.21)) > zone_) return infinity;
    if (samples_.empty()) {
      const std::vector<double> joints = joints_in(curve_, curve_.domain());
      const std::size_t count = std::max<std::size_t>(2, 16 / (joints.size() - 1));
      for (std::size_t k = 1; k < count * (joints.size() - 1); ++k)
        samples_.push_back(curve_.point(std::lerp(joints[k / count], joints[k / count + 1],
                                                  static_cast<double>(k % count) / static_cast<double>(count))));
    }
    double worst = 0;
    for (const Vector3& x : samples_) worst = std::max(worst, distance_to(*candidate, x));
    return worst <= 4 * zone_ ? worst : infinity;
  }

  [[nodiscard]] bool holds(const Curve& candidate, double deviation) const {
    // The tolerance exceeds the limit by more than this.
    if (deviation <= pair_.limit / 32) return true;
    const auto count = static_cast<double>(samples_.size()) + 8;
    Site site = start_;
    for (std::size_t k = 1; k < samples_.size() + 8; ++k) {
      site = pair_.site(candidate.point(std::lerp(candidate.domain().first, candidate.domain().second,
                                                  static_cast<double>(k) / count)),
                        site);
      if (!pair_.holds(site, 0.95)) return false;
    }
    return true;
  }

 private:
  const Pair& pair_;
  const Curve& curve_;
  const Site& start_;
  double zone_;
  std::vector<Vector3> samples_;
};

}  // namespace

Curve simplest(const Pair& pair, const Curve& curve, const Site& start) {
  Candidates candidates(pair, curve, start);
  const bool closed = curve.closed();
  const Vector3 first = candidates.at(0);
  const Vector3 last = candidates.at(closed ? 2.0 / 3 : 1);
  const std::optional<Curve> line = closed ? std::nullopt : line_through(first, last, curve.multiplicity());
  const std::optional<Curve> circle =
      circle_through(first, candidates.at(closed ? 1.0 / 3 : 0.5), last, closed, curve.multiplicity());
  const double off_line = candidates.deviation(line);
  const double off_circle = candidates.deviation(circle);
  // A short arc of a circle keeps its kind.
  const bool arc = 16 * off_circle < off_line;
  if (!arc && std::isfinite(off_line) && candidates.holds(*line, off_line)) return *line;
  return std::isfinite(off_circle) && candidates.holds(*circle, off_circle) ? *circle : curve;
}

}  // namespace segre::detail
