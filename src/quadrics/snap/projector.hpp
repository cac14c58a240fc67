// The nearest points of a few bounded curves, for many targets.
#pragma once

#include <optional>

#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/sample.hpp"

namespace segre::detail {

/// A part of a curve is looked at only when a target comes near it.
class Projector {
 public:
  using Curves = decltype(Intersection::curves);

  Projector(Curves curves, double slack);

  /// Null if no curve comes within `max_distance`. The distance is least to within the slack and a hundredth of itself.
  std::optional<Vector3> nearest(const Vector3& target, double max_distance);

 private:
  struct Part {
    std::size_t curve;
    Interval range;
    Ball ball;
    std::vector<Chord> chords{};
    std::vector<Ball> chord_balls{};
  };

  void add_parts(std::size_t index);
  void subdivide(Part& part) const;

  Curves curves_;
  double slack_;
  std::vector<Part> parts_;
};

}  // namespace segre::detail
