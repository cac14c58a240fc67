// The STEP files of solids, as OpenCASCADE reads them. A longer run of the seeded ones, from a first seed:
//
//   SEGRE_STEP_SEEDS="5000 1000" build/tests/occ/occ-tests --test-case='seeded solids*'
#include <doctest/doctest.h>

#include <BRepAdaptor_Curve2d.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <STEPControl_Reader.hxx>
#include <Standard_Version.hxx>
#include <StepBasic_Product.hxx>
#include <StepData_StepModel.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Iterator.hxx>
#include <TopoDS_Vertex.hxx>
#include <numbers>
#include <sstream>
#if OCC_VERSION_HEX < 0x070900
#include <XSAlgo.hxx>
#include <XSAlgo_AlgoContainer.hxx>
#endif

#include "sampled_parts.hpp"
#include "segre/occ_solid.hpp"

namespace step_test {
namespace {

using namespace segre;
using namespace segre::test;
using std::numbers::pi;

void load(STEPControl_Reader& reader, const Solid& found, const StepOptions& options) {
  std::stringstream text;
  write_step(found, text, options);
  REQUIRE(reader.ReadStream("part", text) == IFSelect_RetDone);
}

TopoDS_Shape read_back(const Solid& found, const StepOptions& options = {}) {
  STEPControl_Reader reader;
  load(reader, found, options);
  reader.TransferRoots();
  return reader.OneShape();
}

/// Without the pass that adds seams, turns loops and shifts curves by periods.
TopoDS_Shape read_unhealed(const Solid& found) {
  STEPControl_Reader reader;
  load(reader, found, {});
#if OCC_VERSION_HEX < 0x070900
  struct NoHealing : XSAlgo_AlgoContainer {
    TopoDS_Shape ProcessShape(const TopoDS_Shape& shape, double /*precision*/, double /*most*/, const char* /*file*/,
                              const char* /*sequence*/, Handle(Standard_Transient) & /*info*/,
                              const Message_ProgressRange& /*progress*/, bool /*non_manifold*/) const override {
      return shape;
    }
  };
  const Handle(XSAlgo_AlgoContainer) healing = XSAlgo::AlgoContainer();
  XSAlgo::SetAlgoContainer(new NoHealing);
  reader.TransferRoots();
  XSAlgo::SetAlgoContainer(healing);
#else
  reader.SetShapeProcessFlags({});
  reader.TransferRoots();
#endif
  return reader.OneShape();
}

double volume_of(const TopoDS_Shape& shape) {
  GProp_GProps measures;
  BRepGProp::VolumeProperties(shape, measures, 1e-8);
  return measures.Mass();
}

/// Whether the line in (u, v) from the end of each edge to the start of the next stays at their vertex. It is a point,
/// or runs along a pole. Across a seam it would go round the surface.
bool closes_in_parameters(const TopoDS_Shape& wire, const TopoDS_Face& face, double tolerance) {
  std::vector<TopoDS_Edge> edges;
  for (TopoDS_Iterator edge(wire, false); edge.More(); edge.Next()) edges.push_back(TopoDS::Edge(edge.Value()));
  const auto end_of = [&](const TopoDS_Edge& edge, bool last) {
    const BRepAdaptor_Curve2d image(edge, face);
    return image.Value((edge.Orientation() == TopAbs_FORWARD) == last ? image.LastParameter() : image.FirstParameter());
  };
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(face);
  for (std::size_t k = 0; k < edges.size(); ++k) {
    const gp_XY from = end_of(edges[k], true).XY();
    const gp_XY to = end_of(edges[(k + 1) % edges.size()], false).XY();
    for (const double share : {0.0, 0.4, 1.0}) {
      const gp_XY uv = from + (to - from) * share;
      const gp_Pnt vertex = BRep_Tool::Pnt(TopExp::LastVertex(edges[k], true));
      if (!(surface->Value(uv.X(), uv.Y()).Distance(vertex) <= tolerance)) return false;
    }
  }
  return !edges.empty();
}

/// Through STEP, with and without healing, and through the adapter.
void check_read_back(const Solid& found, double volume, double slack) {
  const TopoDS_Shape shape = read_back(found);
  CHECK(BRepCheck_Analyzer(shape).IsValid());
  CHECK(std::abs(volume_of(shape) - volume) <= slack);
  const TopoDS_Shape raw = read_unhealed(found);
  for (TopExp_Explorer face(raw, TopAbs_FACE); face.More(); face.Next()) {
    for (TopExp_Explorer wire(face.Current(), TopAbs_WIRE); wire.More(); wire.Next())
      CHECK(closes_in_parameters(wire.Current(), TopoDS::Face(face.Current()), 2 * found.vertex_tolerance));
  }
  double converted = 0;
  for (const TopoDS_Solid& body : segre::occ::from_solid(found)) converted += volume_of(body);
  CHECK(std::abs(converted - volume) <= slack);
}

/// A ball, a ring, a spindle, a cone or a pin about the z axis, with flats, bores, dimples, grooves and voids. Half of
/// them are aimed at a pole or a seam, or just beside one.
class SeededPart {
 public:
  explicit SeededPart(std::uint32_t seed) : random_(seed), carved_{Sphere{origin_, 2}} {
    choose_body();
    for (int count = random_.integer(0, 3); count > 0; --count) carved_.tools.push_back(tool());
    scale = random_.power_of_ten(-1, 2.5);
    const Matrix4 pose = random_.similarity(scale, 10 * scale);
    scene.tolerance = scale * random_.power_of_ten(-5.5, -3);
    scene.adjacent.emplace();
    for (std::size_t k = 0; k <= carved_.tools.size(); ++k) {
      const Surface& surface = k == 0 ? carved_.body : carved_.tools[k - 1];
      std::vector<Vector3> points = points_on(
          surface, [&](const Vector3& x) { return carved_.contains(x); }, random_);
      if (points.empty()) continue;
      for (Vector3& x : points) x = (pose * x.homogeneous()).head<3>();
      for (std::size_t i = 0; i < scene.faces.size(); ++i) scene.adjacent->push_back({i, scene.faces.size()});
      scene.faces.push_back({(k == 0 ? patch_.value_or(surface) : surface).transformed(pose), points});
    }
  }

