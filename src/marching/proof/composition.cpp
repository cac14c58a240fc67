#include "marching/proof/composition.hpp"

#include <Eigen/LU>

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "marching/proof/feet.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// That of a marched curve. With two degrees of 25 and an arc of that, the product is still within Pascal's triangle.
constexpr std::size_t foot_degree = 4;

/// The extrema of a Chebyshev polynomial, on [0, 1].
double node(std::size_t k) { return (1 - std::cos(pi * static_cast<double>(k) / foot_degree)) / 2; }

/// Through values at the nodes. Its coefficients are kept in [0, 1], and so its values are.
Bernstein interpolated(const Bernstein& values) {
  using Square = Eigen::Matrix<double, foot_degree + 1, foot_degree + 1>;
  static const Square inverse = Square::NullaryExpr([](Eigen::Index i, Eigen::Index k) {
                                  const double t = node(static_cast<std::size_t>(i));
                                  return binomials(foot_degree)[k] * std::pow(t, k) * std::pow(1 - t, foot_degree - k);
                                }).inverse();
  Bernstein result;
  for (Eigen::Index k = 0; k < inverse.rows(); ++k) {
    const double value = inverse.row(k).dot(Eigen::Map<const Eigen::Vector<double, foot_degree + 1>>(values.data()));
    result.push_back(value > 0 ? std::min(value, 1.0) : 0);
  }
  return result;
}

/// The Bernstein functions of a degree, at f(t).
std::vector<Bernstein> basis_at(const Bernstein& f, std::size_t degree) {
  Bernstein rest;
  for (const double value : f) rest.push_back(1 - value);
  std::vector<Bernstein> rising{{1.0}};
  std::vector<Bernstein> falling{{1.0}};
  for (std::size_t k = 0; k < degree; ++k) {
    rising.push_back(product(rising.back(), f));
    falling.push_back(product(falling.back(), rest));
  }
  for (std::size_t k = 0; k <= degree; ++k)
    rising[k] = product(product(rising[k], falling[degree - k]), {binomials(degree)[k]});
  return rising;
}

/// The four homogeneous coordinates of a net at (u(t), v(t)).
std::array<Bernstein, 4> composed(const Net<Vector4>& net, const Bernstein& u, const Bernstein& v) {
  const std::vector<Bernstein> rows = basis_at(u, net.rows - 1);
  const std::vector<Bernstein> columns = basis_at(v, net.columns - 1);
  std::array<Bernstein, 4> result;
  for (int c = 0; c < 4; ++c) {
    for (std::size_t i = 0; i < net.rows; ++i) {
      Bernstein row(columns[0].size());
      for (std::size_t j = 0; j < net.columns; ++j) {
        for (std::size_t k = 0; k < row.size(); ++k) row[k] += net(i, j)[c] * columns[j][k];
      }
      result[c] = i == 0 ? product(rows[i], row) : sum(result[c], 1, product(rows[i], row));
    }
  }
  return result;
}

/// Homogeneous Bézier point k of the quarter of the unit circle round an angle.
Vector3 round_angle(double angle, std::size_t k) {
  const double turned = angle + (static_cast<double>(k) - 1) * pi / 4;
  return {std::cos(turned), std::sin(turned), k == 1 ? sqrt(0.5) : 1};
}

Net<Vector4> torus_round(const Surface& surface, const Vector2& uv) {
  const Natural& torus = natural_of(surface);
  const auto [center, x, y, z] = default_placement(surface);
  Net<Vector4> net{3, 3};
  for (std::size_t k = 0; k < 9; ++k) {
    const Vector3 turn = round_angle(uv.x(), k / 3);
    const Vector3 tube = round_angle(uv.y(), k % 3);
    const Vector3 point = (torus.major * tube[2] + torus.radius * tube[0]) * (turn[0] * x + turn[1] * y) +
                          turn[2] * (torus.radius * tube[1] * z + tube[2] * center);
    net.entries.emplace_back(point.x(), point.y(), point.z(), turn[2] * tube[2]);
  }
  return net;
}

}  // namespace

CompositionProof::CompositionProof(const Surface& surface, std::optional<double> tolerance)
    : surface_(surface),
      patch_(patch_of(surface).get()),
      tolerance_(tolerance),
      magnitude_(patch_ != nullptr ? patch_->root().box.low.norm() + patch_->size()
                                   : 2 * natural_of(surface).magnitude),
      chart_(surface, std::nullopt, std::max(tolerance.value_or(0) / 16, marching_rounding * magnitude_)),
      near_(patch_ != nullptr ? middle(patch_->domain) : Vector2::Zero()),
      goal_(tolerance.value_or(0)) {}

