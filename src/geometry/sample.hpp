// Subdividing a curve until its pieces are nearly straight.
#pragma once

#include <vector>

#include "geometry/access.hpp"

namespace segre::detail {

/// An arc that is nearly straight, with one-sided derivatives at its ends.
struct Chord {
  Interval range;
  Derivatives start;
  Derivatives end;
};

/// Chords that cover a finite range, and leave it by `sag` of their length at most: by default, a fifth of a radian.
std::vector<Chord> gentle_chords(const Curve& curve, const Interval& range, double sag = 0.025);

/// The landmarks in a finite range, its ends, and enough between them that no step exceeds one of `parts` of a turn.
std::vector<double> knots_in(const Curve& curve, const Interval& range, int parts = 8);

}  // namespace segre::detail
