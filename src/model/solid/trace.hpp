// An arc as a polyline in the parameters of a face.
#pragma once

#include "model/solid/arcs.hpp"
#include "model/solid/face_chart.hpp"

namespace segre::detail {

struct ArcTrace {
  struct Node {
    double t;
    Vector2 uv;
    /// Whether the segment that ends here may be farther than the tolerance from the arc.
    bool rough = false;
  };

  /// The ends are moved to the vertices, so that arcs which meet leave no gap.
  ArcTrace(const CandidateArc& arc, const std::vector<Vector3>& vertices, const FaceChart& chart, double tolerance);

  const Curve* curve;
  /// The parameters run on across seams.
  std::vector<Node> nodes;
  /// Of the polyline, in space.
  double length = 0;
};

}  // namespace segre::detail
