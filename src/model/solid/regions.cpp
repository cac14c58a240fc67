#include "model/solid/regions.hpp"

#include <map>

#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {

Regions::Regions(const FaceChart& chart, const std::vector<const CandidateArc*>& arcs,
                 const std::vector<Vector3>& vertices, double tolerance)
    : chart_(&chart), tolerance_(tolerance), sets_(side(arcs.size(), true)) {
  for (const CandidateArc* arc : arcs) {
    const ArcTrace& trace = traces_.emplace_back(*arc, vertices, chart, tolerance);
    for (const std::size_t end : {0, 1}) {
      if (chart.poles[end] == trace.nodes.front().uv.y() || chart.poles[end] == trace.nodes.back().uv.y())
        pole_is_vertex_[end] = true;
    }
  }
  std::vector<SegmentGrid::Ends> ends;
  for (std::size_t arc = 0; arc < traces_.size(); ++arc) {
    const std::vector<ArcTrace::Node>& nodes = traces_[arc].nodes;
    for (std::size_t k = 1; k < nodes.size(); ++k) {
      segments_.push_back({arc, k});
      ends.push_back({nodes[k - 1].uv, nodes[k].uv});
    }
  }
  grid_ = SegmentGrid(std::move(ends), {chart.periods[0], chart.periods[1]});
  join_at_corners(arcs);
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) look_from_arc(arc);
  if (chart.periods[0] > 0 && (chart.periods[1] > 0 || (pole_is_vertex_[0] && pole_is_vertex_[1]))) look_from_belt();
}

/// Where just two arcs meet, each side of one runs on along the other.
void Regions::join_at_corners(const std::vector<const CandidateArc*>& arcs) {
  std::map<std::size_t, std::vector<End>> ends;
  for (std::size_t arc = 0; arc < arcs.size(); ++arc) {
    if (const std::optional<IndexPair>& vertices = arcs[arc]->vertices) {
      for (const std::size_t end : {0, 1}) ends[(*vertices)[end]].push_back({arc, end == 0});
    }
  }
  for (auto& [vertex, at] : ends) {
    if (at.size() > 2) join_round(at);
    for (std::size_t k = 0; k < 2 && at.size() == 2; ++k) join_sector(at[k], at[1 - k]);
  }
}

/// No line along a parameter joins two sides of a rectangle that meet, so they are joined here. That takes an order
/// which noise cannot change: of arcs that are not short, away from a pole, and tangent to no other.
void Regions::join_round(std::vector<End>& ends) {
  constexpr double least_angle = 0.25;
  const double least_length = 16 * tolerance_;
  const ArcTrace& first = traces_[ends[0].arc];
  const SurfaceJet jet = chart_->at((ends[0].start ? first.nodes.front() : first.nodes.back()).uv);
  const auto near = [&](const std::optional<double>& pole) {
    return pole && (chart_->at({0, *pole}).point - jet.point).norm() <= least_length;
  };
  if (std::ranges::any_of(chart_->all_poles, near)) return;
  const Vector3 normal = unit(cross(jet.first[0], jet.first[1]));
  const Vector3 x_axis = unit(jet.first[0]);
  for (End& end : ends) {
    const ArcTrace& trace = traces_[end.arc];
    const Vector3 way = end.start ? unit(trace.curve->derivatives(trace.nodes.front().t).first)
                                  : Vector3(-unit(trace.curve->derivatives(trace.nodes.back().t).first));
    // On a crease of a patch, the arcs have no common tangent plane.
    if (!(trace.length > least_length && across(way, normal).norm() > std::cos(least_angle))) return;
    end.angle = std::atan2(normal.dot(cross(x_axis, way)), x_axis.dot(way));
  }
  std::ranges::sort(ends, {}, &End::angle);
  const auto at = [&](std::size_t k) -> const End& { return ends[k % ends.size()]; };
  const auto wide = [&](std::size_t k) { return wrapped(at(k + 1).angle - at(k).angle, 0, 2 * pi) > least_angle; };
  for (std::size_t k = 0; k < ends.size(); ++k) {
    if (wide(k) && wide(k + 1) && wide(k + 2)) join_sector(at(k + 1), at(k + 2));
  }
}

