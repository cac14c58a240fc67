// Tori, patches and functions.
#include <doctest/doctest.h>

#include "configurations.hpp"
#include "curves.hpp"
#include "patches.hpp"

using namespace segre;
using namespace segre::test;

namespace {

const Torus ring{{0, 0, 0}, {0, 0, 1}, 2, 0.5};
const Plane floor_plane{{0, 0, 0}, {0, 0, 1}};

std::string outcome(const Intersection& answer) {
  return curve_kinds(answer) + "/" + point_kinds(answer) + (answer.complete ? "" : " incomplete");
}

int loops(const Intersection& answer) { return static_cast<int>(std::ranges::count_if(answer.curves, &Curve::closed)); }

/// A floor that is no plane, as its far corners are bent, though nothing near the middle shows it.
const Surface& patch_floor() {
  static const Surface floor = [] {
    NurbsSurface patch{{2, 1}, {-3, -3, -3, -2, 2, 3, 3, 3}, {0, 0, 1, 1}};
    for (const double x : {-3.0, -2.5, 0.0, 2.5, 3.0})
      patch.points.push_back({{x, -3, std::abs(x) == 3 ? -1.0 : 0.0}, {x, 3, std::abs(x) == 3 ? -1.0 : 0.0}});
    return patch;
  }();
  return floor;
}

/// A ruled wing with a sharp trailing edge, whose tip is a twentieth of its root.
NurbsSurface tapered_wing() {
  constexpr int count = 41;
  NurbsSurface wing{{3, 1}, {}, {0, 0, 1, 1}};
  for (int k = -3; k <= count; ++k) wing.knots_u.push_back(std::clamp(k, 0, count - 3));
  for (int k = 0; k < count; ++k) {
    const double angle = 2 * std::numbers::pi * (k % (count - 1)) / (count - 1);
    const Vector3 at(std::cos(angle), 0.06 * std::sin(angle) * (1 - std::cos(angle)), 0);
    wing.points.push_back({at, at / 20 + Vector3(0, 0, 3)});
  }
  return wing;
}

}  // namespace

