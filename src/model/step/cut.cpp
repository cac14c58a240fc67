#include "model/step/cut.hpp"

#include "geometry/curves/evaluate.hpp"
#include "numeric/polynomials/bernstein.hpp"

namespace segre::detail {
namespace {

/// Chooses the levels of the cuts, so that they cross edges squarely and leave no short ones.
class CutLevels {
 public:
  CutLevels(const std::vector<PlaneLoop>& loops, int axis, const FacePlane& plane, const EdgeTable& table)
      : period_(plane.periods[axis]) {
    for (const PlaneLoop& loop : loops) {
      for (std::size_t k = 0; k < loop.nodes.size(); ++k) add_mark(loop, k, axis, plane, table);
    }
    std::ranges::sort(marks_, {}, &Mark::level);
    const auto same = [](const Mark& a, const Mark& b) { return b.level - a.level < std::min(a.reach, b.reach); };
    marks_.erase(std::unique(marks_.begin(), marks_.end(), same), marks_.end());
  }

  /// The level in a range that is farthest from the marks. To pass through an earlier cut saves a vertex, and is
  /// preferred.
  [[nodiscard]] double clearest(const Interval& range) const {
    constexpr double preference = 4;
    std::pair<double, double> best(-infinity, middle(range));
    for (std::size_t k = 0; k < marks_.size(); ++k) {
      const double level = nearest_turn(marks_[k].level, middle(range), period_);
      const double before = gap_after((k + marks_.size() - 1) % marks_.size());
      const double after = gap_after(k);
      if (marks_[k].reach > 0 && level >= range.first && level <= range.second)
        best = std::max(best, {preference * std::min(before, after), level});
      const double centre = nearest_turn(level + after / 2, middle(range), period_);
      const double between = std::clamp(centre, range.first, range.second);
      best = std::max(best, {after / 2 - abs(between - centre), between});
    }
    return best.second;
  }

 private:
  /// The level of a vertex, or of a point at which an edge turns back.
  struct Mark {
    double level;
    /// Positive for a vertex that an earlier cut made. A level this near passes through it.
    double reach = 0;
  };

  [[nodiscard]] double gap_after(std::size_t k) const {
    return (k + 1 < marks_.size() ? marks_[k + 1].level : marks_[0].level + period_) - marks_[k].level;
  }

  /// For the end of a segment.
  void add_mark(const PlaneLoop& loop, std::size_t k, int axis, const FacePlane& plane, const EdgeTable& table) {
    const std::size_t next = (k + 1) % loop.nodes.size();
    const Vector2& uv = loop.nodes[next].uv;
    const Vector2 onward = (loop.after(k) - loop.nodes[k].uv).cwiseProduct(loop.after(next) - uv);
    const std::optional<Solid::Coedge>& from = loop.sides[loop.nodes[k].side].coedge;
    const std::optional<Solid::Coedge>& to = loop.sides[loop.nodes[next].side].coedge;
    const bool vertex = (next == 0 || loop.nodes[k].side != loop.nodes[next].side) && (!to || table.start(*to));
    const bool smooth = from && to && table.edges[from->edge].whole == table.edges[to->edge].whole;
    const double level = wrapped(uv[axis], 0, period_);
    // Where an edge turns back along the cut, it is likeliest to come near another.
    if (!smooth || onward[axis] <= 0 || (!vertex && onward[1 - axis] < 0)) {
      marks_.push_back({level});
    } else if (vertex) {
      marks_.push_back({level, table.resolution / 2 / plane.at(uv).first[axis].norm()});
    }
  }

  double period_;
  std::vector<Mark> marks_;
};

/// Along a cut, the loops lead into the region and out of it by turns. Each stretch that is inside becomes an edge. A
/// new loop follows an old one to a cut, that edge to its other end, and the loop that leaves from there.
class RegionCutter {
 public:
  RegionCutter(int axis, const std::array<double, 2>& levels, const FacePlane& plane, EdgeTable& table)
      : axis_(axis), other_(1 - axis), period_(plane.periods[axis]), levels_(levels), plane_(plane), table_(table) {}

