// The nearest point of a patch, and whether a patch keeps clear of a hull.
#include "geometry/boxes.hpp"
#include "spline/patch.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Near a centre of curvature, Newton's step is more than this many times as long as that in the tangent plane, and
/// means nothing.
constexpr double most_stretch = 4;

/// Newton's step to the foot of `offset` on one parameter line.
Vector2 step_along(const SurfaceJet& jet, const Vector3& offset, int axis) {
  const double squared = jet.first[axis].squaredNorm();
  const double bend = offset.dot(jet.second[axis == 0 ? 0 : 2]);
  return Vector2::Unit(axis) * offset.dot(jet.first[axis]) / std::max(squared - bend, squared / most_stretch);
}

/// Improves a step to the foot of `offset` in the tangent plane. That step converges slowly, or not at all, when the
/// distance is not small beside the radius of curvature. Newton's step allows for the distance, and Chebyshev's for the
/// bend of the parameter lines, where that is slight.
Vector2 to_second_order(const SurfaceJet& jet, const Vector3& offset, const std::array<Vector3, 2>& dual,
                        Vector2 move) {
  const auto& [first, second] = std::tie(jet.first, jet.second);
  const Vector3 height = offset - move[0] * first[0] - move[1] * first[1];
  const Eigen::Matrix2d inverse_metric{{dual[0].squaredNorm(), dual[0].dot(dual[1])},
                                       {dual[0].dot(dual[1]), dual[1].squaredNorm()}};
  const Eigen::Matrix2d bend{{height.dot(second[0]), height.dot(second[1])},
                             {height.dot(second[1]), height.dot(second[2])}};
  Eigen::Matrix2d rate = Eigen::Matrix2d::Identity() - inverse_metric * bend;
  // Its eigenvalues are real. Both are raised until the lesser stretches the step no more than it may.
  const double spread = sqrt(std::max(square(rate(0, 0) - rate(1, 1)) / 4 + rate(0, 1) * rate(1, 0), 0.0));
  rate.diagonal().array() += std::max(1 / most_stretch - (rate.trace() / 2 - spread), 0.0);
  const double determinant = rate(0, 0) * rate(1, 1) - rate(0, 1) * rate(1, 0);
  if (!(determinant > 0)) return move;
  move =
      Vector2(rate(1, 1) * move[0] - rate(0, 1) * move[1], rate(0, 0) * move[1] - rate(1, 0) * move[0]) / determinant;
  const Vector3 sag = move[0] * (move[0] / 2 * second[0] + move[1] * second[1]) + square(move[1]) / 2 * second[2];
  const bool slight =
      square(most_stretch) * sag.squaredNorm() < (move[0] * first[0] + move[1] * first[1]).squaredNorm();
  return slight ? Vector2(move - Vector2(dual[0].dot(sag), dual[1].dot(sag))) : move;
}

/// The index of the control point that is nearest to x.
std::size_t nearest_control(const Cell& cell, const Vector3& x) {
  const auto& points = cell.net.entries;
  return static_cast<std::size_t>(
      std::ranges::min_element(points, {}, [&](const Vector4& p) { return (projected(p) - x).squaredNorm(); }) -
      points.begin());
}

/// A lower bound on how far a cell lies from x along a unit vector.
double least_height(const Cell& cell, const Vector3& x, const Vector3& way) {
  double least = infinity;
  for (const Vector4& point : cell.net.entries) least = std::min(least, way.dot(projected(point) - x));
  return least;
}

/// Whether a plane parts the hull of some points from a cell, or from each of its parts.
bool is_clear(const Cell& cell, std::span<const Vector4> hull, const Box& box, double margin, int halvings) {
  if (apart(cell.box, box, margin)) return true;
  checkpoint(static_cast<Work>(20 * cell.net.entries.size()));
  const Vector3 center = (box.low + box.high) / 2;
  const auto parts = [&](const Vector3& way) {
    double highest = -infinity;
    for (const Vector4& point : hull) highest = std::max(highest, way.dot(projected(point) - center));
    return least_height(cell, center, way) - highest > margin + coordinate_rounding * max_norm(center);
  };
  const Net<Vector4>& net = cell.net;
  const Vector3 corner = projected(net(0, 0));
  const Vector3 normal = cross(projected(net.entries.back()) - corner,
                               projected(net(0, net.columns - 1)) - projected(net(net.rows - 1, 0)))
                             .normalized();
  if (parts(normal.dot(corner - center) > 0 ? normal : -normal) ||
      parts((projected(net.entries[nearest_control(cell, center)]) - center).normalized()))
    return true;
  if (halvings == 0 || diagonal(cell.box) < diagonal(box)) return false;
  return std::ranges::all_of(cell.halves(cell.length(0) > cell.length(1) ? 0 : 1),
                             [&](const Cell& half) { return is_clear(half, hull, box, margin, halvings - 1); });
}

}  // namespace

