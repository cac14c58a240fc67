#include "geometry/curves/sample.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "segre/surface_map.hpp"
#include "spline/arcs.hpp"

namespace segre {

using namespace detail;

namespace {

/// A curve by its length, in which one that is held in pieces is smooth.
class ByLength {
 public:
  explicit ByLength(const Curve& curve) : curve_(curve) {
    constexpr int parts = 4;
    for (const Chord& chord : gentle_chords(curve, curve.domain())) {
      const auto at = [&](double k) { return std::lerp(chord.range.first, chord.range.second, k / parts); };
      for (int k = 0; k < parts; ++k)
        lengths_.push_back(lengths_.back() + length(ranges_.emplace_back(at(k), at(k + 1))));
      marks_.push_back(lengths_.back());
    }
  }

  [[nodiscard]] FitSource source() const {
    return {[this](double s, const Vector3& /*near*/) { return at(s); },
            [this](double s, const Vector3& /*near*/) { return at(s).point; },
            [this](double s, const Vector3& fitted) { return (at(s).point - fitted).norm(); },
            {0, lengths_.back()},
            marks_,
            max_norm(curve_.point(ranges_[0].first)) + lengths_.back()};
  }

 private:
  /// By Gauss's rule with five nodes.
  [[nodiscard]] double length(const Interval& range) const {
    constexpr std::array<std::pair<double, double>, 5> rule{{{0, 128.0 / 225},
                                                             {0.5384693101056831, 0.47862867049936647},
                                                             {-0.5384693101056831, 0.47862867049936647},
                                                             {0.906179845938664, 0.23692688505618908},
                                                             {-0.906179845938664, 0.23692688505618908}}};
    const double h = half_width(range);
    double total = 0;
    for (const auto& [node, weight] : rule)
      total += h * weight * curve_.derivatives(middle(range) + h * node).first.norm();
    return total;
  }

  [[nodiscard]] Derivatives at(double s) const {
    const auto i =
        static_cast<std::size_t>(std::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, s) - lengths_.begin() - 1);
    const Interval& range = ranges_[i];
    const double whole = lengths_[i + 1] - lengths_[i];
    const double start =
        std::lerp(range.first, range.second, whole > 0 ? std::clamp((s - lengths_[i]) / whole, 0.0, 1.0) : 0);
    const double t = solve_in(range, start, true, [&](double x) {
      const double excess = lengths_[i] + length({range.first, x}) - s;
      return std::pair(abs(excess) <= 4 * epsilon * lengths_.back() ? 0 : excess, curve_.derivatives(x).first.norm());
    });
    const Derivatives at = curve_.derivatives(t);
    return {at.point, unit(at.first), across(at.second, unit(at.first)) / at.first.squaredNorm()};
  }

  const Curve& curve_;
  std::vector<Interval> ranges_;
  std::vector<double> lengths_{0};
  /// The lengths at the ends of the chords.
  std::vector<double> marks_{0};
};

}  // namespace

NurbsFit to_nurbs(const Curve& curve, double tolerance) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  if (const auto* spline = curve.get_if<NurbsCurve>();
      spline != nullptr && curve.domain() == Knots(spline->knots, spline->degree).domain())
    return {*spline};
  if (has_exact_arcs(curve)) return {spline_of(bezier_arcs(curve, curve.domain(), 0), curve.closed())};
  return to_smooth_spline(curve, tolerance);
}

NurbsFit to_smooth_spline(const Curve& curve, double tolerance) {
  check_positive(tolerance, "tolerance");
  check_bounded(curve, "curve");
  const FittedSpans fitted = curve.get_if<PiecewiseCurve>() != nullptr
                                 ? fit(ByLength(curve).source(), tolerance)
                                 : fit(source_of(curve, curve.domain()), tolerance);
  // A spline that closes may have a corner there, which a periodic fit would round off.
  return {spline_of(fitted.spans, curve.closed() && curve.get_if<NurbsCurve>() == nullptr), fitted.error};
}

}  // namespace segre
