#include "geometry/surfaces/recognise.hpp"

#include <Eigen/Eigenvalues>

#include "geometry/surfaces/implicit.hpp"

namespace segre::detail {
namespace {

/// A matrix of norm 1 has eigenvalues that are uncertain by this.
constexpr double eigenvalue_rounding = 8 * epsilon;

/// The quadric on its principal axes, in model units: Σ values[i] xᵢ² + 2 slope · x + level, about `origin`.
class Principal {
 public:
  Principal(const Quadric& quadric, const Region& region) : quadric_(quadric), region_(region), origin_(region.center) {
    const Matrix<double> m = local_matrix(quadric, {origin_, 1});
    Eigen::Matrix3d quadratic;
    quadratic << head(m[0]), head(m[1]), head(m[2]);
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(quadratic);
    // The middle eigenvalue is one of the two that a surface of revolution has equal; it is made 1.
    const Vector3& sorted = solver.eigenvalues();
    const int odd = sorted[1] - sorted[0] > sorted[2] - sorted[1] ? 0 : 2;
    values_ = Vector3(sorted[1], sorted[2 - odd], sorted[odd]) / sorted[1];
    axes_ << solver.eigenvectors().col(1), solver.eigenvectors().col(2 - odd), solver.eigenvectors().col(odd);
    bend_ = sorted.cwiseAbs().maxCoeff();
    gradient_ = 2 * head(m[3]);
    value_ = m[3][3];
    reference_ = quadratic / sorted[1];
    reference_.cwiseAbs().maxCoeff(&pivot_.first, &pivot_.second);
    slope_ = head(m[3]) / sorted[1];
  }

  /// Where the quadric is all but flat.
  [[nodiscard]] std::optional<Recognised> plane(double least_radius) const {
    const double slope = gradient_.norm();
    const double radius = region_.radius();
    if (!(slope > least_radius * bend_) || !(abs(value_) < slope * max_length / 4)) return std::nullopt;
    const double offset = -value_ / slope;
    if (bend_ > 0 && abs(offset) > 2 * radius) return std::nullopt;
    const Vector3 normal = gradient_ / slope;
    return within(bend_ * square(radius + abs(offset)) / slope, [&] {
      return Plane{region_.center + offset * normal, normal};
    });
  }

  std::optional<Recognised> revolved() {
    // This only saves time: the error of each kind decides.
    constexpr double plainly_oval = 1e-2;
    if (!(unequal(1) < plainly_oval) || !values_.allFinite()) return std::nullopt;
    if (unequal(2) < plainly_oval) return move_to_center(3) ? sphere() : std::nullopt;
    if (abs(values_[2]) < plainly_oval && move_to_center(2)) {
      if (auto found = cylinder()) return found;
    }
    return values_[2] < 0 && move_to_center(3) ? cone() : std::nullopt;
  }

 private:
  [[nodiscard]] double unequal(int i) const { return abs(values_[i] - 1) + eigenvalue_rounding; }

  /// The quadric's form at (x, x) and at (x, y), in pairs of doubles. A term that is lost in the rounding of doubles
  /// can count far along an axis, or beside an apex.
  [[nodiscard]] std::pair<double, double> precise_polars(const Point4<double>& x, const Point4<double>& y) const {
    const auto twofold = [](const Point4<double>& p) { return map(p, [](double c) { return Twofold(c); }); };
    const Matrix<Twofold> m = twofold_matrix(quadric_);
    const Point4<Twofold> image = times(m, twofold(x));
    const double factor = reference_(pivot_.first, pivot_.second) / to_double(m[pivot_.first][pivot_.second]);
    return {factor * to_double(dot(image, twofold(x))), factor * to_double(dot(image, twofold(y)))};
  }

  /// Along the first `count` axes. The level there comes from the quadric itself, as it may cancel.
  bool move_to_center(int count) {
    for (int i = 0; i < count; ++i) origin_ -= (slope_.dot(axes_.col(i)) / values_[i]) * axes_.col(i);
    if (!(max_norm(origin_) < max_length)) return false;
    const Matrix<double> m = local_matrix(quadric_, {origin_, 1});
    const double factor = reference_(pivot_.first, pivot_.second) / m[pivot_.first][pivot_.second];
    slope_ = factor * head(m[3]);
    level_ = factor * m[3][3];
    return abs(level_) < square(max_length);
  }

