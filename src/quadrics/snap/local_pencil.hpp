// Two quadrics in a frame that suits the region, which may be a degenerate pencil within the tolerance.
#pragma once

#include "certify/zone.hpp"
#include "geometry/clip_answer.hpp"
#include "numeric/polynomials/roots.hpp"
#include "quadrics/check/whole.hpp"
#include "quadrics/construct/rulings.hpp"

namespace segre::detail {

/// What building and combining matrices of norm 1 may leave in their entries: a few products of 4 × 4 matrices.
inline constexpr double matrix_rounding = 256 * epsilon;

/// The same for one product.
inline constexpr double entry_rounding = 16 * epsilon;

/// In a frame's units, what lies beyond this is at infinity but for rounding.
inline constexpr double at_infinity = 1e9;

struct LocalPencil {
  /// `box` is the region's, or null if that does not clip.
  LocalPencil(const Surface& a, const Surface& b, const Frame& focus, const Region& where, const Box* box);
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

  /// Matrices that are farther than this from degenerate stay so under any move within the tolerance. A clearance is a
  /// first-order estimate, in a frame that suits the surfaces only within the factor.
  [[nodiscard]] double plain_clearance() const {
    constexpr double margin = 256;
    return margin * zone.region.limit / frame.scale + matrix_rounding;
  }

  /// It is made when first asked for.
  [[nodiscard]] const WholeCheck& check() const {
    return check_ ? *check_ : check_.emplace(certifier, frame, zone.region, planes);
  }
  [[nodiscard]] const Gap& gap() const { return check().gap; }

  std::array<const Surface*, 2> given;
  std::array<Implicit, 2> surfaces;
  Frame frame;
  Certifier certifier;
  ToleranceZone zone;
  ClipPlanes planes;
  Pencil<double> pencil;
  Form<double> det;
  /// The roots of `det` and of its derivatives.
  Angles roots;
  /// A change to a matrix of norm 1 that is larger than this is not worth proposing.
  double largest_change;

 private:
  mutable std::optional<WholeCheck> check_;
};

}  // namespace segre::detail
