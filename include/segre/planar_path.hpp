// Any curve in the plane against any other, within a tolerance: B-splines, arcs, Bézier curves and conics.
#pragma once

#include "segre/curve.hpp"
#include "segre/planar.hpp"

namespace segre::detail {

/// A branch of a planar::Path, in the plane z = 0. Not part of the API.
struct PathBranch {
  segre::Curve curve;
  /// What the path's parameter exceeds the curve's by.
  double shift = 0;
};

}  // namespace segre::detail

namespace segre::planar {

/// A rational B-spline over [knots[degree], knots[points.size()]]. The knots come with their repeats.
struct Spline {
  int degree = 1;
  std::vector<double> knots{};
  std::vector<Vector2> points{};
  /// Positive; empty if all are 1.
  std::vector<double> weights{};
};

/// A curve with the parameter that it was given with. The constructors throw InvalidInput.
class SEGRE_API Path {
 public:
  explicit Path(const Spline& spline);
  explicit Path(const BezierCurve& curve);
  /// With all its branches, none of which may be a single point.
  explicit Path(const Curve& curve);

  /// The arc over [first, last] of a path that has one branch. That of a loop may run across its seam.
  [[nodiscard]] Path trimmed(double first, double last) const;
  [[nodiscard]] Vector2 point(double t, std::size_t branch = 0) const;

  // This is not part of the API.
  friend const std::vector<detail::PathBranch>& internals(const Path& path) { return path.branches_; }

 private:
  std::vector<detail::PathBranch> branches_;
};

struct PathIntersection {
  struct Point {
    Vector2 position{0, 0};
    std::array<double, 2> parameters{};
    std::array<std::size_t, 2> branches{};
    bool tangent = false;
  };

  /// The first path runs from first[0] up to first[1] as the second runs from second[0] to second[1].
  struct Overlap {
    std::array<double, 2> first{};
    std::array<double, 2> second{};
    std::array<std::size_t, 2> branches{};
  };

  /// In order along each branch of the first path. None lies in an overlap.
  std::vector<Point> points{};
  std::vector<Overlap> overlaps{};
};

/// The tolerance must be above 0.
SEGRE_API PathIntersection intersect_paths(const Path& a, const Path& b, const Options& options = {});

/// Each once, with the lesser parameter first. A cusp is none, nor is a loop that fits within the tolerance, nor the
/// point at which a path closes.
SEGRE_API PathIntersection self_intersections(const Path& path, const Options& options = {});

}  // namespace segre::planar
