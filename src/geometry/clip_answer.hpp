// From whole projective curves to their arcs in the box and on the nappes that are kept.
#pragma once

#include "geometry/curves/clip.hpp"

namespace segre::detail {

/// `box` may be null.
inline Walls walls_of(const Natural& a, const Natural& b, const Box* box, double slack) {
  Walls walls{.box = box, .slack = slack};
  for (const Natural* surface : {&a, &b}) {
    if (surface->one_nappe) walls.others.push_back({surface->point, surface->axis});
  }
  return walls;
}

/// Without a box, a loop that runs through infinity is split there. The points are left as they are.
void clip_answer(const Natural& a, const Natural& b, const Walls& walls, Intersection& out);

}  // namespace segre::detail
