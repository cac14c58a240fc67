#include "geometry/validate.hpp"

#include <array>
#include <charconv>

#include "geometry/vectors.hpp"

namespace segre::detail {
namespace {

[[noreturn]] SEGRE_NOINLINE void reject_length(double value, const char* field) {
  check_finite(value, field);
  throw InvalidInput(field, text(value) + " is beyond the limit of " + text(max_length));
}

}  // namespace

void check_length(double value, const char* field) {
  if (!(abs(value) <= max_length)) reject_length(value, field);
}

void check_positive(double value, const char* field) {
  if (!(value > 0)) throw InvalidInput(field, "must be positive, but is " + text(value));
}

void check_bounded(const Curve& curve, const char* field) {
  if (std::isinf(curve.domain().first) || std::isinf(curve.domain().second))
    throw InvalidInput(field, "the " + std::string(name(curve.kind())) + " is unbounded: give a box");
}

std::string text(double value) {
  std::array<char, 32> buffer{};
  return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

void check_finite(double value, const char* field) {
  if (std::isnan(value)) throw InvalidInput(field, "must be finite, but is NaN");
  if (std::isinf(value)) throw InvalidInput(field, "must be finite, but is infinite");
}

void check_position(const Vector3& position, const char* field) {
  for (const double coordinate : position) check_length(coordinate, field);
}

void check_radius(double radius, const char* field) {
  check_length(radius, field);
  check_positive(radius, field);
  if (radius < 1 / max_length) throw InvalidInput(field, text(radius) + " is below the limit of 1e-50");
}

void check_adjacent(const std::vector<std::array<std::size_t, 2>>& pairs, std::size_t count) {
  for (std::size_t i = 0; i < pairs.size(); ++i) {
    const auto [a, b] = pairs[i];
    if (a != b && std::max(a, b) < count) continue;
    throw InvalidInput("adjacent[" + std::to_string(i) + "]",
                       a == b ? "names surface " + std::to_string(a) + " twice"
                              : "names surface " + std::to_string(std::max(a, b)) + ", but there are only " +
                                    std::to_string(count) + ", counted from 0");
  }
}

void check_box(const Box& box) {
  check_position(box.low, "box");
  check_position(box.high, "box");
  for (int i = 0; i < 3; ++i) {
    if (box.low[i] > box.high[i]) {
      throw InvalidInput("box", "is inverted: its low " + std::string(1, "xyz"[i]) + ", " + text(box.low[i]) +
                                    ", is above its high one, " + text(box.high[i]));
    }
  }
}

Vector3 checked_direction(const Vector3& direction, const char* field) {
  check_rounding();
  for (const double coordinate : direction) {
    if (!std::isfinite(coordinate)) check_finite(coordinate, field);
  }
  const double size = max_norm(direction);
  if (size == 0) throw InvalidInput(field, "must not be zero");
  const Vector3 scaled = direction / size;
  return scaled / scaled.norm();
}

void reject_rounding() {
  throw InvalidInput("rounding mode", "must be to nearest, on which every bound rests: call fesetround(FE_TONEAREST)");
}

void reject_tolerance(double tolerance) {
  check_length(tolerance, "tolerance");
  throw InvalidInput("tolerance", "must not be negative, but is " + text(tolerance));
}

}  // namespace segre::detail
