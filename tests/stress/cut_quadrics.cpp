// Quadrics that nearly touch, in a box that cuts the contact at a face, an edge or a corner.
#include "configurations.hpp"
#include "examples.hpp"
#include "stress/trial.hpp"

namespace segre::test {
namespace {

/// A point of a pair's intersection near the origin; the origin itself if there is none.
Vector3 common_point(const Surface& a, const Surface& b, Random& random) {
  const Intersection answer = intersect(a, b, {.box = cube(4)});
  const auto count = static_cast<int>(answer.curves.size() + answer.points.size());
  if (count == 0) return {0, 0, 0};
  const auto choice = static_cast<std::size_t>(random.integer(0, count - 1));
  if (choice >= answer.curves.size()) return answer.points[choice - answer.curves.size()].position;
  const Curve& curve = answer.curves[choice];
  return curve.point(random.uniform(curve.domain().first, curve.domain().second));
}

/// Usually it keeps the axes nearly on the axes, so that a contact runs along a face of the box.
Matrix4 pose(double scale, Random& random) {
  Matrix4 transform = random.similarity(scale, scale * random.power_of_ten(-1, 2));
  if (const int choice = random.integer(0, 3); choice > 0) {
    const double angle = choice == 1 ? 0 : random.power_of_ten(-7, -1);
    transform.topLeftCorner<3, 3>() = scale * Eigen::AngleAxisd(angle, random.vector().normalized()).toRotationMatrix();
  }
  return transform;
}

/// One, two or three of its faces pass through the point, or just to either side of it.
Box box_cutting(const Vector3& point, double scale, Random& random) {
  Box box;
  const int cuts = random.integer(1, 7);
  const double size = scale * random.power_of_ten(-0.5, 1);
  for (int i = 0; i < 3; ++i) {
    const double length = size * random.power_of_ten(-0.5, 0.5);
    const double inside = random.integer(-1, 1) * size * random.power_of_ten(-8, -1);
    const double before = (cuts >> i) % 2 == 0        ? length * random.uniform(0, 1)
                          : random.integer(0, 1) == 0 ? inside
                                                      : length - inside;
    box.low[i] = point[i] - before;
    box.high[i] = box.low[i] + length;
  }
  return box;
}

/// Rounded, since the oracle reads doubles.
Surface as_matrix(const Surface& surface, const Matrix4& transform) {
  return Quadric::from_matrix(surface.quadric().value().transformed(transform).matrix());
}

}  // namespace

Trial cut_quadrics(Random& random, bool /*exact*/) {
  const int kind = random.integer(0, 5);
  const Configuration& natural = configurations()[random.integer(0, static_cast<int>(configurations().size()) - 1)];
  const Example& example = examples[random.integer(0, examples.size() - 2)];
  Trial trial = kind == 0 ? Trial{example.type, typed(example.a), typed(example.b), {}}
                          : Trial{natural.name, natural.a, natural.b, {}};
  const Vector3 point = common_point(trial.a, trial.b, random);
  const double scale = random.power_of_ten(-1, 2);
  const double tolerance = scale * random.power_of_ten(-9, -4);
  // From well within the tolerance to a thousand times it.
  const double amount = tolerance / scale * random.power_of_ten(-3, 3);
  Matrix4 transform = pose(scale, random);
  // A stretch makes general quadrics of natural ones, and leaves a plane a plane.
  if (kind == 1) transform *= Vector4(random.uniform(0.5, 2), random.uniform(0.5, 2), 1, 1).asDiagonal();
  for (Surface* surface : {&trial.a, &trial.b}) {
    *surface = shaken(*surface, amount, 1, random);
    *surface = kind <= 2 && surface->get_if<Plane>() == nullptr ? as_matrix(*surface, transform)
                                                                : surface->transformed(transform);
  }
  trial.options = {tolerance, box_cutting((transform * point.homogeneous()).head<3>(), scale, random)};
  return trial;
}

}  // namespace segre::test
