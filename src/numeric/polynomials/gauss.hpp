// Gauss's rules of quadrature.
#pragma once

#include <array>
#include <cmath>
#include <vector>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

struct GaussNode {
  double place;
  double weight;
};

/// The rule on [0, 1] with `count` nodes, by Newton's method on Legendre's polynomial. It is exact up to degree
/// 2 * count - 1.
inline std::vector<GaussNode> gauss_rule(int count) {
  constexpr int steps = 6;
  std::vector<GaussNode> rule;
  for (int i = 0; i < count; ++i) {
    // The start is Tricomi's estimate of the root, whose error is O(1 / count²).
    double x = std::cos(pi * (i + 0.75) / (count + 0.5));
    double slope = 1;
    for (int step = 0; step < steps; ++step) {
      std::array values{0.0, 1.0};
      for (int k = 1; k <= count; ++k) values = {values[1], ((2 * k - 1) * x * values[1] - (k - 1) * values[0]) / k};
      slope = count * (x * values[1] - values[0]) / (x * x - 1);
      x -= values[1] / slope;
    }
    rule.push_back({(1 + x) / 2, 1 / ((1 - x * x) * slope * slope)});
  }
  return rule;
}

}  // namespace segre::detail
