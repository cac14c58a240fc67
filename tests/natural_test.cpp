// Planes and natural quadrics.
#include <doctest/doctest.h>

#include <numbers>

#include "configurations.hpp"

using namespace segre;
using namespace segre::test;

namespace {

void check_as_designed(const Configuration& given, const Surface& a, const Surface& b, const Options& options) {
  INFO(std::string(given.name));
  const Intersection answer = intersect(a, b, options);
  CHECK(curve_kinds(answer) == given.curves);
  CHECK(point_kinds(answer) == given.points);
  CHECK(fault(a, b, options, answer) == "");
}

bool has_one_nappe(const Surface& surface) {
  return surface.get_if<Cone>() != nullptr && surface.get_if<Cone>()->nappes == 1;
}

}  // namespace

TEST_SUITE("natural") {
  TEST_CASE("each special position gives its curves, with a box and without") {
    for (const Configuration& given : configurations()) {
      check_as_designed(given, given.a, given.b, {.box = cube(7)});
      INFO(std::string(given.name));
      const Intersection whole = intersect(given.a, given.b);
      CHECK(whole.method == given.method);
      CHECK(curve_kinds(whole) == given.curves);
      CHECK(point_kinds(whole) == given.points);
    }
  }

  TEST_CASE("moving, scaling and noise within the tolerance keep the answer") {
    Random random(1);
    for (const double scale : {1e-2, 1.0, 1e3}) {
      for (const Configuration& given : configurations()) {
        const Matrix4 pose = random.similarity(scale, 30 * scale);
        const auto moved = [&](const Surface& surface) {
          return shaken(surface.transformed(pose), 1e-10 / scale, scale, random);
        };
        const Surface a = moved(given.a);
        const Surface b = moved(given.b);
        check_as_designed(given, a, b, {.box = cube(7 * scale, pose.topRightCorner<3, 1>())});
      }
    }
  }

  TEST_CASE("rounded matrices are recognised") {
    Random random(2);
    for (const Configuration& given : configurations()) {
      if (has_one_nappe(given.a) || has_one_nappe(given.b)) continue;
      const Matrix4 pose = random.similarity(1, 3);
      const Quadric a = rounded(given.a.transformed(pose));
      const Quadric b = rounded(given.b.transformed(pose));
      const Options options{1e-5, cube(7, pose.topRightCorner<3, 1>())};
      check_as_designed(given, a, b, options);
      CHECK(intersect(a, b, options).method == given.method);
    }
  }

  TEST_CASE("swapping the surfaces changes no bit") {
    Random random(3);
    for (const Configuration& given : configurations()) {
      INFO(std::string(given.name));
      const Surface a = shaken(given.a, 1e-2, 1, random);
      const Intersection first = intersect(a, given.b, {.box = cube(7)});
      const Intersection second = intersect(given.b, a, {.box = cube(7)});
      REQUIRE(first.curves.size() == second.curves.size());
      for (std::size_t i = 0; i < first.curves.size(); ++i)
        CHECK(first.curves[i].polyline(0.1) == second.curves[i].polyline(0.1));
    }
  }

  TEST_CASE("exact mode agrees in general position") {
    Random random(4);
    for (const Configuration& given : configurations()) {
      INFO(std::string(given.name));
      const Surface a = shaken(given.a, 0.1, 1, random);
      const Surface b = shaken(given.b, 0.1, 1, random);
      const Intersection exact = intersect(a, b, {0, cube(7)});
      const Intersection answer = intersect(a, b, {.box = cube(7)});
      CHECK(curve_kinds(answer) == curve_kinds(exact));
      CHECK(separation(answer, exact) < 1e-8);
    }
  }

  TEST_CASE("two planes give their line through its point nearest the origin") {
    const Intersection answer = intersect(Plane{{3, 7, -2}, {1, 0, 0}}, Plane{{9, 4, 5}, {0, -2, 0}});
    const Line line = *answer.curves.at(0).get_if<Line>();
    CHECK((line.point - Vector3(3, 4, 0)).norm() < 1e-15);
    CHECK(std::abs(line.direction.z()) == 1);
    CHECK(std::isinf(answer.curves[0].domain().first));
  }

  TEST_CASE("a contact holds within a quarter of the tolerance, and not beyond the whole") {
    for (const double tolerance : {1e-9, 1e-7, 1e-3}) {
      const Options options{tolerance, cube(7)};
      const auto outcome = [&](const Surface& a, const Surface& b) {
        const Intersection answer = intersect(a, b, options);
        return curve_kinds(answer) + "/" + point_kinds(answer);
      };
      for (const double share : {-1.1, -0.25, 0.25, 1.1}) {
        INFO(share, " of ", tolerance);
        const double gap = share * tolerance;
        const auto pick = [&](const char* overlapping, const char* touching, const char* apart) {
          return share < -1 ? overlapping : share > 1 ? apart : touching;
        };
        const Cylinder pipe{{0, 0, 0}, {0, 0, 1}, 1};
        CHECK(outcome(Plane{{1 + gap, 0, 0}, {1, 0, 0}}, pipe) == pick("line line/", "line*2/", "/"));
        CHECK(outcome(Sphere{{0, 0, 0}, 1 - gap}, pipe) == pick("circle circle/", "circle*2/", "/"));
        CHECK(outcome(Sphere{{0, 0, 0}, 1}, Sphere{{3 + gap, 0, 0}, 2}) == pick("circle/", "/isolated", "/"));
        CHECK(outcome(Cylinder{{0, 3 + gap, 0}, {1, 0, 0}, 2}, pipe) == pick("quartic/", "/isolated", "/"));
        CHECK(outcome(Cylinder{{0, 1 + gap, 0}, {1, 0, 0}, 2}, pipe) ==
              pick("quartic quartic/", "quartic/crossing", "quartic/"));
      }
    }
  }

  TEST_CASE("an angle matters as far as it moves a surface across the box") {
    const Cylinder pipe{{0, 0, 0}, {0, 0, 1}, 1};
    const Plane tilted{{1, 0, 0}, {1, 0, 1e-9}};
    CHECK(curve_kinds(intersect(tilted, pipe, {.box = cube(10)})) == "line*2");
    const Options long_box{.box = cube(1e5)};
    const Intersection answer = intersect(tilted, pipe, long_box);
    CHECK(curve_kinds(answer) == "parabola");
    CHECK(curve_kinds(intersect(tilted, pipe, {.box = cube(1e7)})) == "ellipse");
    CHECK(fault(tilted, pipe, long_box, answer) == "");
  }

  TEST_CASE("a contact that fades out of tolerance ends at a listed point") {
    const Cylinder pipe{{0, 0, 0}, {0, 0, 1}, 1};
    const Plane plane{{1, 0, 0}, {1, 0, -1e-7}};
    const Options options{.box = Box{{-2, -2, 0}, {2, 2, 5}}};
    const Intersection answer = intersect(plane, pipe, options);
    CHECK(curve_kinds(answer) == "line*2");
    REQUIRE(point_kinds(answer) == "end");
    CHECK(answer.points[0].position.z() == doctest::Approx(0.9).epsilon(1e-6));
    CHECK(fault(plane, pipe, options, answer) == "");
  }

  TEST_CASE("curves that run along the box or graze it stay whole") {
    const Cylinder pipe{{0.1, 0.2, 0.3}, {0, 0, 1}, 0.7};
    const Box snug{{0.1 - 0.7, 0.2 - 0.7, 0.3}, {0.1 + 0.7, 0.2 + 0.7, 0.3}};
    const Intersection rim = intersect(Plane{{0, 0, 0.3}, {0, 0, 1}}, pipe, {.box = snug});
    REQUIRE(curve_kinds(rim) == "circle");
    CHECK(rim.curves[0].closed());
    const Intersection edge = intersect(Plane{{1, 0, 0}, {1, 0, 0}}, Plane{{0, 1, 0}, {0, 1, 1e-17}}, {.box = cube(1)});
    REQUIRE(curve_kinds(edge) == "line");
    CHECK(edge.curves[0].domain() == Interval(-1, 1));
    const Intersection tee = intersect(Cylinder{{0, 0, 0}, {0, 0, 1}, 1}, Cylinder{{0, 0, 0}, {1, 0, 0}, 2},
                                       {.box = Box{{-1, -1, -2}, {1, 1, 2}}});
    REQUIRE(curve_kinds(tee) == "quartic quartic");
    CHECK((tee.curves[0].closed() && tee.curves[1].closed()));
  }

  TEST_CASE("a tolerance finer than the coordinates is reported") {
    const Intersection answer = intersect(Sphere{{1e12, 0, 0}, 2}, Sphere{{1e12, 1, 0}, 2});
    CHECK(curve_kinds(answer) == "circle");
    CHECK(answer.tolerance > 1e-4);
    CHECK(intersect(Sphere{{1, 0, 0}, 2}, Sphere{{1, 1, 0}, 2}).tolerance == 1e-7);
  }

  TEST_CASE("a mitre's ellipses pass through both crossings at the listed parameters, at any angle") {
    Random random(7);
    for (int k = 0; k < 200; ++k) {
      const Vector3 center = random.vector(10);
      const double radius = random.power_of_ten(-2, 2);
      const std::array axes{random.vector(), random.vector()};
      const Surface a = Cylinder{center + axes[0], axes[0], radius};
      const Surface b = Cylinder{center - 2 * axes[1], axes[1], radius};
      const Intersection answer = intersect(a, b);
      REQUIRE(curve_kinds(answer) == "ellipse ellipse");
      REQUIRE(point_kinds(answer) == "crossing crossing");
      CHECK(fault(a, b, {.box = cube(1e4 * radius, center)}, answer) == "");
      for (const Point& point : answer.points) {
        CHECK((point.position - center).norm() == doctest::Approx(radius));
        CHECK(point.incidences.size() == 2);
      }
    }
  }

  TEST_CASE("false: equal cylinders at right angles meet in an irreducible quartic") {
    const Intersection answer = intersect(Cylinder{{0, 0, 0}, {0, 0, 1}, 1}, Cylinder{{0, 0, 0}, {0, 1, 0}, 1});
    REQUIRE(curve_kinds(answer) == "ellipse ellipse");
    for (const Curve& curve : answer.curves) {
      CHECK(curve.get_if<Ellipse>()->major_radius == doctest::Approx(std::numbers::sqrt2));
      CHECK(curve.get_if<Ellipse>()->minor_radius == doctest::Approx(1));
    }
    for (const Point& point : answer.points) {
      CHECK((point.position.cwiseAbs() - Vector3(1, 0, 0)).norm() < 1e-14);
      CHECK(point.incidences.size() == 2);
    }
  }

  TEST_CASE("false: a sphere and a cylinder or cone meet in two conics") {
    const Sphere ball{{0, 0, 0}, 2};
    CHECK(curve_kinds(intersect(ball, Cylinder{{0.5, 0, 0}, {0, 0, 1}, 1})) == "quartic quartic");
    CHECK(curve_kinds(intersect(ball, Cone{{0.5, 0, 0}, {0, 0, 1}, 0.5})) == "quartic quartic");
    // Viviani's curve is (1 + cos t, sin t, 2 sin(t / 2)), and passes its node twice.
    const Intersection viviani = intersect(ball, Cylinder{{1, 0, 0}, {0, 0, 1}, 1});
    const Curve& curve = viviani.curves.at(0);
    for (int k = 0; k < 12; ++k) {
      const Vector3 known(1 + std::cos(k), std::sin(k), 2 * std::sin(k / 2.0));
      CHECK((curve.point(curve.nearest_parameter(known)) - known).norm() < 1e-12);
    }
    CHECK(viviani.points.at(0).incidences.size() == 2);
  }

  TEST_CASE("quadrics that are made to touch, or to pass an apex, have that point on one rational quartic") {
    Random random(11);
    for (int i = 0; i < 180; ++i) {
      const Vector3 point = random.vector();
      const Vector3 normal = random.vector().normalized();
      // A ball, a pipe or a cone that has the normal at the point, on either side.
      const auto touching = [&](int shape) -> Surface {
        const Vector3 inward = random.integer(0, 1) == 0 ? normal : Vector3(-normal);
        const Vector3 ruling = normal.cross(random.vector()).normalized();
        const double radius = random.uniform(0.5, 2);
        if (shape == 0) return Sphere{point + radius * inward, radius};
        if (shape == 1) return Cylinder{point + radius * inward, ruling, radius};
        return Cone{point - 2 * ruling, 2 * ruling + radius * inward, std::atan(radius / 2)};
      };
      const Surface a = touching(i % 3);
      const Surface b = i % 9 < 6 ? touching(1 + i % 2) : Cone{point, random.vector(), random.uniform(0.2, 1.2)};
      const Options options{.box = cube(6)};
      const Intersection answer = intersect(a, b, options);
      INFO("pair ", i);
      REQUIRE(answer.points.size() == 1);
      CHECK((answer.points[0].position - point).norm() < 1e-7);
      for (const Curve& curve : answer.curves) CHECK(curve.rational().has_value());
      CHECK(answer.error_bound.has_value());
      CHECK(fault(a, b, options, answer) == "");
    }
  }

  TEST_CASE("false: the radical plane's offset is measured from the origin") {
    // Radii 5 and 5 at a distance of 6: the circle has radius 4, and is 3 from the first centre.
    const Circle circle = *intersect(Sphere{{10, 0, 0}, 5}, Sphere{{16, 0, 0}, 5}).curves.at(0).get_if<Circle>();
    CHECK(circle.center == Vector3(13, 0, 0));
    CHECK(circle.radius == 4);
  }
}
