#include "spline/patch.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

template <class Entry>
void check_rows(const std::vector<std::vector<Entry>>& net, std::size_t columns, const char* field) {
  for (std::size_t i = 0; i < net.size(); ++i) {
    if (net[i].size() != columns)
      throw InvalidInput(field, "row " + std::to_string(i) + " has " + std::to_string(net[i].size()) +
                                    " entries, but needs " + std::to_string(columns));
  }
}

const NurbsSurface& checked(const NurbsSurface& surface) {
  const std::size_t rows = surface.points.size();
  const std::size_t columns = rows > 0 ? surface.points[0].size() : 0;
  check_rows(surface.points, columns, "points");
  if (rows * columns > max_control_points)
    throw InvalidInput("points", "are more than the limit of " + std::to_string(max_control_points));
  check_knots(surface.knots_u, surface.degree[0], rows, "knots_u");
  check_knots(surface.knots_v, surface.degree[1], columns, "knots_v");
  // Each span is held as a Bézier patch of its own.
  constexpr std::size_t most_bezier_points = 16 * max_control_points;
  if (Knots(surface.knots_u, surface.degree[0]).spans().size() *
          Knots(surface.knots_v, surface.degree[1]).spans().size() * (surface.degree[0] + 1) * (surface.degree[1] + 1) >
      most_bezier_points)
    throw InvalidInput(
        "points", "make more Bézier points at this degree than the limit of " + std::to_string(most_bezier_points));
  if (!surface.weights.empty() && surface.weights.size() != rows)
    throw InvalidInput("weights", "must have as many rows as the points");
  check_rows(surface.weights, columns, "weights");
  for (std::size_t k = 0; k < rows * columns; ++k) {
    check_position(surface.points[k / columns][k % columns], "points");
    if (!surface.weights.empty()) check_weight(surface.weights[k / columns][k % columns]);
  }
  return surface;
}

/// Improves a step to the foot of `offset` in the tangent plane. That step converges slowly, or not at all, when the
/// distance is not small beside the radius of curvature. Newton's step allows for the distance, and Chebyshev's for the
/// bend of the parameter lines. Each is taken only where it leads the same way.
Vector2 to_second_order(const Foot& foot, const Vector3& offset, const std::array<Vector3, 2>& dual, Vector2 move) {
  // Near a centre of curvature, Newton's step is more than this many times as long, and means nothing.
  constexpr double most_stretch = 4;
  const auto& [first, second] = std::tie(foot.jet.first, foot.jet.second);
  const Vector3 height = offset - move[0] * first[0] - move[1] * first[1];
  if (foot.held != std::array{0, 0}) {
    const std::size_t axis = foot.held[0] == 0 ? 0 : 1;
    return move / std::max(1 - height.dot(second[2 * axis]) / first[axis].squaredNorm(), 1 / most_stretch);
  }
  const Eigen::Matrix2d inverse_metric{{dual[0].squaredNorm(), dual[0].dot(dual[1])},
                                       {dual[0].dot(dual[1]), dual[1].squaredNorm()}};
  const Eigen::Matrix2d bend{{height.dot(second[0]), height.dot(second[1])},
                             {height.dot(second[1]), height.dot(second[2])}};
  const Eigen::Matrix2d rate = Eigen::Matrix2d::Identity() - inverse_metric * bend;
  // Its eigenvalues are real, and the lesser is at least the determinant over the trace.
  const double determinant = rate(0, 0) * rate(1, 1) - rate(0, 1) * rate(1, 0);
  if (!(rate.trace() > 0 && most_stretch * determinant > rate.trace())) return move;
  move =
      Vector2(rate(1, 1) * move[0] - rate(0, 1) * move[1], rate(0, 0) * move[1] - rate(1, 0) * move[0]) / determinant;
  const Vector3 sag = move[0] * (move[0] / 2 * second[0] + move[1] * second[1]) + square(move[1]) / 2 * second[2];
  const bool slight =
      square(most_stretch) * sag.squaredNorm() < (move[0] * first[0] + move[1] * first[1]).squaredNorm();
  return slight ? Vector2(move - Vector2(dual[0].dot(sag), dual[1].dot(sag))) : move;
}

}  // namespace

