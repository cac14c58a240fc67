// A bounded curve of every kind and form.
#pragma once

#include "support.hpp"

namespace segre::test {

inline std::vector<Curve> bounded_curves() {
  std::vector<Curve> curves{
      Curve(Line{{1, 2, 3}, {1, 1, 0}}).trimmed(-2, 3),
      Curve(Circle{{1, 0, 0}, {1, 1, 1}, {1, -1, 0}, 2}),
      Curve(Ellipse{{0, 1, 0}, {0, 1, 1}, {1, 0, 0}, 3, 0.5}),
      Curve(Ellipse{{0, 1, 0}, {0, 1, 1}, {1, 0, 0}, 3, 0.5}).trimmed(5, 9),
      Curve(Parabola{{0, 0, 1}, {0, 0, 1}, {1, 2, 0}, 0.3}).trimmed(-1, 2),
      Curve(Hyperbola{{0, 0, 1}, {1, 0, 1}, {0, 1, 0}, 1, 2}).trimmed(-1.5, 1),
  };
  // A tee, a bite, a figure eight, a cubic with a line, and a quartic next to two conics.
  for (const auto& [a, b] : {std::pair("y^2+z^2=4", "x^2+z^2=1"),
                             {"y^2+z^2=4", "x^2+(z-2)^2=1"},
                             {"x^2+y^2+z^2=4", "(x-1)^2+y^2=1"},
                             {"x*z=y^2", "x*y=z"},
                             {"x^2+y^2=1", "x^2+z^2=1.00000001"}}) {
    for (const Curve& curve : intersect(Quadric::from_equation(a), Quadric::from_equation(b), {0, cube(3)}).curves)
      curves.push_back(curve);
  }
  return curves;
}

/// Even parameters over the domain, moved in from its ends by a share of a step.
inline std::vector<double> spread(const Curve& curve, int count, double inset = 0) {
  std::vector<double> parameters;
  for (int i = 0; i <= count; ++i)
    parameters.push_back(std::lerp(curve.domain().first, curve.domain().second, (i + inset) / (count + 3 * inset)));
  return parameters;
}

inline std::vector<Vector3> samples(const Curve& curve, int count) {
  std::vector<Vector3> points;
  for (const double t : spread(curve, count)) points.push_back(curve.point(t));
  return points;
}

}  // namespace segre::test