  [[nodiscard]] double volume() const { return std::pow(scale, 3) * carved_.volume(); }

  SampledScene scene;
  double scale;

 private:
  bool coin() { return random_.integer(0, 1) == 1; }
  double nudge() { return coin() ? 0 : (coin() ? 1 : -1) * random_.power_of_ten(-5, -1); }
  /// Square to the axis, and half the time towards the seam.
  Vector3 outwards() {
    const double angle = coin() ? nudge() : random_.uniform(0, 2 * pi);
    return {std::cos(angle), std::sin(angle), 0};
  }

  void choose_body() {
    const int kind = random_.integer(0, 9);
    heights_ = {-pi / 2, pi / 2};
    if (kind >= 8) {
      const bool cone = kind == 8;
      carved_.body = cone ? Surface(Cone{-2 * up_, up_, random_.uniform(0.3, 0.6), 1}) : Cylinder{origin_, up_, 1.5};
      carved_.tools = {Plane{2 * up_, up_}, Sphere{2 * up_ + random_.vector(0.3), 0.5}};
      if (!cone) carved_.tools.emplace_back(Plane{-2 * up_, -up_});
      heights_ = cone ? Interval(0, 5) : Interval(-2.5, 2.5);
    } else if (kind == 7) {
      const double radius = coin() ? 1 : random_.uniform(1.1, 1.9);
      carved_.body = Torus{origin_, up_, 1, radius};
      heights_ = {-std::acos(-1 / radius), std::acos(-1 / radius)};
    } else if (kind >= 3) {
      carved_.body = Torus{origin_, up_, 2, random_.uniform(0.4, 1)};
      heights_ = {0, 2 * pi};
    }
    if (kind == 7 || coin()) return;
    NurbsSurface patch = *trimmed(carved_.body, {0, 2 * pi}, heights_, axes()).get_if<NurbsSurface>();
    const double stretch = random_.power_of_ten(-1, 1);
    for (double& knot : patch.knots_u) knot = 1 + stretch * knot;
    patch_ = patch;
    if (coin()) return;
    NurbsSurface turned{{patch.degree[1], patch.degree[0]}, patch.knots_v, patch.knots_u};
    turned.points.resize(patch.points[0].size());
    turned.weights.resize(patch.points[0].size());
    for (std::size_t i = 0; i < patch.points.size(); ++i) {
      for (std::size_t j = 0; j < patch.points[i].size(); ++j) {
        turned.points[j].push_back(patch.points[i][j]);
        turned.weights[j].push_back(patch.weights[i][j]);
      }
    }
    patch_ = turned;
  }

  [[nodiscard]] Placement axes() const { return {default_placement(carved_.body).origin}; }

  /// Anywhere, on the seam, or where v starts.
  Vector3 body_point() {
    const double u = coin() ? nudge() : random_.uniform(0, 2 * pi);
    const double v = heights_.first + (coin() ? nudge() : random_.uniform(0, heights_.second - heights_.first));
    return surface_point(carved_.body, {u, v}, axes());
  }

  Surface tool() {
    const double radius = random_.uniform(0.15, 0.8);
    const Vector3 way = random_.vector().normalized();
    const Vector3 out = outwards();
    const Vector3 at = body_point();
    switch (random_.integer(0, 9)) {
      case 0:
        return Plane{random_.uniform(0, 1.9) * way, way};
      case 1:
        return Plane{nudge() * up_.cross(out), up_.cross(out)};
      case 2:
        return Plane{(coin() ? nudge() : random_.uniform(0, 1.5)) * up_, up_};
      case 3:
        return Plane{at, way.dot(at) > 0 ? way : -way};
      case 4:
        return Cylinder{at, way, radius};
      case 5:
        return coin() ? Cylinder{nudge() * up_, out, radius}
                      : Cylinder{((coin() ? radius : 0) + nudge()) * out, up_, radius};
      case 6:
        return Sphere{at, radius};
      case 7:
        return Sphere{at + (radius + nudge()) * way, radius};
      case 8:
        return Torus{random_.uniform(-0.5, 0.5) * up_, up_, random_.uniform(1, 2.5), radius};
      default:
        return Sphere{(heights_.second == 2 * pi ? 2 : 0.5) * out, radius / 2};
    }
  }

