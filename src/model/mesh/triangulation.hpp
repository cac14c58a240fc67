// A constrained Delaunay triangulation of a rectangle, whose opposite sides may be joined. Coordinates are integers, so
// every orientation is exact.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <vector>

#include "model/mesh/edge_map.hpp"

namespace segre::detail {

class Triangulation {
 public:
  using Place = std::array<std::int64_t, 2>;
  using Triangle = std::array<std::size_t, 3>;

  /// Of the longer side. Products of two differences then fit in 63 bits.
  static constexpr std::int64_t extent = std::int64_t{1} << 30;

  /// Starts as a grid of square cells. A periodic direction needs 8 at least, and no constraint may span more than an
  /// eighth of it, so that every edge goes the shorter way round.
  Triangulation(const std::array<std::size_t, 2>& cells, const std::array<bool, 2>& periodic);

  /// The vertex may be put a few units away, so that it is on no edge and inside the rectangle.
  std::size_t insert(Place place);

  /// Makes an edge of the border, with the region on its left. False if it crosses another.
  bool constrain(std::size_t from, std::size_t to);

  /// Anticlockwise; all of them if there is no border. Null if the border has the region on both sides.
  [[nodiscard]] std::optional<std::vector<Triangle>> region();

  std::int64_t cell;
  std::vector<Place> places;

 private:
  using Edge = std::pair<std::size_t, std::size_t>;

  [[nodiscard]] Place offset(std::size_t from, const Place& to) const;
  /// Positive if the three turn left.
  [[nodiscard]] std::int64_t turn(std::size_t a, std::size_t b, const Place& c) const;
  /// The third corner of the triangle on the left of an edge.
  [[nodiscard]] std::optional<std::size_t> apex(std::size_t from, std::size_t to) const {
    return apexes_.find(from, to);
  }
  [[nodiscard]] bool fixed(const Edge& edge) const;
  [[nodiscard]] Triangle locate(const Place& place) const;
  [[nodiscard]] std::optional<std::vector<Edge>> edges_across(std::size_t from, std::size_t to) const;
  void add(const Triangle& triangle);
  /// The other diagonal, if the two triangles make a convex quadrilateral.
  std::optional<Edge> flip(const Edge& edge);
  void make_delaunay(std::vector<Edge> doubtful);

  Place sizes_;
  std::array<bool, 2> periodic_;
  std::size_t columns_;
  EdgeMap apexes_;
  /// For each vertex, one that an edge leads to.
  std::vector<std::size_t> neighbours_;
  std::vector<Edge> border_;
  EdgeMap fixed_;
};

}  // namespace segre::detail
