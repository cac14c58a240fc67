// From whole projective curves to their arcs in the box and on the nappes that are kept.
#pragma once

#include "geometry/curves/clip.hpp"

namespace segre::detail {

/// `box` may be null.
inline ClipPlanes clip_planes(const Natural& a, const Natural& b, const Box* box, double slack) {
  ClipPlanes planes{.box = box, .slack = slack};
  for (const Natural* surface : {&a, &b}) {
    if (surface->one_nappe) planes.others.push_back({surface->point, surface->axis});
  }
  return planes;
}

/// Without a box, a loop that runs through infinity is split there. The points are left as they are.
void clip_answer(const Natural& a, const Natural& b, const ClipPlanes& planes, Intersection& out);

}  // namespace segre::detail
