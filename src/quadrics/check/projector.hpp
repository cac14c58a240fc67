// The nearest point of a bounded curve, for many targets.
#pragma once

#include <optional>

#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"

namespace segre::detail {

/// How often the curves of an answer pass within a distance of a point.
inline std::size_t count_passages(const Intersection& answer, const Vector3& point, double distance) {
  std::size_t count = 0;
  for (const Curve& curve : answer.curves) count += passages(curve, point, distance).size();
  return count;
}

/// A part of the curve is looked at only when a target comes near it.
class Projector {
 public:
  Projector(Curve curve, double slack);

  /// Null if it does not come within `max_distance`. The distance is least to within the slack and a hundredth of
  /// itself.
  std::optional<ChordFoot> nearest(const Vector3& target, double max_distance);

  /// Each point at which the distance is least locally. That takes all of the curve.
  std::vector<ChordFoot> minima(const Vector3& target);

  [[nodiscard]] const Curve& curve() const { return curve_; }

 private:
  struct Part {
    Interval range;
    Ball ball;
    std::vector<Chord> chords{};
    std::vector<Ball> chord_balls{};
  };

  void subdivide(Part& part) const;

  Curve curve_;
  double slack_;
  std::vector<Part> parts_;
};

}  // namespace segre::detail
