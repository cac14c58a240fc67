// The arcs that may be edges: the curves of adjacent carriers, cut at every vertex that lies on them.
#pragma once

#include "model/solid/carriers.hpp"

namespace segre::detail {

struct CandidateArc {
  /// Trimmed to the arc.
  Curve curve;
  /// Arcs with the same number are parts of one curve.
  std::size_t parent;
  IndexPair carriers;
  /// Null for a whole loop.
  std::optional<IndexPair> vertices;
};

struct Candidates {
  std::vector<Vector3> vertices;
  std::vector<CandidateArc> arcs;
  /// The whole curves.
  std::vector<Curve> parents;
  /// The pairs whose intersection failed or is incomplete.
  std::vector<IndexPair> unsolved;
};

/// A face is taken to extend beyond its points by at most `margin` times their box's diagonal.
/// A wide contact between two carriers that are `open` is replaced by bridges.
Candidates candidate_arcs(const Carriers& carriers, double vertex_tolerance, double margin,
                          const std::vector<bool>& open, const Batch& batch);

}  // namespace segre::detail
