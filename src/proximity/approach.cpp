// An extreme has each parameter at an end, at a corner or stationary. Each of those cases gives guesses.
#include "geometry/boxes.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "proximity/extremes.hpp"
#include "proximity/stationary.hpp"
#include "support/stop.hpp"

namespace segre {

using namespace detail;

namespace {

double into(const Interval& range, double t) { return std::clamp(t, range.first, range.second); }

/// The squared distance is convex, so there is one minimum, or one range of them.
void nearest_of_lines(const Curve& a, const Curve& b, const ApproachOptions& options, Approaches& out) {
  const Line& p = *a.get_if<Line>();
  const Line& q = *b.get_if<Line>();
  const Vector3 offset = q.point - p.point;
  const auto on_a = [&](double t) { return p.direction.dot(offset + t * q.direction); };
  const auto on_b = [&](double s) { return q.direction.dot(s * p.direction - offset); };
  const Vector3 normal = cross_units(p.direction, q.direction);
  const double sine = beyond_rounding(normal.norm());
  constexpr double nearly_parallel = 0.1;
  if (sine < nearly_parallel) {
    const double side = sign(p.direction.dot(q.direction));
    const auto image = [&](double t) { return std::isinf(t) ? side * t : on_a(t); };
    const Interval projection = std::minmax({image(b.domain().first), image(b.domain().second)});
    const Interval shared(std::max(projection.first, a.domain().first), std::min(projection.second, a.domain().second));
    // Unbounded lines are judged round the points that define them.
    const double length = std::isfinite(half_width(shared)) ? 2 * half_width(shared) : 1 + offset.norm();
    if (shared.first < shared.second &&
        half_width(shared) > (sine < square(nearly_parallel) ? 0.5 : 8) * options.tolerance &&
        sine * length <= options.tolerance) {
      const auto back = [&](double s) { return into(b.domain(), std::isinf(s) ? side * s : on_b(s)); };
      const double s = into(shared, std::isfinite(half_width(shared)) ? middle(shared) : 0);
      const double distance = across(s * p.direction - offset, q.direction).norm();
      if (distance <= options.within)
        out.parallels.push_back({{shared, std::minmax({back(shared.first), back(shared.second)})}, distance});
      return;
    }
  }
  const double free = sine > 0 ? cross(offset, q.direction).dot(normal) / normal.squaredNorm() : 0;
  const double t = into(b.domain(), on_b(into(a.domain(), free)));
  const double s = into(a.domain(), t == on_b(free) ? free : on_a(t));
  const std::array<Vector3, 2> points{p.point + s * p.direction, q.point + t * q.direction};
  if (const double distance = (points[0] - points[1]).norm(); distance <= options.within)
    out.minima.push_back({{s, t}, points, distance});
}

SmallVector<double, 4> corners_of(const Side& side) {
  constexpr double smooth = 1e-9;
  const Curve& curve = *side.curve;
  SmallVector<double, 4> corners;
  for (const double end : {curve.domain().first, curve.domain().second}) {
    if (!curve.closed() && std::isfinite(end)) corners.push_back(end);
  }
  if (curve.kind() != CurveKind::spline && curve.get_if<RationalCurve>() == nullptr) return corners;
  for (std::size_t i = curve.closed() ? 0 : 1; i < side.arcs.size(); ++i) {
    const Polygon<Vector4>& before = side.arcs[(i + side.arcs.size() - 1) % side.arcs.size()].points;
    const Polygon<Vector4>& after = side.arcs[i].points;
    const Vector3 in = projected(before.back()) - projected(before[before.size() - 2]);
    const Vector3 out = projected(after[1]) - projected(after[0]);
    if ((in.normalized() - out.normalized()).norm() >
        smooth + 64 * epsilon * max_norm(projected(after[0])) / std::min(in.norm(), out.norm()))
      corners.push_back(side.arcs[i].range.first);
  }
  return corners;
}

class Search {
 public:
  Search(const Curve& a, const Curve& b, const ApproachOptions& options)
      : sides_{{{&a, a.domain()}, {&b, b.domain()}}}, options_(options) {
    // The guesses are polished on the curves themselves, so a fit need only keep their shape.
    constexpr double fit_share = 1e-8;
    const std::array anchors{anchor_of(a), anchor_of(b)};
    origin_ = (anchors[0].first + anchors[1].first) / 2;
    const double size = (anchors[0].first - anchors[1].first).norm() + anchors[0].second + anchors[1].second;
    for (const std::size_t i : {0, 1}) {
      Side& side = sides_[i];
      if (side.curve->get_if<Line>() != nullptr) {
        side.range = finite_range(*side.curve, origin_, far_sizes * far_sizes * size);
        continue;
      }
      side.arcs = graded_arcs(*side.curve, origin_, size, fit_share * anchors[i].second);
      side.range = {side.arcs.front().range.first, side.arcs.back().range.second};
    }
  }

