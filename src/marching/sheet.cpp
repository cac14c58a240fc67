#include "marching/sheet.hpp"

#include "geometry/boxes.hpp"
#include "numeric/linear/symmetric.hpp"
#include "spline/chart.hpp"

namespace segre::detail {
namespace {

Probe on_revolved(const Natural& surface, const Vector3& x, double sheet) {
  const Vector3 offset = x - surface.point;
  const double height = offset.dot(surface.axis);
  if (surface.shape == Shape::plane) return {height, surface.axis};
  const Vector3 radial = offset - height * surface.axis;
  const double from_axis = std::max(radial.norm(), epsilon * epsilon * surface.magnitude + 1 / square(max_length));
  const Vector3 out = radial.isZero(0) ? perpendicular(surface.axis.isZero(0) ? Vector3::UnitZ() : surface.axis)
                                       : Vector3(radial / from_axis);
  if (surface.shape == Shape::sphere)
    return {from_axis - surface.radius, out, (Eigen::Matrix3d::Identity() - out * out.transpose()) / from_axis};
  const Vector3 round = cross(surface.axis, out);
  if (surface.shape != Shape::torus) {
    return {from_axis * surface.cosine - abs(height) * surface.sine - surface.radius,
            surface.cosine * out - std::copysign(surface.sine, height) * surface.axis,
            (surface.cosine / from_axis) * round * round.transpose()};
  }
  if (sheet == 0) sheet = nearer_sheet(surface, from_axis, height);
  const double tube = std::max(from_spine(surface, sheet * from_axis, height), epsilon * surface.radius);
  const double cosine = (from_axis - sheet * surface.major) / tube;
  const Vector3 meridian = cosine * surface.axis - (height / tube) * out;
  return {tube - surface.radius,
          cosine * out + (height / tube) * surface.axis,
          (cosine / from_axis) * round * round.transpose() + (1 / tube) * meridian * meridian.transpose(),
          {sheet, 0}};
}

Probe on_quadric(const Implicit& surface, const Vector3& x) {
  const Point4<double> y = homogeneous(surface.frame.to_local(x), 1);
  const Point4<double> image = times(surface.matrix, y);
  const double slope = std::max(head(image).norm(), epsilon * epsilon);
  const Vector3 normal = head(image) / slope;
  Eigen::Matrix3d quadratic;
  quadratic << head(surface.matrix[0]), head(surface.matrix[1]), head(surface.matrix[2]);
  const Eigen::Matrix3d flat = Eigen::Matrix3d::Identity() - normal * normal.transpose();
  return {surface.frame.scale * dot(image, y) / (2 * slope), normal,
          flat * quadratic * flat / (slope * surface.frame.scale)};
}

/// The net of plane · (x − origin, w).
Net<double> height(const Net<Vector4>& net, const Vector3& origin, const Point4<double>& plane) {
  Net<double> result{net.rows, net.columns};
  result.entries.reserve(net.entries.size());
  for (const Vector4& point : net.entries)
    result.entries.push_back(head(plane).dot(point.head<3>() - point.w() * origin) + plane[3] * point.w());
  return result;
}

/// Σ factor · height².
Net<double> squares(const Net<Vector4>& net, const Vector3& origin,
                    std::initializer_list<std::pair<double, Point4<double>>> terms) {
  struct Entry {
    std::size_t place;
    Point4<double> heights{};
  };
  Net<double> total{2 * net.rows - 1, 2 * net.columns - 1};
  total.entries.resize(total.rows * total.columns);
  Point4<double> factors{};
  std::ranges::transform(terms, factors.begin(), [](const auto& term) { return term.first; });
  const std::array weights{binomials(net.rows - 1), binomials(net.columns - 1)};
  SmallVector<Entry, 16> entries;
  for (std::size_t i = 0; i < net.rows; ++i) {
    for (std::size_t j = 0; j < net.columns; ++j) {
      const Vector4& point = net(i, j);
      const Point4<double> x =
          (weights[0][i] * weights[1][j]) * homogeneous(point.head<3>() - point.w() * origin, point.w());
      Entry entry{i * total.columns + j};
      std::ranges::transform(terms, entry.heights.begin(), [&](const auto& term) { return dot(term.second, x); });
      Point4<double> scaled;
      for (std::size_t k = 0; k < 4; ++k) scaled[k] = factors[k] * entry.heights[k];
      total.entries[2 * entry.place] += dot(scaled, entry.heights);
      for (const Entry& other : entries) total.entries[entry.place + other.place] += 2 * dot(scaled, other.heights);
      entries.push_back(entry);
    }
  }
  weigh(total, true);
  return total;
}

}  // namespace

Sheet::Sheet(const Surface& surface, const Frame& frame, double tolerance)
    : natural(natural_of(surface)), patch(patch_of(surface, tolerance / 16)), tolerance_(tolerance) {
  if (patch) bounds = patch->root().box;
  if (natural.shape == Shape::general) quadric.emplace(natural, surface.get_if<Quadric>(), frame);
  if (natural.shape == Shape::sphere || natural.shape == Shape::torus) {
    const Vector3 half = natural.major * (1 - natural.axis.array().square()).max(0).sqrt() + natural.radius;
    bounds = {natural.point - half, natural.point + half};
  }
}

Probe Sheet::on_patch(const Vector3& x, const Foot& foot) const {
  const SurfaceJet& jet = foot.jet;
  Probe probe{.normal = unit(cross(jet.first[0], jet.first[1])),
              .uv = foot.uv,
              .dual = jet.dual(),
              .grain = patch->grain(foot)};
  const auto& [du, dv] = probe.dual;
  const Vector3 by_u = probe.normal.dot(jet.second[0]) * du + probe.normal.dot(jet.second[1]) * dv;
  const Vector3 by_v = probe.normal.dot(jet.second[1]) * du + probe.normal.dot(jet.second[2]) * dv;
  probe.bend = -(by_u * du.transpose() + by_v * dv.transpose());
  for (const int axis : {0, 1}) {
    if (patch->closed(axis, tolerance_)) continue;
    if (!patch->collapsed(1 - axis, false, tolerance_)) probe.room[axis].first = patch->domain[axis].first;
    if (!patch->collapsed(1 - axis, true, tolerance_)) probe.room[axis].second = patch->domain[axis].second;
  }
  probe.move(x - jet.point);
  // Nor does a face go on beyond a crease.
  if (const Vector3 offset = x - jet.point; foot.at_crease && probe.outside <= 0 && offset.norm() > tolerance_ / 16) {
    const double side = std::copysign(1.0, probe.distance);
    probe = {side * offset.norm(), side * unit(offset), Eigen::Matrix3d::Zero(), foot.uv,
             probe.dual,           probe.room,          probe.outside,           probe.grain};
  }
  // Beyond a corner, the two borders do not go on.
  if (foot.held[0] != 0 && foot.held[1] != 0 && probe.outside > -infinity)
    probe.outside = std::max(probe.outside, across(x - jet.point, probe.normal).norm());
  // A search that is lost says nothing about the distance.
  if (!foot.settled || !std::isfinite(probe.distance))
    probe = {(x - jet.point).norm(), unit(x - jet.point), Eigen::Matrix3d::Zero(), foot.uv};
  return probe;
}

Probe Sheet::probe(const Vector3& x, const Vector2& uv) const {
  if (!patch) return quadric ? on_quadric(*quadric, x) : on_revolved(natural, x, uv.x());
  Foot foot = patch->foot(x, uv, tolerance_);
  const auto at_pole = [&](int axis) {
    return foot.held[axis] != 0 && patch->collapsed(1 - axis, foot.held[axis] > 0, tolerance_);
  };
  if (!foot.settled || foot.at_crease || at_pole(0) || at_pole(1))
    foot = patch->nearest(x, (x - foot.jet.point).norm(), tolerance_).value_or(foot);
  return on_patch(x, foot);
}

std::pair<double, double> Sheet::gap(const Vector3& x, const Vector2& uv) const {
  if (natural.shape < Shape::general) return {distance(natural, x), -infinity};
  if (natural.shape == Shape::torus && uv.x() != 0) {
    const Vector3 offset = x - natural.point;
    const double out = uv.x() * across(offset, natural.axis).norm();
    return {from_spine(natural, out, offset.dot(natural.axis)) - natural.radius, -infinity};
  }
  const Probe whole = probe(x, uv);
  return {whole.distance, whole.outside};
}

std::optional<Probe> Sheet::locate(const Vector3& x, double max_distance) const {
  if (!patch) return probe(x, {0, 0});
  const std::optional<Foot> foot = patch->nearest(x, max_distance, tolerance_);
  return foot ? std::optional(on_patch(x, *foot)) : std::nullopt;
}

Net<double> Sheet::compose(const Net<Vector4>& net) const {
  if (quadric) {
    const Frame& frame = quadric->frame;
    const Diagonal<double, 4> diagonal = diagonalise(quadric->matrix);
    const auto term = [&](std::size_t i) {
      const Point4<double> plane = times(quadric->matrix, diagonal.basis[i]);
      return std::pair(abs(diagonal.values[i]) > epsilon ? 1 / diagonal.values[i] : 0,
                       homogeneous(head(plane) / frame.scale, plane[3]));
    };
    return squares(net, frame.origin, {term(0), term(1), term(2), term(3)});
  }
  const Vector3& origin = natural.point;
  if (natural.shape == Shape::plane) return height(net, origin, homogeneous(natural.axis, 0));
  const Vector3 axis = natural.shape == Shape::sphere ? Vector3::UnitZ() : natural.axis;
  const Point4<double> x = homogeneous(perpendicular(axis), 0);
  const Point4<double> y = homogeneous(cross(axis, head(x)), 0);
  const Point4<double> z = homogeneous(axis, 0);
  const Point4<double> w{{0, 0, 0, 1}};
  const double r = natural.radius;
  if (natural.shape == Shape::sphere) return squares(net, origin, {{1, x}, {1, y}, {1, z}, {-r * r, w}});
  if (natural.shape != Shape::torus)
    return squares(
        net, origin,
        {{square(natural.cosine), x}, {square(natural.cosine), y}, {-1, homogeneous(natural.sine * axis, r)}});
  // (|x|² − R² − r²)² + 4 R² (z² − r²), whose terms cancel least on a slender torus.
  const Net<double> ball = squares(net, origin, {{1, x}, {1, y}, {1, z}, {-(square(natural.major) + r * r), w}});
  const Net<double> slab =
      product(squares(net, origin, {{1, z}, {-r * r, w}}), squares(net, origin, {{4 * square(natural.major), w}}));
  Net<double> total = product(ball, ball);
  for (std::size_t k = 0; k < total.entries.size(); ++k) total.entries[k] += slab.entries[k];
  return total;
}

Interval Sheet::steepness(const Net<Vector4>& net, const Box& box) const {
  Interval weights(infinity, 0);
  for (const Vector4& point : net.entries)
    weights = {std::min(weights.first, point.w()), std::max(weights.second, point.w())};
  if (natural.shape == Shape::plane) return weights;
  const Vector3 center = (box.low + box.high) / 2;
  const Vector3 offset = center - natural.point;
  // At a point that is `beyond` farther than the centre from where the surface is singular.
  const auto at = [&](double weight, double beyond) {
    if (quadric)
      return square(weight) * (quadric->slope(center) + 2 * quadric->bend * beyond / quadric->frame.scale) /
             quadric->frame.scale;
    if (natural.shape != Shape::torus)
      return square(weight) * 2 * (natural.radius + natural.cosine * natural.sine * (offset.norm() + beyond));
    const double from_axis = std::min(across(offset, natural.axis).norm() + beyond, natural.major + natural.radius);
    return square(square(weight)) * 8 * natural.radius * natural.major * from_axis;
  };
  const double radius = diagonal(box) / 2 + tolerance_;
  return {std::max(at(weights.first, -radius), 0.0), at(weights.second, radius)};
}

std::optional<Vector2> Sheet::smooth_inward(const Vector2& uv) const {
  // Over the tolerance the normal then turns by a degree at most.
  constexpr double least_radius = 64;
  const Vector2 center = middle(patch->domain);
  const Vector2 offset = center - uv;
  const int axis =
      abs(offset[0]) * half_width(patch->domain[1]) > abs(offset[1]) * half_width(patch->domain[0]) ? 0 : 1;
  const Vector3 start = patch->at(uv).point;
  for (double share = sqrt(epsilon); share < 1; share *= 2) {
    const Vector2 inside = uv + share * offset[axis] * Vector2::Unit(axis);
    const Foot foot{inside, patch->at(inside), {}, true};
    if ((foot.jet.point - start).norm() > tolerance_ &&
        on_patch(foot.jet.point, foot).bend.norm() * tolerance_ * least_radius < 1)
      return inside;
  }
  return std::nullopt;
}

SmallVector<Vector3, 2> Sheet::singular_points() const {
  return natural.shape == Shape::sphere ? SmallVector<Vector3, 2>() : points_on_axis(natural, natural.axis);
}

double Sheet::singular_extent(double limit) const {
  // That is enough for a cone whose half-angle is 4° or more.
  constexpr double beside_apex = 64;
  if (natural.shape != Shape::torus) return beside_apex * limit;
  // At a height h above the centre of a horn torus, the radius is h² / 2 r. A spindle adds h × the slope at its apex.
  constexpr double thin = 4;
  const double height = sqrt(square(natural.radius) - square(natural.major));
  const double twice = 2 * thin * limit * natural.major;
  return std::max(beside_apex * limit, twice / (height + sqrt(square(height) + twice)));
}

}  // namespace segre::detail
