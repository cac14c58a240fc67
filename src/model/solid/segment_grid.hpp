// Segments in a plane whose axes may be periodic, and the nearest of them that a line along an axis crosses.
#pragma once

#include <vector>

#include "geometry/vectors.hpp"

namespace segre::detail {

/// The ranges of a periodic coordinate that none of the given ones covers, the widest first. None if none is given.
std::vector<Interval> gaps_between(std::vector<Interval> ranges, double period);

class SegmentGrid {
 public:
  using Ends = std::array<Vector2, 2>;

  struct Crossing {
    /// From the line's start. On a periodic axis, within half a period.
    double ahead;
    std::size_t segment;
    /// The line's other coordinate on the segment's turn, and the share of the segment.
    double level;
    double share;
  };

  SegmentGrid() = default;
  /// A period of 0 is none.
  SegmentGrid(std::vector<Ends> segments, const std::array<double, 2>& periods);

  /// At least the nearest `count` each way, or all that there are; in no order.
  [[nodiscard]] std::vector<Crossing> crossings(const Vector2& from, int axis, std::size_t count) const;

 private:
  struct Axis {
    double start = 0;
    double width = 1;
    double period = 0;
    long count = 1;

    /// On a periodic axis it goes on beyond the count.
    [[nodiscard]] long index(double x) const;
    [[nodiscard]] long reduced(long index) const { return (index % count + count) % count; }
  };

  [[nodiscard]] std::size_t cell(long u, long v) const {
    return static_cast<std::size_t>(axes_[0].reduced(u) * axes_[1].count + axes_[1].reduced(v));
  }
  template <class Visit>
  void each_cell(const Ends& ends, Visit visit) const;

  std::vector<Ends> segments_;
  std::array<Axis, 2> axes_;
  /// The segments of cell i are at `starts_[i]` to `starts_[i + 1]` in `entries_`.
  std::vector<std::size_t> starts_{0, 0};
  std::vector<std::size_t> entries_;
};

}  // namespace segre::detail
