// Where a piece of an edge meets the surface of a face.
#pragma once

#include "sections.hpp"

namespace segre::occ {

struct EdgePiece {
  Curve curve;
  double tolerance;
  std::array<Ball, 2> ends;
  /// Whether each end is known to lie on the face.
  std::array<bool, 2> ends_on_face;
};

struct EdgeContact {
  struct Crossing {
    double parameter;
    /// Of the vertex to make.
    double tolerance;
    /// An end of the piece that is too near for another vertex. It must reach the crossing instead.
    std::optional<std::size_t> end{};
  };

  bool on_surface = false;
  std::vector<Crossing> crossings{};
};

/// `sections` are those of the face with each face of the edge. Null if segre cannot decide.
std::optional<EdgeContact> meet(const EdgePiece& edge, const Face& face, std::span<const Section* const> sections,
                                double fuzzy);

}  // namespace segre::occ