Cell::Cell(Net<Vector4> points, const Rectangle& over)
    : net(std::move(points)), range(over), box(box_round(net.entries)) {}

std::array<Cell, 2> Cell::halves(int axis) const {
  Net<Vector4> second = net;
  Net<Vector4> first = second.halve(axis);
  std::array ranges{range, range};
  ranges[0][axis].second = ranges[1][axis].first = middle(range[axis]);
  return {Cell(std::move(first), ranges[0]), Cell(std::move(second), ranges[1])};
}

Vector3 Cell::point(double s, double t) const {
  Polygon<Vector4> column;
  for (std::size_t i = 0; i < net.rows; ++i) {
    Polygon<Vector4> row;
    row.append(std::span(&net(i, 0), net.columns));
    column.push_back(value_and_slope(row, t).first);
  }
  return projected(value_and_slope(column, s).first);
}

bool Cell::turns(int axis) const {
  // A quarter of a circle each way keeps within 60° of its mean direction.
  constexpr double least_cosine = 0.49;
  const std::size_t stride = axis == 0 ? net.columns : 1;
  SmallVector<Vector3, 32> legs;
  Vector3 mean = Vector3::Zero();
  for (std::size_t k = 0; k + stride < net.entries.size(); ++k) {
    if (axis == 0 || (k + 1) % net.columns != 0)
      mean += legs.emplace_back(projected(net.entries[k + stride]) - projected(net.entries[k]));
  }
  const double negligible = coordinate_rounding * (max_norm(center()) + radius());
  return std::ranges::any_of(
      legs, [&](const Vector3& leg) { return leg.dot(mean) < (least_cosine * leg.norm() - negligible) * mean.norm(); });
}

double Cell::length(int axis) const {
  const std::size_t count = axis == 0 ? net.rows : net.columns;
  const std::size_t across = axis == 0 ? net.columns : net.rows;
  double longest = 0;
  for (const std::size_t row : {std::size_t{0}, across / 2, across - 1}) {
    const auto at = [&](std::size_t k) { return projected(axis == 0 ? net(k, row) : net(row, k)); };
    longest = std::max(longest, (at(count / 2) - at(0)).norm() + (at(count - 1) - at(count / 2)).norm());
  }
  return longest;
}

Patch::Patch(const NurbsSurface& surface)
    : given(checked(surface)),
      domain{knots(0).domain(), knots(1).domain()},
      origin_(given.points[0][0]),
      net_{given.points.size(), given.points[0].size()} {
  net_.entries.reserve(net_.rows * net_.columns);
  for (std::size_t i = 0; i < net_.rows; ++i) {
    for (std::size_t j = 0; j < net_.columns; ++j)
      net_.entries.push_back(weighted(given.points[i][j] - origin_, given.weights.empty() ? 1 : given.weights[i][j]));
  }
  const Knots u = knots(0);
  const Knots v = knots(1);
  const std::array spans{u.spans(), v.spans()};
  counts = {spans[0].size(), spans[1].size()};
  cells.reserve(spans[0].size() * spans[1].size());
  for (const std::size_t i : spans[0]) {
    Net<Vector4> strip{u.degree + 1, net_.columns};
    const Vector4* first = &net_(i - u.degree, 0);
    strip.entries.assign(first, first + strip.rows * strip.columns);
    for (std::size_t column = 0; column < strip.columns; ++column) u.to_bezier(i, &strip(0, column), strip.columns);
    for (const std::size_t j : spans[1]) {
      checkpoint();
      Net<Vector4> net{u.degree + 1, v.degree + 1};
      net.entries.reserve(net.rows * net.columns);
      for (std::size_t row = 0; row < net.rows; ++row) {
        const Vector4* start = &strip(row, j - v.degree);
        net.entries.insert(net.entries.end(), start, start + net.columns);
        v.to_bezier(j, &net(row, 0));
      }
      for (Vector4& point : net.entries) point.head<3>() += point.w() * origin_;
      cells.emplace_back(std::move(net), Rectangle{{{u.values[i], u.values[i + 1]}, {v.values[j], v.values[j + 1]}}});
    }
  }
  nodes.reserve(2 * cells.size());
  build_tree({0, 0}, {spans[0].size(), spans[1].size()}, spans[1].size());
  measure_sides();
  if (std::max(side_lengths_[0][0] + side_lengths_[0][1], cells[cells.size() / 2].length(0)) == 0 ||
      std::max(side_lengths_[1][0] + side_lengths_[1][1], cells[cells.size() / 2].length(1)) == 0)
    throw InvalidInput("points", "make a point or a curve, and no surface");
  recognise(*this);
  find_creases();
}

