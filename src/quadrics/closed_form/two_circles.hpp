// Where two circles in a plane meet.
#pragma once

#include <algorithm>
#include <utility>

#include "numeric/numbers/scalar.hpp"

namespace segre::detail {

/// Two circles in a plane, with radii r and s and centres d apart. x runs along the line of centres, from the first.
struct TwoCircles {
  double r;
  double s;
  double d;

  /// How far they are from being one.
  [[nodiscard]] double difference() const { return d + abs(r - s); }
  /// How far apart they keep, side by side or one inside the other; negative if they cross.
  [[nodiscard]] double gap() const { return std::max(outer(), inner()); }

  /// The x midway across a gap that is within the limit.
  [[nodiscard]] double contact(double limit) const {
    return outer() >= -limit ? r + outer() / 2 : (r > s ? r : -r) - inner() / 2;
  }

  /// They cross at (x, ±y).
  [[nodiscard]] std::pair<double, double> crossing() const {
    return {(d + (r - s) * (r + s) * (1 / d)) / 2,
            sqrt(std::max((r + s + d) * (r + s - d) * (d + (r - s)) * (d - (r - s)), 0.0)) * (1 / d) / 2};
  }

  [[nodiscard]] double outer() const { return d - (r + s); }
  [[nodiscard]] double inner() const { return abs(r - s) - d; }
};

}  // namespace segre::detail
