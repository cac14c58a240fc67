#include "pipeline/intersect.hpp"

#include "exact/convert.hpp"
#include "numeric/polynomials/factor.hpp"
#include "quadrics/exact/smooth_type.hpp"
#include "quadrics/exact/symbolic.hpp"

namespace segre::exact {
namespace {

using detail::Form;
using detail::MovingPoint;
using detail::Point4;
using detail::Surd;

Polynomial polynomial(const Form<Surd>& f) {
  Polynomial result;
  result.reserve(f.size());
  for (const Surd& x : f) result.push_back(detail::number_of(x));
  return result;
}

std::array<Polynomial, 4> polynomials(const MovingPoint<Surd>& x) { return map(x, polynomial); }

std::array<Number, 4> numbers(const Point4<Surd>& x) { return map(detail::simplified(x), detail::number_of); }

Component fan(const detail::ConcurrentLines& lines) {
  const int shear = shear_off_infinity(lines.quartic);
  const auto sheared = [&](const Form<Surd>& f) { return substitute<Surd>(f, {1, shear}, {0, 1}); };
  return {.kind = ComponentKind::concurrent_lines,
          .coordinates = polynomials(map(lines.cone, sheared)),
          .fan = Component::Fan{numbers(lines.vertex), polynomial(sheared(lines.quartic))}};
}

/// The lines at the roots of a linear or a quadratic factor are written out, and the others stay at their roots.
void add_concurrent(const detail::ConcurrentLines& lines, Intersection& out) {
  const auto is_rational = [](const Surd& x) { return x.irrational() == nullptr; };
  if (!std::ranges::all_of(lines.quartic, is_rational)) return out.components.push_back(fan(lines));
  const auto add_line = [&](const Surd& u, const Surd& v) {
    const detail::ExactLine line{{{lines.vertex, evaluate(lines.cone, u, v)}}};
    out.components.push_back({ComponentKind::line, 1, polynomials(parametrise(line))});
  };
  for (const Form<detail::Integer>& factor :
       rational_factors(map(lines.quartic, [](const Surd& x) { return x.integer(); }))) {
    const Form<Surd> f = detail::surds(factor);
    if (f.size() == 2) add_line(f[1], -f[0]);
    if (f.size() > 3) out.components.push_back(fan({lines.vertex, lines.cone, f}));
    if (f.size() != 3 || sign(quadratic_discriminant(f)) < 0) continue;
    const detail::Root<Surd> root = detail::Field<Surd>().root(quadratic_discriminant(f));
    for (const Surd& value : {root.value, -root.value}) add_line(2 * f[2] * root.scale, value - f[1] * root.scale);
  }
}

void add_components(const detail::Decomposition& parts, std::vector<Point4<Surd>> known, Intersection& out) {
  for (const detail::ExactPoint& point : parts.points) {
    known.push_back(point.position);
    out.points.push_back({numbers(point.position), point.kind});
  }
  for (const detail::ExactLine& line : parts.lines)
    out.components.push_back({ComponentKind::line, line.multiplicity, polynomials(parametrise(line))});
  for (const detail::ExactConic& conic : parts.conics) {
    out.components.push_back({ComponentKind::conic, conic.multiplicity, polynomials(parametrise(conic, known))});
  }
  if (const auto& curve = parts.rational) {
    out.components.push_back(
        {(*curve)[0].size() == 4 ? ComponentKind::cubic : ComponentKind::singular_quartic, 1, polynomials(*curve)});
  }
  if (parts.concurrent) add_concurrent(*parts.concurrent, out);
  if (parts.plane)
    out.plane = map(detail::simplified(*parts.plane), [](const Surd& x) { return detail::to_boost(x.integer()); });
  if (parts.surface) out.surface = detail::ExactMatrix{*parts.surface}.quadric();
}

}  // namespace

Intersection intersect(const Quadric& q1, const Quadric& q2, const Options& options) {
  const detail::Integer::Pool pool;
  std::vector<Point4<Surd>> known;
  for (const Vector& point : options.points) {
    const detail::ExactVector v = detail::from_boost(point);
    const detail::Integer w = v[0].denominator * v[1].denominator * v[2].denominator;
    const auto scaled = [&](int i) { return Surd(v[i].numerator * (w / v[i].denominator)); };
    known.push_back(detail::tidy<Surd>(Point4<Surd>{{scaled(0), scaled(1), scaled(2), w}}));
  }
  const detail::IntegerPencil pencil(detail::ExactMatrix::of(q1).matrix, detail::ExactMatrix::of(q2).matrix);
  Intersection out;
  const auto round = [&](const detail::Decomposed* parts) {
    if (options.rounded) out.rounded = detail::intersect_knowing(q1, q2, {.tolerance = 0, .box = options.box}, parts);
  };
  if (!pencil.smooth()) {
    const detail::Decomposition parts = decompose(pencil, detail::Effort::symbolic);
    out.type = parts.type;
    add_components(parts, std::move(known), out);
    const detail::Decomposed solved{pencil, parts};
    round(&solved);
    return out;
  }
  round(nullptr);
  const std::optional<RealPart> quick = detail::filtered_smooth_type(q1, q2);
  out.type = {ComplexType::smooth_quartic, quick ? *quick : smooth_type(pencil.a, pencil.b, pencil.det)};
  if (out.type.real_part == RealPart::empty) return out;
  const detail::SymbolicQuartic quartic = parametrise(pencil, known);
  out.components.push_back(
      {.kind = ComponentKind::smooth_quartic,
       .coordinates = polynomials(quartic.middle),
       .radical = Component::Radical{polynomials(quartic.spread), polynomial(quartic.discriminant)}});
  return out;
}

}  // namespace segre::exact
