#include "certify/certifier.hpp"

#include "certify/bezier_cell.hpp"
#include "certify/line.hpp"
#include "certify/quartic_cell.hpp"
#include "geometry/curves/clip.hpp"
#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"
#include "support/stop.hpp"

namespace segre {
namespace detail {
namespace {

/// Bounds the distance of an arc by halving its cells. A cell's bound tends to that of its points.
class Refinement {
 public:
  /// Without a tolerance, the bound is to be tight. `size` is the largest coordinate that is not the curve's own.
  Refinement(const Certifier::Equations& equations, std::optional<double> tolerance, double size)
      : equations_(equations), tight_(!tolerance), allowed_(tolerance.value_or(0)), size_(size) {}

  /// False if the proof has failed.
  template <class Cell>
  bool add(Cell& cell) {
    halvings_left_ = tight_ ? most_halvings_for_tightness : most_halvings;
    return refine(cell, 0);
  }

  [[nodiscard]] double bound() const { return bound_; }

 private:
  /// Closing in on a point takes a halving for each bit. This is enough for a few apexes, and for all of a cell to
  /// come within the gap between the usable share and the tolerance.
  static constexpr int most_halvings = 200;
  static constexpr int most_halvings_for_tightness = 2000;

  struct Measure {
    double distance = infinity;
    double allowed = 0;
  };

  template <class Cell>
  Measure measure(Cell& cell) const {
    checkpoint(static_cast<Work>(cell.cost()));
    const std::optional<Enclosure> points = cell.enclosure();
    if (!points) return {};
    const auto [nearest, farthest] = points->sizes();
    const double allowed = std::max(allowed_, proof_rounding * (size_ + nearest));
    // Adding the origin is the last rounding of a point.
    const double last = unit_roundoff * (equations_[0].origin().norm() + farthest);
    double most = 0;
    for (const Equation& equation : equations_) {
      const double distance = last + cell.distance(equation, *points, allowed - last);
      if (!(distance < infinity)) return {};
      most = std::max(most, distance);
    }
    return {most, allowed};
  }

  template <class Cell>
  bool refine(Cell& cell, int depth) {
    const Measure whole = measure(cell);
    const bool may_halve = halvings_left_ > 0 && depth < std::numeric_limits<double>::digits;
    if (whole.distance <= whole.allowed || !may_halve) {
      bound_ = std::max(bound_, whole.distance);
      return whole.distance <= whole.allowed || (tight_ && whole.distance < infinity);
    }
    --halvings_left_;
    Cell first = cell.halve();
    Cell middle = cell.start();
    const Measure point = measure(middle);
    if (tight_ ? point.distance == infinity : point.distance > usable_share * point.allowed) return false;
    if (tight_) allowed_ = std::max(allowed_, point.distance / usable_share);
    return refine(first, depth + 1) && refine(cell, depth + 1);
  }

  const Certifier::Equations& equations_;
  bool tight_;
  double allowed_;
  double size_;
  double bound_ = 0;
  int halvings_left_ = 0;
};

/// For a plane or a natural quadric. Finding a point of the line and measuring it take 16 roundings between them.
double line_bound(const Equation& equation, const Line& line, const Interval& range) {
  const Natural& surface = equation.natural();
  const double size = line.point.norm() + farthest(range) + surface.point.norm() + surface.radius;
  const double error = 16 * unit_roundoff * size;
  const double height = surface.axis.dot(line.point - surface.point);
  const double climb = surface.axis.dot(line.direction);
  return equation.to_kept_nappe(segment_gap(surface, line.point, line.direction, range) + error,
                                height + std::min(range.first * climb, range.second * climb) - error);
}

/// Without a box, a bounded loop is judged all round, and any other curve in the default region.
Spans judged_spans(const Curve& curve, const Region& region) {
  if (region.clips || std::isfinite(half_width(curve.domain()))) return {curve.domain()};
  const Box box = region.box();
  return spans_inside(curve, {.box = &box, .slack = region.limit});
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
  const auto is_natural = [](const Equation& equation) { return equation.natural().shape != Shape::general; };
  const double size = magnitude() + max_norm(vertex_of(curve));
  if (const auto* line = curve.get_if<Line>(); line != nullptr && std::ranges::all_of(equations_, is_natural)) {
    const Line from_vertex{vertex_of(curve), line->direction};
    const double most =
        std::max(line_bound(equations_.front(), from_vertex, range), line_bound(equations_.back(), from_vertex, range));
    return most <= std::max(tolerance.value_or(infinity), proof_rounding * (size + farthest(range))) ? most : infinity;
  }
  const Vector3 origin = cell_origin(curve, range);
  const Certifier local = about(origin);
  Refinement refinement(local.equations_, tolerance, size + max_norm(origin));
  const auto add = [&](auto& cell) { return refinement.add(cell); };
  bool proved = false;
  if (const auto* quartic = curve.get_if<SmoothQuartic>()) {
    proved = QuarticProof::is_well_formed(*quartic) &&
             each_quartic_cell(QuarticProof(*quartic, {local.equations_.data(), local.equations_.size()}), *quartic,
                               loop_range(curve, range), add);
  } else {
    proved = each_bezier_cell(curve, range, (1 - usable_share) * tolerance.value_or(0), add);
  }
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
    if (region.depth(point.position) < -region.limit - coordinate_rounding * max_norm(point.position)) continue;
    const double found = distance(point.position);
    if (!(found <= std::max(tolerance, proof_rounding * (magnitude() + max_norm(point.position))))) return std::nullopt;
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

}  // namespace detail

std::optional<double> certify(const Surface& a, const Surface& b, const Curve& curve, const std::optional<Box>& box) {
  using namespace detail;
  if (!box && !std::isfinite(half_width(curve.domain()))) throw InvalidInput("box", "is needed for an unbounded curve");
  const std::vector<Curve> arcs = box ? curve.clipped(*box) : std::vector{curve};
  if (std::max(natural_of(a).shape, natural_of(b).shape) > Shape::general) return std::nullopt;
  const Certifier certifier(a, b);
  double most = 0;
  for (const Curve& arc : arcs) most = std::max(most, certifier.tight_bound(arc, arc.domain()));
  return most < infinity ? std::optional(most) : std::nullopt;
}

}  // namespace segre
