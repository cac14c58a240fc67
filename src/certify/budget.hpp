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

/// The finest tolerance that subdividing a curve can prove, relative to its coordinates: a quartic gains 4 roundings
/// of each coordinate at each of up to 50 halvings, on top of a closed form's, and the rest is margin.
inline constexpr double proof_rounding = 512 * unit_roundoff;

/// The bound of a closed form that has no inequality of its own, and leaves the proof to a Certifier.
inline constexpr double unproved = infinity;

}  // namespace segre::detail
