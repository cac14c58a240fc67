// Extrusions and revolutions of seeded splines: any number of spans, any degree, periodic or not.
#include <doctest/doctest.h>

#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRepPrimAPI_MakeBox.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_Plane.hxx>
#include <Geom_SurfaceOfLinearExtrusion.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>

#include "../support.hpp"
#include "checked.hpp"

namespace segre::test {
namespace {

/// In the plane y = 0, between x = 1 and x = 3: a loop, or a curve that rises from z = −1 to 1 beyond x = 2. Its knots
/// are uneven, and start far from 0.
Handle(Geom_BSplineCurve) random_profile(Random& random, int spans, int degree, bool periodic) {
  NCollection_Array1<double> knots(1, spans + 1);
  NCollection_Array1<int> counts(1, spans + 1);
  for (int i = 1; i <= spans + 1; ++i) {
    knots(i) = i == 1 ? random.uniform(-50, 50) : knots(i - 1) + random.uniform(0.5, 1.5);
    counts(i) = periodic || (i > 1 && i <= spans) ? 1 : degree + 1;
  }
  NCollection_Array1<gp_Pnt> poles(1, periodic ? spans : spans + degree);
  for (int i = 1; i <= poles.Length(); ++i) {
    const double size = random.uniform(0.7, 1);
    const double angle = 2 * std::numbers::pi * i / spans;
    poles(i) = periodic ? gp_Pnt(2 + size * std::cos(angle), 0, size * std::sin(angle))
                        : gp_Pnt(2 + size, 0, 2.0 * (i - 1) / (poles.Length() - 1) - 1);
  }
  return new Geom_BSplineCurve(poles, knots, counts, degree, periodic);
}

/// Every other one is periodic. Each number of spans comes in turn, since an array's size decides what a slip hits.
Handle(Geom_BSplineCurve) seeded_profile(Random& random, int trial) {
  const int degree = random.integer(2, 5);
  const bool periodic = trial % 2 == 1;
  return random_profile(random, trial / 2 + (periodic ? degree + 2 : 1), degree, periodic);
}

/// The region within a loop, or between an open profile and x = 1.
struct Section {
  explicit Section(const Handle(Geom_BSplineCurve) & profile) {
    BRepBuilderAPI_MakeWire border(BRepBuilderAPI_MakeEdge(profile).Edge());
    std::vector<gp_Pnt> corners = points_along(profile, 4000);
    if (!profile->IsPeriodic()) {
      for (const gp_Pnt& next : {gp_Pnt(1, 0, 1), gp_Pnt(1, 0, -1), profile->StartPoint()}) {
        border.Add(BRepBuilderAPI_MakeEdge(corners.back(), next).Edge());
        corners.push_back(next);
      }
    }
    face = BRepBuilderAPI_MakeFace(border.Wire(), true);
    for (std::size_t k = 1; k < corners.size(); ++k) {
      const Vector2 a(corners[k - 1].X(), corners[k - 1].Z());
      const Vector2 b(corners[k].X(), corners[k].Z());
      const double triangle = (a.x() * b.y() - a.y() * b.x()) / 2;
      area += triangle;
      moment += triangle * (a + b) / 3;
    }
  }