CompositionProof::Feet CompositionProof::feet_on_patch(const std::vector<Vector3>& points) {
  const double fine = chart_.tolerance();
  const Vector3 x = origin_ + points[points.size() / 2];
  near_ = near_foot(*patch_, x, near_, std::max(usable_share * goal_, fine), fine);
  const Cell& cell = patch_->cell_at(near_);
  Feet feet{cell.net, {}, (patch_->at(near_).point - x).norm()};
  for (const Vector3& point : points) {
    const Vector2 uv = followed_foot(*patch_, origin_ + point, near_, fine);
    for (const int axis : {0, 1})
      feet.shares[axis].push_back((uv[axis] - cell.range[axis].first) / (2 * half_width(cell.range[axis])));
  }
  return feet;
}

CompositionProof::Feet CompositionProof::feet_on_torus(const std::vector<Vector3>& points) const {
  const Vector3 x = origin_ + points[points.size() / 2];
  const Vector2 center = chart_.invert(x, std::nullopt);
  Feet feet{torus_round(surface_, center), {}, (chart_.at(center).point - x).norm()};
  for (const Vector3& point : points) {
    const Vector2 uv = chart_.invert(origin_ + point, center);
    for (const int axis : {0, 1})
      feet.shares[axis].push_back((1 + std::tan((uv[axis] - center[axis]) / 2) / std::tan(pi / 8)) / 2);
  }
  return feet;
}

bool CompositionProof::refine(BezierCell& cell, int depth) {
  constexpr Work cell_work = 30 * step_work;
  checkpoint(cell_work);
  double whole = infinity;
  if (const std::optional<Enclosure> hull = cell.enclosure()) {
    Polygon<Vector4> arc;
    std::array<Bernstein, 4> curve;
    for (std::size_t k = 0; k < hull->hull.size(); ++k) {
      arc.push_back(weighted(hull->hull[k], cell.weight(k) / cell.weight(0)));
      for (int c = 0; c < 4; ++c) curve[c].push_back(arc.back()[c]);
    }
    std::vector<Vector3> points;
    for (std::size_t k = 0; k <= foot_degree; ++k) points.push_back(projected(value_and_slope(arc, node(k)).first));
    Feet feet = patch_ != nullptr ? feet_on_patch(points) : feet_on_torus(points);
    for (Vector4& point : feet.net.entries) point.head<3>() -= point.w() * origin_;
    const std::array<Bernstein, 4> image =
        composed(feet.net, interpolated(feet.shares[0]), interpolated(feet.shares[1]));
    const Bernstein weights = product(image[3], curve[3]);
    std::array<Bernstein, 3> gaps;
    for (int c = 0; c < 3; ++c) gaps[c] = sum(product(image[c], curve[3]), -1, product(curve[c], image[3]));
    whole = 0;
    for (std::size_t k = 0; k < weights.size(); ++k) {
      const double gap = Vector3(gaps[0][k], gaps[1][k], gaps[2][k]).norm() / weights[k];
      whole = gap >= 0 ? std::max(whole, gap) : infinity;
    }
    // Every step is a mean with positive weights. Inserting a cell's knots rounds three times for each degree, in the
    // surface's coordinates. Each degree of the composition, and each term of a product, adds two about the origin.
    const auto degrees = static_cast<double>(feet.net.rows + feet.net.columns);
    const Box box = box_round(feet.net.entries);
    const double rounding =
        unit_roundoff * ((3 * degrees + 16) * (magnitude_ + origin_.norm()) +
                         4 * static_cast<double>(weights.size() + 8) * (box.low.norm() + diagonal(box) + hull->size)) +
        hull->displacement + (hull->weight_error < 0.5 ? 2 * hull->weight_error * hull->size : infinity);
    whole = round_up * whole + rounding;
    if (tolerance_ && feet.gap > *tolerance_) return false;
    if (!tolerance_) goal_ = std::max(goal_, feet.gap / usable_share + 4 * rounding + chart_.tolerance());
  }
  if (whole <= goal_) {
    bound_ = std::max(bound_, whole);
    return true;
  }
  if (--halvings_left_ < 0 || depth == std::numeric_limits<double>::digits) return false;
  BezierCell first = cell.halve();
  return refine(first, depth + 1) && refine(cell, depth + 1);
}

bool CompositionProof::add(const Curve& curve) {
  // Closing in on a knot line or a pole takes a halving for each bit.
  constexpr int halvings_per_cell = 256;
  constexpr int halvings_per_knot = 2 * std::numeric_limits<double>::digits;
  if (curve.get_if<SmoothQuartic>() != nullptr) return false;
  origin_ = cell_origin(curve, curve.domain());
  halvings_left_ = halvings_per_knot * static_cast<int>(patch_ != nullptr ? patch_->counts[0] + patch_->counts[1] : 2);
  return each_bezier_cell(curve, curve.domain(), negligible_share * tolerance_.value_or(0), [&](BezierCell& cell) {
    halvings_left_ += halvings_per_cell;
    return refine(cell, 0);
  });
}

bool CompositionProof::add(const Vector3& point) {
  origin_ = point;
  halvings_left_ = 0;
  BezierCell cell({{Vector3::Zero(), 1, 0, 0}});
  return refine(cell, 0);
}

}  // namespace segre::detail
