#include "marching/trace/known.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/sample.hpp"

namespace segre::detail {
namespace {

/// How far a side may be from its curve, over half its length.
constexpr double most_sag = 0.2;

std::vector<Path::Corner> gentle_corners(const Curve& curve) {
  std::vector<Path::Corner> corners{{curve.domain().first, curve.point(curve.domain().first)}};
  for (const Chord& chord : gentle_chords(curve, curve.domain(), most_sag / 3))
    corners.emplace_back(chord.range.second, chord.end.point);
  return corners;
}

}  // namespace

double rough_length(const Curve& curve, const Interval& range) {
  constexpr int chords = 6;
  double length = 0;
  Vector3 end = curve.point(range.first);
  for (int k = 1; k <= chords; ++k) {
    const Vector3 start =
        std::exchange(end, curve.point(std::lerp(range.first, range.second, static_cast<double>(k) / chords)));
    length += (end - start).norm();
  }
  return length;
}

Path::Path(Curve curve, const std::vector<Corner>& corners) : curve_(std::move(curve)), box_(empty_box()) {
  sides_.reserve(corners.size());
  for (std::size_t i = 1; i < corners.size(); ++i) {
    const auto& [first, start] = corners[i - 1];
    const auto& [last, end] = corners[i];
    const double radius = (end - start).norm() / 2;
    if (radius == 0) continue;
    sides_.push_back({{first, last}, (start + end) / 2, (end - start) / 2, radius});
    box_ = hull(box_, grown({start.cwiseMin(end), start.cwiseMax(end)}, most_sag * radius));
  }
}

Path::Path(const Curve& curve) : Path(curve, gentle_corners(curve)) {}

std::optional<Vector3> Path::nearest(const Vector3& x, double max_distance) const {
  std::optional<Vector3> best;
  if (distance(box_, x) > max_distance) return best;
  for (const Side& side : sides_) {
    const Vector3 offset = x - side.middle;
    if (offset.squaredNorm() > square(max_distance + 1.02 * side.radius)) continue;
    const double share = std::clamp(offset.dot(side.half) / square(side.radius), -1.0, 1.0);
    if ((offset - share * side.half).norm() > max_distance + most_sag * side.radius) continue;
    double t = middle(side.range) + share * half_width(side.range);
    Vector3 y = side.middle;
    for (int k = 0; k < 8; ++k) {
      const Derivatives at = curve_.derivatives(t);
      const double speed = at.first.squaredNorm();
      const double rate = std::max(speed + (at.point - x).dot(at.second), speed / 2);
      const double step = std::clamp(t + (x - at.point).dot(at.first) / rate, side.range.first, side.range.second) - t;
      t += step;
      y = at.point + step * (at.first + step / 2 * at.second);
      if (square(step) * at.second.norm() <= max_distance / 16) break;
    }
    if ((y - x).norm() > max_distance) continue;
    max_distance = (y - x).norm();
    best = y;
  }
  return best;
}

std::optional<Vector3> Path::foot(const Vector3& x, double max_distance) const {
  std::optional<Vector3> y = nearest(x, max_distance);
  if (!y || curve_.closed()) return y;
  const auto is_at = [&](const Vector3& end) { return (end - *y).norm() < (x - *y).norm() / 16; };
  if (is_at(sides_.front().middle - sides_.front().half) || is_at(sides_.back().middle + sides_.back().half)) y.reset();
  return y;
}

std::optional<std::size_t> Known::junction_at(const Pair& pair, const Site& site) const {
  if (junctions.empty()) return std::nullopt;
  checkpoint(2 * std::ssize(junctions));
  const double zone = pair.zone(site);
  for (std::size_t i = 0; i < junctions.size(); ++i) {
    const Vector3& x = junctions[i].site.x;
    if ((x - site.x).norm() <= std::max(zone, junctions[i].extent) && pair.joined(site, x)) return i;
  }
  return std::nullopt;
}

double Known::clear_step(const Vector3& x, const Vector3& heading, double step) const {
  constexpr double share = 0.7;
  const auto keep_from = [&](const Vector3& y) {
    if ((y - x).dot(heading) > (y - x).norm() / 2) step = std::min(step, share * (y - x).norm());
  };
  for (const Junction& junction : junctions) keep_from(junction.site.x);
  for (const Vector3& point : singular_points) keep_from(point);
  for (const Path& path : contacts) {
    if (const std::optional<Vector3> y = path.nearest(x, step / share)) keep_from(*y);
  }
  return step;
}

std::optional<Vector3> Known::on(const std::vector<Path>& paths, const Pair& pair, const Site& site,
                                 double max_distance) {
  for (const Path& path : paths) {
    if (std::optional<Vector3> y = path.nearest(site.x, max_distance); y && pair.joined(site, *y)) return y;
  }
  return std::nullopt;
}

}  // namespace segre::detail
