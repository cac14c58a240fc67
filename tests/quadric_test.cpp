// Quadrics, their equations, and the public steps of the pencil method.
#include <doctest/doctest.h>

#include <Eigen/Eigenvalues>

#include "configurations.hpp"

using namespace segre;
using namespace segre::test;

namespace {

std::string refusal(const std::string& equation) {
  try {
    typed(equation);
  } catch (const InvalidInput& error) {
    return error.cause();
  }
  return "accepted";
}

bool same_plane(const Plane& plane, const Vector3& normal, double offset) {
  return plane.normal.cross(normal).norm() < 1e-9 && std::abs(normal.dot(plane.point) - offset) < 1e-9;
}

}  // namespace

TEST_SUITE("quadric") {
  TEST_CASE("each Euclidean class has its rank, in any affine coordinates") {
    Matrix4 shear;
    shear << 1, 2, 0, 5, 0, 1, 3, -1, 1, 0, 1, 2, 0, 0, 0, 1;
    for (const auto& [equation, kind, rank] :
         std::initializer_list<std::tuple<const char*, std::string, int>>{{"x^2+2y^2+z^2=1", "ellipsoid", 4},
                                                                          {"x^2+y^2+z^2=-1", "imaginary_ellipsoid", 4},
                                                                          {"x^2+y^2-z^2=1", "one_sheet_hyperboloid", 4},
                                                                          {"x^2-y^2-z^2=1", "two_sheet_hyperboloid", 4},
                                                                          {"x^2+y^2=z", "elliptic_paraboloid", 4},
                                                                          {"xy=z", "hyperbolic_paraboloid", 4},
                                                                          {"x^2+y^2=z^2", "cone", 3},
                                                                          {"x^2+y^2+z^2", "imaginary_cone", 3},
                                                                          {"x^2+y^2=1", "elliptic_cylinder", 3},
                                                                          {"x^2+y^2=-1", "imaginary_cylinder", 3},
                                                                          {"xy=1", "hyperbolic_cylinder", 3},
                                                                          {"x^2=y", "parabolic_cylinder", 3},
                                                                          {"xy", "crossing_planes", 2},
                                                                          {"x^2+y^2", "imaginary_crossing_planes", 2},
                                                                          {"x^2=1", "parallel_planes", 2},
                                                                          {"x^2=-1", "imaginary_parallel_planes", 2},
                                                                          {"x^2", "double_plane", 1},
                                                                          {"x=1", "plane", 2},
                                                                          {"1", "empty", 1},
                                                                          {"0", "whole_space", 0}}) {
      for (const Quadric& quadric : {typed(equation), typed(equation).transformed(shear)}) {
        CHECK(std::string(name(quadric.euclidean_class())) == kind);
        CHECK(quadric.rank() == rank);
      }
    }
  }

  TEST_CASE("false: (2,2) includes the two-sheeted hyperboloid, cylinders have rank 4, (2,0) has no real points") {
    CHECK(typed("x^2+y^2-z^2+1").inertia() == Inertia{3, 1});
    CHECK(typed("x^2+y^2-z^2-1").inertia() == Inertia{2, 2});
    CHECK(Surface(Cylinder{{1, 2, 3}, {1, 1, 0}, 2}).quadric()->rank() == 3);
    CHECK(typed("x^2+y^2").inertia() == Inertia{2, 0});
    CHECK(point_kinds(intersect(typed("x^2+y^2"), Plane{{0, 0, 1}, {0, 0, 1}}, {.tolerance = 0})) == "isolated");
  }

  TEST_CASE("false: uv' + vu' is the planes u + v and u - v") {
    const Vector4 u(1, 0, 0, -1);
    const Vector4 v(0, 1, 0, -2);
    const auto has = [](const Matrix4& m, const Vector4& plane) {
      return std::ranges::any_of(factor_planes(Quadric::from_matrix(m)).value(),
                                 [&](const Plane& factor) { return same_plane(factor, plane.head<3>(), -plane[3]); });
    };
    const Matrix4 product = u * v.transpose() + v * u.transpose();
    const Matrix4 difference = u * u.transpose() - v * v.transpose();
    CHECK((has(product, u) && has(product, v) && !has(product, u + v)));
    CHECK((has(difference, u + v) && has(difference, u - v)));
    CHECK(!factor_planes(typed("x^2+y^2")));
    CHECK(!factor_planes(typed("x^2+y^2=1")));
  }

  TEST_CASE("the steps of the pencil method find the two ellipses of equal pipes") {
    const Quadric a = typed("x^2+y^2=1");
    const Quadric b = typed("x^2+z^2=1");
    // (1 + λ) · 1 · λ · −(1 + λ).
    CHECK(characteristic_polynomial(a, b) == std::array<double, 5>{0, -1, -2, -1, 0});
    const std::vector<DegenerateMember> members = degenerate_members(a, b).value();
    REQUIRE(members.size() == 3);
    CHECK(std::tuple(members[0].lambda, members[0].multiplicity, members[0].rank) == std::tuple(-1, 2, 2));
    CHECK(std::tuple(members[1].lambda, members[1].rank, members[2].mu) == std::tuple(0, 3, 0));
    const std::vector<Plane> planes = factor_planes(members[0].quadric).value();
    REQUIRE(planes.size() == 2);
    for (const Plane& plane : planes)
      CHECK(plane_section(plane, a).curves.at(0).get_if<Ellipse>()->major_radius == doctest::Approx(std::sqrt(2)));
    CHECK(!degenerate_members(a, typed("x^2+2y^2=3")));
  }

  TEST_CASE("degenerate members are singular, with the inertia of their eigenvalues") {
    Random random(5);
    for (int trial = 0; trial < 40; ++trial) {
      const auto any = [&] {
        const Matrix4 m = random.collineation();
        return Quadric::from_matrix(m + m.transpose());
      };
      const Quadric a = any();
      const Quadric b = any();
      const std::vector<DegenerateMember> members = degenerate_members(a, b).value();
      for (const DegenerateMember& member : members) {
        const Eigen::Matrix4d m = (member.mu * a.matrix() + member.lambda * b.matrix()).normalized();
        const Eigen::Vector4d values = Eigen::SelfAdjointEigenSolver<Eigen::Matrix4d>(m).eigenvalues();
        CHECK(member.rank < 4);
        CHECK((values.array() > 1e-10).count() == member.inertia.positive);
        CHECK((values.array() < -1e-10).count() == member.inertia.negative);
      }
    }
  }

  TEST_CASE("a rounded matrix is recognised only within the tolerance") {
    const Options options{1e-7, cube(5)};
    CHECK(recognise(rounded(Cylinder{{0.1, 0.2, 0.3}, {1, 2, 3}, 0.7}), options)->get_if<Cylinder>()->radius ==
          doctest::Approx(0.7));
    CHECK(recognise(typed("x^2+y^2+1.00000001z^2=1"), options)->get_if<Sphere>() != nullptr);
    CHECK(!recognise(typed("x^2+y^2+1.000001z^2=1"), options));
  }

  TEST_CASE("equations are read as people type them") {
    const std::array<double, 10> expected{1, 0, 0, -2, 2, 0, 0, 0, -0.25, 1};
    for (const char* equation :
         {"(x-1)**2 + 2y² − z/4", "X^2 - 2XW + 2*Y*Y + W^2 = .25 Z", "(x-1)(x-1) + 2y^(2) == 25e-2z"})
      CHECK(typed(equation).coefficients() == expected);
    CHECK(typed("(x - 0.1)^2 = 0").rank() == 1);
    CHECK(typed("x^2 - 0.2x + 0.01").rank() == 1);
  }

  TEST_CASE("a bad equation is refused with its column and its cause") {
    CHECK(refusal("x^2 + * y") == "column 7: expected a number, x, y, z, w or \"(\"");
    CHECK(refusal("y² + (x") == "column 8: expected \")\"");
    CHECK(refusal("1 + x^2 y") == "column 5: the term x^2*y has degree 3, but a quadric has degree 2 at most");
    CHECK(refusal("x/0") == "column 2: division by zero");
    CHECK(refusal(std::string(10001, '7') + "x").find("limit of 10000") != std::string::npos);
    CHECK(refusal("1e10001x").find("limit of 10000") != std::string::npos);
    CHECK(refusal("9^9999999").find("limit of 10000") != std::string::npos);
    CHECK(refusal(std::string(100000, '(')).find("limit of 100") != std::string::npos);
    CHECK(refusal("(((9^9999)^9999)^9999)").find("limit of 20000 digits") != std::string::npos);
  }

  TEST_CASE("a plane whose matrix has noise for a quadratic part still cuts") {
    const Quadric flat = Quadric::from_coefficients({1e-16, 2e-16, -1e-16, 1, 3e-16, 1e-16, 2, -2e-16, 3, -1});
    const Quadric egg = Quadric::from_coefficients({1, 0, 0, 0, 2, 0, 0, 3, 0, -4});
    const Options options{.box = cube(3)};
    const Intersection answer = intersect(flat, egg, options);
    CHECK(curve_kinds(answer) == "ellipse");
    CHECK(fault(flat, egg, options, answer) == "");
  }

  TEST_CASE("bad input names the field and the cause") {
    const double nan = std::numeric_limits<double>::quiet_NaN();
    const Sphere ball{{0, 0, 0}, 1};
    CHECK_THROWS_WITH(Surface(Sphere{{nan, 0, 0}, 1}), "center: must be finite, but is NaN");
    CHECK_THROWS_WITH(Surface(Sphere{{0, 0, 0}, 0}), "radius: must be positive, but is 0");
    CHECK_THROWS_WITH(Surface(Cylinder{{0, 0, 0}, {0, 0, 0}, 1}), "axis: must not be zero");
    CHECK_THROWS_WITH(Surface(Plane{{0, 0, 0}, {0, HUGE_VAL, 0}}), "normal: must be finite, but is infinite");
    CHECK_THROWS_WITH(Surface(Cone{.half_angle = 30}),
                      "half_angle: must be between 0 and pi/2 radians, but is 30, which looks like degrees");
    CHECK_THROWS_WITH(intersect(ball, ball, {.tolerance = -1}), "tolerance: must not be negative, but is -1");
    CHECK_THROWS_WITH(intersect(ball, ball, {.box = cube(-1)}),
                      "box: is inverted: its low x, 1, is above its high one, -1");
    Matrix4 lopsided = Matrix4::Identity();
    lopsided(0, 1) = 1;
    CHECK_THROWS_AS(Quadric::from_matrix(lopsided), InvalidInput);
    CHECK_THROWS_AS((void)typed("x").transformed(Matrix4::Zero()), InvalidInput);
    CHECK_THROWS_WITH((void)Curve(Line{}).polyline(1), "polyline: the line is unbounded: give a box");
  }
}
