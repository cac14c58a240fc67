// The adapter, judged by OpenCASCADE.
#include <doctest/doctest.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <GeomAPI_ExtremaCurveCurve.hxx>
#include <GeomAPI_ProjectPointOnSurf.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_SurfaceOfRevolution.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <Standard_ConstructionError.hxx>
#include <StdFail_NotDone.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <filesystem>

#include "../../bench/random_curves.hpp"
#include "../curves.hpp"
#include "../patches.hpp"
#include "judge.hpp"

namespace segre::test {
namespace {

using Any = Handle(Geom_Surface);

/// The types of the curves, each of which must follow its parameter curves on both surfaces.
std::string checked_types(const Any& a, const Any& b) {
  const occ::IntSS answer(a, b, 1e-7);
  REQUIRE(answer.IsDone());
  std::string types;
  for (int i = 1; i <= answer.NbLines(); ++i) {
    const Handle(Geom_Curve)& curve = answer.Line(i);
    const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve);
    types += std::string((trimmed.IsNull() ? curve : trimmed->BasisCurve())->DynamicType()->Name()).substr(5) +
             (trimmed.IsNull() ? " " : "* ");
    for (const bool first : {true, false}) {
      for (const Handle(Geom2d_Curve) & image : first ? answer.LineOnS1(i) : answer.LineOnS2(i)) {
        double worst = 0;
        for (int k = 0; k <= 50; ++k) {
          const double t = std::lerp(std::max(image->FirstParameter(), curve->FirstParameter()),
                                     std::min(image->LastParameter(), curve->LastParameter()), k / 50.0);
          worst = std::max(worst,
                           (first ? a : b)
                               ->Value(image->Value(t).X(), image->Value(t).Y())
                               .Distance(curve->Value(std::clamp(t, curve->FirstParameter(), curve->LastParameter()))));
        }
        INFO(std::string((first ? a : b)->DynamicType()->Name()), " ", types);
        CHECK(worst < 2e-7);
      }
    }
  }
  CHECK(answer.TolReached3d() <= 1e-7);
  return types;
}

Any plane(const gp_Pnt& point, const gp_Dir& normal) { return new Geom_Plane(point, normal); }

double area_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::SurfaceProperties(shape, properties, 1e-10);
  return properties.Mass();
}

}  // namespace

