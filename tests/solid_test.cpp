// Solids whose area and volume are known, from points that are drawn on their faces.
#include <doctest/doctest.h>

#include <map>
#include <numbers>
#include <set>
#include <sstream>

#include "sampled_parts.hpp"

using namespace segre;
using namespace segre::test;
using std::numbers::pi;

namespace {

const Vector3 origin(0, 0, 0);
const Vector3 up(0, 0, 1);

/// Each edge has two faces, and each loop runs from vertex to vertex.
void check_topology(const Solid& found) {
  for (const Solid::Edge& edge : found.edges) CHECK((edge.faces[0] && edge.faces[1]));
  const auto end = [&](const Solid::Coedge& coedge, bool last) {
    const Curve& curve = found.edges[coedge.edge].curve;
    return curve.point(coedge.forward == last ? curve.domain().second : curve.domain().first);
  };
  for (const Solid::Face& face : found.faces) {
    for (const std::vector<Solid::Coedge>& loop : face.loops) {
      for (std::size_t k = 0; k < loop.size(); ++k)
        CHECK((end(loop[k], true) - end(loop[(k + 1) % loop.size()], false)).norm() <= 2 * found.vertex_tolerance);
    }
  }
}

std::string step_of(const Solid& found, const StepOptions& options = {}) {
  std::ostringstream text;
  write_step(found, text, options);
  return text.str();
}

}  // namespace

