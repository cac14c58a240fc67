// From surfaces and their adjacency to edges and vertices. docs/wireframe.md has the rules.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <vector>

#include "segre/batch.hpp"

namespace segre {

struct Face {
  Surface surface;
  /// An edge is clipped to the boxes of both its faces.
  std::optional<Box> box{};
};

struct Scene {
  std::vector<Face> faces{};
  /// Pairs of indices. Without them, all pairs whose boxes meet are tried.
  std::optional<std::vector<std::array<std::size_t, 2>>> adjacent{};
  double tolerance = 1e-7;
  /// Edges that pass closer than this meet in a vertex.
  double vertex_tolerance = 1e-4;
};

/// The part of `Edge::curves[curve]` between two vertices. Beyond the outermost ones, and on a loop that has none, a
/// vertex is null.
struct Arc {
  std::size_t curve = 0;
  Interval range{};
  std::array<std::optional<std::size_t>, 2> vertices{};
};

/// The intersection of two faces.
struct Edge {
  /// The lesser index first.
  std::array<std::size_t, 2> surfaces{};
  std::vector<Curve> curves{};
  std::vector<Point> points{};
  std::vector<Arc> arcs{};
  bool coincident = false;
  bool complete = true;
  std::string error{};
};

struct Vertex {
  struct OnEdge {
    std::size_t edge = 0;
    std::size_t curve = 0;
    double parameter = 0;
  };

  Vector3 position{0, 0, 0};
  /// Ascending; three or more.
  std::vector<std::size_t> surfaces{};
  std::vector<OnEdge> edges{};
};

struct Wireframe {
  /// One for each adjacent pair, in order of their indices. Without `adjacent`, the pairs that do not meet are left
  /// out.
  std::vector<Edge> edges{};
  std::vector<Vertex> vertices{};
  /// False if an edge is incomplete or has an error, or the work was stopped.
  bool complete = true;
};

/// Throws InvalidInput for a bad index, box or tolerance, and for a scene that passes a limit of docs/wireframe.md.
SEGRE_API Wireframe wireframe(const Scene& scene, const Batch& batch = {});

}  // namespace segre
