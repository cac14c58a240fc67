// Patches with creases, shared regions and contact of high order, each at several poses.
#include <doctest/doctest.h>

#include <numbers>

#include "patches.hpp"

using namespace segre;
using namespace segre::test;

namespace {

/// A profile in the plane y = 0, swept from y = low to y = high.
NurbsSurface swept(int degree, std::vector<double> knots, const std::vector<Vector2>& profile, double low = -4,
                   double high = 4) {
  NurbsSurface patch{{degree, 1}, std::move(knots), {0, 0, 1, 1}};
  for (const Vector2& at : profile) patch.points.push_back({{at.x(), low, at.y()}, {at.x(), high, at.y()}});
  return patch;
}

NurbsSurface roof() { return swept(1, {0, 0, 1, 2, 2}, {{-3, 0}, {0, 2}, {3, 0}}); }
NurbsSurface duct() { return swept(1, {0, 0, 1, 2, 3, 4, 4}, {{1, 1}, {-1, 1}, {-1, -1}, {1, -1}, {1, 1}}); }
NurbsSurface wave(double low, double high) {
  return swept(3, {0, 0, 0, 0, 1, 1, 1, 1}, {{0, 0}, {1, 1}, {2, -1}, {3, 0}}, low, high);
}

/// z = x^degree for |x| <= 1.
NurbsSurface power(int degree) {
  std::vector<double> knots(degree + 1, 0);
  knots.resize(2 * knots.size(), 1);
  std::vector<Vector2> profile;
  for (int k = 0; k <= degree; ++k) profile.emplace_back(2.0 * k / degree - 1, (degree - k) % 2 == 0 ? 1 : -1);
  return swept(degree, knots, profile);
}

double length_of(const Intersection& answer) {
  double total = 0;
  for (const Curve& curve : answer.curves) {
    const std::vector<Vector3> points = curve.polyline(1e-6);
    for (std::size_t k = 1; k < points.size(); ++k) total += (points[k] - points[k - 1]).norm();
  }
  return total;
}

struct Expected {
  std::string kinds;
  double length;
  int loops = 0;
  bool coincident = false;
};

void check_poses(const Surface& a, const Surface& b, const Expected& expected) {
  Random random(16);
  for (const double tolerance : {1e-7, 1e-7, 1e-5}) {
    const Matrix4 pose = random.similarity(1, 20);
    const Options options{.tolerance = tolerance, .certify = true};
    const Intersection answer = intersect(a.transformed(pose), b.transformed(pose), options);
    INFO(expected.kinds, " at ", tolerance);
    CHECK(curve_kinds(answer) + "/" + point_kinds(answer) == expected.kinds);
    CHECK(length_of(answer) == doctest::Approx(expected.length).epsilon(1e-3));
    CHECK(std::ranges::count_if(answer.curves, &Curve::closed) == expected.loops);
    CHECK(answer.coincident == expected.coincident);
    CHECK(answer.complete);
    CHECK(answer.error_bound.value_or(1) <= tolerance);
    CHECK(fault(a.transformed(pose), b.transformed(pose), options, answer) == "");
  }
}

}  // namespace

