#include "sampled_parts.hpp"

#include <numbers>

namespace segre::test {
namespace {

double radial(const Vector3& x) { return x.head<2>().norm(); }
Plane level(double z) { return {{0, 0, z}, {0, 0, 1}}; }

std::vector<Surface> cube_faces(std::vector<Surface> more) {
  for (int k = 0; k < 6; ++k) more.emplace_back(Plane{(k < 3 ? 2 : -2) * Vector3::Unit(k % 3), Vector3::Unit(k % 3)});
  return more;
}
bool in_cube(const Vector3& x) { return x.cwiseAbs().maxCoeff() < 2; }

}  // namespace

std::vector<Vector3> points_on(const Surface& surface, const Membership& inside, Random& random) {
  constexpr double step = 1e-6;
  std::vector<Vector3> points;
  for (int tries = 0; points.size() < 300 && tries < 30000; ++tries) {
    const Vector3 x = random.vector(4);
    const Vector3 foot = surface_point(surface, surface_parameters(surface, x));
    const Vector3 normal = (x - foot).normalized();
    if (inside(foot + step * normal) != inside(foot - step * normal)) points.push_back(foot);
  }
  return points;
}

std::vector<SampledPart> sampled_parts() {
  using std::numbers::pi;
  const Vector3 origin(0, 0, 0);
  const Vector3 up(0, 0, 1);
  // The corner that a fillet of radius 1 cuts off, and how far its centroid is from the pin's axis.
  const double spandrel = 1 - pi / 4;
  const double centroid = 1 + (2.0 / 3) / (4 - pi);
  return {
      {"ball", {Sphere{origin, 2}}, [](const Vector3& x) { return x.norm() < 2; }, 32 * pi / 3, 16 * pi, 0},
      {"ring",
       {Torus{origin, up, 2, 1}},
       [](const Vector3& x) { return std::hypot(radial(x) - 2, x.z()) < 1; },
       4 * pi * pi,
       8 * pi * pi,
       0},
      {"half a ring",
       {Torus{origin, up, 2, 1}, Plane{origin, {1, 0, 0}}},
       [](const Vector3& x) { return std::hypot(radial(x) - 2, x.z()) < 1 && x.x() > 0; },
       2 * pi * pi,
       4 * pi * pi + 2 * pi,
       0},
      {"cone",
       {Cone{origin, up, pi / 4}, level(2)},
       [](const Vector3& x) { return radial(x) < x.z() && x.z() < 2; },
       8 * pi / 3,
       4 * pi * (1 + std::numbers::sqrt2),
       0},
      {"half a cone",
       {Cone{origin, up, pi / 4}, level(2), Plane{origin, {1, 0, 0}}},
       [](const Vector3& x) { return radial(x) < x.z() && x.z() < 2 && x.x() > 0; },
       4 * pi / 3,
       2 * pi * (1 + std::numbers::sqrt2) + 4,
       3},
      {"drilled cube", cube_faces({Cylinder{origin, up, 1}}),
       [](const Vector3& x) { return in_cube(x) && radial(x) > 1; }, 64 - 4 * pi, 96 + 6 * pi, 8},
      {"cube with a void", cube_faces({Sphere{origin, 1}}), [](const Vector3& x) { return in_cube(x) && x.norm() > 1; },
       64 - 4 * pi / 3, 96 + 4 * pi, 8, 2},
      {"two balls",
       {Sphere{2 * up, 1}, Sphere{-2 * up, 1}},
       [](const Vector3& x) { return std::hypot(radial(x), std::abs(x.z()) - 2) < 1; },
       8 * pi / 3,
       8 * pi,
       0,
       2},
      {"cube with a fillet", cube_faces({Cylinder{{1, 1, 0}, up, 1}}),
       [](const Vector3& x) { return in_cube(x) && (x.x() < 1 || x.y() < 1 || std::hypot(x.x() - 1, x.y() - 1) < 1); },
       64 - 4 * spandrel, 88 + 2 * pi - 2 * spandrel, 10},
      {"pin with a rounded end",
       {Cylinder{origin, up, 2}, level(-2), level(1), Torus{origin, up, 1, 1 - 1e-15}},
       [](const Vector3& x) {
         return radial(x) < 2 && x.z() > -2 && x.z() < 1 &&
                (x.z() < 0 || radial(x) < 1 || std::hypot(radial(x) - 1, x.z()) < 1);
       },
       12 * pi - 2 * pi * centroid * spandrel,
       15 * pi + pi * pi,
       0},
      {"Steinmetz's solid",
       {Cylinder{origin, up, 2}, Cylinder{origin, {1, 0, 0}, 2}},
       [](const Vector3& x) { return radial(x) < 2 && x.tail<2>().norm() < 2; },
       128.0 / 3,
       64,
       2},
  };
}

SampledScene scan_of(const SampledPart& part, Random& random, double noise) {
  const Matrix4 pose = random.similarity(1, 5);
  SampledScene scene;
  for (const Surface& surface : part.surfaces) {
    SampledFace& face =
        scene.faces.emplace_back(SampledFace{surface.transformed(pose), points_on(surface, part.inside, random)});
    for (Vector3& x : face.points) x = (pose * x.homogeneous()).head<3>() + random.vector(noise);
  }
  return scene;
}

}  // namespace segre::test
