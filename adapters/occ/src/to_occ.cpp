// segre's curves and surfaces as OpenCASCADE's.
#include <Geom2d_BSplineCurve.hxx>
#include <Geom_BSplineCurve.hxx>
#include <Geom_BSplineSurface.hxx>
#include <Geom_Circle.hxx>
#include <Geom_ConicalSurface.hxx>
#include <Geom_CylindricalSurface.hxx>
#include <Geom_Ellipse.hxx>
#include <Geom_Hyperbola.hxx>
#include <Geom_Line.hxx>
#include <Geom_Parabola.hxx>
#include <Geom_Plane.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <Geom_SphericalSurface.hxx>
#include <Geom_ToroidalSurface.hxx>
#include <Geom_TrimmedCurve.hxx>
#include <Precision.hxx>

#include "far_conics.hpp"
#include "segre/surface_map.hpp"

namespace segre::occ {
namespace {

gp_Dir direction(const Vector3& v) { return {v.x(), v.y(), v.z()}; }
gp_Ax2 frame(const Vector3& origin, const Vector3& normal, const Vector3& x) {
  return {to_point(origin), direction(normal), direction(x)};
}

/// A view of the first `count` items, which OpenCASCADE copies.
template <class T>
NCollection_Array1<T> view(const std::vector<T>& items, std::size_t count) {
  return NCollection_Array1<T>(items.front(), 1, static_cast<int>(count));
}

/// The distinct knots with their multiplicities. A periodic curve keeps those of one period.
struct Breaks {
  Breaks(const std::vector<double>& knots, int degree, bool periodic) {
    const auto order = static_cast<std::size_t>(degree) + 1;
    for (const double knot : knots) {
      if (periodic && (knot < knots[order - 1] || knot > knots[knots.size() - order])) continue;
      if (values.empty() || knot != values.back()) {
        values.push_back(knot);
        counts.push_back(0);
      }
      ++counts.back();
    }
    if (periodic) counts.front() = counts.back() = std::min(counts.front(), degree);
  }

  [[nodiscard]] NCollection_Array1<double> knots() const { return view(values, values.size()); }
  [[nodiscard]] NCollection_Array1<int> multiplicities() const { return view(counts, counts.size()); }

