// NURBS output, parameter curves and implicit forms.
#include <doctest/doctest.h>

#include "curves.hpp"
#include "patches.hpp"

using namespace segre;
using namespace segre::test;

namespace {

/// By the recursive definition of the basis, which the library does not use.
Vector3 by_definition(const NurbsCurve& curve, double t) {
  const std::function<double(std::size_t, int)> basis = [&](std::size_t i, int degree) -> double {
    const std::vector<double>& k = curve.knots;
    if (t < k[i] || t >= k[i + degree + 1]) return 0;
    if (degree == 0) return 1;
    const auto ramp = [&](std::size_t j) { return k[j + degree] > k[j] ? (t - k[j]) / (k[j + degree] - k[j]) : 0; };
    return ramp(i) * basis(i, degree - 1) + (1 - ramp(i + 1)) * basis(i + 1, degree - 1);
  };
  Vector3 total = Vector3::Zero();
  double weight = 0;
  for (std::size_t i = 0; i < curve.points.size(); ++i) {
    const double share = basis(i, curve.degree) * (curve.weights.empty() ? 1 : curve.weights[i]);
    total += share * curve.points[i];
    weight += share;
  }
  return total / weight;
}

/// Checks that a compact spline and its curve lie on each other and run the same way. Returns its number of points.
std::size_t check_compact(const Curve& curve, double tolerance) {
  const NurbsFit fit = to_compact_nurbs(curve, tolerance);
  const Curve spline(fit.curve);
  CHECK(fit.error <= tolerance);
  CHECK(fit.curve.periodic == curve.closed());
  if (!curve.closed()) {
    CHECK((spline.point(spline.domain().first) - curve.point(curve.domain().first)).norm() < 1e-12);
    CHECK((spline.point(spline.domain().second) - curve.point(curve.domain().second)).norm() < 1e-12);
  }
  for (const double t : spread(spline, 23, 0.1)) {
    const Vector3 x = by_definition(fit.curve, t);
    const Derivatives foot = curve.derivatives(curve.nearest_parameter(x));
    CHECK((foot.point - x).norm() <= fit.error + 1e-12);
    CHECK(foot.first.dot(spline.derivatives(t).first) > 0);
  }
  for (const Vector3& x : samples(curve, 11))
    CHECK((spline.point(spline.nearest_parameter(x)) - x).norm() <= fit.error + 1e-12);
  return fit.curve.points.size();
}

/// Checks the image of a curve, and returns it.
std::vector<ParameterCurve> image_of(const Curve& curve, const Surface& surface,
                                     const std::optional<Placement>& placement = {}) {
  std::vector<ParameterCurve> parts = parameter_curves(curve, surface, 1e-7, placement);
  CHECK(parts.front().domain().first == curve.domain().first);
  CHECK(parts.back().domain().second == curve.domain().second);
  for (const ParameterCurve& part : parts) {
    double worst = 0;
    for (int k = 0; k <= 400; ++k) {
      const double t = std::lerp(part.domain().first, part.domain().second, k / 400.0);
      worst = std::max(worst, (surface_point(surface, part.point(t), placement) - curve.point(t)).norm());
    }
    CHECK(worst <= part.error + 1e-12);
    CHECK(part.error <= 2e-7);
  }
  return parts;
}

}  // namespace

