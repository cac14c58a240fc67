// Proves how far curves and points are from two planes or quadrics. It keeps no state.
#pragma once

#include <optional>
#include <vector>

#include "certify/equation.hpp"
#include "segre/intersect.hpp"

namespace segre::detail {

class Certifier {
 public:
  using Equations = SmallVector<Equation, 2>;

  /// There may be one.
  explicit Certifier(Equations equations) : equations_(std::move(equations)) {}
  Certifier(const Surface& a, const Surface& b);

  /// An upper bound on the distance from a point to the farther surface.
  [[nodiscard]] double distance(const Vector3& point) const;

  /// The same for a finite range of a curve, if that is within the tolerance, or beyond it only by rounding.
  [[nodiscard]] std::optional<double> prove(const Curve& curve, const Interval& range, double tolerance) const;

  /// The same for an answer's points and bounded curves, and for its other curves in the region. If the region clips,
  /// the curves must have been clipped.
  [[nodiscard]] std::optional<double> prove(const Intersection& answer, const Region& region, double tolerance) const;

  /// A bound that is near the greatest distance, whatever that is. Infinite if there is none.
  [[nodiscard]] double tight_bound(const Curve& curve, const Interval& range) const;

  /// Adds points of a curve, such that all of it in the region is joined to one of them by an arc that stays within
  /// `reach` of that point. False if its cells do not show that.
  bool add_cover(const Curve& curve, const Region& region, double reach, std::vector<Vector3>& out) const;

  [[nodiscard]] const Equation& operator[](std::size_t i) const { return equations_[i]; }
  [[nodiscard]] Certifier about(const Vector3& origin) const;

 private:
  [[nodiscard]] double bound(const Curve& curve, const Interval& range, std::optional<double> tolerance) const;
  [[nodiscard]] double magnitude() const {
    return std::max(equations_.front().natural().magnitude, equations_.back().natural().magnitude);
  }

  Equations equations_;
};

}  // namespace segre::detail
