// A bounded curve in the plane z = 0, cut into pieces that turn so little that each passes a point only once.
#pragma once

#include "spline/arcs.hpp"

namespace segre::detail {

/// A Bézier arc between two shares of its parameter.
Polygon<Vector4> part_of(Polygon<Vector4> points, const Interval& shares);

/// The legs of a control polygon that are longer than `rounding`. Each tangent of the arc lies between two of them.
Polygon<Vector3> legs_of(const Polygon<Vector4>& points, double rounding);

/// A rational Bézier arc whose legs are all near its chord in direction, or which is far smaller than the tolerance.
struct PathPiece {
  struct Foot {
    double share;
    /// The distance, which is negative on the right of the piece.
    double gap;
    Vector3 tangent;
  };

  explicit PathPiece(Polygon<Vector4> given, std::size_t of_arc = 0, const Interval& over = {0, 1});

  [[nodiscard]] Vector3 point(double share) const;
  [[nodiscard]] Vector3 velocity(double share) const;
  /// The nearest point, for an x that is nearer than any centre of curvature.
  [[nodiscard]] Foot foot(const Vector3& x) const;

  Polygon<Vector4> points;
  Vector3 chord;
  /// The arc of the curve that it is part of, and its range in that arc's own parameter.
  std::size_t arc;
  Interval shares;
};

/// A place on a path. They are ordered along it.
struct PathSpot {
  std::size_t piece;
  double share;

  // NOLINTNEXTLINE(modernize-use-nullptr): the 0 is the compiler's own.
  auto operator<=>(const PathSpot&) const = default;
};

/// Where two pieces meet. An end of the path and a cusp are corners too, and a plain joint is no feature of the path.
enum class PathJoint { plain, knot, corner };

class PathPieces {
 public:
  /// Over a finite range. What stays within `negligible` of the piece before it is left out.
  PathPieces(const Curve& of, const Interval& range, double negligible);

  [[nodiscard]] std::size_t size() const { return pieces_.size(); }
  const PathPiece& operator[](std::size_t i) const { return pieces_[i]; }

  /// Joint k begins piece k, and the last one ends the path.
  [[nodiscard]] PathJoint joint(std::size_t k) const { return joints_[k]; }
  [[nodiscard]] PathSpot joint_spot(std::size_t k) const { return k < size() ? PathSpot{k, 0} : PathSpot{k - 1, 1}; }

  [[nodiscard]] Vector3 point(const PathSpot& spot) const { return pieces_[spot.piece].point(spot.share); }
  [[nodiscard]] double parameter(const PathSpot& spot) const;

  /// The last piece up to which the path turns by a right angle at most, from piece i on. So far it only moves away.
  [[nodiscard]] std::size_t last_onward(std::size_t i) const { return last_onward_[i]; }

  /// Whether the path stays within `radius` of x between two places.
  [[nodiscard]] bool stays(const PathSpot& from, const PathSpot& to, const Vector3& x, double radius) const;

  const Curve& curve;
  Box box;
  /// Of a coordinate.
  double rounding;

 private:
  void add(PathPiece piece);
  void find_joints();
  void find_onward_runs();

  double negligible_;
  std::vector<BezierArc> arcs_;
  std::vector<PathPiece> pieces_;
  std::vector<PathJoint> joints_;
  std::vector<std::size_t> last_onward_;
};

/// Every pair of pieces that come within `distance`, with few others, in order. If the two are one object, these are
/// the pairs whose second is beyond the last onward piece of the first.
std::vector<std::array<std::size_t, 2>> near_pieces(const PathPieces& a, const PathPieces& b, double distance);

}  // namespace segre::detail
