// Curves and parameter curves on every class of surface, judged by evaluating the surface that was given.
#include <doctest/doctest.h>

#include <GeomConvert.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_BezierCurve.hxx>
#include <Geom_BezierSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Geom_OffsetSurface.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>

#include "../patches.hpp"
#include "../support.hpp"
#include "checked.hpp"
#include "other_elementary.hpp"

#if OCC_VERSION_MAJOR >= 8
#include <GeomEval_EllipsoidSurface.hxx>
#include <GeomEval_HyperboloidSurface.hxx>
#include <GeomEval_ParaboloidSurface.hxx>
#endif

namespace segre::test {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

Given extruded(const Profile& profile) { return new Geom_SurfaceOfLinearExtrusion(profile, {0, 0.2, 1}); }
Profile arc(const Profile& whole, double first, double last) { return new Geom_TrimmedCurve(whole, first, last); }

/// In the plane y = 0, with its X along z.
gp_Ax2 meridian(double x, double z = 0) { return {{x, 0, z}, gp::DY(), gp::DZ()}; }

Profile bezier(const std::vector<gp_Pnt>& poles) {
  return new Geom_BezierCurve(NCollection_Array1<gp_Pnt>(poles[0], 1, static_cast<int>(poles.size())));
}

Given bezier_patch() {
  NCollection_Array2<gp_Pnt> poles(0, 2, 0, 2);
  for (int k = 0; k < 9; ++k)
    poles(k / 3, k % 3) = {1.5 * (k - k % 3 - 3) / 3, 1.5 * (k % 3 - 1), k * k % 5 * 0.4 - 0.6};
  return new Geom_BezierSurface(poles);
}

std::vector<std::pair<std::string, Given>> every_class() {
  const Given cylinder = new Geom_CylindricalSurface(gp::XOY(), 1);
  const Given torus = new Geom_ToroidalSurface(gp::XOY(), 1.5, 0.6);
  const Profile ellipse = new Geom_Ellipse(gp::XOY(), 2, 1);
  const Profile vase = bezier({{0, 0, -1}, {2, 0, -1}, {0.2, 0.3, 0.5}, {1.2, 0, 1.5}});
  const Given ring = occ::from_surface(ring_patch(1.5, 0.6));
  const auto periodic = Handle(Geom_BSplineSurface)::DownCast(ring->Copy());
  periodic->SetUPeriodic();
  return {
    {"plane", part(new Geom_Plane(gp::XOY()), {-1, 2}, {-2, 1})}, {"cylinder", cylinder},
        {"cylinder over one turn", part(cylinder, {0, full_turn}, {-2, 2})},
        {"cylinder across its seam", part(cylinder, {4, 9}, {-1, 1})},
        {"cone", part(new Geom_ConicalSurface(gp::XOY(), 0.5, 0.4), {0, full_turn}, {-3, 2})},
        {"sphere", new Geom_SphericalSurface(gp::XOY(), 1.5)}, {"torus", torus},
        {"torus over one turn", part(torus, {1, 1 + full_turn}, {0, full_turn})}, {"Bezier", bezier_patch()},
        {"trimmed Bezier", part(bezier_patch(), {0.2, 0.9}, {0.1, 0.7})}, {"closed B-spline", ring},
        {"periodic B-spline", periodic}, {"revolved circle", revolved(new Geom_Circle(meridian(2), 0.7))},
        {"revolved half circle", revolved(arc(new Geom_Circle(meridian(0), 1.5), 0, full_turn / 2))},
        {"circle about its diameter", revolved(new Geom_Circle(meridian(0), 1.5))},
        {"circle, half revolved",
         part(revolved(new Geom_Circle(meridian(0), 1.5)), {0, full_turn / 2}, {0, full_turn})},
        {"revolved line", revolved(arc(new Geom_Line({1, 0, 0}, {1, 0, 2}), -4, 2))},
        {"revolved skew line", revolved(arc(new Geom_Line({1, 0, 0}, {0, 1, 2}), -2, 2))},
        {"revolved level line", revolved(arc(new Geom_Line({1, 0, 0}, gp::DY()), -1, 2))},
        {"revolved parabola", revolved(arc(new Geom_Parabola(meridian(0, -1), 0.3), -1, 2))},
        {"revolved ellipse", revolved(new Geom_Ellipse(meridian(1.5), 0.9, 0.5))}, {"revolved Bezier", revolved(vase)},
        {"partly revolved Bezier", part(revolved(vase), {1, 5}, {0.1, 1})},
        {"extruded line", part(extruded(new Geom_Line({0, 0, 0}, {1, 1, 0})), {-2, 2}, {-1, 2})},
        {"extruded ellipse", part(extruded(ellipse), {0, full_turn}, {-2, 2})},
        {"extruded hyperbola", part(extruded(new Geom_Hyperbola(gp::XOY(), 0.5, 1)), {-1, 1.5}, {-2, 2})},
        {"extruded Bezier", part(extruded(bezier({{-2, 0, 0}, {0, 2, 0}, {0, -2, 0}, {2, 0, 0}})), {0, 1}, {-2, 2})},
        {"extruded offset", part(extruded(new Geom_OffsetCurve(ellipse, 0.4, gp::DZ())), {0, full_turn}, {-2, 2})},
        {"offset cylinder", part(new Geom_OffsetSurface(cylinder, 0.3), {0, full_turn}, {-2, 2})},
        {"offset Bezier", new Geom_OffsetSurface(bezier_patch(), 0.1)},
#if OCC_VERSION_MAJOR < 8
        {"ellipsoid", new OtherElementary(gp::XOY(), 0)}, {"dented ellipsoid", new OtherElementary(gp::XOY(), 0.1)},
#else
        {"ellipsoid", new GeomEval_EllipsoidSurface(gp::XOY(), 2, 1.5, 1)},
        {"paraboloid", part(new GeomEval_ParaboloidSurface(gp::XOY(), 0.5), {0, full_turn}, {0, 2})},
        {"hyperboloid", part(new GeomEval_HyperboloidSurface(gp::XOY(), 1, 0.7), {0, full_turn}, {-1, 1})},
#endif
  };
}

}  // namespace

