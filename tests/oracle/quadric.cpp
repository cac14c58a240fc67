// The nearest point of a general quadric.
//
// In the axes of its quadratic part, Q(x + d) = q + 2 h·d + Σ λᵢ dᵢ², with the sign that makes q ≥ 0. By Lagrange's
// rule the nearest zero is dᵢ = −μ hᵢ / (1 + μ λᵢ), for the one μ ≥ 0 at which Q vanishes and no 1 + μ λᵢ is negative.
#include <Eigen/Eigenvalues>
#include <boost/multiprecision/cpp_bin_float.hpp>

#include "oracle/reference.hpp"

namespace segre::test {
namespace {

/// Q(x + d). The digits cancel in q and h, so from there on doubles will do.
struct Expansion {
  /// A last step of this share of the distance adds its square to the distance.
  static constexpr double close = 1e-4;

  double q;
  Vector3 h;
  Vector3 lambda;

  [[nodiscard]] double at(const Vector3& d) const { return q + d.dot(2 * h + lambda.cwiseProduct(d)); }
  [[nodiscard]] Vector3 half_gradient(const Vector3& d) const { return h + lambda.cwiseProduct(d); }

  /// Whether the gradient turns so little on the way to the surface that it leads to the nearest zero.
  [[nodiscard]] bool is_flat() const { return q * lambda.cwiseAbs().maxCoeff() < close * h.squaredNorm(); }

  /// From d along a unit direction to the nearest zero, if there is one.
  [[nodiscard]] std::optional<Vector3> zero_along(const Vector3& d, const Vector3& direction) const {
    const double value = at(d);
    const double slope = half_gradient(d).dot(direction);
    const double discriminant = slope * slope - value * lambda.dot(direction.cwiseAbs2());
    if (value == 0) return d;
    if (discriminant < 0 || (discriminant == 0 && slope == 0)) return std::nullopt;
    return d - value / (slope + std::copysign(std::sqrt(discriminant), slope)) * direction;
  }

  /// Q falls as μ grows, so Newton's method is kept within a bracket. The last step is along a line, and exact.
  [[nodiscard]] std::optional<Vector3> nearest_zero() const {
    constexpr int most_steps = 60;
    Eigen::Index lowest = 0;
    double low = 0;
    double high = lambda.minCoeff(&lowest) < 0 ? -1 / lambda[lowest] : HUGE_VAL;
    Vector3 d(0, 0, 0);
    if (is_flat()) return zero_along(d, h.normalized());
    double mu = 0;
    for (int step = 0; step < most_steps && h.squaredNorm() > 0; ++step) {
      const Vector3 gradient = half_gradient(d);
      const double value = at(d);
      if (value * value <= close * close * d.squaredNorm() * gradient.squaredNorm()) break;
      (value > 0 ? low : high) = mu;
      const double rate = 2 * (gradient.array().square() / (1 + mu * lambda.array())).sum();
      double next = mu + value / rate;
      if (!(next > low && next < high)) next = (low + high) / 2;
      const Vector3 moved = -next * h.array() / (1 + next * lambda.array());
      if (!moved.allFinite() || half_gradient(moved).squaredNorm() == 0) break;
      d = moved;
      mu = next;
    }
    // If h has no part along the lowest axis, μ reaches its bound first, and the rest of the way is along that axis.
    std::optional<Vector3> best;
    for (const Vector3& direction : {Vector3(half_gradient(d).normalized()), Vector3(Vector3::Unit(lowest))}) {
      const std::optional<Vector3> zero = zero_along(d, direction);
      if (zero && (!best || zero->squaredNorm() < best->squaredNorm())) best = zero;
    }
    return best;
  }
};

class QuadricReference : public Reference {
 public:
  explicit QuadricReference(const Quadric& quadric) : matrix_(quadric.matrix()) {
    const Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver(matrix_.topLeftCorner<3, 3>());
    axes_ = solver.eigenvectors();
    eigenvalues_ = solver.eigenvalues();
    norm_ = eigenvalues_.cwiseAbs().maxCoeff();
  }

  [[nodiscard]] Foot foot(const Long3& x) const override {
    const auto row = [&](int i) {
      return matrix_(i, 0) * x.x() + matrix_(i, 1) * x.y() + matrix_(i, 2) * x.z() + matrix_(i, 3);
    };
    const Long3 half(row(0), row(1), row(2));
    const Vector4 size = x.cast<double>().cwiseAbs().homogeneous();
    const double error = std::numeric_limits<double>::epsilon() * size.dot(matrix_.cwiseAbs() * size);
    // On a thin surface, an error in the value moves the foot by its square root.
    constexpr double thin = 1e6;
    const auto value =
        half.squaredNorm() < thin * error * norm_ ? exact_value(x) : static_cast<double>(half.dot(x) + row(3));
    const double side = value < 0 ? -1 : 1;
    const Expansion local{side * value, side * (axes_.transpose() * half.cast<double>()), side * eigenvalues_};
    const auto in_space = [&](const Vector3& v) -> Long3 { return Vector3(axes_ * v).cast<Real>(); };
    Foot foot;
    if (const std::optional<Vector3> d = local.nearest_zero()) {
      const Vector3 gradient = local.half_gradient(*d);
      foot = {x + in_space(*d), side * d->norm(), in_space(side * gradient.normalized()),
              norm_ > 0 ? gradient.norm() / norm_ : HUGE_VAL};
    }
    // Where Q is least along the steepest axes, an imaginary step along the first of them reaches a zero.
    Vector3 d(0, 0, 0);
    const double steepest = local.lambda[side > 0 ? 2 : 0];
    for (int k = 0; k < 3 && !local.is_flat(); ++k) {
      const int i = side > 0 ? 2 - k : k;
      if (!(local.lambda[i] > 0)) break;
      d[i] = -local.h[i] / local.lambda[i];
      const double squared = d.squaredNorm() + std::abs(local.at(d)) / steepest;
      if (squared < foot.distance * foot.distance) {
        foot = {x + in_space(d), side * std::sqrt(squared), in_space(-side * d.normalized())};
        foot.imaginary = local.at(d) > 0;
      }
    }
    const double slope = 2 * (norm_ > 0 ? norm_ * static_cast<double>(foot.radius) : local.h.norm());
    foot.blur = error == 0 ? 0 : error / std::max(slope, std::sqrt(error * norm_));
    foot.equation = value;
    return foot;
  }

 private:
  [[nodiscard]] double exact_value(const Long3& x) const {
    using Long = boost::multiprecision::cpp_bin_float_quad;
    const std::array<Long, 4> y{x.x(), x.y(), x.z(), 1};
    Long sum = 0;
    for (int i = 0; i < 4; ++i)
      sum += y[i] * (y[0] * matrix_(i, 0) + y[1] * matrix_(i, 1) + y[2] * matrix_(i, 2) + matrix_(i, 3));
    return static_cast<double>(sum);
  }

  Matrix4 matrix_;
  Eigen::Matrix3d axes_;
  Vector3 eigenvalues_;  // Ascending.
  double norm_;
};

}  // namespace

std::unique_ptr<Reference> quadric_reference(const Quadric& quadric) {
  return std::make_unique<QuadricReference>(quadric);
}

}  // namespace segre::test
