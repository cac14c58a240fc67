// The arcs that may be edges: the curves of adjacent carriers, cut at every vertex that lies on them.
#pragma once

#include "model/solid/carriers.hpp"
#include "segre/wireframe.hpp"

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

struct CarrierCurves {
  /// A face for each carrier.
  Scene scene;
  Wireframe frame;
};

/// A face is taken to extend beyond its points by `margin` times their box's diagonal, or more if they are few.
CarrierCurves intersect_carriers(const Carriers& carriers, double vertex_tolerance, double margin, const Batch& batch);

/// A wide contact between two carriers that are `open` is bridged.
Candidates candidate_arcs(const CarrierCurves& found, const std::vector<bool>& open, const Batch& batch);

}  // namespace segre::detail
