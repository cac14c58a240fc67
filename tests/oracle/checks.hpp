// The parts of the oracle. Each throws the first Fault that it finds.
#pragma once

#include "oracle/chords.hpp"
#include "oracle/pair.hpp"
#include "segre/intersect.hpp"

namespace segre::test {

struct Fault {
  const char* what;
  double by;
  std::optional<Vector3> at{};
};

/// NaN is a fault too.
inline void require_at_most(Real value, Real limit, const char* what) {
  if (!(value <= limit)) throw Fault{what, static_cast<double>(value)};
}

struct Case {
  const Pair& pair;
  const Intersection& answer;
  /// For each curve, or each of its arcs in the region if it is unbounded.
  std::vector<std::vector<Chord>> arcs;
  /// Both surfaces are planes or quadrics, and were not marched.
  bool algebraic;
  /// There is no box, and the surfaces' directions differ by more than rounding.
  bool part_at_infinity;
};

/// Every crossing, contact and shared border is in the answer, and `coincident` is right.
void check_nothing_missing(const Case& given);

/// No curve repeats another or itself, and a point is listed wherever two meet or one turns back.
void check_meetings(const Case& given);

/// The multiplicities agree with the order to which the surfaces part beside the curves.
void check_multiplicities(const Case& given);

}  // namespace segre::test
