// Where a curve crosses, touches or lies on a surface.
#pragma once

#include "marching/budget.hpp"
#include "marching/sheet.hpp"
#include "spline/arcs.hpp"

namespace segre::detail {

struct Meetings {
  struct Overlap {
    Interval range;
    /// Whether the curve leaves the surface there, rather than ending or crossing a border.
    std::array<bool, 2> fades{};
  };

  std::vector<CurveContact::Point> points;
  std::vector<Overlap> overlaps;
};

/// Over arcs of the curve that follow each other. A contact is whatever is within `limit`.
Meetings meet(const Curve& curve, const std::vector<BezierArc>& arcs, const Sheet& sheet, double limit, Budget& budget);

}  // namespace segre::detail
