// Splines that are twice differentiable, from spans that share a point and two derivatives with their neighbours.
#pragma once

#include <functional>

#include "geometry/curves/basis.hpp"

namespace segre::detail {

/// A polynomial span of degree 5 or more.
struct HermiteSpan {
  Interval range;
  Polygon<Vector3> points;
  /// Whether it starts with the two derivatives with which the one before ends.
  bool smooth = true;

  /// Only the three points at each end are set.
  HermiteSpan(const Interval& over, const Derivatives& start, const Derivatives& end, std::size_t degree);
  HermiteSpan(const Interval& over, Polygon<Vector3> bezier) : range(over), points(std::move(bezier)) {}

  /// At a share of the range.
  [[nodiscard]] Vector3 at(double share) const;
};

/// Joins spans of one degree that follow each other. A periodic spline must be smooth all round.
NurbsCurve spline_of(const std::vector<HermiteSpan>& spans, bool periodic);

/// A function to fit. `near` is an estimate of its value, for a function with several branches.
struct FitSource {
  std::function<Derivatives(double t, const Vector3& near)> derivatives;
  std::function<Vector3(double t, const Vector3& near)> value;
  /// How far a fitted value is from the true one.
  std::function<double(double t, const Vector3& fitted)> error;
  /// Where the function may not be smooth, ascending, with the ends of the range first and last.
  std::vector<double> stops;
  /// Where the function may change quickly, ascending. The fit is measured there too.
  std::vector<double> marks{};
  /// Of the coordinates in which `error` is measured.
  double magnitude = 0;
  Vector3 near_start{0, 0, 0};
  /// If the function is a curve's point, that curve. Its points then come several at once, in place of `value` and
  /// `error`.
  const Curve* curve = nullptr;
};

struct FittedSpans {
  std::vector<HermiteSpan> spans;
  /// It exceeds the tolerance only where rounding leaves no better fit.
  double error = 0;
};

/// Spans of degree 7, each about as long as the tolerance allows. A tolerance below the rounding of the coordinates, or
/// below the noise that the source's values turn out to have, is raised.
FittedSpans fit(const FitSource& source, double tolerance);

}  // namespace segre::detail
