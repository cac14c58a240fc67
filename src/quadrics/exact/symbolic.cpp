#include "quadrics/exact/symbolic.hpp"

#include "numeric/polynomials/factor.hpp"
#include "quadrics/construct/rulings.hpp"
#include "quadrics/exact/conic_point.hpp"
#include "quadrics/exact/smooth_type.hpp"

namespace segre::detail {
namespace {

/// Looks for a rational point whose member of the pencil is ruled, and better still has rational rulings.
class RuledSearch {
 public:
  explicit RuledSearch(const IntegerPencil& pencil)
      : pencil_(pencil), a_(surds(pencil.a)), b_(surds(pencil.b)), det_(surds(pencil.det)) {
    // `det` has lost its common factor, which decides what is a square.
    const Form<Integer> whole = determinant(pencil.a, pencil.b);
    const std::size_t k = is_zero(whole[0]) ? 1 : 0;
    factor_ = whole[k] / pencil.det[k];
  }

  void consider(const Point4<Surd>& point) {
    if (rational_) return;
    const Tuple<Surd, 2> weights = tidy<Surd>(Tuple<Surd, 2>{{polar(b_, point, point), -polar(a_, point, point)}});
    if (all_zero(weights)) {
      // On the curve, the member that holds the tangent line has it as a rational ruling.
      for (const Point4<Surd>& axis : identity<Surd>()) {
        const Point4<Surd> along = tidy<Surd>(join(times(a_, point), times(b_, point), axis));
        if (!is_zero(polar(a_, along, along)) || !is_zero(polar(b_, along, along))) consider(along);
      }
      return;
    }
    const Surd det = factor_ * evaluate(det_, weights[0], weights[1]);
    if (sign(det) <= 0) return;
    rational_ = Field<Surd>().known_root(det).has_value();
    if (!rational_ && found() && bits(det) >= length_) return;
    length_ = bits(det);
    point_ = point;
    weights_ = weights;
  }

  /// Rounds a real point of a ruled member to more and more bits, until the member through it is ruled too.
  void approach() {
    for (const Tuple<Integer, 2>& between : separators(pencil_.det, count_real_roots(pencil_.det).value())) {
      const Diagonal<Surd, 4> ruled = diagonalise(surds(member(between[0], pencil_.a, between[1], pencil_.b)));
      if (ruled.inertia() != Inertia{2, 2}) continue;
      Field<Surd> field;
      const Point4<Surd> zero = ruled.zeros(0, sign(ruled.values[0]) != sign(ruled.values[1]) ? 1 : 2, field)[0];
      for (long precision = 2; !found(); precision += 1 + precision / 2) {
        const Point4<Wide> wide =
            tidy<Wide>(map(zero, [=](const Surd& x) { return widen(x, Wide::least_precision + precision); }));
        // The odd part keeps the point off the curve and off the singular members.
        Point4<Surd> point = map(wide, [=](const Wide& x) { return Surd(to_integer(x, precision)); });
        point[precision % 4] = point[precision % 4] + 1;
        consider(tidy<Surd>(point));
      }
      return;
    }
  }

  [[nodiscard]] bool found() const { return length_ > 0; }

  /// On a basis of two pairs of its own points, the member is m x y + n z w.
  [[nodiscard]] Rulings<Surd> rulings() const {
    const Matrix<Surd> ruled = tidy<Surd>(member(weights_[0], a_, weights_[1], b_));
    const Matrix<Surd> axes = identity<Surd>();
    const Point4<Surd> tangent = times(ruled, point_);
    const std::size_t k = best_pivot(tangent);
    const Point4<Surd> opposite = tidy<Surd>(ruled[k][k] * point_ - (2 * tangent[k]) * axes[k]);
    const Echelon<Surd> conjugate(
        map(axes, [&, far = times(ruled, opposite)](const Point4<Surd>& axis) { return join(tangent, far, axis); }));
    Field<Surd> field;
    const auto [left, right] = diagonalise(ruled, conjugate.points).zeros(0, 1, field);
    const Tuple<Surd, 2> mn = tidy<Surd>(Tuple<Surd, 2>{{dot(tangent, opposite), polar(ruled, left, right)}});
    return {moving({point_, left}), moving({mn[0] * right, -mn[1] * opposite}), is_zero(weights_[1]) ? b_ : a_};
  }

