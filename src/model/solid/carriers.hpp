// The surfaces that faces lie on. Given faces that are adjacent and lie on one surface share a carrier.
#pragma once

#include "segre/solid.hpp"

namespace segre::detail {

using IndexPair = std::array<std::size_t, 2>;

/// One in so many of a face's points may be mislabelled.
inline constexpr std::size_t points_per_stray = 10;

struct Carrier {
  Surface surface;
  std::vector<std::size_t> sources{};
  /// For each source, a few hundred at most of its points that are on the surface, spread over it.
  std::vector<std::vector<Vector3>> samples{};
  /// Round all such points.
  Box box{};
  double moved = 0;
};

struct Carriers {
  std::vector<Carrier> all;
  /// The lesser index first.
  std::vector<IndexPair> adjacent;
  double tolerance;
  /// The given faces whose points are not on their surfaces. They have no carrier.
  std::vector<Solid::Fault> faults;
};

/// Whether a point is within the tolerance of a surface. For a patch that is known far sooner than the distance.
bool lies_on(const Surface& surface, const Vector3& point, double tolerance);

/// Throws InvalidInput.
Carriers carriers_of(const SampledScene& scene, const Batch& batch);

/// The median distance between neighbouring points. 0 for a single one.
double spacing_of(std::vector<Vector3> points);

/// The pairs of faces whose points come as near as their spacing allows for adjacent ones.
std::vector<IndexPair> adjacency_of(const std::vector<std::vector<Vector3>>& points, const Batch& batch);

/// The part of a general quadric round some of its points. Null if they are on two sheets, or it is degenerate.
std::optional<ParametricSurface> parametrised_round(const Quadric& quadric, const std::vector<Vector3>& points);

/// The plane, natural quadric or torus of the same kind that is nearest to the points by least squares, from a start
/// that is near it.
Surface refitted(const Surface& start, const std::vector<Vector3>& points);

}  // namespace segre::detail
