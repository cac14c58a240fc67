#include <numbers>

#include "configurations.hpp"
#include "examples.hpp"
#include "stress/trial.hpp"

namespace segre::test {

Trial natural_quadrics(Random& random, bool exact) {
  const Configuration& given = configurations()[random.integer(0, static_cast<int>(configurations().size()) - 1)];
  const double scale = random.power_of_ten(-4, 6);
  const Matrix4 pose = random.similarity(scale, std::min(scale * random.power_of_ten(0, 4), 1e6));
  const double amount = random.power_of_ten(-16, -2);
  const Vector3 center = pose.topRightCorner<3, 1>();
  Trial trial{given.name,
              shaken(given.a.transformed(pose), amount, scale, random),
              shaken(given.b.transformed(pose), amount, scale, random),
              {exact ? 0 : 1e-7, cube(7 * scale, center)}};
  // A field that moves by 1 moves a surface by up to 40 in this box.
  if (!exact && 40 * ((amount + 1e-15) * scale + 2e-16 * center.norm()) < 1e-7 / 4) {
    trial.simplest = families(intersect(given.a, given.b, {.box = cube(7)}));
    trial.points = given.points;
  }
  // Sometimes a small box that sees only a part, or a far larger one.
  if (const int choice = random.integer(0, 5); choice < 2) {
    trial.options.box = choice == 0 ? cube(scale * random.power_of_ten(-1, 0.5), center + random.vector(scale))
                                    : cube(scale * random.power_of_ten(1, 3), center);
    trial.simplest.reset();
    trial.points.reset();
  }
  return trial;
}

Trial matrix_quadrics(Random& random, bool exact) {
  // The last example, 0 = 0, has no surface to move.
  static const std::vector<std::array<Matrix4, 2>> matrices = [] {
    std::vector<std::array<Matrix4, 2>> all;
    all.reserve(examples.size());
    for (const Example& example : examples)
      all.push_back({Quadric::from_equation(example.a).matrix(), Quadric::from_equation(example.b).matrix()});
    return all;
  }();
  const int choice = random.integer(0, examples.size() - 2);
  const Example& given = examples[choice];
  const double scale = random.power_of_ten(-1, 1);
  const Matrix4 inverse = random.collineation();
  const Matrix4 back = random.similarity(1 / scale, 1);
  const double amount = random.power_of_ten(-18, -2);
  const auto made = [&](const Matrix4& matrix) {
    const Matrix4 moved = inverse.transpose() * matrix * inverse;
    const Matrix4 result =
        back.transpose() * shaken(Quadric::from_matrix(moved), amount, 1, random).quadric()->matrix() * back;
    return Quadric::from_matrix((result + result.transpose()) / 2);
  };
  const Quadric a = made(matrices[choice][0]);
  const Quadric b = made(matrices[choice][1]);
  Trial trial{given.type, a, b, {exact ? 0 : 1e-5, cube(4 * scale)}};
  if (!exact && amount < 1e-15) trial.simplest = given.components;
  return trial;
}

Surface round_surface(Random& random, int kinds) {
  const Vector3 point = Vector3::NullaryExpr([&] { return random.integer(0, 1) == 0 ? 0.0 : random.integer(-2, 2); });
  Vector3 axis = Vector3::Unit(random.integer(0, 2));
  if (random.integer(0, 3) == 0) axis += Vector3::Unit(random.integer(0, 2));
  const double radius = random.integer(1, 6) / 2.0;
  const double angle = std::numbers::pi / std::array{3, 4, 6}.at(random.integer(0, 2));
  const std::array<Surface, 5> all{Plane{point, axis}, Sphere{point, radius}, Cylinder{point, axis, radius},
                                   Cone{point, axis, angle, random.integer(1, 2)},
                                   Torus{point, axis, random.integer(1, 3) + 0.0, radius}};
  return all.at(random.integer(0, kinds - 1));
}

Trial round_quadrics(Random& random, bool exact) {
  return {"round", round_surface(random, 4), round_surface(random, 4), {exact ? 0 : 1e-7, cube(random.integer(1, 6))}};
}

Trial unboxed_quadrics(Random& random, bool exact) {
  const Trial boxed = (random.integer(0, 3) == 0 ? round_quadrics : natural_quadrics)(random, exact);
  return {boxed.name, boxed.a, boxed.b, {boxed.options.tolerance}};
}

}  // namespace segre::test