/// Moves a crossing from the polyline on to the arc, by the rule of false position.
void Regions::settle(Crossing& crossing, const Vector2& from, int axis) const {
  const int other = 1 - axis;
  const ArcTrace& trace = traces_[crossing.segment.arc];
  std::array bracket{trace.nodes[crossing.segment.node - 1], trace.nodes[crossing.segment.node]};
  const Vector2 start = bracket[0].uv + crossing.share * (bracket[1].uv - bracket[0].uv);
  Vector2 uv = start;
  double t = std::lerp(bracket[0].t, bracket[1].t, crossing.share);
  // Each step gains about the digits of the segment's sag.
  constexpr int most_steps = 6;
  for (int step = 0; step < most_steps && trace.nodes[crossing.segment.node].rough; ++step) {
    const Vector2 there = chart_->invert(trace.curve->point(t), uv);
    const bool still = abs(there[axis] - uv[axis]) <= sqrt(epsilon) * abs(crossing.ahead);
    uv = there;
    if (still) break;
    bracket[(uv[other] < crossing.level) == (bracket[0].uv[other] < crossing.level) ? 0 : 1] = {t, uv};
    const double share = (crossing.level - bracket[0].uv[other]) / (bracket[1].uv[other] - bracket[0].uv[other]);
    t = std::lerp(bracket[0].t, bracket[1].t, share);
    uv = bracket[0].uv + share * (bracket[1].uv - bracket[0].uv);
  }
  crossing.ahead += uv[axis] - start[axis];
  crossing.point = chart_->at(from + crossing.ahead * Vector2::Unit(axis)).point;
  crossing.tangent = unit(trace.curve->derivatives(t).first);
}

std::array<std::optional<std::size_t>, 2> Regions::seen(const Vector2& from, const Vector3& point, int axis,
                                                        const Segment* own) const {
  // The polylines may put the nearest few in another order than the arcs do.
  constexpr std::size_t settled = 3;
  checkpoint();
  const double period = chart_->periods[axis];
  std::vector<Crossing> all;
  // One more, as the start's own segment may be among them.
  for (const SegmentGrid::Crossing& x : grid_.crossings(from, axis, settled + 1)) {
    const Segment& segment = segments_[x.segment];
    if (own == nullptr || segment.arc != own->arc || segment.node != own->node)
      all.push_back({x.ahead, segment, x.level, x.share});
  }
  std::ranges::sort(all, {}, &Crossing::ahead);
  const auto behind =
      static_cast<std::size_t>(std::ranges::count_if(all, [](const Crossing& x) { return x.ahead < 0; }));
  std::vector<Crossing> near;
  for (std::size_t i = 0; i < all.size(); ++i) {
    const std::size_t after = (i + all.size() - behind) % all.size();
    const bool wraps = (i < behind) == (after < settled && after + settled < all.size());
    if ((after < settled || after + settled >= all.size()) && (period > 0 || !wraps || all.size() <= 2 * settled))
      settle(near.emplace_back(all[i]), from, axis);
  }
  // Along a line that grazes an arc, a place may be far from the crossing and still near the arc. Beyond this many
  // tolerances, the tangent no longer tells.
  constexpr double most_slant = 64;
  const auto too_near = [&](const Crossing& x, const Vector3& y) {
    const double gap = (y - x.point).norm();
    return gap <= tolerance_ || (gap <= most_slant * tolerance_ && across(y - x.point, x.tangent).norm() <= tolerance_);
  };
  std::array<std::optional<std::size_t>, 2> regions;
  if (std::ranges::any_of(near, [&](const Crossing& x) { return too_near(x, point); })) return regions;
  for (const std::size_t way : {0, 1}) {
    const auto run = [&](const Crossing& x) {
      const double length = way == 1 ? x.ahead : -x.ahead;
      return length >= 0 ? length : period > 0 ? length + period : infinity;
    };
    std::ranges::sort(near, {}, run);
    if (near.empty() || run(near[0]) == infinity) {
      if (period == 0 && (axis == 0 || !chart_->poles[way])) regions[way] = unbounded;
      if (axis == 1 && chart_->poles[way] && !pole_is_vertex_[way]) regions[way] = pole(way);
    } else if (near.size() == 1 || !(too_near(near[0], near[1].point) || too_near(near[1], near[0].point))) {
      // An arc that heads along u has greater v on its left, and one along v lesser u.
      const auto [arc, node] = near[0].segment;
      const bool rising = traces_[arc].nodes[node].uv[1 - axis] > traces_[arc].nodes[node - 1].uv[1 - axis];
      regions[way] = side(arc, (rising == (axis == 1)) == (way == 0));
    }
  }
  return regions;
}

