// The pairs of places at which two paths are within the tolerance, as a graph. Each connected part is one contact.
#pragma once

#include "planar/gap_profile.hpp"
#include "segre/planar_path.hpp"

namespace segre::detail {

struct ContactGraph {
  /// The paths may be one object. The first must not be closed.
  ContactGraph(const PathPieces& a, const PathPieces& b, const ContactWidths& within);

  /// A sample of the gap between two pieces, or a joint of one path with its foot on a piece of the other.
  struct Node {
    std::array<PathSpot, 2> spots;
    double gap;
    PathJoint joint = PathJoint::plain;
    /// On one path: the two places are one passage, or are where it closes.
    bool trivial = false;
  };

  /// Two nodes on one pair of pieces, between which those stay in contact. The first comes first on the first path.
  struct Link {
    std::array<std::size_t, 2> nodes;
    /// 1 if the paths run the same way, −1 if they run opposite ways, and 0 if the link is too short to tell.
    int sense;
  };

  std::array<const PathPieces*, 2> paths;
  ContactWidths widths;
  std::vector<Node> nodes;
  std::vector<Link> links;
};

/// A point or some overlaps for each contact, in the parameters of the two curves and in no order. A point is marked
/// as tangent only if the paths meet more than once in it.
planar::PathIntersection contacts_of(const ContactGraph& graph);

}  // namespace segre::detail
