// The faces are those that the STEP writer has, with the same curves in their parameters.
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_ElementarySurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>
#include <ShapeFix_Face.hxx>
#include <ShapeFix_Shape.hxx>
#include <ShapeFix_Wire.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <TopoDS_Shell.hxx>
#include <TopoDS_Vertex.hxx>
#include <TopoDS_Wire.hxx>

#include "segre/occ_geometry.hpp"
#include "segre/occ_solid.hpp"
#include "segre/solid_layout.hpp"

namespace segre::occ {
namespace {

using detail::SolidLayout;

Handle(Geom_Surface) placed_surface(const SolidLayout::Sheet& sheet) {
  const Placement& at = sheet.placement;
  const gp_Ax3 axes(to_point(at.origin), to_point(at.z_axis).XYZ(), to_point(at.x_axis).XYZ());
  if (const auto* cone = sheet.surface.get_if<Cone>())
    return new Geom_ConicalSurface(axes, cone->half_angle,
                                   (at.origin - cone->apex).norm() * std::tan(cone->half_angle));
  Handle(Geom_Surface) surface = from_surface(sheet.surface);
  if (surface.IsNull()) throw InvalidInput("faces.surface", "has no form in OpenCASCADE");
  if (const auto elementary = Handle(Geom_ElementarySurface)::DownCast(surface)) elementary->SetPosition(axes);
  return surface;
}

class SolidBuilder {
 public:
  explicit SolidBuilder(const Solid& solid)
      : solid_(solid), layout_(detail::lay_out(solid)), tolerance_(std::max(solid.tolerance, Precision::Confusion())) {
    for (const Vector3& x : layout_.vertices)
      builder_.MakeVertex(vertices_.emplace_back(), to_point(x), Precision::Confusion());
    for (const SolidLayout::Edge& edge : layout_.edges) edges_.push_back(edge_of(edge));
    for (const SolidLayout::Sheet& sheet : layout_.sheets) surfaces_.push_back(placed_surface(sheet));
  }

  [[nodiscard]] TopoDS_Solid body(std::size_t outer) const {
    TopoDS_Solid made;
    builder_.MakeSolid(made);
    for (std::size_t k = 0; k < solid_.shells.size(); ++k) {
      if (solid_.shells[k].body.value_or(k) != outer) continue;
      TopoDS_Shell shell;
      builder_.MakeShell(shell);
      for (const std::size_t face : solid_.shells[k].faces) {
        for (const SolidLayout::Face& part : layout_.faces[face])
          builder_.Add(shell, face_of(part).Oriented(solid_.faces[face].reversed ? TopAbs_REVERSED : TopAbs_FORWARD));
      }
      shell.Closed(true);
      builder_.Add(made, shell);
    }
    // This widens the tolerances to the gaps between fitted surfaces. The loops are whole, and must be left so.
    ShapeFix_Shape completion(made);
    ShapeFix_Face& faces = *completion.FixFaceTool();
    faces.FixMissingSeamMode() = faces.FixAddNaturalBoundMode() = faces.FixOrientationMode() = 0;
    ShapeFix_Wire& wires = *completion.FixWireTool();
    wires.FixAddPCurveMode() = wires.FixDegeneratedMode() = wires.FixShiftedMode() = wires.FixLackingMode() = 0;
    completion.SetPrecision(tolerance_);
    completion.SetMaxTolerance(std::max(tolerance_, 4 * solid_.vertex_tolerance));
    completion.Perform();
    const TopExp_Explorer result(completion.Shape(), TopAbs_SOLID);
    if (!result.More() || !BRepCheck_Analyzer(result.Current()).IsValid())
      throw InvalidInput("shells[" + std::to_string(outer) + "]", "is not a valid solid to OpenCASCADE");
    return TopoDS::Solid(result.Current());
  }

 private:
  void add_ends(TopoDS_Edge& edge, const std::array<std::size_t, 2>& ends, const Interval& range) const {
    builder_.Add(edge, vertices_[ends[0]].Oriented(TopAbs_FORWARD));
    builder_.Add(edge, vertices_[ends[1]].Oriented(TopAbs_REVERSED));
    builder_.Range(edge, range.first, range.second);
  }

  [[nodiscard]] TopoDS_Edge edge_of(const SolidLayout::Edge& edge) const {
    const Handle(Geom_Curve) curve = from_curve(edge.curve);
    const auto trimmed = Handle(Geom_TrimmedCurve)::DownCast(curve);
    TopoDS_Edge made;
    builder_.MakeEdge(made, trimmed.IsNull() ? curve : trimmed->BasisCurve(), Precision::Confusion());
    const Interval range = edge.curve.domain();
    add_ends(made, edge.vertices, range);
    for (const std::size_t end : {0, 1}) {
      const Vector3 gap =
          layout_.vertices[edge.vertices[end]] - edge.curve.point(end == 0 ? range.first : range.second);
      builder_.UpdateVertex(vertices_[edge.vertices[end]], gap.norm() + Precision::Confusion());
    }
    return made;
  }

  [[nodiscard]] TopoDS_Face face_of(const SolidLayout::Face& face) const {
    TopoDS_Face made;
    builder_.MakeFace(made, surfaces_[face.sheet], Precision::Confusion());
    for (const std::vector<SolidLayout::Side>& loop : face.loops) {
      TopoDS_Wire wire;
      builder_.MakeWire(wire);
      std::size_t vertex = 0;
      for (const auto& [coedge, image] : loop) {
        TopoDS_Edge edge;
        if (coedge) {
          edge = edges_[coedge->edge];
          vertex = layout_.edges[coedge->edge].vertices[coedge->forward ? 1 : 0];
        } else {
          builder_.MakeEdge(edge);
        }
        if (!image.points.empty()) builder_.UpdateEdge(edge, from_curve(image), made, image.error);
        if (!coedge) {
          add_ends(edge, {vertex, vertex}, image.domain());
          builder_.Degenerated(edge, true);
        }
        builder_.Add(wire, edge.Oriented(!coedge || coedge->forward ? TopAbs_FORWARD : TopAbs_REVERSED));
      }
      wire.Closed(true);
      builder_.Add(made, wire);
    }
    return made;
  }

  const Solid& solid_;
  SolidLayout layout_;
  double tolerance_;
  BRep_Builder builder_;
  std::vector<TopoDS_Vertex> vertices_;
  std::vector<TopoDS_Edge> edges_;
  std::vector<Handle(Geom_Surface)> surfaces_;
};

}  // namespace

std::vector<TopoDS_Solid> from_solid(const Solid& solid) {
  if (!solid.closed) throw InvalidInput("solid", "is not closed");
  const SolidBuilder builder(solid);
  std::vector<TopoDS_Solid> bodies;
  for (std::size_t k = 0; k < solid.shells.size(); ++k) {
    if (!solid.shells[k].body) bodies.push_back(builder.body(k));
  }
  return bodies;
}

}  // namespace segre::occ