void Regions::look_from_arc(std::size_t arc) {
  const ArcTrace& trace = traces_[arc];
  const std::vector<ArcTrace::Node>& nodes = trace.nodes;
  // From its extremes a loop sees past itself, which joins a hole to what is round it.
  const auto least = [&](int axis, double sign) {
    const auto found =
        std::ranges::min_element(nodes, {}, [=](const ArcTrace::Node& node) { return sign * node.uv[axis]; });
    return std::max<std::size_t>(found - nodes.begin(), 1);
  };
  std::array starts{least(0, 1), least(0, -1), least(1, 1), least(1, -1), nodes.size() / 2};
  std::ranges::sort(starts);
  for (std::size_t i = 0; i < starts.size(); ++i) {
    if (i > 0 && starts[i] == starts[i - 1]) continue;
    const Segment own{arc, starts[i]};
    // Not the middle, where a symmetric model has other vertices in line.
    const Derivatives at =
        trace.curve->derivatives(std::lerp(nodes[own.node - 1].t, nodes[own.node].t, std::numbers::egamma));
    const Vector2 uv = chart_->invert(at.point, nodes[own.node].uv);
    const SurfaceJet jet = chart_->at(uv);
    for (const int axis : {0, 1}) {
      // The sine of the angle from the arc to the line: positive if the line runs to its left.
      const double sine = unit(cross(jet.first[0], jet.first[1])).dot(cross(unit(at.first), unit(jet.first[axis])));
      const int other = 1 - axis;
      const bool spans = (nodes[own.node - 1].uv[other] < uv[other]) != (nodes[own.node].uv[other] < uv[other]);
      if (!(abs(sine) > 0.5) || !spans) continue;
      const std::array<std::optional<std::size_t>, 2> regions = seen(uv, jet.point, axis, &own);
      for (const std::size_t way : {0, 1}) {
        if (const std::optional<std::size_t>& region = regions[way])
          sets_.join(side(arc, (sine > 0) == (way == 1)), *region);
      }
    }
  }
}

/// A torus has no pole and no border, so two holes in it, or a hole and a point, need not see anything in common. Then
/// some line along u crosses no arc, and from that line each of them can be seen. It is the same if both poles
/// are vertices.
void Regions::look_from_belt() {
  const auto& [low, high] = chart_->poles;
  const double period = low && high ? *high - *low : chart_->periods[1];
  // An arc that ends at a pole keeps the belt off it.
  std::vector<Interval> extents;
  for (const auto& [arc, node] : segments_) {
    const Vector2& from = traces_[arc].nodes[node - 1].uv;
    const Vector2& to = traces_[arc].nodes[node].uv;
    // The arc leaves its segment by less than this.
    const double sag = abs(to.y() - from.y()) / 8 + abs(to.x() - from.x()) / chart_->periods[0] * period / 8;
    extents.emplace_back(std::min(from.y(), to.y()) - sag, std::max(from.y(), to.y()) + sag);
  }
  const std::vector<Interval> gaps = gaps_between(std::move(extents), period);
  has_belt_ = !gaps.empty();
  if (!has_belt_) return;
  const double level = low ? wrapped(middle(gaps[0]), *low, period) : middle(gaps[0]);
  for (const ArcTrace& trace : traces_) {
    const std::size_t node = trace.nodes.size() / 2;
    const Vector2 uv(std::lerp(trace.nodes[node - 1].uv.x(), trace.nodes[node].uv.x(), std::numbers::egamma), level);
    for (const std::optional<std::size_t>& region : seen(uv, chart_->at(uv).point, 1, nullptr)) {
      if (region) sets_.join(belt, *region);
    }
  }
}

std::array<std::optional<std::size_t>, 2> Regions::seen_from(const Vector3& point) const {
  const Vector2 uv = chart_->invert(point);
  const Vector3 foot = chart_->at(uv).point;
  for (const int axis : {1, 0}) {
    const auto [behind, ahead] = seen(uv, foot, axis, nullptr);
    if (behind || ahead) return {behind ? behind : ahead, ahead ? ahead : behind};
  }
  // A whole line along v meets the belt.
  if (has_belt_ && grid_.crossings(uv, 1, 1).empty()) return {belt, belt};
  return {};
}

std::optional<std::size_t> Regions::look_from(const Vector3& point) {
  const auto [behind, ahead] = seen_from(point);
  if (behind && ahead) sets_.join(*behind, *ahead);
  return behind;
}

std::vector<double> Regions::rough_areas() {
  constexpr int steps = 8;
  const double low = chart_->all_poles[0].value_or(0);
  const Vector2 step = Vector2(chart_->periods[0], chart_->all_poles[1].value_or(chart_->periods[1]) - low) / steps;
  std::vector<std::pair<std::size_t, double>> found;
  for (int i = 0; i < steps; ++i) {
    for (int j = 0; j < steps; ++j) {
      const SurfaceJet jet =
          chart_->at({(i + std::numbers::egamma) * step.x(), low + (j + std::numbers::egamma) * step.y()});
      if (const std::optional<std::size_t> region = look_from(jet.point))
        found.emplace_back(*region, cross(jet.first[0], jet.first[1]).norm() * step.prod());
    }
  }
  std::vector<double> areas(size());
  for (const auto& [region, area] : found) areas[current(region)] += area;
  return areas;
}

}  // namespace segre::detail
