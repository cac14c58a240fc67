// The arctangent, with a shorter chain of operations than the standard one.
#pragma once

#include <algorithm>
#include <array>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

/// atan2(y, x), to two units in the last place. A turn by a multiple of π / 4 leaves a slope z with |z| <= tan(π / 8).
inline double angle_of(double x, double y) {
  // (z − atan z) / z³ in powers of z², by Chebyshev's interpolation.
  static constexpr std::array<double, 11> c{0.3333333333333333,   -0.1999999999999548,   0.14285714284657894,
                                            -0.11111111014561013, 0.09090904549884611,   -0.07692182535116648,
                                            0.06664502215671447,  -0.058580687568615106, 0.05085030492810941,
                                            -0.03921955253255129, 0.019162068915902577};
  if (!(abs(x) + abs(y) > 1e-300 && abs(x) + abs(y) < 1e300)) return std::atan2(y, x);
  const double small = std::min(abs(x), abs(y));
  const double large = std::max(abs(x), abs(y));
  const bool turned = small > (std::numbers::sqrt2 - 1) * large;
  const double z = turned ? (small - large) / (small + large) : small / large;
  const double s = z * z;
  const double s2 = s * s;
  const double s4 = s2 * s2;
  const double series =
      ((c[0] + s * c[1]) + s2 * (c[2] + s * c[3])) +
      (s4 * ((c[4] + s * c[5]) + s2 * (c[6] + s * c[7])) + s4 * s4 * ((c[8] + s * c[9]) + s2 * c[10]));
  const bool steep = abs(y) > abs(x);
  const double eighths = turned ? (x < 0 ? 3 : 1) : steep ? 2 : x < 0 ? 4 : 0;
  const double signed_z = steep != (x < 0) ? -z : z;
  return std::copysign(eighths * (pi / 4) + (signed_z - signed_z * s * series), y);
}

}  // namespace segre::detail
