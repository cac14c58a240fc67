#include "quadrics/check/witnesses.hpp"

#include "geometry/boxes.hpp"
#include "numeric/polynomials/roots.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// The real parts of the points at which a line meets a quadric.
SmallVector<Vector3, 2> meetings(const Matrix<double>& m, const Vector3& point, const Vector3& direction) {
  const Matrix<double, 2> form =
      restricted(m, Tuple<Point4<double>, 2>{{homogeneous(direction, 0), homogeneous(point, 1)}});
  SmallVector<double, 2> roots = quadratic_roots(form[0][0], form[0][1], form[1][1]);
  if (roots.empty()) roots.push_back(-form[0][1] / form[0][0]);
  SmallVector<Vector3, 2> points;
  for (const double t : roots) points.emplace_back(point + t * direction);
  return points;
}

/// By its point nearest the origin. It is not finite if both points are at infinity.
Line spanned_line(const Point4<double>& p, const Point4<double>& q) {
  const Vector3 along = p[3] * head(q) - q[3] * head(p);
  return {cross(along, cross(head(p), head(q))) / along.squaredNorm(), unit(along)};
}

/// The nearest point of a quadric along its gradient.
std::optional<Vector3> along_gradient(const Matrix<double>& m, const Vector3& y) {
  const Vector3 gradient = head(times(m, homogeneous(y, 1)));
  const SmallVector<double, 2> roots =
      quadratic_roots(polar(m, homogeneous(gradient, 0), homogeneous(gradient, 0)), gradient.squaredNorm(),
                      polar(m, homogeneous(y, 1), homogeneous(y, 1)));
  return roots.empty() ? std::nullopt : std::optional<Vector3>(y + roots.back() * gradient);
}

/// Where two conics in the plane z = 0 meet or come nearest. `matrices` have no z.
SmallVector<Vector3, 16> conic_meetings(const std::array<Matrix<double>, 2>& matrices) {
  const Pencil<double> pencil(matrices[0], matrices[1]);
  const Angles angles(principal_minor(pencil.a, pencil.b, 2));
  const Matrix<double> axes = identity<double>();
  const Reals roots = angles.roots();
  SmallVector<Vector3, 16> points;
  const Reals landmarks = angles.landmarks();
  for (std::size_t k = 0; k < landmarks.size(); ++k) {
    const double u = std::cos(landmarks[k]);
    const double v = std::sin(landmarks[k]);
    const auto member = diagonalise(pencil.at(u, v), Tuple<Point4<double>, 3>{{axes[0], axes[1], axes[3]}});
    points.emplace_back(head(member.basis[2]) / member.basis[2][3]);
    // The roots come first. The others stand for clusters of them, whose vertices are all that is wanted.
    if (k >= roots.size()) continue;
    SmallVector<Point4<double>, 2> lines{member.basis[1]};
    if (member.values[0] * member.values[1] < 0) {
      const Point4<double> aside = sqrt(-member.values[1] / member.values[0]) * member.basis[0];
      lines = {member.basis[1] + aside, member.basis[1] - aside};
    }
    for (const Point4<double>& through : lines) {
      const Line line = spanned_line(through, member.basis[2]);
      points.append(meetings(pencil.at(-v, u), line.point, line.direction));
    }
  }
  return points;
}

}  // namespace

auto WitnessSearch::local(const Frame& frame, const Box& box) const -> Local {
  const Certifier moved = surfaces_.about(frame.origin);
  const Point4<double> scales{{frame.scale, frame.scale, frame.scale, 1}};
  Local in{frame, {moved[0].matrix(), moved[1].matrix()}, grown(box, region_.limit)};
  for (Matrix<double>& m : in.matrices) {
    for (std::size_t k = 0; k < 16; ++k) m[k / 4][k % 4] *= scales[k / 4] * scales[k % 4];
    m = tidy<double>(m);
  }
  return in;
}

void WitnessSearch::add(const Local& in, const Vector3& y, Witnesses& out) const {
  const Vector3 x = in.frame.to_world(y);
  if (!x.allFinite() || distance(in.box, x) > 0) return;
  const auto is_known = [&](const Witness& old) { return (old.point - x).squaredNorm() <= square(region_.limit / 16); };
  if (std::ranges::any_of(out, is_known)) return;
  std::optional<Witness> found = gap_.near(x, region_.limit);
  if (found && found->gap > contact_share * region_.limit && found->radius < region_.contact_width(region_.radius())) {
    if (const Witness deeper = gap_.deepened(*found); region_.depth(deeper.point) >= 0) found = deeper;
  }
  if (!found || region_.depth(found->point) < -region_.limit / 2) return;
  // A crossing on a face may belong to a curve that only grazes the box.
  if (is_crossing(*found, region_.limit) && region_.depth(found->point) < 2 * (found->width + region_.limit)) return;
  const auto serves = [&](const Witness& old) {
    return old.gap <= found->gap + region_.limit / 16 &&
           (old.point - found->point).norm() <= std::min(old.width, found->width) + region_.limit;
  };
  if (std::ranges::none_of(out, serves)) out.push_back(*found);
}

