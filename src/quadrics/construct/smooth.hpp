// Smooth quartics in double.
#pragma once

#include "geometry/internals.hpp"
#include "geometry/surfaces/implicit.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {

/// The rulings of a cylinder or a cone, against a matrix in the same frame.
Rulings<double> natural_rulings(const Natural& carrier, const Matrix<double>& other, const Frame& frame);

/// The best-conditioned member with a positive determinant.
struct RuledMember {
  explicit RuledMember(const Pencil<double>& pencil);

  /// The least of its diagonal values. Its rulings are accurate to epsilon over this.
  double strength = 0;
  /// Null if the member is definite, or there is none.
  std::optional<Rulings<double>> rulings;
  bool definite = false;
  /// Whether the determinant is nowhere negative.
  bool all_ruled = false;
};

/// How far, to first order, the other quadric must move for the quartic to be singular, relative to its norm.
double clearance(const Rulings<double>& rulings);

/// Adds the loops, and returns what the curve is if it is finite.
RealPart add_loops(const Rulings<double>& rulings, const Frame& frame, Intersection& out);

/// Exact mode promises a relative residual of 1e-12. Samples must do this much better, as they may miss the worst.
inline constexpr double most_residual = 5e-14;

/// Whether the loops in `out` keep to it.
bool accurate(const Intersection& out, const Frame& frame, const Matrix<double>& first, const Matrix<double>& second);

/// The clearance, or the dip of a rational curve, at which a branch that runs to the edge of the region has half the
/// digits of its parameter left there.
inline double least_for_branches(const Natural& a, const Natural& b, const Frame& frame, const Region& region) {
  return a.shape == Shape::sphere || b.shape < Shape::cone ? 0 : sqrt(epsilon) * region.radius() / frame.scale;
}

}  // namespace segre::detail
