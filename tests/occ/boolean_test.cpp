// Booleans with segre's filler, judged by BRepCheck and by volumes that are known or counted.
#include <doctest/doctest.h>

#include <BOPAlgo_Alerts.hxx>
#include <BRepAlgoAPI_Section.hxx>
#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepBuilderAPI_MakeWire.hxx>
#include <BRepBuilderAPI_NurbsConvert.hxx>
#include <BRepPrimAPI_MakeHalfSpace.hxx>
#include <BRepPrimAPI_MakePrism.hxx>
#include <BRepPrimAPI_MakeRevol.hxx>
#include <BRep_Tool.hxx>
#include <Geom_Circle.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_OffsetCurve.hxx>
#include <Message_ProgressIndicator.hxx>
#include <Standard_ConstructionError.hxx>
#include <Standard_NullObject.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <gp_Pln.hxx>

#include "../../bench/random_solids.hpp"
#include "../support.hpp"

namespace segre::test {
namespace {

using bench::volume_of;
constexpr double pi_ = std::numbers::pi;

TopoDS_Shape block(const gp_Pnt& low, const gp_Pnt& high) { return BRepPrimAPI_MakeBox(low, high); }
TopoDS_Shape rod(const gp_Pnt& base, const gp_Dir& axis, double radius, double height) {
  return BRepPrimAPI_MakeCylinder(gp_Ax2(base, axis), radius, height);
}
TopoDS_Shape ball(const gp_Pnt& center, double radius) { return BRepPrimAPI_MakeSphere(center, radius); }
TopoDS_Shape face_within(const Handle(Geom_Curve) & loop) {
  return BRepBuilderAPI_MakeFace(BRepBuilderAPI_MakeWire(BRepBuilderAPI_MakeEdge(loop)).Wire(), true);
}

int count_of(const TopoDS_Shape& shape, TopAbs_ShapeEnum type) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> parts;
  TopExp::MapShapes(shape, type, parts);
  return parts.Extent();
}

double length_of(const TopoDS_Shape& shape) {
  GProp_GProps properties;
  BRepGProp::LinearProperties(shape, properties);
  return properties.Mass();
}

double tolerance_of(const TopoDS_Shape& shape) { return BRep_Tool::MaxTolerance(shape, TopAbs_VERTEX); }

void fill(occ::PaveFiller& filler, const TopoDS_Shape& a, const TopoDS_Shape& b,
          const Message_ProgressRange& progress = {}) {
  filler.AddArgument(a);
  filler.AddArgument(b);
  filler.Perform(progress);
}

/// Returns how many pairs of faces fell back.
int check_booleans(const TopoDS_Shape& a, const TopoDS_Shape& b, double common_volume) {
  occ::PaveFiller filler;
  fill(filler, a, b);
  CHECK(bench::booleans_are_right(filler, {common_volume, 1e-4 * common_volume + 1e-9}));
  CHECK(filler.FaceFaceCounts().pairs > 0);
  return filler.FaceFaceCounts().fallbacks;
}

/// Records how far a call has got, and cancels it beyond a share.
class Watch : public Message_ProgressIndicator {
 public:
  explicit Watch(double cancel_at) : cancel_at_(cancel_at) {}
  void Show(const Message_ProgressScope& /*scope*/, bool /*force*/) override { seen.push_back(GetPosition()); }
  bool UserBreak() override { return GetPosition() > cancel_at_; }

  std::vector<double> seen;

 private:
  double cancel_at_;
};

}  // namespace

