// Intersections in the plane: lines and conics, Bézier curves, and Bézier triangles. docs/planar.md has examples.
#pragma once

#include <array>
#include <memory>
#include <optional>
#include <vector>

#include "segre/quadric.hpp"
#include "segre/small_vector.hpp"

namespace segre::detail {
struct ExactNodes;
}  // namespace segre::detail

namespace segre::planar {

struct Options {
  /// A distance. The answer is the simplest one that lies this close to both shapes. With 0, every decision is exact.
  double tolerance = 1e-7;
};

// The parameters are those of the curves in space, with X the unit axis and Y a quarter-turn anticlockwise from it.

struct Line {
  Vector2 point{0, 0};
  Vector2 direction{1, 0};
};

struct Circle {
  Vector2 center{0, 0};
  double radius = 0;
};

/// Either radius may be the larger.
struct Ellipse {
  Vector2 center{0, 0};
  Vector2 major_axis{1, 0};
  double major_radius = 0;
  double minor_radius = 0;
};

struct Parabola {
  Vector2 vertex{0, 0};
  Vector2 axis{1, 0};
  double focal_length = 0;
};

/// The branch that the axis points into.
struct Hyperbola {
  Vector2 center{0, 0};
  Vector2 major_axis{1, 0};
  double major_radius = 0;
  double minor_radius = 0;
};

/// The coefficients of x², xy, x, y², y, 1. It may have two branches, or be one point or none.
struct Conic {
  std::array<double, 6> coefficients{};
};

enum class BranchKind { line, circle, ellipse, parabola, hyperbola, point };

/// A connected part of a curve.
struct SEGRE_API Branch {
  BranchKind kind = BranchKind::line;
  /// The centre; a parabola's vertex; a line's point.
  Vector2 origin{0, 0};
  Vector2 axis{1, 0};
  /// Along the axis and across it; a parabola's focal length, twice.
  std::array<double, 2> radii{};
  int multiplicity = 1;

  [[nodiscard]] Vector2 point(double t) const;
};

}  // namespace segre::planar

namespace segre::detail {

/// What a planar::Curve holds. Not part of the API.
struct PlanarCurveData {
  SmallVector<planar::Branch, 2> branches;
  Vector2 given_axis{1, 0};
  /// As a cylinder along z; null if the branch and the axis give it exactly.
  std::optional<Quadric> equation{};
};

/// What a BezierCurve holds. Not part of the API.
struct BezierData {
  SmallVector<Vector2, 4> nodes;
  /// Null when the doubles are exact.
  std::shared_ptr<const ExactNodes> exact{};
};

}  // namespace segre::detail

namespace segre::planar {

/// A line or a conic that has been checked: the constructors throw InvalidInput.
class SEGRE_API Curve {
 public:
  Curve(const Line& line);
  Curve(const Circle& circle);
  Curve(const Ellipse& ellipse);
  Curve(const Parabola& parabola);
  Curve(const Hyperbola& hyperbola);
  Curve(const Conic& conic);

  /// One, but for a Conic.
  [[nodiscard]] const SmallVector<Branch, 2>& branches() const { return data_.branches; }

  // These are not part of the API.
  Curve(detail::Unchecked /*tag*/, detail::PlanarCurveData data) : data_(std::move(data)) {}
  friend const detail::PlanarCurveData& internals(const Curve& curve) { return curve.data_; }

 private:
  detail::PlanarCurveData data_;
};

struct Point {
  Vector2 position{0, 0};
  /// For each of the two curves, the parameter and the branch that it is on.
  std::array<double, 2> parameters{};
  std::array<std::size_t, 2> branches{};
  int multiplicity = 1;
};

enum class Relation {
  empty,
  points,
  parallel,   ///< Parallel lines or concentric circles.
  identical,  ///< They share a whole branch. The points are whatever else they share.
};

SEGRE_API std::string_view name(Relation relation);

struct Intersection {
  Relation relation = Relation::empty;
  SmallVector<Point, 4> points{};
};

SEGRE_API Intersection intersect(const Curve& a, const Curve& b, const Options& options = {});

/// The highest degree of a Bézier curve or triangle in the plane.
inline constexpr int max_degree = 10;

/// Over [0, 1].
class SEGRE_API BezierCurve {
 public:
  /// Throws InvalidInput.
  explicit BezierCurve(const std::vector<Vector2>& nodes);

