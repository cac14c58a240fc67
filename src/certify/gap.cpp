// On one surface, the other's equation equals any member Q₁ − λ Q₀ of the pencil. Where the surfaces touch, the member
// that is stationary along the normal is small all round, so it bounds their gap however curved they both are.
#include "certify/gap.hpp"

#include <Eigen/Eigenvalues>

#include "numeric/polynomials/roots.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

Eigen::Matrix3d quadratic_part(const Matrix<double>& m) {
  Eigen::Matrix3d part;
  part << head(m[0]), head(m[1]), head(m[2]);
  return part;
}

/// The root of a t² + 2 b t + c that is nearest to 0.
std::optional<double> nearest_root(double a, double b, double c) {
  if (c == 0) return 0;
  const SmallVector<double, 2> roots = quadratic_roots(a, b, c);
  return roots.empty() ? std::nullopt : std::optional(roots.back());
}

/// The values of a quadric on the segment from −half to half, each widened by `error`.
Interval values_along(const Matrix<double>& m, const Vector3& half, double error) {
  const double a = polar(m, homogeneous(half, 0), homogeneous(half, 0));
  const double b = head(m[3]).dot(half);
  const auto [least, most] = std::minmax({a - 2 * b, a + 2 * b, abs(b) < abs(a) ? -b * b / a : a});
  return {m[3][3] + least - error, m[3][3] + most + error};
}

/// Round the points within `radius` of the segment from −half to half.
Enclosure round_segment(const Vector3& half, double radius) {
  Enclosure points{{-half}};
  for (int k = 0; k < 6 && radius > 0; ++k) {
    const Vector3 aside = (k < 3 ? 1 : -1) * std::numbers::sqrt3 * radius * Vector3::Unit(k % 3);
    points.hull.append(std::array<Vector3, 2>{aside - half, aside + half});
  }
  points.hull.push_back(half);
  points.close();
  return points;
}

}  // namespace

Gap::Gap(const Certifier& surfaces, double limit) : surfaces_(surfaces), limit_(limit) {
  for (const std::size_t i : {0, 1}) {
    const Eigen::Matrix3d part = quadratic_part(surfaces[i].matrix());
    Eigen::SelfAdjointEigenSolver<Eigen::Matrix3d> solver;
    solver.computeDirect(part);
    shapes_[i] = {part, part.norm(), {solver.eigenvectors().col(0), solver.eigenvectors().col(2)}};
  }
}

auto Gap::moved(std::size_t i, const Taylor& from, const Vector3& step) const -> Taylor {
  const Vector3 slope = from.slope + shapes_[i].matrix * step;
  return {from.value + (from.slope + slope).dot(step), slope};
}

auto Gap::expand(const Vector3& x) const -> Both {
  Both both;
  for (const std::size_t i : {0, 1}) {
    const Equation& equation = surfaces_[i];
    const Vector3 y = x - equation.origin();
    both[i] = moved(i, {equation.matrix()[3][3], head(equation.matrix()[3])}, y);
    // Doubles will do if each of their roundings moves the surface by a thousandth of the limit at most.
    constexpr double margin = 1024;
    if (square(margin * equation.rounding(y.norm())) <= square(limit_) * both[i].slope.squaredNorm()) continue;
    const Point4<double> row =
        map(moved_origin(equation.precise(), equation.origin(), x)[3], [](const Twofold& t) { return to_double(t); });
    both[i] = {row[3], head(row)};
  }
  return both;
}

std::size_t Gap::flatter(const Both& both) const {
  return both[1].slope.squaredNorm() * square(shapes_[0].norm) > both[0].slope.squaredNorm() * square(shapes_[1].norm)
             ? 1
             : 0;
}

std::optional<Vector3> Gap::foot(std::size_t i, const Vector3& x, const Taylor& at_x, Vector3 start) const {
  const Shape& shape = shapes_[i];
  // A line that misses a thin surface is left where it comes nearest, once for each direction of space.
  for (int turn = 0; turn < 3; ++turn) {
    const Taylor at = moved(i, at_x, start);
    const auto step_along = [&](const Vector3& d) -> std::optional<Vector3> {
      const std::optional<double> t = nearest_root(d.dot(shape.matrix * d), d.dot(at.slope), at.value);
      return t ? std::optional<Vector3>(*t * d) : std::nullopt;
    };
    std::optional<Vector3> step = step_along(at.slope);
    // Where the gradient is too small to lead to the nearest point, a principal axis does.
    if (at.slope.squaredNorm() <= 4 * abs(at.value) * shape.norm) {
      const std::optional<Vector3> other = step_along(shape.axes[at.value > 0 ? 0 : 1]);
      if (other && !(step && step->squaredNorm() < other->squaredNorm())) step = other;
    }
    if (step) {
      const Natural& natural = surfaces_[i].natural();
      const Vector3 apex = natural.point - x;
      return natural.one_nappe && natural.axis.dot(start + *step - apex) < 0 ? apex : Vector3(start + *step);
    }
    start -= at.slope.squaredNorm() / at.slope.dot(shape.matrix * at.slope) * at.slope;
    if (!start.allFinite()) break;
  }
  return std::nullopt;
}