TEST_SUITE("booleans") {
  TEST_CASE("seeded primitives, in special position and just out of it") {
    Random random(17);
    for (std::size_t group = 0; group < bench::solid_groups.size(); ++group) {
      for (int k = 0; k < 6; ++k) {
        const bench::SolidPair pair = bench::random_solids(random, group, k % 2 == 1);
        occ::PaveFiller filler;
        fill(filler, pair.a.shape(), pair.b.shape());
        INFO(std::string(bench::solid_groups.at(group)), " ", k);
        CHECK(bench::booleans_are_right(filler, pair.common_volume_and_error()));
        CHECK(filler.FaceFaceCounts().fallbacks + filler.EdgeFaceCounts().fallbacks == 0);
      }
    }
  }

  TEST_CASE("the judge rejects a wrong volume") {
    occ::PaveFiller filler;
    fill(filler, block({0, 0, 0}, {2, 2, 2}), block({1, 1, 1}, {3, 3, 3}));
    CHECK(bench::booleans_are_right(filler, {1, 1e-9}));
    CHECK(!bench::booleans_are_right(filler, {1.01, 1e-3}));
  }

  TEST_CASE("the solids of Steinmetz and Viviani") {
    CHECK(check_booleans(rod({0, 0, -2}, gp::DZ(), 1, 4), rod({-2, 0, 0}, gp::DX(), 1, 4), 16.0 / 3) == 0);
    CHECK(check_booleans(ball({}, 2), rod({1, 0, -3}, gp::DZ(), 1, 6), 16 * (pi_ / 3 - 4.0 / 9)) == 0);
  }

  TEST_CASE("solids with B-spline faces") {
    const auto splined = [](const TopoDS_Shape& shape) { return BRepBuilderAPI_NurbsConvert(shape).Shape(); };
    const gp_Dir slant(0.2, 0.1, 1);
    // A napkin ring has the volume of the ball that spans its height.
    const double core = 4 * pi_ / 3 * (8 - std::pow(3, 1.5));
    CHECK(check_booleans(splined(ball({}, 2)), rod(-3 * slant.XYZ(), slant, 1, 6), core) == 0);
    CHECK(check_booleans(splined(ball({}, 2)), splined(rod(-3 * slant.XYZ(), slant, 1, 6)), core) == 0);
    // Any plane through its centre halves a torus.
    const TopoDS_Shape half =
        BRepPrimAPI_MakeBox(gp_Ax2({}, slant).Translated(gp_Ax2({}, slant).XDirection().XYZ() * -4 +
                                                         gp_Ax2({}, slant).YDirection().XYZ() * -4),
                            8, 8, 4);
    CHECK(check_booleans(splined(BRepPrimAPI_MakeTorus(2, 0.7)), half, pi_ * pi_ * 2 * 0.49) == 0);
  }

  TEST_CASE("extrusions and revolutions") {
    const TopoDS_Shape oval = BRepPrimAPI_MakePrism(face_within(new Geom_Ellipse(gp::XOY(), 2, 1)), gp_Vec(0, 0, 4));
    CHECK(check_booleans(oval, block({-3, -3, 1}, {3, 3, 2}), 2 * pi_) == 0);
    const TopoDS_Shape ring =
        BRepPrimAPI_MakeRevol(face_within(new Geom_Ellipse(gp_Ax2({3, 0, 0}, gp::DY(), gp::DX()), 1, 0.5)), gp::OZ());
    CHECK(check_booleans(ring, rod({0, 0, -1}, gp::DZ(), 3, 2), pi_ / 2 * pi_ * (3 - 4 / (3 * pi_))) == 0);
  }

  TEST_CASE("a face that has no exact form falls back, and is counted") {
    const Handle(Geom_Curve) offset = new Geom_OffsetCurve(new Geom_Circle(gp::XOY(), 1), 0.4, gp::DZ());
    const TopoDS_Shape prism = BRepPrimAPI_MakePrism(face_within(offset), gp_Vec(0, 0, 4));
    CHECK(check_booleans(prism, block({-3, -3, 1}, {3, 3, 2}), 1.96 * pi_) == 2);
  }

  TEST_CASE("coincident faces") {
    const TopoDS_Shape cube = block({0, 0, 0}, {2, 2, 2});
    check_booleans(cube, block({1, 0, 0}, {3, 2, 2}), 4);
    check_booleans(cube, block({0, 0, 0}, {2, 2, 2}), 8);
    check_booleans(cube, block({2, 1, 1}, {3, 3, 3}), 0);
    check_booleans(cube, rod({1, 1, 0}, gp::DZ(), 1, 2), 2 * pi_);
    check_booleans(rod({}, gp::DZ(), 1, 2), BRepPrimAPI_MakeCylinder(gp_Ax2({0, 0, 1}, gp::DZ(), {1, 2, 0}), 1, 2),
                   pi_);
    check_booleans(ball({}, 1), BRepPrimAPI_MakeSphere(gp_Ax2({}, {1, 2, 3}), 1), 4 * pi_ / 3);
    check_booleans(BRepBuilderAPI_NurbsConvert(cube), block({1, 0, 0}, {3, 1, 2}), 2);
    const TopoDS_Shape stack = occ::fuse(cube, rod({1, 1, 2}, gp::DZ(), 0.5, 1)).shape;
    CHECK((count_of(stack, TopAbs_SOLID) == 1 && count_of(stack, TopAbs_FACE) == 8));
  }

  TEST_CASE("twenty Booleans in a row leave the tolerances small") {
    Random random(3);
    TopoDS_Shape part = block({-3, -3, -1}, {3, 3, 1});
    for (int k = 0; k < 20; ++k) {
      bench::Primitive tool = bench::random_solids(random, k % 5 == 4 ? 1 : 0, false).b;
      tool.pose.translation() = random.vector().cwiseProduct(Vector3(2.5, 2.5, 0.5));
      const double before = volume_of(part);
      const double shared = volume_of(occ::common(part, tool.shape()).shape);
      part = k % 2 == 0 ? occ::cut(part, tool.shape()).shape : occ::fuse(part, tool.shape()).shape;
      INFO(k);
      REQUIRE(BRepCheck_Analyzer(part).IsValid());
      CHECK(volume_of(part) == doctest::Approx(before - shared + k % 2 * volume_of(tool.shape())).epsilon(1e-4));
      // A vertex has the tolerances of an edge and of a face, and an edge that of its section at most.
      CHECK(tolerance_of(part) <= 5e-7);
    }
    CHECK(count_of(part, TopAbs_FACE) > 40);
  }

  TEST_CASE("a fuzzy value closes a gap") {
    const TopoDS_Shape shaft = rod({}, gp::DZ(), 1, 2);
    const TopoDS_Shape next = rod({2e-5, 0, 2.00003}, gp::DZ(), 1, 2);
    CHECK(count_of(occ::fuse(shaft, next).shape, TopAbs_SOLID) == 2);
    const TopoDS_Shape joined = occ::fuse(shaft, next, {.fuzzy = 1e-4}).shape;
    CHECK((count_of(joined, TopAbs_SOLID) == 1 && count_of(joined, TopAbs_FACE) == 4));
    CHECK(BRepCheck_Analyzer(joined).IsValid());
    // Pipes that are nearly equal meet as equal ones do, in four half ellipses.
    const TopoDS_Shape vault =
        occ::common(rod({0, 0, -2}, gp::DZ(), 1, 4), rod({-2, 0, 0}, gp::DX(), 1.00001, 4), {1e-4}).shape;
    CHECK((BRepCheck_Analyzer(vault).IsValid() && count_of(vault, TopAbs_VERTEX) <= 6));
    CHECK(volume_of(vault) == doctest::Approx(16.0 / 3).epsilon(1e-4));
    CHECK(tolerance_of(shaft) == Precision::Confusion());
  }

  TEST_CASE("threads change nothing") {
    const TopoDS_Shape ring = BRepPrimAPI_MakeTorus(2, 0.7);
    const TopoDS_Shape slab = BRepPrimAPI_MakeBox(gp_Ax2({-1.9, -1.7, -0.4}, {0.1, 0.2, 1}), 3.5, 3.9, 0.7);
    const TopoDS_Shape alone = occ::cut(slab, ring).shape;
    const TopoDS_Shape together = occ::cut(slab, ring, {.parallel = true}).shape;
    CHECK(count_of(together, TopAbs_EDGE) == count_of(alone, TopAbs_EDGE));
    CHECK(volume_of(together) == doctest::Approx(volume_of(alone)).epsilon(1e-12));
  }

  TEST_CASE("progress is shown, and a call can be cancelled in any step") {
    const TopoDS_Shape ring = BRepPrimAPI_MakeTorus(2, 0.7);
    const TopoDS_Shape pipe = rod({2, 0, -2}, {0.1, 0, 1}, 0.5, 4);
    const Handle(Watch) whole = new Watch(2);
    occ::cut(ring, pipe, {}, whole->Start());
    CHECK((whole->seen.size() > 10 && std::ranges::is_sorted(whole->seen) && whole->seen.back() > 0.999));
    for (const double share : {0.02, 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8}) {
      const Handle(Watch) watch = new Watch(share);
      occ::PaveFiller filler;
      fill(filler, ring, pipe, watch->Start());
      CHECK(filler.HasError(STANDARD_TYPE(BOPAlgo_AlertUserBreak)));
      CHECK_THROWS_AS(occ::cut(ring, pipe, {}, watch->Start()), Standard_ConstructionError);
    }
    const StopScope scope([] { return true; });
    CHECK_THROWS_AS(occ::cut(ring, pipe), Stopped);
  }

  TEST_CASE("history names what became of each face") {
    const TopoDS_Shape pipe = rod({1, 1, -1}, gp::DZ(), 0.5, 4);
    const occ::BooleanResult hole = occ::cut(block({0, 0, 0}, {2, 2, 2}), pipe);
    TopExp_Explorer face(pipe, TopAbs_FACE);
    CHECK(hole.history->Modified(face.Current()).Extent() == 1);
    CHECK(hole.history->Generated(face.Current()).Extent() >= 2);
    face.Next();
    CHECK(hole.history->IsRemoved(face.Current()));
    CHECK((hole.face_face.pairs == 2 && hole.face_face.fallbacks == 0 && hole.edge_face.pairs == 2));
  }

  TEST_CASE("sections, splits, volumes and half-spaces") {
    const TopoDS_Shape globe = ball({}, 1);
    const TopoDS_Shape sheet = BRepBuilderAPI_MakeFace(gp_Pln({0, 0, 0.6}, gp::DZ()), -2, 2, -2, 2);
    const double cap = pi_ * 0.16 * (1 - 0.4 / 3);
    CHECK(length_of(occ::section(globe, sheet).shape) == doctest::Approx(1.6 * pi_));
    CHECK(count_of(occ::section(globe, ball({0, 2, 0}, 1)).shape, TopAbs_VERTEX) == 1);
    for (const TopoDS_Shape& parts : {occ::split(globe, sheet).shape, occ::make_volume({globe, sheet}).shape}) {
      REQUIRE(count_of(parts, TopAbs_SOLID) == 2);
      const double first = volume_of(TopExp_Explorer(parts, TopAbs_SOLID).Current());
      CHECK(std::min(first, 4 * pi_ / 3 - first) == doctest::Approx(cap));
    }
    const TopoDS_Shape above =
        BRepPrimAPI_MakeHalfSpace(BRepBuilderAPI_MakeFace(gp_Pln({0, 0, 0.6}, gp::DZ())).Face(), {0, 0, 9}).Solid();
    CHECK(volume_of(occ::common(globe, above).shape) == doctest::Approx(cap));
    // Three equal pipes share the tricylinder, among other cells.
    const TopoDS_Shape cells = occ::make_volume({rod({-2, 0, 0}, gp::DX(), 1, 4), rod({0, -2, 0}, gp::DY(), 1, 4),
                                                 rod({0, 0, -2}, gp::DZ(), 1, 4)})
                                   .shape;
    CHECK(volume_of(cells) == doctest::Approx(12 * pi_ - 16 + 8 * (2 - std::numbers::sqrt2)).epsilon(1e-4));
    occ::PaveFiller filler;
    fill(filler, globe, BRepBuilderAPI_MakeEdge(gp_Pnt(-2, 0.1, 0), gp_Pnt(2, 0.1, 0)));
    CHECK(count_of(BRepAlgoAPI_Section(globe, filler.Arguments().Last(), filler), TopAbs_VERTEX) == 2);
  }

  TEST_CASE("gluing, a second Perform, and bad input") {
    const TopoDS_Shape a = block({0, 0, 0}, {1, 1, 1});
    const TopoDS_Shape b = block({1, 0, 0}, {2, 1, 1});
    occ::PaveFiller filler;
    fill(filler, a, b);
    CHECK(filler.FaceFaceCounts().pairs > 0);
    filler.SetGlue(BOPAlgo_GlueShift);
    filler.Perform();
    CHECK(filler.FaceFaceCounts().pairs == 0);
    CHECK(count_of(BRepAlgoAPI_Fuse(a, b, filler), TopAbs_FACE) == 10);
    CHECK_THROWS_AS(occ::cut(a, {}), Standard_NullObject);
    CHECK_THROWS_AS(occ::cut(a, b, {.fuzzy = -1}), Standard_ConstructionError);
    CHECK_THROWS_AS(occ::fuse(a, BRepBuilderAPI_MakeEdge(gp_Pnt(), gp_Pnt(1, 2, 3))), Standard_ConstructionError);
  }
}

}  // namespace segre::test
