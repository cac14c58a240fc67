// Two paths meet at their closest approaches that are within the tolerance.
#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/sample.hpp"
#include "geometry/region.hpp"
#include "planar/internals.hpp"
#include "segre/approach.hpp"

namespace segre::planar {

using namespace detail;

namespace {

using ParameterPair = std::array<double, 2>;

/// The contacts of two curves, which may be found part by part.
class PathContacts {
 public:
  PathContacts(const segre::Curve& a, const segre::Curve& b, double limit) : curves_{&a, &b}, limit_(limit) {}

  void search(const segre::Curve& first, const segre::Curve& second) {
    const Approaches found = closest_approach(first, second, {.tolerance = limit_, .within = limit_});
    for (const Approach& approach : found.minima) places.push_back(approach.parameters);
    for (const Parallel& parallel : found.parallels) {
      const auto& [s, t] = parallel.ranges;
      const double mid = std::isfinite(half_width(s)) ? middle(s) : std::clamp(0.0, s.first, s.second);
      const Derivatives at = first.derivatives(mid);
      const segre::Curve part =
          t == second.domain() || !(t.first < t.second) ? second : second.trimmed(t.first, t.second);
      const bool along = at.first.dot(part.derivatives(part.nearest_parameter(at.point)).first) >= 0;
      overlaps_.push_back(
          {{s.first, s.second}, along ? ParameterPair{t.first, t.second} : ParameterPair{t.second, t.first}});
    }
  }

  /// Places between which the curves stay in contact are one point.
  void finish(const std::array<std::size_t, 2>& branches, const ParameterPair& shifts, PathIntersection& out) {
    join_overlaps();
    std::erase_if(places, [&](const ParameterPair& place) {
      return std::ranges::any_of(overlaps_,
                                 [&](const PathIntersection::Overlap& overlap) { return in(overlap, place); });
    });
    std::ranges::sort(places);
    for (std::size_t i = 0, last = 0; i < places.size(); i = ++last) {
      while (last + 1 < places.size() && joined(places[last], places[last + 1])) ++last;
      const ParameterPair& place = places[(i + last) / 2];
      const Derivatives p = curves_[0]->derivatives(place[0]);
      const Derivatives q = curves_[1]->derivatives(place[1]);
      const auto bend = [](const Derivatives& at) {
        return cross(at.first, at.second).norm() / std::pow(at.first.norm(), 3);
      };
      // Curves that cross at the angle θ part by θ² / 2κ before they can cross again.
      const bool tangent =
          cross(unit(p.first), unit(q.first)).squaredNorm() <= 2 * limit_ * (bend(p) + bend(q)) + epsilon;
      out.points.push_back(
          {((p.point + q.point) / 2).head<2>(), {place[0] + shifts[0], place[1] + shifts[1]}, branches, tangent});
    }
    for (const auto& [first, second, unset] : overlaps_)
      out.overlaps.push_back(
          {{first[0] + shifts[0], first[1] + shifts[0]}, {second[0] + shifts[1], second[1] + shifts[1]}, branches});
  }

  std::vector<ParameterPair> places;

 private:
  /// Whether the curves stay in contact from one place to the other.
  [[nodiscard]] bool joined(const ParameterPair& from, const ParameterPair& to) const {
    return std::isfinite(from[0] + to[0]) && std::ranges::all_of(std::array{0.5, 0.25, 0.75}, [&](double share) {
             const Vector3 x = curves_[0]->point(std::lerp(from[0], to[0], share));
             const Derivatives y = curves_[1]->derivatives(std::lerp(from[1], to[1], share));
             // The two parameters need not run alike, so the point may be some way along the tangent.
             const double along = (x - y.point).dot(unit(y.first));
             const double chord = (curves_[1]->point(from[1]) - curves_[1]->point(to[1])).norm();
             return abs(along) <= limit_ + chord / 8 && across(x - y.point, unit(y.first)).norm() <= 2 * limit_;
           });
  }

