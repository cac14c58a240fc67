// Contact of order three and more. The gap is so level there that its stationary point is lost in rounding.
#pragma once

#include "marching/pair.hpp"

namespace segre::detail {

/// Half the width of a valley across `along`, if it is much narrower than its second derivative says.
std::optional<double> flat_width(const Pair& pair, const Site& site, const Vector3& along);

/// Midway between the two flanks of such a valley, where the gap has changed by the limit. Those are well conditioned.
/// `width` is an estimate, and is corrected.
std::optional<Site> between_flanks(const Pair& pair, Site site, const Vector3& along, double& width);

struct FlatValley {
  Site floor;
  Vector3 along;
  /// From the floor to a flank.
  double width;
};

/// The valley that a site is in, if it is such a one. On its floor the second derivatives are rounding, so its
/// direction is taken from the flanks.
std::optional<FlatValley> flat_valley(const Pair& pair, Site site);

struct FlatPoint {
  Site site;
  /// To the farthest flank.
  double radius;
};

/// The middle of a valley that is closed at both ends.
std::optional<FlatPoint> flat_point(const Pair& pair, const FlatValley& valley);

/// Whether a stretch of a border, round a site on it, only cuts across such a valley that goes on inside.
bool is_cross_section(const Pair& pair, const Site& site, const Vector3& border, double length);

/// Whether the gap near a site is a power of the distance from a point, so that it has no other root within half that.
bool is_power_from(const Site& site, const Vector3& root);

}  // namespace segre::detail
