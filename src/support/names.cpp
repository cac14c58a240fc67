// The names of the enumerations, as the command prints them. Each list is in the order of its enumeration.
#include <array>

#include "segre/intersect.hpp"
#include "segre/planar.hpp"

namespace segre {
namespace {

template <class Enumeration>
std::string_view pick(Enumeration value, std::initializer_list<std::string_view> names) {
  const auto index = static_cast<std::size_t>(value);
  return index < names.size() ? names.begin()[index] : "unknown";
}

}  // namespace

std::string_view version() { return SEGRE_VERSION; }

std::string_view name(CurveKind kind) {
  return pick(kind, {"line", "circle", "ellipse", "parabola", "hyperbola", "cubic", "quartic", "spline"});
}

std::string_view name(PointKind kind) { return pick(kind, {"isolated", "crossing", "cusp", "end"}); }

std::string_view name(Method method) { return pick(method, {"closed_form", "pencil", "marching"}); }

std::string_view name(Arithmetic arithmetic) { return pick(arithmetic, {"floating", "exact", "wide"}); }

std::string_view planar::name(Relation relation) {
  return pick(relation, {"empty", "points", "parallel", "identical"});
}

std::string_view planar::name(Contained contained) { return pick(contained, {"neither", "first", "second"}); }

std::string_view name(QuadricClass value) {
  return pick(value, {"ellipsoid",
                      "imaginary_ellipsoid",
                      "one_sheet_hyperboloid",
                      "two_sheet_hyperboloid",
                      "elliptic_paraboloid",
                      "hyperbolic_paraboloid",
                      "cone",
                      "imaginary_cone",
                      "elliptic_cylinder",
                      "imaginary_cylinder",
                      "hyperbolic_cylinder",
                      "parabolic_cylinder",
                      "crossing_planes",
                      "imaginary_crossing_planes",
                      "parallel_planes",
                      "imaginary_parallel_planes",
                      "double_plane",
                      "plane",
                      "empty",
                      "whole_space"});
}

std::string_view name(ComplexType type) {
  return pick(type, {"smooth_quartic",
                     "nodal_quartic",
                     "two_conics",
                     "cuspidal_quartic",
                     "tangent_conics",
                     "double_conic",
                     "cubic_and_tangent_line",
                     "conic_and_lines_meeting_on_it",
                     "double_line_and_skew_lines",
                     "two_double_lines",
                     "same_smooth_quadric",
                     "cubic_and_secant_line",
                     "conic_and_two_lines",
                     "skew_quadrilateral",
                     "conic_and_double_line",
                     "four_concurrent_lines",
                     "concurrent_lines_and_double_line",
                     "line_and_triple_line",
                     "concurrent_double_lines",
                     "quadruple_line",
                     "same_cone",
                     "plane_and_line",
                     "shared_axis",
                     "shared_plane",
                     "same_plane_pair",
                     "same_double_plane",
                     "whole_space"});
}

std::string_view name(RealPart part) {
  return pick(part, {"real",
                     "empty",
                     "point",
                     "two_points",
                     "line",
                     "two_lines",
                     "double_line",
                     "conic",
                     "one_conic",
                     "conic_and_point",
                     "one_loop",
                     "two_finite_loops",
                     "two_infinite_loops",
                     "loop_and_point",
                     "finite",
                     "infinite",
                     "disjoint",
                     "crossing",
                     "crossing_finite",
                     "crossing_infinite",
                     "oval",
                     "ruled"});
}

std::string name(PencilType type) {
  return std::string(name(type.complex_type)) + "/" + std::string(name(type.real_part));
}

}  // namespace segre
