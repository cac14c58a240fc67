// A general quadric has no parameters, and STEP has no entity for it, so its face lies on a patch. On its principal
// axes it is Σ λᵢ yᵢ² + 2 b·y + c = 0. That is a graph over two of them, or its sections across the third are ellipses.
#include <Eigen/Eigenvalues>
#include <Eigen/Geometry>

#include "geometry/boxes.hpp"
#include "model/solid/carriers.hpp"

namespace segre::detail {
namespace {

struct Principal {
  Principal(const Quadric& quadric, const std::vector<Vector3>& points) {
    for (const Vector3& x : points) origin += x / static_cast<double>(points.size());
    const Matrix4 matrix = quadric.matrix();
    const Eigen::Matrix3d quadratic = matrix.topLeftCorner<3, 3>();
    const Vector3 linear = matrix.topRightCorner<3, 1>();
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(quadratic);
    axes = solver.eigenvectors();
    values = solver.eigenvalues();
    b = axes.transpose() * (quadratic * origin + linear);
    c = origin.dot(quadratic * origin + 2 * linear) + matrix(3, 3);
    for (const Vector3& x : points) include(box, local.emplace_back(axes.transpose() * (x - origin)));
    // As far as a face is sought beyond its points.
    box = grown(box, diagonal(box) / 3);
  }

  [[nodiscard]] Vector3 half_gradient(const Vector3& y) const { return values.cwiseProduct(y) + b; }
  [[nodiscard]] Interval range(int i) const { return {box.low[i], box.high[i]}; }
  [[nodiscard]] SurfacePoint in_world(const Vector3& y, const Vector3& du, const Vector3& dv) const {
    return {origin + axes * y, axes * du, axes * dv};
  }

  Vector3 origin{0, 0, 0};
  Eigen::Matrix3d axes;
  Vector3 values;
  Vector3 b;
  double c;
  std::vector<Vector3> local;
  Box box = empty_box();
};

/// Over the axes other than k. Null unless the points are on one branch, which is real and not steep over all the box.
std::optional<ParametricSurface> as_graph(const Principal& q, int k) {
  constexpr double least_cosine = 0.05;
  constexpr int steps = 8;
  const int i = (k + 1) % 3;
  const int j = (k + 2) % 3;
  const double side = std::copysign(1.0, q.half_gradient(q.local[0])[k]);
  const auto at = [=](double u, double v) {
    Vector3 y = u * Vector3::Unit(i) + v * Vector3::Unit(j);
    const double rest = y.dot(q.half_gradient(y) + q.b) + q.c;
    const double slope = side * sqrt(square(q.b[k]) - q.values[k] * rest);
    y[k] = side * q.b[k] > 0 ? -rest / (slope + q.b[k]) : (slope - q.b[k]) / q.values[k];
    return y;
  };
  const auto gentle = [&](const Vector3& y) { return side * unit(q.half_gradient(y))[k] > least_cosine; };
  for (int n = 0; n < (steps + 1) * (steps + 1); ++n) {
    const auto place = [&](int axis, int step) {
      return std::lerp(q.box.low[axis], q.box.high[axis], static_cast<double>(step) / steps);
    };
    if (!gentle(at(place(i, n / (steps + 1)), place(j, n % (steps + 1))))) return std::nullopt;
  }
  if (!std::ranges::all_of(q.local, gentle)) return std::nullopt;
  const auto evaluate = [=](double u, double v) {
    const Vector3 y = at(u, v);
    const Vector3 g = q.half_gradient(y);
    return q.in_world(y, Vector3::Unit(i) - g[i] / g[k] * Vector3::Unit(k),
                      Vector3::Unit(j) - g[j] / g[k] * Vector3::Unit(k));
  };
  return ParametricSurface{evaluate, q.range(i), q.range(j)};
}

/// The image of a sphere that is turned so that no edge passes its poles by design.
ParametricSurface ellipsoid(const Principal& q, const Vector3& center, const Vector3& radii) {
  const Eigen::Matrix3d map = radii.asDiagonal() * Eigen::AngleAxisd(1, Vector3(0.6, 0.64, 0.48)).toRotationMatrix();
  const auto evaluate = [=](double u, double v) {
    const Vector3 out(std::cos(u), std::sin(u), 0);
    const Vector3 up = Vector3::UnitZ();
    return q.in_world(center + map * (std::cos(v) * out + std::sin(v) * up), map * (std::cos(v) * cross(up, out)),
                      map * (std::cos(v) * up - std::sin(v) * out));
  };
  return {evaluate, {0, 2 * pi}, {-pi / 2, pi / 2}};
}

/// The sections across axis k are one ellipse, scaled by ρ, where ρ² = A z² + 2 B z + C.
std::optional<ParametricSurface> as_ellipses(const Principal& q, int k) {
  const int i = (k + 1) % 3;
  const int j = (k + 2) % 3;
  if (!(q.values[i] * q.values[j] > 0)) return std::nullopt;
  const Vector3 center = -q.b[i] / q.values[i] * Vector3::Unit(i) - q.b[j] / q.values[j] * Vector3::Unit(j);
  const Vector3 rho = -Vector3(q.values[k], q.b[k], q.c + q.b.dot(center)) / q.values[i];
  const double aspect = sqrt(q.values[i] / q.values[j]);
  const auto squared = [=](double z) { return (rho[0] * z + 2 * rho[1]) * z + rho[2]; };
  Interval range = q.range(k);
  const double discriminant = square(rho[1]) - rho[0] * rho[2];
  const double turn = -rho[1] / rho[0];
  if (rho[0] < 0 && discriminant > 0 && std::min(squared(range.first), squared(range.second)) <= 0) {
    Vector3 radii = sqrt(squared(turn)) * (Vector3::Unit(i) + aspect * Vector3::Unit(j));
    radii[k] = sqrt(discriminant) / -rho[0];
    return ellipsoid(q, center + turn * Vector3::Unit(k), radii);
  }
  if (rho[0] > 0 && range.first < turn && turn < range.second && squared(turn) <= sqrt(epsilon) * squared(0)) {
    // A cone is followed nearly to its apex.
    (turn > 0 ? range.second : range.first) = turn * (1 - 1.0 / 64);
  }
  if (!(std::min({squared(range.first), squared(0), squared(range.second)}) > 0)) return std::nullopt;
  const auto evaluate = [=](double u, double v) {
    const double size = sqrt(squared(v));
    const Vector3 out = std::cos(u) * Vector3::Unit(i) + aspect * std::sin(u) * Vector3::Unit(j);
    const Vector3 round = aspect * std::cos(u) * Vector3::Unit(j) - std::sin(u) * Vector3::Unit(i);
    return q.in_world(center + size * out + v * Vector3::Unit(k), size * round,
                      (rho[0] * v + rho[1]) / size * out + Vector3::Unit(k));
  };
  return ParametricSurface{evaluate, {0, 2 * pi}, range};
}

}  // namespace

std::optional<ParametricSurface> parametrised_round(const Quadric& quadric, const std::vector<Vector3>& points) {
  const Principal principal(quadric, points);
  if (!(diagonal(principal.box) > 0)) return std::nullopt;
  // The flattest direction is the axis of a paraboloid or of a cylinder.
  std::array order{0, 1, 2};
  std::ranges::sort(order, {}, [&](int k) { return abs(principal.values[k]); });
  for (const auto form : {as_graph, as_ellipses}) {
    for (const int k : order) {
      if (std::optional<ParametricSurface> found = form(principal, k)) return found;
    }
  }
  return std::nullopt;
}

}  // namespace segre::detail