 private:
  const IntegerPencil& pencil_;
  Matrix<Surd> a_;
  Matrix<Surd> b_;
  Form<Surd> det_;
  Surd factor_;
  Point4<Surd> point_;
  Tuple<Surd, 2> weights_;
  long length_ = 0;
  bool rational_ = false;
};

/// The rulings of a rational cone of the pencil, if one has a rational point that can be found.
std::optional<Rulings<Surd>> cone_rulings(const IntegerPencil& pencil) {
  std::optional<Rulings<Surd>> shortest;
  for (const Tuple<Integer, 2>& root : rational_roots(pencil.det)) {
    const Diagonal<Surd, 4> cone = diagonalise(surds(member(root[0], pencil.a, root[1], pencil.b)));
    const Conic<Surd> base{{{cone.basis[0], cone.basis[1], cone.basis[2]}},
                           {{cone.values[0], cone.values[1], cone.values[2]}}};
    if (!base.indefinite()) continue;
    Field<Surd> field;
    const Tuple<Surd, 3> start = point_on(base, field, Effort::symbolic);
    if (std::ranges::any_of(start, [](const Surd& x) { return x.irrational() != nullptr; })) continue;
    Rulings<Surd> rulings(moving({cone.basis[3]}), parametrise(base, start),
                          surds(is_zero(root[1]) ? pencil.b : pencil.a));
    if (!shortest || longest(rulings.discriminant()) < longest(shortest->discriminant())) shortest = std::move(rulings);
  }
  return shortest;
}

Rulings<Surd> simplest_rulings(const IntegerPencil& pencil, const std::vector<Point4<Surd>>& known) {
  if (std::optional<Rulings<Surd>> rulings = cone_rulings(pencil)) return *std::move(rulings);
  RuledSearch search(pencil);
  for (const Point4<Surd>& point : known) search.consider(point);
  // The points with coordinates -1, 0 and 1, each once.
  for (int code = 41; code < 81; ++code)
    search.consider({{code % 3 - 1, code / 3 % 3 - 1, code / 9 % 3 - 1, code / 27 - 1}});
  if (!search.found()) search.approach();
  return search.rulings();
}

}  // namespace

SymbolicQuartic parametrise(const IntegerPencil& pencil, const std::vector<Point4<Surd>>& known) {
  Rulings<Surd> rulings = simplest_rulings(pencil, known);
  const Tuple<Form<Surd>, 3> quadratic = tidy<Surd>(Tuple<Form<Surd>, 3>{{rulings.a, rulings.b, rulings.c}});
  std::tie(rulings.a, rulings.b, rulings.c) = std::tie(quadratic[0], quadratic[1], quadratic[2]);
  Form<Surd> discriminant = rulings.discriminant();
  const Integer common = remove_content(discriminant);
  const Integer root = square_factor(common);
  const MovingPoint<Surd> spread = map(rulings.first, [&](const Form<Surd>& f) { return Surd(root) * f; });
  const Tuple<MovingPoint<Surd>, 2> parts = tidy<Surd>(Tuple<MovingPoint<Surd>, 2>{{rulings.middle(), spread}});
  return {parts[0], parts[1], Surd(common / (root * root)) * discriminant};
}

MovingPoint<Surd> parametrise(const ExactConic& exact, const std::vector<Point4<Surd>>& known) {
  const Conic<Surd>& conic = exact.conic;
  for (const Point4<Surd>& point : known) {
    if (!std::ranges::all_of(point, [&](const Surd& x) { return exact.field.holds(x); })) continue;
    const Point4<Surd> tangent = times(exact.quadric, point);
    if (is_zero(dot(tangent, point)) && is_zero(dot(join(conic.basis[0], conic.basis[1], conic.basis[2]), point))) {
      return parametrise(conic, pole(conic, tangent));
    }
  }
  Field<Surd> field = exact.field;
  return parametrise(conic, point_on(conic, field, Effort::symbolic));
}

Point4<Surd> simplified(const Point4<Surd>& point) {
  std::size_t last = 3;
  while (last > 0 && is_zero(point[last])) --last;
  const Surd factor = rationaliser(point[last]);
  return tidy<Surd>((sign(factor * point[last]) * factor) * point);
}

MovingPoint<Surd> parametrise(const ExactLine& exact) {
  // The reduced echelon form with its pivots as far to the right as they go.
  auto [start, direction] = static_cast<const std::array<Point4<Surd>, 2>&>(exact.points);
  const auto last_of = [](const Point4<Surd>& x) {
    return static_cast<std::size_t>(x.rend() -
                                    std::find_if(x.rbegin(), x.rend(), [](const Surd& c) { return !is_zero(c); }) - 1);
  };
  if (last_of(direction) > last_of(start)) std::swap(start, direction);
  const std::size_t first = last_of(start);
  direction = simplified(start[first] * direction - direction[first] * start);
  const std::size_t second = last_of(direction);
  return moving({simplified(direction[second] * start - start[second] * direction), direction});
}

}  // namespace segre::detail
