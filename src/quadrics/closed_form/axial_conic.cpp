#include "quadrics/closed_form/axial_conic.hpp"

namespace segre::detail {

double AxialConic::vertex(double side) const {
  const double q = -(e + std::copysign(sqrt(discriminant), e));
  // q / b lies on the side of the centre that its own sign gives.
  return b != 0 && (q * b > 0) == (side > 0) ? q / b : f / q;
}

void add_conic(Intersection& out, const AxialConic& conic, const Vector3& focus, int multiplicity) {
  const Vector3 normal = cross(conic.across, conic.along);
  const auto add = [&](const auto& geometry, CurveKind kind, const Vector3& vertex) {
    const bool closed = conic.b > 0;
    out.curves.emplace_back(Unchecked{}, geometry, kind, vertex, closed ? whole_turn : whole_line, closed,
                            multiplicity);
  };
  if (conic.b == 0) {
    const Vector3 vertex = conic.at(0, conic.vertex(1));
    const Vector3 axis = -sign(conic.e) * conic.along;
    add(Parabola{vertex, normal, axis, abs(conic.e) / (2 * conic.a)}, CurveKind::parabola, vertex);
    return;
  }
  const double middle = -conic.e / conic.b;
  const Vector3 center = conic.at(0, middle);
  const double length = sqrt(abs(conic.discriminant)) / abs(conic.b);
  const double width = length * sqrt(abs(conic.b) / conic.a);
  if (conic.b > 0) {
    if (conic.discriminant <= 0) return;
    const double side = conic.along.dot(focus - conic.origin) < middle ? -1 : 1;
    if (conic.b == conic.a) {
      add(Circle{center, normal, side * conic.along, length}, CurveKind::circle, conic.at(0, conic.vertex(side)));
    } else {
      add(Ellipse{center, normal, side * conic.along, length, width}, CurveKind::ellipse,
          conic.at(0, conic.vertex(side)));
    }
    return;
  }
  for (const double side : {-1.0, 1.0}) {
    if (conic.discriminant > 0) {
      add(Hyperbola{center, normal, side * conic.along, length, width}, CurveKind::hyperbola,
          conic.at(0, conic.vertex(side)));
    } else {
      add(Hyperbola{center, normal, side * conic.across, width, length}, CurveKind::hyperbola,
          conic.at(side * width, middle));
    }
  }
}

}  // namespace segre::detail