TEST_SUITE("contact") {
  TEST_CASE("a curve passes a crease as one curve, and a loop stays closed") {
    check_poses(roof(), Plane{{0, 0, 0}, {0, 1, 0}}, {"spline/", 2 * std::sqrt(13.0)});
    check_poses(duct(), Plane{{0, 0, 0}, {0, 1, 0}}, {"spline/", 8, 1});
    // Only the seam of a drop is a crease.
    const Intersection drop =
        intersect(swept(3, {0, 0, 0, 0, 1, 1, 1, 1}, {{0, 0}, {4, 3}, {4, -3}, {0, 0}}), Plane{{0, 0, 0}, {0.1, 1, 0}});
    REQUIRE(drop.curves.size() == 1);
    CHECK(drop.curves[0].closed());
  }

  TEST_CASE("a crease on the other surface is a curve, once") {
    check_poses(roof(), Plane{{0, 0, 2}, {0, 0, 1}}, {"line/", 8});
    check_poses(roof(), Plane{{0, 0, 0}, {1, 0, 0}}, {"line/", 8});
    check_poses(duct(), Cylinder{{0, 0, 0}, {0, 1, 0}, std::numbers::sqrt2}, {"line line line line/", 32});
  }

  TEST_CASE("a surface that rests on a crease touches it in a point") {
    check_poses(roof(), Sphere{{0, 1, 3}, 1}, {"/isolated", 0});
    check_poses(roof(), Cylinder{{0, 1, 3}, {1, 0, 0}, 1}, {"/isolated", 0});
    CHECK(distance(roof(), {0.1, 0, 3}) == doctest::Approx(std::hypot(0.1, 1)));
  }

  TEST_CASE("a shared region has its whole border") {
    const auto square = [](double x, double y) { return swept(1, {0, 0, 1, 1}, {{x, 0}, {x + 2, 0}}, y, y + 2); };
    check_poses(square(0, 0), square(1, 1.5), {"line*2 line*2 line*2 line*2 surface/", 3, 0, true});
    const double across = length_of(intersect(wave(0, 3), Plane{{0, 1, 0}, {0, 1, 0}}));
    check_poses(wave(0, 3), wave(1, 4), {"line*2 line*2 spline*2 spline*2 surface/", 4 + 2 * across, 0, true});
  }

  TEST_CASE("a region may end at a knot line") {
    const NurbsSurface ramp = swept(2, {0, 0, 0, 1, 1, 2, 2, 2}, {{-2, 0}, {-1, 0}, {0, 0}, {1, 0}, {2, 1}});
    const Intersection answer = intersect(ramp, Plane{}, {.budget = 100'000});
    CHECK((answer.coincident && answer.complete));
    CHECK(length_of(answer) == doctest::Approx(20).epsilon(1e-3));
  }

  TEST_CASE("contact of high order is one curve") {
    for (const int degree : {3, 4, 6}) {
      const Intersection answer = intersect(power(degree), Plane{}, {.budget = 500'000});
      INFO("degree ", degree);
      CHECK(answer.complete);
      CHECK(curve_kinds(answer) == "line*2");
      CHECK(length_of(answer) == doctest::Approx(8));
    }
  }

  TEST_CASE("a flat bowl touches in one point, and a flat groove in one circle") {
    for (const int degree : {3, 4, 6}) {
      CAPTURE(degree);
      const NurbsSurface trough = power(degree);
      NurbsSurface bowl{{degree, degree}, trough.knots_u, trough.knots_u};
      std::vector<Vector3> meridian;
      for (const std::vector<Vector3>& p : trough.points) {
        meridian.emplace_back(2 + p[0].x(), p[0].z(), 1);
        bowl.points.emplace_back();
        for (const std::vector<Vector3>& q : trough.points)
          bowl.points.back().emplace_back(p[0].x(), q[0].x(), p[0].z() + q[0].z());
      }
      const Options small_budget{.budget = 50'000};
      const Intersection ring = intersect(revolved_patch(meridian, degree, trough.knots_u), Plane{}, small_budget);
      CHECK(ring.complete);
      CHECK(curve_kinds(ring) + "/" + point_kinds(ring) == "circle*2/");
      CHECK(length_of(ring) == doctest::Approx(4 * std::numbers::pi).epsilon(1e-3));
      if (degree % 2 == 1) continue;
      const Intersection spot = intersect(bowl, Plane{}, small_budget);
      CHECK(spot.complete);
      REQUIRE(curve_kinds(spot) + "/" + point_kinds(spot) == "/isolated");
      CHECK(spot.points[0].position.norm() < std::pow(small_budget.tolerance, 1.0 / degree) / 8);
    }
  }

  TEST_CASE("two curves that run close together all round are found within a small budget") {
    // The plane is 1e-6 below the top of the tube, so the circles are 2 √1e-6 apart.
    const Intersection answer = intersect(ring_patch(2, 0.5), Plane{{0, 0, 0.5 - 1e-6}, {0, 0, 1}}, {.budget = 20'000});
    CHECK(answer.complete);
    REQUIRE(curve_kinds(answer) == "circle circle");
    const double apart = answer.curves[0].get_if<Circle>()->radius - answer.curves[1].get_if<Circle>()->radius;
    CHECK(std::abs(apart) == doctest::Approx(2e-3).epsilon(0.05));
  }

  TEST_CASE("a fold that is sharper than the tolerance is followed as a crease is") {
    // x = −t² and z = 2e-4 t, so the tip's radius is 2e-8.
    const NurbsSurface hem = extruded_patch({{-1, -2e-4}, {1, 0}, {-1, 2e-4}}, 2);
    check_poses(hem, Plane{{0, 0, 0}, {1, 0, 0}}, {"line*2/", 2});
    check_poses(hem, Sphere{{0.5, 0, 0}, 0.5}, {"/isolated", 0});
    // It turns back at x = ±1 / √5.
    const NurbsSurface pleat = extruded_patch({{-1, -5e-4}, {3, -5e-4}, {-3, 5e-4}, {1, 5e-4}}, 3);
    check_poses(pleat, Plane{{0, 0, 0}, {0, 1, 0}}, {"spline/", 2 + 4 / std::sqrt(5.0)});
  }

  TEST_CASE("loops that touch on a crease have their crossing listed") {
    const NurbsSurface diamond = extruded_patch({{-1, 0}, {0, 1}, {1, 0}, {0, -1}, {-1, 0}}, 1);
    const Intersection answer = intersect(diamond, Cylinder{{0.5, 0, 0}, {0, 0, 1}, 0.5});
    REQUIRE(curve_kinds(answer) + "/" + point_kinds(answer) == "ellipse ellipse/crossing");
    CHECK((answer.points[0].position - Vector3(1, 0, 0)).norm() < 1e-6);
  }

  TEST_CASE("a loop that just passes over a border ends on it") {
    for (const double over : {1e-6, 1e-5}) {
      const NurbsSurface sheet = graph_patch({{{0, 0, 0, 1e-3}, {0, 0, 0, 0}, {0, 0, 0, 0}, {1e-3, 0, 0, 0}}});
      const Surface pipe = Cylinder{{0.5 + over, 0.1, 0}, {0, 0, 1}, 0.5};
      const Intersection answer = intersect(sheet, pipe);
      REQUIRE(answer.curves.size() == 1);
      CHECK(!answer.curves[0].closed());
      CHECK(fault(sheet, pipe, {}, answer) == "");
    }
  }

  TEST_CASE("a plane that the needle of a horn torus pierces has a point there") {
    // At that height the needle's radius is 5e-11.
    const Intersection answer = intersect(Torus{{0, 0, 0}, {0, 0, 1}, 1, 1}, Plane{{0, 0, 1e-5}, {0.01, 0, 1}});
    REQUIRE(point_kinds(answer) == "isolated");
    CHECK((answer.points[0].position - Vector3(0, 0, 1e-5)).norm() < 1e-7);
  }

  TEST_CASE("a pipe whose wall holds the axis of a horn torus is not coincident with it") {
    for (const double radius : {0.3, 1.5}) {
      const Intersection answer =
          intersect(Torus{{0, 0, 0}, {0, 0, 1}, 1, 1}, Cylinder{{radius, 0, 0}, {0, 0, 1}, radius});
      CHECK((answer.complete && !answer.coincident));
      CHECK(length_of(answer) > 4 * radius);
    }
  }

  TEST_CASE("a patch that is a quadric bounds the answer without a box") {
    const NurbsSurface saddle{
        {1, 1}, {0, 0, 1, 1}, {0, 0, 1, 1}, {{{-1, -1, 1}, {-1, 1, -1}}, {{1, -1, -1}, {1, 1, 1}}}};
    const Intersection answer = intersect(saddle, Cone{{0.2, 0.1, -1}, {0.3, 0.1, 1}, 0.9});
    REQUIRE(!answer.curves.empty());
    for (const Curve& curve : answer.curves) CHECK(curve.bounding_box().high.maxCoeff() < 1 + 1e-6);
  }

  TEST_CASE("the bound for a curve beside a torus or a patch is its distance") {
    for (const double gap : {1e-9, 1e-6, 1e-2}) {
      const Curve circle(Circle{{0, 0, 0.5 + gap}, {0, 0, 1}, {1, 0, 0}, 2});
      const double from_torus =
          certify(Torus{{0, 0, 0}, {0, 0, 1}, 2, 0.5}, Plane{{0, 0, 0.5 + gap}, {0, 0, 1}}, circle).value_or(1);
      const Curve line = Curve(Line{{0, 0, gap}, {0, 1, 0}}).trimmed(-3, 3);
      const double from_patch = certify(power(4), Plane{{0, 0, 0}, {1, 0, 0}}, line).value_or(1);
      for (const double bound : {from_torus, from_patch}) CHECK((bound >= gap && bound < 1.2 * gap));
    }
  }
}
