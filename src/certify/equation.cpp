#include "certify/equation.hpp"

#include <cassert>

#include "geometry/internals.hpp"

namespace segre::detail {
namespace {

/// Covers products that underflow, in an equation whose largest coefficient is about 1.
constexpr double underflow = 1e-300;

Vector3 quadratic_part_times(const Matrix<double>& m, const Vector3& v) {
  return {head(m[0]).dot(v), head(m[1]).dot(v), head(m[2]).dot(v)};
}

/// About the defining point: normal·y, or cos² |y|² − (axis·y)² − radius². Then |Q| is at least the squared distance.
Matrix<Twofold> natural_matrix(const Natural& surface) {
  Matrix<Twofold> m{};
  const Vector3& axis = surface.axis;
  if (surface.shape == Shape::plane) {
    for (int i = 0; i < 3; ++i) m[i][3] = m[3][i] = axis[i] / 2;
    return m;
  }
  // The axis is a unit vector, and cos² + sin² is 1, only to rounding.
  const Twofold length = Twofold(axis[0]) * axis[0] + Twofold(axis[1]) * axis[1] + Twofold(axis[2]) * axis[2];
  const Twofold cosine_squared = Twofold(surface.cosine) * surface.cosine;
  const Twofold weight =
      surface.shape == Shape::sphere ? Twofold() : (cosine_squared + Twofold(surface.sine) * surface.sine) / length;
  for (int i = 0; i < 3; ++i) {
    const Twofold row = weight * -axis[i];
    for (int j = 0; j <= i; ++j) m[i][j] = m[j][i] = row * axis[j];
    m[i][i] = m[i][i] + cosine_squared;
  }
  m[3][3] = -Twofold(surface.radius) * surface.radius;
  return m;
}

/// |A v| / |v| is at most the largest |eigenvalue|, and comes near it after a few steps of the power method.
double least_spectral_norm(const Matrix<double>& m) {
  const std::array rows{head(m[0]), head(m[1]), head(m[2])};
  Vector3 v = std::ranges::max(rows, {}, [](const Vector3& x) { return x.squaredNorm(); });
  double norm = v.norm();
  for (int step = 0; step < 4 && norm > 0; ++step) {
    v = quadratic_part_times(m, v / norm);
    norm = v.norm();
  }
  return norm / round_up;
}

/// The least positive root of q − g t + a t², for g >= 0. It is 0 if q <= 0, and infinite if there is none.
double first_root(double q, double g, double a) {
  if (q <= 0) return 0;
  const double discriminant = g * g - 4 * a * q;
  return discriminant > 0 ? 2 * q / (g + sqrt(discriminant)) : infinity;
}

}  // namespace

void Enclosure::close() {
  double squared = 0;
  for (const Vector3& y : hull) squared = std::max(y.squaredNorm(), squared);
  size = sqrt(squared);
}

Equation::Equation(const Natural& shape, const Quadric* given)
    : natural_(shape),
      origin_(shape.point),
      precise_(shape.shape == Shape::general ? twofold_matrix(*given) : natural_matrix(shape)) {
  assert(shape.shape <= Shape::general);
  round_matrix();
  given_norms_ = norms_;
  bend_ = shape.shape == Shape::general ? least_spectral_norm(matrix_) : shape.shape == Shape::plane ? 0 : 1;
}

void Equation::round_matrix() {
  matrix_ = map_entries(precise_, [](const Twofold& x) { return to_double(x); });
  norms_ = {quadratic_norm(matrix_), head(matrix_[3]).norm(), abs(matrix_[3][3])};
}

Equation Equation::about(const Vector3& origin) const {
  Equation moved = *this;
  if (origin == origin_) return moved;
  moved.precise_ = moved_origin(precise_, origin_, origin);
  moved.origin_ = origin;
  moved.travelled_ += (origin - origin_).norm();
  moved.round_matrix();
  return moved;
}

Matrix<double> Equation::converted(const Matrix<double>& matrix, const Implicit& local) const {
  assert(origin_ == local.frame.origin);
  const auto in_model_units = [inverse = 1 / local.frame.scale](Matrix<double> m) {
    for (std::size_t i = 0; i < 3; ++i) {
      m[i] = inverse * m[i];
      for (Point4<double>& row : m) row[i] *= inverse;
    }
    return m;
  };
  // The two matrices of the surface differ by a factor, which the largest entry gives best.
  const std::size_t row = best_pivot(map(local.matrix, [](const Point4<double>& x) { return largest<double>(x); }));
  const std::size_t column = best_pivot(local.matrix[row]);
  const double factor = matrix_[row][column] / in_model_units(local.matrix)[row][column];
  return map_entries(in_model_units(matrix), [=](double entry) { return factor * entry; });
}

Equation Equation::less(const Matrix<double>& change) const {
  Equation moved = *this;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j <= i; ++j) moved.precise_[j][i] = moved.precise_[i][j] = precise_[i][j] - change[i][j];
  }
  moved.natural_.shape = Shape::general;
  moved.natural_.one_nappe = false;
  moved.round_matrix();
  moved.bend_ = least_spectral_norm(moved.matrix_);
  return moved;
}

