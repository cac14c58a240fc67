#include "pencil/witnesses.hpp"

#include "geometry/clip.hpp"

namespace segre::detail {
namespace {

/// A curve just outside the region may stand for a witness inside it.
Projector::Curves arcs_near(Projector::Curves curves, const Region& region) {
  const Box wider{region.center - 2 * region.half, region.center + 2 * region.half};
  clip(curves, {.box = &wider, .slack = region.limit});
  return curves;
}

}  // namespace

Cover::Cover(const Intersection& answer, const std::array<Implicit, 2>& surfaces, const Region& region)
    : answer_(answer),
      surfaces_(surfaces),
      region_(region),
      scale_(surfaces[0].frame.scale),
      curves_(arcs_near(answer.curves, region), region.limit / 4) {}

bool Cover::in_contact(const Vector3& from, const Vector3& to, double sine) const {
  const double length = (to - from).norm();
  if (length <= 2 * region_.limit) return true;
  // Surfaces that part faster than a contact allows can stay near only where they bend sharply.
  const bool sharp = length * sine > 16 * region_.limit;
  const int steps = !sharp && length < region_.plain_contact(scale_) / 8 ? 3 : 8;
  // The longer a contact, the closer it must be.
  const double allowed = (!sharp && length < region_.plain_contact(scale_) ? 1.5 : 0.75) * region_.limit;
  for (int k = 1; k < steps; ++k) {
    // The surfaces touch at a point if, moved on to the first, it is near the second.
    if (!(surfaces_[1].distance(surfaces_[0].toward(from + (to - from) * k / steps)) <= allowed)) return false;
  }
  return true;
}

bool Cover::stands_for(const Vector3& witness) {
  // Surfaces that cross at a clear angle are not in contact, however thin they are.
  constexpr double most_drift = 1024;
  const double sine = cross(unit(surfaces_[0].gradient(witness)), unit(surfaces_[1].gradient(witness))).norm();
  // Where a surface that is thinner than the tolerance grazes the other, its normals point anywhere.
  const double grazing = answer_.curves.empty() ? region_.plain_contact(scale_) / 4 : 0;
  double reach = std::min(region_.widest_contact(scale_), (most_drift * region_.limit + grazing) / sine);
  std::optional<Vector3> nearest = curves_.nearest(witness, reach);
  if (nearest) reach = (*nearest - witness).norm();
  for (const Point& point : answer_.points) {
    if (const double gap = (point.position - witness).norm(); gap < reach && region_.admits(point.position)) {
      nearest = point.position;
      reach = gap;
    }
  }
  return nearest && in_contact(witness, *nearest, sine);
}

}  // namespace segre::detail
