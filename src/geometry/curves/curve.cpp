#include "segre/curve.hpp"

#include "geometry/curves/basis.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/validate.hpp"

namespace segre {

using namespace detail;

namespace {

/// Checks a conic's place, and makes its directions orthonormal.
void settle(const Vector3& position, const char* position_field, Vector3& normal, Vector3& axis,
            const char* axis_field) {
  check_position(position, position_field);
  normal = checked_direction(normal, "normal");
  axis = checked_direction(axis, axis_field);
  if (cross(normal, axis).norm() < sqrt(epsilon)) throw InvalidInput(axis_field, "must not be parallel to the normal");
  axis = toward(axis, normal);
}

Curve checked(Line line) {
  check_position(line.point, "point");
  line.direction = checked_direction(line.direction, "direction");
  return {Unchecked{}, line, CurveKind::line, line.point, whole_line, false, 1};
}

Curve checked(Circle circle) {
  settle(circle.center, "center", circle.normal, circle.x_axis, "x_axis");
  check_radius(circle.radius, "radius");
  return {Unchecked{}, circle, CurveKind::circle, circle.center + circle.radius * circle.x_axis, whole_turn, true, 1};
}

Curve checked(Parabola parabola) {
  settle(parabola.vertex, "vertex", parabola.normal, parabola.axis, "axis");
  check_radius(parabola.focal_length, "focal_length");
  return {Unchecked{}, parabola, CurveKind::parabola, parabola.vertex, whole_line, false, 1};
}

Curve checked(const NurbsCurve& spline) {
  check_spline(spline);
  return curve_of(spline, CurveKind::spline);
}

template <class Central>
Curve checked(Central conic) {
  constexpr bool closed = std::is_same_v<Central, Ellipse>;
  settle(conic.center, "center", conic.normal, conic.major_axis, "major_axis");
  check_radius(conic.major_radius, "major_radius");
  check_radius(conic.minor_radius, "minor_radius");
  if (closed && conic.minor_radius > conic.major_radius)
    throw InvalidInput("minor_radius", "must not exceed the major radius");
  return {Unchecked{},
          conic,
          closed ? CurveKind::ellipse : CurveKind::hyperbola,
          conic.center + conic.major_radius * conic.major_axis,
          closed ? whole_turn : whole_line,
          closed,
          1};
}

}  // namespace

Curve::Curve(const Line& line) : Curve(checked(line)) {}
Curve::Curve(const Circle& circle) : Curve(checked(circle)) {}
Curve::Curve(const Ellipse& ellipse) : Curve(checked(ellipse)) {}
Curve::Curve(const Parabola& parabola) : Curve(checked(parabola)) {}
Curve::Curve(const Hyperbola& hyperbola) : Curve(checked(hyperbola)) {}
Curve::Curve(const NurbsCurve& spline) : Curve(checked(spline)) {}

std::optional<Interval> Curve::poles() const {
  const auto* shape = std::get_if<LoopShape>(&data_.shape);
  return shape != nullptr ? shape->poles : std::nullopt;
}

Curve Curve::trimmed(double first, double last) const {
  const std::string range = "[" + text(first) + ", " + text(last) + "]";
  if (!(first < last)) throw InvalidInput("range", range + " is empty");
  const double period = (data_.domain.second - data_.domain.first) * (1 + 4 * epsilon);
  if (closed() ? !(last - first <= period) : first < data_.domain.first || last > data_.domain.second) {
    throw InvalidInput("range", range + (closed() ? " is longer than" : " leaves") + " the domain [" +
                                    text(data_.domain.first) + ", " + text(data_.domain.second) + "]");
  }
  Curve arc = *this;
  set_domain(arc, {first, last});
  return arc;
}

std::optional<RationalCurve> Curve::rational() const {
  if (const auto* given = get_if<RationalCurve>()) return *given;
  if (loop_of(*this) != nullptr) return std::nullopt;
  const ConicFrame conic(*this);
  const auto at = [](const Vector3& v, double w) { return to_eigen(homogeneous(v, w)); };
  const Vector4 start(0, 0, 0, 1);
  switch (conic.kind) {
    case ConicFrame::Kind::line:
      return RationalCurve{conic.vertex, {start, at(conic.y, 0)}};
    case ConicFrame::Kind::parabola:
      return RationalCurve{conic.vertex, {start, at(conic.y, 0), at(conic.x, 0)}};
    case ConicFrame::Kind::ellipse:
      return RationalCurve{conic.vertex, {start, at(2 * conic.y, 0), at(-2 * conic.x, 1)}};
    default:
      return RationalCurve{conic.vertex, {start, at(2 * conic.y, 0), at(2 * conic.x, -1)}};
  }
}

}  // namespace segre