TEST_SUITE("solid") {
  TEST_CASE("each part's mesh is watertight, and has its volume") {
    Random random(24);
    for (const SampledPart& part : sampled_parts()) {
      INFO(part.name);
      constexpr double deflection = 5e-3;
      const TriangleMesh mesh = triangulate(solid(scan_of(part, random)), deflection);
      std::set<std::pair<std::size_t, std::size_t>> sides;
      double volume = 0;
      for (const auto& [a, b, c] : mesh.triangles) {
        sides.insert({{a, b}, {b, c}, {c, a}});
        volume += mesh.vertices[a].dot(mesh.vertices[b].cross(mesh.vertices[c])) / 6;
      }
      CHECK(sides.size() == 3 * mesh.triangles.size());
      CHECK(std::ranges::all_of(sides, [&](const auto& side) { return sides.contains({side.second, side.first}); }));
      CHECK(std::abs(volume - part.volume) < deflection * part.area);
    }
  }

  TEST_CASE("each part closes from its points alone, with its area and volume") {
    Random random(18);
    for (const SampledPart& part : sampled_parts()) {
      for (const double noise : {0.0, 1e-3}) {
        INFO(part.name, " with noise ", noise);
        const Solid found = solid(scan_of(part, random, noise));
        CHECK(found.closed);
        CHECK(found.volume == doctest::Approx(part.volume).epsilon(1e-6));
        CHECK(found.area == doctest::Approx(part.area).epsilon(1e-6));
        CHECK(found.vertices.size() == part.vertices);
        CHECK(found.shells.size() == part.shells);
        check_topology(found);
      }
    }
  }

  TEST_CASE("a general quadric bounds a solid") {
    // Each is x² / 4 + y² = c₀ + c₁ z + c₂ z², between two heights.
    const std::array<std::pair<Vector3, Interval>, 5> bodies{{{{1, 0, 0}, {0, 2}},
                                                              {{1, 0, 1}, {-1, 1}},
                                                              {{0, 1, 0}, {0, 1}},
                                                              {{1, 0, -0.25}, {0, 2}},
                                                              {{1, 0, -0.25}, {-2, 2}}}};
    Random random(9);
    for (const auto& body : bodies) {
      const Vector3& c = body.first;
      const auto [low, high] = body.second;
      const auto at = [&](double share, double z) {
        const double angle = random.uniform(0, 2 * pi);
        const double size = share * std::sqrt(c[0] + z * (c[1] + z * c[2]));
        return Vector3(2 * size * std::cos(angle), size * std::sin(angle), z);
      };
      SampledScene scene{
          {{Quadric::from_coefficients({0.25, 0, 0, 0, 1, 0, 0, -c[2], -c[1], -c[0]})}}, std::nullopt, 1e-4};
      scene.adjacent.emplace();
      for (int k = 0; k < 60; ++k) scene.faces[0].points.push_back(at(1, random.uniform(low, high)));
      for (const double z : {low, high}) {
        if (at(1, z).head<2>().isZero()) continue;
        scene.adjacent->push_back({0, scene.faces.size()});
        scene.faces.push_back({Plane{z * up, up}});
        for (int k = 0; k < 60; ++k) scene.faces.back().points.push_back(at(random.uniform(0, 1), z));
      }
      const auto integral = [&](double z) { return 2 * pi * z * (c[0] + z * (c[1] / 2 + z * c[2] / 3)); };
      const Solid found = solid(scene);
      CHECK(found.closed);
      CHECK(found.volume == doctest::Approx(integral(high) - integral(low)));
    }
  }

  TEST_CASE("half of a patch that is cut through its poles is right, or is refused") {
    Random random(10);
    const Surface ball = *trimmed(Sphere{origin, 1}, {0, 2 * pi}, {-pi / 2, pi / 2}).get_if<NurbsSurface>();
    for (const Vector3& normal : {Vector3(1, 0, 0), Vector3(0.6, 0.8, 0), Vector3(0, 1, 0), up}) {
      SampledScene scene{{{ball}, {Plane{origin, normal}}}, {{{0, 1}}}, 1e-5};
      for (int k = 0; k < 60; ++k) {
        const Vector3 x = random.vector().normalized();
        scene.faces[0].points.emplace_back(x.dot(normal) > 0 ? x : -x);
        scene.faces[1].points.emplace_back(x - x.dot(normal) * normal);
      }
      const Solid found = solid(scene);
      CAPTURE(found.volume);
      CAPTURE(normal.z());
      CHECK((found.closed || normal != up));
      CHECK((!found.closed || found.volume == doctest::Approx(2 * pi / 3)));
    }
  }

  TEST_CASE("stray and mislabelled points do no harm") {
    Random random(19);
    const SampledPart part = sampled_parts()[8];
    SampledScene scene = scan_of(part, random);
    const std::vector<SampledFace> clean = scene.faces;
    for (std::size_t i = 0; i < clean.size(); ++i) {
      for (std::size_t k = 0; k < 8; ++k) {
        const Vector3 x = random.vector(6);
        scene.faces[i].points.insert(scene.faces[i].points.end(),
                                     {clean[(i + 1) % clean.size()].points[k], x,
                                      surface_point(clean[i].surface, surface_parameters(clean[i].surface, x))});
      }
    }
    CHECK(solid(scene).volume == doctest::Approx(part.volume));
  }

  TEST_CASE("the two halves of a hole, fitted apart, become one face") {
    Random random(20);
    const SampledPart part = sampled_parts()[5];
    SampledScene scene{.tolerance = 1e-3};
    for (const Surface& surface : part.surfaces)
      scene.faces.push_back({surface, points_on(surface, part.inside, random)});
    scene.faces.push_back({Cylinder{{2e-4, 0, 0}, up, 1}, scene.faces[0].points});
    std::erase_if(scene.faces[0].points, [](const Vector3& x) { return x.x() > 0; });
    std::erase_if(scene.faces[7].points, [](const Vector3& x) { return x.x() <= 0; });
    const Solid found = solid(scene);
    REQUIRE(found.faces.size() == 7);
    CHECK(found.faces[0].sources == std::vector<std::size_t>{0, 7});
    CHECK(found.faces[0].moved == doctest::Approx(2e-4).scale(0).epsilon(0.01));
    CHECK(found.volume == doctest::Approx(part.volume));
  }

  TEST_CASE("a part that lacks a face is no solid, and says where") {
    Random random(21);
    SampledScene scene = scan_of(sampled_parts()[6], random);
    scene.faces.pop_back();
    const Solid found = solid(scene);
    CHECK(!found.closed);
    CHECK(found.shells.empty());
    std::vector<std::size_t> open;
    for (const Solid::Fault& fault : found.faults) open.push_back(fault.surfaces.at(0));
    CHECK(open == std::vector<std::size_t>{1, 2, 4, 5});
    CHECK(found.area == doctest::Approx(16 + 4 * pi));
    CHECK(step_of(found).find("MANIFOLD_SOLID_BREP") == std::string::npos);
    CHECK(step_of(found).find("OPEN_SHELL") != std::string::npos);
  }

  TEST_CASE("a void is found however little of its body has points") {
    const std::vector<Vector3> few{{3, 0, 4}, {4, 0, 3}, {3, 2.4, 3.2}};
    const SampledFace hollow{Sphere{origin, 2}, {{0, 0, -2}, {-2, 0, 0}}};
    for (const Surface& ball :
         {Surface(Sphere{origin, 5}), trimmed(Sphere{origin, 5}, {0, 2 * pi}, {-pi / 2, pi / 2})}) {
      const Solid found = solid({{{ball, few}, hollow}, std::nullopt, 1e-6});
      REQUIRE(found.shells.size() == 2);
      CHECK(found.shells[1].body == 0);
      CHECK(found.volume == doctest::Approx(4 * pi / 3 * (125 - 8)));
    }
  }

  TEST_CASE("adjacent faces that pass through each other are no solid") {
    Random random(28);
    SampledScene scene{{{Sphere{origin, 2}}, {Sphere{2 * up, 1}}}, {{{0, 1}}}, 1e-6};
    for (int k = 0; k < 200; ++k) {
      scene.faces[0].points.emplace_back(2 * random.vector().normalized());
      scene.faces[1].points.emplace_back(2 * up + random.vector().normalized());
    }
    const Solid found = solid(scene);
    CHECK(!found.closed);
    CHECK(found.faults.at(0).cause == "they pass through each other");
  }

  TEST_CASE("bad input is refused by name") {
    CHECK_THROWS_WITH(solid({}), "surfaces: must not be empty");
    CHECK_THROWS_WITH(solid({{{Plane{}}}}), "surfaces[0].points_on_face: must have a point at least");
    CHECK_THROWS_AS(solid({{{Plane{}, {origin}}}, {{{0, 3}}}}), InvalidInput);
    CHECK_THROWS_AS(solid({{{typed("x*y=z"), {{0, 0, 1}, {1, 2, 5}, {-1, 3, 7}}}}, std::nullopt, 1e-3}), InvalidInput);
    CHECK(solid({{{Sphere{origin, 1}, {origin}}}, {}, 0.1}).faults.at(0).surfaces == std::vector<std::size_t>{0});
    CHECK_THROWS_AS(step_of({.edges = {{Curve(Circle{.radius = 1}), {{0, 0}}}}, .tolerance = 1, .vertex_tolerance = 1}),
                    InvalidInput);
  }

  TEST_CASE("holes in a ring that share no line of its parameters are in one face") {
    Random random(25);
    const CarvedBody ring{Torus{origin, up, 2, 1}, {Sphere{{3, 0, 0}, 0.4}, Sphere{{0, 2, 1}, 0.4}}};
    SampledScene scene{{}, {{{0, 1}, {0, 2}}}, 1e-5};
    for (const Surface& surface : {ring.body, ring.tools[0], ring.tools[1]})
      scene.faces.push_back({surface, points_on(
                                          surface, [&](const Vector3& x) { return ring.contains(x); }, random)});
    // No line through one of the few points meets a hole.
    const double d = std::numbers::sqrt2;
    for (const std::vector<Vector3>& points : {scene.faces[0].points, {{d, d, -1}, {-2, 0, -1}, {0, -2, -1}}}) {
      scene.faces[0].points = points;
      const Solid found = solid(scene);
      CHECK(found.faces.size() == 3);
      CHECK(found.volume == doctest::Approx(ring.volume()).epsilon(1e-4));
    }
  }

  TEST_CASE("STEP lists only curves in parameters for an edge, and holds nothing that is not used") {
    Random random(26);
    for (const SampledPart& part : sampled_parts()) {
      INFO(part.name);
      std::map<std::string, std::string> instances;
      std::set<std::string> used;
      const auto names_in = [](const std::string& text) {
        std::vector<std::string> names;
        for (std::size_t k = text.find('#'); k != std::string::npos; k = text.find('#', k + 1))
          names.push_back(text.substr(k, text.find_first_of(",)", k) - k));
        return names;
      };
      std::istringstream text(step_of(solid(scan_of(part, random))));
      for (std::string line; std::getline(text, line);) {
        if (line[0] != '#') continue;
        const std::string& instance = instances[line.substr(0, line.find('='))] = line.substr(line.find('=') + 1);
        const std::vector<std::string> names = names_in(instance);
        used.insert(names.begin(), names.end());
        for (std::size_t k = 1; k < names.size() && instance.starts_with("SURFACE_CURVE"); ++k)
          CHECK(instances.at(names[k]).starts_with("PCURVE"));
      }
      std::vector<std::string> roots;
      for (const auto& [name, instance] : instances) {
        if (!used.contains(name)) roots.push_back(instance.substr(0, instance.find('(')));
      }
      std::ranges::sort(roots);
      CHECK(roots == std::vector<std::string>{"APPLICATION_PROTOCOL_DEFINITION", "APPLIED_ORGANIZATION_ASSIGNMENT",
                                              "PRODUCT_RELATED_PRODUCT_CATEGORY", "SHAPE_DEFINITION_REPRESENTATION"});
    }
  }

  TEST_CASE("STEP declares a patch closed along each parameter that is") {
    const auto whole = [](const Surface& surface, const Interval& v) {
      const Surface patch = *trimmed(surface, {0, 2 * pi}, v).get_if<NurbsSurface>();
      return step_of({.faces = {{patch}}, .tolerance = 1e-6, .vertex_tolerance = 1e-6});
    };
    CHECK(whole(Sphere{origin, 1}, {-pi / 2, pi / 2}).find(".UNSPECIFIED.,.T.,.F.,.F.)") != std::string::npos);
    CHECK(whole(Torus{origin, up, 2, 1}, {0, 2 * pi}).find(".UNSPECIFIED.,.T.,.T.,.F.)") != std::string::npos);
  }

  TEST_CASE("a face on the far nappe of a cone has a positive radius in STEP") {
    const Solid tip{.edges = {{Curve(Circle{.center = -up, .normal = up, .x_axis = {1, 0, 0}, .radius = 1})}},
                    .faces = {{.surface = Cone{origin, up, pi / 4}, .loops = {{{0, true}}}}},
                    .tolerance = 1e-6,
                    .vertex_tolerance = 1e-6};
    const std::string text = step_of(tip);
    const std::size_t radius = text.find(',', text.find('#', text.find("CONICAL_SURFACE"))) + 1;
    CHECK(std::stod(text.substr(radius)) == doctest::Approx(1));
  }

  TEST_CASE("a face that its loops do not enclose is refused, and nothing is written") {
    Random random(27);
    Solid found = solid(scan_of(sampled_parts()[5], random));
    found.faces[0].loops.pop_back();
    std::ostringstream text;
    CHECK_THROWS_WITH(write_step(found, text), "faces[0]: cannot be laid out: loops: do not enclose it");
    CHECK(text.str().empty());
  }

  TEST_CASE("a name stays text in STEP") {
    const Solid ball = solid({{{Sphere{origin, 1}, {up}}}});
    const std::string text = step_of(ball, {"it's\\);\n#1=é𝔵\xff", LengthUnit::inch});
    CHECK(text.find(
              R"(PRODUCT('it\X2\0027\X0\s\X2\005C\X0\);\X2\000A\X0\#1=\X2\00E9\X0\\X4\0001D535\X0\\X2\FFFD\X0\',)") !=
          std::string::npos);
    CHECK(text.find("LENGTH_MEASURE(25.4)") != std::string::npos);
  }

  TEST_CASE("a noisy fillet's corner is one vertex") {
    Scene scene{{{Plane{origin, up}}, {Plane{{0, 7.999, 0}, {0, 1, 0}}}, {Cylinder{origin, up, 8}}}, {}, 0.01, 0.05};
    for (const double tolerance : {0.01, 0.002}) {
      scene.tolerance = tolerance;
      const Wireframe frame = wireframe(scene);
      REQUIRE(frame.vertices.size() == 1);
      CHECK((frame.vertices[0].position - Vector3(0, 8, 0)).norm() < 0.002);
    }
  }
}