  const Vector3 origin_{0, 0, 0};
  const Vector3 up_{0, 0, 1};
  Random random_;
  CarvedBody carved_;
  /// The range of the body's v, and the closed patch that may stand for it.
  Interval heights_;
  std::optional<Surface> patch_;
};

/// False if the solid does not close. One that does is checked.
bool closes_rightly(std::uint32_t seed) {
  INFO("seed ", seed);
  const SeededPart part(seed);
  const Solid found = part.scene.faces.empty() ? Solid() : solid(part.scene);
  if (!found.closed) return false;
  // Rays give the truth to a few digits, and the solid's own measure must agree with the reader's to many.
  const double slack = found.tolerance * found.area;
  CHECK(std::abs(found.volume - part.volume()) <= 0.01 * std::pow(part.scale, 3) + slack);
  CHECK_NOTHROW(check_read_back(found, found.volume, slack));
  return true;
}

TEST_SUITE("step") {
  TEST_CASE("each sampled part is read back as a valid solid of its volume") {
    Random random(22);
    for (const SampledPart& part : sampled_parts()) {
      INFO(part.name);
      const Solid found = solid(scan_of(part, random));
      check_read_back(found, part.volume, 1e-5 * part.volume);
      CHECK(volume_of(read_back(found, {.unit = LengthUnit::centimetre})) ==
            doctest::Approx(1000 * part.volume).epsilon(1e-5));
    }
    CHECK_THROWS_WITH(segre::occ::from_solid({}), "solid: is not closed");
  }

  TEST_CASE("seeded solids are read back valid and with their volume") {
    const char* asked = std::getenv("SEGRE_STEP_SEEDS");
    std::uint32_t seed = 0;
    int count = 0;
    REQUIRE(static_cast<bool>(std::istringstream(asked != nullptr ? asked : "0 40") >> seed >> count));
    int refused = 0;
    for (int closed = 0; closed < count; ++seed) {
      ++(closes_rightly(seed) ? closed : refused);
      REQUIRE(refused <= 3 + count / 8);
    }
    MESSAGE(count, " solids closed and ", refused, " did not, before seed ", seed);
  }

  TEST_CASE("solids with an edge at a pole, a corner in a spline or a loop round a patch have their volume") {
    for (const std::uint32_t seed : {94, 131, 139, 143, 267, 323, 325, 353, 467, 200205}) CHECK(closes_rightly(seed));
  }

  TEST_CASE("a torus that is halved through its axis keeps the right part") {
    for (const std::uint32_t seed : {135, 100069, 100747, 100919}) CHECK(closes_rightly(seed));
  }

  TEST_CASE("a chip whose faces have few points, and a face that touches itself at a pole, have their volume") {
    for (const std::uint32_t seed : {106, 402, 100995, 200843}) CHECK(closes_rightly(seed));
  }

  TEST_CASE("an edge that wanders within the tolerance of a pole, or just misses it, is laid out") {
    for (const std::uint32_t seed : {200259, 300140, 300922, 400656}) CHECK(closes_rightly(seed));
  }

  TEST_CASE("edges that cross beside their vertex are read back valid") { CHECK(closes_rightly(200102)); }

  TEST_CASE("a solid that one lattice of rays measures badly has its volume") { CHECK(closes_rightly(300469)); }

  TEST_CASE("a void beside a patch that is halved along its parameters is a void") { CHECK(closes_rightly(400393)); }

  TEST_CASE("a spindle with an edge at each pole and dimples between is one face") { CHECK(closes_rightly(500866)); }

  TEST_CASE("a dimple that is shallower than the tolerance is not taken for a whole ball") {
    const Solid found = solid(SeededPart(400163).scene);
    REQUIRE(found.faults.size() == 1);
    CHECK(found.faults[0].cause == "it has no edges, and all its points lie on a neighbour");
    CHECK_FALSE(found.closed);
  }

  TEST_CASE("a name is read back as it was") {
    const Solid ball = solid({{{Sphere{{0, 0, 0}, 1}, {{0, 0, 1}}}}});
    for (const std::string name : {"(6') pipe", "a', 'b", "''", R"(C:\X2\00E9\X0\S\N\)", "é𝔵\n/* #1=$;"}) {
      STEPControl_Reader reader;
      load(reader, ball, {name});
      std::vector<std::string> names;
      for (int k = 1; k <= reader.StepModel()->NbEntities(); ++k) {
        if (const auto product = Handle(StepBasic_Product)::DownCast(reader.StepModel()->Value(k)))
          names.emplace_back(product->Name()->ToCString());
      }
      CHECK(names == std::vector{name});
    }
  }
}

}  // namespace
}  // namespace step_test
