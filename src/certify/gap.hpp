// The gap between two planes or quadrics: at a point, and along a path.
#pragma once

#include "certify/certifier.hpp"

namespace segre::detail {

/// A point at which two surfaces meet, or nearly do.
struct Witness {
  Vector3 point;
  /// How far apart they are.
  double gap;
  /// Of the flatter surface.
  Vector3 normal;
  /// Of the angle between them.
  double sine;
  /// Neither has a smaller radius of curvature.
  double radius;
  /// They stay within the limit of each other over a disc of about this radius.
  double width;
};

/// Whether the surfaces pass through each other there by more than the limit before they can bend back. On a thin or
/// flat surface the radius is too small to tell. But if the angle alone sets the width, they pass through by four
/// limits.
inline bool is_crossing(const Witness& witness, double limit) {
  constexpr double by_angle = 0.95;  // 2 / (1 + √1.25).
  return square(witness.sine) * witness.radius > 4 * limit || witness.sine * witness.width > by_angle * limit;
}

class Gap {
 public:
  Gap(const Certifier& surfaces, double limit);

  /// Midway between the surfaces near x, if they are real there and at most `most` apart.
  [[nodiscard]] std::optional<Witness> near(const Vector3& x, double most) const;

  /// At a point that is on both.
  [[nodiscard]] Witness at(const Vector3& x) const;

  /// Where the gap is least on the way from x across a unit direction, if that is within `reach` of x, and the gap
  /// within twice the limit.
  [[nodiscard]] std::optional<Witness> valley(const Vector3& x, const Vector3& direction, double reach) const;

  /// A witness near another, with a gap that is about the least there.
  [[nodiscard]] Witness deepened(Witness witness) const;

  /// Whether a path from x to y is proved to stay within twice the limit of both surfaces.
  [[nodiscard]] bool joins(const Vector3& x, const Vector3& y) const;

 private:
  /// Q(x + d) = value + 2 slope·d + dᵀA d.
  struct Taylor {
    double value;
    Vector3 slope;
  };
  using Both = std::array<Taylor, 2>;

  /// The quadratic part A of a surface.
  struct Shape {
    Eigen::Matrix3d matrix;
    double norm;
    /// Along these, A is least and greatest.
    std::array<Vector3, 2> axes;
  };

  [[nodiscard]] Both expand(const Vector3& x) const;
  [[nodiscard]] Taylor moved(std::size_t i, const Taylor& from, const Vector3& step) const;
  [[nodiscard]] std::size_t flatter(const Both& both) const;
  /// A real point of surface i near x, as an offset from x. The search starts at x + start.
  [[nodiscard]] std::optional<Vector3> foot(std::size_t i, const Vector3& x, const Taylor& at_x, Vector3 start) const;
  [[nodiscard]] Witness witness(const Vector3& x, const Both& both, double gap) const;

  [[nodiscard]] bool joins(const Vector3& x, const Vector3& y, int& halvings_left) const;
  [[nodiscard]] bool holds_along(const Vector3& middle, const Vector3& half) const;

  const Certifier& surfaces_;
  double limit_;
  std::array<Shape, 2> shapes_;
};

}  // namespace segre::detail
