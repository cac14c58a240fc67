// Closest approach, curves with surfaces, wireframes and batches.
#include <doctest/doctest.h>

#include <thread>

#include "../bench/random_curves.hpp"
#include "curves.hpp"
#include "patches.hpp"

using namespace segre;
using namespace segre::test;

namespace {

Curve segment(const Vector3& start, const Vector3& end) {
  return Curve(Line{start, end - start}).trimmed(0, (end - start).norm());
}
Curve circle(const Vector3& center, double radius) { return Curve(Circle{center, {0, 0, 1}, {1, 0, 0}, radius}); }

/// From a node of the grid, by ever smaller steps downhill.
double descended(const Curve& a, const Curve& b, std::array<double, 2> at, double sense) {
  const auto inside = [](const Curve& curve, double t) {
    return curve.closed() ? t : std::clamp(t, curve.domain().first, curve.domain().second);
  };
  const auto gap = [&](const std::array<double, 2>& p) { return sense * (a.point(p[0]) - b.point(p[1])).norm(); };
  for (double step = 1e-2; step > 1e-7;) {
    const std::array before = at;
    for (int k = 0; k < 32; ++k) {
      const std::array next{inside(a, before[0] + step * std::cos(k * std::numbers::pi / 16)),
                            inside(b, before[1] + step * std::sin(k * std::numbers::pi / 16))};
      if (gap(next) < gap(at) - 1e-15) at = next;
    }
    if (at == before) step /= 4;
  }
  return sense * gap(at);
}

Scene cube_scene(double noise) {
  Random random(13);
  Scene scene{.vertex_tolerance = 1e-2};
  for (int side = 0; side < 6; ++side) {
    const Vector3 normal = Vector3::Unit(side % 3);
    const Vector3 center = (side < 3 ? 1 : -1) * normal;
    const Vector3 half = 1.1 * Vector3::Ones() - normal;
    scene.faces.push_back(
        {Plane{center + random.vector(noise), normal + random.vector(noise)}, Box{center - half, center + half}});
  }
  return scene;
}

bool has_vertex(const Wireframe& found, const Vector3& position, const std::vector<std::size_t>& surfaces,
                double reach = 1e-7) {
  return std::ranges::count_if(found.vertices, [&](const Vertex& vertex) {
           return (vertex.position - position).norm() < reach && vertex.surfaces == surfaces;
         }) == 1;
}

/// The two caps come first.
Scene prism(std::size_t sides, bool with_adjacent, bool with_boxes) {
  Scene scene{{{Plane{}}, {Plane{{0, 0, 1}, {0, 0, 1}}}}};
  if (with_adjacent) scene.adjacent.emplace();
  const double step = 2 * std::numbers::pi / static_cast<double>(sides);
  for (std::size_t k = 0; k < sides; ++k) {
    const Vector3 out(std::cos(static_cast<double>(k) * step), std::sin(static_cast<double>(k) * step), 0);
    const Vector3 half(70 * step, 70 * step, 2);
    scene.faces.push_back({Plane{100 * out, out}});
    if (with_boxes) scene.faces.back().box = Box{100 * out - half, 100 * out + half};
    if (with_adjacent)
      scene.adjacent->insert(scene.adjacent->end(), {{0, k + 2}, {1, k + 2}, {k + 2, (k + 1) % sides + 2}});
  }
  return scene;
}

}  // namespace

