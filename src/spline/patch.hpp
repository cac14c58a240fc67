// A NURBS patch, ready to evaluate, to search and to project on to.
#pragma once

#include <optional>

#include "geometry/curves/basis.hpp"
#include "geometry/surfaces/recognise.hpp"
#include "segre/nurbs.hpp"

namespace segre::detail {

using Rectangle = std::array<Interval, 2>;

inline Vector2 middle(const Rectangle& range) { return {middle(range[0]), middle(range[1])}; }

/// A point of a surface with its partial derivatives.
struct SurfaceJet {
  Vector3 point;
  std::array<Vector3, 2> first;
  /// By u u, u v and v v.
  std::array<Vector3, 3> second;
  /// On a patch, the knot spans that it is in.
  std::array<std::size_t, 2> spans{};

  /// The vectors whose products with a step in the tangent plane are the steps in u and v.
  [[nodiscard]] std::array<Vector3, 2> dual() const {
    const Vector3 normal = cross(first[0], first[1]);
    const Vector3 scaled = normal / normal.squaredNorm();
    return {cross(first[1], scaled), cross(scaled, first[0])};
  }
};

/// A Bézier patch with positive weights, and where it lies in the parameters of its surface.
struct Cell {
  Cell(Net<Vector4> points, const Rectangle& over);

  [[nodiscard]] std::array<Cell, 2> halves(int axis) const;

  /// At shares of its own two ranges.
  [[nodiscard]] Vector3 point(double s, double t) const;

  /// Whether the legs of the net along an axis differ much in direction.
  [[nodiscard]] bool turns(int axis) const;

  /// Whether the normals at the corners of the net differ much, as they do where its two axes come to run alike.
  [[nodiscard]] bool twists() const;

  /// Of the longest row of control points along an axis.
  [[nodiscard]] double length(int axis) const;
  [[nodiscard]] Vector3 center() const { return (box.low + box.high) / 2; }
  [[nodiscard]] double radius() const { return (box.high - box.low).norm() / 2; }

  Net<Vector4> net;
  Rectangle range;
  Box box;
};

/// The nearest point of a patch.
struct Foot {
  Vector2 uv;
  SurfaceJet jet;
  /// For u and v: -1 or 1 if the search is held at the low or the high border, and otherwise 0.
  std::array<int, 2> held{};
  bool settled = false;
  /// Whether what holds it is a crease.
  bool at_crease = false;
};

class Patch {
 public:
  /// Throws InvalidInput.
  explicit Patch(const NurbsSurface& surface);

  /// A patch within `tolerance` of a function, with the same parameters. Throws InvalidInput.
  static Patch fitted(const ParametricSurface& surface, double tolerance);

  /// Within the domain.
  [[nodiscard]] SurfaceJet at(const Vector2& uv) const;

  /// The side along `axis`, at the start or the end of the other.
  [[nodiscard]] NurbsCurve border(int axis, bool last) const {
    return curve_at(axis, last ? domain[1 - axis].second : domain[1 - axis].first);
  }
  /// Along `axis`, at a value of the other parameter.
  [[nodiscard]] NurbsCurve curve_at(int axis, double t) const;

  /// Whether the normal jumps at a knot of a parameter or at its seam, or turns round in a narrow fold.
  [[nodiscard]] bool creased(int axis, double tolerance) const;
  /// Between the nearest creases and borders.
  [[nodiscard]] Rectangle smooth_round(const Vector2& uv, double tolerance) const;
  /// Over such a rectangle, with borders in place of the creases. Null if it has no area.
  [[nodiscard]] std::optional<Surface> piece(const Rectangle& range, double tolerance) const;

  /// Whether the two ends of a parameter are the same curve, and whether a side is one point.
  [[nodiscard]] bool closed(int axis, double tolerance) const { return seam_gaps_[axis] <= tolerance; }
  [[nodiscard]] bool collapsed(int axis, bool last, double tolerance) const {
    return side_lengths_[axis][last ? 1 : 0] <= tolerance;
  }

  /// By Newton's method from `start`, across seams but not across creases.
  [[nodiscard]] Foot foot(const Vector3& x, const Vector2& start, double tolerance) const;

  /// Over the whole patch. Null only if it is farther than `max_distance`.
  [[nodiscard]] std::optional<Foot> nearest(const Vector3& x, double max_distance, double tolerance) const;
  [[nodiscard]] bool within(const Vector3& x, double distance) const;
  /// True only if the convex hull of some weighted points is proved to be more than `margin` from the patch.
  [[nodiscard]] bool clears(std::span<const Vector4> hull, double margin) const;

  /// A box round a block of cells. A leaf has one cell, and `children[0]` is its index.
  struct Node {
    Box box;
    std::array<std::size_t, 2> children;
    bool leaf;
  };
  [[nodiscard]] const Node& root() const { return nodes.back(); }
  [[nodiscard]] double size() const { return (root().box.high - root().box.low).norm(); }

  /// The width in space of the knot span at a foot, the lesser way.
  [[nodiscard]] double grain(const Foot& foot) const;

  NurbsSurface given;
  Rectangle domain;
  /// Of the spans along each parameter.
  std::array<std::size_t, 2> counts{};
  std::vector<Cell> cells;
  std::vector<Node> nodes;
  /// The plane nearest to the patch, and a quadric if it is very near one.
  std::optional<Recognised> plane;
  std::optional<Recognised> quadric;

  /// What trimmed() made the patch from. Its `quadric` is then that surface, which may be a torus.
  struct Source {
    Surface surface;
    Placement placement;
    Rectangle range{};
  };
  std::optional<Source> source;

  [[nodiscard]] const Cell& cell(std::size_t i, std::size_t j) const { return cells[i * counts[1] + j]; }
  /// The nearest one, for parameters beyond the domain.
  [[nodiscard]] const Cell& cell_at(const Vector2& uv) const;

 private:
  /// A knot across which the unit normal changes by `jump`. The domain's first knot stands for the seam.
  struct Kink {
    double knot;
    double jump;
    /// At a fold, which need not be at a knot, the normal turns round over about this length.
    double radius = 0;
  };

  void find_creases();
  void find_folds(int axis);
  [[nodiscard]] bool is_crease(const Kink& kink, double tolerance) const;
  [[nodiscard]] Knots knots(int axis) const { return {axis == 0 ? given.knots_u : given.knots_v, given.degree[axis]}; }
  std::size_t build_tree(std::array<std::size_t, 2> low, std::array<std::size_t, 2> high, std::size_t columns);
  void measure_sides();
  /// A search for the nearest point. It ends at one that is near `enough`.
  struct Query {
    Vector3 x;
    double tolerance;
    double enough;
    double max_distance;
    std::optional<Foot> best{};
    /// The nearest point seen, even if it is too far to be the answer.
    std::optional<Vector3> closest{};
  };
  void search(const Node& node, Query& query) const;
  void search(const Cell& cell, int depth, Query& query) const;

  Vector3 origin_;
  Net<Vector4> net_;  // Homogeneous, about the origin.
  std::array<double, 2> seam_gaps_{};
  std::array<std::array<double, 2>, 2> side_lengths_{};
  std::array<std::vector<Kink>, 2> kinks_;
};

/// Sets `plane` and `quadric`.
void recognise(Patch& patch);

}  // namespace segre::detail