TEST_SUITE("occ") {
  TEST_CASE("each curve is the same in OpenCASCADE") {
    for (const Curve& curve : bounded_curves()) {
      const Handle(Geom_Curve) image = occ::from_curve(curve, 1e-8);
      const bool spline = curve.kind() > CurveKind::hyperbola;
      const Curve same = spline ? Curve(to_nurbs(curve, 1e-8).curve) : curve;
      CHECK(image->IsClosed() == curve.closed());
      if (curve.closed() && !curve.rational()) CHECK((image->IsPeriodic() && image->IsCN(2)));
      const std::vector<gp_Pnt> points = points_along(image, 37);
      for (std::size_t k = 0; k < points.size(); ++k)
        CHECK((occ::to_vector(points[k].XYZ()) - samples(same, 37)[k]).norm() < 1e-12);
    }
  }

  TEST_CASE("frames of either hand, and cones that narrow") {
    gp_Ax3 left(gp_Pnt(1, 2, 3), gp_Dir(0, 1, 2));
    left.YReverse();
    const Any cut = plane({1, 2, 3.2}, {0.1, 0.4, 1});
    CHECK(checked_types(new Geom_CylindricalSurface(left, 2), cut) == "Ellipse ");
    CHECK(checked_types(new Geom_SphericalSurface(left, 2), new Geom_Plane(left)) == "Circle ");
    CHECK(checked_types(new Geom_ConicalSurface(left, -0.4, 2), cut) == "Ellipse ");
    CHECK(checked_types(new Geom_ConicalSurface(left, -0.4, 2), plane({2, 0, 0}, {1, 0, 0})) == "Hyperbola Hyperbola ");
    CHECK(checked_types(new Geom_ToroidalSurface(left, 2, 0.7), cut) == "BSplineCurve BSplineCurve ");
    CHECK(checked_types(new Geom_SphericalSurface(gp::XOY(), 2),
                        new Geom_CylindricalSurface(gp_Ax3({1, 0, 0}, gp::DZ()), 1)) == "BSplineCurve ");
    CHECK(checked_types(new Geom_ConicalSurface(gp::XOY(), 0.7, 0),
                        new Geom_ConicalSurface(gp_Ax3({1, 0.3, 0}, {0.5, 0.1, 1}), 0.6, 0))
              .starts_with("BSplineCurve "));
  }

  TEST_CASE("a trimmed surface clips the answer") {
    const Any pipe = new Geom_CylindricalSurface(gp::XOY(), 1);
    const Any part = new Geom_RectangularTrimmedSurface(pipe, 5.0, 8.0, -2.0, 0.5);
    const occ::IntSS answer(part, plane({0, 0, 0}, {0, -1, 1}), 1e-7);
    REQUIRE(answer.NbLines() == 1);
    // The ellipse has z = sin u, so it runs from u = 5 until z = 1/2.
    const std::vector<gp_Pnt> ends = points_along(answer.Line(1), 1);
    CHECK(std::min(ends[0].Z(), ends[1].Z()) == doctest::Approx(std::sin(5)));
    CHECK(std::max(ends[0].Z(), ends[1].Z()) == doctest::Approx(0.5));
    CHECK(checked_types(part, plane({0, 0, 0}, {0, -1, 1})) == "Ellipse* ");
    CHECK(checked_types(part, plane({0, 0, 0}, gp::DY())) == "Line* ");
    CHECK(checked_types(part, plane({0, 0, 1}, gp::DZ())).empty());
    CHECK(checked_types(part, plane({0, 0, 0.5}, gp::DZ())) == "Circle* ");
    const Any upper = new Geom_RectangularTrimmedSurface(new Geom_ToroidalSurface(gp::XOY(), 2, 0.5), 0.0,
                                                         std::numbers::pi / 2, false);
    const occ::IntSS arcs(upper, plane({0, 0, 0}, gp::DX()), 1e-7);
    REQUIRE(arcs.NbLines() == 2);
    CHECK(arcs.Line(1)->LastParameter() - arcs.Line(1)->FirstParameter() == doctest::Approx(std::numbers::pi / 2));
  }

  TEST_CASE("extrusions, revolutions and offsets that are quadrics give conics") {
    const Any slant = plane({0, 0, 0.2}, {0.1, 0.2, 1});
    const Handle(Geom_Curve) circle = new Geom_Circle(gp::XOY(), 1);
    const auto turned = [](const Handle(Geom_Curve) & profile) -> Any {
      return new Geom_SurfaceOfRevolution(profile, gp::OZ());
    };
    CHECK(checked_types(new Geom_SurfaceOfLinearExtrusion(circle, gp::DZ()), slant) == "Ellipse ");
    CHECK(checked_types(new Geom_SurfaceOfLinearExtrusion(
                            new Geom_TrimmedCurve(new Geom_Ellipse(gp::XOY(), 2, 1), 0, 2), {0, 1, 3}),
                        slant) == "Ellipse* ");
    CHECK(checked_types(turned(new Geom_Line({1, 0, 0}, {1, 0, 3})), slant) == "Ellipse ");
    CHECK(checked_types(turned(new Geom_Line({1, 0, 0}, {0, 1, 3})), slant) == "Ellipse ");
    CHECK(
        checked_types(turned(new Geom_TrimmedCurve(new Geom_Parabola(gp_Ax2({0, 0, -1}, gp::DY(), gp::DZ()), 1), 0, 9)),
                      slant) == "Ellipse ");
    CHECK(checked_types(new Geom_OffsetSurface(new Geom_CylindricalSurface(gp::XOY(), 1), 0.5), slant) == "Ellipse ");
    CHECK(checked_types(new Geom_OffsetSurface(new Geom_SurfaceOfLinearExtrusion(circle, gp::DZ()), 0.5), slant) ==
          "Ellipse ");
  }

  TEST_CASE("any other surface is marched") {
    const Any slant = plane({0, 0, 0.2}, {0.1, 0.2, 1});
    const auto ring = Handle(Geom_BSplineSurface)::DownCast(occ::from_surface(ring_patch(2, 0.8)));
    ring->SetUPeriodic();
    CHECK(checked_types(ring, slant) == "BSplineCurve BSplineCurve ");
    const Any hill = occ::from_surface(graph_patch({{{0.6, 0, -1}, {}, {-1}, {0.2}}}));
    CHECK(checked_types(hill, slant) == "BSplineCurve ");
    CHECK(checked_types(new Geom_RectangularTrimmedSurface(hill, 0.5, 1.0, 0.0, 1.0), slant) == "BSplineCurve ");
    CHECK(checked_types(new Geom_OffsetSurface(hill, 0.1), slant) == "BSplineCurve ");
    CHECK(checked_types(new Geom_SurfaceOfLinearExtrusion(hill->UIso(0.5), gp::DX()),
                        new Geom_SphericalSurface(gp_Ax3({0, 0, 0.6}, gp::DZ()), 0.3)) == "BSplineCurve ");
  }

  TEST_CASE("tangent points and coincidence are reported, and bad input raises") {
    const Any ball = new Geom_SphericalSurface(gp::XOY(), 1);
    const occ::IntSS touch(ball, plane({0, 0, 1}, gp::DZ()), 1e-7);
    CHECK((touch.NbLines() == 0 && touch.NbPoints() == 1 && touch.Point(1).Distance({0, 0, 1}) < 1e-15));
    CHECK(occ::IntSS(ball, new Geom_CylindricalSurface(gp::XOY(), 1), 1e-7).IsTangent(1));
    CHECK(occ::IntSS(ball, ball, 1e-7).IsCoincident());
    CHECK_THROWS_AS((void)occ::IntSS().NbLines(), StdFail_NotDone);
    CHECK_THROWS_AS(occ::IntSS(ball, ball, -1), Standard_ConstructionError);
    CHECK_THROWS_AS(occ::IntSS(ball, nullptr, 1e-7), Standard_NullObject);
  }

  TEST_CASE("a tee's edge makes valid faces on both pipes, which survive STEP") {
    const Any run = new Geom_CylindricalSurface(gp_Ax3(gp::Origin(), gp::DX(), gp::DY()), 2);
    const occ::IntSS probe(run, new Geom_CylindricalSurface(gp::XOY(), 1), 1e-7);
    const int upper = probe.Line(1)->Value(0).Z() > 0 ? 1 : 2;
    // The branch's seam goes through the start of the edge.
    const gp_Pnt start = probe.Line(upper)->Value(probe.Line(upper)->FirstParameter());
    const Handle(Geom_CylindricalSurface) branch =
        new Geom_CylindricalSurface(gp_Ax3(gp::Origin(), gp::DZ(), {start.X(), start.Y(), 0}), 1);
    const occ::IntSS tee(run, branch, 1e-7);
    const Handle(Geom_Curve)& curve = tee.Line(upper);
    const std::array images{tee.LineOnS1(upper).at(0), tee.LineOnS2(upper).at(0)};
    const BRep_Builder builder;
    const TopoDS_Edge edge = BRepBuilderAPI_MakeEdge(curve);
    builder.UpdateEdge(edge, images[0], run, {}, 2e-7);
    builder.UpdateEdge(edge, images[1], branch, {}, 2e-7);
    builder.UpdateVertex(TopoDS::Vertex(TopExp_Explorer(edge, TopAbs_VERTEX).Current()), 2e-7);

    TopoDS_Face plug = BRepBuilderAPI_MakeFace(run, BRepBuilderAPI_MakeWire(edge), true);
    // The branch's wall, from the edge up to z = 3.
    const bool rising = images[1]->Value(curve->LastParameter()).X() > images[1]->Value(curve->FirstParameter()).X();
    const gp_Pnt top(start.X(), start.Y(), 3);
    const TopoDS_Edge rim = BRepBuilderAPI_MakeEdge(branch->VIso(3));
    const auto vertex_of = [](const TopoDS_Edge& loop) {
      return TopoDS::Vertex(TopExp_Explorer(loop, TopAbs_VERTEX).Current());
    };
    const TopoDS_Edge seam =
        BRepBuilderAPI_MakeEdge(branch->UIso(0), vertex_of(edge), vertex_of(rim), start.Z(), top.Z());
    const double turn = 2 * std::numbers::pi;
    const auto straight = [](const Interval& range, const Vector2& from, const Vector2& to) {
      return occ::from_curve(ParameterCurve{1, {range.first, range.first, range.second, range.second}, {from, to}});
    };
    builder.UpdateEdge(rim, straight({0, turn}, {0, 3}, {turn, 3}), branch, {}, 1e-7);
    builder.UpdateEdge(seam, straight({start.Z(), 3}, {turn, start.Z()}, {turn, 3}),
                       straight({start.Z(), 3}, {0, start.Z()}, {0, 3}), branch, {}, 1e-7);
    TopoDS_Wire border;
    builder.MakeWire(border);
    for (const TopoDS_Shape& side :
         {rising ? TopoDS_Shape(edge) : edge.Reversed(), TopoDS_Shape(seam), rim.Reversed(), seam.Reversed()})
      builder.Add(border, side);
    TopoDS_Face wall;
    builder.MakeFace(wall, branch, 1e-7);
    builder.Add(wall, border);
    CHECK(BRepCheck_Analyzer(plug).IsValid());
    CHECK(BRepCheck_Analyzer(wall).IsValid());
    // 2π · 3 − ∮ √(4 − sin² u) du, where the integral is 8 E(1/4).
    CHECK(area_of(wall) == doctest::Approx(6 * std::numbers::pi - 8 * 1.4674622093394272).epsilon(1e-6));

    TopoDS_Compound both;
    builder.MakeCompound(both);
    builder.Add(both, plug);
    builder.Add(both, wall);
    const std::string path = std::filesystem::current_path() / "tee.step";
    STEPControl_Writer writer;
    writer.Transfer(both, STEPControl_AsIs);
    REQUIRE(writer.Write(path.c_str()) == IFSelect_RetDone);
    STEPControl_Reader reader;
    REQUIRE(reader.ReadFile(path.c_str()) == IFSelect_RetDone);
    reader.TransferRoots();
    std::filesystem::remove(path);
    CHECK(BRepCheck_Analyzer(reader.OneShape()).IsValid());
    CHECK(area_of(reader.OneShape()) == doctest::Approx(area_of(both)).epsilon(1e-6));
    for (TopExp_Explorer read(reader.OneShape(), TopAbs_EDGE); read.More(); read.Next())
      CHECK(BRep_Tool::Tolerance(TopoDS::Edge(read.Current())) < 1e-6);
  }

  TEST_CASE("no minimum that GeomAPI_ExtremaCurveCurve finds is missed") {
    Random random(21);
    int seen = 0;
    for (int trial = 0; trial < 150; ++trial) {
      const Curve a = bench::random_curve(random);
      const Curve b = bench::random_curve(random);
      const std::array images{occ::from_curve(a, 1e-9), occ::from_curve(b, 1e-9)};
      const GeomAPI_ExtremaCurveCurve peer(images[0], images[1]);
      const std::vector<Approach> minima = closest_approach(a, b).minima;
      for (int i = 1; i <= peer.NbExtrema(); ++i) {
        std::array<double, 2> at{};
        peer.Parameters(i, at[0], at[1]);
        // It also gives maxima and saddles.
        bool least = true;
        for (int k = 0; k < 64; ++k)
          least = least && images[0]
                                   ->Value(at[0] + 1e-3 * std::cos(k * 0.0982))
                                   .Distance(images[1]->Value(at[1] + 1e-3 * std::sin(k * 0.0982))) > peer.Distance(i);
        seen += least ? 1 : 0;
        if (least)
          CHECK(std::ranges::any_of(minima,
                                    [&](const Approach& x) { return std::abs(x.distance - peer.Distance(i)) < 1e-5; }));
      }
    }
    CHECK(seen > 100);
  }
}

}  // namespace segre::test
