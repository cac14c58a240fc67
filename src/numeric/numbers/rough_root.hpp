// Roots for choosing a step or a first guess, far quicker than pow() and the same on every system.
#pragma once

#include <bit>
#include <cstdint>

namespace segre::detail {

/// The N-th root of x >= 0, or up to 6% above it, as a double's bits are nearly linear in its logarithm.
template <int N>
double rough_root(double x) {
  constexpr auto one = std::bit_cast<std::int64_t>(1.0);
  return std::bit_cast<double>((std::bit_cast<std::int64_t>(x) - one) / N + one);
}

}  // namespace segre::detail
