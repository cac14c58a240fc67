// How far a Bézier arc in the plane z = 0 lies from a line or a circle. The bounds close in as the cube of its length.
#pragma once

#include "geometry/curves/basis.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {

/// A line or a circle, as the zeros of normal · (x − origin) − curvature |x − origin|² / 2. That is the height of x.
struct Divider {
  Vector3 origin;
  Vector3 normal;
  double curvature = 0;

  /// Through the ends and the middle of an arc.
  static Divider along(const Polygon<Vector4>& points) {
    const Vector3 origin = projected(value_and_slope(points, 0.5).first);
    const auto inverted = [&](const Vector4& end) -> Vector3 {
      return (projected(end) - origin) / (projected(end) - origin).squaredNorm();
    };
    const Vector3 start = inverted(points.front());
    const Vector3 normal = unit(cross(Vector3::UnitZ(), inverted(points.back()) - start));
    return normal.allFinite() ? Divider{origin, normal, 2 * normal.dot(start)} : Divider{origin, Vector3::UnitX()};
  }

  /// The most that the height changes within a distance of a point at some height.
  [[nodiscard]] double change(double height, double distance) const {
    return distance * (1 + abs(curvature) * (abs(height) + distance));
  }
};

/// The height along an arc, as the ratio of two polynomials.
class Heights {
 public:
  Heights(const Divider& divider, const Polygon<Vector4>& points) : size_(2 * points.size() - 1) {
    checkpoint(step_work / 20);
    const auto fill_for = [&](auto degree) { fill(divider, points.data(), degree); };
    points.size() == 2 ? fill_for(fixed<1>) : with_fixed_degree(points.size() - 1, fill_for);
  }

  /// The shares outside which `side` times the height is below −margin, from the convex hull of the coefficients.
  [[nodiscard]] Interval reaching(double side, double margin) const {
    margin += coordinate_rounding * farthest(range);
    Interval shares(infinity, -infinity);
    if (std::min(side * range.first, side * range.second) >= -margin) return {0, 1};
    if (std::max(side * range.first, side * range.second) < -margin) return shares;
    const std::span<const double> divisors = binomials(size_ - 1);
    Bernstein excess;
    for (std::size_t k = 0; k < size_; ++k) excess.push_back((side * above_[k] + margin * below_[k]) / divisors[k]);
    const auto keep = [&](double index) {
      const double share = index / static_cast<double>(size_ - 1);
      shares = {std::min(shares.first, share), std::max(shares.second, share)};
    };
    for (std::size_t i = 0; i < size_; ++i) {
      if (excess[i] < 0) continue;
      keep(static_cast<double>(i));
      for (std::size_t k = 0; k < size_; ++k) {
        if (excess[k] < 0)
          keep(std::lerp(static_cast<double>(i), static_cast<double>(k), excess[i] / (excess[i] - excess[k])));
      }
    }
    return shares;
  }

  Interval range{infinity, -infinity};

 private:
  template <class Degree>
  void fill(const Divider& divider, const Vector4* points, Degree degree) {
    const std::span<const double> factors = binomials(degree);
    std::array<Vector2, max_degree + 1> offsets;
    std::array<double, max_degree + 1> weights;
    for (std::size_t i = 0; i <= degree; ++i) {
      offsets[i] = factors[i] * (points[i].head<2>() - points[i].w() * divider.origin.head<2>());
      weights[i] = factors[i] * points[i].w();
    }
    for (std::size_t k = 0; k <= 2 * degree; ++k) above_[k] = below_[k] = 0;
    for (std::size_t k = 0; k <= degree; ++k) {
      const Vector2 factor = weights[k] * divider.normal.head<2>() - divider.curvature / 2 * offsets[k];
      for (std::size_t i = 0; i <= degree; ++i) {
        above_[i + k] += offsets[i].dot(factor);
        below_[i + k] += weights[i] * weights[k];
      }
    }
    for (std::size_t k = 0; k <= 2 * degree; ++k) {
      const double height = above_[k] / below_[k];
      range = {std::min(range.first, height), std::max(range.second, height)};
    }
  }

  std::size_t size_;
  /// The coefficients, times their binomials.
  std::array<double, 2 * max_degree + 1> above_;
  std::array<double, 2 * max_degree + 1> below_;
};

}  // namespace segre::detail
