// The faces are those that the STEP writer has, with the same curves in their parameters.
#include <BRepCheck_Analyzer.hxx>
#include <BRep_Builder.hxx>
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
      : solid_(solid), layout_(lay_out(solid)), tolerance_(std::max(solid.tolerance, Precision::Confusion())) {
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
    // This widens a vertex to where its edges cross beside it. The loops and their curves are whole, and
    // OpenCASCADE's mends of those do harm near a pole.
    ShapeFix_Shape widening(made);
    widening.SetPrecision(tolerance_);
    widening.SetMaxTolerance(std::max(tolerance_, 4 * solid_.vertex_tolerance));
    ShapeFix_Face& faces = *widening.FixFaceTool();
    faces.FixMissingSeamMode() = faces.FixAddNaturalBoundMode() = faces.FixOrientationMode() = 0;
    ShapeFix_Wire& wires = *widening.FixWireTool();
    wires.FixEdgeCurvesMode() = wires.FixDegeneratedMode() = wires.FixShiftedMode() = 0;
    widening.FixSameParameterMode() = 0;
    widening.Perform();
    const TopExp_Explorer result(widening.Shape(), TopAbs_SOLID);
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
    add_ends(made, edge.vertices, edge.curve.domain());
    return made;
  }

  /// Widens the tolerances of an edge and its vertices to their gaps from a face, as sampled and with a margin.
  void cover_gaps(std::size_t index, const ParameterCurve& image, std::size_t sheet) const {
    // These include the 23 points that BRepCheck looks at.
    constexpr int steps = 66;
    constexpr double margin = 1.25;
    const auto& [curve, ends] = layout_.edges[index];
    const Placement& plane = layout_.sheets[sheet].placement;
    double gap = 0;
    for (int k = 0; k <= steps; ++k) {
      const double t = std::lerp(curve.domain().first, curve.domain().second, static_cast<double>(k) / steps);
      if (image.points.empty()) {
        gap = std::max(gap, std::abs(plane.z_axis.dot(curve.point(t) - plane.origin)));
      } else {
        const Vector2 uv = image.point(t);
        gap = std::max(gap, surfaces_[sheet]->Value(uv.x(), uv.y()).Distance(to_point(curve.point(t))));
      }
    }
    builder_.UpdateEdge(edges_[index], margin * gap);
    for (const std::size_t end : {0, 1}) {
      const Vector3 x = curve.point(end == 0 ? curve.domain().first : curve.domain().second);
      builder_.UpdateVertex(vertices_[ends[end]], margin * (gap + (x - layout_.vertices[ends[end]]).norm()));
    }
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
          cover_gaps(coedge->edge, image, face.sheet);
        } else {
          builder_.MakeEdge(edge);
        }
        if (!image.points.empty()) builder_.UpdateEdge(edge, from_curve(image), made, Precision::Confusion());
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
