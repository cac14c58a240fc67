// Patches whose shape is known.
#pragma once

#include <functional>
#include <numbers>

#include "support.hpp"

namespace segre::test {

/// The rational quadratic surface that `quarters` quarter-turns about z make of a profile in (radius, height, weight).
inline NurbsSurface revolved_patch(const std::vector<Vector3>& profile, int degree, std::vector<double> knots,
                                   int quarters = 4) {
  NurbsSurface patch{{2, degree}, {0}, std::move(knots)};
  for (int k = 0; k <= quarters; ++k) patch.knots_u.insert(patch.knots_u.end(), 2, k);
  patch.knots_u.push_back(quarters);
  constexpr std::array<double, 8> xs{1, 1, 0, -1, -1, -1, 0, 1};
  for (int i = 0; i <= 2 * quarters; ++i) {
    patch.points.emplace_back();
    patch.weights.emplace_back();
    for (const Vector3& at : profile) {
      patch.points.back().emplace_back(at[0] * xs[i % 8], at[0] * xs[(i + 6) % 8], at[1]);
      patch.weights.back().push_back(at[2] * (i % 2 == 1 ? std::sqrt(0.5) : 1));
    }
  }
  return patch;
}

/// A profile in (x, z), drawn from y = −1 to 1. It is Bézier arcs that may meet at corners.
inline NurbsSurface extruded_patch(const std::vector<Vector2>& profile, int degree) {
  NurbsSurface patch{{degree, 1}, {0}, {0, 0, 1, 1}};
  const int arcs = static_cast<int>(profile.size() - 1) / degree;
  for (int k = 0; k <= arcs; ++k) patch.knots_u.insert(patch.knots_u.end(), degree, k);
  patch.knots_u.push_back(arcs);
  for (const Vector2& at : profile) patch.points.push_back({{at.x(), -1, at.y()}, {at.x(), 1, at.y()}});
  return patch;
}

inline NurbsSurface tube_patch(double radius, double half_height, int quarters = 4) {
  return revolved_patch({{radius, -half_height, 1}, {radius, half_height, 1}}, 1, {0, 0, 1, 1}, quarters);
}

/// Closed one way, with both other sides collapsed. `waist` other than 1 makes it no quadric.
inline NurbsSurface ball_patch(double waist = 1) {
  const double w = std::sqrt(0.5);
  return revolved_patch({{0, -1, 1}, {1, -1, w}, {1, 0, 1}, {1, 1, w * waist}, {0, 1, 1}}, 2, {0, 0, 0, 1, 1, 2, 2, 2});
}

/// Closed both ways.
inline NurbsSurface ring_patch(double major, double minor) {
  std::vector<Vector3> profile;
  for (const std::vector<Vector3>& row : tube_patch(minor, 1).points)
    profile.emplace_back(major + row[0].x(), row[0].y(), profile.size() % 2 == 1 ? std::sqrt(0.5) : 1);
  return revolved_patch(profile, 2, {0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4});
}

/// The graph over [-1, 1]² of Σ terms[i][j] xⁱ yʲ, as one bicubic Bézier span.
inline NurbsSurface graph_patch(const std::array<std::array<double, 4>, 4>& terms) {
  // The Bézier points of 1, x, x² and x³.
  constexpr std::array<std::array<double, 4>, 4> powers{
      {{1, 1, 1, 1}, {-1, -1.0 / 3, 1.0 / 3, 1}, {1, -1.0 / 3, -1.0 / 3, 1}, {-1, 1, -1, 1}}};
  NurbsSurface patch{{3, 3}, {0, 0, 0, 0, 1, 1, 1, 1}, {0, 0, 0, 0, 1, 1, 1, 1}, {4, std::vector<Vector3>(4)}};
  for (std::size_t k = 0; k < 16; ++k) {
    double height = 0;
    for (std::size_t m = 0; m < 16; ++m) height += terms[m / 4][m % 4] * powers[m / 4][k / 4] * powers[m % 4][k % 4];
    patch.points[k / 4][k % 4] = {powers[1][k / 4], powers[1][k % 4], height};
  }
  return patch;
}

}  // namespace segre::test
