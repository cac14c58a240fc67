// Where two Bézier curves meet, in three ways: plain crossings in double, contacts within a tolerance, and exactly.
#pragma once

#include "numeric/numbers/wide.hpp"
#include "planar/internals.hpp"

namespace segre::detail {

template <class T>
struct Events {
  struct Point {
    std::array<T, 2> parameters;
    bool tangent = false;
  };

  SmallVector<Point, 4> points;
  /// From one pair of parameters to another, with the first curve's rising.
  SmallVector<std::array<std::array<T, 2>, 2>, 1> overlaps;
};

/// False unless all that the curves share is crossings that are clear of tangency and of the ends.
bool plain_crossings(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance, Events<double>& out);

/// A parameter within the tolerance of an end is that end.
Events<double> near_events(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance);

/// An end is exactly 0 or 1. The other parameters have exact_precision() bits.
Events<Wide> exact_events(const planar::BezierCurve& a, const planar::BezierCurve& b);
long exact_precision(const planar::BezierCurve& a, const planar::BezierCurve& b);

}  // namespace segre::detail
