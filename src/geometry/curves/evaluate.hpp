// The formulas behind Curve::point().
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

/// A line or conic as vertex + g(t) x + h(t) y, where (g, h) is (0, t), (cos t − 1, sin t), (t², t) or
/// (cosh t − 1, sinh t).
struct ConicFrame {
  enum class Kind { line, ellipse, parabola, hyperbola };

  /// The curve must have no loop.
  explicit ConicFrame(const Curve& curve) : vertex(vertex_of(curve)) {
    if (const auto* line = curve.get_if<Line>()) {
      y = line->direction;
    } else if (const auto* circle = curve.get_if<Circle>()) {
      set(Kind::ellipse, circle->normal, circle->x_axis, circle->radius, circle->radius);
    } else if (const auto* ellipse = curve.get_if<Ellipse>()) {
      set(Kind::ellipse, ellipse->normal, ellipse->major_axis, ellipse->major_radius, ellipse->minor_radius);
    } else if (const auto* parabola = curve.get_if<Parabola>()) {
      set(Kind::parabola, parabola->normal, parabola->axis, 1 / (4 * parabola->focal_length), 1);
    } else if (const auto* branch = curve.get_if<Hyperbola>()) {
      set(Kind::hyperbola, branch->normal, branch->major_axis, branch->major_radius, branch->minor_radius);
    }
  }

  [[nodiscard]] Derivatives at(double t) const;

  /// The parameter of a point that lies on the curve; within half a turn of 0 on an ellipse.
  [[nodiscard]] double parameter_of(const Vector3& point) const;

  Kind kind = Kind::line;
  Vector3 vertex;
  Vector3 x{0, 0, 0};
  Vector3 y{0, 0, 0};

 private:
  void set(Kind shape, const Vector3& normal, const Vector3& axis, double length, double width) {
    kind = shape;
    x = length * axis;
    y = width * cross(normal, axis);
  }
};

/// Homogeneous coordinates about the loop's origin, at the loop's own parameter.
Point4<double> homogeneous_point(const Loop& loop, double t);

Vector3 point_of(const Loop& loop, double t);
Derivatives derivatives_of(const Loop& loop, double t);

Vector3 origin_of(const Loop& loop);
double period_of(const Loop& loop);

/// The loop's parameter at a curve's, and back. They differ between poles.
double to_loop(const Curve& curve, double t);
double from_loop(const Curve& curve, double t);

/// The first t + k period that is not below `start`.
inline double wrapped(double t, double start, double period) { return t - period * std::floor((t - start) / period); }

/// The t + k period that is nearest to `near`.
inline double nearest_turn(double t, double near, double period) { return wrapped(t, near - period / 2, period); }

/// Of a closed curve.
inline double period_of(const Curve& curve) { return curve.domain().second - curve.domain().first; }

struct Ball {
  Vector3 center;
  double radius;
};

/// Round the piece that holds t. It is infinite if the piece may be.
Ball ball_round(const PiecewiseCurve& curve, double t);

/// Σ coefficients[k] Tₖ(x), by Clenshaw's recurrence.
template <class T, class Coefficients>
T chebyshev(const Coefficients& coefficients, double x) {
  T next = 0 * coefficients[0];
  T after = next;
  for (std::size_t k = coefficients.size(); k-- > 1;)
    after = std::exchange(next, T(2 * x * next + (coefficients[k] - after)));
  return x * next - after + coefficients[0];
}

}  // namespace segre::detail
