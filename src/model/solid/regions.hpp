// The regions into which arcs cut a surface.
//
// A region is a set of sides of arcs. Two sides are in one region if a line along a parameter joins them without
// crossing another arc, or if they face each other at a vertex. The order of the arcs round a vertex is not used where
// they are tangent, as noise decides it, and nor is a line on which two crossings are within the tolerance.
#pragma once

#include "model/disjoint_sets.hpp"
#include "model/solid/segment_grid.hpp"
#include "model/solid/trace.hpp"

namespace segre::detail {

class Regions {
 public:
  /// No two arcs may run along each other.
  Regions(const FaceChart& chart, const std::vector<const CandidateArc*>& arcs, const std::vector<Vector3>& vertices,
          double tolerance);

  // Regions are numbered below size(). Looking at a point may show that two are one, so take their numbers afterwards.

  [[nodiscard]] std::size_t size() const { return sets_.size(); }
  /// Left is as seen against du × dv.
  std::size_t beside(std::size_t arc, bool left) { return sets_.find(side(arc, left)); }
  /// The region that goes on for ever, or past the border of a patch.
  static constexpr std::size_t unbounded = 0;
  /// Null if the point is too near an arc to tell, or sees none. The number must go through current().
  std::optional<std::size_t> look_from(const Vector3& point);
  /// The regions that a line through a point meets, behind it and ahead. They are not joined. Both or neither are null.
  [[nodiscard]] std::array<std::optional<std::size_t>, 2> seen_from(const Vector3& point) const;
  std::size_t current(std::size_t region) { return sets_.find(region); }
  /// For a closed sheet, from a coarse grid of points that it looks at. A small region may have none.
  std::vector<double> rough_areas();

  [[nodiscard]] const ArcTrace& trace(std::size_t arc) const { return traces_[arc]; }

 private:
  struct Segment {
    std::size_t arc;
    /// The node at its end.
    std::size_t node;
  };

  /// An arc at one of its vertices.
  struct End {
    std::size_t arc;
    bool start;
    /// Of the way that it leaves, anticlockwise.
    double angle = 0;
  };

  /// Where a line along one parameter crosses an arc.
  struct Crossing {
    /// From the line's start, in that parameter.
    double ahead;
    Segment segment;
    /// The other parameter on the segment's turn, and the share of the segment.
    double level;
    double share;
    Vector3 point{};
    Vector3 tangent{};
  };

  static std::size_t side(std::size_t arc, bool left) { return 4 + 2 * arc + (left ? 0 : 1); }
  static std::size_t pole(std::size_t end) { return 1 + end; }

  /// On a surface that is periodic both ways, the region that holds a whole line along u, if some line is clear.
  static constexpr std::size_t belt = 3;

  void join_at_corners(const std::vector<const CandidateArc*>& arcs);
  void join_round(std::vector<End>& ends);
  /// For two arcs of which the second is next anticlockwise.
  void join_sector(const End& from, const End& to) { sets_.join(side(from.arc, from.start), side(to.arc, !to.start)); }
  void look_from_arc(std::size_t arc);
  void look_from_belt();
  void settle(Crossing& crossing, const Vector2& from, int axis) const;
  /// The regions that are seen backwards and forwards along an axis. `own` is the segment that the start is on.
  [[nodiscard]] std::array<std::optional<std::size_t>, 2> seen(const Vector2& from, const Vector3& point, int axis,
                                                               const Segment* own) const;

  const FaceChart* chart_;
  double tolerance_;
  std::vector<ArcTrace> traces_;
  std::vector<Segment> segments_;
  SegmentGrid grid_;
  /// Whether an arc ends at each pole.
  std::array<bool, 2> pole_is_vertex_{};
  bool has_belt_ = false;
  DisjointSets sets_;
};

}  // namespace segre::detail
