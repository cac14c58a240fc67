// Subdividing a curve until its pieces are nearly straight.
#pragma once

#include <vector>

#include "geometry/internals.hpp"

namespace segre::detail {

/// An arc that is nearly straight, with one-sided derivatives at its ends.
struct Chord {
  Interval range;
  Derivatives start;
  Derivatives end;
};

/// A chord that leaves its arc by this share of its length spans a fifth of a radian.
inline constexpr double gentle_sag = 0.025;

/// Chords that cover a finite range, and leave it by `sag` of their length at most.
std::vector<Chord> gentle_chords(const Curve& curve, const Interval& range, double sag = gentle_sag);

/// The same between two neighbouring knots.
void add_gentle_chords(const Curve& curve, const Interval& range, std::vector<Chord>& out, double sag = gentle_sag);

/// The landmarks in a finite range, its ends, and enough between them that no step exceeds one of `parts` of a turn.
std::vector<double> knots_in(const Curve& curve, const Interval& range, int parts = 8);

}  // namespace segre::detail
