#include "configurations.hpp"

#include <numbers>

namespace segre::test {

const std::vector<Configuration>& configurations() {
  using std::numbers::pi;
  using enum Method;
  const Vector3 o(0, 0, 0);
  const Vector3 x(1, 0, 0);
  const Vector3 y(0, 1, 0);
  const Vector3 z(0, 0, 1);
  const double root3 = std::sqrt(3.0);
  const Plane floor{o, z};
  const Sphere ball{o, 2};
  const Cylinder pipe{o, z, 1};
  const Cone funnel{o, z, pi / 6};
  const Cone horn{o, z, pi / 6, 1};
  static const std::vector<Configuration> all{
      {"corner", floor, Plane{x, x + z}, "line"},
      {"one plane", floor, Plane{x, -z}, "surface"},
      {"parallel planes", floor, Plane{z, z}, ""},
      {"cap", Plane{z, z}, ball, "circle"},
      {"ball on a table", Plane{2 * z, z}, ball, "", "isolated"},
      {"one ball", ball, ball, "surface"},
      {"lens", ball, Sphere{2 * x, 1}, "circle"},
      {"balls touch outside", ball, Sphere{3 * x, 1}, "", "isolated"},
      {"balls touch inside", ball, Sphere{x, 1}, "", "isolated"},
      {"concentric balls", ball, Sphere{o, 1}, ""},
      {"square cut", floor, pipe, "circle"},
      {"mitre", Plane{o, x + z}, pipe, "ellipse"},
      {"flat", Plane{x / 2, x}, pipe, "line line"},
      {"fillet", Plane{x, x}, pipe, "line*2"},
      {"clear of the pipe", Plane{2 * x, x}, pipe, ""},
      {"cone circle", Plane{z, z}, funnel, "circle"},
      {"cone ellipse", Plane{z, x / 3 + z}, funnel, "ellipse"},
      {"cone parabola", Plane{z, root3 * x + z}, funnel, "parabola"},
      {"cone hyperbola", Plane{x / 2, x}, funnel, "hyperbola hyperbola"},
      {"two rulings", Plane{o, x}, funnel, "line line", "crossing"},
      {"one ruling", Plane{o, root3 * x + z}, funnel, "line*2"},
      {"apex alone", floor, funnel, "", "isolated"},
      {"one branch", Plane{x / 2, x}, horn, "hyperbola"},
      {"two rays", Plane{o, x}, horn, "line line", "crossing"},
      {"one ray", Plane{o, root3 * x + z}, horn, "line*2", "end"},
      {"behind the horn", Plane{-z, z}, horn, ""},
      {"bored ball", ball, pipe, "circle circle"},
      {"ball in a pipe", Sphere{z, 1}, pipe, "circle*2"},
      {"ball on a pipe", Sphere{3 * x, 2}, pipe, "", "isolated"},
      {"ball against the bore", Sphere{x / 2, 0.5}, pipe, "", "isolated"},
      {"ball round the apex", ball, funnel, "circle circle"},
      {"ball in a funnel", Sphere{2 * z, 1}, funnel, "circle*2"},
      {"ball through the apex", Sphere{z, 1}, funnel, "circle", "isolated"},
      {"ball on a cone", Sphere{x + root3 * z + (root3 * x - z) / 4, 0.5}, funnel, "", "isolated"},
      {"one pipe", pipe, Cylinder{z, -z, 1}, "surface"},
      {"sleeve", pipe, Cylinder{o, z, 2}, ""},
      {"parallel pipes", pipe, Cylinder{x, z, 1.5}, "line line"},
      {"pipes touch outside", pipe, Cylinder{3 * x, z, 2}, "line*2"},
      {"pipes touch inside", pipe, Cylinder{x, z, 2}, "line*2"},
      {"cross vault", pipe, Cylinder{o, x, 1}, "ellipse ellipse", "crossing crossing"},
      {"oblique vault", pipe, Cylinder{o, x + z, 1}, "ellipse ellipse", "crossing crossing"},
      {"crossed pipes touch", pipe, Cylinder{3 * y, x + z, 2}, "", "isolated"},
      {"countersink", pipe, funnel, "circle circle"},
      {"pipe and cone round a ball", Cylinder{2 * z, x, 1}, funnel, "ellipse ellipse", "crossing crossing"},
      {"pipe along a ruling", Cylinder{2 * z, x + root3 * z, 1}, funnel, "ellipse line*2", "crossing"},
      {"one cone", funnel, Cone{o, -z, pi / 6}, "surface"},
      {"horns back to back", horn, Cone{o, -z, pi / 6, 1}, "", "isolated"},
      {"cones on one axis", funnel, Cone{z, z, pi / 3}, "circle circle"},
      {"cone slid along", funnel, Cone{z, z, pi / 6}, "circle"},
      {"cones side by side", funnel, Cone{x, z, pi / 6}, "hyperbola hyperbola"},
      {"cones nested", funnel, Cone{x / 4 + z, z, pi / 6}, "ellipse"},
      {"cone slid along a ruling", funnel, Cone{x + root3 * z, z, pi / 6}, "line*2"},
      {"cones round a ball", funnel, Cone{2 * z - 3 * x, x, std::asin(1.0 / 3)}, "ellipse ellipse",
       "crossing crossing"},
      {"one apex, two rulings", funnel, Cone{o, x + 2 * z, pi / 6}, "line line", "crossing"},
      {"one apex, four rulings", Cone{o, z, 1}, Cone{o, x, 1}, "line line line line", "crossing"},
      {"one apex, rolling", funnel, Cone{o, root3 * x + z, pi / 6}, "line*2"},
      {"one apex alone", funnel, Cone{o, x, 0.2}, "", "isolated"},
      {"tee", pipe, Cylinder{o, x, 2}, "quartic quartic", "", pencil},
      {"bite", pipe, Cylinder{2 * y, x, 2}, "quartic", "", pencil},
      {"Viviani", ball, Cylinder{x, z, 1}, "quartic", "crossing", pencil},
      {"figure eight", pipe, Cylinder{y, x, 2}, "quartic", "crossing", pencil},
      {"ball over the apex", Sphere{x, 1}, funnel, "quartic", "crossing", pencil},
      {"ball over a horn's apex", Sphere{x, 1}, horn, "quartic", "crossing", pencil},
      {"loop and apex", Sphere{x / 2 + 2 * z, std::sqrt(4.25)}, funnel, "quartic", "isolated", pencil},
      {"cusp at the apex", Sphere{(root3 * x + z) / 2, 1}, funnel, "quartic", "cusp", pencil},
      {"pipe on a cone", Cylinder{x + root3 * z + (root3 * x - z) / 4, y, 0.5}, funnel, "", "isolated", pencil},
      {"shared ruling", Cylinder{y / 2 + root3 * x / 4 - z / 4, x + root3 * z, std::sqrt(0.5)}, funnel, "cubic line",
       "crossing", pencil},
  };
  return all;
}

Surface shaken(const Surface& surface, double amount, double size, Random& random) {
  const Vector3 shift = random.vector(amount * size);
  const Vector3 turn = random.vector(amount);
  const double change = random.uniform(-amount, amount);
  if (const auto* plane = surface.get_if<Plane>())
    return Plane{plane->point + shift, plane->normal.normalized() + turn};
  if (const auto* sphere = surface.get_if<Sphere>())
    return Sphere{sphere->center + shift, sphere->radius + change * size};
  if (const auto* pipe = surface.get_if<Cylinder>())
    return Cylinder{pipe->point + shift, pipe->axis.normalized() + turn, pipe->radius + change * size};
  if (const auto* cone = surface.get_if<Cone>())
    return Cone{cone->apex + shift, cone->axis.normalized() + turn, cone->half_angle + change, cone->nappes};
  if (const auto* torus = surface.get_if<Torus>())
    return Torus{torus->center + shift, torus->axis.normalized() + turn, torus->major_radius,
                 torus->minor_radius + change * size};
  std::array<double, 10> coefficients = surface.get_if<Quadric>()->coefficients();
  const double largest = surface.get_if<Quadric>()->matrix().cwiseAbs().maxCoeff();
  for (double& coefficient : coefficients) coefficient += largest * random.uniform(-amount, amount);
  return Quadric::from_coefficients(coefficients);
}

}  // namespace segre::test
