// Surfaces over a range of their parameters, and the sections of a torus that algebra classifies.
#include <doctest/doctest.h>

#include <numbers>

#include "support.hpp"

using namespace segre;
using namespace segre::test;

namespace {

constexpr double half_turn = std::numbers::pi;

}  // namespace

TEST_SUITE("trimmed") {
  TEST_CASE("a quarter of a pipe is cut in a quarter of a circle") {
    const Surface face =
        trimmed(Cylinder{{0, 0, 0}, {0, 0, 1}, 2}, {-half_turn / 4, half_turn / 4}, {0, 3}, Placement{});
    const Intersection answer = intersect(face, Plane{{0, 0, 1}, {0, 0, 1}});
    REQUIRE(curve_kinds(answer) == "circle");
    const Curve& arc = answer.curves[0];
    CHECK(arc.domain().second - arc.domain().first == doctest::Approx(half_turn / 2));
    const ParameterCurve image = parameter_curves(arc, face).at(0);
    CHECK(std::abs(image.points.front().x()) == doctest::Approx(half_turn / 4));
    CHECK(image.points.front().x() == doctest::Approx(-image.points.back().x()));
    CHECK(image.points.front().y() == doctest::Approx(1));
    CHECK(intersect(face, Plane{{0, 0, 4}, {0, 0, 1}}).curves.empty());
    CHECK(intersect(face, Plane{{-1, 0, 0}, {1, 0, 0}}).curves.empty());
  }

  TEST_CASE("a part holds the points of its range and no others, and its answers pass the oracle") {
    Random random(11);
    const NurbsSurface sheet{
        {2, 1},
        {0, 0, 0, 1, 3, 3, 3},
        {-2, -2, 2, 2},
        {{{-2, -2, 0}, {-2, 2, 1}}, {{-1, -2, 1}, {-1, 2, 0}}, {{1, -2, -1}, {1, 2, 0}}, {{2, -2, 0}, {2, 2, 1}}},
        {{1, 1}, {2, 1}, {1, 0.5}, {1, 1}}};
    for (int k = 0; k < 36; ++k) {
      const Vector3 at = random.vector(0.3);
      const Vector3 axis = random.vector();
      const std::array<Surface, 6> wholes{Plane{at, axis},     Sphere{at, 1},           Cylinder{at, axis, 1},
                                          Cone{at, axis, 0.6}, Torus{at, axis, 1, 0.4}, sheet};
      const Surface& whole = wholes.at(k % 6);
      const Interval u(random.uniform(0.3, 0.9), random.uniform(1.5, 2.7));
      const Interval v(random.uniform(-1.2, -0.3), random.uniform(0.3, 1.2));
      const Surface part = trimmed(whole, u, v);
      CAPTURE(k);
      for (const double share : {0.0, 0.3, 1.0}) {
        const double t = std::lerp(v.first, v.second, share);
        CHECK(off(part, surface_point(whole, {std::lerp(u.first, u.second, share), t})) < 1e-12);
        CHECK(off(part, surface_point(whole, {u.second + 0.2, t})) > 1e-4);
        CHECK(off(part, surface_point(whole, {1, v.first - 0.2})) > 1e-4);
      }
      const Surface other = Sphere{surface_point(whole, {1.2, 0.2}) + random.vector(0.05), random.uniform(0.2, 0.4)};
      const Intersection answer = intersect(part, other);
      CHECK(!answer.curves.empty());
      CHECK(fault(part, other, {}, answer) == "");
    }
  }

  TEST_CASE("a range that the surface does not have is refused") {
    const Sphere ball{{0, 0, 0}, 1};
    CHECK_THROWS_WITH(trimmed(ball, {0, 90}, {0, 1}), doctest::Contains("u: is an angle in radians"));
    CHECK_THROWS_WITH(trimmed(ball, {0, 1}, {0, 2}), doctest::Contains("v: is a latitude"));
    CHECK_THROWS_WITH(trimmed(ball, {1, 1}, {0, 1}), doctest::Contains("u: must run"));
    CHECK_THROWS_WITH(trimmed(Cone{{0, 0, 0}, {0, 0, 1}, 0.5, 1}, {0, 1}, {-1, 1}), doctest::Contains("apex"));
    CHECK_THROWS_AS(trimmed(typed("x y = z"), {0, 1}, {0, 1}), InvalidInput);
  }

  TEST_CASE("a sphere cuts a torus in two meridians, or in two circles of Villarceau, by a closed form") {
    const Torus ring{{0, 0, 0}, {0, 0, 1}, 5, 3};
    const auto check = [&](const Sphere& ball, double radius, const char* points) {
      const Intersection answer = intersect(ring, ball);
      CHECK(answer.method == Method::closed_form);
      REQUIRE(curve_kinds(answer) == "circle circle");
      CHECK(point_kinds(answer) == points);
      for (const Curve& curve : answer.curves) CHECK(curve.get_if<Circle>()->radius == doctest::Approx(radius));
      CHECK(fault(ring, ball, {}, answer) == "");
    };
    check({{13, 0, 0}, std::sqrt(144.0 + 9)}, 3, "");
    // Its centre is on the axis of the circle of radius 5 at (0, 3, 0).
    const Vector3 center = Vector3(0, 3, 0) + 10 * Vector3(0.6, 0, 0.8);
    check({center, std::sqrt(125.0)}, 5, "crossing crossing");
  }

  TEST_CASE("the loops that algebra finds on a torus are those that the search finds") {
    Random random(12);
    for (int k = 0; k < 200; ++k) {
      const Surface ring = Torus{{0, 0, 0}, random.vector(), 1, random.uniform(0.1, 0.9)};
      const Surface other = k % 2 == 0 ? Surface(Plane{random.vector(), random.vector()})
                                       : Surface(Sphere{random.vector(1.5), random.uniform(0.2, 2)});
      const Intersection answer = intersect(ring, other);
      const Intersection searched = intersect(ring, other, {.method = Method::marching});
      CAPTURE(k);
      REQUIRE(curve_kinds(answer) == curve_kinds(searched));
      CHECK(separation(answer, searched) < 1e-4);
    }
  }
}
