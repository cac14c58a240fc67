// Where two edges of a face leave a vertex in one direction, noise may make them cross a little way on. CAD programs
// reject such a loop.
#include "model/solid/cusps.hpp"

#include "geometry/internals.hpp"
#include "geometry/region.hpp"

namespace segre::detail {
namespace {

/// The parameter at a share of the way along an edge, from its start or its end.
double along(const Curve& curve, bool from_end, double share) {
  return std::lerp(curve.domain().first, curve.domain().second, from_end ? 1 - share : share);
}

Vector3 leaving(const Curve& curve, bool from_end) {
  return (from_end ? -1 : 1) * unit(curve.derivatives(along(curve, from_end, 0)).first);
}

/// The least move that takes a circle clear of the other edge of its cusp.
Vector3 move_apart(const Curve& circle, bool from_end, const Curve& other) {
  const auto offset = [&](double share) {
    const Vector3 x = circle.point(along(circle, from_end, share));
    const Derivatives foot = other.derivatives(other.nearest_parameter(x));
    return across(x - foot.point, unit(foot.first));
  };
  // The gap is a parabola, which is least within this share of the edge, and has its true sign beyond it.
  constexpr double clear_share = 0.25;
  constexpr int steps = 32;
  const Vector3 side = unit(offset(clear_share));
  double depth = 0;
  for (int k = 0; k < steps; ++k)
    depth = std::max(depth, -side.dot(offset(clear_share * square(static_cast<double>(k) / steps))));
  return depth / usable_share * side;
}

}  // namespace

void part_cusps(Solid& solid) {
  // At a greater angle than this, edges that are within the vertex tolerance cross within a few of it.
  constexpr double least_cosine = 0.99;
  for (const Solid::Face& face : solid.faces) {
    for (const std::vector<Solid::Coedge>& loop : face.loops) {
      for (std::size_t k = 0; k < loop.size() && loop.size() > 1; ++k) {
        const Solid::Coedge& next = loop[(k + 1) % loop.size()];
        std::array ends{std::pair(&solid.edges[loop[k].edge].curve, loop[k].forward),
                        std::pair(&solid.edges[next.edge].curve, !next.forward)};
        if (!(leaving(*ends[0].first, ends[0].second).dot(leaving(*ends[1].first, ends[1].second)) > least_cosine))
          continue;
        const auto radius = [](const auto& end) {
          return end.first->kind() == CurveKind::circle ? end.first->template get_if<Circle>()->radius : infinity;
        };
        std::ranges::sort(ends, {}, radius);
        if (radius(ends[0]) == infinity) continue;
        Curve& circle = *ends[0].first;
        const Vector3 move = move_apart(circle, ends[0].second, *ends[1].first);
        if (!(move.norm() > coordinate_rounding * max_norm(vertex_of(circle)) && move.norm() <= solid.tolerance))
          continue;
        auto& shape = std::get<ConicShape>(internals(circle).shape);
        std::get<Circle>(shape.geometry).center += move;
        shape.vertex += move;
      }
    }
  }
}

}  // namespace segre::detail