TEST_SUITE("nurbs") {
  TEST_CASE("every curve converts: exactly, or within the error that it reports") {
    for (const Curve& curve : bounded_curves()) {
      for (const double tolerance : {1e-3, 1e-7, 1e-10}) {
        const NurbsFit fit = to_nurbs(curve, tolerance);
        const Curve spline(fit.curve);
        INFO(std::string(name(curve.kind())), " ", tolerance);
        CHECK(fit.error <= (curve.rational() ? 0 : tolerance));
        CHECK(fit.curve.periodic == curve.closed());
        CHECK((spline.point(spline.domain().first) - curve.point(curve.domain().first)).norm() < 1e-12);
        for (const double t : spread(spline, 23, 0.1)) {
          const Vector3 x = by_definition(fit.curve, t);
          CHECK((spline.point(t) - x).norm() < 1e-12);
          CHECK((curve.point(curve.nearest_parameter(x)) - x).norm() <= fit.error + 1e-12);
        }
        for (const Vector3& x : samples(curve, 11))
          CHECK((spline.point(spline.nearest_parameter(x)) - x).norm() <= fit.error + 1e-12);
      }
    }
  }

  TEST_CASE("a smooth quartic's spline is twice differentiable all round, with few poles") {
    for (const Curve& curve : bounded_curves()) {
      if (curve.rational() || curve.kind() != CurveKind::quartic) continue;
      const NurbsCurve spline = to_nurbs(curve, 1e-7).curve;
      const std::vector<double>& knots = spline.knots;
      for (const double knot : knots) CHECK(std::ranges::count(knots, knot) <= spline.degree - 2);
      const auto [first, last] = Curve(spline).domain();
      const Derivatives start = Curve(spline).derivatives(first);
      const Derivatives end = Curve(spline).derivatives(std::nextafter(last, first));
      CHECK((start.second - end.second).norm() < 1e-6 * (1 + start.second.norm()));
      if (curve.get_if<SmoothQuartic>() != nullptr) CHECK(spline.points.size() < 100);
    }
  }

  TEST_CASE("any curve has a compact spline") {
    for (const Curve& curve : bounded_curves()) check_compact(curve, 1e-7);
    CHECK_THROWS_WITH(to_compact_nurbs(Curve(Line{})), "curve: the line is unbounded: give a box");
    CHECK_THROWS_AS(to_compact_nurbs(Curve(Circle{.radius = 1}), 0), InvalidInput);
  }

  TEST_CASE("the compact splines of seeded quartics and their arcs keep their bound, with under half the points") {
    Random random(7);
    std::size_t compact = 0;
    std::size_t plain = 0;
    for (int i = 0; i < 90; ++i) {
      const Cylinder pipe{random.vector(), random.vector(), random.uniform(0.5, 2)};
      const Cone cone{random.vector(), random.vector(), random.uniform(0.2, 1.2)};
      const std::array<Surface, 3> others{Sphere{random.vector(), random.uniform(0.5, 2)}, pipe,
                                          Cone{random.vector(), random.vector(), random.uniform(0.2, 1.2)}};
      const Surface first = i % 2 == 0 ? Surface(cone) : Surface(Cylinder{cone.apex, cone.axis, 1});
      const double tolerance = random.power_of_ten(-9, -4);
      for (const Curve& curve : intersect(first, others[i % 3], {1e-7, cube(6)}).curves) {
        INFO("pair ", i);
        compact += check_compact(curve, tolerance);
        plain += to_nurbs(curve, tolerance).curve.points.size();
        const auto [start, end] = curve.domain();
        const double cut = random.uniform(start, end);
        check_compact(curve.trimmed(cut, random.uniform(cut, curve.closed() ? cut + end - start : end)), tolerance);
      }
    }
    CHECK(2 * compact < plain);
  }

  TEST_CASE("a parameter curve runs on across a seam") {
    const Cylinder run{{0, 0, 0}, {1, 0, 0}, 2};
    const Cylinder branch{{0, 0, 0}, {0, 1, 0}, 1};
    const Placement left_handed{{0, 5, 0}, {1, 0, 0}, {0, 0, 1}, {0, 1, 0}};
    for (const Curve& curve : intersect(run, branch).curves) {
      const ParameterCurve hole = image_of(curve, run).at(0);
      const ParameterCurve rim = image_of(curve, branch, left_handed).at(0);
      CHECK((hole.points.front() - hole.points.back()).norm() < 1e-7);
      CHECK(std::abs(rim.points.front().x() - rim.points.back().x()) == doctest::Approx(2 * std::numbers::pi));
    }
    CHECK(image_of(Curve(Circle{{0, 3, 0}, {0, 1, 0}, {0, 0, 1}, 1}), branch).at(0).degree == 1);
  }

  TEST_CASE("a parameter curve is split at a pole or an apex") {
    const Sphere ball{{0, 0, 0}, 1};
    CHECK(image_of(Curve(Circle{{0, 0, 0}, {1, 1, 0}, {1, -1, 0}, 1}), ball).size() == 3);
    CHECK(image_of(Curve(Circle{{0, 0, 0}, {1, 1, 0}, {1, -1, 0}, 1}), ball_patch()).size() == 3);
    const Cone cone{{0, 0, 1}, {0, 0, -1}, std::numbers::pi / 4};
    const Curve ruling = Curve(Line{{0, 0, 1}, {1, 0, 1}}).trimmed(-2, 3);
    CHECK(image_of(ruling, cone).size() == 2);
    // The radius is 1 at the placement, and falls as v grows.
    const ParameterCurve before = image_of(ruling, cone, Placement{}).at(0);
    CHECK(before.points.back().y() == doctest::Approx(std::numbers::sqrt2));
    for (const double miss : {1e-8, 1e-6, 1e-3}) {
      const Curve near = intersect(ball, Plane{{0, 0, 0}, {1, 0, miss}}).curves.at(0);
      CHECK((image_of(near, ball).size() > 1) == (miss < 1e-7));
    }
  }

  TEST_CASE("marched curves have parameter curves on both surfaces") {
    const Surface ring = ring_patch(2, 0.5);
    for (const Surface& other :
         {Surface(Torus{{1, 0.3, 0.2}, {1, 2, 3}, 1.5, 0.6}), Surface(Plane{{0, 0, 0.1}, {0.1, 0, 1}})}) {
      const Intersection answer = intersect(ring, other);
      REQUIRE(!answer.curves.empty());
      for (const Curve& curve : answer.curves) CHECK(image_of(curve, ring).size() + image_of(curve, other).size() == 2);
    }
  }

  TEST_CASE("bad splines, placements and patches are refused by name") {
    const Curve circle(Circle{.radius = 1});
    CHECK_THROWS_WITH(to_nurbs(Curve(Line{})), "curve: the line is unbounded: give a box");
    CHECK_THROWS_WITH(parameter_curves(circle, Sphere{{0, 0, 0}, 2}), "curve: lies 1 from the surface");
    CHECK_THROWS_WITH(parameter_curves(circle, Sphere{{0, 0, 0}, 1}, 1e-7, Placement{{0, 0, 1}}),
                      "placement.origin: must be the centre");
    const auto refusal = [](const std::function<void(NurbsSurface&)>& spoil) {
      NurbsSurface patch = tube_patch(1, 1);
      spoil(patch);
      try {
        static_cast<void>(Surface(patch));
      } catch (const InvalidInput& error) {
        return std::string(error.what());
      }
      return std::string();
    };
    CHECK(refusal([](NurbsSurface& p) { p.knots_u.pop_back(); }) ==
          "knots_u: 9 points of degree 2 need 12 knots, but there are 11");
    CHECK(refusal([](NurbsSurface& p) { p.knots_u[4] = 0.5; }) == "knots_u: must not decrease, but 0.5 follows 1");
    CHECK(refusal([](NurbsSurface& p) { p.knots_u[5] = 1; }) ==
          "knots_u: repeats 1 more often than the degree, which leaves a gap");
    CHECK(refusal([](NurbsSurface& p) { p.knots_v = {1, 1, 1, 1}; }) == "knots_v: leaves an empty domain");
    CHECK(refusal([](NurbsSurface& p) { p.weights[2][1] = 0; }) == "weights: must be positive, but is 0");
    CHECK(refusal([](NurbsSurface& p) { p.points[3].pop_back(); }) == "points: row 3 has 1 entries, but needs 2");
    CHECK(refusal([](NurbsSurface& p) { p.degree[1] = 26; }) == "degree: must be from 1 to 25, but is 26");
    CHECK(refusal([](NurbsSurface& p) { p.points.assign(1001, std::vector<Vector3>(1000)); }) ==
          "points: are more than the limit of 1000000");
  }

  TEST_CASE("false: a patch of bidegree (p, q) has implicit degree p q") {
    Random random(8);
    for (const auto& degree : {std::array{1, 1}, {2, 1}, {1, 3}, {2, 2}, {3, 3}}) {
      NurbsSurface patch{degree, std::vector<double>(degree[0] + 1, 2), std::vector<double>(degree[1] + 1, 0)};
      patch.knots_u.resize(2 * patch.knots_u.size(), 4);
      patch.knots_v.resize(2 * patch.knots_v.size(), 1);
      for (int i = 0; i <= degree[0]; ++i) {
        patch.points.emplace_back();
        patch.weights.emplace_back();
        for (int j = 0; j <= degree[1]; ++j) {
          patch.points[i].emplace_back(Vector3(i, j, 0) + random.vector(0.4));
          patch.weights[i].push_back(random.uniform(0.5, 2));
        }
      }
      const ImplicitPatch implicit(patch);
      const int expected = 2 * degree[0] * degree[1];
      INFO(degree[0], " by ", degree[1]);
      CHECK(implicit.base_points() == 0);
      CHECK(implicit.matrix({0, 0, 0}).rows() == expected);
      const Vector2 uv(2.6, 0.8);
      const Vector3 x = surface_point(patch, uv);
      const Vector3 off = x + Vector3(0, 0, 1e-3);
      CHECK(std::abs(implicit.matrix(x).determinant()) < 1e-8 * std::abs(implicit.matrix(off).determinant()));
      CHECK((implicit.invert(x).value() - uv).norm() < 1e-9);
      CHECK((implicit.contains(x) && !implicit.contains(off)));
      const Vector3 beyond = surface_point(patch, {4.1, 0.5});
      CHECK((implicit.invert(beyond).value() - Vector2(4.1, 0.5)).norm() < 1e-9);
      CHECK(!implicit.contains(beyond));
      const auto terms = implicit.polynomial();
      REQUIRE(terms.has_value() == (std::max(degree[0], degree[1]) <= 2));
      if (!terms) continue;
      const auto total = [](const Monomial& term) { return term.powers[0] + term.powers[1] + term.powers[2]; };
      const auto value = [&](const Vector3& at) {
        double sum = 0;
        for (const Monomial& term : *terms)
          sum += term.coefficient * std::pow(at.x(), term.powers[0]) * std::pow(at.y(), term.powers[1]) *
                 std::pow(at.z(), term.powers[2]);
        return std::abs(sum);
      };
      CHECK(total(std::ranges::max(*terms, {}, total)) == expected);
      CHECK(value(x) < 1e-6 * value(off));
    }
  }

  TEST_CASE("any curve becomes a smooth polynomial spline") {
    for (const Curve& curve : bounded_curves()) {
      const NurbsFit fit = to_smooth_spline(curve, 1e-8);
      CHECK((fit.curve.weights.empty() && fit.error <= 1e-8));
      const Curve spline(fit.curve);
      for (const Vector3& x : samples(curve, 23)) CHECK((spline.point(spline.nearest_parameter(x)) - x).norm() <= 1e-8);
      const auto [first, last] = spline.domain();
      for (const double knot : fit.curve.knots) {
        if (knot > first && knot < last && curve.kind() != CurveKind::spline)
          CHECK(std::ranges::count(fit.curve.knots, knot) <= fit.curve.degree - 2);
      }
    }
  }

  TEST_CASE("a point's parameters lead back to it") {
    for (const Surface& surface :
         {Surface(Plane{{1, 2, 3}, {1, 1, 0}}), Surface(Sphere{{1, 0, 0}, 2}), Surface(Cone{{}, {0, 1, 1}, 0.4}),
          Surface(Torus{{0, 0, 0}, {1, 0, 1}, 1, 1.5}), Surface(ring_patch(2, 0.5))}) {
      for (const Vector2& uv : {Vector2(0.3, 0.7), Vector2(2.9, 0.1), Vector2(3.5, 1.2)})
        CHECK((surface_parameters(surface, surface_point(surface, uv)) - uv).norm() < 1e-9);
    }
    CHECK_THROWS_AS(surface_parameters(typed("x^2 + 2y^2 = z"), {0, 0, 0}), InvalidInput);
  }

  TEST_CASE("a curve in parameters of the caller's own may end on a fold") {
    // The plane z = 0 as (u, v²), which covers y >= 0 twice. The caller chooses the sheet v <= 0.
    const SurfaceMap folded{[](const Vector2& uv) {
                              const Vector3 zero(0, 0, 0);
                              return SurfaceDerivatives{{uv.x(), uv.y() * uv.y(), 0},
                                                        {{{1, 0, 0}, {0, 2 * uv.y(), 0}}},
                                                        {zero, zero, {0, 2, 0}}};
                            },
                            [](const Vector3& x, const std::optional<Vector2>&) {
                              return Vector2(x.x(), -std::sqrt(std::max(x.y(), 0.0)));
                            }};
    const Curve arch = Curve(Circle{.radius = 2}).trimmed(0, std::numbers::pi);
    const std::vector<ParameterCurve> images = mapped_curves(arch, folded, 1e-8);
    REQUIRE(images.size() == 1);
    for (const double t : {0.0, 1e-9, 1e-6, 1e-3, 0.4, 2.0, 3.14159, std::numbers::pi})
      CHECK((folded.evaluate(images[0].point(t)).point - arch.point(t)).norm() <= 1e-8);
    CHECK_THROWS_AS(mapped_curves(arch, {}), InvalidInput);
  }

  TEST_CASE("a circle that just misses a pole has an image") {
    const Sphere globe{{0, 0, 0}, 30};
    for (const double miss : {2e-7, 1e-6, 1e-5}) {
      const Plane slant{{miss, 0, 30}, {0.6, 0.5, 0.3}};
      const Curve circle = intersect(globe, slant).curves[0];
      const double start = circle.nearest_parameter({0, 0, 30});
      const Curve loop = circle.trimmed(start, start + 6);
      for (const ParameterCurve& image : parameter_curves(loop, globe, 1e-7)) {
        for (const double share : {0.0, 1e-7, 1e-4, 0.3, 1.0}) {
          const double t = std::lerp(image.domain().first, image.domain().second, share);
          CHECK((surface_point(globe, image.point(t)) - loop.point(t)).norm() <= 2e-7);
        }
      }
    }
  }

  TEST_CASE("base points lower the degree") {
    const ImplicitPatch quarter(tube_patch(2, 1, 1));
    CHECK(quarter.base_points() == 2);
    const std::vector<Monomial> terms = quarter.polynomial().value();
    REQUIRE(terms.size() == 3);
    for (const Monomial& term : terms)
      CHECK(term.coefficient == doctest::Approx(term.powers == std::array{0, 0, 0} ? 1 : -0.25));
    CHECK((quarter.contains({std::numbers::sqrt2, std::numbers::sqrt2, 0.5}) && !quarter.contains({-2, 0, 0})));
    CHECK_THROWS_WITH(ImplicitPatch(tube_patch(2, 1)), "points: must make one Bézier span for an implicit form");
  }
}
