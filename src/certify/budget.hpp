// How the tolerance is shared out, and what rounding may add. docs/proof.md derives these.
#pragma once

#include "geometry/region.hpp"

namespace segre::detail {

/// One rounding changes a number by at most this share of itself.
inline constexpr double unit_roundoff = epsilon / 2;

/// A factor on a bound, for the rounding of the bound's own arithmetic. The worst is a square root of a difference
/// that cancels, which keeps half its digits.
inline constexpr double round_up = 1 + 0x1p-20;

/// A closed form is backward stable, and its longest chain of operations, evaluating the curve included, has fewer than
/// 128 roundings. Each is of a number no larger than the sum of the coordinates involved.
inline constexpr double closed_form_rounding = 128 * unit_roundoff;

/// Where a curve's homogeneous coordinates are small, its points are rounded more. Up to this share of the coordinates,
/// which allows for coordinates 32 times smaller than their terms, that may raise the tolerance.
inline constexpr double most_rounding = 32 * closed_form_rounding;

/// Terms of a series that move a curve by less than this share of the tolerance are bounded as errors, which is
/// quicker.
inline constexpr double negligible_share = 1.0 / 32;

/// A contact is in an answer if the surfaces come within this share of the limit, which is a quarter of the tolerance.
inline constexpr double contact_share = 0.25 / usable_share;

/// The bound of a closed form that has no inequality of its own, and leaves the proof to a Certifier.
inline constexpr double unproved = infinity;

}  // namespace segre::detail
