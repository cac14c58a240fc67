// The types of the intersection of two quadrics in real projective space. docs/pencils.md has an example of each.
#pragma once

#include <string_view>

#include "segre/types.hpp"

namespace segre {

/// The curve over the complex numbers.
enum class ComplexType {
  smooth_quartic,
  nodal_quartic,
  two_conics,
  cuspidal_quartic,
  tangent_conics,
  double_conic,
  cubic_and_tangent_line,
  conic_and_lines_meeting_on_it,
  double_line_and_skew_lines,
  two_double_lines,
  same_smooth_quadric,
  cubic_and_secant_line,
  conic_and_two_lines,
  skew_quadrilateral,
  // From here on, every member of the pencil is singular.
  conic_and_double_line,
  four_concurrent_lines,
  concurrent_lines_and_double_line,
  line_and_triple_line,
  concurrent_double_lines,
  quadruple_line,
  same_cone,
  plane_and_line,
  shared_axis,
  shared_plane,
  same_plane_pair,
  same_double_plane,
  whole_space,
};

/// What of it is real. A curve is finite when some real plane misses it.
enum class RealPart {
  real,
  empty,
  point,
  two_points,
  line,
  two_lines,
  double_line,
  conic,
  one_conic,
  conic_and_point,
  one_loop,
  two_finite_loops,
  two_infinite_loops,
  loop_and_point,
  finite,
  infinite,
  disjoint,
  crossing,
  crossing_finite,
  crossing_infinite,
  oval,
  ruled,
};

struct PencilType {
  ComplexType complex_type = ComplexType::smooth_quartic;
  RealPart real_part = RealPart::empty;

  friend bool operator==(const PencilType&, const PencilType&) = default;
};

SEGRE_API std::string_view name(ComplexType type);
SEGRE_API std::string_view name(RealPart part);

/// Such as "smooth_quartic/one_loop".
SEGRE_API std::string name(PencilType type);

}  // namespace segre
