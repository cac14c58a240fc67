#include "certify/certifier.hpp"

#include "certify/bezier_cell.hpp"
#include "certify/line.hpp"
#include "certify/quartic_cell.hpp"
#include "geometry/curves/clip.hpp"
#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Whether a point's bound is acceptable: within the tolerance, or beyond it only by rounding. `own_rounding` is the
/// part of the bound that is due to evaluating the curve, and `size` that of the coordinates.
bool is_acceptable(double bound, double own_rounding, double tolerance, double size) {
  return bound <= std::max(tolerance, closed_form_rounding * size) +
                      (own_rounding <= most_rounding * size ? 2 * own_rounding : 0);
}

/// Bounds the distance of an arc by halving its cells, until each is within a goal. A cell's bound tends to that of its
/// points, so the goal starts at the tolerance, and rises to stay above any point that is acceptable.
class Refinement {
 public:
  /// Without a tolerance, every point is acceptable. `size` is the largest coordinate that is not the curve's own.
  Refinement(const Certifier::Equations& equations, std::optional<double> tolerance, double size)
      : equations_(equations), tolerance_(tolerance), goal_(tolerance.value_or(0)), size_(size) {}

  /// False if the proof has failed.
  template <class Cell>
  bool add(Cell& cell) {
    halvings_left_ += tolerance_ ? halvings_per_cell : halvings_per_tight_cell;
    return refine(cell, 0);
  }

  [[nodiscard]] double bound() const { return bound_; }

 private:
  // The work budget. Closing in on an apex takes a halving for each bit, and an arc may pass one twice.
  static constexpr int halvings_per_arc = 2 * std::numeric_limits<double>::digits;
  static constexpr int halvings_per_cell = 4;
  static constexpr int halvings_per_tight_cell = 1024;

  /// A goal this far above the worst point is met after a few halvings.
  static constexpr double headroom = 1 / usable_share;

  template <class Cell>
  double distance(const Cell& cell, const std::optional<Enclosure>& points) const {
    checkpoint(static_cast<Work>(cell.cost()));
    if (!points) return infinity;
    // Adding the origin is the last rounding of a point.
    const double last = unit_roundoff * (equations_[0].origin().norm() + points->size);
    double most = 0;
    for (const Equation& equation : equations_) {
      const double distance = last + cell.distance(equation, *points, goal_ - last);
      if (!(distance < infinity)) return infinity;
      most = std::max(most, distance);
    }
    return most;
  }

  /// False if the point is not acceptable.
  template <class Cell>
  bool raise_goal(Cell point) {
    const std::optional<Enclosure> place = point.enclosure();
    const double found = distance(point, place);
    if (!place || found == infinity) return false;
    const double own_rounding =
        std::max(equations_.front().distance(*place, {0, 0}), equations_.back().distance(*place, {0, 0}));
    const double size = size_ + place->size;
    if (tolerance_ && !is_acceptable(found, own_rounding, *tolerance_, size)) return false;
    // Halving adds rounding of its own. A point that is just within the tolerance by itself does not raise it.
    if (!tolerance_ || is_acceptable(headroom * *tolerance_, own_rounding, *tolerance_, size))
      goal_ = std::max(goal_, headroom * found + own_rounding);
    return true;
  }

  template <class Cell>
  bool refine(Cell& cell, int depth) {
    const double whole = distance(cell, cell.enclosure());
    if (whole > goal_ && halvings_left_ > 0 && depth < std::numeric_limits<double>::digits) {
      Cell first = cell.halve();
      if (whole < infinity && !raise_goal(cell.start())) return false;
      if (whole > goal_) {
        --halvings_left_;
        return refine(first, depth + 1) && refine(cell, depth + 1);
      }
    }
    bound_ = std::max(bound_, whole);
    return whole <= goal_ || (!tolerance_ && whole < infinity);
  }

  const Certifier::Equations& equations_;
  std::optional<double> tolerance_;
  double goal_;
  double size_;
  double bound_ = 0;
  int halvings_left_ = halvings_per_arc;
};

/// Visits cells that cover a finite range of a curve, while `visit` is true. The equations are about its cell_origin().
template <class Visit>
bool each_cell(const Curve& curve, const Interval& range, const Certifier::Equations& equations, double negligible,
               const Visit& visit) {
  const auto* quartic = curve.get_if<SmoothQuartic>();
  if (quartic == nullptr) return each_bezier_cell(curve, range, negligible, visit);
  return QuarticProof::is_well_formed(*quartic) &&
         each_quartic_cell(QuarticProof(*quartic, {equations.data(), equations.size()}), *quartic,
                           loop_range(curve, range), visit);
}

/// Halves a cell until each part lies within `reach` of its own start, and adds the starts.
template <class Cell>
bool add_starts(Cell& cell, const Vector3& origin, double reach, int depth, std::vector<Vector3>& out) {
  checkpoint(static_cast<Work>(cell.cost()));
  const std::optional<Enclosure> whole = cell.enclosure();
  const std::optional<Enclosure> start = cell.start().enclosure();
  const auto is_near = [&](const Vector3& y) { return (y - start->hull[0]).norm() <= reach; };
  if (whole && start && std::ranges::all_of(whole->hull, is_near)) {
    out.emplace_back(origin + start->hull[0]);
    return true;
  }
  if (depth == std::numeric_limits<double>::digits) return false;
  Cell first = cell.halve();
  return add_starts(first, origin, reach, depth + 1, out) && add_starts(cell, origin, reach, depth + 1, out);
}

