// An arc as OpenCASCADE needs it for an edge. The time of all later steps grows with the poles of its splines.
#include <BRep_Tool.hxx>
#include <Geom2d_BSplineCurve.hxx>
#include <Geom2d_Line.hxx>
#include <GeomAPI.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <gp_Pln.hxx>

#include "arcs.hpp"
#include "far_conics.hpp"

namespace segre::occ {
namespace {

/// OpenCASCADE moves the range of a circle or an ellipse to start in its first turn.
Curve in_first_turn(const Curve& arc) {
  const auto* circle = arc.get_if<Circle>();
  const auto* ellipse = arc.get_if<Ellipse>();
  if (circle == nullptr && ellipse == nullptr) return arc;
  double first = arc.domain().first - turn * std::floor(arc.domain().first / turn);
  if (first > turn - Precision::PConfusion()) first = 0;
  return part_of(circle != nullptr ? Curve(*circle) : Curve(*ellipse), {first, first + length(arc.domain())});
}

struct Image {
  Handle(Geom2d_Curve) curve;
  double last;
  double error;
};

/// The projection, which is exact.
Image on_plane(const Handle(Geom_Curve) & curve, const Curve& arc, const Placement& at) {
  constexpr int steps = 16;
  double error = 0;
  for (int k = 0; k <= steps; ++k)
    error = std::max(error, std::abs(at.z_axis.dot(arc.point(inside(arc.domain(), 1.0 * k / steps)) - at.origin)));
  const auto* spline = as<Geom_BSplineCurve>(curve);
  if (spline == nullptr) {
    gp_Ax3 frame(to_point(at.origin), to_point(at.z_axis).XYZ(), to_point(at.x_axis).XYZ());
    if (at.z_axis.cross(at.x_axis).dot(at.y_axis) < 0) frame.YReverse();
    return {GeomAPI::To2d(curve, gp_Pln(frame)), arc.domain().second, error};
  }
  NCollection_Array1<gp_Pnt2d> poles(1, spline->NbPoles());
  for (int i = 1; i <= spline->NbPoles(); ++i) {
    const Vector3 offset = to_vector(spline->Pole(i).XYZ()) - at.origin;
    poles(i) = {offset.dot(at.x_axis), offset.dot(at.y_axis)};
    error = std::max(error, std::abs(offset.dot(at.z_axis)));
  }
  return {
      new Geom2d_BSplineCurve(poles, spline->Knots(), spline->Multiplicities(), spline->Degree(), spline->IsPeriodic()),
      arc.domain().second, error};
}

/// In space, for a step of 1 in u and in v.
Vector2 speeds_at(const Face& face, const Vector2& uv) {
  gp_Pnt point;
  gp_Vec du;
  gp_Vec dv;
  BRep_Tool::Surface(face.shape)->D1(uv.x(), uv.y(), point, du, dv);
  return {du.Magnitude(), dv.Magnitude()};
}

/// A ruling or a circle of the surface's own has a line for its image. OpenCASCADE's lines have a speed of 1, and one
/// serves if it then misses the image's ends by no more than `allowed` in space.
Handle(Geom2d_Curve) line_or_spline(const ParameterCurve& image, const Face& face, double allowed) {
  const Vector2 chord = image.points.back() - image.points.front();
  if (image.points.size() > 2 || chord.isZero(0)) return from_curve(image);
  const Vector2 center = image.points.front() + chord / 2;
  // OpenCASCADE evaluates a line that is this near to an axis as if it ran along it.
  const Vector2 heading = (chord.array().abs() > Precision::Angular() * chord.norm()).select(chord.normalized(), 0);
  const Vector2 origin = center - middle(image.domain()) * heading;
  Handle(Geom2d_Curve) line = new Geom2d_Line(gp_Pnt2d(origin.x(), origin.y()), gp_Dir2d(heading.x(), heading.y()));
  const gp_Pnt2d end = line->Value(image.domain().second);
  const Vector2 miss = Vector2(end.X(), end.Y()) - image.points.back();
  return miss.cwiseProduct(speeds_at(face, center)).norm() <= allowed ? line : from_curve(image);
}

/// OpenCASCADE joins edges at a seam by their parameters, and allows those the same error all over a face. That is too
/// little towards a pole, and on most splines. There an end within `reach` of its vertex is moved into it. Returns by
/// how much.
double move_into_vertex(Vector2& end, const Vector3& vertex, const Face& face, double reach) {
  const Vector2 speeds = speeds_at(face, end);
  const auto on_border = [&](int axis) {
    return speeds[axis] * (length(face.range[axis]) / 2 - std::abs(end[axis] - middle(face.range[axis]))) <= reach;
  };
  if (speeds.minCoeff() <= 2 * reach || !(on_border(0) || on_border(1))) return 0;
  Vector2 uv = face.source.value().foot(vertex, reach).uv;
  for (const int axis : {0, 1}) uv[axis] = nearest_turn(uv[axis], end[axis], face.source.value().period(axis));
  const double gap = (uv - end).cwiseProduct(speeds).norm();
  // The vertex's tolerance is at least the gap, and OpenCASCADE allows twice that.
  if (gap > reach || (uv - end).norm() <= face.resolution * std::max(gap, face.tolerance)) return 0;
  end = uv;
  return gap;
}

std::vector<Image> images_on(const Face& face, const Handle(Geom_Curve) & curve, const SectionArc& given,
                             double tolerance, double reach) {
  const Curve& arc = given.curve;
  const Source& source = face.source.value();
  if (source.placement() && source.surface().get_if<Plane>() != nullptr)
    return {on_plane(curve, arc, source.placement().value())};
  // An arc that ends beside a pole would swing round it there, unless the fit may overlook the miss.
  for (const Vector3& pole : face.poles) {
    for (const double t : {arc.domain().first, arc.domain().second}) {
      if (const double miss = (arc.point(t) - pole).norm(); miss <= reach) tolerance = std::max(tolerance, 2 * miss);
    }
  }
  std::vector<ParameterCurve> pieces = source.images(arc, tolerance);
  const double moved = std::max(move_into_vertex(pieces.front().points.front(), given.ends[0], face, reach),
                                move_into_vertex(pieces.back().points.back(), given.ends[1], face, reach));
  std::vector<Image> images;
  images.reserve(pieces.size());
  for (const ParameterCurve& image : pieces)
    images.push_back({line_or_spline(image, face, face.tolerance / 16), image.domain().second, image.error + moved});
  return images;
}

/// A marched curve misses its vertex by a part of the tolerance. It would then cross the next edge that much over the
/// sine of their angle away, and OpenCASCADE would widen the vertex to hold that crossing.
void end_in_vertices(NurbsCurve& spline, const SectionArc& arc, double reach) {
  if (spline.periodic || arc.curve.closed()) return;
  for (const auto& [pole, vertex] :
       {std::pair(&spline.points.front(), &arc.ends[0]), std::pair(&spline.points.back(), &arc.ends[1])}) {
    if ((*pole - *vertex).norm() <= reach) *pole = *vertex;
  }
}

}  // namespace

std::vector<IntTools_Curve> section_curves(const Section& section, const SectionArc& given) {
  const double least = section.edge_tolerance();
  const Curve arc = needs_spline(given.curve, least) ? as_spline(given.curve) : given.curve;
  // A spline in space gets half of the edge's tolerance, and the images the rest.
  std::optional<NurbsFit> fit =
      section.stays_a_conic(arc) ? std::nullopt : std::optional(to_smooth_spline(arc, least / 2));
  const bool marched = fit && arc.kind() == CurveKind::spline;
  if (marched) end_in_vertices(fit->curve, given, section.answer.value().tolerance / 2);
  const Curve same = fit ? Curve(fit->curve) : in_first_turn(arc);
  const Handle(Geom_Curve) curve = from_curve(same, least);
  // An image of the spline would have all its knots. One of the arc has its own, if the two share their parameter.
  const bool from_arc = fit && !marched && arc.get_if<PiecewiseCurve>() == nullptr;
  const SectionArc model{from_arc ? arc : same, given.ends};
  const double curve_error = fit ? fit->error : conic_rounding(same);
  const double rest = least - std::min(curve_error, least / 2);
  const double reach = 2 * section.answer.value().tolerance;
  const std::array images{images_on(*section.faces[0], curve, model, rest, reach),
                          images_on(*section.faces[1], curve, model, rest, reach)};
  std::vector<IntTools_Curve> pieces;
  double first = same.domain().first;
  for (auto a = images[0].begin(), b = images[1].begin(); a != images[0].end() && b != images[1].end();) {
    const double last = std::min(a->last, b->last);
    // A loop gets a vertex only if its type is a bounded one.
    const bool whole = images[0].size() + images[1].size() == 2 && as<Geom_BoundedCurve>(curve) != nullptr;
    if (last - first > Precision::PConfusion())
      pieces.emplace_back(whole ? curve : new Geom_TrimmedCurve(curve, first, last), a->curve, b->curve,
                          std::max(least, std::max(a->error, b->error) + (from_arc || !fit ? curve_error : 0)));
    first = last;
    if (a->last == last) ++a;
    if (b->last == last) ++b;
  }
  return pieces;
}

}  // namespace segre::occ
