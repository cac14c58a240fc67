#include "geometry/curves/evaluate.hpp"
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
  ByLength(const Curve& curve, double tolerance) : curve_(curve), tolerance_(tolerance) {
    // Below the rounding of the coordinates, halving gains nothing.
    constexpr int most_depth = 4;
    for (const Chord& chord : gentle_chords(curve, curve.domain())) {
      add_stretches(chord.range, most_depth);
      marks_.push_back(lengths_.back());
    }
  }

  [[nodiscard]] FitSource source() const {
    return {[this](double s, const Vector3& /*near*/) { return at(s); },
            [this](double s, const Vector3& /*near*/) { return curve_.point(parameter(s)); },
            [this](double s, const Vector3& fitted) { return (curve_.point(parameter(s)) - fitted).norm(); },
            {0, lengths_.back()},
            marks_,
            max_norm(curve_.point(curve_.domain().first)) + lengths_.back()};
  }

 private:
  static constexpr std::size_t nodes = 8;

  /// The length from the start of a range, as a Chebyshev series over it.
  struct Stretch {
    Interval range;
    std::array<double, nodes + 1> length{};
    std::array<double, nodes> speed{};
  };

  /// Interpolates the speed at Chebyshev points and integrates it. Halves the range until the last terms are lost in
  /// the tolerance, so that the length is smooth to the fit.
  void add_stretches(const Interval& range, int depth) {
    static const auto cosines = [] {
      std::array<std::array<double, nodes>, nodes> table{};
      for (std::size_t k = 0; k < nodes; ++k) {
        for (std::size_t j = 0; j < nodes; ++j)
          table[k][j] = std::cos(pi / nodes * (static_cast<double>(j) + 0.5) * static_cast<double>(k));
      }
      return table;
    }();
    Stretch stretch{range};
    auto& [unused, length, speed] = stretch;
    for (std::size_t j = 0; j < nodes; ++j) {
      const double value =
          half_width(range) * curve_.derivatives(middle(range) + half_width(range) * cosines[1][j]).first.norm();
      for (std::size_t k = 0; k < nodes; ++k) speed[k] += 2.0 / nodes * value * cosines[k][j];
    }
    if (depth > 0 && abs(speed[nodes - 1]) + abs(speed[nodes - 2]) > tolerance_ / 4) {
      add_stretches({range.first, middle(range)}, depth - 1);
      return add_stretches({middle(range), range.second}, depth - 1);
    }
    for (std::size_t k = 1; k <= nodes; ++k)
      length[k] = (speed[k - 1] - (k + 1 < nodes ? speed[k + 1] : 0)) / static_cast<double>(2 * k);
    speed[0] /= 2;
    length[0] = -chebyshev<double>(length, -1);
    lengths_.push_back(lengths_.back() + chebyshev<double>(length, 1));
    stretches_.push_back(stretch);
  }

  [[nodiscard]] double parameter(double s) const {
    const auto i =
        static_cast<std::size_t>(std::upper_bound(lengths_.begin() + 1, lengths_.end() - 1, s) - lengths_.begin() - 1);
    const Stretch& stretch = stretches_[i];
    const double whole = lengths_[i + 1] - lengths_[i];
    const double start = whole > 0 ? std::clamp(2 * (s - lengths_[i]) / whole - 1, -1.0, 1.0) : 0;
    return middle(stretch.range) + half_width(stretch.range) * solve_in({-1, 1}, start, true, [&](double x) {
                                     const double excess = lengths_[i] + chebyshev<double>(stretch.length, x) - s;
                                     return std::pair(abs(excess) <= 4 * epsilon * lengths_.back() ? 0 : excess,
                                                      chebyshev<double>(stretch.speed, x));
                                   });
  }

  [[nodiscard]] Derivatives at(double s) const {
    const Derivatives at = curve_.derivatives(parameter(s));
    return {at.point, unit(at.first), across(at.second, unit(at.first)) / at.first.squaredNorm()};
  }

  const Curve& curve_;
  double tolerance_;
  std::vector<Stretch> stretches_;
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
                                 ? fit(ByLength(curve, tolerance).source(), tolerance)
                                 : fit(source_of(curve, curve.domain()), tolerance);
  // A spline that closes may have a corner there, which a periodic fit would round off.
  return {spline_of(fitted.spans, curve.closed() && curve.get_if<NurbsCurve>() == nullptr), fitted.error};
}

}  // namespace segre
