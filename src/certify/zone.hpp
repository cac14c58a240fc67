// The points within the usable tolerance of both surfaces, over a region.
#pragma once

#include "certify/certifier.hpp"
#include "certify/line.hpp"

namespace segre::detail {

/// Measures the parts of a simpler answer while it is being made.
struct ToleranceZone {
  const Natural* first = nullptr;
  const Natural* second = nullptr;
  /// Both surfaces, if one is general.
  const Certifier* general = nullptr;
  Region region;

  /// From the farther surface.
  [[nodiscard]] double gap(const Vector3& x) const {
    return general != nullptr ? general->distance(x) : std::max(distance(*first, x), distance(*second, x));
  }
  [[nodiscard]] bool contains(const Vector3& x) const {
    return gap(x) <= region.limit + coordinate_rounding * max_norm(x);
  }

  // A bound on the gap, if all of a segment, of a line in the region, or of a curve in the region is in the zone.
  [[nodiscard]] std::optional<double> gap(const Line& line, const Interval& range) const;
  /// A line that stands for a curve up to `beside` from it must hold wherever that curve may be in the region.
  [[nodiscard]] std::optional<double> gap(const Line& line, double beside = 0) const {
    return gap(line, region.line_range(line.point, line.direction, region.limit + beside));
  }
  [[nodiscard]] std::optional<double> gap(const Curve& curve) const;

  /// For two natural surfaces, a proved bound on an answer of points and segments. Infinite if it has other curves.
  /// The segments' bound to both nappes may be `known`. Points are always measured, as clipping may have added one.
  [[nodiscard]] double straight_bound(const Intersection& answer, const std::optional<double>& known) const;

  /// No number in a closed form is much larger than this and its curves' vertices.
  [[nodiscard]] double size() const {
    return first->magnitude + second->magnitude + max_norm(region.center) + max_norm(region.half);
  }

  /// For a section of one surface that is `spent` from the other.
  [[nodiscard]] ToleranceZone less(double spent) const {
    ToleranceZone rest = *this;
    rest.region.limit = std::min(region.limit, region.limit / usable_share - spent);
    return rest;
  }
};

}  // namespace segre::detail
