// A pair of quadrics for each type of pencil. The types and components were derived from the equations.
#pragma once

#include <array>

namespace segre::test {

struct Example {
  const char* type;
  const char* a;
  const char* b;
  /// The real components in projective space, with "*" and a multiplicity; and the singular points.
  const char* components;
  const char* points;
};

inline constexpr std::array<Example, 57> examples{{
    {"smooth_quartic/empty", "x^2+y^2+z^2=1", "4(x-2)^2+2y^2+3z^2=1", "", ""},
    {"smooth_quartic/two_finite_loops", "y^2+z^2=4", "x^2+z^2=1", "quartic quartic", ""},
    {"smooth_quartic/one_loop", "y^2+z^2=4", "x^2+(z-2)^2=1", "quartic", ""},
    {"smooth_quartic/two_infinite_loops", "x*y=z", "x^2-y^2+z^2+z=1", "quartic quartic", ""},
    {"nodal_quartic/point", "x^2+y^2+z^2=1", "(x-3)^2+y^2=4", "", "isolated"},
    {"nodal_quartic/loop_and_point", "x^2+2y^2=z^2", "x^2+y^2+z^2=2z", "quartic", "isolated"},
    {"nodal_quartic/finite", "x^2+y^2+z^2=4", "(x-1)^2+y^2=1", "quartic", "crossing"},
    {"nodal_quartic/infinite", "x*y=z", "x^2-y^2+z^2=0", "quartic", "crossing"},
    {"two_conics/empty", "x^2+y^2+z^2=1", "x^2+y^2=4", "", ""},
    {"two_conics/two_points", "x^2+y^2+z^2=1", "x^2+2y^2+3z^2=1", "", "isolated isolated"},
    {"two_conics/disjoint", "x^2+y^2+z^2=4", "x^2+y^2=1", "conic conic", ""},
    {"two_conics/crossing_finite", "x^2+y^2=1", "x^2+z^2=1", "conic conic", "crossing crossing"},
    {"two_conics/one_conic", "x^2+y^2+z^2=4", "(x-1)^2+y^2+z^2=4", "conic", ""},
    {"two_conics/crossing_infinite", "x^2+y^2-z^2=1", "y*z=0", "conic conic", "crossing crossing"},
    {"cuspidal_quartic/real", "x^2+y^2+z^2=2z", "x^2=y*z", "quartic", "cusp"},
    {"tangent_conics/point", "x^2+y^2+z^2=2z", "y^2+z^2=0", "", "isolated"},
    {"tangent_conics/real", "x^2+y^2+z^2=2z", "y^2=z^2", "conic conic", "crossing"},
    {"double_conic/empty", "x^2+y^2+z^2=1", "x^2+y^2+z^2=4", "", ""},
    {"double_conic/real", "x^2+y^2+z^2=1", "x^2+y^2=1", "conic*2", ""},
    {"cubic_and_tangent_line/real", "x*z=y^2", "x*y=z", "cubic line", "crossing"},
    {"conic_and_lines_meeting_on_it/conic", "x^2+y^2+z^2=2z", "y*z=0", "conic", ""},
    {"conic_and_lines_meeting_on_it/real", "x^2-y^2+z^2=2z", "y*z=0", "conic line line", "crossing"},
    {"double_line_and_skew_lines/double_line", "x*y=z", "y^2+z^2=0", "line*2", ""},
    {"double_line_and_skew_lines/real", "x*y+z^2-z=0", "y^2=z^2", "line line line*2", "crossing crossing"},
    {"two_double_lines/point", "x^2+y^2+z^2=2z", "z^2=0", "", "isolated"},
    {"two_double_lines/real", "x^2-y^2=z", "z^2=0", "line*2 line*2", "crossing"},
    {"same_smooth_quadric/empty", "x^2+y^2+z^2=-1", "3x^2+3y^2+3z^2=-3", "", ""},
    {"same_smooth_quadric/oval", "x^2+2y^2+z^2=1", "3x^2+6y^2+3z^2=3", "surface", ""},
    {"same_smooth_quadric/ruled", "x*y=z", "3x*y=3z", "surface", ""},
    {"cubic_and_secant_line/crossing", "x^2+y^2=2x", "x*z=y+y*z", "cubic line", "crossing crossing"},
    {"cubic_and_secant_line/disjoint", "x*z=y", "y*z+x=x^2", "cubic line", ""},
    {"conic_and_two_lines/point", "x^2+y^2+z^2=2z", "z*(z+3+x)=0", "", "isolated"},
    {"conic_and_two_lines/conic_and_point", "x^2+y^2+z^2=2z", "z*(z-1)=0", "conic", "isolated"},
    {"conic_and_two_lines/real", "x^2+y^2-z^2=1", "(z-1)*(x-1)=0", "conic line line", "crossing crossing crossing"},
    {"skew_quadrilateral/empty", "x^2+y^2=0", "z^2=-1", "", ""},
    {"skew_quadrilateral/real", "x*y=0", "z^2=1", "line line line line", "crossing crossing crossing crossing"},
    {"skew_quadrilateral/two_points", "x^2+y^2=0", "z^2=1", "", "isolated isolated"},
    {"skew_quadrilateral/two_lines", "x^2-y^2+z^2=1", "x*y=z", "line line", ""},
    {"conic_and_double_line/real", "x^2+y^2=z^2", "(x-z)*(z-1)=0", "conic line*2", "crossing"},
    {"four_concurrent_lines/point", "x^2+y^2=z^2", "9x^2+4y^2=z^2", "", "isolated"},
    {"four_concurrent_lines/two_lines", "x^2+y^2=1", "(x-1)^2+y^2=1", "line line", "crossing"},
    {"four_concurrent_lines/real", "x^2+y^2=z^2", "8x^2+y^2=2z^2", "line line line line", "crossing"},
    {"concurrent_lines_and_double_line/double_line", "x^2+y^2=1", "(x-2)^2+y^2=1", "line*2", ""},
    {"concurrent_lines_and_double_line/real", "x^2+y^2=z^2", "y*(x-2y-z)=0", "line line line*2", "crossing"},
    {"line_and_triple_line/real", "x^2=y*z", "x*y=0", "line line*3", "crossing"},
    {"concurrent_double_lines/point", "x^2+y^2=z^2", "z^2=0", "", "isolated"},
    {"concurrent_double_lines/real", "x^2+y^2=z^2", "y^2=0", "line*2 line*2", "crossing"},
    {"quadruple_line/real", "x^2=y", "x^2+y^2=y", "line*4", ""},
    {"same_cone/point", "x^2+2y^2+z^2=0", "3x^2+6y^2+3z^2=0", "", "isolated"},
    {"same_cone/real", "x^2+2y^2=z^2", "3x^2+6y^2=3z^2", "surface", ""},
    {"plane_and_line/real", "x*z=0", "y*z=0", "line surface", ""},
    {"shared_axis/real", "x*y=0", "x^2=4y^2", "line*4", ""},
    {"shared_plane/real", "x*y=0", "x*(x+y)=0", "surface", ""},
    {"same_plane_pair/line", "x^2+2y^2=0", "3x^2+6y^2=0", "line*4", ""},
    {"same_plane_pair/real", "x*y=0", "3x*y=0", "surface", ""},
    {"same_double_plane/real", "z^2=0", "3z^2=0", "surface", ""},
    {"whole_space/real", "0=0", "0=0", "surface", ""},
}};

}  // namespace segre::test
