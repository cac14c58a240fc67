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

/// Chords that cover a finite range, and turn by about a fifth of a radian at most.
std::vector<Chord> gentle_chords(const Curve& curve, const Interval& range);

/// The landmarks in a finite range, its ends, and enough between them that no step exceeds an eighth of a turn.
std::vector<double> knots_in(const Curve& curve, const Interval& range);

}  // namespace segre::detail
