#include "segre/quadric.hpp"

#include "geometry/internals.hpp"
#include "geometry/surfaces/exact_matrix.hpp"
#include "geometry/validate.hpp"
#include "numeric/linear/symmetric.hpp"

namespace segre {

using namespace detail;

Quadric Quadric::from_coefficients(const std::array<double, 10>& coefficients) {
  for (const double coefficient : coefficients) check_finite(coefficient, "coefficients");
  return {Unchecked{}, {coefficients, nullptr}};
}

Quadric Quadric::from_matrix(const Matrix4& matrix) {
  // A product such as Tᵀ M T is symmetric only to the rounding of its largest terms.
  constexpr double rounding = 16 * epsilon;
  for (const double entry : matrix.reshaped()) check_finite(entry, "matrix");
  const auto size = [&](int i) { return matrix.row(i).cwiseAbs().maxCoeff(); };
  Matrix<Fraction> entries;
  for (const auto [i, j] : coefficient_places) {
    if (abs(matrix(i, j) - matrix(j, i)) > rounding * std::min(size(i), size(j))) {
      const auto entry = [&](int row, int column) {
        return "[" + std::to_string(row) + "][" + std::to_string(column) + "] is " + text(matrix(row, column));
      };
      throw InvalidInput("matrix", "is not symmetric: " + entry(i, j) + ", but " + entry(j, i));
    }
    entries[i][j] = entries[j][i] = (Fraction::of(matrix(i, j)) + Fraction::of(matrix(j, i))) * Fraction{1, 2};
  }
  return ExactMatrix::of(entries).quadric();
}

Matrix4 Quadric::matrix() const {
  Matrix4 result;
  for (std::size_t k = 0; k < data_.coefficients.size(); ++k) {
    const auto [i, j] = coefficient_places[k];
    result(i, j) = result(j, i) = i == j ? data_.coefficients[k] : data_.coefficients[k] / 2;
  }
  return result;
}

Inertia Quadric::inertia() const { return diagonalise(ExactMatrix::of(*this).matrix).inertia(); }

int Quadric::rank() const {
  const Inertia counts = inertia();
  return counts.positive + counts.negative;
}

QuadricClass Quadric::euclidean_class() const {
  using enum QuadricClass;
  const Matrix<Integer> m = ExactMatrix::of(*this).matrix;
  const Matrix<Integer> axes = identity<Integer>();
  const auto whole = diagonalise(m);
  const auto at_infinity = diagonalise(m, Tuple<Point4<Integer>, 3>{{axes[0], axes[1], axes[2]}});
  const bool real = whole.indefinite();
  const bool saddle = at_infinity.indefinite();
  const int drop = whole.rank() - at_infinity.rank();
  switch (at_infinity.rank()) {
    case 3:
      if (drop == 0) return real ? cone : imaginary_cone;
      if (saddle) return whole.inertia().positive == 2 ? one_sheet_hyperboloid : two_sheet_hyperboloid;
      return real ? ellipsoid : imaginary_ellipsoid;
    case 2:
      if (drop == 2) return saddle ? hyperbolic_paraboloid : elliptic_paraboloid;
      if (drop == 0) return real ? crossing_planes : imaginary_crossing_planes;
      if (saddle) return hyperbolic_cylinder;
      return real ? elliptic_cylinder : imaginary_cylinder;
    case 1:
      if (drop == 1) return real ? parallel_planes : imaginary_parallel_planes;
      return drop == 2 ? parabolic_cylinder : double_plane;
    default:
      return std::array{whole_space, empty, plane}[drop];
  }
}

Quadric Quadric::transformed(const Matrix4& transform) const {
  for (const double entry : transform.reshaped()) check_finite(entry, "transform");
  const Matrix<Fraction> forward = map_entries(from_eigen(transform), Fraction::of);
  const Matrix<Fraction> minors = cofactors(forward);
  const Fraction det = dot(forward[0], minors[0]);
  if (sign(det) == 0) throw InvalidInput("transform", "is singular");
  Matrix<Fraction> inverse;
  for (std::size_t i = 0; i < 4; ++i) {
    for (std::size_t j = 0; j < 4; ++j) inverse[i][j] = reduced(minors[j][i] / det);
  }
  return ExactMatrix::of(*this).pulled_back(inverse).quadric();
}

}  // namespace segre
