#include "geometry/boxes.hpp"
#include "io/work_limit.hpp"
#include "io/write/answer.hpp"
#include "planar/internals.hpp"
#include "plot/drawing.hpp"

namespace segre::plot {

using namespace detail;

namespace {

void trace(const planar::BezierCurve& curve, double start, double end, Chain& out) {
  const int steps = curve.degree() == 1 ? 1 : 24 * curve.degree();
  for (int k = 0; k <= steps; ++k)
    out.push_back(in_space(curve.point(std::lerp(start, end, static_cast<double>(k) / steps))));
}

Chain outline(const planar::BezierTriangle& triangle) {
  Chain chain;
  for (const planar::BezierCurve& edge : triangle.edges()) trace(edge, 0, 1, chain);
  return chain;
}

Curve lifted(const planar::Branch& branch) {
  const Vector3 origin = in_space(branch.origin);
  const Vector3 axis = in_space(branch.axis);
  const Vector3 up = Vector3::UnitZ();
  const auto [a, b] = branch.radii;
  if (branch.kind == planar::BranchKind::line) return Curve(Line{origin, axis});
  if (branch.kind == planar::BranchKind::parabola) return Curve(Parabola{origin, up, axis, a});
  if (branch.kind == planar::BranchKind::hyperbola) return Curve(Hyperbola{origin, up, axis, a, b});
  return Curve(a >= b ? Ellipse{origin, up, axis, a, b} : Ellipse{origin, up, cross(up, axis), b, a});
}

void draw(const planar::Curve& a, const planar::Curve& b, const planar::Intersection& answer, Drawing& out) {
  Box view = empty_box();
  for (const planar::Point& point : answer.points)
    include(view, out.dots.emplace_back(Stroke{Role::answer, {in_space(point.position)}}).points[0]);
  for (const planar::Curve* curve : {&a, &b}) {
    for (const planar::Branch& branch : curve->branches())
      view = hull(
          view, grown({in_space(branch.origin), in_space(branch.origin)}, std::max(branch.radii[0], branch.radii[1])));
  }
  view = grown(view, diagonal(view) > 0 ? diagonal(view) / 6 : 1);
  for (const planar::Curve* curve : {&a, &b}) {
    const Role role = curve == &a ? Role::first : Role::second;
    for (const planar::Branch& branch : curve->branches()) {
      if (branch.kind == planar::BranchKind::point) {
        out.dots.push_back({role, {in_space(branch.origin)}});
        continue;
      }
      for (const Curve& arc : lifted(branch).clipped(view))
        out.strokes.push_back({role, arc.polyline(diagonal(view) / 5000)});
    }
  }
}

void draw(const planar::BezierCurve& a, const planar::BezierCurve& b, const planar::BezierIntersection& answer,
          Drawing& out) {
  trace(a, 0, 1, out.strokes.emplace_back(Stroke{Role::first, {}}).points);
  trace(b, 0, 1, out.strokes.emplace_back(Stroke{Role::second, {}}).points);
  for (const auto& overlap : answer.overlaps)
    trace(a, overlap.first[0], overlap.first[1], out.strokes.emplace_back(Stroke{Role::answer, {}}).points);
  for (const auto& point : answer.points) out.dots.push_back({Role::answer, {in_space(point.position)}});
}

void draw(const planar::BezierTriangle& a, const planar::BezierTriangle& b, const planar::TriangleIntersection& answer,
          Drawing& out) {
  const auto add = [&](Role role, const Chain& chain) {
    out.meshes.push_back({role, {chain}});
    out.strokes.push_back({role, chain});
  };
  add(Role::first, outline(a));
  add(Role::second, outline(b));
  if (answer.contained != planar::Contained::neither)
    add(Role::answer, outline(answer.contained == planar::Contained::first ? a : b));
  for (const planar::CurvedPolygon& polygon : answer.polygons) {
    Chain chain;
    for (const planar::Segment& part : polygon.segments)
      trace((part.edge <= 3 ? a : b).edges()[(part.edge - 1) % 3], part.start, part.end, chain);
    add(Role::answer, chain);
  }
}

}  // namespace

void draw_planar(const io::PlanarJob& job, Drawing& out) {
  out.flat = true;
  std::visit(
      [&]<class Shape>(const Shape& a) {
        const auto& b = std::get<Shape>(job.b);
        draw(a, b, io::WorkLimit(job.budget).run([&] { return intersect(a, b, job.options); }), out);
      },
      job.a);
}

}  // namespace segre::plot
