// Euclidean helpers, and conversions between Eigen and the generic algebra.
#pragma once

#include <algorithm>

#include "numeric/polynomials/form.hpp"
#include "segre/curve_geometry.hpp"
#include "segre/types.hpp"

namespace segre::detail {

inline Vector3 cross(const Vector3& a, const Vector3& b) {
  return {a.y() * b.z() - a.z() * b.y(), a.z() * b.x() - a.x() * b.z(), a.x() * b.y() - a.y() * b.x()};
}

/// The part of v square to the unit vector `axis`.
inline Vector3 across(const Vector3& v, const Vector3& axis) { return v - v.dot(axis) * axis; }

inline Vector3 unit(const Vector3& v) { return v * (1 / v.norm()); }

inline double max_norm(const Vector3& v) { return std::max({abs(v.x()), abs(v.y()), abs(v.z())}); }

/// A unit vector square to the unit vector n, without a square root (Duff and others, 2017).
inline Vector3 perpendicular(const Vector3& n) {
  const double side = std::copysign(1.0, n.z());
  const double k = -n.x() / (side + n.z());
  return {1 + side * n.x() * k, side * n.y() * k, -side * n.x()};
}

/// The centre of the circle through 0, a and b.
inline Vector3 circumcenter(const Vector3& a, const Vector3& b) {
  const Vector3 up = cross(a, b);
  return cross(up, b.squaredNorm() * a - a.squaredNorm() * b) / (2 * up.squaredNorm());
}

/// The unit vector square to `axis` that is nearest to v; any such, if v lies along the axis.
inline Vector3 toward(const Vector3& v, const Vector3& axis) {
  const Vector3 part = across(across(v, axis), axis);  // Twice, so that it is square even when little is left.
  const double size = part.norm();
  return size > epsilon * max_norm(v) ? Vector3(part / size) : perpendicular(axis);
}

/// a × b for unit vectors. It stays square to both however nearly parallel they are.
inline Vector3 cross_units(const Vector3& a, const Vector3& b) {
  return cross(a, b - std::copysign(1.0, a.dot(b)) * a);
}

inline Point4<double> homogeneous(const Vector3& v, double w) { return {{v.x(), v.y(), v.z(), w}}; }
inline Vector3 head(const Point4<double>& p) { return {p[0], p[1], p[2]}; }

/// The Frobenius norm of a quadric's terms of degree 2.
inline double quadratic_norm(const Matrix<double>& m) {
  return sqrt(head(m[0]).squaredNorm() + head(m[1]).squaredNorm() + head(m[2]).squaredNorm());
}

inline Vector4 to_eigen(const Point4<double>& p) { return {p[0], p[1], p[2], p[3]}; }

inline Matrix<double> from_eigen(const Matrix4& m) {
  Matrix<double> result;
  for (int i = 0; i < 4; ++i) result[i] = {{m(i, 0), m(i, 1), m(i, 2), m(i, 3)}};
  return result;
}

inline MovingPoint<double> from_eigen(const BinaryForm<Vector4>& coefficients) {
  MovingPoint<double> result;
  for (const Vector4& coefficient : coefficients) {
    for (int i = 0; i < 4; ++i) result[i].push_back(coefficient[i]);
  }
  return result;
}

/// Coordinates y with x = origin + scale y, in which a problem is of size 1.
struct Frame {
  Vector3 origin{0, 0, 0};
  double scale = 1;

  [[nodiscard]] bool is_identity() const { return scale == 1 && origin.isZero(0); }
  [[nodiscard]] Vector3 to_local(const Vector3& x) const { return (x - origin) / scale; }
  [[nodiscard]] Vector3 to_world(const Vector3& y) const { return origin + scale * y; }
  [[nodiscard]] Vector3 to_world(const Point4<double>& p) const { return origin + (scale / p[3]) * head(p); }

  /// Homogeneous coordinates about `origin`, in model units.
  [[nodiscard]] Vector4 unscaled(const Point4<double>& p) const {
    return {scale * p[0], scale * p[1], scale * p[2], p[3]};
  }
  [[nodiscard]] BinaryForm<Vector4> unscaled(const MovingPoint<double>& x) const {
    BinaryForm<Vector4> result;
    for (std::size_t k = 0; k < x[0].size(); ++k)
      result.push_back(unscaled(Point4<double>{{x[0][k], x[1][k], x[2][k], x[3][k]}}));
    return result;
  }
};

}  // namespace segre::detail
