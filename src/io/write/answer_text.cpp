// Answers for people to read.
#include <algorithm>
#include <numbers>
#include <sstream>

#include "io/write/answer.hpp"
#include "io/write/printable.hpp"
#include "segre/nurbs.hpp"
#include "spline/patch.hpp"

namespace segre::io {
namespace {

std::ostringstream text_stream(const std::string& id) {
  std::ostringstream out;
  out.precision(text_digits);
  if (!id.empty()) out << printable(plain_id(id)) << '\n';
  return out;
}

std::string spaced(std::string_view name) {
  std::string text(name);
  std::ranges::replace(text, '_', ' ');
  return text;
}

/// What is rounding beside the vector's own length, or beside `size`, shows as 0.
std::string in_brackets(const Vector3& v, double size = 0) {
  constexpr double noise = 1e-13;
  std::ostringstream out = text_stream("");
  for (int i = 0; i < 3; ++i) out << (i == 0 ? "(" : ", ") << (std::abs(v[i]) <= noise * (v.norm() + size) ? 0 : v[i]);
  return out.str() + ")";
}

std::string in_brackets(const ExactText::Coordinates& x) {
  return "(" + x[0] + ", " + x[1] + ", " + x[2] + ", " + x[3] + ")";
}

/// The natural quadric that a matrix is but for rounding, or else the surface itself.
Surface plainest(const Surface& surface) {
  constexpr double rounding = 1e-12;
  const auto* quadric = surface.get_if<Quadric>();
  if (quadric == nullptr) return surface;
  using enum QuadricClass;
  const std::array kinds{plane, ellipsoid, elliptic_cylinder, cone};
  if (std::ranges::find(kinds, quadric->euclidean_class()) == kinds.end()) return surface;
  const double size = 1 + std::abs(quadric->coefficients()[9]) / quadric->matrix().topRows<3>().norm();
  const std::optional<Surface> found = size < max_length ? recognise(*quadric, {rounding * size}) : std::nullopt;
  const std::array shapes{detail::Shape::plane, detail::Shape::sphere, detail::Shape::cylinder, detail::Shape::cone};
  const auto index = static_cast<std::size_t>(std::ranges::find(kinds, quadric->euclidean_class()) - kinds.begin());
  return found && detail::natural_of(*found).shape == shapes[index] ? *found : surface;
}

void describe(std::ostream& out, const Surface& given) {
  const detail::Patch* part = detail::patch_of(given).get();
  const bool trimmed = part != nullptr && part->source;
  const Surface surface = trimmed ? part->source->surface : plainest(given);
  if (trimmed) out << "part of a ";
  if (const auto* plane = surface.get_if<Plane>()) {
    out << "plane through " << in_brackets(plane->point) << " with normal " << in_brackets(plane->normal);
  } else if (const auto* sphere = surface.get_if<Sphere>()) {
    out << "sphere of radius " << sphere->radius << " at " << in_brackets(sphere->center, sphere->radius);
  } else if (const auto* cylinder = surface.get_if<Cylinder>()) {
    out << "cylinder of radius " << cylinder->radius << " through " << in_brackets(cylinder->point, cylinder->radius)
        << " along " << in_brackets(cylinder->axis);
  } else if (const auto* cone = surface.get_if<Cone>()) {
    out << "cone of half-angle " << cone->half_angle * 180 / std::numbers::pi << " degrees from "
        << in_brackets(cone->apex) << " along " << in_brackets(cone->axis);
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

template <class Central>
void describe_central(std::ostream& out, const Central& conic, double focus, bool both) {
  const double size = conic.major_radius;
  out << " with radii " << conic.major_radius << " and " << conic.minor_radius << " at "
      << in_brackets(conic.center, size) << " with normal " << in_brackets(conic.normal) << "\n      major axis "
      << in_brackets(conic.major_axis) << ", eccentricity " << focus / conic.major_radius
      << (both ? ", foci " : ", focus ") << in_brackets(conic.center + focus * conic.major_axis, size);
  if (both) out << " and " << in_brackets(conic.center - focus * conic.major_axis, size);
}

void describe_shape(std::ostream& out, const Curve& curve) {
  if (const auto* line = curve.get_if<Line>()) {
    out << " through " << in_brackets(line->point) << " along " << in_brackets(line->direction);
  } else if (const auto* circle = curve.get_if<Circle>()) {
    out << " of radius " << circle->radius << " at " << in_brackets(circle->center, circle->radius) << " with normal "
        << in_brackets(circle->normal);
  } else if (const auto* ellipse = curve.get_if<Ellipse>()) {
    const double a = ellipse->major_radius;
    describe_central(out, *ellipse, std::sqrt((a - ellipse->minor_radius) * (a + ellipse->minor_radius)), true);
  } else if (const auto* hyperbola = curve.get_if<Hyperbola>()) {
    describe_central(out, *hyperbola, std::hypot(hyperbola->major_radius, hyperbola->minor_radius), false);
  } else if (const auto* parabola = curve.get_if<Parabola>()) {
    const double size = parabola->focal_length;
    out << " of focal length " << size << " with vertex " << in_brackets(parabola->vertex, size) << " and normal "
        << in_brackets(parabola->normal) << "\n      axis " << in_brackets(parabola->axis) << ", focus "
        << in_brackets(parabola->vertex + size * parabola->axis, size);
  } else if (curve.closed()) {
    const Box box = curve.bounding_box();
    out << " loop within " << in_brackets(box.low) << " to " << in_brackets(box.high);
  } else if (std::isinf(curve.domain().second - curve.domain().first)) {
    out << " through " << in_brackets(curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second)));
  }
}

void describe_numbers(std::ostream& out, const char* label, const std::vector<double>& numbers) {
  out << "        " << label;
  for (const double x : numbers) out << ' ' << x;
  out << '\n';
}

void describe_fit(std::ostream& out, const NurbsFit& fit, double size) {
  const NurbsCurve& spline = fit.curve;
  out << "      as a " << (spline.periodic ? "periodic " : "") << "NURBS of degree " << spline.degree << ", within "
      << fit.error << '\n';
  describe_numbers(out, "knots", spline.knots);
  if (!spline.weights.empty()) describe_numbers(out, "weights", spline.weights);
  for (const Vector3& x : spline.points) out << "        " << in_brackets(x, size) << '\n';
}

void describe_images(std::ostream& out, const Curve& curve, char side, const Surface& surface, double tolerance) {
  if (surface.get_if<Quadric>() != nullptr) {
    out << "      on " << side << ", which is a quadric, it has no (u, v)\n";
    return;
  }
  for (const ParameterCurve& image : parameter_curves(curve, surface, tolerance)) {
    out << "      in (u, v) on " << side << ", a spline of degree " << image.degree << ", within " << image.error
        << '\n';
    describe_numbers(out, "knots", image.knots);
    for (const Vector2& uv : image.points) out << "        (" << uv.x() << ", " << uv.y() << ")\n";
  }
}

/// In whole lines. Parameter curves need the job.
void describe(std::ostream& out, const Curve& curve, const Settings& settings, const Job* job) {
  out << "    " << (curve.tangent() ? "tangent " : "") << name(curve.kind());
  describe_shape(out, curve);
  const auto [first, last] = curve.domain();
  const double length = curve.length();
  if (std::isinf(length)) {
    out << ", unbounded\n";
  } else {
    out << "\n      length " << length;
    if (!curve.closed())
      out << ", from " << in_brackets(curve.point(first), length) << " to " << in_brackets(curve.point(last), length);
    out << '\n';
  }
  if (settings.polyline) {
    for (const Vector3& x : curve.polyline(*settings.polyline)) out << "      " << in_brackets(x, length) << '\n';
  }
  if (settings.nurbs) describe_fit(out, to_nurbs(curve, fit_tolerance(settings)), length);
  if (settings.parameter_curves && job != nullptr) {
    describe_images(out, curve, 'a', job->a, fit_tolerance(settings));
    describe_images(out, curve, 'b', job->b, fit_tolerance(settings));
  }
}

/// "a circle, 2 lines and an isolated point".
std::string summary(const Intersection& found) {
  std::vector<std::pair<std::string, int>> counts;
  const auto count = [&](const std::string& what) {
    const auto known = std::ranges::find(counts, what, &std::pair<std::string, int>::first);
    ++(known != counts.end() ? *known : counts.emplace_back(what, 0)).second;
  };
  if (found.coincident) count("shared piece of surface");
  for (const Curve& curve : found.curves) {
    const char* part = curve.kind() == CurveKind::hyperbola                ? " branch"
                       : curve.closed() && curve.kind() > CurveKind::cubic ? " loop"
                                                                           : "";
    count((curve.tangent() ? "tangent " : "") + std::string(name(curve.kind())) + part);
  }
  for (const Point& point : found.points) {
    if (point.kind == PointKind::isolated) count("point");
  }
  std::string text;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    const auto& [what, times] = counts[i];
    text += i == 0 ? "" : i + 1 == counts.size() ? " and " : ", ";
    text += times == 1 ? (what[0] == 'e' ? "an " : "a ") + what
                       : std::to_string(times) + " " + what + (what.ends_with("ch") ? "es" : "s");
  }
  return text;
}

void describe(std::ostream& out, std::span<const Point> points) {
  for (const Point& point : points)
    out << "    " << name(point.kind) << " point at " << in_brackets(point.position) << '\n';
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
  std::ostringstream out = text_stream(answer.id);
  describe(out << "  a: ", job.a);
  describe(out << "\n  b: ", job.b);
  const std::string what = summary(found);
  out << "\n  "
      << (!what.empty()    ? "they meet in " + what
          : found.complete ? "they do not meet"
                           : "nothing was found")
      << (job.settings.options.box ? " in the box" : "") << ", by " << (found.method == Method::marching ? "" : "a ")
      << spaced(name(found.method)) << '\n';
  Settings kept = job.settings;
  kept.options.tolerance = found.tolerance;
  for (const Curve& curve : found.curves) describe(out, curve, kept, &job);
  describe(out, {found.points.data(), found.points.size()});
  if (!found.complete) out << "    incomplete: a part may be missing\n";
  if (found.tolerance > job.settings.options.tolerance)
    out << "    to a tolerance of " << found.tolerance << ", as the one asked for could not be kept\n";
  if (kept.options.certify && found.error_bound) {
    out << "    proved to be within " << *found.error_bound << " of both surfaces\n";
  } else if (kept.options.certify) {
    out << "    no error bound was proved\n";
  }
  if (answer.exact) describe(out, *answer.exact);
  return out.str() + '\n';
}

std::string to_text(const std::string& id, const SceneJob& job, const Wireframe& answer) {
  std::ostringstream out = text_stream(id);
  for (const auto& [index, error] : job.faults) out << "  error: " << printable(error) << '\n';
  for (std::size_t i = 0; i < answer.vertices.size(); ++i) {
    const Vertex& vertex = answer.vertices[i];
    out << "  vertex " << i << " at " << in_brackets(vertex.position) << " on surfaces";
    for (const std::size_t surface : vertex.surfaces) out << ' ' << surface;
    out << '\n';
  }
  const auto end = [](const std::optional<std::size_t>& vertex) {
    return vertex ? "vertex " + std::to_string(*vertex) : "its end";
  };
  for (const Edge& edge : answer.edges) {
    out << "  surfaces " << edge.surfaces[0] << " and " << edge.surfaces[1] << (edge.coincident ? ": coincident" : "")
        << (edge.complete ? "" : ": incomplete") << (edge.error.empty() ? "" : ": " + printable(edge.error)) << '\n';
    for (std::size_t k = 0; k < edge.curves.size(); ++k) {
      describe(out, edge.curves[k], job.settings, nullptr);
      for (const Arc& arc : edge.arcs) {
        if (arc.curve == k && (arc.vertices[0] || arc.vertices[1]))
          out << "      arc from " << end(arc.vertices[0]) << " to " << end(arc.vertices[1]) << '\n';
      }
    }
    describe(out, edge.points);
  }
  return out.str() + '\n';
}

}  // namespace segre::io