double Equation::rounding(double size, double weight) const { return unit_roundoff * norms_.at(size, weight); }

double Equation::twofold_rounding(double size) const {
  // An operation on pairs loses at most 8 u², and no chain of them is longer than 64.
  constexpr double chain = 8 * 64 * unit_roundoff * unit_roundoff;
  const double terms = given_norms_.at(travelled_ + size);
  return terms > 0 ? chain * terms + underflow : 0;
}

double Equation::along_gradient(const Enclosure& points, const Interval& values) const {
  const Vector3 linear = head(matrix_[3]);
  // Its length is 1 to rounding.
  const Vector3 direction =
      unit(quadratic_part_times(matrix_, (points.hull.front() + points.hull.back()) / 2) + linear);
  const Vector3 rate = quadratic_part_times(matrix_, direction);
  double least = infinity;
  for (const Vector3& y : points.hull) least = std::min(least, rate.dot(y));
  // Two products of three terms, the rounding of the matrix and the length of the direction.
  constexpr double error = 12 * unit_roundoff;
  const double theta = points.weight_error;
  const double doubt = error * (norms_.quadratic * points.size + norms_.linear) + theta * norms_.linear;
  const double slope = std::max(2 * (least + direction.dot(linear) - doubt), 0.0) * (1 - theta);
  const double curvature = direction.dot(rate);
  return std::max(first_root(values.second, slope, curvature + error * norms_.quadratic),
                  first_root(-values.first, slope, -curvature + error * norms_.quadratic));
}

double Equation::distance(const Enclosure& points, const Interval& values) const {
  const double theta = points.weight_error;
  const double size = points.size;
  if (!(theta < 0.5 && values.first <= values.second && size < infinity)) return infinity;
  // (1 + θ)² Q(y / (1 + θ)) = Q(y) + 2 θ (b·y + c) + θ² c.
  double lever = 0;
  if (theta > 0) {
    for (const Vector3& y : points.hull) lever = std::max(lever, abs(head(matrix_[3]).dot(y) + matrix_[3][3]));
    lever += theta * norms_.constant + 4 * rounding(size);
  }
  const double spread = 2 * theta * lever + twofold_rounding(size);
  const double stretch = 1 / square(1 - theta);
  const Interval range(stretch * std::min(values.first - spread, 0.0), stretch * std::max(values.second + spread, 0.0));
  double bound = along_gradient(points, range);
  if (bend_ * square(bound) > farthest(range)) bound = sqrt(farthest(range) / bend_);
  bound += points.displacement;
  if (natural_.shape != Shape::general) {
    // The axis was normalised, a cone's angle went through cos and sin, and rational fields were rounded.
    bound += 4 * unit_roundoff * (travelled_ + size) + epsilon * natural_.magnitude;
  }
  if (natural_.one_nappe) {
    double least = infinity;
    for (const Vector3& y : points.hull) least = std::min(least, natural_.axis.dot(y));
    bound = to_kept_nappe(natural_, bound,
                          least + natural_.axis.dot(origin_ - natural_.point) - points.displacement - 2 * theta * size);
  }
  return round_up * bound;
}

double to_kept_nappe(const Natural& surface, double distance, double least_height) {
  if (!surface.one_nappe || least_height >= 0) return distance;
  // The nearest point is on a ruling, or is the apex, or is no farther than that of the point's mirror image.
  const double below = -least_height;
  return std::max(distance + 2 * below * surface.sine, std::min(below / surface.sine, distance + 2 * below));
}

}  // namespace segre::detail
