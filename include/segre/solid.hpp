// From fitted surfaces with points on each face to a closed solid. docs/solids.md has the rules.
#pragma once

#include <array>
#include <iosfwd>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "segre/batch.hpp"

namespace segre {

struct SampledFace {
  Surface surface;
  /// Points that lie on the face, within the tolerance. A few may be wrong.
  std::vector<Vector3> points{};
};

struct SampledScene {
  std::vector<SampledFace> faces{};
  /// Pairs of indices. Without them, faces are adjacent where their points come near each other.
  std::optional<std::vector<std::array<std::size_t, 2>>> adjacent{};
  /// Without one, it is found from how far the points are from their surfaces.
  std::optional<double> tolerance{};
};

/// A boundary representation. It is a solid only if `closed` is true.
struct Solid {
  struct Edge {
    /// Bounded, or a whole loop.
    Curve curve;
    /// At the start and the end of the curve, within the vertex tolerance. A whole loop has none.
    std::optional<std::array<std::size_t, 2>> vertices{};
    /// The face on its left and that on its right, seen from outside. One may be null if the solid is not closed.
    std::array<std::optional<std::size_t>, 2> faces{};
  };

  /// An edge as a loop runs along it.
  struct Coedge {
    std::size_t edge = 0;
    bool forward = true;
  };

  struct Face {
    Surface surface;
    /// The given faces that it is made of. Adjacent ones on one surface become one face.
    std::vector<std::size_t> sources{};
    /// Whether the outward normal opposes du × dv, in the parameters of segre/nurbs.hpp with right-handed axes.
    bool reversed = false;
    /// Seen from outside, each has the face on its left. A whole sphere or torus has none.
    std::vector<std::vector<Coedge>> loops{};
    double area = 0;
    /// How far its surface was moved from the given ones, at their points.
    double moved = 0;
  };

  struct Shell {
    std::vector<std::size_t> faces{};
    /// Negative for a void.
    double volume = 0;
    /// For a void, the shell of the body that it is in.
    std::optional<std::size_t> body{};
  };

  /// Why the solid is not closed.
  struct Fault {
    std::string cause{};
    /// Indices of given faces.
    std::vector<std::size_t> surfaces{};
    std::vector<Curve> arcs{};
  };

  std::vector<Vector3> vertices{};
  std::vector<Edge> edges{};
  /// Those that close, even if others do not.
  std::vector<Face> faces{};
  /// Empty unless the solid is closed.
  std::vector<Shell> shells{};
  std::vector<Fault> faults{};
  bool closed = false;
  double area = 0;
  double volume = 0;
  double tolerance = 0;
  /// How far a vertex may be from the ends of its edges.
  double vertex_tolerance = 0;
};

/// Throws InvalidInput for a bad index or tolerance, a face without points, or a surface that cannot bound a solid.
/// Throws Stopped if the batch is.
SEGRE_API Solid solid(const SampledScene& scene, const Batch& batch = {});

enum class LengthUnit { millimetre, centimetre, metre, inch };

struct StepOptions {
  /// Any text in UTF-8.
  std::string name = "solid";
  /// The unit that the coordinates are in.
  LengthUnit unit = LengthUnit::millimetre;
};

/// As ISO 10303-21 with the schema AP214. One that is not closed is written as open shells, and never as a solid.
SEGRE_API void write_step(const Solid& solid, std::ostream& out, const StepOptions& options = {});

struct TriangleMesh {
  std::vector<Vector3> vertices{};
  /// Anticlockwise, seen from outside.
  std::vector<std::array<std::size_t, 3>> triangles{};
  /// For each triangle, its face of the solid.
  std::vector<std::size_t> faces{};
};

/// Watertight if the solid is closed. The triangles stray from the faces by about `deflection`, which is by default a
/// thousandth of the solid's size. Throws InvalidInput if it is too fine, or the edges of a face cross.
SEGRE_API TriangleMesh triangulate(const Solid& solid, std::optional<double> deflection = {});

/// Both as text, with every digit.
SEGRE_API void write_stl(const TriangleMesh& mesh, std::ostream& out);
SEGRE_API void write_obj(const TriangleMesh& mesh, std::ostream& out);

}  // namespace segre
