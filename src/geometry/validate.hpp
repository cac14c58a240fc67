// Checks on input. Each throws InvalidInput with the field's name.
#pragma once

#include <string>

#include "numeric/numbers/scalar.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

/// The shortest text that reads back as the same double.
std::string text(double value);

void check_finite(double value, const char* field);
void check_length(double value, const char* field);
void check_positive(double value, const char* field);
void check_bounded(const Curve& curve, const char* field);
void check_position(const Vector3& position, const char* field);
void check_radius(double radius, const char* field);
void check_box(const Box& box);
/// Of `count` surfaces.
void check_adjacent(const std::vector<std::array<std::size_t, 2>>& pairs, std::size_t count);

/// The direction as a unit vector.
Vector3 checked_direction(const Vector3& direction, const char* field);

[[noreturn]] void reject_tolerance(double tolerance);

[[noreturn]] void reject_rounding();

/// Every bound assumes rounding to nearest. This asks the arithmetic itself, whichever register sets it.
inline void check_rounding() {
  static const volatile double speck = epsilon / 8;
  const double x = speck;
  if (1 + x != 1 - x) reject_rounding();
}

inline void check(const Options& options) {
  check_rounding();
  if (!(options.tolerance >= 0 && options.tolerance <= max_length)) reject_tolerance(options.tolerance);
  if (!options.box) return;
  const auto& [low, high] = *options.box;
  bool sound = true;
  for (int i = 0; i < 3; ++i) sound = sound && -max_length <= low[i] && low[i] <= high[i] && high[i] <= max_length;
  if (!sound) check_box(*options.box);
}

}  // namespace segre::detail