TEST_SUITE("wireframe") {
  TEST_CASE("two segments are nearest at their ends") {
    const Approaches found =
        closest_approach(segment({0, 0, 0}, {1, 0, 0}), segment({3, 4, 0}, {4, 4, 0}), {.maxima = true});
    REQUIRE(found.minima.size() == 1);
    CHECK(found.minima[0].distance == doctest::Approx(std::sqrt(20)).epsilon(1e-15));
    CHECK(found.minima[0].parameters == std::array<double, 2>{1, 0});
    CHECK(found.maxima.at(0).distance == doctest::Approx(std::sqrt(32)));
    CHECK(found.parallels.empty());
  }

  TEST_CASE("a constant distance is an answer of its own") {
    const auto only = [](const Curve& a, const Curve& b) {
      const Approaches found = closest_approach(a, b);
      CHECK(found.minima.empty());
      REQUIRE(found.parallels.size() == 1);
      return found.parallels[0];
    };
    const Parallel rails = only(segment({0, 0, 0}, {3, 0, 0}), segment({5, 2, 0}, {1, 2, 0}));
    CHECK(std::tuple(rails.distance, rails.ranges[0], rails.ranges[1]) ==
          std::tuple(2, Interval(1, 3), Interval(2, 4)));
    CHECK(std::isinf(only(Curve(Line{}), Curve(Line{{0, 1, 0}, {-1, 0, 0}})).ranges[1].first));
    const Parallel rings = only(circle({0, 0, 0}, 1), circle({0, 0, 4}, 4));
    CHECK(rings.distance == doctest::Approx(5));
    CHECK(rings.ranges[0] == circle({0, 0, 0}, 1).domain());
    const Parallel arcs = only(circle({0, 0, 0}, 1).trimmed(0, 2), circle({0, 0, 0}, 2).trimmed(1, 3));
    CHECK(std::abs(arcs.ranges[0].first - 1) + std::abs(arcs.ranges[1].second - 2) < 1e-9);
    CHECK(only(Curve(Line{{0, 0, 0}, {0, 0, 1}}), circle({0, 0, 1}, 3)).distance == doctest::Approx(3));
    for (const Curve& curve : bounded_curves()) {
      if (curve.get_if<PiecewiseCurve>() != nullptr) continue;
      INFO(std::string(name(curve.kind())));
      const auto at = [&](double share) { return std::lerp(curve.domain().first, curve.domain().second, share); };
      const Approaches found = closest_approach(curve.trimmed(at(0.1), at(0.6)), curve.trimmed(at(0.4), at(0.9)));
      REQUIRE(found.parallels.size() == 1);
      CHECK(found.parallels[0].ranges[0].first == doctest::Approx(at(0.4)));
      CHECK(found.parallels[0].ranges[1].second == doctest::Approx(at(0.6)));
    }
  }

  TEST_CASE("a tangent has one minimum, and unbounded curves do not overflow") {
    CHECK((closest_approach(Curve(Line{{0, 1, 0}, {1, 0, 0}}), circle({0, 0, 0}, 1)).minima.at(0).points[0] -
           Vector3(0, 1, 0))
              .norm() < 1e-7);
    CHECK(closest_approach(circle({0, 0, 0}, 1), circle({1, 0, 0}, 2)).minima.size() == 1);
    const Curve right(Hyperbola{{0, 0, 0}, {0, 0, 1}, {1, 0, 0}, 1, 1});
    const Approaches branches =
        closest_approach(right, Curve(Hyperbola{{0, 0, 0}, {0, 0, 1}, {-1, 0, 0}, 1, 1}), {.maxima = true});
    REQUIRE(branches.minima.size() == 1);
    CHECK(branches.minima[0].distance == doctest::Approx(2));
    CHECK(branches.maxima.empty());
    CHECK(closest_approach(right, Curve(Line{{0, 0, 0}, {1, 1, 0}})).minima.empty());
    const Approaches far = closest_approach(right, Curve(Line{{1e4, 0, 1}, {0, 1, 0}}));
    CHECK(far.minima.size() == 2);
    CHECK(far.minima.at(1).distance == doctest::Approx(1));
  }

  TEST_CASE("no extreme that dense sampling finds is missed, and none is made up") {
    constexpr int steps = 120;
    Random random(14);
    for (int trial = 0; trial < 300; ++trial) {
      const Curve a = bench::random_curve(random);
      const Curve b = bench::random_curve(random);
      const double sense = trial % 3 == 0 ? -1 : 1;
      const Approaches both = closest_approach(a, b, {.maxima = sense < 0});
      const std::vector<Approach>& found = sense > 0 ? both.minima : both.maxima;
      INFO(trial, ": ", std::string(name(a.kind())), " ", std::string(name(b.kind())));
      for (const Approach& x : found) {
        CHECK((a.point(x.parameters[0]) - x.points[0]).norm() + (b.point(x.parameters[1]) - x.points[1]).norm() <
              1e-12);
        CHECK(std::ranges::count_if(found, [&](const Approach& y) {
                return (x.points[0] - y.points[0]).norm() + (x.points[1] - y.points[1]).norm() < 1e-7;
              }) == 1);
        for (int k = 0; k < 16; ++k) {
          const auto moved = [&](const Curve& curve, double t) {
            return curve.point(curve.closed() ? t : std::clamp(t, curve.domain().first, curve.domain().second));
          };
          const double there = (moved(a, x.parameters[0] + 1e-5 * std::cos(k * 0.3927)) -
                                moved(b, x.parameters[1] + 1e-5 * std::sin(k * 0.3927)))
                                   .norm();
          CHECK(sense * (there - x.distance) > -1e-13);
        }
      }
      const std::array parameters{spread(a, steps), spread(b, steps)};
      const std::array points{samples(a, steps), samples(b, steps)};
      const auto gap = [&](int i, int k) {
        return sense * (points[0][std::clamp(i, 0, steps)] - points[1][std::clamp(k, 0, steps)]).squaredNorm();
      };
      for (int node = 0; node < (steps + 1) * (steps + 1); ++node) {
        const int i = node / (steps + 1);
        const int k = node % (steps + 1);
        bool least = true;
        for (int side = 0; side < 9 && least; ++side) least = gap(i, k) <= gap(i + side / 3 - 1, k + side % 3 - 1);
        if (!least) continue;
        const double distance = descended(a, b, {parameters[0][i], parameters[1][k]}, sense);
        CHECK(std::ranges::any_of(found, [&](const Approach& x) { return std::abs(x.distance - distance) < 1e-6; }));
      }
    }
  }

  TEST_CASE("a curve through the tip of a hairpin meets it there") {
    Random random(8);
    for (int trial = 0; trial < 40; ++trial) {
      // A small parabola whose vertex is (1, 0, 0).
      const double size = random.power_of_ten(-5, -2);
      const double width = size * random.uniform(0.1, 0.3);
      const Curve hairpin(NurbsCurve{2, {0, 0, 0, 1, 1, 1}, {{1, size, -width}, {1, -size, 0}, {1, size, width}}});
      const Curve arc = circle({0, 0, 0}, 1).trimmed(random.uniform(-1, -0.1), random.uniform(0.1, 1));
      const Approaches found = closest_approach(arc, hairpin.trimmed(random.uniform(0, 0.4), 1), {.within = 1e-10});
      CHECK(found.minima.size() == 1);
    }
  }

  TEST_CASE("a line crosses a tube twice, however near the two places are") {
    Random random(9);
    const Surface tube = tube_patch(1, 3);
    for (int trial = 0; trial < 200; ++trial) {
      Vector3 inside = random.vector();
      inside.head<2>() = 0.9 * inside.head<2>().normalized();
      const double angle = random.uniform(0, 7);
      const Vector3 heading(std::cos(angle), std::sin(angle), random.uniform(-0.3, 0.3));
      const double before = random.uniform(2, 9);
      CHECK(intersect(segment(inside - before * heading, inside + 5 * heading), tube).points.size() == 2);
    }
  }

  TEST_CASE("a curve crosses, touches or lies on a surface") {
    const auto heights = [](const Curve& curve, const Surface& surface) {
      std::string text;
      const CurveContact found = intersect(curve, surface);
      for (const auto& point : found.points)
        text += std::to_string(std::lround(1e6 * point.parameter)) + (point.tangent ? "t " : " ");
      for (const auto& range : found.overlaps)
        text += std::isinf(range.second) ? "all"
                                         : std::to_string(std::lround(1e6 * (range.second - range.first))) + "long ";
      return text;
    };
    const Curve x_axis(Line{});
    for (const Surface& ring : {Surface(Torus{{0, 0, 0}, {0, 0, 1}, 2, 0.5}), Surface(ring_patch(2, 0.5))}) {
      CHECK(heights(x_axis, ring) == "-2500000 -1500000 1500000 2500000 ");
      CHECK(heights(Curve(Line{{0, 0, 0.5}, {1, 0, 0}}), ring) == "-2000000t 2000000t ");
      CHECK(heights(circle({0, 0, 0}, 2.5), ring) == "6283185long ");
    }
    CHECK(heights(x_axis, Cylinder{{0, 1, 0}, {1, 0, 0}, 1}) == "all");
    CHECK(heights(x_axis, Plane{{1000, 0, 0}, {1, 5, 0}}) == "1000000000 ");
    CHECK(heights(Curve(Line{{1, 0, 0}, {0, 0, 1}}), Cone{{0, 0, 0}, {0, 0, 1}, std::numbers::pi / 4, 1}) ==
          "1000000 ");
    CHECK(heights(circle({0, 0, 0}, 1), tube_patch(1, 1, 1)) == "1570796long ");
    CHECK(heights(circle({0, 0, 0}, 1), Plane{{1, 0, 0}, {1, 0, 0}}).ends_with("t "));
    CHECK(intersect(circle({0, 0, 0}, 1), Plane{{1, 0, 0}, {1, 0, 0}}).points.size() == 1);
  }

  TEST_CASE("three surfaces have points or curves in common") {
    const Intersection eight = common_points(Cylinder{{0, 0, 0}, {1, 0, 0}, 1}, Cylinder{{0, 0, 0}, {0, 1, 0}, 1},
                                             Cylinder{{0, 0, 0}, {0, 0, 1}, 1});
    CHECK(eight.points.size() == 8);
    for (const Point& point : eight.points)
      CHECK((point.position.cwiseAbs().array() - std::sqrt(0.5)).abs().maxCoeff() < 1e-12);
    CHECK(curve_kinds(common_points(Sphere{{0, 0, 0}, 1}, Plane{}, Cylinder{{0, 0, 0}, {0, 0, 1}, 1})) == "circle");
  }

  TEST_CASE("a cube has twelve edges and eight vertices, fitted or not") {
    for (const double noise : {0.0, 1e-3}) {
      const Wireframe cube = wireframe(cube_scene(noise));
      CHECK(std::tuple(cube.edges.size(), cube.vertices.size(), cube.complete) == std::tuple(12, 8, true));
      CHECK(has_vertex(cube, {1, -1, 1}, {0, 2, 4}, 1e-2));
      for (const Edge& edge : cube.edges)
        CHECK(std::ranges::count_if(edge.arcs, [](const Arc& arc) { return arc.vertices[0] && arc.vertices[1]; }) == 1);
      for (const Vertex& vertex : cube.vertices) {
        CHECK(vertex.edges.size() == 3);
        for (const Vertex::OnEdge& on : vertex.edges)
          CHECK((cube.edges[on.edge].curves[on.curve].point(on.parameter) - vertex.position).norm() < 1e-12);
      }
    }
  }

  TEST_CASE("a pyramid's apex is one vertex, though opposite sides are not adjacent") {
    Scene scene{{}, {{{0, 1}, {1, 2}, {2, 3}, {3, 0}}}, 1e-7, 1e-2};
    for (const Vector3& normal : {Vector3(1, 0, 1), Vector3(0, 1, 1), Vector3(-1, 0, 1.001), Vector3(0, -1, 1)})
      scene.faces.push_back({Plane{normal / 2, normal}});
    const Wireframe found = wireframe(scene);
    CHECK(found.vertices.size() == 1);
    CHECK(has_vertex(found, {0, 0, 1}, {0, 1, 2, 3}, 1e-2));
  }

  TEST_CASE("a cap's line passes through its circle twice, though the side face is not adjacent to the cylinder") {
    const Wireframe found = wireframe(
        {{{Plane{}}, {Cylinder{{0, 0, 0}, {0, 0, 1}, 5}}, {Plane{{3, 0, 0}, {1, 0, 0}}}}, {{{0, 1}, {0, 2}}}});
    CHECK((found.vertices.size() == 2 && has_vertex(found, {3, 4, 0}, {0, 1, 2}) &&
           has_vertex(found, {3, -4, 0}, {0, 1, 2})));
    const std::vector<Arc>& arcs = found.edges[0].arcs;
    REQUIRE(arcs.size() == 2);
    CHECK(arcs[1].range.second - arcs[0].range.first == doctest::Approx(2 * std::numbers::pi));
    CHECK(arcs[0].vertices[1] == arcs[1].vertices[0]);
  }

  TEST_CASE("a fillet has a vertex where its arc is tangent to each line") {
    Random random(15);
    for (int trial = 0; trial < 20; ++trial) {
      const Matrix4 pose = random.similarity(1, 10);
      Scene scene{{}, {{{0, 1}, {0, 2}, {0, 3}, {1, 3}, {2, 3}}}};
      for (const Surface& surface : {Surface(Plane{}), Surface(Plane{{0, 0, 0}, {1, 0, 0}}),
                                     Surface(Plane{{0, 0, 0}, {0, 1, 0}}), Surface(Cylinder{{1, 1, 0}, {0, 0, 1}, 1})})
        scene.faces.push_back({surface.transformed(pose)});
      const Wireframe found = wireframe(scene);
      const auto placed = [&](double x, double y) -> Vector3 { return (pose * Vector4(x, y, 0, 1)).head<3>(); };
      CHECK((has_vertex(found, placed(0, 1), {0, 1, 3}, 1e-6) && has_vertex(found, placed(1, 0), {0, 2, 3}, 1e-6)));
      // The two lines, which nothing bounds, also cross.
      CHECK(found.vertices.size() == 3);
    }
  }

  TEST_CASE("edges along one curve give no vertex, and a row of vertices does not chain") {
    CHECK(wireframe({{{Plane{}}, {Cylinder{{0, 0, 0}, {0, 0, 1}, 1}}, {Sphere{{1e-6, 0, 0}, 1}}}, {{{0, 1}, {0, 2}}}})
              .vertices.empty());
    Scene row{{{Plane{}}, {Plane{{0, 0, 0}, {0, 1, 0}}}}, {{{0, 1}}}, 1e-7, 1};
    for (std::size_t k = 0; k < 30; ++k) {
      row.faces.push_back({Plane{{0.8 * static_cast<double>(k), 0, 0}, {1, 0, 0}}});
      row.adjacent->push_back({0, k + 2});
    }
    const Wireframe found = wireframe(row);
    CHECK(found.vertices.size() >= 10);
    for (const Vertex& vertex : found.vertices) CHECK(vertex.surfaces.size() <= 5);
    std::reverse(row.faces.begin() + 2, row.faces.end());
    CHECK(std::ranges::equal(found.vertices, wireframe(row).vertices, {}, &Vertex::position, &Vertex::position));
  }

  TEST_CASE("a scene whose answer would outgrow it is refused with the cause, and with boxes it is answered") {
    const std::string advice = ", which is the limit for a scene of this size: give each surface a close \"box\"";
    const std::string or_adjacent = ", or name the pairs that meet in \"adjacent\"";
    const auto refusal = [](const Scene& scene) -> std::string {
      try {
        wireframe(scene);
      } catch (const InvalidInput& error) {
        return error.what();
      }
      return "";
    };
    CHECK(refusal(prism(4000, false, false)) ==
          "surfaces: more than 6000500 pairs of surfaces may meet" + advice + or_adjacent);
    CHECK(refusal(prism(1000, false, false)) ==
          "surfaces: more than 150100 pairs of surfaces meet" + advice + or_adjacent);
    CHECK(refusal(prism(4000, true, false)) == "surfaces: more than 9000500 pairs of edges may meet" + advice);
    CHECK(refusal(prism(1000, true, false)) == "surfaces: more than 700100 pairs of edges meet" + advice);
    for (const bool with_adjacent : {false, true}) {
      const Wireframe found = wireframe(prism(1000, with_adjacent, true));
      CHECK(std::tuple(found.edges.size(), found.vertices.size(), found.complete) == std::tuple(3000, 2000, true));
    }
  }

  TEST_CASE("bounded surfaces need no boxes, however many they are") {
    Scene beads;
    for (int k = 0; k < 4000; ++k) beads.faces.push_back({Sphere{{2.0 * k, 0, 0}, k % 2 == 0 ? 1 - 2e-8 : 1}});
    const Wireframe found = wireframe(beads);
    CHECK(found.edges.size() == 3999);
    CHECK(std::ranges::all_of(found.edges, [](const Edge& edge) { return edge.points.size() == 1; }));
  }

  TEST_CASE("many planes through nearly one point have one vertex") {
    Random random(18);
    constexpr std::size_t count = 200;
    Scene fan{{{Plane{}}}, std::vector<std::array<std::size_t, 2>>(), 1e-7, 1e-2};
    for (std::size_t k = 1; k <= count; ++k) {
      const double angle = std::numbers::pi * static_cast<double>(k) / count;
      fan.faces.push_back({Plane{random.vector(5e-4), {std::cos(angle), std::sin(angle), 0}}});
      fan.adjacent->push_back({0, k});
    }
    const Wireframe found = wireframe(fan);
    REQUIRE(found.vertices.size() == 1);
    CHECK(found.vertices[0].surfaces.size() == count + 1);
    CHECK(found.vertices[0].position.norm() < 1e-3);
  }

  TEST_CASE("a pair that fails is reported, and a bad index names itself") {
    Scene scene{{{Plane{}}, {Torus{{0, 0, 0}, {1, 0, 0}, 2, 1}}, {Sphere{{0, 0, 0}, 1}}}, {{{0, 1}, {2, 0}}}, 0};
    const Wireframe found = wireframe(scene);
    CHECK((!found.complete && found.edges[0].error.starts_with("tolerance") && found.edges[1].curves.size() == 1));
    scene.adjacent->push_back({1, 7});
    CHECK_THROWS_WITH(wireframe(scene), "adjacent[2]: names surface 7, but there are only 3, counted from 0");
  }
}

