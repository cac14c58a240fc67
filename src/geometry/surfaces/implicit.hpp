// Surfaces as equations: matrices in a local frame, and distances.
#pragma once

#include <array>

#include "geometry/region.hpp"
#include "numeric/numbers/twofold.hpp"
#include "segre/surface.hpp"

namespace segre::detail {

/// To a plane or a natural quadric; to both nappes of a cone.
inline double distance(const Natural& surface, const Vector3& x) {
  const Vector3 offset = x - surface.point;
  const double height = offset.dot(surface.axis);
  if (surface.shape == Shape::plane) return abs(height);
  return abs((offset - height * surface.axis).norm() * surface.cosine - abs(height) * surface.sine - surface.radius);
}

/// From the circle that a torus's tube runs round. On the inner sheet, `out` of the axis counts as negative.
inline double from_spine(const Natural& torus, double out, double height) {
  return sqrt(square(out - torus.major) + square(height));
}

/// Of a point that is `out` from the axis: -1 if it is nearer to the inner sheet, and otherwise 1.
inline double nearer_sheet(const Natural& torus, double out, double height) {
  const auto off = [&](double sheet) { return abs(from_spine(torus, sheet * out, height) - torus.radius); };
  return torus.radius > torus.major && off(-1) < off(1) ? -1 : 1;
}

/// Where a cone, a sphere or a torus meets an axis that it turns about.
SmallVector<Vector3, 2> points_on_axis(const Natural& surface, const Vector3& axis);

/// A plane of a frame, which must not be at infinity, by its point nearest to the frame's origin.
Plane world_plane(const Point4<double>& plane, const Frame& frame);

/// The matrix in a frame. Its entries keep their accuracy however far the frame is from the origin.
Matrix<double> local_matrix(const Natural& surface, const Frame& frame);

/// The same, with a largest entry near 1.
Matrix<double> local_matrix(const Quadric& quadric, const Frame& frame);

// Both to twice the digits. The natural one must not be a plane.
Matrix<Twofold> twofold_matrix(const Natural& surface, const Frame& frame);
Matrix<Twofold> twofold_matrix(const Quadric& quadric, const Frame& frame);

/// A matrix that is about one point, about another.
Matrix<Twofold> moved_origin(Matrix<Twofold> m, const Vector3& from, const Vector3& to);

/// About the origin, and times a power of two.
Matrix<Twofold> twofold_matrix(const Quadric& quadric);

/// One surface of a pair, in the pair's frame.
struct Implicit {
  /// `given` is needed only if `shape` is general.
  Implicit(const Natural& shape, const Quadric* given, const Frame& in);

  /// For a general quadric, a lower bound that is tight near the surface.
  [[nodiscard]] double distance(const Vector3& x) const;

  /// ∇Q at a world point, in the frame's units.
  [[nodiscard]] Vector3 gradient(const Vector3& x) const {
    return 2 * head(times(matrix, homogeneous(frame.to_local(x), 1)));
  }
  [[nodiscard]] double slope(const Vector3& x) const { return gradient(x).norm(); }

  Natural natural;
  const Quadric* quadric;
  Frame frame;
  Matrix<double> matrix;      // Of norm 1, or zero.
  Matrix<double> rounding{};  // What each entry may add to the error of a value.
  double bend = 0;            // The norm of its quadratic part.
};

}  // namespace segre::detail