  TopoDS_Face face;
  double area = 0;
  /// The integrals of x and of z.
  Vector2 moment{0, 0};
};

void check_common(const TopoDS_Shape& a, const TopoDS_Shape& b, double volume) {
  const occ::BooleanResult common = occ::common(a, b);
  CHECK(BRepCheck_Analyzer(common.shape).IsValid());
  CHECK(common.face_face.fallbacks == 0);
  // The usual rule of integration does not see the knots of a sweep's profile.
  GProp_GProps properties;
  BRepGProp::VolumePropertiesGK(common.shape, properties, 1e-6, true, true);
  CHECK(properties.Mass() == doctest::Approx(volume).epsilon(1e-5));
}

/// A quarter of what is revolved about Z, clear of the seam.
TopoDS_Shape quadrant() { return BRepPrimAPI_MakeBox(gp_Ax2({0, 0, -2}, gp::DZ(), {1, 2, 0}), 4, 4, 4); }

}  // namespace

TEST_SUITE("sweeps") {
  TEST_CASE("planes against sweeps of seeded splines") {
    Random random(50);
    for (int trial = 0; trial < 24; ++trial) {
      const Handle(Geom_BSplineCurve) profile = seeded_profile(random, trial);
      INFO(trial, ": ", profile->NbKnots() - 1, " spans of degree ", profile->Degree());
      const Interval whole(profile->FirstParameter(), profile->LastParameter());
      // A part of a loop runs across its seam.
      const Interval some(std::lerp(whole.first, whole.second, random.uniform(0.3, 0.4)),
                          std::lerp(whole.first, whole.second, profile->IsPeriodic() ? 1.2 : 0.9));
      for (const Interval& range : {whole, some}) {
        const gp_Pnt point = profile->Value(std::lerp(range.first, range.second, random.uniform(0.1, 0.9)));
        const gp_Dir normal = occ::to_point(random.vector(0.3) + Vector3(0, 1, 0.3)).XYZ();
        for (const Given& sweep : {part(new Geom_SurfaceOfLinearExtrusion(profile, gp::DY()), range, {-4, 4}),
                                   part(revolved(profile), {-1, 1}, range)}) {
          const occ::IntSS answer = checked(sweep, new Geom_Plane(point, normal));
          CHECK(distance_to(answer, point) < 1e-6);
          check_nothing_is_missing(answer, sweep, [&](const gp_Pnt& x) { return gp_Vec(point, x).Dot(normal); });
        }
      }
    }
  }

  TEST_CASE("Booleans on sweeps of seeded splines") {
    Random random(51);
    for (int trial = 0; trial < 24; ++trial) {
      const Handle(Geom_BSplineCurve) profile = seeded_profile(random, trial);
      INFO(trial, ": ", profile->NbKnots() - 1, " spans of degree ", profile->Degree());
      const Section section(profile);
      // The prism's part below y = 2 + slope · (x, z).
      const Vector2 slope(random.uniform(-0.3, 0.3), random.uniform(-0.3, 0.3));
      const gp_Ax2 top({0, 2, 0}, {slope.x(), -1, slope.y()});
      const gp_Vec corner = -5 * (top.XDirection().XYZ() + top.YDirection().XYZ());
      check_common(BRepPrimAPI_MakePrism(section.face, gp_Vec(0, 4, 0)),
                   BRepPrimAPI_MakeBox(top.Translated(corner), 10, 10, 10),
                   2 * section.area + slope.dot(section.moment));
      check_common(BRepPrimAPI_MakeRevol(section.face, gp::OZ()), quadrant(),
                   std::numbers::pi / 2 * section.moment.x());
    }
  }

  TEST_CASE("a face whose parameters pass a whole turn, within its tolerance") {
    Random random(52);
    const Section section(random_profile(random, 1, 3, false));
    const TopoDS_Shape ring = BRepPrimAPI_MakeRevol(section.face, gp::OZ());
    const TopoDS_Face wall = TopoDS::Face(TopExp_Explorer(ring, TopAbs_FACE).Current());
    REQUIRE(BRep_Tool::Surface(wall)->IsKind(STANDARD_TYPE(Geom_SurfaceOfRevolution)));
    for (TopExp_Explorer edge(wall, TopAbs_EDGE); edge.More(); edge.Next()) {
      Interval range;
      const Handle(Geom2d_Curve) image =
          BRep_Tool::CurveOnSurface(TopoDS::Edge(edge.Current()), wall, range.first, range.second);
      if (image->Value(range.first).X() > 6) image->Translate(gp_Vec2d(1e-8, 0));
    }
    for (TopExp_Explorer vertex(wall, TopAbs_VERTEX); vertex.More(); vertex.Next())
      BRep_Builder().UpdateVertex(TopoDS::Vertex(vertex.Current()), 1e-5);
    REQUIRE(BRepCheck_Analyzer(ring).IsValid());
    check_common(ring, quadrant(), std::numbers::pi / 2 * section.moment.x());
  }

  TEST_CASE("an unbounded extrusion whose knots are far from 0") {
    Random random(53);
    const Handle(Geom_BSplineCurve) profile = random_profile(random, 6, 5, false);
    NCollection_Array1<double> knots = profile->Knots();
    for (double& knot : knots) knot += 1e3;
    profile->SetKnots(knots);
    const occ::IntSS answer =
        checked(new Geom_SurfaceOfLinearExtrusion(profile, gp::DY()), new Geom_Plane({}, gp_Dir(0, 1, 0.2)));
    CHECK(answer.NbLines() == 1);
  }
}

}  // namespace segre::test
