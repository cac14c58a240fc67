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
  [[nodiscard]] std::size_t span_of(double t) const {
    const auto [first, last] = domain();
    const auto inner = values.subspan(degree + 1, count() - degree - 1);
    const auto found =
        t < last ? std::ranges::upper_bound(inner, std::max(t, first)) : std::ranges::lower_bound(inner, last);
    return degree + static_cast<std::size_t>(found - inner.begin());
  }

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

template <std::size_t N>
inline constexpr std::integral_constant<std::size_t, N> fixed;

/// Calls `work` with the degree, which is a constant if it is a common one. Its loops are then unrolled.
template <class Work>
void with_fixed_degree(std::size_t degree, Work work) {
  if (degree == 3) return work(fixed<3>);
  if (degree == 2) return work(fixed<2>);
  if (degree == 5) return work(fixed<5>);
  work(degree);
}

/// The functions of a span with derivatives up to `order`, by the recurrence of Cox and de Boor. A derivative is a
/// difference of the functions of one degree less.
template <class Degree, class Order>
void fill_basis(const Knots& knots, std::size_t span, Degree degree, Order order, double t,
                std::array<Basis::Row, 3>& derivatives) {
  auto& [value, slope, bend] = derivatives;
  value[0] = 1;
  slope[0] = bend[0] = 0;
  for (std::size_t j = 1; j <= degree; ++j) {
    const bool differentiate = j + order > degree;
    std::array<double, 3> carried{};
    for (std::size_t k = 0; k < j; ++k) {
      const double low = knots.values[span + k + 1 - j];
      const double high = knots.values[span + k + 1];
      const double inverse = 1 / (high - low);
      if (differentiate) {
        const double of_slope = j + order > degree + 1 ? static_cast<double>(j) * inverse * slope[k] : 0;
        const double of_value = static_cast<double>(j) * inverse * value[k];
        bend[k] = std::exchange(carried[2], of_slope) - of_slope;
        slope[k] = std::exchange(carried[1], of_value) - of_value;
      }
      const double share = value[k] * inverse;
      value[k] = std::exchange(carried[0], (t - low) * share) + (high - t) * share;
    }
    value[j] = carried[0];
    slope[j] = carried[1];
    bend[j] = carried[2];
  }
}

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
