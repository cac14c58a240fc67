#include "certify/area.hpp"

#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// With opposite corners first and last, as an Equation takes the gradient between those.
Enclosure corners_of(const Vector3& center, const Vector3& half) {
  Enclosure corners;
  for (const double x : {-1, 1}) {
    for (const double y : {-1, 1}) {
      for (const double z : {-1, 1}) corners.hull.emplace_back(center + half.cwiseProduct(Vector3(x, y, z)));
    }
  }
  return corners;
}

class MoveSearch {
 public:
  MoveSearch(const Equation& surface, const Matrix<double>& change, const Equation& other, double tolerance)
      : surface_(surface), other_(other), moved_(surface.less(change)), change_(change), tolerance_(tolerance) {}

  /// On the surface, the moved one's equation is −change.
  bool holds_in(const Vector3& center, Vector3 half) {
    constexpr Work cell_work = 300;
    checkpoint(cell_work);
    const Enclosure corners = corners_of(center, round_up * half);
    if (misses(surface_, corners) || misses(other_, corners)) return true;
    const auto [least, most] = values_over(change_, corners);
    if (moved_.distance(corners, {-most, -least}) <= tolerance_) return true;
    if (--halvings_left_ < 0) return false;
    Eigen::Index axis = 0;
    half.maxCoeff(&axis);
    half[axis] /= 2;
    const Vector3 step = half[axis] * Vector3::Unit(axis);
    return holds_in(center - step, half) && holds_in(center + step, half);
  }

 private:
  static bool misses(const Equation& equation, const Enclosure& corners) {
    const auto [least, most] = values_over(equation.matrix(), corners);
    return least > 0 || most < 0;
  }

  const Equation& surface_;
  const Equation& other_;
  Equation moved_;
  const Matrix<double>& change_;
  double tolerance_;
  /// More would take as long as finding the curve, which decides the rest.
  int halvings_left_ = 100;
};

}  // namespace

bool moves_within(const Equation& surface, const Matrix<double>& change, const Equation& other, const Box& box,
                  double tolerance) {
  return MoveSearch(surface, change, other, tolerance)
      .holds_in((box.low + box.high) / 2 - surface.origin(), (box.high - box.low) / 2);
}

bool share_piece(const Certifier& surfaces, const Vector3& point, double radius, double tolerance) {
  const Certifier local = surfaces.about(point);
  // On the first surface, the second's equation is its difference from any multiple of the first's.
  const Vector3 gradient = head(local[0].matrix()[3]);
  const Twofold multiple = gradient.dot(head(local[1].matrix()[3])) / gradient.squaredNorm();
  const Matrix<double> difference = map_entries(member(Twofold(1), local[1].precise(), -multiple, local[0].precise()),
                                                [](const Twofold& x) { return to_double(x); });
  const Enclosure corners = corners_of({0, 0, 0}, Vector3::Constant(radius));
  // Only that they are one surface is in question here, and not which nappe.
  return local[1].less({}).distance(corners, values_over(difference, corners)) <= tolerance;
}

bool share_parallelogram(const Certifier& surfaces, const Vector3& center, const Vector3& x, const Vector3& y,
                         double tolerance) {
  const Certifier local = surfaces.about(center);
  const Enclosure corners{{-x - y, x - y, y - x, x + y}};
  const auto holds = [&](const Equation& equation) {
    return equation.distance(corners, values_over(equation.matrix(), corners)) <= tolerance;
  };
  return holds(local[0]) && holds(local[1]);
}

}  // namespace segre::detail