TEST_SUITE("surfaces") {
  TEST_CASE("seeded planes and pipes against every class of surface") {
    for (const auto& entry : every_class()) {
      Random random(5);
      int lines = 0;
      for (int trial = 0; trial < 6; ++trial) {
        INFO(entry.first, " ", trial);
        const gp_Pnt point = occ::to_point(random.vector());
        const gp_Ax3 at(point, occ::to_point(random.vector()).XYZ());
        const double radius = trial % 2 == 0 ? 0 : random.uniform(0.4, 1.2);
        const occ::IntSS answer =
            checked(entry.second, radius > 0 ? Given(new Geom_CylindricalSurface(at, radius)) : new Geom_Plane(at));
        lines += answer.NbLines();
        check_nothing_is_missing(answer, entry.second, [&](const gp_Pnt& x) {
          return radius > 0 ? gp_Lin(at.Axis()).Distance(x) - radius : gp_Vec(point, x).Dot(at.Direction());
        });
      }
      CHECK(lines >= 3);
    }
  }

  TEST_CASE("planes through the axis, and along a seam") {
    for (const auto& entry : every_class()) {
      INFO(entry.first);
      CHECK(checked(entry.second, new Geom_Plane({}, gp_Dir(0.6, 0.8, 0))).NbLines() > 0);
      checked(entry.second, new Geom_Plane({}, gp::DY()));
    }
  }

  TEST_CASE("known answers on sweeps") {
    const Given slant = new Geom_Plane({0, 0, 0.3}, gp_Dir(0.2, 0.1, 1));
    const occ::IntSS ring = checked(revolved(new Geom_Circle(meridian(2), 0.7)), slant);
    CHECK((ring.NbLines() == 1 && ring.Line(1)->IsClosed()));
    const occ::IntSS pipe = checked(part(new Geom_CylindricalSurface(gp::XOY(), 1), {0, full_turn}, {-2, 2}), slant);
    CHECK(pipe.NbLines() == 1);
    const Profile offset = new Geom_OffsetCurve(new Geom_Ellipse(gp::XOY(), 2, 1), 0.4, gp::DZ());
    CHECK(checked(new Geom_SurfaceOfLinearExtrusion(offset, gp::DZ()), slant).NbLines() == 1);
    // The ring 1 <= r <= √5, covered twice.
    const occ::IntSS washer =
        checked(revolved(arc(new Geom_Line({1, 0, 0}, gp::DY()), -2, 2)), new Geom_Plane({0.4, 0, 0}, gp::DX()));
    REQUIRE(washer.NbLines() == 2);
    for (const int i : {1, 2})
      CHECK(washer.Line(i)->LastParameter() - washer.Line(i)->FirstParameter() ==
            doctest::Approx(std::sqrt(4.84) - std::sqrt(0.84)));
  }

#if OCC_VERSION_MAJOR < 8
  TEST_CASE("an elementary surface of another class is the quadric that it is, or a function") {
    const gp_Ax3 at({30, -20, 10}, {1, 2, 3});
    const Given ellipsoid = new OtherElementary(at, 0);
    CHECK(occ::to_surface(ellipsoid).get_if<Quadric>() != nullptr);
    CHECK(occ::to_surface(new OtherElementary(at, 1e-9)).get_if<ParametricSurface>() != nullptr);
    const auto cut = Handle(Geom_Ellipse)::DownCast(checked(ellipsoid, new Geom_Plane(at)).Line(1));
    REQUIRE(!cut.IsNull());
    CHECK(std::abs(cut->MajorRadius() - 2) + std::abs(cut->MinorRadius() - 1.5) < 1e-10);
  }
#endif

  TEST_CASE("OpenCASCADE's curves keep their parameters") {
    const Profile circle = new Geom_Circle(meridian(1), 2);
    for (const Profile& given :
         {arc(new Geom_Line({1, 2, 3}, {1, 1, 0}), -1, 2), circle, arc(circle, 5, 8),
          Profile(new Geom_Ellipse(meridian(1), 2, 1)), arc(new Geom_Hyperbola(meridian(1), 1, 2), -1, 2),
          arc(new Geom_Parabola(meridian(1), 0.3), -1, 2), bezier({{0, 0, 0}, {1, 2, 0}, {2, 0, 1}}),
          arc(GeomConvert::CurveToBSplineCurve(circle), 5, 8)}) {
      const Curve curve = occ::to_curve(given);
      CHECK(curve.domain().first == doctest::Approx(given->FirstParameter()));
      CHECK(curve.domain().second == doctest::Approx(given->LastParameter()));
      for (const double share : {0.0, 0.3, 0.8, 1.0}) {
        const double t = std::lerp(curve.domain().first, curve.domain().second, share);
        CHECK(occ::to_point(curve.point(t)).Distance(given->Value(t)) < 1e-13);
      }
    }
    CHECK_THROWS_AS(occ::to_curve(new Geom_OffsetCurve(circle, 1, gp::DY())), InvalidInput);
  }
}

}  // namespace segre::test
