#include "quadrics/exact/smooth_type.hpp"

#include "geometry/vectors.hpp"
#include "numeric/polynomials/roots.hpp"

namespace segre::detail {
namespace {

/// For a matrix whose determinant is positive, by Sylvester's criterion.
template <class T>
std::optional<bool> definite(const Matrix<T>& m) {
  const std::optional<int> second = certain_sign(m[0][0] * m[1][1] - m[0][1] * m[0][1]);
  const std::optional<int> first_by_third = certain_sign(m[0][0] * join(m[0], m[2], m[1])[3]);
  if (second.value_or(1) <= 0 || first_by_third.value_or(1) <= 0) return false;
  return second && first_by_third ? std::optional(true) : std::nullopt;
}

/// With four real roots the curve is empty just when a member is definite, and one member stands for all between two
/// roots. `between` proposes four members, which are checked to alternate in sign.
template <class T, class Between>
std::optional<RealPart> classify(const Matrix<T>& a, const Matrix<T>& b, const Form<T>& det, Between between) {
  const std::optional<int> count = count_real_roots(det);
  if (!count) return std::nullopt;
  if (*count < 4) return *count == 2 ? RealPart::one_loop : RealPart::two_infinite_loops;
  int changes = 0;
  int last = 0;
  for (const auto& direction : between()) {
    const int side = certain_sign(evaluate(det, direction[0], direction[1])).value_or(0);
    if (side == 0 || side == last) continue;
    last = side;
    ++changes;
    const std::optional<bool> empty = side > 0 ? definite(member(direction[0], a, direction[1], b)) : false;
    if (!empty) return std::nullopt;
    if (*empty) return RealPart::empty;
  }
  return changes >= 4 ? std::optional(RealPart::two_finite_loops) : std::nullopt;
}

Matrix<Bounded> bounded(const Quadric& quadric) {
  // One rounding when the coefficient was stored and two in scaling it; or an underflow.

  const Matrix<double> m = from_eigen(quadric.matrix());
  const double lost = std::numeric_limits<double>::denorm_min() / largest<double>(m);
  return map_entries(tidy<double>(m),
                     [=](double entry) { return Bounded(entry, epsilon * abs(entry) + Bounded::underflow + lost); });
}

}  // namespace

std::optional<RealPart> filtered_smooth_type(const Quadric& a, const Quadric& b) {
  const Matrix<Bounded> first = bounded(a);
  const Matrix<Bounded> second = bounded(b);
  const Form<Bounded> det = determinant(first, second);
  return classify(first, second, det, [&] {
    const Angles angles(map(det, [](Bounded x) { return x.value; }));
    Reals between = angles.of_derivative(1);
    between.push_back(angles.far());
    SmallVector<Tuple<Bounded, 2>, 4> directions;
    for (const double angle : between) directions.push_back({{std::cos(angle), std::sin(angle)}});
    return directions;
  });
}

std::vector<Tuple<Integer, 2>> separators(const Form<Integer>& det, int count) {
  // In a chart whose infinity is no root, the extrema and infinity separate the roots.
  const int shear = shear_off_infinity(det);
  const Form<Integer> chart = substitute<Integer>(det, {1, shear}, {0, 1});
  for (long precision = Wide::least_precision;; precision *= 2) {
    std::vector<Tuple<Integer, 2>> directions{{{shear, 1}}};
    int changes = 0;
    int last = sign(chart.back());
    const Form<Wide> slope = map(derivative(chart), [=](const Integer& x) { return widen(x, precision); });
    const std::vector<Wide> extrema = roots_of_derivatives(slope)[0];
    for (const Wide& t : extrema) {
      const Integer one = ldexp(Integer(1), precision);
      const Integer v = to_integer(t, precision);
      const int side = sign(evaluate(chart, one, v));
      if (side == 0) continue;
      changes += static_cast<int>(std::exchange(last, side) != side);
      directions.push_back(tidy<Integer>(Tuple<Integer, 2>{{one + shear * v, v}}));
    }
    if (changes + 1 >= count) return directions;
  }
}

RealPart smooth_type(const Matrix<Integer>& a, const Matrix<Integer>& b, const Form<Integer>& det) {
  return classify(a, b, det, [&] { return separators(det, 4); }).value();
}

}  // namespace segre::detail
