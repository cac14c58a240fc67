// What two surfaces have in common, found without their intersection.
#pragma once

#include "oracle/reference.hpp"

namespace segre::test {

/// A point of one surface, and its foot on the other.
struct Sample {
  Foot own;
  Foot other;

  [[nodiscard]] const Long3& point() const { return own.point; }
  [[nodiscard]] Real gap() const { return std::abs(other.distance); }
  [[nodiscard]] Real sine() const { return own.normal.cross(other.normal).norm(); }
  [[nodiscard]] Real radius() const { return std::min(own.radius, other.radius); }
  /// How far the surfaces must pass through each other before they can bend back.
  [[nodiscard]] Real penetration() const { return sine() * sine() * radius() / 4; }
};

class Pair {
 public:
  /// The box is the region where the answer is judged.
  Pair(const Reference& a, const Reference& b, const Box& box, double kept_tolerance);

  /// From the farther surface.
  [[nodiscard]] Real off(const Long3& x) const { return std::max(surfaces[0]->off(x), surfaces[1]->off(x)); }
  /// Inside the region; negative outside.
  [[nodiscard]] Real depth(const Long3& x) const;
  [[nodiscard]] Sample sample(int side, const Long3& x) const;

  /// The centres of cells that together hold all that the surfaces share in the region.
  [[nodiscard]] std::vector<Long3> starts() const;

  /// Points that lie well within the tolerance of both surfaces, spread over their crossings and contacts.
  [[nodiscard]] std::vector<Sample> common_points() const;

  /// Whether a path from x to y stays within twice the tolerance of both surfaces. It may bend, as a contact does.
  [[nodiscard]] bool in_one_contact(const Long3& x, const Long3& y) const;

  /// The share of the points about `radius` from x on one surface that are within `gap` of the other. With a normal
  /// they start in the plane across it, so that a second sheet nearby draws none of them.
  [[nodiscard]] double shared_round(const Long3& x, Real radius, Real gap, const Long3& normal = {0, 0, 0}) const;

  std::array<const Reference*, 2> surfaces;
  Box region;
  double size;
  /// Of the coordinates in the region.
  double rounding;
  double tolerance;
  bool exact;
  /// The tolerance, with room for rounding.
  double near;
  /// Surfaces that bend over the size of the region, and touch, part by many tolerances within this distance.
  double contact_width;
  /// Far out on a branch, the parameter's last bit moves a point along its curve by up to this.
  double along_curve;

 private:
  [[nodiscard]] int side_for(std::size_t attempt) const;
  [[nodiscard]] Sample descend(int side, const Long3& start, Real enough, Real longest_step) const;
  void follow(const Sample& from, Real enough, std::vector<Sample>& followed) const;
  [[nodiscard]] bool joined(int side, const Long3& x, const Long3& y, int depth) const;
};

}  // namespace segre::test