  template <class Make>
  [[nodiscard]] std::optional<Recognised> within(double error, Make make) const {
    // No tolerance is finer than the rounding of the coordinates. Those of the surface may be vast through rounding
    // alone, as when a paraboloid passes for an ellipsoid.
    const double size = std::min(max_norm(origin_) + sqrt(abs(level_)), region_.farthest_from(Vector3::Zero()));
    error = std::max(error - coordinate_rounding * size, 0.0);
    return error <= region_.limit ? std::optional(Recognised{make(), error}) : std::nullopt;
  }

  /// A radius within the tolerance of 0 is what rounding makes of a point or a line.
  [[nodiscard]] bool has_radius() const { return -level_ > square(std::max(region_.limit / 4, 1 / max_length)); }

  [[nodiscard]] std::optional<Recognised> sphere() const {
    if (!has_radius()) return std::nullopt;
    const double radius = sqrt(-level_);
    return within(radius * std::max(unequal(1), unequal(2)) / 2, [&] { return Sphere{origin_, radius}; });
  }

  [[nodiscard]] std::optional<Recognised> cylinder() const {
    if (!has_radius()) return std::nullopt;
    const double radius = sqrt(-level_);
    const Vector3 axis = axes_.col(2);
    const double height = farthest(region_.line_range(origin_, axis, radius + region_.limit));
    const auto [curvature, slope] = precise_polars(homogeneous(axis, 0), homogeneous(origin_, 1));
    const double taper = (abs(curvature) * height + 2 * abs(slope)) * height;
    // The axis is turned by its rounding, unless it is one of the coordinates'.
    const double turn = max_norm(axis) == 1 && curvature == 0 ? 0 : eigenvalue_rounding;
    return within((radius * unequal(1) + taper / radius) / 2 + turn * height, [&] {
      return Cylinder{origin_, axis, radius};
    });
  }

  [[nodiscard]] std::optional<Recognised> cone() const {
    const Vector3 axis = axes_.col(2);
    const double slope = sqrt(-values_[2]);
    const Interval range = region_.projection(origin_, axis);
    // A level other than 0 makes a hyperboloid, which leaves the cone most where the region is nearest to the apex.
    const double nearest = (origin_ - region_.clamp(origin_)).norm() * slope;
    const double level = precise_polars(homogeneous(origin_, 1), {}).first;
    const double neck = level == 0 ? 0 : std::min(sqrt(abs(level)) / (level < 0 ? 1 : slope), abs(level) / nearest);
    const double angle = std::atan(slope);
    // A slope that is near its own rounding has fewer than two digits.
    constexpr double least_slope_squared = 64 * eigenvalue_rounding;
    if (!(angle > 1 / max_length && angle < pi / 2) || -values_[2] < least_slope_squared) return std::nullopt;
    const double turn = std::sin(angle) * unequal(1) / 2 + eigenvalue_rounding * (slope + 1 / slope);
    return within(neck + farthest(range) * turn, [&] { return Cone{origin_, axis, angle}; });
  }

  const Quadric& quadric_;
  const Region& region_;
  Vector3 origin_;
  Vector3 values_;
  Eigen::Matrix3d axes_;
  Eigen::Matrix3d reference_;                    // The quadratic part.
  std::pair<Eigen::Index, Eigen::Index> pivot_;  // Its largest entry.
  Vector3 slope_;
  double level_ = 0;
  // About the region's centre, before scaling.
  double bend_;
  Vector3 gradient_;
  double value_;
};

}  // namespace

std::optional<Recognised> recognise(const Quadric& quadric, const Region& region) {
  // A sphere or cylinder keeps its kind in a small box, unless its radius is so large that it is only rounding.
  constexpr double flat_ratio = 1e8;
  Principal principal(quadric, region);
  if (auto flat = principal.plane(flat_ratio * region.radius())) return flat;
  if (auto natural = principal.revolved()) return natural;
  return principal.plane(0);
}

}  // namespace segre::detail
