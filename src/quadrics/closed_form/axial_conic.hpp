// A plane section of a quadric, on its own axes.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

/// The points origin + x across + y along with a x² + b y² + 2 e y + f = 0, where a > 0 and b <= a.
struct AxialConic {
  Vector3 origin;
  Vector3 across;
  Vector3 along;
  double a = 1;
  double b = 0;
  double e = 0;
  double f = 0;
  /// e² − b f, which the maker can often find without that cancellation.
  double discriminant = 0;

  [[nodiscard]] Vector3 at(double x, double y) const { return origin + x * across + y * along; }
  /// x² on the conic.
  [[nodiscard]] double width_squared(double y) const { return -((b * y + 2 * e) * y + f) / a; }
  /// The y of the vertex on the axis that lies towards `side`, or of the only one. The discriminant must be positive.
  [[nodiscard]] double vertex(double side) const;
  /// The y of the vertex nearest to y.
  [[nodiscard]] double nearest_vertex(double y) const { return vertex(b == 0 ? 1 : y + e / b); }
};

/// Adds the conic, which must not be degenerate, with t = 0 at the vertex nearest to `focus`. Nothing if it is not
/// real.
void add_conic(Intersection& out, const AxialConic& conic, const Vector3& focus, int multiplicity);

/// A direction square to another, with no division or root.
template <class T>
Point4<T> square_to(const Point4<T>& direction) {
  const std::size_t k = best_pivot(direction);
  Point4<T> result{};
  result[k] = direction[(k + 1) % 3];
  result[(k + 1) % 3] = T(0) - direction[k];
  return result;
}

/// A quadric on a plane: Σ form[i][j] sᵢ sⱼ at Σ sᵢ basis[i], where basis[0] and basis[1] are the principal directions,
/// the stronger first, and basis[2] is a point. The form is scaled so that form[0][0] >= 0.
template <class T>
struct PrincipalForm {
  Tuple<Point4<T>, 3> basis;
  Matrix<T, 3> form;

  /// The point is the one nearest to `focus`. The plane must not be at infinity.
  PrincipalForm(const Point4<T>& plane, const Matrix<T>& quadric, const Point4<T>& focus) {
    const auto normalised = [](const Point4<T>& v) { return (T(1) / sqrt(dot(v, v))) * v; };
    const Point4<T> normal{{plane[0], plane[1], plane[2], T(0)}};
    basis[0] = normalised(square_to(normal));
    basis[1] = normalised(join(normal, basis[0], Point4<T>{{T(0), T(0), T(0), T(1)}}));
    basis[2] = focus - (dot(plane, focus) / dot(normal, normal)) * normal;
    form = restricted(quadric, basis);
    const T side(sign(form[0][0] + form[1][1]) < 0 ? -1 : 1);
    const T half_gap = T(0.5) * side * (form[0][0] - form[1][1]);
    const T mixed = side * form[0][1];
    const T radius = sqrt(half_gap * half_gap + mixed * mixed);
    if (!is_zero(radius)) {
      const Point4<T> turn = normalised(sign(half_gap) > 0 ? Point4<T>{{half_gap + radius, mixed}}
                                                           : Point4<T>{{mixed, radius - half_gap}});
      basis = {{turn[0] * basis[0] + turn[1] * basis[1], turn[0] * basis[1] - turn[1] * basis[0], basis[2]}};
    }
    form = map_entries(restricted(quadric, basis), [&](const T& entry) { return side * entry; });
  }

  /// Moves the point along a principal direction.
  void slide(std::size_t direction, const T& distance) {
    basis[2] = basis[2] + distance * basis[direction];
    const T slope = form[direction][2] + distance * form[direction][direction];
    form[2][2] = form[2][2] + distance * (form[direction][2] + slope);
    form[direction][2] = form[2][direction] = slope;
  }

  /// Moves the point on to the conic's axis. form[0][0] must not be 0.
  void center() { slide(0, T(0) - form[0][2] / form[0][0]); }

  [[nodiscard]] T discriminant() const { return form[1][2] * form[1][2] - form[1][1] * form[2][2]; }

  /// In model units, once the point is on the axis.
  [[nodiscard]] AxialConic axial(const Frame& frame) const {
    const auto vector = [&](std::size_t i) { return head(map(basis[i], [](const T& x) { return to_double(x); })); };
    const T& a = form[0][0];
    const T scale(frame.scale);
    return {frame.to_world(vector(2)),
            vector(0),
            vector(1),
            1,
            std::min(to_double(form[1][1] / a), 1.0),
            to_double(scale * form[1][2] / a),
            to_double(scale * scale * form[2][2] / a),
            to_double(scale * scale * discriminant() / (a * a))};
  }
};

}  // namespace segre::detail
