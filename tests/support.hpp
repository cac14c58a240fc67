// What the tests share: seeded numbers, and summaries of answers.
#pragma once

#include <cstdint>
#include <random>
#include <string>

#include "oracle/oracle.hpp"
#include "segre/segre.hpp"

namespace segre::test {

class Random {
 public:
  explicit Random(std::uint32_t seed) : engine_(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine_()) / std::mt19937::max();
  }
  int integer(int low, int high) { return low + static_cast<int>(engine_() % static_cast<unsigned>(high - low + 1)); }
  double power_of_ten(double low, double high) { return std::pow(10.0, uniform(low, high)); }
  Vector3 vector(double size = 1);

  /// A rotation and a scaling, then a shift of up to `offset`.
  Matrix4 similarity(double scale, double offset);
  /// A well-conditioned projective map with small integer entries.
  Matrix4 collineation();

 private:
  std::mt19937 engine_;
};

inline Box cube(double half, const Vector3& center = {0, 0, 0}) {
  return {center.array() - half, center.array() + half};
}

inline Quadric typed(std::string_view equation) { return Quadric::from_equation(equation); }

/// The sorted kinds, such as "circle line*2". The points have theirs too.
std::string curve_kinds(const Intersection& answer);
std::string point_kinds(const Intersection& answer);

/// The distinct ones, with every conic called "conic", and "surface" for a coincidence.
std::string families(const Intersection& answer);

/// The greatest distance from a point of one answer to the other, either way round.
double separation(const Intersection& first, const Intersection& second);

}  // namespace segre::test
