#include "sections.hpp"

#include <BRepAdaptor_Surface.hxx>
#include <BRep_Tool.hxx>
#include <IntTools_FClass2d.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Vertex.hxx>

#include "far_conics.hpp"

namespace segre::occ {

Face::Face(const TopoDS_Face& face, const Bnd_Box& bounds, IntTools_Context& context)
    : shape(face),
      tolerance(BRep_Tool::Tolerance(face)),
      resolution(std::max(context.SurfaceAdaptor(face).UResolution(tolerance),
                          context.SurfaceAdaptor(face).VResolution(tolerance)) /
                 tolerance) {
  if (!bounds.IsVoid()) box = {to_vector(bounds.CornerMin().XYZ()), to_vector(bounds.CornerMax().XYZ())};
  context.UVBounds(face, range[0].first, range[0].second, range[1].first, range[1].second);
  for (TopExp_Explorer found(face, TopAbs_EDGE); found.More(); found.Next()) {
    const TopoDS_Edge& edge = TopoDS::Edge(found.Current());
    if (BRep_Tool::Degenerated(edge) && !TopExp::FirstVertex(edge).IsNull())
      poles.push_back(to_vector(BRep_Tool::Pnt(TopExp::FirstVertex(edge)).XYZ()));
  }
}

void Face::convert() {
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(shape);
  if (surface.IsNull()) return;
  Source converted(surface, range, std::nullopt);
  // A function would be fitted anew for every edge and face that it meets.
  if (converted.surface().get_if<ParametricSurface>() == nullptr) source = std::move(converted);
}

bool Face::holds(const Vector3& x, double gap, IntTools_Context& context) const {
  if (std::ranges::any_of(poles, [&](const Vector3& pole) { return (pole - x).norm() <= gap; })) return true;
  const Inverse::Foot foot = source.value().foot(x, gap);
  return foot.distance <= gap && shift_onto(foot.uv, context);
}

std::optional<double> Face::shift_onto(const Vector2& uv, IntTools_Context& context) const {
  const int turns = winds() ? static_cast<int>(length(range[0]) / turn) + 1 : 0;
  for (int k = -turns; k <= turns; ++k) {
    if (context.FClass2d(shape).Perform({uv.x() + k * turn, uv.y()}, false) != TopAbs_OUT) return k * turn;
  }
  return std::nullopt;
}

void Section::intersect(double fuzzy) {
  const Face* a = faces[0];
  const Face* b = faces[1];
  if (!a->source || !b->source) return;
  // The distance within which OpenCASCADE takes a vertex, an edge or a face to touch a face.
  const double tolerance = a->tolerance + b->tolerance + fuzzy;
  // With room, so that no curve ends on the box within a face. Fuzzy boxes may lie that far apart.
  const Vector3 low = a->box.low.cwiseMax(b->box.low);
  const Vector3 high = a->box.high.cwiseMin(b->box.high);
  if (Precision::IsInfinite((high - low).norm())) return;
  const double room = (high - low).norm() / 64 + 4 * tolerance + spline_capture;
  const Box box{low.cwiseMin(high).array() - room, low.cwiseMax(high).array() + room};
  const auto within = [&](double distance) {
    return segre::intersect(a->source->surface(), b->source->surface(),
                            {.tolerance = distance, .box = box, .budget = pair_budget});
  };
  Intersection found = within(tolerance);
  // A fuzzy value is to join what nearly touches. Where nothing does, it need not loosen the curves.
  if (fuzzy > Precision::Confusion() && found.complete && found.method == Method::marching && found.points.empty() &&
      !found.coincident && !found.curves.empty() && std::ranges::none_of(found.curves, &Curve::tangent)) {
    found = within(a->tolerance + b->tolerance + Precision::Confusion());
    found.tolerance = std::max(found.tolerance, tolerance);
  }
  // Marching does not prove that two surfaces share an area.
  if (found.complete && !(found.coincident && found.method == Method::marching)) answer = std::move(found);
}

bool Section::holds(const Vector3& x, IntTools_Context& context) const {
  return std::ranges::all_of(faces,
                             [&](const Face* face) { return face->holds(x, 2 * answer.value().tolerance, context); });
}

bool Section::stays_a_conic(const Curve& arc) const {
  // OpenCASCADE leaves a vertex along a parabola or a hyperbola in steps of a hundredth of its tolerance in the
  // parameter, and along an ellipse at the pace of its major axis. This allows ten thousand steps.
  constexpr double least_speed = 1e-2;
  if (needs_spline(arc, edge_tolerance())) return false;
  if (const auto* ellipse = arc.get_if<Ellipse>())
    return ellipse->minor_radius >= least_speed * least_speed * ellipse->major_radius;
  if (const auto* hyperbola = arc.get_if<Hyperbola>()) return hyperbola->minor_radius >= least_speed;
  return is_conic(arc);
}

double Section::capture() const {
  const auto stays = [&](const Curve& curve) { return stays_a_conic(curve); };
  return std::ranges::all_of(answer.value().curves, stays) ? conic_capture : spline_capture;
}

}  // namespace segre::occ
