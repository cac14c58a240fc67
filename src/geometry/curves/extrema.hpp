// Where a curve is nearest to a point.
#pragma once

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/sample.hpp"

namespace segre::detail {

/// The parameters at which a curve passes within `max_distance` of a point, one for each passage.
SmallVector<double, 4> passages(const Curve& curve, const Vector3& point, double max_distance);

/// The first two derivatives of half the squared distance to a target.
inline std::pair<double, double> recession(const Derivatives& at, const Vector3& target) {
  return {(at.point - target).dot(at.first), at.first.squaredNorm() + (at.point - target).dot(at.second)};
}

/// Whether the distance falls and then rises. At the tip of a hairpin the velocity points anywhere, and the chord
/// tells.
inline bool has_minimum(const Chord& chord, const Vector3& target) {
  const Vector3 span = chord.end.point - chord.start.point;
  return std::min(recession(chord.start, target).first, (chord.start.point - target).dot(span)) < 0 &&
         std::max(recession(chord.end, target).first, (chord.end.point - target).dot(span)) > 0;
}

/// How far a distance may be from the least: by a length, and by a share of itself.
struct Slack {
  double absolute = 0;
  double relative = 0;
};

struct ChordFoot {
  double parameter;
  /// With a slack, this may be a step better than the parameter's.
  Vector3 point;
};

/// The point nearest to the target on the arc of a chord that has a minimum.
ChordFoot foot_on(const Curve& curve, const Chord& chord, const Vector3& target, const Slack& slack = {});

}  // namespace segre::detail
