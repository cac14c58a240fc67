// Two paths are in contact where they are within the tolerance. Each contact is a point or an overlap.
#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "planar/contact_graph.hpp"
#include "planar/internals.hpp"
#include "segre/approach.hpp"

namespace segre::planar {

using namespace detail;

namespace {

using ParameterPair = std::array<double, 2>;

/// A stretch of a path that stays within this share of the tolerance counts as a point.
constexpr double point_share = 1.0 / 32;

ContactWidths widths_for(double tolerance, double rounding) {
  return {usable_share * tolerance + 4 * rounding, tolerance + 8 * rounding, rounding};
}

double rounding_of(const segre::Curve& curve) {
  return coordinate_rounding * max_norm(curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second)));
}

PathIntersection::Overlap overlap_of(const segre::Curve& first, const segre::Curve& second, const Parallel& parallel) {
  const auto& [s, t] = parallel.ranges;
  const double mid = std::isfinite(half_width(s)) ? middle(s) : std::clamp(0.0, s.first, s.second);
  const Derivatives at = first.derivatives(mid);
  const segre::Curve part = t == second.domain() || !(t.first < t.second) ? second : second.trimmed(t.first, t.second);
  const bool along = at.first.dot(part.derivatives(part.nearest_parameter(at.point)).first) >= 0;
  return {{s.first, s.second}, along ? ParameterPair{t.first, t.second} : ParameterPair{t.second, t.first}};
}

/// A local maximum of f in a range, or a value above `enough`, by golden section. Between two neighbouring minima of a
/// gap, it is the only one.
template <class Function>
double greatest_between(double from, double to, double enough, Function f) {
  constexpr int steps = 10;
  constexpr double share = std::numbers::phi - 1;
  double inner = std::lerp(from, to, share);
  double most = f(inner);
  for (int k = 0; k < steps && most <= enough; ++k) {
    const double next = std::lerp(from, inner, share);
    if (const double value = f(next); value > most) {
      to = std::exchange(inner, next);
      most = value;
    } else {
      from = std::exchange(to, next);
    }
  }
  return most;
}

/// Whether a conic stays within a distance of another between two of its closest approaches to that.
bool stays_near(const segre::Curve& own, double from, double to, const segre::Curve& other, double distance) {
  if (own.closed()) to = nearest_turn(to, from, period_of(own));
  return greatest_between(from, to, distance, [&](double t) {
           const Vector3 x = own.point(t);
           return (other.point(other.nearest_parameter(x)) - x).norm();
         }) <= distance;
}

/// Conics may be unbounded, and meet in four places at most, so they are taken whole.
PathIntersection conic_contacts(const segre::Curve& a, const segre::Curve& b, double tolerance) {
  const ContactWidths widths = widths_for(tolerance, rounding_of(a));
  const Approaches found = closest_approach(a, b, {.tolerance = widths.touch, .within = widths.touch});
  PathIntersection out;
  for (const Parallel& parallel : found.parallels) out.overlaps.push_back(overlap_of(a, b, parallel));
  for (const Approach& near : found.minima) {
    const auto same = std::ranges::find_if(out.points, [&](const PathIntersection::Point& known) {
      return stays_near(a, known.parameters[0], near.parameters[0], b, widths.part) &&
             stays_near(b, known.parameters[1], near.parameters[1], a, widths.part);
    });
    if (same == out.points.end()) {
      out.points.push_back({((near.points[0] + near.points[1]) / 2).head<2>(), near.parameters});
    } else {
      same->tangent = true;
    }
  }
  return out;
}

/// The other curve may be the same object.
PathIntersection spline_contacts(const segre::Curve& spline, const segre::Curve& other, double tolerance) {
  const PathPieces first(spline, spline.domain(), point_share * tolerance);
  if (&spline == &other) return contacts_of({first, first, widths_for(tolerance, first.rounding)});
  const Interval range = finite_range(other, (first.box.low + first.box.high) / 2, diagonal(first.box) + 4 * tolerance);
  const PathPieces second(other, range, point_share * tolerance);
  return contacts_of({first, second, widths_for(tolerance, std::max(first.rounding, second.rounding))});
}