  [[nodiscard]] bool in(const PathIntersection::Overlap& overlap, const ParameterPair& place) const {
    const auto between = [](const ParameterPair& ends, double t) { return (t - ends[0]) * (t - ends[1]) <= 0; };
    return (between(overlap.first, place[0]) && between(overlap.second, place[1])) ||
           joined(place, {overlap.first[0], overlap.second[0]}) || joined(place, {overlap.first[1], overlap.second[1]});
  }

  void join_overlaps() {
    std::ranges::sort(overlaps_, {}, &PathIntersection::Overlap::first);
    for (const PathIntersection::Overlap& next : std::exchange(overlaps_, {})) {
      const auto before = std::ranges::find_if(overlaps_, [&](const PathIntersection::Overlap& known) {
        return (known.second[0] < known.second[1]) == (next.second[0] < next.second[1]) &&
               in(known, {next.first[0], next.second[0]});
      });
      if (before == overlaps_.end()) {
        overlaps_.push_back(next);
      } else if (next.first[1] > before->first[1]) {
        before->first[1] = next.first[1];
        before->second[1] = next.second[1];
      }
    }
  }

  std::array<const segre::Curve*, 2> curves_;
  double limit_;
  std::vector<PathIntersection::Overlap> overlaps_;
};

double limit_for(const Options& options, const segre::Curve& curve) {
  check(options);
  if (options.tolerance == 0) throw InvalidInput("tolerance", "must be positive for a spline, an arc or a mixed pair");
  const Vector3 x = curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second));
  return usable_share * options.tolerance + 4 * coordinate_rounding * max_norm(x);
}

/// A nearly straight arc cannot cross itself, so each is tried against all that follows it.
void add_own_contacts(const PathBranch& branch, std::size_t index, double limit, PathIntersection& out) {
  const segre::Curve& curve = branch.curve;
  const Interval domain = curve.domain();
  PathContacts contacts(curve, curve, limit);
  for (const Chord& chord : gentle_chords(curve, domain)) {
    const auto [start, end] = chord.range;
    if (start < end && end < domain.second)
      contacts.search(curve.trimmed(start, end), curve.trimmed(end, domain.second));
  }
  // The two sides of a cusp are in contact for about this far.
  const double near = contact_width(limit, diagonal(curve.bounding_box()));
  const auto stays = [&](double from, double to, const Vector3& x) {
    if (!(from < to)) return true;
    const Box box = curve.trimmed(from, to).bounding_box();
    return std::max(max_norm(box.low - x), max_norm(box.high - x)) <= near;
  };
  std::erase_if(contacts.places, [&](const ParameterPair& place) {
    const Vector3 x = curve.point(place[0]);
    return stays(place[0], place[1], x) || (stays(domain.first, place[0], x) && stays(place[1], domain.second, x));
  });
  contacts.finish({index, index}, {branch.shift, branch.shift}, out);
}

void add_contacts(const Path& a, const Path& b, const std::array<std::size_t, 2>& branches, const Options& options,
                  PathIntersection& out) {
  const PathBranch& first = internals(a)[branches[0]];
  const PathBranch& second = internals(b)[branches[1]];
  PathContacts contacts(first.curve, second.curve, limit_for(options, first.curve));
  contacts.search(first.curve, second.curve);
  contacts.finish(branches, {first.shift, second.shift}, out);
}

}  // namespace

PathIntersection intersect_paths(const Path& a, const Path& b, const Options& options) {
  PathIntersection out;
  for (std::size_t i = 0; i < internals(a).size(); ++i) {
    for (std::size_t k = 0; k < internals(b).size(); ++k) add_contacts(a, b, {i, k}, options, out);
  }
  return out;
}

PathIntersection self_intersections(const Path& path, const Options& options) {
  PathIntersection out;
  const std::vector<PathBranch>& branches = internals(path);
  for (std::size_t i = 0; i < branches.size(); ++i) {
    const double limit = limit_for(options, branches[i].curve);
    if (branches[i].curve.kind() == CurveKind::spline) add_own_contacts(branches[i], i, limit, out);
    for (std::size_t k = i + 1; k < branches.size(); ++k) add_contacts(path, path, {i, k}, options, out);
  }
  return out;
}

}  // namespace segre::planar
