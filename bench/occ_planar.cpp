// Conics in the plane, against IntAna2d_AnaIntersection. Both sides get their curves ready beforehand.
#include <IntAna2d_AnaIntersection.hxx>
#include <IntAna2d_Conic.hxx>
#include <gp_Circ2d.hxx>
#include <gp_Elips2d.hxx>
#include <gp_Hypr2d.hxx>
#include <gp_Lin2d.hxx>
#include <gp_Parab2d.hxx>
#include <ostream>
#include <variant>

#include "bench.hpp"

namespace segre::bench {
namespace {

using Theirs = std::variant<gp_Lin2d, gp_Circ2d, gp_Elips2d, gp_Parab2d, gp_Hypr2d, IntAna2d_Conic>;
constexpr std::array kinds{"line", "circle", "ellipse", "parabola", "hyperbola", "conic"};

std::pair<planar::Curve, Theirs> any(std::size_t kind, Random& random) {
  const Vector2 point = random.vector().head<2>();
  const Vector2 axis = random.vector().head<2>();
  const double a = random.uniform(1, 2);
  const double b = random.uniform(0.3, 1);
  const gp_Ax2d at({point.x(), point.y()}, gp_Dir2d(axis.x(), axis.y()));
  if (kind == 0) return {planar::Line{point, axis}, gp_Lin2d(at)};
  if (kind == 1) return {planar::Circle{point, a}, gp_Circ2d(at, a)};
  if (kind == 2) return {planar::Ellipse{point, axis, a, b}, gp_Elips2d(at, a, b)};
  if (kind == 3) return {planar::Parabola{point, axis, b}, gp_Parab2d(at, b)};
  if (kind == 4) return {planar::Hyperbola{point, axis, a, b}, gp_Hypr2d(at, a, b)};
  const IntAna2d_Conic conic =
      random.uniform(0, 1) < 0.5 ? IntAna2d_Conic(gp_Elips2d(at, a, b)) : IntAna2d_Conic(gp_Hypr2d(at, a, b));
  std::array<double, 6> c{};
  conic.Coefficients(c[0], c[1], c[2], c[3], c[4], c[5]);
  return {planar::Conic{{c[0], 2 * c[2], 2 * c[3], c[1], 2 * c[4], c[5]}}, conic};
}

template <class A, class B>
double time_peer(const A& a, const B& b) {
  if constexpr (std::is_same_v<A, IntAna2d_Conic>) {
    return 0;
  } else if constexpr (std::is_same_v<B, gp_Circ2d> ? std::is_same_v<A, gp_Lin2d> || std::is_same_v<A, B>
                                                    : std::is_same_v<A, B> && std::is_same_v<A, gp_Lin2d>) {
    return microseconds([&] { const IntAna2d_AnaIntersection peer(a, b); });
  } else {
    const IntAna2d_Conic conic(b);
    return microseconds([&] { const IntAna2d_AnaIntersection peer(a, conic); });
  }
}

}  // namespace

void print_conics(std::ostream& out) {
  constexpr std::size_t per_group = 40;
  Random random(3);
  print_row({"planar pair", "segre us", "IntAna2d us", "ratio"}, out);
  for (std::size_t i = 0; i + 1 < kinds.size(); ++i) {
    for (std::size_t k = i; k < kinds.size(); ++k) {
      std::array<std::vector<double>, 3> columns;
      while (columns[0].size() < per_group) {
        const auto a = any(i, random);
        const auto b = any(k, random);
        if (intersect(a.first, b.first).points.empty()) continue;
        columns[0].push_back(microseconds([&] { return intersect(a.first, b.first); }));
        columns[1].push_back(
            std::visit([](const auto& p, const auto& q) { return time_peer(p, q); }, a.second, b.second));
        columns[2].push_back(columns[1].back() / columns[0].back());
      }
      print_row({std::string(kinds[i]) + "-" + kinds[k], median(columns[0]), median(columns[1]), median(columns[2])},
                out);
    }
  }
}

}  // namespace segre::bench
