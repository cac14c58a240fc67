#include "io/answer.hpp"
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

}  // namespace

ExactText exact_text(const Job& job) {
  if (!job.a.quadric() || !job.b.quadric()) throw InvalidInput("exact", "is for planes and quadrics only");
  const exact::Intersection answer = exact::intersect(job.a.quadric().value(), job.b.quadric().value());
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

}  // namespace segre::io