  void find(double sense, Approaches& out) const {
    Extremes extremes(sides_, sense, options_, out);
    const double within = sense > 0 ? options_.within + options_.tolerance : infinity;
    const std::array corners{corners_of(sides_[0]), corners_of(sides_[1])};
    inside_both(sense, within, extremes);
    for (const std::size_t i : {0, 1}) {
      for (const double corner : corners[i]) from_corner(i, corner, within, extremes);
    }
    for (const double s : corners[0]) {
      for (const double t : corners[1]) {
        if (std::isinf(within) || (sides_[0].curve->point(s) - sides_[1].curve->point(t)).norm() <= within)
          extremes.offer({s, t}, {true, true});
      }
    }
    extremes.finish();
  }

 private:
  static Place place(std::size_t side, double own, double other) {
    return side == 0 ? Place{own, other} : Place{other, own};
  }

  void from_corner(std::size_t side, double corner, double within, Extremes& extremes) const {
    const Vector3 x = sides_[side].curve->point(corner);
    const Side& other = sides_[1 - side];
    const std::array fixed{side == 0, side == 1};
    if (const auto* line = other.curve->get_if<Line>()) {
      const double t = line->direction.dot(x - line->point);
      if (t == into(other.range, t) && across(x - line->point, line->direction).norm() <= within)
        extremes.offer(place(side, corner, t), fixed);
    }
    for (const BezierArc& arc : other.arcs) {
      if (distance(box_round(arc.points), x) > within) continue;
      for (const double share : stationary_on(arc, x, Vector3::Zero()))
        extremes.offer(place(side, corner, arc.parameter(*other.curve, share)), fixed);
    }
  }

  void against_line(std::size_t side, double within, Extremes& extremes) const {
    const Line& line = *sides_[side].curve->get_if<Line>();
    const Side& other = sides_[1 - side];
    for (const BezierArc& arc : other.arcs) {
      const Box box = box_round(arc.points);
      if (across((box.low + box.high) / 2 - line.point, line.direction).norm() > within + diagonal(box) / 2) continue;
      for (const double share : stationary_on(arc, line.point, line.direction)) {
        const double t = arc.parameter(*other.curve, share);
        const Vector3 offset = other.curve->point(t) - line.point;
        const double s = line.direction.dot(offset);
        if (s == into(sides_[side].range, s) && across(offset, line.direction).norm() <= 2 * within)
          extremes.offer(place(side, s, t), {false, false});
      }
    }
  }

  void inside_both(double sense, double within, Extremes& extremes) const {
    for (const std::size_t i : {0, 1}) {
      // Along a line, the distance from a point has no maximum.
      if (sides_[i].arcs.empty()) return sense > 0 ? against_line(i, within, extremes) : void();
    }
    // On an arc that is a point but for rounding, every parameter is stationary. Its neighbours or its ends stand for
    // it.
    const auto moves = [](const Motion& arc) {
      return diagonal(arc.box) > coordinate_rounding * max_norm(arc.box.low);
    };
    std::vector<std::optional<Motion>> seconds(sides_[1].arcs.size());
    for (const BezierArc& arc : sides_[0].arcs) {
      checkpoint(step_work * std::ssize(seconds));
      std::optional<Motion> first;
      const Box box = box_round(arc.points);
      for (std::size_t k = 0; k < seconds.size(); ++k) {
        const BezierArc& other = sides_[1].arcs[k];
        if (apart(box, seconds[k] ? seconds[k]->box : box_round(other.points), within)) continue;
        if (!first) first.emplace(arc, origin_);
        if (!seconds[k]) seconds[k].emplace(other, origin_);
        if (!moves(*first) || !moves(*seconds[k])) continue;
        each_extreme(*first, *seconds[k], sense, [&](double s, double t) {
          return extremes.offer({arc.parameter(*sides_[0].curve, s), other.parameter(*sides_[1].curve, t)},
                                {false, false});
        });
      }
    }
  }

  std::array<Side, 2> sides_;
  const ApproachOptions& options_;
  Vector3 origin_;
};

}  // namespace

Approaches closest_approach(const Curve& a, const Curve& b, const ApproachOptions& options) {
  if (!(options.tolerance >= 0 && options.tolerance <= max_length)) reject_tolerance(options.tolerance);
  if (!(options.within >= 0)) throw InvalidInput("within", "must not be negative, but is " + text(options.within));
  Approaches out;
  const bool lines = a.get_if<Line>() != nullptr && b.get_if<Line>() != nullptr;
  if (lines) nearest_of_lines(a, b, options, out);
  if (lines && !options.maxima) return out;
  const Search search(a, b, options);
  if (!lines) search.find(1, out);
  if (options.maxima) search.find(-1, out);
  return out;
}

}  // namespace segre