std::size_t Patch::build_tree(std::array<std::size_t, 2> low, std::array<std::size_t, 2> high, std::size_t columns) {
  const std::size_t axis = high[0] - low[0] >= high[1] - low[1] ? 0 : 1;
  if (high[axis] - low[axis] == 1) {
    const std::size_t cell = low[0] * columns + low[1];
    nodes.push_back({cells[cell].box, {cell, 0}, true});
  } else {
    std::array cuts{high, low};
    cuts[0][axis] = cuts[1][axis] = (low[axis] + high[axis]) / 2;
    const std::array children{build_tree(low, cuts[0], columns), build_tree(cuts[1], high, columns)};
    nodes.push_back({hull(nodes[children[0]].box, nodes[children[1]].box), children, false});
  }
  return nodes.size() - 1;
}

const Cell& Patch::cell_at(const Vector2& uv) const {
  const auto index = [&](int axis) {
    const auto before = [&](std::size_t k) {
      return (axis == 0 ? cell(k, 0) : cell(0, k)).range[axis].second <= uv[axis];
    };
    std::size_t low = 0;
    for (std::size_t high = counts[axis] - 1; low < high;) {
      const std::size_t mid = (low + high) / 2;
      before(mid) ? low = mid + 1 : high = mid;
    }
    return low;
  };
  return cell(index(0), index(1));
}

void Patch::measure_sides() {
  for (const int axis : {0, 1}) {
    const std::array sides{border(axis, false), border(axis, true)};
    for (std::size_t k = 0; k < sides[0].points.size(); ++k) {
      const double lean = sides[0].weights[k] * sides[1].weights[0] / (sides[1].weights[k] * sides[0].weights[0]) - 1;
      seam_gaps_[1 - axis] =
          std::max(seam_gaps_[1 - axis], (sides[0].points[k] - sides[1].points[k]).norm() + abs(lean) * size());
      for (const std::size_t end : {0, 1})
        side_lengths_[axis][end] =
            std::max(side_lengths_[axis][end], (sides[end].points[k] - sides[end].points[0]).norm());
    }
  }
}

NurbsCurve Patch::curve_at(int axis, double t) const {
  const Knots other = knots(1 - axis);
  const Basis basis(other, t, 0);
  NurbsCurve curve{given.degree[axis], axis == 0 ? given.knots_u : given.knots_v};
  for (std::size_t k = 0; k < (axis == 0 ? net_.rows : net_.columns); ++k) {
    Vector4 point = Vector4::Zero();
    for (std::size_t i = 0; i <= other.degree; ++i)
      point += basis.derivatives[0][i] * (axis == 0 ? net_(k, basis.first + i) : net_(basis.first + i, k));
    curve.points.emplace_back(origin_ + projected(point));
    curve.weights.push_back(point.w());
  }
  return curve;
}

