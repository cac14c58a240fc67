// The closest approach of two curves.
#pragma once

#include <array>
#include <limits>
#include <vector>

#include "segre/curve.hpp"

namespace segre {

/// A local extreme of the distance between a point of one curve and a point of the other.
struct Approach {
  std::array<double, 2> parameters{};
  std::array<Vector3, 2> points{};
  double distance = 0;
};

/// Ranges over which the extreme is no single pair of points: parallel lines, concentric circles, curves that overlap.
struct Parallel {
  /// One of them is a single parameter where a circle runs round a point of the other curve.
  std::array<Interval, 2> ranges{};
  double distance = 0;
  bool maximum = false;
};

struct Approaches {
  /// Nearest first. None lies in a parallel.
  std::vector<Approach> minima{};
  /// Farthest first.
  std::vector<Approach> maxima{};
  std::vector<Parallel> parallels{};
};

struct ApproachOptions {
  /// A distance that changes by no more than this counts as constant.
  double tolerance = 1e-7;
  /// Minima that are farther than this are not wanted, which saves time.
  double within = std::numeric_limits<double>::infinity();
  bool maxima = false;
};

/// Ends and corners count. An unbounded conic or quartic is searched to a million times the size of the problem.
SEGRE_API Approaches closest_approach(const Curve& a, const Curve& b, const ApproachOptions& options = {});

}  // namespace segre
