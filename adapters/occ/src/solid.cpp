#include <BRepBuilderAPI_MakeFace.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Precision.hxx>
#include <ShapeFix_Shape.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Wire.hxx>

#include "segre/occ_geometry.hpp"
#include "segre/occ_solid.hpp"

namespace segre::occ {
namespace {

class SolidBuilder {
 public:
  explicit SolidBuilder(const Solid& solid)
      : solid_(solid), tolerance_(std::max(solid.tolerance, Precision::Confusion())) {
    for (const Vector3& x : solid.vertices) vertices_.push_back(vertex_at(x));
    for (const Solid::Edge& edge : solid.edges) edges_.push_back(edge_of(edge));
  }

  [[nodiscard]] TopoDS_Solid body(std::size_t outer) const {
    TopoDS_Solid made;
    builder_.MakeSolid(made);
    for (std::size_t k = 0; k < solid_.shells.size(); ++k) {
      if (solid_.shells[k].body.value_or(k) != outer) continue;
      TopoDS_Shell shell;
      builder_.MakeShell(shell);
      for (const std::size_t face : solid_.shells[k].faces) builder_.Add(shell, face_of(solid_.faces.at(face)));
      shell.Closed(true);
      builder_.Add(made, shell);
    }
    ShapeFix_Shape completion(made);
    completion.SetPrecision(tolerance_);
    completion.SetMaxTolerance(std::max(tolerance_, 4 * solid_.vertex_tolerance));
    completion.Perform();
    const TopExp_Explorer result(completion.Shape(), TopAbs_SOLID);
    if (!result.More() || !BRepCheck_Analyzer(result.Current()).IsValid())
      throw InvalidInput("shells[" + std::to_string(outer) + "]", "is not a valid solid to OpenCASCADE");
    return TopoDS::Solid(result.Current());
  }

 private:
  [[nodiscard]] TopoDS_Vertex vertex_at(const Vector3& x) const {
    TopoDS_Vertex vertex;
    builder_.MakeVertex(vertex, to_point(x), Precision::Confusion());
    return vertex;
  }

  [[nodiscard]] TopoDS_Edge edge_of(const Solid::Edge& edge) const {
    const Handle(Geom_Curve) curve = from_curve(edge.curve, tolerance_ / 4);
    const std::array parameters{curve->FirstParameter(), curve->LastParameter()};
    TopoDS_Edge made;
    builder_.MakeEdge(made, curve, Precision::Confusion());
    builder_.Range(made, parameters[0], parameters[1]);
    const TopoDS_Vertex lone = vertex_at(to_vector(curve->Value(parameters[0]).XYZ()));
    for (const std::size_t end : {0, 1}) {
      const TopoDS_Vertex& vertex = edge.vertices ? vertices_.at((*edge.vertices)[end]) : lone;
      builder_.UpdateVertex(vertex,
                            BRep_Tool::Pnt(vertex).Distance(curve->Value(parameters[end])) + Precision::Confusion());
      builder_.Add(made, vertex.Oriented(end == 0 ? TopAbs_FORWARD : TopAbs_REVERSED));
    }
    return made;
  }

  /// A sphere's poles are put where the loops are farthest from them, of a few directions.
  [[nodiscard]] Handle(Geom_Surface) surface_of(const Solid::Face& face) const {
    constexpr int directions = 16;
    constexpr int steps = 16;
    const auto* sphere = face.surface.get_if<Sphere>();
    if (sphere == nullptr) {
      const Handle(Geom_Surface) surface = from_surface(face.surface);
      if (surface.IsNull()) throw InvalidInput("faces.surface", "has no form in OpenCASCADE");
      const auto trimmed = Handle(Geom_RectangularTrimmedSurface)::DownCast(surface);
      return trimmed.IsNull() ? surface : trimmed->BasisSurface();
    }
    std::pair<double, Vector3> best(std::numeric_limits<double>::infinity(), Vector3::UnitZ());
    for (int k = 1; k <= directions; ++k) {
      const Vector3 axis = Vector3(std::sin(k), std::cos(2 * k), std::sin(3 * k)).normalized();
      double nearest = 0;
      for (const std::vector<Solid::Coedge>& loop : face.loops) {
        for (std::size_t i = 0; i < steps * loop.size(); ++i) {
          const Curve& curve = solid_.edges.at(loop[i / steps].edge).curve;
          const double t =
              std::lerp(curve.domain().first, curve.domain().second, static_cast<double>(i % steps) / (steps - 1));
          nearest = std::max(nearest, std::abs(axis.dot(curve.point(t) - sphere->center)));
        }
      }
      if (nearest < best.first) best = {nearest, axis};
    }
    return new Geom_SphericalSurface(gp_Ax3(to_point(sphere->center), gp_Dir(to_point(best.second).XYZ())),
                                     sphere->radius);
  }

  /// OpenCASCADE holds the loops as they run round du × dv, and reverses the face as a whole.
  [[nodiscard]] TopoDS_Shape face_of(const Solid::Face& face) const {
    TopoDS_Face made;
    if (face.loops.empty()) {
      made = BRepBuilderAPI_MakeFace(surface_of(face), Precision::Confusion());
    } else {
      builder_.MakeFace(made, surface_of(face), Precision::Confusion());
    }
    for (std::vector<Solid::Coedge> loop : face.loops) {
      if (face.reversed) std::ranges::reverse(loop);
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      for (const Solid::Coedge& coedge : loop)
        builder_.Add(
            wire, edges_.at(coedge.edge).Oriented(coedge.forward != face.reversed ? TopAbs_FORWARD : TopAbs_REVERSED));
      wire.Closed(true);
      builder_.Add(made, wire);
    }
    return made.Oriented(face.reversed ? TopAbs_REVERSED : TopAbs_FORWARD);
  }

  const Solid& solid_;
  double tolerance_;
  BRep_Builder builder_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<TopoDS_Edge> edges_;
};

}  // namespace

std::vector<TopoDS_Solid> from_solid(const Solid& solid) {
  if (!solid.closed) throw InvalidInput("solid", "is not closed");
  try {
    const SolidBuilder builder(solid);
    std::vector<TopoDS_Solid> bodies;
    for (std::size_t k = 0; k < solid.shells.size(); ++k) {
      if (!solid.shells[k].body) bodies.push_back(builder.body(k));
    }
    return bodies;
  } catch (const std::out_of_range&) {
    throw InvalidInput("solid", "has an index that is out of range");
  }
}

}  // namespace segre::occ
