// What every kind of curve can do, against finite differences and dense sampling.
#include <doctest/doctest.h>

#include "curves.hpp"

using namespace segre;
using namespace segre::test;

TEST_SUITE("curve") {
  TEST_CASE("derivatives agree with finite differences, and do not vanish") {
    for (const Curve& curve : bounded_curves()) {
      INFO(std::string(name(curve.kind())));
      for (const double t : spread(curve, 17, 0.013)) {
        constexpr double h = 1e-5;
        const Derivatives at = curve.derivatives(t);
        const Derivatives before = curve.derivatives(t - h);
        const Derivatives after = curve.derivatives(t + h);
        CHECK((at.point - curve.point(t)).norm() < 1e-12);
        CHECK(((after.point - before.point) / (2 * h) - at.first).norm() < 1e-5 * (1 + at.first.norm()));
        CHECK(((after.first - before.first) / (2 * h) - at.second).norm() < 1e-4 * (1 + at.second.norm()));
        CHECK(at.first.norm() > 0);
      }
    }
  }

  TEST_CASE("an array of parameters gives the same points to rounding") {
    for (const Curve& curve : bounded_curves()) {
      std::vector<double> parameters = spread(curve, 102);
      if (curve.closed()) parameters.insert(parameters.begin(), {-40.5, 7.25, 100});
      std::vector<Vector3> points(parameters.size());
      curve.points(parameters, points);
      for (std::size_t i = 0; i < points.size(); ++i) CHECK((points[i] - curve.point(parameters[i])).norm() < 1e-13);
    }
  }

  TEST_CASE("a closed curve ends exactly where it starts") {
    for (const Curve& curve : bounded_curves()) {
      if (!curve.closed()) continue;
      const std::vector<double> ends(16, curve.domain().second);
      std::vector<Vector3> points(ends.size());
      curve.points(ends, points);
      for (const Vector3& point : points) CHECK(point == curve.point(curve.domain().first));
    }
  }

  TEST_CASE("no sample is nearer to a target than the nearest parameter") {
    Random random(3);
    for (const Curve& curve : bounded_curves()) {
      const std::vector<Vector3> dense = samples(curve, 2000);
      for (int trial = 0; trial < 10; ++trial) {
        const Vector3 target = random.vector(4);
        const double t = curve.nearest_parameter(target);
        const auto gap = [&](const Vector3& x) { return (x - target).norm(); };
        CHECK(t >= curve.domain().first);
        CHECK(t <= curve.domain().second);
        CHECK(gap(curve.point(t)) <= gap(std::ranges::min(dense, {}, gap)) + 1e-12);
      }
    }
  }

  TEST_CASE("the bounding box holds the curve tightly") {
    for (const Curve& curve : bounded_curves()) {
      const Box box = curve.bounding_box();
      Eigen::AlignedBox3d seen;
      for (const Vector3& x : samples(curve, 20000)) seen.extend(x);
      CHECK((seen.min() - box.low).minCoeff() > -1e-12);
      CHECK((box.high - seen.max()).minCoeff() > -1e-12);
      CHECK((box.high - box.low - seen.sizes()).maxCoeff() < 1e-4);
    }
    const Box open = Curve(Parabola{.focal_length = 1}).bounding_box();
    CHECK(open.low.x() == 0);
    CHECK(std::isinf(open.high.x()));
    CHECK(open.high.z() == 0);
  }

  TEST_CASE("a polyline keeps within its chord error") {
    for (const Curve& curve : bounded_curves()) {
      const std::vector<Vector3> points = curve.polyline(1e-3);
      CHECK(points.front() == curve.point(curve.domain().first));
      CHECK((points.front() == points.back()) == curve.closed());
      for (const Vector3& x : samples(curve, 300)) {
        double least = 1;
        for (std::size_t i = 1; i < points.size(); ++i) {
          const Vector3 step = points[i] - points[i - 1];
          const double share = std::clamp((x - points[i - 1]).dot(step) / step.squaredNorm(), 0.0, 1.0);
          least = std::min(least, (points[i - 1] + share * step - x).norm());
        }
        CHECK(least <= 1e-3);
      }
    }
  }

  TEST_CASE("clipping keeps just the points inside") {
    Random random(4);
    for (const Curve& curve : bounded_curves()) {
      const Box box = cube(random.uniform(0.5, 2), curve.point(curve.domain().first) + random.vector(0.4));
      const auto depth = [&](const Vector3& x) { return (x - box.low).cwiseMin(box.high - x).minCoeff(); };
      const std::vector<Curve> arcs = curve.clipped(box);
      for (const Curve& arc : arcs) {
        CHECK(arc.kind() == curve.kind());
        for (const Vector3& x : samples(arc, 30)) CHECK(depth(x) > -1e-9);
      }
      for (const Vector3& x : samples(curve, 100)) {
        const auto holds = [&](const Curve& arc) { return (arc.point(arc.nearest_parameter(x)) - x).norm() < 1e-7; };
        if (depth(x) > 1e-9) CHECK(std::ranges::any_of(arcs, holds));
      }
    }
  }

  TEST_CASE("an arc keeps its parameter, and may cross a loop's seam") {
    const Curve circle(Circle{.radius = 2});
    const Curve arc = circle.trimmed(6, 7);
    CHECK(!arc.closed());
    CHECK(arc.point(6.5) == circle.point(6.5));
    CHECK(arc.nearest_parameter({3, 0, 0}) == doctest::Approx(2 * std::numbers::pi));
    CHECK_THROWS_WITH((void)arc.trimmed(5, 7), "range: [5, 7] leaves the domain [6, 7]");
    CHECK_THROWS_WITH((void)circle.trimmed(1, 1), "range: [1, 1] is empty");
  }

  TEST_CASE("a conic's rational form lies on it") {
    for (const Curve& curve :
         {Curve(Ellipse{{1, 2, 3}, {0, 1, 1}, {1, 0, 0}, 3, 2}), Curve(Parabola{.focal_length = 2}),
          Curve(Hyperbola{.major_radius = 1, .minor_radius = 2})}) {
      const RationalCurve rational = curve.rational().value();
      for (const double s : {-0.7, 0.1, 0.5}) {
        const Vector4 x = rational.coefficients[0] + s * (rational.coefficients[1] + s * rational.coefficients[2]);
        const Vector3 point = rational.origin + x.head<3>() / x[3];
        CHECK((curve.point(curve.nearest_parameter(point)) - point).norm() < 1e-12);
      }
    }
  }

  TEST_CASE("without a box, a branch of a quartic runs out to infinity on both surfaces") {
    const Surface a = Cone{{0, 0, 0}, {0, 0, 1}, 0.7};
    const Surface b = Cone{{1, 0.3, 0}, {0.5, 0.1, 1}, 0.6};
    int unbounded = 0;
    for (const Curve& curve : intersect(a, b).curves) {
      if (curve.closed()) continue;
      ++unbounded;
      CHECK(std::isinf(curve.domain().first));
      for (const double t : {-1e4, 1e4}) CHECK(curve.point(t).norm() > 100);
      for (const double t : {-50.0, 0.0, 3.0}) CHECK(off(a, curve.point(t)) + off(b, curve.point(t)) < 1e-9);
    }
    // The cones have two directions in common, and the curve arrives and leaves along each.
    CHECK(unbounded == 2);
  }

  TEST_CASE("a crossing has its parameters on the curves through it") {
    const Intersection viviani = intersect(Sphere{{0, 0, 0}, 2}, Cylinder{{1, 0, 0}, {0, 0, 1}, 1});
    const Point& node = viviani.points.at(0);
    REQUIRE(node.incidences.size() == 2);
    CHECK(std::abs(node.incidences[0].parameter - node.incidences[1].parameter) > 1);
    for (const Incidence& on : node.incidences)
      CHECK((viviani.curves.at(on.curve).point(on.parameter) - Vector3(2, 0, 0)).norm() < 1e-7);
  }
}
