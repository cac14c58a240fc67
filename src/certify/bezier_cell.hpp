// A rational Bézier arc that stands for a part of a curve, rounding included.
//
// In a quadric, the arc Σ Bᵢ wᵢ (yᵢ, 1) gives a polynomial of twice its degree over the square of its weight. The
// ratios of their Bernstein coefficients bound Q, and are weighted means of the polar values Q(yᵢ, yⱼ).
#pragma once

#include <functional>

#include "certify/equation.hpp"
#include "segre/curve.hpp"

namespace segre::detail {

class BezierCell {
 public:
  /// The errors are Bernstein coefficients too. Their polynomials bound how far the homogeneous point that
  /// Curve::point() computes may be from that of the arc.
  struct Control {
    Vector3 position;
    double weight;
    double position_error;
    double weight_error;
  };
  using Controls = SmallVector<Control, 21>;

  explicit BezierCell(Controls controls) : controls_(std::move(controls)) {}

  /// Null if the weight may vanish.
  [[nodiscard]] std::optional<Enclosure> enclosure() const;

  /// Doubles are tried first, and pairs of them if the bound is above `enough` and rounding may be why.
  [[nodiscard]] double distance(const Equation& equation, const Enclosure& points, double enough) const;

  /// Keeps the second half, and returns the first.
  BezierCell halve();

  [[nodiscard]] double weight(std::size_t k) const { return controls_[k].weight; }

  /// Its first point.
  [[nodiscard]] BezierCell start() const { return BezierCell({controls_.front()}); }

  /// In steps of about a nanosecond, besides what distance() counts.
  [[nodiscard]] std::size_t cost() const { return 150 + 16 * controls_.size(); }

  /// Keeps the part between two shares of its parameter.
  void restrict(double first, double last);

 private:
  BezierCell split(double share);

  template <class T>
  [[nodiscard]] Interval values(const Matrix<T>& matrix, const Enclosure& points) const;

  Controls controls_;
};

/// The origin of a curve's cells. Its own, if it has homogeneous coordinates, as their errors are about that.
Vector3 cell_origin(const Curve& curve, const Interval& range);

/// Visits cells that cover a finite range of a curve, which must not be a SmoothQuartic, while `visit` is true. Terms
/// of a series that move the curve by less than `negligible` may be counted as errors.
bool each_bezier_cell(const Curve& curve, const Interval& range, double negligible,
                      const std::function<bool(BezierCell&)>& visit);

/// A curve's range in its loop's own parameter, with room for the rounding of that.
Interval loop_range(const Curve& curve, const Interval& range);

}  // namespace segre::detail
