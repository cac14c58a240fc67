// A witness is a point of the curve in which two surfaces meet as they are. A simpler answer must stand for each.
#pragma once

#include "geometry/surfaces/implicit.hpp"
#include "quadrics/snap/projector.hpp"

namespace segre::detail {

/// Whether any of an answer is in the region.
bool enters(const Intersection& answer, const Region& region);

/// An answer, ready to be compared with witnesses.
class Cover {
 public:
  Cover(const Intersection& answer, const std::array<Implicit, 2>& surfaces, const Region& region);

  /// Whether the surfaces touch all the way from the witness to the nearest point of the answer.
  bool stands_for(const Vector3& witness);

 private:
  /// `sine` is that of the angle between the surfaces at the start.
  [[nodiscard]] bool in_contact(const Vector3& from, const Vector3& to, double sine) const;

  const Intersection& answer_;
  const std::array<Implicit, 2>& surfaces_;
  const Region& region_;
  double scale_;
  Projector curves_;
};

}  // namespace segre::detail
