// The oracle must pass right answers and reject damaged ones.
#include <doctest/doctest.h>

#include "configurations.hpp"
#include "geometry/internals.hpp"
#include "patches.hpp"

using namespace segre;
using namespace segre::test;

namespace {

struct Solved {
  std::string name;
  Surface a;
  Surface b;
  Options options;
  Intersection answer = intersect(a, b, options);

  [[nodiscard]] std::string verdict(const Intersection& given) const {
    return kind_of_fault(fault(a, b, options, given));
  }
};

/// Every configuration at a pose of its own, some as matrices or without a box, and pairs that march.
const std::vector<Solved>& solved_pairs() {
  static const std::vector<Solved> all = [] {
    std::vector<Solved> pairs;
    Random random(14);
    const auto add = [&](const std::string& name, const Surface& a, const Surface& b, bool boxed = true) {
      const Matrix4 pose = random.similarity(1, 3);
      const std::optional<Box> box = boxed ? std::optional(cube(7, pose.topRightCorner<3, 1>())) : std::nullopt;
      pairs.push_back({name, a.transformed(pose), b.transformed(pose), {.box = box}});
    };
    for (const Configuration& given : configurations()) add(given.name, given.a, given.b);
    for (const auto& [a, b] : {std::pair("x*z=y^2", "x*y=z"),
                               {"x^2=y*z", "x*y=0"},
                               {"x^2=y", "x^2+y^2=y"},
                               {"x^2+2y^2+3z^2=6", "x^2+y^2+z^2=2"},
                               {"x^2+2y^2+3z^2=6", "x^2+y^2+z^2=3"},
                               {"x*z=0", "y*z=0"}})
      add(std::string(a) + " with " + b, Quadric::from_equation(a), Quadric::from_equation(b));
    const Torus ring{{0, 0, 0}, {0, 0, 1}, 2, 0.5};
    const Surface bowl = graph_patch({{{0, 0, 1, 0.25}, {}, {1}}});
    add("ring under a lid", ring, Plane{{0, 0, 0.5}, {0, 0, 1}});
    add("ring cut in an eight", ring, Plane{{1.5, 0, 0}, {1, 0, 0}});
    add("ring and pipe", ring, Cylinder{{2, 0, 0.1}, {1, 0.2, 0}, 0.3});
    add("ball on a ring", ring, Sphere{{2, 0, 1.5}, 1});
    add("ring as a patch", ring_patch(2, 0.5), Plane{{0, 0, 0.1}, {0.1, 0, 1}});
    add("bowl on a table", bowl, Plane{});
    add("bowl cut to its borders", bowl, Plane{{0.2, 0, 0}, {1, 0.1, 0.1}});
    add("tee without a box", Cylinder{{0, 0, 0}, {0, 0, 1}, 1}, Cylinder{{0, 0, 0}, {1, 0, 0}, 2}, false);
    add("bowl without a box", bowl, Sphere{{0, 0, 0}, 0.7}, false);
    return pairs;
  }();
  return all;
}

/// Calls `check` with each curve of each answer, and a copy of the answer to damage.
void each_curve(const std::function<void(const Solved&, std::size_t, Intersection)>& check) {
  for (const Solved& pair : solved_pairs()) {
    for (std::size_t i = 0; i < pair.answer.curves.size(); ++i) {
      INFO(pair.name, ", curve ", i);
      check(pair, i, pair.answer);
    }
  }
}

/// Also from the points, so that nothing gives the loss away but the surfaces.
void drop_curve(Intersection& answer, std::size_t index) {
  answer.curves.erase(answer.curves.begin() + index);
  for (Point& point : answer.points) {
    for (const Incidence& on : std::exchange(point.incidences, {})) {
      if (on.curve != index) point.incidences.push_back({on.curve - (on.curve > index ? 1 : 0), on.parameter});
    }
    if (point.incidences.size() < 2) point.kind = point.incidences.empty() ? PointKind::isolated : PointKind::end;
  }
}

/// Within a hundredth of the tolerance.
Curve shifted(const Curve& curve, const Vector3& shift) {
  NurbsCurve spline = to_nurbs(curve, 1e-9).curve;
  for (Vector3& point : spline.points) point += shift;
  Curve result(spline);
  internals(result).multiplicity = curve.multiplicity();
  return result;
}

void check_missing(const std::string& verdict) {
  INFO(verdict);
  CHECK((verdict == "curve missing" || verdict == "contact missing"));
}

}  // namespace

