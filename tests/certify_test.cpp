// Error bounds, against distances that are known or that the oracle measures.
#include <doctest/doctest.h>

#include <numbers>

#include "configurations.hpp"
#include "curves.hpp"
#include "segre/nurbs.hpp"

using namespace segre;
using namespace segre::test;

namespace {

double farthest_sample(const Surface& a, const Surface& b, const Curve& curve) {
  double most = 0;
  for (const Vector3& x : samples(curve, 400)) most = std::max({most, off(a, x), off(b, x)});
  return most;
}

}  // namespace

TEST_SUITE("certify") {
  TEST_CASE("a known distance is bounded closely") {
    const Vector3 o(0, 0, 0);
    const Vector3 z(0, 0, 1);
    for (const double gap : {1e-11, 1e-6, 0.25}) {
      CAPTURE(gap);
      const Curve ring(Circle{o, z, {1, 0, 0}, 2 + gap});
      for (const Surface& round :
           {Surface(Sphere{o, 2}), Surface(Cylinder{o, z, 2}), Surface(typed("x^2+y^2+5z^2=4"))}) {
        const double bound = certify(Plane{o, z}, round, ring).value();
        CHECK(bound >= (2 + gap) - 2);
        CHECK(bound <= 1.12 * gap);
      }
    }
  }

  TEST_CASE("a peak beside an apex is found, however narrow") {
    // The line is the ruling (1, 0, 1) moved sideways, so it is second-order close but for the apex.
    const double miss = 1e-9;
    const Curve line = Curve(Line{{0, miss, 0}, {1, 0, 1}}).trimmed(-3.1, 7.3);
    const Surface plane = Plane{{0, miss, 0}, {0, 1, 0}};
    for (const Surface& cone :
         {Surface(Cone{{0, 0, 0}, {0, 0, 1}, std::numbers::pi / 4}), Surface(typed("x^2+y^2=z^2"))}) {
      const double bound = certify(plane, cone, line).value();
      CHECK(bound >= miss / std::numbers::sqrt2);
      CHECK(bound <= 1.2 * miss);
    }
  }

  TEST_CASE("the nappe that is not kept does not count") {
    const Curve below(Circle{{0, 0, -1}, {0, 0, 1}, {1, 0, 0}, 1});
    const Plane level{{0, 0, -1}, {0, 0, 1}};
    CHECK(certify(level, Cone{{0, 0, 0}, {0, 0, 1}, std::numbers::pi / 4}, below).value() < 1e-13);
    CHECK(certify(level, Cone{{0, 0, 0}, {0, 0, 1}, std::numbers::pi / 4, 1}, below).value() >= std::numbers::sqrt2);
  }

  TEST_CASE("every kind of curve is bounded against surfaces that it does not lie on") {
    Random random(15);
    std::vector<Curve> curves = bounded_curves();
    for (const std::size_t i : {1, 6}) curves.emplace_back(to_nurbs(curves[i], 1e-4).curve);
    curves.push_back(curves.back().trimmed(curves.back().domain().second - 1, curves.back().domain().second + 1));
    for (const Curve& curve : curves) {
      CAPTURE(name(curve.kind()));
      const Surface a = Cylinder{random.vector(), random.vector(), 1};
      const Surface b = Sphere{random.vector(), 2};
      const double sampled = farthest_sample(a, b, curve);
      const double bound = certify(a, b, curve).value();
      CHECK(bound >= sampled);
      CHECK(bound <= 1.2 * sampled);
    }
  }

  TEST_CASE("a spline from elsewhere is checked against the surfaces that it was fitted to") {
    const Surface a = Cylinder{{0, 0, 0}, {1, 0, 0}, 2};
    const Surface b = Cylinder{{0, 0, 0}, {0, 1, 0}, 1};
    const Curve fitted(to_nurbs(intersect(a, b).curves[0], 1e-5).curve);
    const double sampled = farthest_sample(a, b, fitted);
    CHECK(certify(a, b, fitted).value() >= sampled);
    CHECK(certify(a, b, fitted).value() <= 1.3 * sampled);
  }

  TEST_CASE("a spline of the highest degree is bounded") {
    NurbsCurve arch{25, std::vector<double>(26, 0)};
    arch.knots.resize(52, 1);
    // The parabola z = 1e-3 x (1 − x), whose greatest height is 2.5e-4.
    for (int k = 0; k <= 25; ++k) arch.points.emplace_back(k / 25.0, 0, 1e-3 * k * (25 - k) / (25 * 24));
    const double bound = certify(Plane{}, Plane{{0, 0, 0}, {0, 1, 0}}, Curve(arch)).value();
    CHECK((bound >= 2.5e-4 && bound < 1.2 * 2.5e-4));
  }

  TEST_CASE("what has no bound says so") {
    const Curve line(Line{});
    CHECK_THROWS_WITH_AS(certify(Plane{}, Plane{}, line), "box: is needed for an unbounded curve", InvalidInput);
    CHECK(certify(Plane{}, Plane{}, line, cube(1)).value() < 1e-14);
    CHECK(certify(Plane{}, Plane{}, line, cube(1, {0, 9, 0})) == 0);
    CHECK(!certify(Plane{}, typed("0=1"), line, cube(1)));
    CHECK(!intersect(Plane{}, Sphere{{0, 0, 0}, 1}, {.tolerance = 0}).error_bound);
    CHECK(!common_points(Plane{}, Sphere{{0, 0, 0}, 1}, Plane{{0, 0, 0}, {1, 0, 0}}).error_bound);
  }

  TEST_CASE("every configuration has a bound, as given and as matrices, which the oracle confirms") {
    Random random(16);
    for (const Configuration& given : configurations()) {
      for (const double noise : {0.0, 1e-9}) {
        INFO(given.name, " with noise ", noise);
        const Matrix4 pose = random.similarity(1, 3);
        const Surface a = shaken(given.a.transformed(pose), noise, 1, random);
        const Surface b = shaken(given.b.transformed(pose), noise, 1, random);
        const Options options{.tolerance = 1e-6, .box = cube(10)};
        const Intersection answer = intersect(a, b, options);
        CHECK(fault(a, b, options, answer) == "");
        CHECK(answer.tolerance == options.tolerance);
        CHECK(answer.error_bound.value() <= options.tolerance);
        CHECK(intersect(a.quadric().value(), b.quadric().value(), options).error_bound.value() <= options.tolerance);
        CHECK(intersect(a, b).error_bound.has_value());
        if (answer.curves.empty() && answer.points.empty()) CHECK(answer.error_bound == 0);
      }
    }
  }

  TEST_CASE("a simplification's gap is in the bound") {
    const double gap = 2e-8;
    const Intersection fillet = intersect(Plane{{1 + gap, 0, 0}, {1, 0, 0}}, Cylinder{{0, 0, 0}, {0, 0, 1}, 1});
    REQUIRE(curve_kinds(fillet) == "line*2");
    CHECK(fillet.error_bound.value() >= gap);
    CHECK(fillet.error_bound.value() <= 1.001 * gap);
  }

  TEST_CASE("a shared plane is reported together with the curves that run beside it") {
    // Away from the z-axis both are within 1e-8 of x = 0. They cross in the lines x = 2 y = ±√2e-8, 14 tolerances off.
    const Surface a = typed("x*y = 1e-8");
    const Surface b = typed("x^2 + x*y + 1e-14*z = 3e-8");
    const Options options{.tolerance = 1e-5, .box = cube(1, {0.3, 0.4, 0})};
    const Intersection answer = intersect(a, b, options);
    CHECK(answer.coincident);
    CHECK(fault(a, b, options, answer) == "");
    const Vector3 on_both = std::sqrt(2e-8) * Vector3(1, 0.5, 0);
    CHECK(std::ranges::any_of(answer.curves, [&](const Curve& curve) {
      return (curve.point(curve.nearest_parameter(on_both)) - on_both).norm() < options.tolerance;
    }));
  }

  TEST_CASE("a change of radius within the tolerance is in the bound of a figure eight") {
    for (const double gap : {-2e-8, 1e-10, 2e-8}) {
      const Surface ball = Sphere{{0, 0, 0}, 2};
      const Surface pipe = Cylinder{{1, 0, 0}, {0, 0, 1}, 1 + gap};
      const Options options{.box = cube(3)};
      const Intersection answer = intersect(ball, pipe, options);
      CHECK(point_kinds(answer) == "crossing");
      CHECK(answer.error_bound.value() >= std::abs(gap) / 2);
      CHECK(fault(ball, pipe, options, answer) == "");
    }
  }

  TEST_CASE("a nearly flat cone is cut as accurately as any") {
    const Surface cone = Cone{{0, 0, 0}, {0, 0, 1}, std::numbers::pi / 2 - 1e-6};
    const Surface plane = Plane{{3, 0, 0}, {1, 0, 1e-7}};
    const Options options{.tolerance = 1e-11, .box = cube(5)};
    const Intersection answer = intersect(plane, cone, options);
    REQUIRE(answer.curves.size() == 2);
    for (const Curve& curve : answer.curves) CHECK(farthest_sample(plane, cone, curve) <= answer.error_bound.value());
  }
}