TEST_SUITE("threads") {
  TEST_CASE("a batch is the same on any number of threads, reports progress and stops") {
    Random random(16);
    const Surface shared = ring_patch(1, 0.4);
    std::vector<PairJob> jobs;
    jobs.reserve(300);
    for (int i = 0; i < 300; ++i)
      jobs.push_back({Cylinder{random.vector(), random.vector(), 1},
                      i % 20 == 0 ? shared : Surface(Sphere{random.vector(), 1}),
                      {i == 7       ? -1
                       : i % 9 == 1 ? 0
                                    : 1e-7}});
    std::vector<std::size_t> reports;
    const std::vector<PairResult> alone = intersect_all(jobs, {.threads = 1});
    const std::vector<PairResult> together =
        intersect_all(jobs, {5, [&](std::size_t done, std::size_t /*total*/) { reports.push_back(done); }});
    CHECK((std::ranges::is_sorted(reports) && reports.back() == jobs.size()));
    CHECK(alone[7].error.starts_with("tolerance"));
    const auto start = [](const Curve& curve) { return curve.point(0.3); };
    for (std::size_t i = 0; i < jobs.size(); ++i)
      CHECK(std::ranges::equal(alone[i].intersection.curves, together[i].intersection.curves, {}, start, start));
    StopSource source;
    const std::vector<PairResult> stopped = intersect_all(
        jobs, {1, [&](std::size_t /*done*/, std::size_t /*total*/) { source.request_stop(); }, source.get_token()});
    CHECK((stopped[2].intersection.complete && !stopped.back().intersection.complete));
    CHECK(!wireframe(cube_scene(0), {.stop = source.get_token()}).complete);
  }

  TEST_CASE("a wireframe is the same on any number of threads") {
    Random random(17);
    Scene scene{.vertex_tolerance = 1e-2};
    for (int i = 0; i < 1500; ++i) {
      const Vector3 center = random.vector(6);
      scene.faces.push_back(
          {i % 4 == 0 ? Surface(Sphere{center, 0.6}) : Surface(Plane{center, random.vector()}), cube(0.6, center)});
    }
    const Wireframe alone = wireframe(scene, {.threads = 1});
    const Wireframe together = wireframe(scene, {.threads = 3});
    CHECK(alone.vertices.size() > 1000);
    CHECK(std::ranges::equal(alone.vertices, together.vertices, [](const Vertex& a, const Vertex& b) {
      return a.position == b.position && a.surfaces == b.surfaces;
    }));
  }

  TEST_CASE("values may be shared by threads that call everything") {
    const std::vector<Curve> curves = bounded_curves();
    const Surface patch = ball_patch(1.5);
    const planar::BezierTriangle triangle({{0, 0}, {1, 0}, {0, 1}});
    const auto work = [&] {
      double total = intersect(triangle, triangle, {0}).area + ImplicitPatch(tube_patch(1, 1, 1)).base_points();
      for (const Curve& curve : curves) {
        total += to_nurbs(curve, 1e-4).error + closest_approach(curve, curves[1], {.within = 0.5}).minima.size() +
                 intersect(curve, patch).points.size();
        total += curve.bounding_box().high.sum() + curve.polyline(1e-2).size();
      }
      return total + static_cast<double>(
                         pencil_type(Quadric::from_equation("xy=z"), Quadric::from_equation("xz=yy")).complex_type);
    };
    std::array<double, 3> totals{};
    {
      std::vector<std::thread> threads;
      threads.reserve(totals.size());
      for (double& total : totals) threads.emplace_back([&] { total = work(); });
      for (std::thread& thread : threads) thread.join();
    }
    CHECK(std::ranges::count(totals, work()) == 3);
  }
}
