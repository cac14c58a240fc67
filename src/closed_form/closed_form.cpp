#include "closed_form/closed_form.hpp"

namespace segre::detail {

bool closed_form(const Gauge& gauge, Intersection& out) {
  const Shape first = gauge.first->shape;
  const Shape second = gauge.second->shape;
  switch (first) {
    case Shape::plane:
      if (second == Shape::plane) {
        two_planes(gauge, out);
      } else {
        cut(*gauge.first, *gauge.second, gauge, 1, out);
      }
      return true;
    case Shape::sphere:
      if (second != Shape::sphere) return sphere_on_axis(gauge, out) || touching_or_apart(gauge, out);
      two_spheres(gauge, out);
      return true;
    case Shape::cylinder:
      if (second != Shape::cylinder) return common_axis(gauge, out) || common_inscribed_sphere(gauge, out);
      return parallel_cylinders(gauge, out) || common_inscribed_sphere(gauge, out) || touching_or_apart(gauge, out);
    default:
      return same_cone(gauge, out) || common_apex(gauge, out) || common_axis(gauge, out) ||
             translated_cones(gauge, out) || common_inscribed_sphere(gauge, out);
  }
}

}  // namespace segre::detail
