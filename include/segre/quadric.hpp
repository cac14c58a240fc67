// The general quadric.
#pragma once

#include <array>
#include <memory>
#include <string_view>

#include "segre/types.hpp"

namespace segre {

namespace detail {

struct ExactMatrix;

/// What a Quadric holds. Not part of the API.
struct QuadricData {
  std::array<double, 10> coefficients;
  /// Null when the doubles are exact.
  std::shared_ptr<const ExactMatrix> exact;
};

}  // namespace detail

/// The numbers of positive and of negative eigenvalues.
struct Inertia {
  int positive = 0;
  int negative = 0;

  friend bool operator==(const Inertia&, const Inertia&) = default;
};

/// What a quadric is in Euclidean space. An imaginary one has at most a point or a line of real points.
enum class QuadricClass {
  ellipsoid,
  imaginary_ellipsoid,
  one_sheet_hyperboloid,
  two_sheet_hyperboloid,
  elliptic_paraboloid,
  hyperbolic_paraboloid,
  cone,
  imaginary_cone,
  elliptic_cylinder,
  imaginary_cylinder,
  hyperbolic_cylinder,
  parabolic_cylinder,
  crossing_planes,
  imaginary_crossing_planes,
  parallel_planes,
  imaginary_parallel_planes,
  double_plane,
  plane,        ///< An equation of degree 1.
  empty,        ///< A constant other than 0.
  whole_space,  ///< 0 = 0.
};

SEGRE_API std::string_view name(QuadricClass value);

/// The points with (x, y, z, 1) M (x, y, z, 1)ᵀ = 0. Its numbers are kept exactly, whether they come as doubles or,
/// through segre/exact.hpp, as rationals.
class SEGRE_API Quadric {
 public:
  /// From the coefficients of x², xy, xz, x, y², yz, y, z², z, 1.
  static Quadric from_coefficients(const std::array<double, 10>& coefficients);

  /// From M, which must be symmetric. Mirrored entries that differ only by rounding are averaged.
  static Quadric from_matrix(const Matrix4& matrix);

  /// From text such as "x^2 + 2y^2 = 1/3". Decimals are exact. docs/formats.md has the grammar.
  static Quadric from_equation(std::string_view equation);

  /// Rounded to double. Numbers beyond the range of double are all scaled by one power of two.
  [[nodiscard]] const std::array<double, 10>& coefficients() const { return data_.coefficients; }
  [[nodiscard]] Matrix4 matrix() const;

  // These three are decided exactly. For a rounded matrix, see recognise() in segre/intersect.hpp.
  [[nodiscard]] int rank() const;
  [[nodiscard]] Inertia inertia() const;
  [[nodiscard]] QuadricClass euclidean_class() const;

  /// The image under x -> transform x, computed exactly. Any invertible homogeneous matrix will do.
  [[nodiscard]] Quadric transformed(const Matrix4& transform) const;

  // These are not part of the API.
  Quadric(detail::Unchecked /*tag*/, detail::QuadricData data) : data_(std::move(data)) {}
  friend const detail::QuadricData& internals(const Quadric& quadric) { return quadric.data_; }

 private:
  detail::QuadricData data_;
};

}  // namespace segre
