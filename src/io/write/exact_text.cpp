#include "geometry/surfaces/exact_matrix.hpp"
#include "io/work_limit.hpp"
#include "io/write/answer.hpp"
#include "quadrics/exact/smooth_type.hpp"
#include "segre/exact.hpp"

namespace segre::io {
namespace {

ExactText::Coordinates texts(const std::array<exact::Polynomial, 4>& x) {
  return {text(x[0]), text(x[1]), text(x[2]), text(x[3])};
}

ExactText::Coordinates texts(const std::array<exact::Number, 4>& x) {
  return {x[0].text(), x[1].text(), x[2].text(), x[3].text()};
}

ExactText::Component described(const exact::Component& component) {
  ExactText::Component out{std::string(name(component.kind)), component.multiplicity, texts(component.coordinates)};
  if (const auto& radical = component.radical) {
    out.spread = texts(radical->spread);
    out.discriminant = text(radical->discriminant);
  }
  if (const auto& fan = component.fan) {
    out.vertex = texts(fan->vertex);
    out.roots_of = text(fan->quartic);
  }
  return out;
}

/// The least work that can be foreseen, or 0. A smooth quartic's text has some 70 digits for each digit of the two
/// matrices, in numbers that each take quadratic time to write.
double foreseen_work(const Quadric& a, const Quadric& b) {
  // Measured on random coefficients, and rounded down.
  constexpr double per_squared_bit = 0.04;
  const std::optional<RealPart> part = detail::filtered_smooth_type(a, b);
  if (!part || part == RealPart::empty) return 0;
  double length = 0;
  for (const detail::ExactMatrix& exact : {detail::ExactMatrix::of(a), detail::ExactMatrix::of(b)}) {
    for (const auto [i, j] : detail::coefficient_places) length += static_cast<double>(bits(exact.matrix[i][j]));
  }
  return per_squared_bit * length * length;
}

ExactText described(const exact::Intersection& answer) {
  ExactText out;
  out.type = name(answer.type);
  for (const exact::Component& component : answer.components) out.components.push_back(described(component));
  for (const exact::SingularPoint& point : answer.points)
    out.points.push_back({std::string(name(point.kind)), texts(point.position)});
  if (const auto& plane = answer.plane) {
    const auto& [x, y, z, w] = *plane;
    out.shared =
        x == 0 && y == 0 && z == 0 ? "w" : exact::text(exact::from_coefficients({0, 0, 0, x, 0, 0, y, 0, z, w}));
  }
  if (answer.surface) out.shared = exact::text(*answer.surface);
  return out;
}

}  // namespace

ExactText exact_text(const Job& job) {
  const std::optional<Quadric> a = job.a.quadric();
  const std::optional<Quadric> b = job.b.quadric();
  if (!a || !b) throw InvalidInput("exact", "is for planes and quadrics only");
  const WorkLimit limit(job.settings.options.budget);
  limit.check(foreseen_work(*a, *b));
  return limit.run([&] { return described(exact::intersect(*a, *b)); });
}

}  // namespace segre::io