Foot Patch::foot(const Vector3& x, const Vector2& start, double tolerance) const {
  constexpr int most_steps = 24;
  // A collapsed side has no normal, so the search keeps this share of the domain away from it.
  constexpr double inset = 1e-8;
  Foot foot{start, {}};
  Rectangle room = domain;
  std::array<bool, 2> wraps{};
  std::array<std::array<bool, 2>, 2> creases{};
  for (const int axis : {0, 1}) {
    wraps[axis] = closed(axis, tolerance);
    if (collapsed(1 - axis, false, tolerance)) room[axis].first += inset * half_width(domain[axis]);
    if (collapsed(1 - axis, true, tolerance)) room[axis].second -= inset * half_width(domain[axis]);
    if (kinks_[axis].empty() || !creased(axis, tolerance)) continue;
    if (wraps[axis]) foot.uv[axis] = wrapped(start[axis], domain[axis].first, 2 * half_width(domain[axis]));
    const Interval smooth = smooth_round(foot.uv, tolerance)[axis];
    creases[axis] = {wraps[axis] || smooth.first > domain[axis].first,
                     wraps[axis] || smooth.second < domain[axis].second};
    // A knot belongs to the span after it.
    room[axis] = {std::max(room[axis].first, smooth.first),
                  std::min(room[axis].second, std::nextafter(smooth.second, -infinity))};
    wraps[axis] = false;
  }
  double last_distance = infinity;
  Vector2 last_uv = start;
  Vector2 last_move(0, 0);
  for (int step = 0; step < most_steps; ++step) {
    checkpoint();
    for (const int axis : {0, 1}) {
      double& t = foot.uv[axis];
      t = wraps[axis] ? wrapped(t, domain[axis].first, 2 * half_width(domain[axis]))
                      : std::clamp(t, room[axis].first, room[axis].second);
    }
    foot.jet = at(foot.uv);
    const Vector3 offset = x - foot.jet.point;
    // A step that leads away has overshot, and is halved.
    if (offset.norm() > last_distance + tolerance && step + 1 < most_steps) {
      foot.uv = last_uv + (last_move /= 2);
      continue;
    }
    const std::array<Vector3, 2> dual = foot.jet.dual();
    Vector2 move(dual[0].dot(offset), dual[1].dot(offset));
    if (!move.allFinite()) {
      foot.uv += inset * std::pow(4.0, step) * (middle(domain) - foot.uv);
      continue;
    }
    const auto holds = [&](int axis) {
      if (wraps[axis]) return 0;
      return foot.uv[axis] <= room[axis].first && move[axis] < 0    ? -1
             : foot.uv[axis] >= room[axis].second && move[axis] > 0 ? 1
                                                                    : 0;
    };
    foot.held = {holds(0), holds(1)};
    const std::array<int, 2> held = foot.held;
    // Along a border that holds it, the other parameter moves alone.
    for (const int axis : {0, 1}) {
      if (held[1 - axis] == 0) continue;
      move[axis] = offset.dot(foot.jet.first[axis]) / foot.jet.first[axis].squaredNorm();
      foot.held[axis] = holds(axis);
    }
    for (const int axis : {0, 1}) move[axis] *= foot.held[axis] == 0 ? 1 : 0;
    // The distance is taken to second order from the foot, so a step this short leaves no error that matters.
    const double length = (move[0] * foot.jet.first[0] + move[1] * foot.jet.first[1]).norm();
    const double bend = (move[0] * (move[0] * foot.jet.second[0] + 2 * move[1] * foot.jet.second[1]) +
                         square(move[1]) * foot.jet.second[2])
                            .norm();
    const auto leaves = [&](int axis) {
      const double next = foot.uv[axis] + move[axis];
      // At a knot, the derivatives may jump.
      const double* span = &knots(axis).values[foot.jet.spans[axis]];
      return next < std::max(room[axis].first, span[0]) || next > std::min(room[axis].second, span[1]);
    };
    foot.settled = length <= tolerance / 16 ||
                   (bend <= tolerance / 64 && square(length) <= tolerance * size() / 64 && !leaves(0) && !leaves(1));
    if (foot.settled || step + 1 == most_steps) break;
    const bool free = foot.held == std::array{0, 0};
    if (free) move = to_second_order(foot.jet, offset, dual, move);
    // A step that a border would cut short need not lead nearer, but one along a parameter line does.
    if (!free || holds(0) != 0 || holds(1) != 0) {
      const int axis = (free ? holds(0) : foot.held[0]) != 0 ? 1 : 0;
      move = step_along(foot.jet, offset, axis);
      if (holds(axis) != 0) move = step_along(foot.jet, offset, 1 - axis);
    }
    last_distance = offset.norm();
    last_uv = foot.uv;
    last_move =
        move / std::max({1.0, 2 * abs(move[0]) / half_width(domain[0]), 2 * abs(move[1]) / half_width(domain[1])});
    foot.uv += last_move;
  }
  for (const int axis : {0, 1})
    foot.at_crease = foot.at_crease || (foot.held[axis] != 0 && creases[axis][foot.held[axis] > 0 ? 1 : 0]);
  return foot;
}