/// For a point that was put on one surface, and so has its gap already.
void WitnessSearch::add_if_near(const Local& in, const Vector3& y, Witnesses& out) const {
  // No entry exceeds 1, so the quadratic part has a norm of 3 at most.
  const double step = 2 * region_.limit / in.frame.scale;
  const double allowed = 3 * square(step) + closed_form_rounding * square(1 + y.lpNorm<1>());
  const auto is_near = [&](const Matrix<double>& m) {
    const Point4<double> image = times(m, homogeneous(y, 1));
    return abs(dot(image, homogeneous(y, 1))) <= allowed + 2 * step * head(image).lpNorm<1>();
  };
  if (std::ranges::all_of(in.matrices, is_near)) add(in, y, out);
}

void WitnessSearch::add_on_line(const Local& in, const Vector3& point, const Vector3& direction, Witnesses& out) const {
  for (const Matrix<double>& m : in.matrices) {
    for (const Vector3& y : meetings(m, point, direction)) add_if_near(in, y, out);
  }
}

void WitnessSearch::add_on_plane(const Local& in, const Vector3& point, const Vector3& x, const Vector3& y,
                                 Witnesses& out) const {
  checkpoint();
  const Matrix<double> basis{{homogeneous(x, 0), homogeneous(y, 0), {}, homogeneous(point, 1)}};
  const std::array conics{restricted(in.matrices[0], basis), restricted(in.matrices[1], basis)};
  for (const Vector3& found : conic_meetings(conics)) {
    const Vector3 on = along_gradient(conics[0], found).value_or(found);
    add_if_near(in, point + on.x() * x + on.y() * y, out);
  }
}

void WitnessSearch::add_on_faces(const Box& box, Witnesses& out) const {
  const Local in = local({(box.low + box.high) / 2, diagonal(box) / 2 + region_.limit}, box);
  const Vector3 half = in.frame.to_local(box.high);
  for (int i = 0; i < 3; ++i) {
    const Vector3 x = Vector3::Unit((i + 1) % 3);
    const Vector3 y = Vector3::Unit((i + 2) % 3);
    for (const double side : {-1, 1}) {
      const Vector3 center = side * half[i] * Vector3::Unit(i);
      add_on_plane(in, center, x, y, out);
      for (const double edge : {-1, 1}) add_on_line(in, center + edge * half.dot(x) * x, y, out);
    }
  }
}

void WitnessSearch::add_on_planes(const Frame& frame, Witnesses& out) const {
  const Local in = local(frame, region_.box());
  for (int i = 0; i < 3; ++i) add_on_plane(in, Vector3::Zero(), Vector3::Unit(i), Vector3::Unit((i + 1) % 3), out);
}

Witnesses WitnessSearch::at_vertices(const Frame& frame) const {
  const Local in = local(frame, region_.box());
  const Pencil<double> pencil(in.matrices[0], in.matrices[1]);
  Reals angles{0, std::atan2(pencil.apart, pencil.along)};
  angles.append(Angles(determinant(pencil.a, pencil.b)).landmarks());
  // A member that is this near a lower rank has no sure vertex, and is stationary all along a line or a plane.
  const double width = region_.contact_width(frame.scale);
  const double small = width / frame.scale;
  Witnesses found;
  SmallVector<Vector3, 16> vertices;
  for (const double angle : angles) {
    const Diagonal<double, 4> member = diagonalise(pencil.at(std::cos(angle), std::sin(angle)));
    const auto& basis = member.basis;
    const Vector3 x = frame.to_world(basis[3]);
    const auto is_known = [&](const Vector3& other) { return (other - x).norm() <= region_.limit; };
    if (!(abs(member.values[3]) <= small) || std::ranges::any_of(vertices, is_known)) continue;
    vertices.push_back(x);
    add(in, frame.to_local(x), found);
    if (abs(member.values[2]) <= small) {
      const Line axis = spanned_line(basis[2], basis[3]);
      add_on_line(in, axis.point, axis.direction, found);
    }
    if (abs(member.values[1]) <= small) {
      const Plane plane = world_plane(join(basis[1], basis[2], basis[3]), {});
      const Vector3 along = perpendicular(plane.normal);
      add_on_plane(in, plane.point, along, cross(plane.normal, along), found);
    }
  }
  // Beside a vertex that nearly lies on both surfaces, a loop may be too small to see from the frame.
  for (const Vector3& vertex : vertices) {
    const Vector3 x = region_.clamp(vertex);
    const double apart = x.allFinite() ? surfaces_.distance(x) : infinity;
    if (apart > region_.limit / 16 && apart <= width) add_on_planes({x, apart}, found);
  }
  return found;
}

}  // namespace segre::detail
