// Upper bounds on the distance from a set of points to a plane or a quadric Q(y) = yᵀA y + 2 b·y + c = 0.
//
// Along a unit direction d, Q(y − t d) = q − g t + a t², with q = Q(y), g = d·∇Q(y) and a = dᵀA d. For q > 0 and
// g² >= 4 a q, that vanishes at t = 2 q / (g + √(g² − 4 a q)), which grows with q and falls with g. So the greatest q
// and the least g over a set bound the distance of all its points. Where the gradient is too small for that, a root
// along the axis of A's largest eigenvalue lies within √(|q| / ‖A‖).
#pragma once

#include "certify/budget.hpp"
#include "geometry/surfaces/implicit.hpp"

namespace segre::detail {

/// Points about an origin. Each is y / (1 + θ) + e, for some y in the convex hull.
struct Enclosure {
  SmallVector<Vector3, 24> hull{};
  /// A bound on |e|.
  double displacement = 0;
  /// A bound on |θ|, the relative error of a homogeneous weight.
  double weight_error = 0;
  /// The greatest |y|.
  double size = 0;

  /// Sets the size, once the hull is whole.
  void close();
};

/// Turns a bound on the distance from a whole cone into one from its kept nappe, for points no lower than a height.
double to_kept_nappe(const Natural& surface, double distance, double least_height);

/// A plane or a quadric, in model units about an origin.
class Equation {
 public:
  /// `given` is needed only if the shape is general.
  Equation(const Natural& shape, const Quadric* given);

  [[nodiscard]] Equation about(const Vector3& origin) const;

  /// A matrix that is in the units of `local`, which is this surface, in the units of this equation.
  [[nodiscard]] Matrix<double> converted(const Matrix<double>& matrix, const Implicit& local) const;
  /// The general quadric Q − change.
  [[nodiscard]] Equation less(const Matrix<double>& change) const;

  /// For points of an enclosure, where Q lies within `values` at each y. Infinite if that bounds nothing.
  [[nodiscard]] double distance(const Enclosure& points, const Interval& values) const;

  /// What doubles may lose in Q at homogeneous points whose parts are at most `size` and `weight`, for each rounding
  /// along the way.
  [[nodiscard]] double rounding(double size, double weight = 1) const;
  /// What pairs of doubles may have lost, in all.
  [[nodiscard]] double twofold_rounding(double size) const;

  [[nodiscard]] const Natural& natural() const { return natural_; }
  [[nodiscard]] const Vector3& origin() const { return origin_; }
  [[nodiscard]] const Matrix<Twofold>& precise() const { return precise_; }
  [[nodiscard]] const Matrix<double>& matrix() const { return matrix_; }

 private:
  /// The norms of A, b and c.
  struct Norms {
    double quadratic = 0;
    double linear = 0;
    double constant = 0;

    /// Bounds the sum of the sizes of Q's terms.
    [[nodiscard]] double at(double size, double weight = 1) const {
      return (quadratic * size + 2 * linear * weight) * size + constant * square(weight);
    }
  };

  void round_matrix();
  [[nodiscard]] double along_gradient(const Enclosure& points, const Interval& values) const;

  Natural natural_;
  Vector3 origin_;
  Matrix<Twofold> precise_;
  Matrix<double> matrix_{};
  Norms norms_;
  /// About the point where the equation was first written.
  Norms given_norms_;
  /// How far the origin has been moved from there, in all.
  double travelled_ = 0;
  /// A lower bound on the largest |eigenvalue| of A.
  double bend_ = 0;
};

}  // namespace segre::detail
