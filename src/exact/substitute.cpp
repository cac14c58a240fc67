// Putting a parametrisation into the quadrics, and a number into a parametrisation.
#include "exact/convert.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/exact/decompose.hpp"

namespace segre {

using namespace detail;

namespace {

/// A component as forms of fixed degrees: deg middle = deg spread + deg discriminant / 2.
struct Forms {
  explicit Forms(const exact::Component& component) {
    std::size_t half = 0;
    std::size_t size = std::max<std::size_t>(longest_of(component.coordinates), 1);
    if (const auto& radical = component.radical) {
      half = radical->discriminant.size() / 2;
      size = std::max(size, std::max<std::size_t>(longest_of(radical->spread), 1) + half);
      discriminant = form(radical->discriminant, 2 * half + 1);
      for (std::size_t i = 0; i < 4; ++i) spread[i] = form(radical->spread[i], size - half);
    }
    for (std::size_t i = 0; i < 4; ++i) middle[i] = form(component.coordinates[i], size);
    if (const auto& fan = component.fan) {
      quartic = form(fan->quartic, fan->quartic.size());
      while (!quartic.empty() && is_zero(quartic.back())) quartic.pop_back();
      vertex = point(fan->vertex);
    }
  }

  explicit Forms(const exact::SingularPoint& singular) { vertex = point(singular.position); }

  MovingPoint<Surd> middle;
  MovingPoint<Surd> spread;
  Form<Surd> discriminant;
  Form<Surd> quartic;
  Point4<Surd> vertex;
  Field<Surd> field;

 private:
  static std::size_t longest_of(const std::array<exact::Polynomial, 4>& x) {
    return std::ranges::max(x, {}, &exact::Polynomial::size).size();
  }

  Surd surd(const exact::Number& number) {
    if (!field.admit(surd_of(number))) throw InvalidInput("component", "mixes square roots from different components");
    return surd_of(number);
  }

  Point4<Surd> point(const std::array<exact::Number, 4>& x) {
    return {{surd(x[0]), surd(x[1]), surd(x[2]), surd(x[3])}};
  }

  Form<Surd> form(const exact::Polynomial& polynomial, std::size_t size) {
    Form<Surd> f;
    for (const exact::Number& number : polynomial) f.push_back(surd(number));
    f.resize(size);
    return f;
  }
};

/// Whether two moving points are not always the same point.
bool independent(const MovingPoint<Surd>& x, const MovingPoint<Surd>& y) {
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < i; ++j) {
      if (!all_zero(x[i] * y[j] - x[j] * y[i])) return true;
    }
  }
  return false;
}

bool lies_on(const Forms& x, const Matrix<Surd>& q) {
  const Form<Surd> value = polar(q, x.middle, x.middle);
  if (!x.quartic.empty()) {
    const auto on_lines = [&](const Form<Surd>& f) { return all_zero(pseudo_remainder(f, x.quartic)); };
    return is_zero(polar(q, x.vertex, x.vertex)) && on_lines(dot(times(q, x.vertex), x.middle)) && on_lines(value);
  }
  if (x.discriminant.empty()) return all_zero(value);
  return all_zero(value + x.discriminant * polar(q, x.spread, x.spread)) && all_zero(polar(q, x.middle, x.spread));
}

std::optional<exact::Vector> in_space(const Point4<Wide>& x) {
  if (is_zero(x[3])) return std::nullopt;
  return exact::Vector{to_rational(x[0] / x[3]), to_rational(x[1] / x[3]), to_rational(x[2] / x[3])};
}

std::optional<exact::Vector> in_space(const Point4<Surd>& x, long precision) {
  return in_space(map(x, [=](const Surd& c) { return widen(c, precision); }));
}

std::optional<exact::Vector> on_fan(const Forms& x, const Fraction& t, long precision, std::size_t branch) {
  // The roots lie farther apart, and a coordinate that is not 0 is larger, than these extra bits.
  const long extra =
      16 * (longest(x.quartic) + longest(x.middle) + longest(x.vertex) + bits(t.numerator) + bits(t.denominator));
  const auto wide = [&](const Surd& c) { return widen(c, precision + 2 * extra); };
  const auto roots = roots_of_derivatives(map(x.quartic, wide));
  if (roots.empty() || branch >= roots[0].size()) return std::nullopt;
  Point4<Wide> point;
  for (std::size_t i = 0; i < 4; ++i) {
    point[i] = wide(t.denominator) * wide(x.vertex[i]) +
               wide(t.numerator) * evaluate(map(x.middle[i], wide), roots[0][branch]);
  }
  if (bits(point[3]) < bits(largest<Wide>(point)) - extra) return std::nullopt;
  return in_space(map(point, [=](const Wide& c) { return with_precision(c, precision); }));
}

Matrix<Surd> matrix_of(const Quadric& quadric) { return surds(ExactMatrix::of(quadric).matrix); }

}  // namespace

bool exact::verify(const Component& component, const Quadric& q1, const Quadric& q2) {
  const Forms x(component);
  const bool curve = component.fan ? x.quartic.size() > 1 && independent(x.middle, moving({x.vertex}))
                     : component.radical
                         ? !all_zero(x.discriminant) && independent(x.middle, x.spread)
                         : x.middle[0].size() > 1 && independent(x.middle, map(x.middle, derivative<Surd>));
  return curve && lies_on(x, matrix_of(q1)) && lies_on(x, matrix_of(q2));
}

bool exact::verify(const SingularPoint& point, const Quadric& q1, const Quadric& q2) {
  const Point4<Surd> x = Forms(point).vertex;
  return !all_zero(x) && is_zero(polar(matrix_of(q1), x, x)) && is_zero(polar(matrix_of(q2), x, x));
}

std::optional<exact::Vector> exact::evaluate(const Component& component, const Rational& t, int digits, int branch) {
  const long precision = bits_for(digits);
  const int branches = component.fan ? 4 : component.radical ? 2 : 1;
  if (branch < 0 || branch >= branches)
    throw InvalidInput("branch", "must be from 0 to " + std::to_string(branches - 1));
  Forms x(component);
  const Fraction at = from_boost(t);
  if (component.fan) return on_fan(x, at, precision, branch);
  const Surd u = at.denominator;
  const Surd v = at.numerator;
  Point4<Surd> point = detail::evaluate(x.middle, u, v);
  if (component.radical) {
    const Surd discriminant = detail::evaluate(x.discriminant, u, v);
    if (sign(discriminant) < 0) return std::nullopt;
    const Root<Surd> root = x.field.root(discriminant);
    const int side = (branch == 0 ? 1 : -1) * sign(root.value) * sign(root.scale);
    point = root.scale * point + (side * root.value) * detail::evaluate(x.spread, u, v);
  }
  return in_space(point, precision);
}

std::optional<exact::Vector> exact::evaluate(const SingularPoint& point, int digits) {
  return in_space(Forms(point).vertex, bits_for(digits));
}

}  // namespace segre