  std::vector<RegionLoops> run(const std::vector<PlaneLoop>& loops, const ClearLines& clear) && {
    for (const PlaneLoop& loop : loops) add_loop(loop);
    if (plane_.periods[other_] == 0) add_poles(clear);
    for (const std::size_t cut : {0, 1}) add_edges(cut, clear);
    std::vector<bool> done(crossings_.size());
    for (std::size_t first = 0; first < done.size(); ++first) {
      if (done[first]) continue;
      Coedges& loop = part_beside(crossings_[first].cut, crossings_[first].rising).emplace_back();
      for (std::size_t k = first; !done[k]; k = crossings_[crossings_[k].next].partner) {
        done[k] = true;
        loop.insert(loop.end(), crossings_[k].onward.begin(), crossings_[k].onward.end());
        loop.push_back(crossings_[crossings_[k].next].to_partner);
      }
    }
    std::erase_if(parts_, [](const RegionLoops& part) { return part.empty(); });
    return std::move(parts_);
  }

 private:
  struct Crossing {
    std::size_t cut;
    /// Whether the loop passes to higher levels.
    bool rising;
    /// The other parameter.
    double place;
    std::size_t vertex = 0;
    /// The loop's next crossing, and its edges up to there.
    std::size_t next = 0;
    Coedges onward{};
    /// The other end of the stretch of the cut.
    std::size_t partner = 0;
    Solid::Coedge to_partner{};
  };

  RegionLoops& part_beside(std::size_t cut, bool higher) { return parts_[higher ? cut : 1 - cut]; }

  /// Whether the region is on the side of the crossing where its `place` is greater.
  [[nodiscard]] bool enters(const Crossing& crossing) const { return crossing.rising == (axis_ == 0); }

  /// The copies of the two cuts, a period apart, are numbered in order. This is the last at or below a level.
  [[nodiscard]] long copy_below(double level) const {
    return std::lround(std::floor((level - levels_[0]) / period_) + std::floor((level - levels_[1]) / period_)) + 1;
  }

  /// Adds the crossings of a segment, and their parameters on its side.
  void cross_segment(const PlaneLoop& loop, std::size_t k, std::vector<double>& parameters) {
    const PlaneLoop::Node& node = loop.nodes[k];
    const ParameterCurve& image = loop.sides[node.side].image;
    const long from = copy_below(node.uv[axis_]);
    const long to = k + 1 < loop.nodes.size()
                        ? copy_below(loop.nodes[k + 1].uv[axis_])
                        : copy_below(loop.nodes[0].uv[axis_]) + 2 * std::lround(loop.turns[axis_] / period_);
    const bool rising = to > from;
    const double slope = (loop.after(k) - node.uv)[axis_] / (node.range.second - node.range.first);
    for (long step = 0; step < std::abs(to - from); ++step) {
      const long copy = rising ? from + 1 + step : from - step;
      const std::size_t cut = copy % 2 == 0 ? 0 : 1;
      const double level = levels_[cut] + std::floor(static_cast<double>(copy) / 2) * period_;
      const double t = solve_in(std::minmax(node.range.first, node.range.second), middle(node.range),
                                rising == (node.range.second > node.range.first),
                                [&](double s) { return std::pair(image.point(s)[axis_] - level, slope); });
      const double place = image.point(t)[other_];
      parameters.push_back(t);
      crossings_.push_back(
          {cut, rising, plane_.periods[other_] > 0 ? wrapped(place, 0, plane_.periods[other_]) : place});
    }
  }

  /// Splits its edges at the cuts, and parts them among its crossings.
  void add_loop(const PlaneLoop& loop) {
    const std::size_t first = crossings_.size();
    Coedges coedges;
    // For each crossing, how many of the coedges come before it.
    std::vector<std::size_t> before;
    for (std::size_t side = 0, node = 0; side < loop.sides.size(); ++side) {
      std::vector<double> parameters;
      for (; node < loop.nodes.size() && loop.nodes[node].side == side; ++node) cross_segment(loop, node, parameters);
      std::size_t passed = coedges.size();
      std::vector<std::size_t> vertices(parameters.size());
      if (const std::optional<Solid::Coedge>& coedge = loop.sides[side].coedge) {
        if (!coedge->forward) std::ranges::reverse(parameters);
        vertices = table_.split(coedge->edge, parameters);
        if (!coedge->forward) std::ranges::reverse(vertices);
        std::ranges::copy(table_.current({*coedge}), std::back_inserter(coedges));
      } else {
        std::ranges::fill(vertices, table_.end(coedges.back()).value());
      }
      for (const std::size_t vertex : vertices) {
        while (passed < coedges.size() && table_.start(coedges[passed]) != vertex) ++passed;
        crossings_[first + before.size()].vertex = vertex;
        before.push_back(passed);
      }
    }
    if (before.empty()) return parts_[copy_below(loop.nodes[0].uv[axis_]) % 2 == 0 ? 0 : 1].push_back(coedges);
    before.push_back(before[0] + coedges.size());
    for (std::size_t k = 0; k + 1 < before.size(); ++k) {
      Crossing& crossing = crossings_[first + k];
      crossing.next = first + (k + 1) % (before.size() - 1);
      for (std::size_t i = before[k]; i < before[k + 1]; ++i) crossing.onward.push_back(coedges[i % coedges.size()]);
    }
  }

