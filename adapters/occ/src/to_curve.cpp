// OpenCASCADE's curves as segre's.
#include <GeomAdaptor_Curve.hxx>
#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BezierCurve.hxx>
#include <gp_Circ.hxx>
#include <gp_Elips.hxx>
#include <gp_Hypr.hxx>
#include <gp_Lin.hxx>
#include <gp_Parab.hxx>

#include "source.hpp"

namespace segre::occ {
namespace {

Curve curve_of(const Handle(Geom_BSplineCurve) & given) {
  Handle(Geom_BSplineCurve) spline = given;
  if (given->IsPeriodic()) {
    spline = Handle(Geom_BSplineCurve)::DownCast(given->Copy());
    spline->SetNotPeriodic();
  }
  const NCollection_Array1<double>& knots = spline->KnotSequence();
  NurbsCurve curve{.degree = spline->Degree(), .knots = {&knots.First(), &knots.Last() + 1}};
  curve.periodic = given->IsPeriodic();
  for (int i = 1; i <= spline->NbPoles(); ++i) {
    curve.points.push_back(to_vector(spline->Pole(i).XYZ()));
    if (spline->IsRational()) curve.weights.push_back(spline->Weight(i));
  }
  return Curve(curve);
}

template <class Conic, class... Sizes>
Curve conic_at(const gp_Ax2& frame, Sizes... sizes) {
  const Placement at = placement_of(frame);
  return Curve(Conic{at.origin, at.z_axis, at.x_axis, sizes...});
}

Curve whole_curve(const GeomAdaptor_Curve& curve) {
  switch (curve.GetType()) {
    case GeomAbs_Line:
      return Curve(Line{to_vector(curve.Line().Location().XYZ()), to_vector(curve.Line().Direction().XYZ())});
    case GeomAbs_Circle:
      return conic_at<Circle>(curve.Circle().Position(), curve.Circle().Radius());
    case GeomAbs_Ellipse:
      return conic_at<Ellipse>(curve.Ellipse().Position(), curve.Ellipse().MajorRadius(),
                               curve.Ellipse().MinorRadius());
    case GeomAbs_Hyperbola:
      return conic_at<Hyperbola>(curve.Hyperbola().Position(), curve.Hyperbola().MajorRadius(),
                                 curve.Hyperbola().MinorRadius());
    case GeomAbs_Parabola:
      return conic_at<Parabola>(curve.Parabola().Position(), curve.Parabola().Focal());
    case GeomAbs_BezierCurve:
      return curve_of(GeomConvert::CurveToBSplineCurve(curve.Bezier()));
    case GeomAbs_BSplineCurve:
      return curve_of(curve.BSpline());
    default:
      throw InvalidInput("curve", "is no line, conic or spline");
  }
}

}  // namespace

Curve to_curve(const Handle(Geom_Curve) & curve) {
  if (curve.IsNull()) throw InvalidInput("curve", "is null");
  const Curve whole = whole_curve(GeomAdaptor_Curve(curve));
  const auto finite_or_not = [](double t) { return Precision::IsInfinite(t) ? std::copysign(HUGE_VAL, t) : t; };
  return part_of(whole, {finite_or_not(curve->FirstParameter()), finite_or_not(curve->LastParameter())});
}

Curve part_of(const Curve& whole, const Interval& range) {
  const Interval domain = whole.domain();
  if (range == domain) return whole;
  if (whole.closed()) return whole.trimmed(range.first, std::min(range.second, range.first + length(domain)));
  return whole.trimmed(std::max(range.first, domain.first), std::min(range.second, domain.second));
}

}  // namespace segre::occ