TEST_SUITE_BEGIN("oracle");

TEST_CASE("the distance is the true one") {
  const Quadric ellipsoid = Quadric::from_equation("x^2/9 + y^2/4 + z^2 = 1");
  CHECK(off(ellipsoid, {0, 0, 3}) == doctest::Approx(2));
  CHECK(off(ellipsoid, {0, 0, 0}) == doctest::Approx(1));
  // Inside the evolute, the nearest points leave the axis: the distance is c √(1 − x² / (a² − c²)).
  CHECK(off(ellipsoid, {2, 0, 0}) == doctest::Approx(std::sqrt(0.5)));
  CHECK(off(Quadric::from_equation("z^2"), {1, 2, 1e-5}) / 1e-5 == doctest::Approx(1));
  CHECK(off(Quadric::from_equation("x*y"), {2, 3, 7}) == doctest::Approx(2));
  CHECK(off(Quadric::from_equation("z^2 = -9"), {0, 0, 4}) == doctest::Approx(5));
  CHECK(off(Cone{{0, 0, 0}, {0, 0, 1}, 0.5, 1}, {0, 0, -2}) == doctest::Approx(2));
  CHECK(off(Torus{{0, 0, 0}, {0, 0, 1}, 1, 3}, {1, 0, 0}) == doctest::Approx(1));
  const Surface roof = extruded_patch({{-1, 0}, {0, 1}, {1, 0}}, 1);
  CHECK(off(roof, {0.5, 0, 2}) == doctest::Approx(std::hypot(0.5, 1)));
  CHECK(off(roof, {0, 4, 5}) == doctest::Approx(5));
  Random random(3);
  const Cone cone{{1, 0, 0}, {1, 2, 3}, 0.4};
  const Surface patch = ring_patch(2, 0.5);
  for (int k = 0; k < 200; ++k) {
    const Vector3 x = random.vector(3);
    CHECK(off(rounded(cone), x) == doctest::Approx(off(cone, x)).epsilon(1e-7));
    CHECK(off(patch, x) == doctest::Approx(off(Torus{{0, 0, 0}, {0, 0, 1}, 2, 0.5}, x)).epsilon(1e-3));
  }
}

TEST_CASE("a bound that is too low is rejected") {
  const Solved fillet{
      "fillet", Plane{{1 + 2e-8, 0, 0}, {1, 0, 0}}, Cylinder{{0, 0, 0}, {0, 0, 1}, 1}, {.box = cube(2)}};
  Intersection answer = fillet.answer;
  CHECK(fillet.verdict(answer) == "");
  answer.error_bound = 1.99e-8;
  CHECK(fillet.verdict(answer) == "false bound");
}

TEST_CASE("right answers pass") {
  for (const Solved& pair : solved_pairs()) {
    INFO(pair.name);
    CHECK(fault(pair.a, pair.b, pair.options, pair.answer) == "");
  }
}

TEST_CASE("a dropped curve is found") {
  each_curve([](const Solved& pair, std::size_t i, Intersection answer) {
    drop_curve(answer, i);
    check_missing(pair.verdict(answer));
  });
}

TEST_CASE("a doubled curve is found") {
  each_curve([](const Solved& pair, std::size_t i, Intersection answer) {
    const Curve curve = answer.curves[i];
    answer.curves.push_back(curve);
    CHECK(pair.verdict(answer) == "curve returned twice");
    // A second fit of a curve is not the same to the last bit.
    answer.curves.back() = shifted(curve, Vector3(1, 2, 3) * 2e-9);
    CHECK(pair.verdict(answer) != "");
  });
}

