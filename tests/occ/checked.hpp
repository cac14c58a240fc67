// IntSS with its curves and parameter curves checked, by evaluating the surfaces that were given.
#pragma once

#include <doctest/doctest.h>

#include <BRepCheck_Edge.hxx>
#include <BRep_Builder.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Wire.hxx>

#include "judge.hpp"

namespace segre::test {

using Given = Handle(Geom_Surface);
using Profile = Handle(Geom_Curve);
inline constexpr double allowed = 2e-7;

inline Given revolved(const Profile& profile) { return new Geom_SurfaceOfRevolution(profile, gp::OZ()); }
inline Given part(const Given& whole, const Interval& u, const Interval& v) {
  return new Geom_RectangularTrimmedSurface(whole, u.first, u.second, v.first, v.second);
}

/// The verdict of BRepCheck on an edge that has the curve and one piece of its image.
inline bool passes_check(const Profile& curve, const Handle(Geom2d_Curve) & image, const Given& surface) {
  const BRep_Builder builder;
  TopoDS_Edge edge;
  builder.MakeEdge(edge, curve, allowed);
  builder.UpdateEdge(edge, image, surface, {}, allowed);
  builder.Range(edge, image->FirstParameter(), image->LastParameter());
  TopoDS_Wire wire;
  builder.MakeWire(wire);
  builder.Add(wire, edge);
  TopoDS_Face face;
  builder.MakeFace(face, surface, allowed);
  builder.Add(face, wire);
  const Handle(BRepCheck_Edge) check = new BRepCheck_Edge(edge);
  check->InContext(face);
  return check->Status().First() == BRepCheck_NoError && check->StatusOnShape(face).First() == BRepCheck_NoError;
}

/// The pieces must cover the curve, stay in the surface's range, and map onto the curve.
inline void check_images(const Profile& curve, const std::vector<Handle(Geom2d_Curve)>& images, const Given& surface) {
  std::array<Interval, 2> range;
  surface->Bounds(range[0].first, range[0].second, range[1].first, range[1].second);
  // An unbounded line or conic is cut off, far away.
  REQUIRE(!images.empty());
  const auto end_of = [&](double own, double cut_off) {
    return Precision::IsInfinite(own) && curve->Value(cut_off).Distance({}) > 100 ? cut_off : own;
  };
  double reached = end_of(curve->FirstParameter(), images.front()->FirstParameter());
  double worst = 0;
  double outside = 0;
  for (const Handle(Geom2d_Curve) & image : images) {
    REQUIRE(!image.IsNull());
    CHECK(std::abs(image->FirstParameter() - reached) < 1e-9);
    reached = image->LastParameter();
    for (int k = 0; k <= 60; ++k) {
      const double t = std::lerp(image->FirstParameter(), reached, k / 60.0);
      const gp_Pnt2d uv = image->Value(t);
      const gp_Pnt2d held(surface->IsUPeriodic() ? uv.X() : std::clamp(uv.X(), range[0].first, range[0].second),
                          surface->IsVPeriodic() ? uv.Y() : std::clamp(uv.Y(), range[1].first, range[1].second));
      worst = std::max(worst, surface->Value(uv.X(), uv.Y()).Distance(curve->Value(t)));
      outside = std::max(outside, uv.Distance(held));
    }
    CHECK(passes_check(curve, image, surface));
  }
  CHECK(std::abs(end_of(curve->LastParameter(), reached) - reached) < 1e-9);
  CHECK(worst < allowed);
  CHECK(outside < 1e-5);
}

/// Bisects each side of a grid on `a` along which `level` changes sign. The answer must pass through every such point.
inline void check_nothing_is_missing(const occ::IntSS& answer, const Given& a,
                                     const std::function<double(gp_Pnt)>& level) {
  constexpr int cells = 7;
  std::array<double, 4> range{};
  a->Bounds(range[0], range[1], range[2], range[3]);
  for (double& end : range) end = Precision::IsInfinite(end) ? std::copysign(3, end) : end;
  for (int k = 0; k < 2 * cells * cells; ++k) {
    const int cell = k / 2;
    const auto at = [&](double share) {
      const Vector2 place = Vector2(cell % cells + 0.02, (cell - cell % cells) / (1.0 * cells) + 0.03) +
                            0.95 * share * Vector2::Unit(k % 2);
      return a->Value(std::lerp(range[0], range[1], place.x() / cells),
                      std::lerp(range[2], range[3], place.y() / cells));
    };
    if (level(at(0)) * level(at(1)) >= 0) continue;
    Interval bracket(0, 1);
    for (int bit = 0; bit < 40; ++bit) {
      const double middle = (bracket.first + bracket.second) / 2;
      (level(at(middle)) * level(at(0)) > 0 ? bracket.first : bracket.second) = middle;
    }
    CHECK(distance_to(answer, at(bracket.first)) < 1e-4);
  }
}

inline occ::IntSS checked(const Given& a, const Given& b) {
  occ::IntSS answer(a, b, 1e-7);
  REQUIRE(answer.IsDone());
  for (int i = 1; i <= answer.NbLines(); ++i) {
    check_images(answer.Line(i), answer.LineOnS1(i), a);
    check_images(answer.Line(i), answer.LineOnS2(i), b);
  }
  CHECK(answer.TolReached3d() <= 1e-7);
  return answer;
}

}  // namespace segre::test
