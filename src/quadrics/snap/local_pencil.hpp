// Two quadrics in a frame that suits the region, which may be a degenerate pencil within the tolerance.
#pragma once

#include "certify/zone.hpp"
#include "geometry/internals.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {

/// What building and combining matrices of norm 1 may leave in their entries: a few products of 4 × 4 matrices.
inline constexpr double matrix_rounding = 256 * epsilon;

/// The same for one product.
inline constexpr double entry_rounding = 16 * epsilon;

/// In a frame's units, what lies beyond this is at infinity but for rounding.
inline constexpr double at_infinity = 1e9;

struct LocalPencil {
  LocalPencil(const Surface& a, const Surface& b, const Frame& focus, const Region& where);
  LocalPencil(const LocalPencil&) = delete;
  LocalPencil& operator=(const LocalPencil&) = delete;

  /// A member of norm 1, and its weights on the two surfaces.
  struct Member {
    Matrix<double> matrix;
    std::array<double, 2> weights;
  };
  [[nodiscard]] Member at(double angle) const;

  /// The frame for curves in pieces: the same origin, and a size that suits the region.
  [[nodiscard]] Frame wide_frame() const;

  /// The angles of the two surfaces themselves.
  [[nodiscard]] Reals inputs() const { return {0, std::atan2(pencil.apart, pencil.along)}; }

  [[nodiscard]] double tolerance() const { return zone.region.limit / usable_share; }

  std::array<const Surface*, 2> given;
  std::array<Implicit, 2> surfaces;
  Frame frame;
  Certifier certifier;
  ToleranceZone zone;
  Pencil<double> pencil;
  Form<double> det;
  /// The roots of `det` and of its derivatives.
  Angles roots;
  /// A change to a matrix of norm 1 that is larger than this is not worth proposing.
  double largest_change;
};

}  // namespace segre::detail
