#include "geometry/boxes.hpp"
#include "geometry/internals.hpp"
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
      for (const Curve& arc : in_space(branch).curve.clipped(view))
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

void draw(const planar::Path& a, const planar::Path& b, const planar::PathIntersection& answer, Drawing& out) {
  Box view = empty_box();
  for (const auto& point : answer.points)
    include(view, out.dots.emplace_back(Stroke{Role::answer, {in_space(point.position)}}).points[0]);
  for (const planar::Path* path : {&a, &b}) {
    for (const auto& [curve, shift] : internals(*path))
      std::isinf(half_width(curve.domain()))
          ? include(view, curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second)))
          : static_cast<void>(view = hull(view, curve.bounding_box()));
  }
  view = is_empty(view) ? Box() : grown(view, diagonal(view) > 0 ? diagonal(view) / 6 : 1);
  const auto add = [&](const Curve& curve, Role role) {
    for (const Curve& arc : curve.clipped(view)) out.strokes.push_back({role, arc.polyline(diagonal(view) / 5000)});
  };
  for (const PathBranch& branch : internals(a)) add(branch.curve, Role::first);
  for (const PathBranch& branch : internals(b)) {
    if (&a != &b) add(branch.curve, Role::second);
  }
  for (const auto& overlap : answer.overlaps) {
    const PathBranch& branch = internals(a)[overlap.branches[0]];
    const Interval domain = branch.curve.domain();
    const Interval range(overlap.first[0] - branch.shift, overlap.first[1] - branch.shift);
    Curve arc = branch.curve;
    if (range != domain) set_domain(arc, range);
    add(arc, Role::answer);
  }
}

}  // namespace

void draw_planar(const io::PlanarJob& job, Drawing& out) {
  out.flat = true;
  const io::PlanarAnswer answer = io::WorkLimit(job).run([&] { return io::solve(job); });
  const io::PlanarShape& second = job.b ? *job.b : job.a;
  // The kinds of shape and of answer are listed in the same order.
  if (job.a.index() == 0) draw(std::get<0>(job.a), std::get<0>(second), std::get<0>(answer), out);
  if (job.a.index() == 1) draw(std::get<1>(job.a), std::get<1>(second), std::get<1>(answer), out);
  if (job.a.index() == 2) draw(std::get<2>(job.a), std::get<2>(second), std::get<2>(answer), out);
  if (job.a.index() == 3) draw(std::get<3>(job.a), std::get<3>(second), std::get<3>(answer), out);
}

}  // namespace segre::plot
