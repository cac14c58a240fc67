// Exact parametrisations.
#include "segre/exact.hpp"

#include <doctest/doctest.h>

#include "examples.hpp"
#include "support.hpp"

using namespace segre;
using namespace segre::test;

namespace {

exact::Rational value_at(const Quadric& quadric, const exact::Vector& p) {
  const auto c = exact::coefficients(quadric);
  const auto& [x, y, z] = p;
  return x * (c[0] * x + c[1] * y + c[2] * z + c[3]) + y * (c[4] * y + c[5] * z + c[6]) + z * (c[7] * z + c[8]) + c[9];
}

bool is_rational(const exact::Component& component) {
  return std::ranges::all_of(component.coordinates, [](const exact::Polynomial& polynomial) {
    return std::ranges::all_of(polynomial, [](const exact::Number& x) { return x.integer().has_value(); });
  });
}

}  // namespace

TEST_SUITE("exact") {
  TEST_CASE("every component verifies, and none does with one coefficient changed") {
    Random random(6);
    int components = 0;
    for (const Example& example : examples) {
      INFO(std::string(example.type));
      const Matrix4 map = 8 * random.collineation() + Vector4(1, 2, 3, 5) * Vector4(1, 7, 4, 3).transpose();
      const Quadric a = typed(example.a).transformed(map);
      const Quadric b = typed(example.b).transformed(map);
      const exact::Intersection answer = exact::intersect(a, b);
      CHECK(name(answer.type) == example.type);
      for (exact::SingularPoint point : answer.points) {
        CHECK(verify(point, a, b));
        point.position[0] = point.position[0] + 1;
        CHECK(!verify(point, a, b));
      }
      for (exact::Component component : answer.components) {
        ++components;
        CHECK(verify(component, a, b));
        component.coordinates[0].resize(std::max<std::size_t>(component.coordinates[0].size(), 1));
        component.coordinates[0][0] = component.coordinates[0][0] + 1;
        CHECK(!verify(component, a, b));
      }
    }
    CHECK(components > 55);
  }

  TEST_CASE("a constant point does not pass for a curve") {
    const Quadric ball = typed("x^2+y^2+z^2=1");
    CHECK(!verify(exact::Component{.coordinates = {{{1, 1}, {}, {}, {1, 1}}}}, ball, ball));
  }

  TEST_CASE("points come to any number of digits") {
    const exact::Rational bound(1, pow(exact::Integer(10), 290));
    for (const auto& [first, second] :
         {std::pair("y^2+z^2=4", "x^2+z^2=3"), {"x^2+y^2+z^2=3", "z=0"}, {"x^2+y^2=z^2", "8x^2+y^2+xy+xz=2z^2"}}) {
      const Quadric a = typed(first);
      const Quadric b = typed(second);
      const exact::Component component = exact::intersect(a, b).components.at(0);
      int real = 0;
      for (int k = -20; k <= 20; ++k) {
        const std::optional<exact::Vector> point = evaluate(component, exact::Rational(k, 7), 300);
        if (!point) continue;
        ++real;
        CHECK((abs(value_at(a, *point)) + abs(value_at(b, *point)) < bound));
      }
      CHECK(real > 0);
    }
  }

  TEST_CASE("a conic is rational if a point of it is given or easily found") {
    const Quadric floor = typed("z=0");
    const auto conic = [&](const std::string& equation, const exact::Options& options = {}) {
      return exact::intersect(typed(equation), floor, options).components.at(0);
    };
    CHECK(is_rational(conic("x^2+y^2+z^2=13")));
    // 3 is no sum of two rational squares.
    CHECK(!is_rational(conic("x^2+y^2+z^2=3")));
    const exact::Integer x("123456789012345678901234567891");
    const exact::Integer y("987654321098765432109876543210");
    const exact::Integer sum = x * x + 3 * y * y;
    CHECK(is_rational(conic("x^2+3y^2+z^2=" + sum.str(), {.points = {{x, y, 0}}})));
  }

  TEST_CASE("a shared plane or surface comes as its equation") {
    CHECK(exact::text(exact::intersect(typed("2x^2+2y^2=2"), typed("x^2+y^2=1")).surface.value()) == "x**2 + y**2 - 1");
    const auto plane = exact::intersect(typed("(x-2)y"), typed("(x-2)z")).plane.value();
    CHECK((plane[0] != 0 && plane[1] == 0 && plane[2] == 0 && plane[3] == -2 * plane[0]));
  }

  TEST_CASE("rational fields stay exact") {
    using exact::Rational;
    const Surface a = exact::sphere({0, 0, 0}, Rational(1, 10));
    const Surface b = exact::sphere({Rational(3, 10), 0, 0}, Rational(2, 10));
    CHECK(point_kinds(intersect(a, b, {.tolerance = 0})) == "isolated");
    // In doubles 0.1 + 0.2 exceeds 0.3.
    CHECK(curve_kinds(intersect(Sphere{{0, 0, 0}, 0.1}, Sphere{{0.3, 0, 0}, 0.2}, {.tolerance = 0})) == "circle");
  }
}
