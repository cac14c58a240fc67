// Seeded bounded curves of every kind, which the tests of closest approach share with its benchmark.
#pragma once

#include "segre/segre.hpp"

namespace segre::bench {

/// `random` has uniform() and vector().
template <class Random>
Curve random_curve(Random& random) {
  const Vector3 point = random.vector();
  const Vector3 normal = random.vector();
  const Vector3 axis = random.vector();
  const double a = random.uniform(1, 2);
  const double b = random.uniform(0.2, 1);
  const double first = random.uniform(-2, 0);
  const double last = random.uniform(0.5, 2);
  const auto perhaps_trimmed = [&](const Curve& loop) { return first < -1 ? loop : loop.trimmed(first, 2 * last); };
  switch (static_cast<int>(random.uniform(0, 7))) {
    case 0:
      return Curve(Line{point, axis}).trimmed(first, last);
    case 1:
      return perhaps_trimmed(Curve(Circle{point, normal, axis, a}));
    case 2:
      return perhaps_trimmed(Curve(Ellipse{point, normal, axis, a, b}));
    case 3:
      return Curve(Parabola{point, normal, axis, b}).trimmed(first, last);
    case 4:
      return Curve(Hyperbola{point, normal, axis, a, b}).trimmed(first, last);
    case 5:
      return intersect(Cylinder{point, normal, a}, Cylinder{point + b * axis / 2, normal.cross(axis), b}).curves.at(0);
    default:
      break;
  }
  NurbsCurve spline{3, {0, 0, 0, 0, 1, 2, 3, 3, 3, 3}};
  while (spline.points.size() < 6) spline.points.emplace_back(point + random.vector());
  return Curve(spline);
}

}  // namespace segre::bench
