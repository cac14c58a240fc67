// The plane of (u, v) of a curved face, and its loops there.
#pragma once

#include <unordered_map>

#include "model/step/edge_table.hpp"
#include "segre/solid_layout.hpp"
#include "spline/chart.hpp"

namespace segre::detail {

/// A loop whose parameters run on across seams.
struct PlaneLoop {
  /// The start of a segment of the polyline.
  struct Node {
    Vector2 uv;
    std::size_t side;
    /// The side's parameter at the start and the end of the segment.
    Interval range;
  };

  /// Along a parameter.
  [[nodiscard]] Interval extent(int axis) const;
  /// Where a segment ends.
  [[nodiscard]] Vector2 after(std::size_t node) const {
    return node + 1 < nodes.size() ? nodes[node + 1].uv : Vector2(nodes[0].uv + turns);
  }

  std::vector<SolidLayout::Side> sides{};
  std::vector<Node> nodes{};
  /// From the start to the end: whole periods.
  Vector2 turns{0, 0};
  /// ∮ u dv and −∮ v du. If the loop closes, both are the area on its left.
  Vector2 areas{0, 0};
};

class FacePlane {
 public:
  FacePlane(const Solid& solid, const Solid::Face& face);

  /// Splits the edges of a loop where they pass through a pole.
  void split_at_poles(const Coedges& loop, EdgeTable& table) const;

  /// Of edges that are not split, and that meet a pole at their ends at most.
  [[nodiscard]] PlaneLoop trace(const Coedges& loop, const EdgeTable& table);

  [[nodiscard]] SurfaceJet at(const Vector2& uv) const { return chart_.at(uv); }

  /// The whole curve on which a periodic parameter is `level`. Its own parameter is the other.
  [[nodiscard]] Curve curve_at(int axis, double level) const;

  /// A side of the sheet that is one point.
  struct Pole {
    double level;
    Vector3 point;
  };

  SolidLayout::Sheet sheet;
  /// 0 for a parameter that is not periodic.
  std::array<double, 2> periods{};
  /// At the low and the high end of each parameter.
  std::array<std::array<std::optional<Pole>, 2>, 2> poles{};

 private:
  struct EdgeImage {
    ParameterCurve curve;
    /// For each end that is at a pole: the parameter that is constant there, and whether it is that one's high end.
    std::array<std::optional<std::pair<int, bool>>, 2> poles{};
  };

  [[nodiscard]] EdgeImage fitted(const EdgeTable::Edge& edge, const EdgeTable& table) const;
  [[nodiscard]] Vector2 whole_periods(const Vector2& step) const;

  Chart chart_;
  std::unordered_map<std::size_t, EdgeImage> images_;
};

/// The axes of a face's surface, with the origin near the face where it may slide.
SolidLayout::Sheet sheet_of(const Solid& solid, const Solid::Face& face);

/// In space, nothing moves.
void shift(ParameterCurve& image, const Vector2& step);

/// The lines on which one periodic parameter is constant, and which cross no loop of a region.
class ClearLines {
 public:
  ClearLines(const std::vector<PlaneLoop>& loops, int axis, double period);

  /// Whether such a line is in the region.
  [[nodiscard]] bool inside(double level) const;

  /// The widest range of them that is outside the region, if it has room for a seam.
  [[nodiscard]] std::optional<Interval> outside() const;

 private:
  double period_;
  double area_ = 0;
  std::vector<Interval> gaps_;
  /// Of each loop that goes round the other way: where it starts, and the area that it sweeps in a step of 1.
  std::vector<std::pair<double, double>> rings_;
};

}  // namespace segre::detail