PathIntersection contacts_of_curves(const segre::Curve& a, const segre::Curve& b, double tolerance) {
  if (a.kind() == CurveKind::spline) return spline_contacts(a, b, tolerance);
  if (b.kind() != CurveKind::spline) return conic_contacts(a, b, tolerance);
  PathIntersection out = spline_contacts(b, a, tolerance);
  for (PathIntersection::Point& point : out.points) std::ranges::reverse(point.parameters);
  for (PathIntersection::Overlap& overlap : out.overlaps) {
    std::swap(overlap.first, overlap.second);
    if (overlap.first[0] < overlap.first[1]) continue;
    std::ranges::reverse(overlap.first);
    std::ranges::reverse(overlap.second);
  }
  return out;
}

/// Curves that cross at the angle θ part by θ² / 2κ before they can cross again.
bool are_tangent(const Derivatives& p, const Derivatives& q, double limit) {
  const auto curvature = [](const Derivatives& at) {
    return cross(at.first, at.second).norm() / std::pow(at.first.norm(), 3);
  };
  return cross(unit(p.first), unit(q.first)).squaredNorm() <= 2 * limit * (curvature(p) + curvature(q)) + epsilon;
}

/// A shared stretch that crosses or closes on itself has a contact there too. Both lists must be sorted.
void drop_points_in_overlaps(PathIntersection& found) {
  std::vector<PathIntersection::Overlap> open;
  auto next = found.overlaps.begin();
  for (const PathIntersection::Point& point : std::exchange(found.points, {})) {
    for (; next != found.overlaps.end() && next->first[0] <= point.parameters[0]; ++next) open.push_back(*next);
    std::erase_if(open, [&](const auto& overlap) { return overlap.first[1] < point.parameters[0]; });
    const auto holds = [&](const auto& overlap) {
      return (point.parameters[1] - overlap.second[0]) * (point.parameters[1] - overlap.second[1]) <= 0;
    };
    if (std::ranges::none_of(open, holds)) found.points.push_back(point);
  }
}

/// A branch is intersected with itself if the two are one object.
void add_contacts(const PathBranch& a, const PathBranch& b, const std::array<std::size_t, 2>& branches,
                  double tolerance, PathIntersection& out) {
  PathIntersection found = contacts_of_curves(a.curve, b.curve, tolerance);
  std::ranges::sort(found.points, {}, &PathIntersection::Point::parameters);
  std::ranges::sort(found.overlaps, {}, [](const auto& overlap) { return std::pair(overlap.first, overlap.second); });
  drop_points_in_overlaps(found);
  const double limit = widths_for(tolerance, rounding_of(a.curve)).touch;
  for (const PathIntersection::Point& point : found.points) {
    const auto [s, t] = point.parameters;
    const bool tangent = point.tangent || are_tangent(a.curve.derivatives(s), b.curve.derivatives(t), limit);
    out.points.push_back({point.position, {s + a.shift, t + b.shift}, branches, tangent});
  }
  for (const auto& [first, second, unset] : found.overlaps)
    out.overlaps.push_back(
        {{first[0] + a.shift, first[1] + a.shift}, {second[0] + b.shift, second[1] + b.shift}, branches});
}

double tolerance_of(const Options& options) {
  check(options);
  if (options.tolerance == 0) throw InvalidInput("tolerance", "must be positive for a spline, an arc or a mixed pair");
  return options.tolerance;
}

}  // namespace

PathIntersection intersect_paths(const Path& a, const Path& b, const Options& options) {
  const double tolerance = tolerance_of(options);
  // A copy, since a path that is given twice is two paths.
  const std::vector<PathBranch> second = internals(b);
  PathIntersection out;
  for (std::size_t i = 0; i < internals(a).size(); ++i) {
    for (std::size_t k = 0; k < second.size(); ++k) add_contacts(internals(a)[i], second[k], {i, k}, tolerance, out);
  }
  return out;
}

PathIntersection self_intersections(const Path& path, const Options& options) {
  const double tolerance = tolerance_of(options);
  PathIntersection out;
  const std::vector<PathBranch>& branches = internals(path);
  for (std::size_t i = 0; i < branches.size(); ++i) {
    // A conic's branch does not meet itself.
    for (std::size_t k = branches[i].curve.kind() == CurveKind::spline ? i : i + 1; k < branches.size(); ++k)
      add_contacts(branches[i], branches[k], {i, k}, tolerance, out);
  }
  return out;
}

}  // namespace segre::planar
