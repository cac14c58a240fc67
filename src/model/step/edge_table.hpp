// The vertices and edges of a solid, while its faces are cut.
#pragma once

#include <deque>

#include "model/solid/carriers.hpp"

namespace segre::detail {

using Coedges = std::vector<Solid::Coedge>;

class EdgeTable {
 public:
  struct Edge {
    /// As SolidLayout has it.
    Curve curve;
    /// A whole loop has none until it is split.
    std::optional<IndexPair> vertices;
    /// The edge that it was first a part of.
    std::size_t whole;
    /// In order, once it is split.
    std::vector<std::size_t> parts{};
  };

  /// The solid's vertices and edges keep their indices.
  explicit EdgeTable(const Solid& solid);

  std::size_t add_vertex(const Vector3& position);
  /// Over a range that may cross the seam of a closed curve.
  std::size_t add_edge(const Curve& curve, const Interval& range, const std::optional<IndexPair>& ends);

  /// The vertices at rising parameters of an edge. They are new, but for those at its ends.
  std::vector<std::size_t> split(std::size_t edge, const std::vector<double>& parameters);

  /// With each edge that has been split replaced by its parts.
  [[nodiscard]] Coedges current(const Coedges& coedges) const;

  [[nodiscard]] std::optional<std::size_t> start(const Solid::Coedge& coedge) const;
  [[nodiscard]] std::optional<std::size_t> end(const Solid::Coedge& coedge) const {
    return start({coedge.edge, !coedge.forward});
  }

  std::vector<Vector3> vertices;
  std::deque<Edge> edges;
  /// How far a vertex may be from the ends of its edges.
  double tolerance;
  /// A point this near to a vertex is that vertex.
  double resolution;
};

}  // namespace segre::detail