Witness Gap::witness(const Vector3& x, const Both& both, double gap) const {
  const std::size_t flat = flatter(both);
  const Vector3& own = both[flat].slope;
  const Vector3& other = both[1 - flat].slope;
  if (!(own.squaredNorm() * other.squaredNorm() > 0)) return {x, gap, own.normalized(), 0, 0, 0};
  const double ratio = other.dot(own) / own.squaredNorm();
  const double tilt = (other - ratio * own).norm();
  const Vector3 normal = unit(own);
  const Eigen::Matrix3d in_plane = Eigen::Matrix3d::Identity() - normal * normal.transpose();
  const auto tangential = [&](const Eigen::Matrix3d& m) { return (in_plane * m * in_plane).norm(); };
  const Eigen::Matrix3d member = shapes_[1 - flat].matrix - ratio * shapes_[flat].matrix;
  const double slope = other.norm();
  const double radius = slope / shapes_[1 - flat].norm;
  const double allowed = 2 * limit_ * slope;
  double width = allowed / (tilt + sqrt(square(tilt) + tangential(member) * allowed));
  // That holds until a surface has sagged by a share of its radius, which on a thin sheet is its thickness.
  const double sagged = sqrt(radius * slope / tangential(shapes_[1 - flat].matrix)) / 4;
  if (!(width <= sagged)) width = sagged;
  // The sag of the flatter surface gives the gap terms of order 3 and 4.
  const double sag = tangential(shapes_[flat].matrix) / (2 * own.norm());
  const double third = 2 * sag * (in_plane * (member * normal)).norm();
  const double fourth = square(sag) * abs(normal.dot(member * normal));
  if (third * width * square(width) > allowed) width = std::cbrt(allowed / third);
  if (fourth * square(square(width)) > allowed) width = sqrt(sqrt(allowed / fourth));
  return {x, gap, normal, tilt / slope, radius, width};
}

Witness Gap::at(const Vector3& x) const { return witness(x, expand(x), 0); }

std::optional<Witness> Gap::near(const Vector3& x, double most) const {
  // A point of the more curved surface has a clear foot on the other.
  const Both far = expand(x);
  const std::size_t curved = 1 - flatter(far);
  const std::optional<Vector3> step = foot(curved, x, far[curved], Vector3::Zero());
  if (!step) return std::nullopt;
  // A long step has lost digits.
  const Vector3 y = x + *step;
  const Both both = expand(y);
  const std::optional<Vector3> first = foot(curved, y, both[curved], Vector3::Zero());
  const std::optional<Vector3> second = first ? foot(1 - curved, y, both[1 - curved], *first) : std::nullopt;
  if (!second || !((*second - *first).squaredNorm() <= square(most))) return std::nullopt;
  const Vector3 between = (*first + *second) / 2;
  return witness(y + between, {moved(0, both[0], between), moved(1, both[1], between)}, (*second - *first).norm());
}

