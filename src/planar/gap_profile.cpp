// The first piece is halved until bounds show that a part is clear of the second, or has at most one contact with it.
#include "planar/gap_profile.hpp"

#include "geometry/boxes.hpp"
#include "planar/heights.hpp"

namespace segre::detail {
namespace {

/// Whether no tangent of one arc is parallel to one of the other.
bool are_transversal(const Polygon<Vector4>& a, const Polygon<Vector4>& b, double rounding) {
  Interval turns(infinity, -infinity);
  const Polygon<Vector3> others = legs_of(b, rounding);
  for (const Vector3& leg : legs_of(a, rounding)) {
    for (const Vector3& other : others)
      turns = {std::min(turns.first, cross(leg, other).z()), std::max(turns.second, cross(leg, other).z())};
  }
  return turns.first > 0 || turns.second < 0;
}

/// A bound on the distance between the points of two arcs at equal parameters. Infinite if their degrees differ.
double pointwise_distance(const Polygon<Vector4>& a, const Polygon<Vector4>& b) {
  if (a.size() != b.size()) return infinity;
  double moved = 0;
  double reweighted = 0;
  for (std::size_t k = 0; k < a.size(); ++k) {
    moved = std::max(moved, (projected(a[k]) - projected(b[k])).norm());
    reweighted = std::max(reweighted, abs(a[k].w() / a[0].w() * b[0].w() / b[k].w() - 1));
  }
  return reweighted < 0.5 ? moved + 2 * reweighted * diagonal(box_round(a)) : infinity;
}

class Profiler {
 public:
  Profiler(const PathPiece& a, const PathPiece& b, const ContactWidths& widths) : a_(a), b_(b), widths_(widths) {}

  [[nodiscard]] GapSample sample(double share, const PathPiece& other) const {
    return {share, other.foot(a_.point(share))};
  }

  /// `near` is a part of the second piece that holds all that is in contact with the first between the two samples.
  void search(const GapSample& from, const GapSample& to, Polygon<Vector4> near) {
    checkpoint(step_work / 2);
    const Interval range(from.share, to.share);
    const PathPiece own(part_of(a_.points, range));
    const Kind kind = narrow_to(own, near) ? classify(own, near, from.foot, to.foot) : Kind::clear;
    const double half = middle(range);
    if (kind == Kind::clear) return out.breaks.push_back(range);
    if (kind == Kind::unknown && half != range.first && half != range.second) {
      const GapSample between = sample(half, b_);
      search(from, between, near);
      keep(between);
      return search(between, to, near);
    }
    const PathPiece other(std::move(near));
    GapSample start = sample(range.first, other);
    const GapSample end = sample(range.second, other);
    if (const std::optional<GapSample> extreme =
            kind == Kind::close ? extreme_between(start, end, other) : std::nullopt) {
      add_crossing(std::exchange(start, *extreme), *extreme, other);
      keep(sample(start.share, b_));
    }
    add_crossing(start, end, other);
  }

  GapProfile out;

 private:
  enum class Kind { clear, transversal, close, unknown };

  /// Keeps what lies beside a part of the first piece. False if nothing does.
  bool narrow_to(const PathPiece& own, Polygon<Vector4>& near) const {
    const Box box = box_round(own.points);
    if (apart(box, box_round(near), widths_.part)) return false;
    const Divider across{(box.low + box.high) / 2, own.chord.normalized()};
    const Heights heights(across, near);
    const double reach = farthest(Heights(across, own.points).range) + widths_.part;
    const Interval before = heights.reaching(-1, reach);
    const Interval after = heights.reaching(1, reach);
    const Interval shares(std::max(before.first, after.first), std::min(before.second, after.second));
    if (shares.first > shares.second) return false;
    near = part_of(near, shares);
    return true;
  }

  /// `clear` and `close` overlap between the two widths, so halving ends.
  [[nodiscard]] Kind classify(const PathPiece& own, const Polygon<Vector4>& near, const PathPiece::Foot& from,
                              const PathPiece::Foot& to) const {
    // On a circle that is not much larger than the tolerance, heights are not distances.
    constexpr double least_radius = 64;
    Divider divider = Divider::along(own.points);
    if (abs(divider.curvature) * least_radius * widths_.part > 1) divider.curvature = 0;
    const Interval first = Heights(divider, own.points).range;
    const Interval second = Heights(divider, near).range;
    const auto [least, most] = std::pair(std::max(second.first - first.second, first.first - second.second),
                                         std::max(second.second - first.first, first.second - second.first));
    if (least > divider.change(farthest(first), widths_.touch) + coordinate_rounding * farthest(second))
      return Kind::clear;
    if (are_transversal(own.points, near, widths_.rounding)) return Kind::transversal;
    const double slack = widths_.part - widths_.touch;
    if (most <= widths_.touch || most - least <= slack || diagonal(box_round(own.points)) <= slack) return Kind::close;
    // Two copies of one arc show that at once, where the heights would take many halvings.
    Polygon<Vector4> beside = part_of(b_.points, std::minmax(from.share, to.share));
    if (from.share > to.share) std::ranges::reverse(beside);
    return pointwise_distance(own.points, beside) <= widths_.touch ? Kind::close : Kind::unknown;
  }

  [[nodiscard]] double slope(const GapSample& at) const { return cross(at.foot.tangent, a_.velocity(at.share)).z(); }

  /// Where the tangents are parallel, if the slope of the gap changes sign.
  [[nodiscard]] std::optional<GapSample> extreme_between(GapSample from, GapSample to, const PathPiece& other) const {
    constexpr int halvings = 36;
    const bool rises = slope(from) > 0;
    if (rises == (slope(to) > 0) || std::max(abs(from.foot.gap), abs(to.foot.gap)) <= widths_.rounding)
      return std::nullopt;
    for (int k = 0; k < halvings; ++k) {
      const GapSample between = sample((from.share + to.share) / 2, other);
      ((slope(between) > 0) == rises ? from : to) = between;
    }
    return from;
  }

  void add_crossing(const GapSample& from, const GapSample& to, const PathPiece& other) {
    const bool rises = to.foot.gap > 0;
    if ((from.foot.gap > 0) == rises) return;
    const Interval range(from.share, to.share);
    const double root = solve_in(range, middle(range), rises, [&](double share) {
      const GapSample at = sample(share, other);
      return std::pair(abs(at.foot.gap) <= widths_.rounding / 8 ? 0 : at.foot.gap, slope(at));
    });
    keep(sample(root, b_));
  }

  void keep(const GapSample& at) {
    abs(at.foot.gap) <= widths_.part ? out.samples.push_back(at) : out.breaks.push_back({at.share, at.share});
  }

  const PathPiece& a_;
  const PathPiece& b_;
  const ContactWidths& widths_;
};

}  // namespace

GapProfile gap_profile(const PathPiece& a, const PathPiece& b, std::span<const double> stops,
                       const ContactWidths& widths) {
  Profiler profiler(a, b, widths);
  GapSample last = profiler.sample(stops[0], b);
  for (const double stop : stops) {
    if (stop == last.share) continue;
    const GapSample next = profiler.sample(stop, b);
    profiler.search(std::exchange(last, next), next, b.points);
  }
  return std::move(profiler.out);
}

}  // namespace segre::detail
