#include "quadrics/construct/smooth.hpp"

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "numeric/numbers/jet.hpp"
#include "numeric/polynomials/quartic.hpp"

namespace segre::detail {

Rulings<double> natural_rulings(const Natural& carrier, const Matrix<double>& other, const Frame& frame) {
  // A near apex is joined to the circle at infinity, and a far one to the circle round the frame's origin.
  constexpr double near_apex = 2;
  const Vector3 point = frame.to_local(carrier.point);
  const double height = -point.dot(carrier.axis);
  const bool cone = carrier.shape == Shape::cone;
  const bool near = cone && abs(height) * carrier.cosine < near_apex;
  const Point4<double> vertex = cone ? tidy<double>(homogeneous(point, 1)) : homogeneous(carrier.axis, 0);
  const Point4<double> center =
      near ? homogeneous(carrier.cosine * carrier.axis, 0) : homogeneous(point + height * carrier.axis, 1);
  const double radius = near ? carrier.sine : carrier.radius / frame.scale + height * carrier.sine / carrier.cosine;
  const Vector3 x = radius * perpendicular(carrier.axis);
  const Point4<double> aside = homogeneous(x, 0);
  return {moving({vertex}), moving({center + aside, homogeneous(2 * cross(carrier.axis, x), 0), center - aside}),
          other};
}

RuledMember::RuledMember(const Pencil<double>& pencil) {
  const Form<double> det = determinant(pencil.a, pencil.b);
  const Angles angles(det);
  all_ruled = angles.roots().empty();
  Reals candidates = angles.of_derivative(1);
  candidates.append(std::array{angles.far(), angles.far() + pi / 4, angles.far() - pi / 4});
  Rotation<double> best{1, 0};
  double greatest = 0;
  for (const double angle : candidates) {
    const Rotation<double> turn = rotation(angle);
    if (const double value = evaluate(det, turn.cosine, turn.sine); value > greatest) {
      greatest = value;
      best = turn;
    }
  }
  if (greatest == 0) return;
  const Diagonal<double, 4> diagonal = diagonalise(pencil.at(best.cosine, best.sine));
  strength = abs(std::ranges::min(diagonal.values, {}, [](double value) { return abs(value); }));
  definite = !diagonal.indefinite();
  rulings = rulings_of(diagonal, pencil.at(-best.sine, best.cosine));
}

double clearance(const Rulings<double>& rulings) {
  // Moving the other quadric by 1 moves a, b and c by p², p q and q².
  const double p = largest<double>(rulings.first);
  const double q = largest<double>(rulings.second);
  const double sensitivity =
      2 * largest<double>(rulings.b) * p * q + largest<double>(rulings.a) * q * q + largest<double>(rulings.c) * p * p;
  return sensitivity > 0 ? distance_from_double_root(rulings.discriminant()) / sensitivity : 0;
}

RealPart add_loops(const Rulings<double>& rulings, const Frame& frame, Intersection& out) {
  const Form<double> discriminant = rulings.discriminant();
  const Reals roots = root_angles(discriminant, 0);
  const auto add = [&](std::optional<SmoothQuartic::Turns> turns, int sign) {
    out.curves.push_back(
        curve_of(SmoothQuartic{frame.origin, frame.unscaled(rulings.first), frame.unscaled(rulings.second), rulings.a,
                               rulings.b, rulings.c, std::move(turns), sign},
                 CurveKind::quartic));
  };
  if (roots.empty()) {
    if (discriminant[0] + discriminant[4] <= 0) return RealPart::empty;
    for (const int sign : {1, -1}) add(std::nullopt, sign);
    return RealPart::two_finite_loops;
  }
  // The sign is surest in the middle of the widest gap between roots.
  const auto gap_after = [&](std::size_t i) {
    return Interval(roots[i], i + 1 < roots.size() ? roots[i + 1] : roots[0] + pi);
  };
  std::size_t widest = 0;
  for (std::size_t i = 1; i < roots.size(); ++i)
    widest = half_width(gap_after(i)) > half_width(gap_after(widest)) ? i : widest;
  const auto [cosine, sine] = rotation(middle(gap_after(widest)));
  for (std::size_t i = (widest + (evaluate(discriminant, cosine, sine) > 0 ? 0 : 1)) % 2; i < roots.size(); i += 2) {
    const Interval range = gap_after(i);
    if (range.first == range.second) continue;
    add(SmoothQuartic::Turns{middle(range), half_width(range),
                             -1.0 * deflate(deflate(discriminant, range.first), range.second)},
        1);
  }
  return roots.size() == 2 ? RealPart::one_loop : RealPart::two_finite_loops;
}

bool accurate(const Intersection& out, const Frame& frame, const Matrix<double>& first, const Matrix<double>& second) {
  constexpr int steps = 6;
  return std::ranges::all_of(out.curves, [&](const Curve& curve) {
    const Loop& loop = *loop_of(curve);
    Parameters samples = landmarks_of(loop);
    for (int k = 0; k < steps; ++k) samples.push_back(2 * pi * k / steps);
    return std::ranges::all_of(samples, [&](double t) {
      Point4<double> x = homogeneous_point(loop, t);
      x[3] *= frame.scale;
      return std::max(abs(polar(first, x, x)), abs(polar(second, x, x))) < most_residual * dot(x, x);
    });
  });
}

}  // namespace segre::detail
