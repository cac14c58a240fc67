// Answers for quadrics that must not be empty or short. The points that they must hold come from the equations.
#include <doctest/doctest.h>

#include <cfenv>
#include <numbers>

#include "support.hpp"

using namespace segre;
using namespace segre::test;

namespace {

double distance_to(const Intersection& answer, const Vector3& x) {
  double least = HUGE_VAL;
  for (const Curve& curve : answer.curves)
    least = std::min(least, (curve.point(curve.nearest_parameter(x)) - x).norm());
  for (const Point& point : answer.points) least = std::min(least, (point.position - x).norm());
  return least;
}

Intersection judged(const Surface& a, const Surface& b, const Options& options) {
  Intersection answer = intersect(a, b, options);
  CHECK(fault(a, b, options, answer) == "");
  return answer;
}

const Plane ground{{0, 0, 0}, {0, 0, 1}};

}  // namespace

TEST_SUITE("whole") {
  TEST_CASE("a curve is found beside a line of contact that leaves the box") {
    Random random(1);
    for (int k = 0; k < 200; ++k) {
      // A roller touches the ground at the origin, and sinks into it along a line that runs just outside the face x =
      // 0.
      const double radius = random.power_of_ten(0, 2);
      const double tolerance = radius * random.power_of_ten(-8, -5);
      const double sink = random.uniform(20, 150) * tolerance / radius;
      const double drift = random.uniform(0.1, 0.5) * std::sqrt(2 * sink);
      const Vector3 axis = Vector3(-drift, 1, -sink).normalized();
      const Surface roller = Cylinder{{0, 0, radius}, axis, radius};
      const Options options{tolerance, Box{{0, 0, -radius}, {radius, radius, radius}}};
      // Bisection for the ground's point at y = 0.9 radius that is on the roller.
      const auto beyond = [&](double x) { return Vector3(x, 0.9 * radius, -radius).cross(axis).norm() > radius; };
      Interval x(0, radius);
      for (int step = 0; step < 60; ++step)
        (beyond((x.first + x.second) / 2) ? x.second : x.first) = (x.first + x.second) / 2;
      CAPTURE(k);
      for (const Surface& given : {roller, Surface(Quadric::from_matrix(roller.quadric()->matrix()))})
        CHECK(distance_to(judged(ground, given, options), {x.first, 0.9 * radius, 0}) <= x.first / 4);
    }
  }

  TEST_CASE("a slender hyperboloid is no cylinder in a long box") {
    const Options options{.box = Box{{-2, -2, -1e6}, {2, 2, 1e6}}};
    const Intersection answer =
        intersect(typed("x^2 + y^2 - 1e-15 z^2 = 1"), Plane{{1.0002, 0, 0}, {1, 0, 0}}, options);
    CHECK(answer.complete);
    for (const double z : {-9e5, 7e5})
      CHECK(distance_to(answer, {1.0002, std::sqrt(1 + 1e-15 * z * z - 1.0002 * 1.0002), z}) < 1e-4);
    CHECK(!recognise(typed("x^2 + y^2 - 1e-15 z^2 = 1"), options));
    CHECK(recognise(typed("x^2 + y^2 = 1"), {.box = cube(1e10)}));
  }

  TEST_CASE("an angle that is only rounding counts in a vast box") {
    const Options vast{.box = cube(1e10)};
    const Intersection planes = intersect(ground, Plane{{0, 0, 1e-6}, {-8e-16, 0, 1}}, vast);
    CHECK(planes.complete);
    CHECK(distance_to(planes, {-1.25e9, 0, 0}) < 1);
    const Intersection roller = intersect(ground, Cylinder{{0, 0, 1 + 1e-6}, {1, 0, -8e-16}, 1}, vast);
    CHECK(!roller.curves.empty());
    const Intersection apart = intersect(ground, Plane{{0, 0, 1e-6}, {0, 0, 1}}, vast);
    CHECK((apart.complete && apart.curves.empty() && !apart.coincident));
    const Intersection same = intersect(ground, Plane{{0, 0, 0}, {-8e-16, 0, 1}}, vast);
    CHECK((same.coincident && same.tolerance >= 8e-6));
  }

  TEST_CASE("without a box, a bounded curve is bounded whole") {
    for (const char* bowl : {"x^2 + y^2 = 1e9 z", "x^2 + 3 y^2 = 1e12 z"}) {
      const Intersection answer = intersect(typed(bowl), typed("z = 1"));
      REQUIRE(answer.curves.size() == 1);
      CHECK(answer.curves[0].closed());
      CHECK(answer.error_bound > 0);
      for (int k = 0; k < 16; ++k) CHECK(off(typed(bowl), answer.curves[0].point(k)) <= answer.error_bound.value());
    }
  }

  TEST_CASE("without a box, surfaces are one only if their directions agree to rounding") {
    const Vector3 o(0, 0, 0);
    for (const double angle : {0.0, 2e-16, 1e-12, 1e-8}) {
      CAPTURE(angle);
      const Vector3 tilted(angle, 0, 1);
      const std::array<std::array<Surface, 2>, 3> pairs{{{ground, Plane{o, tilted}},
                                                         {Cylinder{o, {0, 0, 1}, 1}, Cylinder{o, tilted, 1}},
                                                         {Cone{o, {0, 0, 1}, 0.5}, Cone{o, tilted, 0.5}}}};
      for (const auto& [a, b] : pairs) {
        for (const Intersection& answer : {intersect(a, b), intersect(a.quadric().value(), b.quadric().value())}) {
          CHECK(answer.coincident == (angle < 1e-15));
          CHECK(answer.curves.empty() == answer.coincident);
        }
      }
    }
  }

  TEST_CASE("ellipsoids of one shape meet in an ellipse in any box") {
    Random random(2);
    for (int k = 0; k < 300; ++k) {
      Matrix4 stretch =
          random.similarity(1, 1) * Vector4(random.uniform(0.5, 2), random.uniform(0.5, 2), 1, 1).asDiagonal();
      const auto image = [&](const Surface& ball) {
        return Quadric::from_matrix(ball.quadric()->transformed(stretch).matrix());
      };
      // The balls meet in the circle x = 1.75 of radius √15 / 4.
      const double angle = random.uniform(0, 6);
      const Vector3 on =
          (stretch * Vector4(1.75, std::sqrt(15.0) / 4 * std::cos(angle), std::sqrt(15.0) / 4 * std::sin(angle), 1))
              .head<3>();
      const Intersection answer = intersect(image(Sphere{{0, 0, 0}, 2}), image(Sphere{{2, 0, 0}, 1}),
                                            {.box = cube(1, on + random.vector(0.9))});
      CAPTURE(k);
      CHECK(families(answer) == "conic");
      CHECK(distance_to(answer, on) < 1e-6);
    }
  }

  TEST_CASE("a turned dish is a paraboloid, whatever its rounding makes of it") {
    Random random(3);
    for (int k = 0; k < 600; ++k) {
      const Matrix4 pose = random.similarity(random.uniform(2, 20), 3);
      const Quadric dish = Quadric::from_matrix(typed("x^2 + y^2 = z").transformed(pose).matrix());
      const Vector3 aside = random.vector(0.2);
      const Vector3 on = (pose * Vector4(aside.x(), aside.y(), aside.head<2>().squaredNorm(), 1)).head<3>();
      const Vector3 normal = random.vector().normalized();
      const Surface other = k % 2 == 0 ? Surface(Plane{on, normal}) : Sphere{on + normal / 2, 0.5};
      CAPTURE(k);
      for (const Options& options : {Options(), Options{.box = cube(10, on)}})
        CHECK(distance_to(intersect(dish, other, options), on) < 1e-4);
    }
  }

  TEST_CASE("without a box, loops far from the middle of a pair are found") {
    const Quadric egg = typed("x^2 + y^2 + 0.5 z^2 = 2 z");
    for (const double radius : {1e-3, 1e-2, 1e-1}) {
      for (const double offset : {0.0, 0.02, 0.07, 0.3}) {
        const Intersection answer = intersect(egg, Cylinder{{offset, 0, 0}, {0, 0, 1}, radius});
        const double x = offset + radius;
        for (const double side : {-1, 1})
          CHECK(distance_to(answer, {x, 0, 2 + side * std::sqrt(4 - 2 * x * x)}) < 1e-4);
      }
    }
    const Intersection section = intersect(typed("x^2 + 2 y^2 + 3 (z - 1e7)^2 = 1e15"), Plane{{0, 0, 1e7}, {0, 0, 1}});
    CHECK(distance_to(section, {std::sqrt(1e15), 0, 1e7}) < 1e-4);
  }

  TEST_CASE("without a box, the region holds the features of both surfaces") {
    const Intersection slender =
        intersect(typed("(x/200)^2 + (y/10)^2 + ((z+50)/2)^2 = 1"), typed("(x/200)^2 + y^2 = 1"), {1e-3});
    CHECK(curve_kinds(slender) == "ellipse ellipse");
    CHECK(distance_to(slender, {200, 0, -50}) < 1e-2);
    // The second has |z| <= 5 and |y| <= 100, and the first then needs y >= 200.
    CHECK(intersect(typed("((z-10)/5)^2 = y/200"), typed("(z/5)^2 + (y/100)^2 = 1"), {1e-4}).curves.empty());
    const Intersection planes = intersect(typed("(x/10)^2 = 1"), typed("(y/50)^2 = (x/5)^2"), {1e-3});
    CHECK(curve_kinds(planes) == "line line line line");
    CHECK(distance_to(planes, {10, -100, 0}) < 1e-2);
  }

  TEST_CASE("a contact that fades along a ruling is a tangent line with an end") {
    // The plane is 1e-8 from the apex, and leaves the ruling by 1e-7 for each unit of its length.
    const double angle = std::numbers::pi / 6;
    const Vector3 ruling(std::sin(angle), 0, std::cos(angle));
    const Vector3 normal(std::cos(angle + 1e-7), 0, -std::sin(angle + 1e-7));
    const Intersection answer =
        judged(Plane{1e-8 * normal, normal}, Cone{{0, 0, 0}, {0, 0, 1}, angle, 1}, {.box = cube(2)});
    CHECK(curve_kinds(answer) == "line*2");
    for (const double length : {0.05, 0.15}) CHECK(distance_to(answer, length * ruling) < 1e-3);
    CHECK(distance_to(answer, 1.5 * ruling) > 0.1);
  }

  TEST_CASE("a wide contact reaches into the box from a point beyond it") {
    // The gap at the angle θ from the x axis is 1e-7 (1 − cos θ).
    const Sphere ball{{0, 0, 0}, 1};
    const Intersection answer = judged(ball, Sphere{{1e-7, 0, 0}, 1 - 1e-7}, {.box = Box{{0.5, 0.1, -1}, {2, 1, 1}}});
    CHECK((answer.coincident || !answer.points.empty()));
  }

  TEST_CASE("a box may be a point, a segment or a rectangle") {
    const Quadric egg = typed("x^2 + 2 y^2 + 3 (z - 1)^2 = 3");
    for (const Vector3& half : {Vector3(0, 0, 0), Vector3(1, 0, 0), Vector3(1, 1, 0)}) {
      const Intersection answer = intersect(egg, ground, {.box = Box{-half, half}});
      CHECK(answer.complete);
      CHECK((answer.coincident ? half.isZero() : distance_to(answer, {0, 0, 0}) < 1e-3));
    }
  }

  TEST_CASE("a directed rounding mode is refused") {
    const Surface ball = Sphere{{0, 0, 0}, 1};
    const Surface plane = ground;
    const Curve circle = intersect(ball, plane).curves[0];
    for (const int mode : {FE_UPWARD, FE_DOWNWARD, FE_TOWARDZERO}) {
      REQUIRE(std::fesetround(mode) == 0);
      CHECK_THROWS_AS(intersect(ball, plane), InvalidInput);
      CHECK_THROWS_AS(certify(ball, plane, circle), InvalidInput);
      CHECK_THROWS_AS(Surface{ground}, InvalidInput);
      std::fesetround(FE_TONEAREST);
    }
    CHECK(intersect(ball, plane).complete);
  }
}
