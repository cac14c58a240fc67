// Curves that no single formula in double can follow, turned into pieces that it can.
#pragma once

#include <optional>
#include <vector>

#include "geometry/vectors.hpp"
#include "numeric/polynomials/roots.hpp"
#include "segre/curve_geometry.hpp"

namespace segre::detail {

/// The real loops of a curve, to rounding.
struct Loops {
  std::vector<PiecewiseCurve> curves;
  /// Whether every member of a smooth quartic's pencil is ruled.
  bool all_ruled = false;
};

/// Where a curve's coordinates are least.
struct Dip {
  /// Relative to the coefficients. Rounding moves the curve by epsilon over this.
  double size;
  double angle;
};
Dip deepest_dip(const MovingPoint<double>& curve);

// For Wide and Twofold. Both are null if the pieces do not join up, which means that the precision was too low.

template <class T>
std::optional<Loops> rational_in_pieces(const MovingPoint<T>& curve, long precision, const Frame& frame);

/// The smooth quartic of two matrices. The frame is `zoom` times as large as theirs.
template <class T>
std::optional<Loops> quartic_in_pieces(const Matrix<T>& a, const Matrix<T>& b, long precision, const Frame& frame,
                                       double zoom = 1);

}  // namespace segre::detail