  [[nodiscard]] std::vector<std::size_t> along_cut(std::size_t cut) const {
    std::vector<std::size_t> order;
    for (std::size_t k = 0; k < crossings_.size(); ++k) {
      if (crossings_[k].cut == cut) order.push_back(k);
    }
    std::ranges::sort(order, {}, [&](std::size_t k) { return crossings_[k].place; });
    return order;
  }

  /// A pole in the region is a loop without edges, which crosses both cuts.
  void add_poles(const ClearLines& clear) {
    const std::vector<std::size_t> order = along_cut(0);
    for (const bool high : {false, true}) {
      if (order.empty() ? !clear.inside(levels_[0]) : enters(crossings_[high ? order.back() : order.front()]) != high)
        continue;
      const std::optional<FacePlane::Pole>& pole = plane_.poles[other_][high ? 1 : 0];
      if (!pole) throw InvalidInput("loops", "do not enclose it");
      const std::size_t vertex = table_.add_vertex(pole->point);
      const std::size_t first = crossings_.size();
      for (const std::size_t cut : {0, 1})
        crossings_.push_back({cut, (axis_ == 0) != high, pole->level, vertex, first + 1 - cut});
    }
  }

  void add_edges(std::size_t cut, const ClearLines& clear) {
    const Curve curve = plane_.curve_at(axis_, levels_[cut]);
    const double period = plane_.periods[other_];
    std::vector<std::size_t> order = along_cut(cut);
    if (order.empty() && period > 0 && clear.inside(levels_[cut])) {
      const std::size_t ring = table_.add_edge(curve, curve.domain(), std::nullopt);
      for (const bool higher : {false, true}) part_beside(cut, higher).push_back({{ring, higher != (axis_ == 0)}});
    }
    if (!order.empty() && period > 0 && !enters(crossings_[order[0]])) {
      crossings_[order[0]].place += period;
      std::rotate(order.begin(), order.begin() + 1, order.end());
    }
    for (std::size_t k = 0; k < order.size(); k += 2) {
      Crossing& low = crossings_[order[k]];
      Crossing& high = crossings_[order[std::min(k + 1, order.size() - 1)]];
      if (!enters(low) || enters(high) || !(low.place < high.place))
        throw InvalidInput("loops", "cross, or do not all have it on their left");
      // An edge on a patch's border may be a little beyond it.
      const auto [first, last] = period == 0 && curve.kind() == CurveKind::spline ? curve.domain() : whole_line;
      const std::size_t edge = table_.add_edge(curve, {std::max(low.place, first), std::min(high.place, last)},
                                               IndexPair{low.vertex, high.vertex});
      low.partner = order[k + 1];
      low.to_partner = {edge, true};
      high.partner = order[k];
      high.to_partner = {edge, false};
    }
  }

  int axis_;
  int other_;
  double period_;
  /// The second is less than a period above the first.
  std::array<double, 2> levels_;
  const FacePlane& plane_;
  EdgeTable& table_;
  std::vector<Crossing> crossings_;
  /// Above the first cut, and above the second.
  std::vector<RegionLoops> parts_{2};
};

}  // namespace

std::vector<RegionLoops> cut_across(int axis, const RegionLoops& region, FacePlane& plane, EdgeTable& table) {
  const double period = plane.periods[axis];
  if (period == 0) return {region};
  std::vector<PlaneLoop> loops;
  for (const Coedges& loop : region) loops.push_back(plane.trace(table.current(loop), table));
  const ClearLines clear(loops, axis, period);
  if (clear.outside()) return {region};
  const CutLevels levels(loops, axis, plane, table);
  const double first = levels.clearest({-period / 2, period / 2});
  const double second = levels.clearest({first + period / 4, first + 3 * period / 4});
  return RegionCutter(axis, {first, second}, plane, table).run(loops, clear);
}

}  // namespace segre::detail
