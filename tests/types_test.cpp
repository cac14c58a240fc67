// Every type of pencil, exactly and within a tolerance, in any coordinates and on any basis.
#include <doctest/doctest.h>

#include <set>
#include <sstream>

#include "configurations.hpp"
#include "examples.hpp"
#include "segre/exact.hpp"

using namespace segre;
using namespace segre::test;

namespace {

Quadric combined(int p, const Quadric& a, int q, const Quadric& b) {
  auto sum = exact::coefficients(a);
  const auto more = exact::coefficients(b);
  for (std::size_t k = 0; k < sum.size(); ++k) sum[k] = p * sum[k] + q * more[k];
  return exact::from_coefficients(sum);
}

/// One that leaves nothing at infinity.
Matrix4 generic_map(Random& random) {
  return 8 * random.collineation() + Vector4(1, 2, 3, 5) * Vector4(0.25, 0.125, 0.5, 0.375).transpose();
}

std::string distinct(const char* words) {
  std::istringstream in(words);
  std::string text;
  for (const std::string& word : std::set<std::string>(std::istream_iterator<std::string>(in), {}))
    text += (text.empty() ? "" : " ") + word;
  return text;
}

}  // namespace

TEST_SUITE("types") {
  TEST_CASE("the examples cover every type") {
    std::set<std::string> types;
    std::set<ComplexType> complex_types;
    for (const Example& example : examples) {
      types.insert(example.type);
      complex_types.insert(
          pencil_type(Quadric::from_equation(example.a), Quadric::from_equation(example.b)).complex_type);
    }
    CHECK(types.size() == examples.size());
    CHECK(complex_types.size() == static_cast<std::size_t>(ComplexType::whole_space) + 1);
  }

  TEST_CASE("exact mode keeps a singular point that the rounded curve passes less closely") {
    for (int seed = 1; seed <= 400; ++seed) {
      Random random(seed);
      for (const Example& example : examples) {
        const Matrix4 map = generic_map(random);
        if (std::string_view(example.points).empty()) continue;
        INFO(std::string(example.type), " ", seed);
        const Intersection answer = intersect(Quadric::from_equation(example.a).transformed(map),
                                              Quadric::from_equation(example.b).transformed(map), {.tolerance = 0});
        CHECK(point_kinds(answer) == example.points);
      }
    }
  }

  TEST_CASE("exact mode gives the type, the components and the points") {
    Random random(1);
    for (const Example& example : examples) {
      INFO(std::string(example.type));
      const Matrix4 map = generic_map(random);
      const Quadric a = Quadric::from_equation(example.a).transformed(map);
      const Quadric b = Quadric::from_equation(example.b).transformed(map);
      CHECK(name(pencil_type(a, b)) == example.type);
      const Intersection answer = intersect(a, b, {.tolerance = 0});
      CHECK(name(answer.type.value()) == example.type);
      CHECK(families(answer) == distinct(example.components));
      CHECK(point_kinds(answer) == example.points);
      const Options boxed{0, cube(5)};
      CHECK(fault(a, b, boxed, intersect(a, b, boxed)) == "");
    }
  }

  TEST_CASE("a change of basis or of order keeps the answer") {
    Random random(2);
    const Options options{0, cube(4)};
    for (const Example& example : examples) {
      INFO(std::string(example.type));
      const Matrix4 map = random.collineation();
      const Quadric a = Quadric::from_equation(example.a).transformed(map);
      const Quadric b = Quadric::from_equation(example.b).transformed(map);
      const Intersection answer = intersect(a, b, options);
      const int p = random.integer(2, 9);
      for (const Intersection& other :
           {intersect(b, a, options), intersect(combined(p, a, 1, b), combined(-1, a, p, b), options)}) {
        CHECK(other.type == answer.type);
        CHECK(curve_kinds(other) == curve_kinds(answer));
        CHECK(point_kinds(other) == point_kinds(answer));
        CHECK(separation(answer, other) < 1e-9);
      }
    }
  }

  TEST_CASE("rounded matrices give the same curves within a tolerance") {
    Random random(3);
    for (int round = 0; round < 4; ++round) {
      for (const Example& example : examples) {
        INFO(std::string(example.type), " in round ", round);
        const Matrix4 pose = random.similarity(random.uniform(0.5, 2), 1);
        const Quadric a = Quadric::from_equation(example.a).transformed(pose);
        const Quadric b = Quadric::from_equation(example.b).transformed(pose);
        const Options options{1e-6, cube(6)};
        const Intersection exact = intersect(a, b, {0, options.box});
        const Intersection answer = intersect(rounded(a), rounded(b), options);
        CHECK(fault(a, b, options, answer) == "");
        CHECK(answer.coincident == exact.coincident);
        CHECK(answer.curves.size() == exact.curves.size());
        CHECK(point_kinds(answer) == point_kinds(exact));
        CHECK(separation(answer, exact) < 1e-5);
      }
    }
  }

  TEST_CASE("a quartic next to a degenerate pencil is followed all along it") {
    for (const char* nudge : {"1e-12", "1e-30", "1e-300"}) {
      INFO(std::string(nudge));
      const Quadric a = Quadric::from_equation(std::string("x*y = ") + nudge + "(z + 3)");
      const Quadric b = Quadric::from_equation(std::string("z^2 = 1 + ") + nudge + "(x^2 + 2y^2 + x)");
      const Options options{0, cube(4)};
      const Intersection answer = intersect(a, b, options);
      CHECK(answer.type.value().complex_type == ComplexType::smooth_quartic);
      CHECK(families(answer) == "quartic");
      CHECK(fault(a, b, options, answer) == "");
      // Its limit is the four lines x y = 0, z = ±1.
      CHECK(separation(answer, intersect(Quadric::from_equation("x*y"), Quadric::from_equation("z^2 - 1"), options)) <
            1e-5);
    }
  }

  TEST_CASE("lines at infinity are left out") {
    const Intersection answer = intersect(Quadric::from_equation("x^2 - 2y^2 + xy/7 = 1"),
                                          Quadric::from_equation("3x + y = 17/3"), {.tolerance = 0});
    CHECK(curve_kinds(answer) == "line line");
    for (const Curve& line : answer.curves) CHECK(line.point(0).norm() < 10);
  }

  TEST_CASE("the side of a tangency is told at any distance") {
    const Quadric ball = Quadric::from_equation("x^2 + y^2 + z^2 = 4");
    const auto type = [&](const std::string& radius) {
      return name(pencil_type(ball, Quadric::from_equation("(x - 1)^2 + y^2 = " + radius)));
    };
    CHECK(type("1 - 1e-2000") == "smooth_quartic/two_finite_loops");
    CHECK(type("1") == "nodal_quartic/finite");
    CHECK(type("1 + 1e-2000") == "smooth_quartic/one_loop");
    CHECK(type("9 + 1e-500") == "smooth_quartic/empty");
  }

  TEST_CASE("conics next to degenerate keep their kind and their accuracy") {
    const Options options{0, cube(3)};
    for (const auto& [equation, kinds] : {std::pair("x^2 - y^2 = 1e-40", "hyperbola hyperbola"),
                                          {"x^2 + 1e-40 y^2 = 1", "ellipse ellipse"},
                                          {"x^2 + 1e-40 y^2 = y", "ellipse"},
                                          {"x^2 - 1e-40 y^2 = y", "hyperbola"},
                                          {"x^2 + (1 + 1e-40) y^2 = 1", "ellipse"},
                                          {"x^2 + y^2 = 2e20 y", "circle"}}) {
      const std::string shown = equation;
      INFO(shown);
      const Plane plane{{0, 0, 1}, {0, 0, 1}};
      const Quadric quadric = Quadric::from_equation(equation);
      const Intersection answer = intersect(plane, quadric, options);
      CHECK(curve_kinds(answer) == kinds);
      CHECK(fault(plane, quadric, options, answer) == "");
    }
  }
}