void Patch::search(const Node& node, Query& query) const {
  const Vector3& x = query.x;
  if (distance(node.box, x) > query.max_distance) return;
  if (!node.leaf) {
    const std::size_t nearer =
        distance(nodes[node.children[0]].box, x) <= distance(nodes[node.children[1]].box, x) ? 0 : 1;
    for (const std::size_t k : {nearer, 1 - nearer}) search(nodes[node.children[k]], query);
    return;
  }
  // Enough halvings for a cell that winds round several times each way.
  constexpr int most_depth = 10;
  search(cells[node.children[0]], most_depth, query);
}

void Patch::search(const Cell& cell, int depth, Query& query) const {
  const Vector3& x = query.x;
  double& max_distance = query.max_distance;
  const std::size_t index = nearest_control(cell, x);
  // A plane square to the way from x to a near point bounds the distance far better than the box does.
  const auto least_distance = [&](const Vector3& near) { return least_height(cell, x, (near - x).normalized()); };
  if (least_distance(query.closest.value_or(projected(cell.net.entries[index]))) > max_distance) return;
  const auto start = [&](int axis, std::size_t k, std::size_t count) {
    return std::lerp(cell.range[axis].first, cell.range[axis].second,
                     (static_cast<double>(k) + 0.25) / (static_cast<double>(count) - 0.5));
  };
  for (const Vector2& uv : {Vector2(start(0, index / cell.net.columns, cell.net.rows),
                                    start(1, index % cell.net.columns, cell.net.columns)),
                            middle(cell.range)}) {
    const Foot found = foot(x, uv, query.tolerance);
    const Vector3 offset = x - found.jet.point;
    if (!query.closest || offset.norm() < (x - *query.closest).norm()) query.closest = found.jet.point;
    const bool free = found.settled && found.held == std::array{0, 0};
    const double gap = free ? abs(offset.dot(unit(cross(found.jet.first[0], found.jet.first[1])))) : offset.norm();
    if (gap <= max_distance + sqrt(query.tolerance * size()) * (free || query.best ? 0 : 1)) {
      query.best = found;
      // A point on the patch needs no better foot.
      max_distance = gap <= query.enough ? -1 : gap;
    }
    if (free || max_distance < 0) break;
  }
  // On a cell that turns much, Newton's method may find a foot that is not the nearest.
  if (depth == 0 || !(distance(cell.box, x) < max_distance / 2) ||
      least_distance(query.closest.value()) >= max_distance / 2)
    return;
  const std::array turns{cell.turns(0), cell.turns(1)};
  if (!turns[0] && !turns[1] && !cell.twists()) return;
  for (const Cell& half : cell.halves(turns[0] == turns[1] ? depth % 2 : turns[0] ? 0 : 1)) {
    if (distance(half.box, x) <= max_distance) search(half, depth - 1, query);
  }
}

std::optional<Foot> Patch::nearest(const Vector3& x, double max_distance, double tolerance) const {
  Query query{x, tolerance, tolerance, max_distance};
  search(root(), query);
  return query.best;
}

bool Patch::within(const Vector3& x, double distance) const {
  Query query{x, distance / 64, distance, distance};
  search(root(), query);
  return query.best && (query.best->jet.point - x).norm() <= distance;
}

bool Patch::clears(std::span<const Vector4> hull, double margin) const {
  // Parts a thirty-second as wide as a cell are a thousandth as far from their control points.
  constexpr int most_halvings = 10;
  Box box = empty_box();
  for (const Vector4& point : hull) include(box, projected(point));
  const auto clear = [&](const auto& self, const Node& node) -> bool {
    if (apart(node.box, box, margin)) return true;
    return node.leaf ? is_clear(cells[node.children[0]], hull, box, margin, most_halvings)
                     : self(self, nodes[node.children[0]]) && self(self, nodes[node.children[1]]);
  };
  return clear(clear, root());
}

}  // namespace segre::detail