/// A bounded curve is judged whole. Another that misses the region is judged over one as large round its nearest point.
Spans judged_spans(const Curve& curve, const Region& region) {
  if (std::isfinite(half_width(curve.domain()))) return {curve.domain()};
  const auto spans_round = [&](const Vector3& center) {
    const Box box{center - region.half, center + region.half};
    return spans_inside(curve, {.box = &box, .slack = region.limit});
  };
  Spans spans = spans_round(region.center);
  if (!spans.empty() || loop_of(curve) != nullptr) return spans;
  return spans_round(curve.point(curve.nearest_parameter(region.center)));
}

}  // namespace

Certifier::Certifier(const Surface& a, const Surface& b)
    : equations_{Equation(natural_of(a), a.get_if<Quadric>()), Equation(natural_of(b), b.get_if<Quadric>())} {}

Certifier Certifier::about(const Vector3& origin) const {
  Equations moved;
  for (const Equation& equation : equations_) moved.push_back(equation.about(origin));
  return Certifier(std::move(moved));
}

double Certifier::distance(const Vector3& point) const {
  double most = 0;
  for (const Equation& equation : equations_) {
    const Vector3 y = point - equation.origin();
    const BezierCell cell({{y, 1, unit_roundoff * y.norm(), 0}});
    const double distance = cell.distance(equation, cell.enclosure().value(), 0);
    if (!(distance < infinity)) return infinity;
    most = std::max(most, distance);
  }
  return most;
}

double Certifier::bound(const Curve& curve, const Interval& range, std::optional<double> tolerance) const {
  check_rounding();
  const auto is_natural = [](const Equation& equation) { return equation.natural().shape != Shape::general; };
  const double size = magnitude() + max_norm(vertex_of(curve));
  if (const auto* line = curve.get_if<Line>(); line != nullptr && std::ranges::all_of(equations_, is_natural)) {
    const Line from_vertex{vertex_of(curve), line->direction};
    const double most = std::max(line_bound(equations_.front().natural(), from_vertex, range),
                                 line_bound(equations_.back().natural(), from_vertex, range));
    return is_acceptable(most, 0, tolerance.value_or(infinity), size + farthest(range)) ? most : infinity;
  }
  if (tolerance && loop_of(curve) != nullptr && !curve.closed()) {
    // Pieces are fitted to the rounding of the largest coordinates of their arc, which are at the box.
    tolerance = std::max({*tolerance, closed_form_rounding * max_norm(curve.point(range.first)),
                          closed_form_rounding * max_norm(curve.point(range.second))});
  }
  const Vector3 origin = cell_origin(curve, range);
  const Certifier local = about(origin);
  Refinement refinement(local.equations_, tolerance, size + max_norm(origin));
  const auto add = [&](auto& cell) { return refinement.add(cell); };
  const bool proved = each_cell(curve, range, local.equations_, negligible_share * tolerance.value_or(0), add);
  return proved ? refinement.bound() : infinity;
}

double Certifier::tight_bound(const Curve& curve, const Interval& range) const {
  return bound(curve, range, std::nullopt);
}

std::optional<double> Certifier::prove(const Curve& curve, const Interval& range, double tolerance) const {
  const double found = bound(curve, range, tolerance);
  return found < infinity ? std::optional(found) : std::nullopt;
}

std::optional<double> Certifier::prove(const Intersection& answer, const Region& region, double tolerance) const {
  double most = 0;
  for (const Point& point : answer.points) {
    if (region.clips && region.depth(point.position) < -region.limit - coordinate_rounding * max_norm(point.position))
      continue;
    const double found = distance(point.position);
    if (!is_acceptable(found, 0, tolerance, magnitude() + max_norm(point.position))) return std::nullopt;
    most = std::max(most, found);
  }
  for (const Curve& curve : answer.curves) {
    for (const Interval& span : judged_spans(curve, region)) {
      const std::optional<double> found = prove(curve, span, tolerance);
      if (!found) return std::nullopt;
      most = std::max(most, *found);
    }
  }
  return most;
}

bool Certifier::add_cover(const Curve& curve, const Region& region, double reach, std::vector<Vector3>& out) const {
  const Box box = region.box();
  for (const Interval& span :
       region.clips ? Spans{curve.domain()} : spans_inside(curve, {.box = &box, .slack = region.limit})) {
    const Vector3 origin = cell_origin(curve, span);
    const auto add = [&](auto& cell) { return add_starts(cell, origin, reach, 0, out); };
    if (!each_cell(curve, span, about(origin).equations_, negligible_share * region.limit, add)) return false;
    out.push_back(curve.point(span.second));
  }
  return true;
}

}  // namespace segre::detail
