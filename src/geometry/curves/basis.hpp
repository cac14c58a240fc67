// B-spline bases on a knot vector.
#pragma once

#include <span>

#include "numeric/polynomials/bernstein.hpp"
#include "segre/curve.hpp"

namespace segre::detail {

struct Knots {
  std::span<const double> values;
  std::size_t degree;

  Knots(const std::vector<double>& all, int of_degree) : values(all), degree(static_cast<std::size_t>(of_degree)) {}

  /// Of the basis functions.
  [[nodiscard]] std::size_t count() const { return values.size() - degree - 1; }
  [[nodiscard]] Interval domain() const { return {values[degree], values[count()]}; }

  /// The i with values[i] <= t < values[i + 1]. The first and the last span reach on beyond the domain.
  [[nodiscard]] std::size_t span_of(double t) const;

  /// Each i whose span is in the domain and not empty.
  [[nodiscard]] std::vector<std::size_t> spans() const;

  /// Turns the degree + 1 control points of a span, `stride` apart, into its Bézier points, by inserting its end knots.
  template <class T>
  void to_bezier(std::size_t span, T* points, std::size_t stride = 1) const {
    const double start = values[span];
    const double end = values[span + 1];
    for (std::size_t level = 1; level < degree && values[span + 1 - degree] < start; ++level) {
      for (std::size_t k = 0; k + level < degree; ++k) {
        const double low = values[span + k + level - degree];
        const double share = (start - low) / (values[span + k + 1] - low);
        points[k * stride] = (1 - share) * points[k * stride] + share * points[(k + 1) * stride];
      }
    }
    for (std::size_t level = 1; level < degree && values[span + degree] > end; ++level) {
      for (std::size_t k = degree; k > level; --k) {
        const double share = (end - start) / (values[span + k + 1 - level] - start);
        points[k * stride] = (1 - share) * points[(k - 1) * stride] + share * points[k * stride];
      }
    }
  }
};

/// The degree + 1 functions that are not 0 at a parameter, from function `first` on.
struct Basis {
  using Row = std::array<double, max_degree + 1>;

  /// With derivatives up to `order`, which is 2 at most.
  Basis(const Knots& knots, double t, std::size_t order);

  std::size_t first;
  std::array<Row, 3> derivatives;
};

/// Throws InvalidInput unless the knots suit `count` control points.
void check_knots(const std::vector<double>& knots, int degree, std::size_t count, const char* field);
void check_weight(double weight);

void check_spline(const NurbsCurve& curve);

/// The point with derivatives up to `order`. A periodic curve wraps round; another goes on as its end spans do.
Derivatives derivatives_of(const NurbsCurve& curve, double t, std::size_t order);

/// Homogeneous Bézier points of a span.
Polygon<Vector4> bezier_of(const NurbsCurve& curve, std::size_t span);

inline Vector4 weighted(const Vector3& point, double weight) {
  return {weight * point.x(), weight * point.y(), weight * point.z(), weight};
}
inline Vector3 projected(const Vector4& point) { return point.head<3>() / point.w(); }

}  // namespace segre::detail