SurfaceJet Patch::at(const Vector2& uv) const {
  const Basis u(knots(0), uv.x(), 2);
  const Basis v(knots(1), uv.y(), 2);
  // The point, then by u, v, u u, u v and v v.
  std::array<Vector4, 6> sums;
  vectorised([&] {
    std::array<Quad, 6> totals{};
    for (int i = 0; i <= given.degree[0]; ++i) {
      std::array<Quad, 3> row{};
      const Vector4* points = &net_(u.first + i, v.first);
      for (int j = 0; j <= given.degree[1]; ++j) {
        const Quad point{points[j][0], points[j][1], points[j][2], points[j][3]};
        for (std::size_t order = 0; order < 3; ++order) row[order] += v.derivatives[order][j] * point;
      }
      totals[0] += u.derivatives[0][i] * row[0];
      totals[1] += u.derivatives[1][i] * row[0];
      totals[2] += u.derivatives[0][i] * row[1];
      totals[3] += u.derivatives[2][i] * row[0];
      totals[4] += u.derivatives[1][i] * row[1];
      totals[5] += u.derivatives[0][i] * row[2];
    }
    for (std::size_t k = 0; k < sums.size(); ++k) sums[k] = {totals[k][0], totals[k][1], totals[k][2], totals[k][3]};
  });
  const double inverse = 1 / sums[0].w();
  const Vector3 point = sums[0].head<3>() * inverse;
  const auto quotient = [&](std::size_t k, const Vector3& more) -> Vector3 {
    return (sums[k].head<3>() - sums[k].w() * point - more) * inverse;
  };
  const Vector3 du = quotient(1, Vector3::Zero());
  const Vector3 dv = quotient(2, Vector3::Zero());
  return {origin_ + point,
          {du, dv},
          {quotient(3, 2 * sums[1].w() * du), quotient(4, sums[1].w() * dv + sums[2].w() * du),
           quotient(5, 2 * sums[2].w() * dv)},
          {u.first + given.degree[0], v.first + given.degree[1]}};
}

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
  for (int step = 0; step < most_steps; ++step) {
    checkpoint();
    for (const int axis : {0, 1}) {
      double& t = foot.uv[axis];
      t = wraps[axis] ? wrapped(t, domain[axis].first, 2 * half_width(domain[axis]))
                      : std::clamp(t, room[axis].first, room[axis].second);
    }
    foot.jet = at(foot.uv);
    const Vector3 offset = x - foot.jet.point;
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
    move = to_second_order(foot, offset, dual, move);
    foot.uv +=
        move / std::max({1.0, 2 * abs(move[0]) / half_width(domain[0]), 2 * abs(move[1]) / half_width(domain[1])});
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
  const auto& points = cell.net.entries;
  const auto index = static_cast<std::size_t>(
      std::ranges::min_element(points, {}, [&](const Vector4& p) { return (projected(p) - x).squaredNorm(); }) -
      points.begin());
  const auto start = [&](int axis, std::size_t k, std::size_t count) {
    return std::lerp(cell.range[axis].first, cell.range[axis].second,
                     (static_cast<double>(k) + 0.25) / (static_cast<double>(count) - 0.5));
  };
  for (const Vector2& uv : {Vector2(start(0, index / cell.net.columns, cell.net.rows),
                                    start(1, index % cell.net.columns, cell.net.columns)),
                            middle(cell.range)}) {
    const Foot found = foot(x, uv, query.tolerance);
    const Vector3 offset = x - found.jet.point;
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
  if (depth == 0 || !(distance(cell.box, x) < max_distance / 2)) return;
  const std::array turns{cell.turns(0), cell.turns(1)};
  if (!turns[0] && !turns[1]) return;
  for (const Cell& half : cell.halves(turns[0] && turns[1] ? depth % 2 : turns[0] ? 0 : 1)) {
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

double Patch::grain(const Foot& foot) const {
  double least = infinity;
  for (const int axis : {0, 1}) {
    const Knots along = knots(axis);
    const std::size_t span = foot.jet.spans[axis];
    // The support of a basis function, so that one short span does not count for much.
    least = std::min(least, (along.values[span + along.degree] - along.values[span + 1 - along.degree]) *
                                foot.jet.first[axis].norm());
  }
  return least;
}

}  // namespace segre::detail

segre::Surface::Surface(const NurbsSurface& patch)
    : data_{.natural = {.shape = detail::Shape::patch},
            .given = {},
            .patch = std::make_shared<const detail::Patch>(patch)} {
  data_.given = std::shared_ptr<const NurbsSurface>(data_.patch, &data_.patch->given);
}
