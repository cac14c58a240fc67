// Long calls can be stopped, and a tolerance below the rounding does not make a call long.
#include <doctest/doctest.h>

#include <atomic>
#include <thread>

#include "patches.hpp"
#include "segre/exact.hpp"

using namespace segre;
using namespace segre::test;

namespace {

/// Stops a call when it asks for the given time. It asks after a fixed amount of work, so no test reads a clock.
StopScope stop_at(int count) {
  return StopScope([count]() mutable { return --count <= 0; });
}

Quadric nearly_a_pipe(int digits) { return Quadric::from_equation("x^2+z^2=1+1e-" + std::to_string(digits)); }

NurbsCurve spiral_of(int count) {
  NurbsCurve spiral{3, {0, 1, 2, 3}};
  for (int k = 0; k < count; ++k) {
    spiral.points.emplace_back(std::cos(k), std::sin(k), k / 100.0);
    spiral.knots.push_back(k + 4);
  }
  return spiral;
}

}  // namespace

TEST_SUITE_BEGIN("stop");

TEST_CASE("each long call asks its scope, and can be made again") {
  const Quadric pipe = Quadric::from_equation("x^2+y^2=1");
  const Quadric other = nearly_a_pipe(300);
  const Curve spiral(spiral_of(3000));
  const Curve loop = intersect(pipe, nearly_a_pipe(3)).curves.at(0);
  const exact::Component component = exact::intersect(pipe, nearly_a_pipe(3)).components.at(0);
  const Torus torus{{0, 0, 0}, {0, 0, 1}, 2, 0.5};
  const Surface patch = ring_patch(2, 0.5);
  const Curve on_patch = intersect(patch, Plane{{0, 0, 0.1}, {0.1, 0, 1}}, {1e-11}).curves.at(0);
  const ParametricSurface waves{[](double u, double v) {
    return SurfacePoint{{u, v, std::sin(90 * u)}, {1, 0, 90 * std::cos(90 * u)}, {0, 1, 0}};
  }};
  const planar::BezierCurve wiggle({{0, 0}, {0.1, 0.7}, {0.3, -0.9}, {0.6, 1.1}, {0.7, -0.3}, {0.9, 0.2}, {1, 0}});
  const planar::BezierCurve tangent({{0, 0}, {0.1, 0.7}, {0.2, 0.9}, {0.5, -1.3}, {0.8, 0.3}, {0.9, 0.4}, {1, 0.1}});
  const std::vector<std::function<void()>> calls{
      [&] { intersect(pipe, other, {.tolerance = 0}); },
      [&] { exact::intersect(pipe, nearly_a_pipe(3000)); },
      [&] {
        for (const int t : {-2, 0, 1}) evaluate(component, t, 30'000);
      },
      [&] {
        intersect(patch, Torus{{0, 0, 0}, {0, 0.1, 1}, 2, 0.5}, {.tolerance = 1e-11});
      },
      [&] { intersect(waves, torus); },
      [&] {
        intersect(spiral, Plane{{0, 0, 0}, {1, 0, 0}});
      },
      [&] { closest_approach(spiral, loop); },
      [&] { static_cast<void>(loop.polyline(1e-9)); },
      [&] { static_cast<void>(spiral.clipped(cube(0.5))); },
      [&] { parameter_curves(on_patch, patch, 1e-11); },
      [&] { intersect(wiggle, tangent, {.tolerance = 0}); },
      [&] {
        intersect_all(std::vector<PairJob>(4, {pipe, other, {.tolerance = 0}}), {.threads = 1});
      },
      [&] {
        wireframe({.faces = {{pipe}, {other}}, .tolerance = 0}, {.threads = 1});
      },
  };
  for (std::size_t i = 0; i < calls.size(); ++i) {
    CAPTURE(i);
    {
      const StopScope scope = stop_at(2);
      CHECK_THROWS_AS(calls[i](), Stopped);
    }
    CHECK_NOTHROW(calls[i]());
  }
}

TEST_CASE("scopes nest, and take a token") {
  const Curve circle(Circle{.radius = 1});
  StopSource source;
  const StopScope outer(source.get_token());
  const StopScope inner([] { return false; });
  CHECK(circle.polyline(1e-8).size() > 10'000);
  source.request_stop();
  CHECK_THROWS_AS(static_cast<void>(circle.polyline(1e-8)), Stopped);
}

TEST_CASE("the token of the options ends exact mode, as incomplete") {
  StopSource source;
  source.request_stop();
  const Intersection answer =
      intersect(Quadric::from_equation("x^2+y^2=1"), nearly_a_pipe(300), {.tolerance = 0, .stop = source.get_token()});
  CHECK(!answer.complete);
  CHECK(answer.curves.empty());
}

TEST_CASE("the caller's scope ends a job on another thread") {
  // The caller's job waits until the other has begun, and that one would never end.
  std::atomic<bool> begun = false;
  const std::thread::id caller = std::this_thread::get_id();
  const Curve circle(Circle{.radius = 1});
  std::atomic<bool> armed = false;
  const Surface sheet = ParametricSurface{[&](double u, double v) {
    while (armed && std::this_thread::get_id() != caller) {
      begun = true;
      static_cast<void>(circle.polyline(1e-6));
    }
    while (armed && !begun) std::this_thread::yield();
    return SurfacePoint{{u, v, 0}, {1, 0, 0}, {0, 1, 0}};
  }};
  armed = true;
  const StopScope scope([&] { return begun.load(); });
  CHECK_THROWS_AS(intersect_all(std::vector<PairJob>(2, {sheet, Sphere{{0, 0, 0}, 0.5}}), {.threads = 2}), Stopped);
}

TEST_CASE("a tolerance below the rounding is raised to it") {
  const Cylinder run{{0, 0, 0}, {1, 0, 0}, 2};
  const Cylinder branch{{0, 0, 0}, {0, 1, 0}, 1};
  const Cone first{{0, 0, 0}, {0, 0, 1}, 0.7};
  const Cone second{{1, 0.2, 0}, {0.3, 0.1, 1}, 0.8};
  for (const double tolerance : {1e-15, 1e-300}) {
    for (const auto& [a, b] : {std::pair<Surface, Surface>(run, branch), {first, second}}) {
      for (const Curve& curve : intersect(a, b, {tolerance, cube(50)}).curves) {
        const NurbsFit fit = to_nurbs(curve, tolerance);
        CHECK(fit.curve.points.size() < 10'000);
        CHECK(fit.error < 1e-10);
        const Curve spline(fit.curve);
        for (const double share : {0.1, 0.45, 0.8})
          CHECK(off(a, spline.point(std::lerp(spline.domain().first, spline.domain().second, share))) < 1e-10);
        for (const ParameterCurve& image : parameter_curves(curve, b, tolerance)) {
          CHECK(image.points.size() < 10'000);
          CHECK(off(a, surface_point(b, image.point(image.knots[image.knots.size() / 2]))) < 1e-10);
        }
      }
    }
    // Its value is small at the origin, but its rounding is not.
    int samples = 0;
    const ParametricSurface bowl{[&](double u, double v) {
                                   ++samples;
                                   return SurfacePoint{{u, v, 1 - std::cos(u)}, {1, 0, std::sin(u)}, {0, 1, 0}};
                                 },
                                 {-1, 1},
                                 {-1, 1}};
    CHECK(intersect(bowl, Plane{{0, 0, 0.1}, {0, 0, 1}}, {tolerance}).curves.size() == 2);
    CHECK(samples < 100'000);
  }
}

TEST_SUITE_END();