/// The path is the segment itself, or else its image on one surface.
bool Gap::holds_along(const Vector3& middle, const Vector3& half) const {
  checkpoint(step_work / 2);
  const Certifier local = surfaces_.about(middle);
  // The matrix, two products of three terms, and the sums.
  constexpr double roundings = 12;
  const auto off = [&](const Equation& surface) {
    return surface.distance(round_segment(half, 0),
                            values_along(surface.matrix(), half, roundings * surface.rounding(half.norm())));
  };
  const std::array offs{off(local[0]), off(local[1])};
  if (std::max(offs[0], offs[1]) <= 2 * limit_) return true;
  const Both both{{{0, head(local[0].matrix()[3])}, {0, head(local[1].matrix()[3])}}};
  const std::size_t flat = flatter(both);
  const Vector3& normal = both[flat].slope;
  const double reach = offs[flat];
  // The image is one path if the gradient turns by less than a sixth of a turn on the way to it.
  if (!(2 * shapes_[flat].norm * (half.norm() + reach) < normal.norm())) return false;
  const Twofold ratio = both[1 - flat].slope.dot(normal) / normal.squaredNorm();
  const Matrix<double> m = map_entries(member(Twofold(1), local[1 - flat].precise(), -ratio, local[flat].precise()),
                                       [](const Twofold& x) { return to_double(x); });
  const Eigen::Matrix3d part = quadratic_part(m);
  const double slope = head(m[3]).norm() + (part * half).norm();
  const double terms = abs(m[3][3]) + (2 * head(m[3]).norm() + part.norm() * half.norm()) * half.norm();
  const double error = round_up * reach * (2 * slope + reach * part.norm()) + roundings * unit_roundoff * terms;
  return local[1 - flat].distance(round_segment(half, reach), values_along(m, half, error)) <= 2 * limit_;
}

/// By Newton's method on the flatter surface.
std::optional<Witness> Gap::valley(const Vector3& x, const Vector3& direction, double reach) const {
  // At a contact of order 4, a step takes a third off the distance.
  constexpr int most_steps = 32;
  const Both both = expand(x);
  const std::size_t flat = flatter(both);
  Vector3 offset = Vector3::Zero();
  for (int step = 0; step < most_steps; ++step) {
    const std::optional<Vector3> on = foot(flat, x, both[flat], offset);
    if (!on) break;
    const Taylor own = moved(flat, both[flat], offset = *on);
    const Taylor other = moved(1 - flat, both[1 - flat], offset);
    const Vector3 aside = unit(cross(own.slope, direction));
    const double ratio = other.slope.dot(own.slope) / own.slope.squaredNorm();
    const double a = aside.dot((shapes_[1 - flat].matrix - ratio * shapes_[flat].matrix) * aside);
    const double b = other.slope.dot(aside);
    // The extreme, unless the surfaces cross by more than the limit there.
    const bool shallow = square(other.value - b * b / a) <= square(2 * limit_) * other.slope.squaredNorm();
    const double t = shallow && abs(b) < abs(a) * reach ? -b / a : nearest_root(a, b, other.value).value_or(-b / a);
    // A step that keeps to the surface within a small share of the limit changes nothing.
    constexpr double small = 1.0 / 64;
    if (!(abs(t) < reach)) break;
    offset += t * aside;
    if (square(t) * shapes_[1 - flat].norm <= square(small) * limit_ * other.slope.norm()) break;
  }
  // Beside a singular point the gap is not least where the equation is.
  for (const Vector3& y : {Vector3(x + offset), x}) {
    std::optional<Witness> found = near(y, 2 * limit_);
    if (found && (found->point - x).norm() <= reach + limit_) return found;
  }
  return std::nullopt;
}

/// By a compass search on the distance itself, which beside a singular point is not least where the equation is.
Witness Gap::deepened(Witness witness) const {
  constexpr int rounds = 8;
  double step = witness.width;
  for (int round = 0; round < rounds && step > 0; ++round) {
    const Witness from = witness;
    const Vector3 x = step * perpendicular(from.normal);
    const Vector3 y = cross(from.normal, x);
    for (const Vector3& move : {x, y, Vector3(-x), Vector3(-y)})
      witness = near(from.point + move, witness.gap).value_or(witness);
    if (!(witness.gap < from.gap)) step /= 2;
  }
  return witness;
}

bool Gap::joins(const Vector3& x, const Vector3& y, int& halvings_left) const {
  const Vector3 middle = (x + y) / 2;
  const Vector3 half = (y - x) / 2;
  if (holds_along(middle, half)) return true;
  if (--halvings_left < 0) return false;
  // Between two separate curves, the middle slides all the way to one of them.
  const double reach = half.norm() / 2;
  std::optional<Witness> between = near(middle, limit_);
  if (!between || (between->point - middle).norm() > reach) between = valley(middle, unit(half), reach);
  return between && joins(x, between->point, halvings_left) && joins(between->point, y, halvings_left);
}

bool Gap::joins(const Vector3& x, const Vector3& y) const {
  // Closing in on an apex takes a halving for each bit, and a path may pass one.
  int halvings_left = 2 * std::numeric_limits<double>::digits;
  return joins(x, y, halvings_left);
}

}  // namespace segre::detail
