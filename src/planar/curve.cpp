// Lines and conics in the plane, as branches and as equations.
#include "planar/internals.hpp"

namespace segre {

using namespace detail;
using planar::BranchKind;

namespace {

planar::Branch checked(BranchKind kind, const Vector2& origin, const char* origin_field, const Vector2& axis,
                       const char* axis_field) {
  check_position(in_space(origin), origin_field);
  return {kind, origin, checked_direction(in_space(axis), axis_field).head<2>()};
}

template <class Central>
planar::Branch central(BranchKind kind, const Central& conic) {
  planar::Branch branch = checked(kind, conic.center, "center", conic.major_axis, "major_axis");
  check_radius(conic.major_radius, "major_radius");
  check_radius(conic.minor_radius, "minor_radius");
  branch.radii = {conic.major_radius, conic.minor_radius};
  return branch;
}

/// With X = axis · (p − origin) and Y = axis × (p − origin), the equation is xx X² + yy Y² + x X + y Y + constant.
Quadric equation_of(BranchKind kind, const ExactNode& origin, const ExactNode& axis, const Tuple<Fraction, 2>& radii) {
  using Linear = std::array<Fraction, 3>;
  const Linear along{axis[0], axis[1], -dot(axis, origin)};
  const Linear aside{-axis[1], axis[0], axis[1] * origin[0] - axis[0] * origin[1]};
  const Linear one{Fraction{}, Fraction{}, Fraction{1}};
  ExactCoefficients c;
  const auto add = [&](const Fraction& factor, const Linear& p, const Linear& q) {
    constexpr std::array<std::array<std::size_t, 3>, 3> places{{{0, 1, 3}, {1, 4, 6}, {3, 6, 9}}};
    for (std::size_t k = 0; k < 9; ++k)
      c[places[k / 3][k % 3]] = reduced(c[places[k / 3][k % 3]] + factor * p[k / 3] * q[k % 3]);
  };
  const Fraction length_squared = dot(axis, axis);
  if (kind == BranchKind::line) {
    add({1}, aside, one);
  } else if (kind == BranchKind::parabola) {
    // The axis's length is rounded unless it is rational.
    const Integer product = length_squared.numerator * length_squared.denominator;
    const Integer root = isqrt(product);
    const Fraction length = root * root == product
                                ? Fraction{root, length_squared.denominator}
                                : Fraction{isqrt(ldexp(product, 120)), ldexp(length_squared.denominator, 60)};
    add({1}, aside, aside);
    add(Fraction{-4} * radii[0] * length, along, one);
  } else {
    add(radii[1] * radii[1], along, along);
    add(Fraction{kind == BranchKind::hyperbola ? -1 : 1} * radii[0] * radii[0], aside, aside);
    add(-(radii[0] * radii[0] * radii[1] * radii[1] * length_squared), one, one);
  }
  return ExactMatrix::of(c).quadric();
}

ExactNode exactly(double x, double y) { return {{Fraction::of(x), Fraction::of(y)}}; }

planar::Branch branch_of(const Curve& curve) {
  const auto made = [&](BranchKind kind, const Vector3& origin, const Vector3& axis, double along, double aside) {
    return planar::Branch{kind, origin.head<2>(), axis.head<2>().normalized(), {along, aside}, curve.multiplicity()};
  };
  if (const auto* c = curve.get_if<Line>()) return made(BranchKind::line, c->point, c->direction, 0, 0);
  if (const auto* c = curve.get_if<Circle>())
    return made(BranchKind::circle, c->center, Vector3::UnitX(), c->radius, c->radius);
  if (const auto* c = curve.get_if<Ellipse>())
    return made(BranchKind::ellipse, c->center, c->major_axis, c->major_radius, c->minor_radius);
  if (const auto* c = curve.get_if<Parabola>())
    return made(BranchKind::parabola, c->vertex, c->axis, c->focal_length, c->focal_length);
  if (const auto* c = curve.get_if<Hyperbola>())
    return made(BranchKind::hyperbola, c->center, c->major_axis, c->major_radius, c->minor_radius);
  throw InvalidInput("coefficients", "make a conic beyond the range of double");
}

}  // namespace

Quadric detail::planar_equation(const planar::Curve& curve) {
  const PlanarCurveData& data = internals(curve);
  if (data.equation) return *data.equation;
  const planar::Branch& branch = data.branches[0];
  return equation_of(branch.kind, exactly(branch.origin.x(), branch.origin.y()),
                     exactly(data.given_axis.x(), data.given_axis.y()), exactly(branch.radii[0], branch.radii[1]));
}

planar::Curve detail::planar_conic(const Quadric& equation) {
  const Intersection section = intersect(Plane{}, equation, {.tolerance = 0});
  if (section.coincident) throw InvalidInput("coefficients", "must not all be zero");
  PlanarCurveData data{.branches = {}, .equation = equation};
  for (const Curve& part : section.curves) data.branches.push_back(branch_of(part));
  if (section.curves.empty() && !section.points.empty())
    data.branches.push_back({BranchKind::point, section.points[0].position.head<2>(), {1, 0}, {}, 2});
  return {Unchecked{}, std::move(data)};
}

planar::Curve detail::rational_conic(BranchKind kind, const ExactNode& origin, const ExactNode& axis,
                                     const Tuple<Fraction, 2>& radii) {
  const Vector2 place = to_double(origin);
  const Vector2 way = to_double(axis);
  const Vector2 sizes = to_double(radii);
  const planar::Curve curve =
      kind == BranchKind::line       ? planar::Curve(planar::Line{place, way})
      : kind == BranchKind::circle   ? planar::Curve(planar::Circle{place, sizes[0]})
      : kind == BranchKind::ellipse  ? planar::Curve(planar::Ellipse{place, way, sizes[0], sizes[1]})
      : kind == BranchKind::parabola ? planar::Curve(planar::Parabola{place, way, sizes[0]})
                                     : planar::Curve(planar::Hyperbola{place, way, sizes[0], sizes[1]});
  return {Unchecked{}, {curve.branches(), internals(curve).given_axis, equation_of(kind, origin, axis, radii)}};
}

namespace planar {

Curve::Curve(const Line& line)
    : data_{{checked(BranchKind::line, line.point, "point", line.direction, "direction")}, line.direction} {}

Curve::Curve(const Circle& circle) : data_{{checked(BranchKind::circle, circle.center, "center", {1, 0}, "")}} {
  check_radius(circle.radius, "radius");
  data_.branches[0].radii = {circle.radius, circle.radius};
}

Curve::Curve(const Ellipse& ellipse) : data_{{central(BranchKind::ellipse, ellipse)}, ellipse.major_axis} {}

Curve::Curve(const Parabola& parabola)
    : data_{{checked(BranchKind::parabola, parabola.vertex, "vertex", parabola.axis, "axis")}, parabola.axis} {
  check_radius(parabola.focal_length, "focal_length");
  data_.branches[0].radii = {parabola.focal_length, parabola.focal_length};
}

Curve::Curve(const Hyperbola& hyperbola) : data_{{central(BranchKind::hyperbola, hyperbola)}, hyperbola.major_axis} {}

Curve::Curve(const Conic& conic) {
  const auto& [xx, xy, x, yy, y, one] = conic.coefficients;
  *this = planar_conic(Quadric::from_coefficients({xx, xy, 0, x, yy, 0, y, 0, 0, one}));
}

Vector2 Branch::point(double t) const {
  const auto at = [&](double x, double y) -> Vector2 { return origin + x * axis + y * turned(axis); };
  switch (kind) {
    case BranchKind::line:
      return at(t, 0);
    case BranchKind::parabola:
      return at(t * t / (4 * radii[0]), t);
    case BranchKind::hyperbola:
      return at(radii[0] * std::cosh(t), radii[1] * std::sinh(t));
    default:
      return at(radii[0] * std::cos(t), radii[1] * std::sin(t));
  }
}

}  // namespace planar
}  // namespace segre