  [[nodiscard]] int degree() const { return static_cast<int>(data_.nodes.size()) - 1; }
  [[nodiscard]] const SmallVector<Vector2, 4>& nodes() const { return data_.nodes; }
  [[nodiscard]] Vector2 point(double t) const;
  [[nodiscard]] Vector2 derivative(double t) const;

  // These are not part of the API.
  BezierCurve(detail::Unchecked /*tag*/, detail::BezierData data) : data_(std::move(data)) {}
  friend const detail::BezierData& internals(const BezierCurve& curve) { return curve.data_; }

 private:
  detail::BezierData data_;
};

struct BezierIntersection {
  struct Point {
    Vector2 position{0, 0};
    std::array<double, 2> parameters{};
    bool tangent = false;
  };

  /// The first curve runs from first[0] up to first[1] as the second runs from second[0] to second[1].
  struct Overlap {
    std::array<double, 2> first{};
    std::array<double, 2> second{};
  };

  /// In order along the first curve. The ends of overlaps are not among them.
  std::vector<Point> points{};
  std::vector<Overlap> overlaps{};
};

SEGRE_API BezierIntersection intersect(const BezierCurve& a, const BezierCurve& b, const Options& options = {});

/// Over s >= 0, t >= 0, s + t <= 1.
class SEGRE_API BezierTriangle {
 public:
  /// Row by row from the edge t = 0: 3, 6, 10, … of them. Throws InvalidInput.
  explicit BezierTriangle(std::vector<Vector2> nodes);

  [[nodiscard]] int degree() const { return edges_[0].degree(); }
  [[nodiscard]] const std::vector<Vector2>& nodes() const { return nodes_; }
  /// Anticlockwise from node 0.
  [[nodiscard]] const std::array<BezierCurve, 3>& edges() const { return edges_; }

  [[nodiscard]] Vector2 point(double s, double t) const;
  /// By s and by t.
  [[nodiscard]] std::array<Vector2, 2> derivatives(double s, double t) const;
  [[nodiscard]] double area() const;

  /// Whether the Jacobian is positive everywhere, to rounding. It may be 0 on the boundary.
  [[nodiscard]] bool valid() const { return valid_; }

  /// The (s, t) of a point, if the triangle holds it to rounding.
  [[nodiscard]] std::optional<Vector2> locate(const Vector2& point) const;

  /// One step of Newton's method from (s, t) towards a point. It stays put where the Jacobian is singular.
  [[nodiscard]] Vector2 newton_step(const Vector2& point, const Vector2& from) const;

  /// Not part of the API. These are all of the nodes, and the edges keep them exactly.
  BezierTriangle(detail::Unchecked tag, const detail::ExactNodes& nodes);

 private:
  std::vector<Vector2> nodes_;
  std::array<BezierCurve, 3> edges_;
  bool valid_;
};

/// Edges 1 to 3 are the first triangle's, and 4 to 6 the second's.
struct Segment {
  int edge = 1;
  double start = 0;
  double end = 1;
};

/// Anticlockwise.
struct CurvedPolygon {
  std::vector<Segment> segments{};
};

/// Which triangle lies inside the other. Of two that are the same, the first does.
enum class Contained { neither, first, second };

SEGRE_API std::string_view name(Contained contained);

struct TriangleIntersection {
  Contained contained = Contained::neither;
  /// None if one is contained. Shared edges and touching corners have no area, and give none.
  std::vector<CurvedPolygon> polygons{};
  /// One for each polygon.
  std::vector<double> areas{};
  /// Of all that they share.
  double area = 0;
};

/// Throws InvalidInput unless both are valid.
SEGRE_API TriangleIntersection intersect(const BezierTriangle& a, const BezierTriangle& b, const Options& options = {});

}  // namespace segre::planar