TEST_CASE("a curve that is cut short is found, even if points mark its ends") {
  each_curve([](const Solved& pair, std::size_t i, Intersection answer) {
    const auto [first, last] = answer.curves[i].domain();
    Curve& curve = answer.curves[i];
    curve = curve.trimmed(first, std::lerp(first, last, 0.999));
    CHECK(pair.verdict(answer) == "curve stops short");
    curve = curve.trimmed(first, std::lerp(first, last, 0.3));
    for (const double t : {first, curve.domain().second}) {
      const auto same = [&](const Point& point) { return (point.position - curve.point(t)).norm() < 1e-6; };
      if (std::ranges::none_of(answer.points, same))
        answer.points.push_back({curve.point(t), PointKind::end, {{i, t}}});
    }
    check_missing(pair.verdict(answer));
  });
}

TEST_CASE("a curve that is shifted by twice the tolerance is found") {
  each_curve([](const Solved& pair, std::size_t i, Intersection answer) {
    // Along the axes, one shift at least moves it off a surface by 2 tolerances or more.
    int rejected = 0;
    for (const int axis : {0, 1, 2}) {
      answer.curves[i] = shifted(pair.answer.curves[i], 2e-7 * std::sqrt(3.0) * Vector3::Unit(axis));
      rejected += pair.verdict(answer) == "off a surface" ? 1 : 0;
    }
    CHECK(rejected > 0);
  });
}

TEST_CASE("a wrong multiplicity is found") {
  each_curve([](const Solved& pair, std::size_t i, Intersection answer) {
    const int right = answer.curves[i].multiplicity();
    const bool algebraic = pair.a.quadric() && pair.b.quadric();
    for (int wrong = 1; wrong <= (algebraic ? 4 : 2); ++wrong) {
      if (wrong == right) continue;
      INFO(wrong, " in place of ", right);
      internals(answer.curves[i]).multiplicity = wrong;
      CHECK(pair.verdict(answer) == std::string(wrong > right ? "multiplicity too high" : "multiplicity too low"));
    }
  });
}

TEST_CASE("a dropped point is found") {
  for (const Solved& pair : solved_pairs()) {
    for (std::size_t i = 0; i < pair.answer.points.size(); ++i) {
      INFO(pair.name, ", point ", i);
      Intersection answer = pair.answer;
      answer.points.erase(answer.points.begin() + i);
      const std::string verdict = pair.verdict(answer);
      switch (pair.answer.points[i].kind) {
        case PointKind::isolated:
          CHECK(verdict == "contact missing");
          break;
        case PointKind::cusp:
          CHECK(verdict == "cusp not listed");
          break;
        default:
          CHECK((verdict == "crossing not listed" || verdict == "curve stops short"));
      }
    }
  }
}

TEST_CASE("a wrong claim about coincidence is found") {
  for (const Solved& pair : solved_pairs()) {
    INFO(pair.name);
    Intersection answer = pair.answer;
    answer.coincident = !answer.coincident;
    const std::string expected = answer.coincident ? "false coincidence" : "coincidence missing";
    CHECK(pair.verdict(answer) == expected);
    CHECK(pair.verdict({.coincident = answer.coincident, .tolerance = answer.tolerance}) == expected);
  }
}

TEST_CASE("a shared region needs its borders") {
  const Solved pair{"square", extruded_patch({{-1, 0}, {1, 0}}, 1), Plane{}, {.box = cube(3)}};
  Intersection answer{.coincident = true, .tolerance = 1e-7};
  for (const Vector3& side : {Vector3(1, 0, 0), Vector3(0, 1, 0), Vector3(-1, 0, 0), Vector3(0, -1, 0)}) {
    CHECK(pair.verdict(answer) == "border missing");
    answer.curves.push_back(Curve(Line{side, side.cross(Vector3::UnitZ())}).trimmed(-1, 1));
  }
  CHECK(pair.verdict(answer) == "");
}

TEST_SUITE_END();
