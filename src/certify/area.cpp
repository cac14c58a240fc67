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
  corners.close();
  return corners;
}

/// Bounds on a quadratic function over a box, by its Taylor series about the centre.
Interval values_in(const Matrix<double>& matrix, const Vector3& center, const Vector3& half) {
  const Point4<double> image = times(matrix, homogeneous(center, 1));
  const Matrix<double> sizes = map_entries(matrix, [](double entry) { return abs(entry); });
  const Point4<double> corner = homogeneous(center.cwiseAbs() + half, 1);
  // The matrix, two products of four terms, and the sums.
  constexpr double error = 12 * unit_roundoff;
  const double spread = 2 * head(image).cwiseAbs().dot(half) +
                        polar(sizes, homogeneous(half, 0), homogeneous(half, 0)) + error * polar(sizes, corner, corner);
  const double value = dot(image, homogeneous(center, 1));
  return {value - spread, value + spread};
}

class MoveSearch {
 public:
  MoveSearch(const Equation& surface, const Matrix<double>& change, const Equation& other, double tolerance)
      : surface_(surface), other_(other), moved_(surface.less(change)), change_(change), tolerance_(tolerance) {}

  /// On the surface, the moved one's equation is −change.
  bool holds_in(const Vector3& center, Vector3 half) {
    constexpr Work cell_work = 100;
    checkpoint(cell_work);
    const auto misses = [&](const Equation& equation) {
      const auto [least, most] = values_in(equation.matrix(), center, round_up * half);
      return least > 0 || most < 0;
    };
    if (misses(surface_) || misses(other_)) return true;
    const auto [least, most] = values_in(change_, center, round_up * half);
    if (moved_.distance(corners_of(center, round_up * half), {-most, -least}) <= tolerance_) return true;
    if (--halvings_left_ < 0) return false;
    Eigen::Index axis = 0;
    half.maxCoeff(&axis);
    half[axis] /= 2;
    const Vector3 step = half[axis] * Vector3::Unit(axis);
    return holds_in(center - step, half) && holds_in(center + step, half);
  }

 private:
  const Equation& surface_;
  const Equation& other_;
  Equation moved_;
  const Matrix<double>& change_;
  double tolerance_;
  /// More would soon take as long as finding the curve, which decides the rest.
  int halvings_left_ = 128;
};

}  // namespace

bool moves_within(const Equation& surface, const Matrix<double>& change, const Equation& other, const Box& box,
                  double tolerance) {
  // A constant c changes the radius r of a sphere or a cylinder to √(r² + c), and so by at most |c| / r.
  const Natural& natural = surface.natural();
  if ((natural.shape == Shape::sphere || natural.shape == Shape::cylinder) &&
      all_zero(Tuple<Point4<double>, 3>{{change[0], change[1], change[2]}}))
    return round_up * abs(change[3][3]) <= natural.radius * std::min(tolerance, natural.radius);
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
  const Vector3 half = Vector3::Constant(radius);
  // Only that they are one surface is in question here, and not which nappe.
  return local[1].less({}).distance(corners_of({0, 0, 0}, half), values_in(difference, {0, 0, 0}, half)) <= tolerance;
}

bool share_parallelogram(const Certifier& surfaces, const Vector3& center, const Vector3& x, const Vector3& y,
                         double tolerance) {
  const Certifier local = surfaces.about(center);
  Enclosure corners{{-x - y, x - y, y - x, x + y}};
  corners.close();
  const auto holds = [&](const Equation& equation) {
    const Matrix<double> basis{{homogeneous(x, 0), homogeneous(y, 0), {}, {{0, 0, 0, 1}}}};
    const auto [least, most] = values_in(restricted(equation.matrix(), basis), {0, 0, 0}, {1, 1, 0});
    const double error = 8 * equation.rounding(corners.size);
    return equation.distance(corners, {least - error, most + error}) <= tolerance;
  };
  return holds(local[0]) && holds(local[1]);
}

}  // namespace segre::detail
