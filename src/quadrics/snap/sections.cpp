// Lines and planes against any quadric, within the tolerance.
#include "certify/area.hpp"
#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {
namespace {

/// A bound on |∇Q| over the region.
double steepest(const Implicit& surface, const Region& region) {
  return surface.slope(region.center) + 2 * surface.bend * region.radius() / surface.frame.scale;
}

/// In the frame's units along the line.
Matrix<double, 2> on_line(const Line& line, const Implicit& surface) {
  return restricted(surface.matrix, Tuple<Point4<double>, 2>{{homogeneous(line.direction, 0),
                                                              homogeneous(surface.frame.to_local(line.point), 1)}});
}

/// Where a quadric hardly bends on a plane, it contains the plane, or cuts it in one line or not at all.
bool cut_flat(const PrincipalForm<double>& section, const Implicit& surface, const ToleranceZone& zone,
              int multiplicity, Intersection& out) {
  const Region& region = zone.region;
  const Frame& frame = surface.frame;
  const double radius = region.radius() / frame.scale;
  // Without a box, what is not flat to rounding bends somewhere.
  const double allowance = region.clips ? region.limit / frame.scale * steepest(surface, region) : 0;
  const double rounding = region.clips ? entry_rounding : matrix_rounding;
  const auto& form = section.form;
  const bool bends = form[0][0] > rounding * surface.bend;
  if (form[0][0] * square(radius) > allowance && bends) return false;
  const Vector3 foot = frame.to_world(section.basis[2]);
  const Vector3 x = head(section.basis[0]);
  const Vector3 y = head(section.basis[1]);
  const Vector3 gradient = 2 * (form[0][2] * x + form[1][2] * y);
  const double slope = gradient.norm();
  const Vector3 normal = cross(x, y);
  if (region.clips && abs(normal.dot(region.center - foot)) > region.extent_along(normal) + region.limit) return true;
  if (slope * radius <= allowance + rounding * radius) {
    SmallVector<Vector3, 9> centers;
    for (const double i : {0, -1, 1}) {
      for (const double j : {0, -1, 1})
        centers.emplace_back(foot + i * region.extent_along(x) * x + j * region.extent_along(y) * y);
    }
    bool all = std::ranges::all_of(centers, [&](const Vector3& center) { return zone.contains(center); });
    // The plane is proposed if it fits at the corners, and proved on a piece round one of these points.
    for (const Vector3& center : centers) {
      if (!all || out.coincident) break;
      const double side = least_shared(region);
      out.coincident = share_parallelogram(*zone.general, center, side * x, side * y, region.limit / usable_share);
    }
    all = all && out.coincident;
    if (all || abs(form[2][2]) > 4 * allowance) return true;
  }
  if (!(slope > 0)) return form[0][0] == 0;
  const Vector3 point = foot - (frame.scale * form[2][2] / square(slope)) * gradient;
  const Vector3 direction = cross(normal, gradient / slope);
  if (region.clips && abs(form[2][2]) > 2 * (slope + 2 * form[0][0] * radius) * radius) return true;
  if (bends && !zone.gap(Line{point, direction})) return false;
  add_line(out, point, direction, multiplicity);
  return true;
}

}  // namespace

void cut(const Point4<double>& plane, const Implicit& surface, const ToleranceZone& zone, int multiplicity,
         Intersection& out) {
  const Frame& frame = surface.frame;
  if (!(head(plane).norm() * at_infinity > abs(plane[3]))) return;
  const auto [point, normal] = world_plane(plane, frame);
  const Natural flat{.shape = Shape::plane, .point = point, .axis = normal};
  const Region& region = zone.region;
  if (region.clips &&
      abs(flat.axis.dot(region.center - flat.point)) > 2 * region.extent_along(flat.axis) + region.limit)
    return;
  if (surface.natural.shape != Shape::general) {
    cut(flat, surface.natural, zone, multiplicity, out);
    return;
  }
  PrincipalForm<double> section(plane, surface.matrix, homogeneous(frame.to_local(region.center), 1));
  if (cut_flat(section, surface, zone, multiplicity, out)) return;
  // About the frame's origin the conic's numbers cancel least.
  section = PrincipalForm<double>(plane, surface.matrix, {{0, 0, 0, 1}});
  section.center();
  add_section(section.axial(frame), frame.scale * steepest(surface, region) / section.form[0][0], zone, multiplicity,
              out);
}

bool propose_section(Search& search) {
  const auto& [first, second] = search.local.surfaces;
  if (first.natural.shape != Shape::plane || second.natural.shape != Shape::general) return false;
  Point4<double> plane = first.matrix[3];
  plane[3] /= 2;
  Proposal proposal;
  cut(plane, second, search.local.zone, 1, proposal.answer);
  const Diagonal<double, 3> section = diagonalise(PrincipalForm<double>(plane, second.matrix, {{0, 0, 0, 1}}).form);
  const auto is_clear = [&](double value) { return abs(value) > search.local.plain_clearance(); };
  proposal.is_plain = proposal.answer.complete && std::ranges::all_of(section.values, is_clear);
  return search.offer(proposal);
}

std::optional<Line> line_through(const Point4<double>& p, const Point4<double>& q, const Frame& frame) {
  const Vector3 along = p[3] * head(q) - q[3] * head(p);
  const Vector3 moment = cross(head(p), head(q));
  if (!(along.norm() * at_infinity > moment.norm())) return std::nullopt;
  return Line{frame.to_world(Vector3(cross(along, moment) / along.squaredNorm())), unit(along)};
}

SmallVector<double, 2> roots_on(const Line& line, const Implicit& surface, const Region& region) {
  const double scale = surface.frame.scale;
  const Matrix<double, 2> form = on_line(line, surface);
  SmallVector<double, 2> found;
  for (const double t : quadratic_roots(form[0][0], form[0][1], form[1][1])) {
    if (abs(t) < sqrt(at_infinity) + 2 * region.farthest_from(line.point) / scale) found.push_back(scale * t);
  }
  return found;
}

SmallVector<double, 2> meet(const Line& line, const Implicit& surface, const ToleranceZone& zone) {
  const Matrix<double, 2> form = on_line(line, surface);
  const double apex = -form[0][1] / form[0][0];
  const Vector3 nearest = line.point + surface.frame.scale * apex * line.direction;
  if (abs(apex) < at_infinity && zone.region.admits(nearest) && zone.contains(nearest))
    return {surface.frame.scale * apex};
  return roots_on(line, surface, zone.region);
}

}  // namespace segre::detail
