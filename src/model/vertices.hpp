// Merges the places where edges nearly meet into vertices.
#pragma once

#include "segre/wireframe.hpp"

namespace segre::detail {

/// The midpoint of a closest approach of two edges.
struct Candidate {
  Vector3 position;
  std::array<Vertex::OnEdge, 2> on;
  /// Of the angle between the edges.
  double sine;
};

/// Where two edges are tangent, noise moves their candidates far along them, or makes two of one. So each such moves to
/// a better-conditioned candidate on one of its curves, if the two curves stay together all the way there.
void settle_tangencies(std::vector<std::vector<Candidate>>& candidates, const std::vector<Edge>& edges,
                       double tolerance, const Batch& batch);

/// Groups whose means are within the tolerance merge, nearest first, so a row of distinct vertices does not chain. The
/// positions do not depend on the order of the candidates.
std::vector<Vertex> merge(const std::vector<std::vector<Candidate>>& candidates, const std::vector<Edge>& edges,
                          double tolerance, const Batch& batch);

}  // namespace segre::detail
