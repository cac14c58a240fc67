#include "geometry/region.hpp"
#include "geometry/sample.hpp"
#include "geometry/validate.hpp"
#include "segre/nurbs.hpp"
#include "spline/arcs.hpp"

namespace segre {

using namespace detail;

namespace {

/// Joins exact arcs at knots of full multiplicity.
NurbsCurve joined(const std::vector<BezierArc>& arcs, bool closed) {
  const std::size_t degree = arcs.front().points.size() - 1;
  NurbsCurve curve{
      static_cast<int>(degree), {arcs.front().range.first}, {projected(arcs.front().points.front())}, {1}, closed};
  for (const BezierArc& arc : arcs) {
    const double scale = curve.weights.back() / arc.points.front().w();
    curve.knots.insert(curve.knots.end(), degree, arc.range.first);
    for (std::size_t k = 1; k <= degree; ++k) {
      curve.points.push_back(projected(arc.points[k]));
      curve.weights.push_back(scale * arc.points[k].w());
    }
  }
  curve.knots.insert(curve.knots.end(), degree + 1, arcs.back().range.second);
  if (closed) curve.points.back() = curve.points.front();
  if (std::ranges::all_of(curve.weights, [](double weight) { return weight == 1; })) curve.weights.clear();
  return curve;
}

/// A curve by its length, in which one that is held in pieces is smooth.
class ByLength {
 public:
  explicit ByLength(const Curve& curve) : curve_(curve) {
    for (const Chord& chord : gentle_chords(curve, curve.domain())) {
      ranges_.push_back(chord.range);
      lengths_.push_back(lengths_.back() + length(chord.range));
    }
  }

  [[nodiscard]] FitSource source() const {
    return {[this](double s, const Vector3& /*near*/) { return at(s); },
            [this](double s, const Vector3& /*near*/) { return at(s).point; },
            [this](double s, const Vector3& fitted) { return (at(s).point - fitted).norm(); },
            {0, lengths_.back()},
            lengths_,
            max_norm(curve_.point(ranges_[0].first)) + lengths_.back()};
  }

 private:
  /// By Gauss's rule with five nodes, on each quarter.
  [[nodiscard]] double length(const Interval& range) const {
    constexpr std::array<std::pair<double, double>, 5> rule{{{0, 128.0 / 225},
                                                             {0.5384693101056831, 0.47862867049936647},
                                                             {-0.5384693101056831, 0.47862867049936647},
                                                             {0.906179845938664, 0.23692688505618908},
                                                             {-0.906179845938664, 0.23692688505618908}}};
    const double h = half_width(range) / 4;
    double total = 0;
    for (const int center : {1, 3, 5, 7}) {
      for (const auto& [node, weight] : rule)
        total += h * weight * curve_.derivatives(range.first + h * (center + node)).first.norm();
    }
    return total;
  }

  [[nodiscard]] Derivatives at(double s) const {
    const auto i =
        static_cast<std::size_t>(std::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, s) - lengths_.begin() - 1);
    const Interval& range = ranges_[i];
    const double t = solve_in(range, middle(range), true, [&](double x) {
      return std::pair(lengths_[i] + length({range.first, x}) - s, curve_.derivatives(x).first.norm());
    });
    const Derivatives at = curve_.derivatives(t);
    return {at.point, unit(at.first), across(at.second, unit(at.first)) / at.first.squaredNorm()};
  }

  const Curve& curve_;
  std::vector<Interval> ranges_;
  std::vector<double> lengths_{0};
};

}  // namespace

NurbsFit to_nurbs(const Curve& curve, double tolerance) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  if (const auto* spline = curve.get_if<NurbsCurve>();
      spline != nullptr && curve.domain() == Knots(spline->knots, spline->degree).domain())
    return {*spline};
  if (has_exact_arcs(curve)) return {joined(bezier_arcs(curve, curve.domain(), 0), curve.closed())};
  const FittedSpans fitted = curve.get_if<PiecewiseCurve>() != nullptr
                                 ? fit(ByLength(curve).source(), tolerance)
                                 : fit(source_of(curve, curve.domain()), tolerance);
  return {spline_of(fitted.spans, curve.closed()), fitted.error};
}

}  // namespace segre
