// A plane with the unit normal n touches a cylinder or a cone along a ruling if n · axis = ±sin. Two surfaces that
// touch one plane touch each other where those rulings cross.
#include "quadrics/closed_form/closed_form.hpp"

namespace segre::detail {
namespace {

/// The normals, but for their signs, of the planes that may touch both surfaces at one point.
SmallVector<Vector3, 4> common_normals(const Natural& a, const Natural& b) {
  SmallVector<Vector3, 4> normals;
  for (const double climb : {b.sine, -b.sine}) {
    if (a.shape == Shape::sphere) {
      normals.push_back(b.cosine * toward(a.point - b.point, b.axis) + climb * b.axis);
    } else {
      const Vector3 up = cross_units(a.axis, b.axis);
      const Vector3 level = cross(a.sine * b.axis - climb * a.axis, up) / up.squaredNorm();
      const double rest = (1 - level.squaredNorm()) / up.squaredNorm();
      if (rest > 0) normals.append(std::array<Vector3, 2>{level + sqrt(rest) * up, level - sqrt(rest) * up});
    }
    if (b.shape != Shape::cone) break;
  }
  return normals;
}

}  // namespace

std::optional<Vector3> tangent_point(const Natural& a, const Natural& b, double limit) {
  for (const Vector3& normal : common_normals(a, b)) {
    const double apart = normal.dot(b.point - a.point);
    for (const auto& [out_a, out_b] :
         {std::pair(a.radius, b.radius), {a.radius, -b.radius}, {-a.radius, b.radius}, {-a.radius, -b.radius}}) {
      const double gap = apart + out_b - out_a;
      if (!(abs(gap) <= limit)) continue;
      const Vector3 start = a.point + (out_a + gap / 2) * normal;
      if (a.shape == Shape::sphere) return start;
      const Vector3 ruling = across(a.axis, normal);
      const Vector3 aside = cross(normal, b.axis);
      return start + aside.dot(b.point - start) / aside.dot(ruling) * ruling;
    }
  }
  return std::nullopt;
}

}  // namespace segre::detail
