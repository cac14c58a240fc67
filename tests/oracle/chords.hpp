// The curves of an answer as short chords, for finding what lies near what.
#pragma once

#include <vector>

#include "segre/curve.hpp"

namespace segre::test {

struct Chord {
  const Curve* curve;
  Interval range;
  Vector3 start;
  Vector3 middle;
  Vector3 end;
  /// How far the curve may stray from the segment.
  double sag;
  /// The length of the chords before it on its curve.
  double travelled = 0;

  [[nodiscard]] double length() const { return (end - start).norm(); }
  [[nodiscard]] double squared_to_segment(const Vector3& x) const;
  [[nodiscard]] double to_segment(const Vector3& x) const { return std::sqrt(squared_to_segment(x)); }
  /// The parameter of its point nearest to x.
  [[nodiscard]] double nearest(const Vector3& x) const;
  /// Its point nearest to the other chord's arc, and their distance.
  [[nodiscard]] std::pair<Vector3, double> approach(const Chord& other) const;
};

/// In order along a bounded curve, 32 at least. Each is nearly straight and evenly run, or shorter than `shortest`.
std::vector<Chord> chords_of(const Curve& curve, double shortest);

}  // namespace segre::test
