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

bool Cell::twists() const {
  const auto normal = [&](std::size_t i, std::size_t j) {
    const auto leg = [&](std::size_t k, std::size_t l) -> Vector3 {
      return projected(net(k, l)) - projected(net(i, j));
    };
    return cross(i == 0 ? leg(1, j) : -leg(i - 1, j), j == 0 ? leg(i, 1) : -leg(i, j - 1));
  };
  const std::size_t i = net.rows - 1;
  const std::size_t j = net.columns - 1;
  // A quarter of a circle turns them by a right angle, but for rounding.
  const auto apart = [](const Vector3& a, const Vector3& b) { return a.dot(b) < -sqrt(epsilon) * a.norm() * b.norm(); };
  return apart(normal(0, 0), normal(i, j)) || apart(normal(0, j), normal(i, 0));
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
  return vectorised([&] {
    const std::array along{knots(0), knots(1)};
    const std::array spans{along[0].span_of(uv.x()), along[1].span_of(uv.y())};
    std::array<Basis::Row, 3> u;
    std::array<Basis::Row, 3> v;
    with_fixed_degree(along[0].degree,
                      [&](auto degree) { fill_basis(along[0], spans[0], degree, fixed<2>, uv.x(), u); });
    // The point, then by u, v, u u, u v and v v.
    std::array<Quad, 6> sums{};
    with_fixed_degree(along[1].degree, [&](auto degree) {
      fill_basis(along[1], spans[1], degree, fixed<2>, uv.y(), v);
      const Vector4* points = &net_(spans[0] - along[0].degree, spans[1] - degree);
      for (std::size_t i = 0; i <= along[0].degree; ++i) {
        const auto point = [&](std::size_t j) {
          const Vector4& x = points[i * net_.columns + j];
          return Quad{x[0], x[1], x[2], x[3]};
        };
        std::array row{v[0][0] * point(0), v[1][0] * point(0), v[2][0] * point(0)};
        for (std::size_t j = 1; j <= degree; ++j) {
          for (std::size_t order = 0; order < 3; ++order) row[order] += v[order][j] * point(j);
        }
        sums[0] += u[0][i] * row[0];
        sums[1] += u[1][i] * row[0];
        sums[2] += u[0][i] * row[1];
        sums[3] += u[2][i] * row[0];
        sums[4] += u[1][i] * row[1];
        sums[5] += u[0][i] * row[2];
      }
    });
    const double inverse = 1 / sums[0][3];
    const Quad point = inverse * sums[0];
    const auto rest = [&](std::size_t k) { return sums[k] - sums[k][3] * point; };
    const Quad du = inverse * rest(1);
    const Quad dv = inverse * rest(2);
    const auto head = [](const Quad& x) { return Vector3(x[0], x[1], x[2]); };
    return SurfaceJet{origin_ + head(point),
                      {head(du), head(dv)},
                      {head(inverse * (rest(3) - 2 * sums[1][3] * du)),
                       head(inverse * (rest(4) - (sums[1][3] * dv + sums[2][3] * du))),
                       head(inverse * (rest(5) - 2 * sums[2][3] * dv))},
                      spans};
  });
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
