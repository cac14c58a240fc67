#include <algorithm>
#include <sstream>

#include "io/write/answer.hpp"
#include "io/write/printable.hpp"

namespace segre::io {
namespace {

std::string spaced(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, '_', ' ');
  return text;
}

/// To six digits of the largest coordinate, so that rounding shows as 0.
std::string in_brackets(const Vector3& v) {
  constexpr double noise = 1e-12;
  std::ostringstream out;
  for (int i = 0; i < 3; ++i) out << (i == 0 ? "(" : ", ") << (std::abs(v[i]) <= noise * v.norm() ? 0 : v[i]);
  return out.str() + ")";
}

std::string in_brackets(const ExactText::Coordinates& x) {
  return "(" + x[0] + ", " + x[1] + ", " + x[2] + ", " + x[3] + ")";
}

void describe(std::ostream& out, const Surface& surface) {
  if (const auto* plane = surface.get_if<Plane>()) {
    out << "plane through " << in_brackets(plane->point) << " with normal " << in_brackets(plane->normal);
  } else if (const auto* sphere = surface.get_if<Sphere>()) {
    out << "sphere of radius " << sphere->radius << " at " << in_brackets(sphere->center);
  } else if (const auto* cylinder = surface.get_if<Cylinder>()) {
    out << "cylinder of radius " << cylinder->radius << " through " << in_brackets(cylinder->point) << " along "
        << in_brackets(cylinder->axis);
  } else if (const auto* cone = surface.get_if<Cone>()) {
    out << "cone of half-angle " << cone->half_angle << " from " << in_brackets(cone->apex) << " along "
        << in_brackets(cone->axis);
  } else if (const auto* quadric = surface.get_if<Quadric>()) {
    out << spaced(name(quadric->euclidean_class()));
  } else if (const auto* torus = surface.get_if<Torus>()) {
    out << "torus with radii " << torus->major_radius << " and " << torus->minor_radius << " at "
        << in_brackets(torus->center) << " about " << in_brackets(torus->axis);
  } else if (const auto* patch = surface.get_if<NurbsSurface>()) {
    out << "patch of degree " << patch->degree[0] << " by " << patch->degree[1] << " on " << patch->points.size()
        << " by " << patch->points[0].size() << " points";
  }
}

void describe(std::ostream& out, const Curve& curve) {
  out << (curve.tangent() ? "tangent " : "") << name(curve.kind());
  if (const auto* line = curve.get_if<Line>()) {
    out << " through " << in_brackets(line->point) << " along " << in_brackets(line->direction);
  } else if (const auto* circle = curve.get_if<Circle>()) {
    out << " of radius " << circle->radius << " at " << in_brackets(circle->center) << " with normal "
        << in_brackets(circle->normal);
  } else if (const auto* ellipse = curve.get_if<Ellipse>()) {
    out << " with radii " << ellipse->major_radius << " and " << ellipse->minor_radius << " at "
        << in_brackets(ellipse->center) << " with normal " << in_brackets(ellipse->normal);
  } else if (curve.closed()) {
    const Box box = curve.bounding_box();
    out << " loop within " << in_brackets(box.low) << " to " << in_brackets(box.high);
  } else {
    out << " through " << in_brackets(curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second)));
  }
  const auto [first, last] = curve.domain();
  if (std::isinf(first) || std::isinf(last)) {
    out << ", unbounded";
  } else if (!curve.closed()) {
    out << ", from " << in_brackets(curve.point(first)) << " to " << in_brackets(curve.point(last));
  }
}

void describe(std::ostream& out, const ExactText& exact) {
  out << "  exactly, as (x, y, z, w):\n";
  for (const ExactText::Component& component : exact.components) {
    out << "    " << spaced(component.kind) << ": " << in_brackets(component.coordinates) << '\n';
    if (!component.spread.empty())
      out << "      +- " << in_brackets(component.spread) << " * sqrt(" << component.discriminant << ")\n";
    if (!component.vertex.empty())
      out << "      joined to " << in_brackets(component.vertex) << " where " << component.roots_of << " = 0\n";
  }
  for (const ExactText::Point& point : exact.points)
    out << "    " << point.kind << " point: " << in_brackets(point.position) << '\n';
  if (!exact.shared.empty()) out << "    shared: " << exact.shared << " = 0\n";
}

}  // namespace

std::string to_text(const Job& job, const Answer& answer) {
  const Intersection& found = answer.intersection;
  std::ostringstream out;
  if (!answer.id.empty()) out << printable(plain_id(answer.id)) << '\n';
  describe(out << "  a: ", job.a);
  describe(out << "\n  b: ", job.b);
  out << "\n  by " << spaced(name(found.method)) << (found.type ? ", of type " + name(*found.type) : "") << ":\n";
  if (found.coincident) out << "    they share a piece of surface\n";
  for (const Curve& curve : found.curves) {
    describe(out << "    ", curve);
    out << '\n';
  }
  for (const Point& point : found.points)
    out << "    " << name(point.kind) << " point at " << in_brackets(point.position) << '\n';
  if (!found.coincident && found.curves.empty() && found.points.empty())
    out << "    they do not meet" << (job.settings.options.box ? " in the box\n" : "\n");
  if (!found.complete) out << "    incomplete: a part may be missing\n";
  if (found.tolerance > job.settings.options.tolerance)
    out << "    to a tolerance of " << found.tolerance << ", which is the rounding of the coordinates\n";
  if (answer.exact) describe(out, *answer.exact);
  return out.str() + '\n';
}

}  // namespace segre::io
