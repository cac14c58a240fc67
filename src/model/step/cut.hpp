// Cuts a region that goes round its surface in two.
#pragma once

#include "model/step/face_plane.hpp"

namespace segre::detail {

/// Each loop has the region on its left in the plane of (u, v). The region need not be connected.
using RegionLoops = std::vector<Coedges>;

/// The region itself if it leaves room for a seam across a parameter. If not, its parts between two lines on which that
/// parameter is constant. Those lines become edges, and split the edges that they cross.
std::vector<RegionLoops> cut_across(int axis, const RegionLoops& region, FacePlane& plane, EdgeTable& table);

}  // namespace segre::detail