  std::vector<double> values;
  std::vector<int> counts;
};

Handle(Geom_Curve) spline_of(const NurbsCurve& curve) {
  // A clamped loop is periodic here only if its weights agree where it closes.
  const bool periodic = curve.periodic && (curve.weights.empty() || curve.knots[0] < curve.knots[curve.degree] ||
                                           curve.weights.front() == curve.weights.back());
  const Breaks breaks(curve.knots, curve.degree, periodic);
  const std::size_t count = curve.points.size() - (periodic ? curve.degree + 1 - breaks.counts.front() : 0);
  std::vector<gp_Pnt> poles(count);
  std::transform(curve.points.data(), curve.points.data() + count, poles.begin(), to_point);
  if (curve.weights.empty())
    return new Geom_BSplineCurve(view(poles, count), breaks.knots(), breaks.multiplicities(), curve.degree, periodic);
  return new Geom_BSplineCurve(view(poles, count), view(curve.weights, count), breaks.knots(), breaks.multiplicities(),
                               curve.degree, periodic);
}

Handle(Geom_Curve) conic_of(const Curve& curve) {
  if (const auto* c = curve.get_if<Line>()) return new Geom_Line(to_point(c->point), direction(c->direction));
  if (const auto* c = curve.get_if<Circle>()) return new Geom_Circle(frame(c->center, c->normal, c->x_axis), c->radius);
  if (const auto* c = curve.get_if<Ellipse>())
    return new Geom_Ellipse(frame(c->center, c->normal, c->major_axis), c->major_radius, c->minor_radius);
  if (const auto* c = curve.get_if<Parabola>())
    return new Geom_Parabola(frame(c->vertex, c->normal, c->axis), c->focal_length);
  if (const auto* c = curve.get_if<Hyperbola>())
    return new Geom_Hyperbola(frame(c->center, c->normal, c->major_axis), c->major_radius, c->minor_radius);
  return {};
}

/// An arc that needs a spline, with its own parameter.
NurbsCurve far_arc(const Curve& arc, double tolerance) {
  const auto* line = arc.get_if<Line>();
  if (line == nullptr) {
    // The arc's own points are rounded as its vertex is, and a fit cannot be nearer than that.
    const double noise = 8 * std::numeric_limits<double>::epsilon() * arc.point(0).norm();
    return to_smooth_spline(arc, std::max({tolerance / 2, noise, 1 / max_length})).curve;
  }
  // One rounding, after the terms have cancelled.
  const auto at = [&](double t) -> Vector3 {
    return line->direction.binaryExpr(line->point, [t](double rate, double x) { return std::fma(t, rate, x); });
  };
  const auto [first, last] = arc.domain();
  return {1, {first, first, last, last}, {at(first), at(last)}};
}

Handle(Geom_Surface) patch_of(const NurbsSurface& patch) {
  const auto rows = static_cast<int>(patch.points.size());
  const auto columns = static_cast<int>(patch.points[0].size());
  NCollection_Array2<gp_Pnt> poles(1, rows, 1, columns);
  NCollection_Array2<double> weights(1, rows, 1, columns);
  for (int i = 0; i < rows; ++i) {
    for (int j = 0; j < columns; ++j) {
      poles(i + 1, j + 1) = to_point(patch.points[i][j]);
      weights(i + 1, j + 1) = patch.weights.empty() ? 1 : patch.weights[i][j];
    }
  }
  const Breaks u(patch.knots_u, patch.degree[0], false);
  const Breaks v(patch.knots_v, patch.degree[1], false);
  return new Geom_BSplineSurface(poles, weights, u.knots(), v.knots(), u.multiplicities(), v.multiplicities(),
                                 patch.degree[0], patch.degree[1]);
}

}  // namespace

Handle(Geom_Curve) from_curve(const Curve& curve, double tolerance) {
  if (!is_conic(curve)) return spline_of(to_nurbs(curve, tolerance).curve);
  if (needs_spline(curve, tolerance)) return spline_of(far_arc(curve, tolerance));
  Handle(Geom_Curve) whole = conic_of(curve);
  const auto [first, last] = curve.domain();
  if (curve.closed() || (std::isinf(first) && std::isinf(last))) return whole;
  return new Geom_TrimmedCurve(whole, std::max(first, -Precision::Infinite()), std::min(last, Precision::Infinite()));
}

Handle(Geom2d_Curve) from_curve(const ParameterCurve& curve) {
  std::vector<gp_Pnt2d> poles;
  poles.reserve(curve.points.size());
  for (const Vector2& point : curve.points) poles.emplace_back(point.x(), point.y());
  const Breaks breaks(curve.knots, curve.degree, false);
  return new Geom2d_BSplineCurve(view(poles, poles.size()), breaks.knots(), breaks.multiplicities(), curve.degree);
}

Handle(Geom_Surface) from_surface(const Surface& surface) {
  const Placement placement = default_placement(surface);
  const gp_Ax3 at(frame(placement.origin, placement.z_axis, placement.x_axis));
  if (surface.get_if<Plane>() != nullptr) return new Geom_Plane(at);
  if (const auto* sphere = surface.get_if<Sphere>()) return new Geom_SphericalSurface(at, sphere->radius);
  if (const auto* cylinder = surface.get_if<Cylinder>()) return new Geom_CylindricalSurface(at, cylinder->radius);
  if (const auto* torus = surface.get_if<Torus>())
    return new Geom_ToroidalSurface(at, torus->major_radius, torus->minor_radius);
  if (const auto* patch = surface.get_if<NurbsSurface>()) return patch_of(*patch);
  const auto* cone = surface.get_if<Cone>();
  if (cone == nullptr) return {};
  Handle(Geom_Surface) both = new Geom_ConicalSurface(at, cone->half_angle, 0);
  if (cone->nappes == 2) return both;
  return new Geom_RectangularTrimmedSurface(both, 0.0, Precision::Infinite(), false);
}

}  // namespace segre::occ
