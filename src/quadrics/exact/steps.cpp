// The public steps of segre/pencil.hpp.
#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/construct/focus.hpp"
#include "quadrics/exact/decompose.hpp"
#include "quadrics/exact/smooth_type.hpp"
#include "segre/pencil.hpp"

namespace segre {

using namespace detail;

namespace {

/// Two quadrics over one denominator, so that the pencil keeps its parameter.
struct ScaledPencil {
  ScaledPencil(const ExactMatrix& first, const ExactMatrix& second)
      : scale{1, first.scale.denominator * second.scale.denominator},
        a(member(first.scale.numerator * second.scale.denominator, first.matrix, Integer(), first.matrix)),
        b(member(second.scale.numerator * first.scale.denominator, second.matrix, Integer(), second.matrix)),
        det(determinant(a, b)) {}

  [[nodiscard]] Quadric quadric(const Integer& u, const Integer& v) const {
    const Fraction factor = is_zero(u) ? scale : scale / Fraction{u};
    return ExactMatrix::of(map_entries(member(u, a, v, b), [&](const Integer& x) { return factor * Fraction{x}; }))
        .quadric();
  }

  Fraction scale;
  Matrix<Integer> a;
  Matrix<Integer> b;
  Form<Integer> det;
};

DegenerateMember rational_member(const ScaledPencil& pencil, const Integer& u, const Integer& v, int multiplicity) {
  const Quadric quadric = pencil.quadric(u, is_zero(u) ? Integer(1) : v);
  return {is_zero(u) ? 0.0 : 1.0, is_zero(u) ? 1 : to_double(Fraction{v} / Fraction{u}),
          multiplicity,           quadric.rank(),
          quadric.inertia(),      quadric};
}

DegenerateMember rounded_member(const ScaledPencil& pencil, const Wide& lambda, int multiplicity, Inertia inertia) {
  const long precision = lambda.precision();
  const Quadric quadric = pencil.quadric(ldexp(Integer(1), precision), to_integer(lambda, precision));
  return {1,
          to_double(lambda),
          multiplicity,
          inertia.positive + inertia.negative,
          inertia,
          Quadric::from_coefficients(quadric.coefficients())};
}

void add_multiple_roots(const ScaledPencil& pencil, const Form<Integer>& repeated, std::vector<DegenerateMember>& out) {
  if (repeated.size() == 1) return;
  if (repeated.size() != 3 || is_zero(quadratic_discriminant(repeated))) {
    const Tuple<Integer, 2> root = sole_root(repeated);
    out.push_back(rational_member(pencil, root[0], root[1], static_cast<int>(repeated.size())));
    return;
  }
  const Diagonal<Surd, 2, 4> form = as_diagonal(surds(repeated));
  if (!form.indefinite()) return;
  Field<Surd> field;
  for (const Point4<Surd>& root : form.zeros(0, 1, field)) {
    if (!field.top) {
      out.push_back(rational_member(pencil, root[0].integer(), root[1].integer(), 2));
      continue;
    }
    const Inertia inertia =
        diagonalise(member(root[0] * root[0], surds(pencil.a), root[0] * root[1], surds(pencil.b))).inertia();
    const long precision = 2 * Wide::least_precision + longest(root);
    out.push_back(rounded_member(pencil, widen(root[1], precision) / widen(root[0], precision), 2, inertia));
  }
}

void add_simple_roots(const ScaledPencil& pencil, Form<Integer> simple, std::vector<DegenerateMember>& out) {
  if (is_zero(simple.back())) out.push_back(rational_member(pencil, 0, 1, 1));
  if (is_zero(simple.front())) {
    out.push_back(rational_member(pencil, 1, 0, 1));
    simple.erase(simple.begin());
  }
  // Roots of an integer quartic lie farther apart than this precision, and so does each from the others' members.
  const long precision = 2 * Wide::least_precision + 8 * longest(pencil.det);
  const auto roots = roots_of_derivatives(map(simple, [=](const Integer& x) { return widen(x, precision); }));
  if (roots.empty()) return;
  for (const Wide& lambda : roots[0]) {
    // At a simple root one eigenvalue changes sign, and the member has what its two neighbours have in common.
    const Integer u = ldexp(Integer(1), precision / 2);
    const Integer v = to_integer(lambda, precision / 2);
    const Inertia before = diagonalise(member(u, pencil.a, v - 2, pencil.b)).inertia();
    const Inertia after = diagonalise(member(u, pencil.a, v + 2, pencil.b)).inertia();
    out.push_back(rounded_member(
        pencil, lambda, 1, {std::min(before.positive, after.positive), std::min(before.negative, after.negative)}));
  }
}

}  // namespace

std::array<double, 5> characteristic_polynomial(const Quadric& q1, const Quadric& q2) {
  const Form<Fraction> exact = characteristic(q1, q2);
  const long exponent = exponent_into_range(exact);
  std::array<double, 5> result{};
  std::ranges::transform(exact, result.begin(), [&](const Fraction& x) { return to_double(x, exponent); });
  return result;
}

std::optional<std::vector<DegenerateMember>> degenerate_members(const Quadric& q1, const Quadric& q2) {
  const ScaledPencil pencil(ExactMatrix::of(q1), ExactMatrix::of(q2));
  if (all_zero(pencil.det)) return std::nullopt;
  const Form<Integer> repeated = repeated_part(pencil.det);
  const Form<Integer> distinct = quotient(pencil.det, repeated);
  std::vector<DegenerateMember> members;
  add_multiple_roots(pencil, repeated, members);
  add_simple_roots(pencil, quotient(distinct, gcd(distinct, repeated)), members);
  std::ranges::stable_sort(members, {}, [](const DegenerateMember& m) { return std::pair(-m.mu, m.lambda); });
  return members;
}

std::optional<std::vector<Plane>> factor_planes(const Quadric& quadric) {
  constexpr double rounding = 1e-12;
  // The rank is judged as given, where the rounding arose, with w scaled to balance the matrix.
  const double size = size_at_origin(tidy<double>(from_eigen(quadric.matrix())));
  const Frame frame{Vector3::Zero(), size > 1 && size < 1 / rounding ? size : 1};
  const Diagonal<double, 4> diagonal = diagonalise(local_matrix(quadric, frame));
  const auto& [values, basis] = std::tie(diagonal.values, diagonal.basis);
  const double noise = rounding * abs(values[0]);
  if (values[0] == 0 || abs(values[2]) > noise || values[1] * sign(values[0]) > noise) return std::nullopt;
  Field<double> field;
  std::vector<Plane> planes;
  for (const Point4<double>& point :
       abs(values[1]) > noise ? diagonal.zeros(0, 1, field) : std::array{basis[1], basis[1]}) {
    const Point4<double> plane = join(point, basis[2], basis[3]);
    if (head(plane).norm() > rounding * abs(plane[3])) planes.push_back(world_plane(plane, frame));
  }
  return planes;
}

PencilType pencil_type(const Quadric& q1, const Quadric& q2) {
  if (const std::optional<RealPart> part = filtered_smooth_type(q1, q2)) return {ComplexType::smooth_quartic, *part};
  const IntegerPencil pencil(ExactMatrix::of(q1).matrix, ExactMatrix::of(q2).matrix);
  if (pencil.smooth()) return {ComplexType::smooth_quartic, smooth_type(pencil.a, pencil.b, pencil.det)};
  return decompose(pencil, Effort::numeric).type;
}

}  // namespace segre
