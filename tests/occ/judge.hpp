// OpenCASCADE's own view of the adapter's curves.
#pragma once

#include <GeomAPI_ProjectPointOnCurve.hxx>
#include <Precision.hxx>

#include "segre/occ.hpp"

namespace segre::test {

/// Along all of a bounded curve, and along some of an unbounded one.
inline std::vector<gp_Pnt> points_along(const Handle(Geom_Curve) & curve, int count) {
  const double first = curve->FirstParameter();
  const double last = curve->LastParameter();
  const double middle = std::clamp(0.0, first, last);
  std::vector<gp_Pnt> points;
  for (int k = 0; k <= count; ++k)
    points.push_back(
        curve->Value(std::lerp(Precision::IsInfinite(first) ? middle - 3 : first,
                               Precision::IsInfinite(last) ? middle + 3 : last, static_cast<double>(k) / count)));
  return points;
}

/// To the nearest curve or point of an answer.
inline double distance_to(const occ::IntSS& answer, const gp_Pnt& x) {
  double least = HUGE_VAL;
  for (int i = 1; i <= answer.NbPoints(); ++i) least = std::min(least, answer.Point(i).Distance(x));
  for (int i = 1; i <= answer.NbLines(); ++i) {
    const GeomAPI_ProjectPointOnCurve feet(x, answer.Line(i));
    if (feet.NbPoints() > 0) least = std::min(least, feet.LowerDistance());
    for (const gp_Pnt& end : points_along(answer.Line(i), 1)) least = std::min(least, end.Distance(x));
  }
  return least;
}

}  // namespace segre::test