TEST_SUITE("marching") {
  TEST_CASE("a torus has closed forms for its circles, in any pose") {
    const double root = std::sqrt(1 - 0.0625);
    Random random(9);
    for (const auto& [other, expected] : std::initializer_list<std::pair<Surface, std::string>>{
             {Plane{{0, 0, 0.2}, {0, 0, 1}}, "circle circle/"},
             {Plane{{0, 0, 0.5}, {0, 0, 1}}, "circle*2/"},
             {Plane{{0, 0, 0}, {1, 2, 0}}, "circle circle/"},
             {Plane{{0, 0, 0}, {0.25, 0, root}}, "circle circle/crossing crossing"},
             {Cylinder{{0, 0, 4}, {0, 0, 1}, 1.5}, "circle*2/"},
             {Cone{{0, 0, 0}, {0, 0, 1}, 1.4}, "circle circle circle circle/"},
             {Sphere{{0, 0, 1}, 2}, "circle circle/"},
             {Sphere{{0, 2, 0}, 0.5}, "circle*2/"},
             {Torus{{0, 0, 1}, {0, 0, -1}, 2, 0.5}, "circle*2/"},
             {ring, "surface/"}}) {
      const Matrix4 pose = random.similarity(random.power_of_ten(-1, 2), 50);
      const Surface a = Surface(ring).transformed(pose);
      const Surface b = other.transformed(pose);
      const Options options{1e-7, cube(600, pose.topRightCorner<3, 1>())};
      const Intersection answer = intersect(a, b, options);
      CHECK(outcome(answer) == expected);
      CHECK(answer.method == Method::closed_form);
      CHECK(fault(a, b, options, answer) == "");
    }
  }

  TEST_CASE("a pipe or a ring of the tube's radius touches along a circle, which one more curve crosses twice") {
    Random random(10);
    for (int trial = 0; trial < 12; ++trial) {
      const Matrix4 pose = random.similarity(random.power_of_ten(-1, 2), 20);
      const Surface a = Surface(ring).transformed(pose);
      const Surface b =
          (trial % 2 == 0 ? Surface(Cylinder{{2, 0, 0}, {0, 1, 0}, 0.5}) : Surface(Torus{{5, 0, 0}, {0, 0, 1}, 3, 0.5}))
              .transformed(pose);
      const Options options{1e-7, cube(1000, pose.topRightCorner<3, 1>())};
      const Intersection answer = intersect(a, b, options);
      CHECK(outcome(answer) == "circle*2 spline/crossing crossing");
      CHECK(loops(answer) == 2);
      CHECK(fault(a, b, options, answer) == "");
    }
  }

  TEST_CASE("tori in general position keep the contract, in either order") {
    Random random(11);
    for (int trial = 0; trial < 60; ++trial) {
      const Surface torus = Torus{random.vector(), random.vector(), random.uniform(0.5, 2), random.uniform(0.2, 1)};
      const std::array<Surface, 6> others{Plane{random.vector(), random.vector()},
                                          Sphere{random.vector(), 1.5},
                                          Cylinder{random.vector(), random.vector(), 1},
                                          Cone{random.vector(), random.vector(), 0.6, 1 + trial % 4 / 2},
                                          Torus{random.vector(), random.vector(), 1.5, 0.4},
                                          Quadric::from_equation("xy = z + 1/2")};
      const Surface& other = others[trial % others.size()];
      const Options options{1e-7, cube(trial % 5 == 0 ? 1 : 5)};
      const Intersection answer = intersect(torus, other, options);
      INFO(trial);
      CHECK(fault(torus, other, options, answer) == "");
      CHECK(separation(answer, intersect(other, torus, options)) < 1e-12);
    }
  }

  TEST_CASE("a ring's section by a plane or a ball is its own mirror image, and keeps the contract") {
    Random random(5);
    for (int i = 0; i < 60; ++i) {
      // Both surfaces are symmetric about the plane y = 0.
      const Vector3 point(random.uniform(-2.5, 2.5), 0, random.uniform(-0.6, 0.6));
      const Surface other = i % 2 == 0 ? Surface(Plane{point, {random.uniform(-1, 1), 0, random.uniform(-1, 1)}})
                                       : Sphere{point, random.uniform(0.3, 3)};
      const Options options{.box = cube(7)};
      const Intersection answer = intersect(ring, other, options);
      INFO("pair ", i);
      CHECK(loops(answer) == std::ssize(answer.curves));
      CHECK(fault(ring, other, options, answer) == "");
      for (const Curve& curve : answer.curves) {
        for (const Vector3& x : samples(curve, 5)) {
          const Vector3 image(x.x(), -x.y(), x.z());
          CHECK(std::ranges::any_of(answer.curves, [&](const Curve& some) {
            return (some.point(some.nearest_parameter(image)) - image).norm() < 1e-6;
          }));
        }
      }
    }
  }

  TEST_CASE("forced marching agrees with the algebra") {
    for (const Configuration& given : configurations()) {
      INFO(std::string(given.name));
      const Options options{1e-7, cube(7), Method::marching};
      const Intersection marched = intersect(given.a, given.b, options);
      const Intersection solved = intersect(given.a, given.b, {.box = cube(7)});
      CHECK(marched.method == Method::marching);
      CHECK(marched.coincident == solved.coincident);
      CHECK(fault(given.a, given.b, options, marched) == "");
      // Along a contact, the tolerance leaves the place open by its square root.
      CHECK(separation(marched, solved) < 1e-2);
    }
  }

  TEST_CASE("a loop 1e-4 of a patch's size is found") {
    // z = 40 ((x − 0.3)² + (y + 0.2)²) + x³ / 1000, lowered so that its loop is 2e-4 across, and 4 tolerances deep.
    const Surface bowl = graph_patch({{{40 * 0.13 - 2.7e-5 - 4e-7, 16, 40}, {-24}, {40}, {1e-3}}});
    for (const Surface& floor : {Surface(floor_plane), patch_floor()}) {
      const Intersection answer = intersect(bowl, floor);
      REQUIRE(answer.curves.size() == 1);
      CHECK(answer.curves[0].closed());
      const Box box = answer.curves[0].bounding_box();
      CHECK((box.high - box.low).maxCoeff() == doctest::Approx(2e-4).epsilon(0.1).scale(0));
      CHECK(((box.high + box.low) / 2 - Vector3(0.3, -0.2, 0)).norm() < 1e-5);
    }
  }

  TEST_CASE("two branches that pass within 100 tolerances are kept apart") {
    // z = 4000 (y² − x² / 4 − (5e-5)²) + x³: the branches are 1e-4 apart, with the surfaces 10 tolerances apart
    // between.
    const Surface saddle = graph_patch({{{-1e-5, 0, 4000}, {}, {-1000}, {1}}});
    for (const Surface& floor : {Surface(floor_plane), patch_floor()}) {
      const Intersection answer = intersect(saddle, floor, {.tolerance = 1e-6});
      CHECK(outcome(answer) == "spline spline/");
      for (const Curve& curve : answer.curves) {
        const Box box = curve.bounding_box();
        CHECK(box.low.y() * box.high.y() > 0);
        CHECK(box.high.x() - box.low.x() == doctest::Approx(2));
      }
    }
  }

  TEST_CASE("tangent points, the branches through them, and curves of contact") {
    for (const Surface& floor : {Surface(floor_plane), patch_floor()}) {
      const auto with = [&](const std::array<std::array<double, 4>, 4>& terms) {
        return outcome(intersect(graph_patch(terms), floor));
      };
      CHECK(with({{{1e-8, 0, 1}, {}, {2}, {0.5}}}) == "/isolated");
      CHECK(with({{{1e-8, 0, 1}, {}, {-0.3}, {0.1}}}) == "spline spline/crossing");
      CHECK(with({{{0, 0, 1}, {}, {}, {-0.5}}}) == "spline spline/cusp");
      // (y − x / 2)² (1 + x / 4), and (y − x / 4 − x y / 4)².
      CHECK(with({{{0, 0, 1}, {0, -1, 0.25}, {0.25, -0.25}, {0.0625}}}) == "line*2/");
      CHECK(with({{{0, 0, 1}, {0, -0.5, -0.5}, {0.0625, 0.125, 0.0625}}}) == "spline*2/");
      // y² + 1e-6 x³ + x² y² / 10 is in contact until it lifts off, and forks where it sinks.
      const Intersection fork = intersect(graph_patch({{{0, 0, 1}, {}, {0, 0, 0.1}, {1e-6}}}), floor);
      CHECK(std::tuple(fork.curves.size(), std::ranges::count_if(fork.curves, &Curve::tangent)) == std::tuple(3, 1));
      CHECK(point_kinds(fork) == "crossing end");
    }
  }

  TEST_CASE("a closed patch gives the loops of the torus that it is") {
    Random random(12);
    for (int trial = 0; trial < 8; ++trial) {
      const Surface other = trial % 2 == 0 ? Surface(Cylinder{random.vector(), random.vector(), 1.5})
                                           : Surface(Torus{random.vector(), random.vector(), 2, 0.7});
      const Intersection expected = intersect(ring, other);
      const Intersection answer = intersect(ring_patch(2, 0.5), other);
      CHECK(outcome(answer) == outcome(expected));
      CHECK(loops(answer) == loops(expected));
      CHECK(separation(answer, expected) < 1e-5);
    }
  }

  TEST_CASE("a curve runs over a collapsed side") {
    const Intersection answer = intersect(ball_patch(1.5), Plane{{0, 0, 0}, {1, 2, 0}});
    CHECK(outcome(answer) == "spline/");
    CHECK(loops(answer) == 1);
    CHECK(outcome(intersect(ball_patch(1.5), Plane{{0, 0, 1}, {0, 0, 1}})) == "/isolated");
  }

  TEST_CASE("a patch that is a quadric goes to the algebra, and is trimmed") {
    const Plane slant{{0, 0, 0}, {1, 0, 2}};
    const Intersection whole = intersect(tube_patch(1, 1), slant);
    CHECK(std::tuple(outcome(whole), loops(whole), whole.method) == std::tuple("ellipse/", 1, Method::closed_form));
    // It leaves through the top and the bottom where |x| is 1/2.
    const Intersection arcs = intersect(tube_patch(1, 0.25), slant);
    REQUIRE(outcome(arcs) == "ellipse ellipse/");
    for (const Curve& arc : arcs.curves)
      CHECK(std::abs(arc.point(arc.domain().first).x()) == doctest::Approx(0.5).epsilon(1e-7));
    const Intersection tee = intersect(tube_patch(2, 3, 2), Cylinder{{0, 0, 0}, {0, 1, 0}, 1});
    CHECK(std::tuple(outcome(tee), tee.method) == std::tuple("quartic/", Method::pencil));
  }

  TEST_CASE("a border on the other surface is a curve, and patches that overlap are coincident") {
    const Surface fillet = revolved_patch({{1, 1, 1}, {1, 0, std::sqrt(0.5)}, {2, 0, 1}}, 2, {0, 0, 0, 1, 1, 1}, 1);
    CHECK(outcome(intersect(fillet, Plane{{0, 0, 5e-9}, {0, 0, 1}})) == "circle*2/");
    CHECK(outcome(intersect(fillet, tube_patch(1, 3))) == "circle*2/");
    CHECK(outcome(intersect(fillet, Plane{{0, 0, 1}, {0, 0, 1}})) == "circle/");
    CHECK(outcome(intersect(fillet, Plane{{2, 0, 0}, {1, 0, -1}})) == "/isolated");
    const auto turned = [&](double angle) {
      Matrix4 turn = Matrix4::Identity();
      turn.topLeftCorner<3, 3>() = Eigen::AngleAxisd(angle, Vector3::UnitZ()).toRotationMatrix();
      return intersect(fillet, fillet.transformed(turn));
    };
    CHECK(outcome(turned(std::numbers::pi / 2)) == "circle*2/");
    CHECK(turned(1).coincident);
    CHECK(intersect(fillet, Torus{{0, 0, 1}, {0, 0, 1}, 2, 1}).coincident);
  }

  TEST_CASE("a ripple within the tolerance leaves a contact one curve") {
    NurbsSurface gutter{{3, 2}, {}, {0, 0, 0, 1, 1, 1}};
    for (int i = -2; i <= 44; ++i) gutter.knots_u.push_back(i);
    for (int i = 0; i <= 42; ++i) {
      const double x = (i - 21) / 20.0;
      const double z = i % 2 == 0 ? 6e-4 : -6e-4;
      gutter.points.push_back({{x, -1, z + 1}, {x, 0, z - 1}, {x, 1, z + 1}});
    }
    const Intersection answer = intersect(gutter, floor_plane, {.tolerance = 1e-3});
    REQUIRE(answer.curves.size() == 1);
    CHECK(answer.curves[0].tangent());
    CHECK(answer.points.empty());
    for (const double x : {-0.99, 0.0, 0.99})
      CHECK((answer.curves[0].point(answer.curves[0].nearest_parameter({x, 0, 0})) - Vector3(x, 0, 0)).norm() < 0.03);
  }

  TEST_CASE("patches that share a border only roughly give all of it, also at a corner with no normal") {
    constexpr double tolerance = 1e-5;
    for (std::uint32_t seed = 0; seed < 30; ++seed) {
      Random random(seed);
      // Both have the border x = 1, z = y² / 4.
      NurbsSurface first = graph_patch({{{0.3, 0, 0.25, 0}, {0, 0, 0, 0}, {-0.3, 0, 0, 0}}});
      NurbsSurface second = first;
      for (std::size_t k = 0; k < 16; ++k) {
        Vector3& x = second.points[k / 4][k % 4];
        x += Vector3(2, 0, seed % 3 == 0 ? 1.5 : -0.9) * (1 - x.x()) + random.vector(tolerance / 2);
      }
      if (seed % 2 == 0) first.points[2][0] = first.points[3][0] + random.vector(tolerance / 10);
      const Intersection answer = intersect(first, second, {.tolerance = tolerance});
      CAPTURE(seed);
      REQUIRE(outcome(answer) == "spline/");
      for (const double y : {-1.0, -0.9, 0.0, 0.9, 1.0}) {
        const Vector3 x(1, y, y * y / 4);
        CHECK((answer.curves[0].point(answer.curves[0].nearest_parameter(x)) - x).norm() < 4 * tolerance);
      }
    }
  }

  TEST_CASE("where one border of a thin wedge overhangs the other, the curve goes on along the other") {
    constexpr double tolerance = 1e-5;
    for (std::size_t overhanging = 0; overhanging < 2; ++overhanging) {
      std::array faces{graph_patch({{{0.1, 0, 0.25, 0}, {0, 0, 0, 0}, {-0.1, 0, 0, 0.01}}}),
                       graph_patch({{{-0.1, 0, 0.25, 0}, {0, 0, 0, 0}, {0.1, 0, 0, 0.01}}})};
      constexpr std::array overhang{1.5, -2.0, 0.0, 0.0};
      for (std::size_t k = 0; k < 4; ++k) faces[overhanging].points[3][k].x() += overhang[k] * tolerance;
      const Intersection answer = intersect(faces[0], faces[1], {tolerance, Box{{0, -2, -2}, {2, 2, 2}}});
      REQUIRE(outcome(answer) == "spline/");
      for (const double end : {answer.curves[0].domain().first, answer.curves[0].domain().second})
        CHECK(std::abs(std::abs(answer.curves[0].point(end).y()) - 1) < 4 * tolerance);
    }
  }

  TEST_CASE("a function is a surface") {
    const ParametricSurface waves{
        [](double u, double v) {
          return SurfacePoint{{u, v, std::cos(u) + std::cos(v)}, {1, 0, -std::sin(u)}, {0, 1, -std::sin(v)}};
        },
        {-3, 9},
        {-3, 3}};
    const Intersection answer = intersect(waves, Plane{{0, 0, 1}, {0, 0, 1}});
    CHECK(std::pair(outcome(answer), loops(answer)) == std::pair<std::string, int>("spline spline/", 2));
    for (const Curve& curve : answer.curves) {
      for (const Vector3& x : samples(curve, 500)) CHECK(std::abs(std::cos(x.x()) + std::cos(x.y()) - 1) < 1.5e-7);
    }
    const ParametricSurface wrong{[](double u, double v) { return SurfacePoint{{u, v, 0}, {1, 0, 1}, {0, 1, 1}}; }};
    CHECK_THROWS_AS(intersect(wrong, ring), InvalidInput);
  }

  TEST_CASE("a budget or a stop marks the answer incomplete") {
    const Cylinder pipe{{1, 0, 0}, {1, 2, 3}, 1};
    CHECK(intersect(ring, pipe).complete);
    CHECK(!intersect(ring, pipe, {.budget = 40}).complete);
    StopSource source;
    source.request_stop();
    CHECK(!intersect(ring, pipe, {.stop = source.get_token()}).complete);
    CHECK_THROWS_AS(intersect(ring, pipe, {.tolerance = 0}), InvalidInput);
    CHECK_THROWS_WITH(intersect(pipe, floor_plane, {.method = Method::marching}),
                      "box: is needed to march two unbounded surfaces");
  }

  TEST_CASE("a section of a thin wing is certified within a small budget") {
    Random random(31);
    for (int trial = 0; trial < 6; ++trial) {
      const Matrix4 pose = random.similarity(1, 1);
      const Surface wing = Surface(tapered_wing()).transformed(pose);
      const Surface ball = Surface(Sphere{random.vector(0.1), random.uniform(2, 2.8)}).transformed(pose);
      const Options options{.budget = 200'000, .certify = true};
      const Intersection answer = intersect(wing, ball, options);
      CHECK(outcome(answer) == "spline/");
      CHECK(answer.error_bound.value_or(1) <= options.tolerance);
      CHECK(fault(wing, ball, options, answer) == "");
    }
  }

  TEST_CASE("certifying counts against the budget, and can be stopped") {
    const Surface wing = tapered_wing();
    const Sphere ball{{0, 0, 0}, 2.5};
    std::size_t budget = 16;
    while (!intersect(wing, ball, {.budget = budget}).complete) budget += budget / 4;
    const Intersection unproved = intersect(wing, ball, {.budget = budget, .certify = true});
    CHECK((outcome(unproved) == "spline/" && !unproved.error_bound));
    StopSource source;
    source.request_stop();
    CHECK(!intersect(wing, ball, {.stop = source.get_token(), .certify = true}).error_bound);
    const StopScope scope(source.get_token());
    CHECK_THROWS_AS(certify(wing, ball, unproved.curves.at(0)), Stopped);
  }
}
