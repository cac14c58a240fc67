#include "marching/contact/flat.hpp"

namespace segre::detail {
namespace {

struct Flank {
  double offset;
  /// The gradient of the gap there, turned away from the start.
  Vector3 outward;
};

/// How far along a heading the gap has changed by the limit. Newton's method works on the logarithms of both, in which
/// a power is a line, and is kept within a bracket.
std::optional<Flank> flank(const Pair& pair, const Site& floor, const Vector3& heading, double offset) {
  constexpr int most_steps = 24;
  // The error that a step leaves is about its square.
  constexpr double settled = 1e-3;
  const Vector3 bend = floor.normal_curvature(heading);
  Interval bracket(0, infinity);
  for (int k = 0; k < most_steps && offset < pair.scale / 2; ++k) {
    const Site at = pair.site(floor.x + offset * (heading + offset / 2 * bend), floor);
    const double side = std::copysign(1.0, at.on[0].normal.dot(floor.on[0].normal));
    const double rise = side * at.gap() - floor.gap();
    const double power = offset * side * at.slope().dot(heading + offset * bend) / rise;
    const double step = std::log(pair.limit / abs(rise)) / (power > 1 ? power : 1);
    (abs(rise) < pair.limit ? bracket.first : bracket.second) = offset;
    offset *= std::exp(std::clamp(step, -1.0, 1.0));
    if (abs(step) <= settled) return Flank{offset, std::copysign(1.0, at.slope().dot(heading)) * unit(at.slope())};
    if (!(offset > bracket.first && offset < bracket.second)) offset = middle(bracket);
  }
  return std::nullopt;
}

/// Moves a site to midway between the flanks on both sides, and returns those.
std::optional<std::array<Flank, 2>> center(const Pair& pair, Site& site, const Vector3& heading, double offset) {
  const std::optional<Flank> left = flank(pair, site, heading, offset);
  const std::optional<Flank> right = left ? flank(pair, site, -heading, offset) : std::nullopt;
  if (!right) return std::nullopt;
  site = pair.site(site.x + (left->offset - right->offset) / 2 * heading, site);
  return std::array{*left, *right};
}

/// For g = k sⁿ, Schröder's step g g' / (g'² − g g'') is s.
double distance_to_root(const Site& site, const Vector3& away) {
  const double slope = site.slope().dot(away);
  return site.gap() * slope / (square(slope) - site.gap() * away.dot(site.bend() * away));
}

double mean_offset(const std::array<Flank, 2>& flanks) { return (flanks[0].offset + flanks[1].offset) / 2; }

}  // namespace

std::optional<double> flat_width(const Pair& pair, const Site& site, const Vector3& along) {
  const Vector3 across = unit(cross(site.normal(), along));
  const double quadratic = sqrt(2 * pair.limit / abs(across.dot(site.bend() * across)));
  double width = 0;
  for (const double side : {1.0, -1.0}) {
    const std::optional<Flank> found = flank(pair, site, side * across, std::min(quadratic, pair.scale / 16));
    // Then the second derivative makes less than a quarter of the change.
    if (!found || !(found->offset < quadratic / 2)) return std::nullopt;
    width += found->offset / 2;
  }
  return width;
}

std::optional<Site> between_flanks(const Pair& pair, Site site, const Vector3& along, double& width) {
  constexpr int most_steps = 8;
  // The gap at an error of this share of the width is a thousandth of the limit at most.
  constexpr double settled = 0.1;
  for (int k = 0; k < most_steps; ++k) {
    site = pair.site(site.x + site.to_midway(), site);
    const Vector3 across = unit(cross(site.normal(), along));
    // Far up a flank, the gap is nearly a power of the distance from the floor.
    if (std::min(abs(site.gap()), abs(site.slope().dot(across)) * width) > 2 * pair.limit) {
      const double step = distance_to_root(site, across);
      if (!(abs(step) < pair.scale / 2)) break;
      site = pair.site(site.x - step * across, site);
      continue;
    }
    const auto flanks = center(pair, site, across, width);
    if (!flanks) break;
    width = mean_offset(*flanks);
    if (abs((*flanks)[0].offset - width) > settled * width) continue;
    site.move(site.to_midway());
    return site;
  }
  return std::nullopt;
}

std::optional<FlatValley> flat_valley(const Pair& pair, Site site) {
  // The first round may start on a flank and cross the valley aslant.
  constexpr int rounds = 3;
  Vector3 across = Valley(site).across;
  double width = contact_width(pair.limit, pair.scale) / 8;
  for (int round = 0; round < rounds; ++round) {
    site = pair.site(site.x + site.to_midway(), site);
    auto flanks = center(pair, site, toward(across, site.normal()), width);
    if (!flanks && round == 0) flanks = center(pair, site, unit(cross(site.normal(), across)), width);
    if (!flanks) return std::nullopt;
    width = mean_offset(*flanks);
    across = (*flanks)[0].outward - (*flanks)[1].outward;
  }
  const Vector3 along = unit(cross(site.normal(), across));
  const std::optional<Site> floor = between_flanks(pair, site, along, width);
  if (!floor || !flat_width(pair, *floor, along)) return std::nullopt;
  return FlatValley{*floor, along, width};
}

std::optional<FlatPoint> flat_point(const Pair& pair, const FlatValley& valley) {
  Site site = valley.floor;
  double width = valley.width;
  const auto ends = center(pair, site, valley.along, width);
  // A straight line leaves a bent valley too, but through its side.
  if (!ends || std::min((*ends)[0].outward.dot(valley.along), -(*ends)[1].outward.dot(valley.along)) < 0.5)
    return std::nullopt;
  const std::optional<Site> middle = between_flanks(pair, site, valley.along, width);
  return middle ? std::optional(FlatPoint{*middle, std::max(mean_offset(*ends), width)}) : std::nullopt;
}

bool is_cross_section(const Pair& pair, const Site& site, const Vector3& border, double length) {
  if (!pair.tangent(site)) return false;
  const Vector3 normal = unit(cross(site.normal(), border));
  std::optional<double> width = flat_width(pair, site, normal);
  if (!width) return false;
  // Twice as far inside as the stretch is long, in steps that keep within the valley.
  constexpr int steps = 8;
  const Vector3 inward = pair.site(site.x + length / 4 * normal, site).outside() < 0 ? normal : Vector3(-normal);
  std::optional<Site> here = site;
  for (int k = 0; k < steps && here && abs(here->gap()) <= pair.limit; ++k)
    here = between_flanks(pair, pair.site(here->x + length / 4 * inward, *here), inward, *width);
  return here && pair.holds(*here);
}

// A simple root within s / 2 changes Schröder's step by s / 8 or more, up to n = 8.
bool is_power_from(const Site& site, const Vector3& root) {
  const Vector3 offset = across(site.x - root, site.normal());
  // Beyond the end of a contact, the gap grows across the way to it.
  return 2 * abs(site.slope().dot(unit(offset))) > site.slope().norm() &&
         abs(distance_to_root(site, unit(offset)) - offset.norm()) < offset.norm() / 8;
}

}  // namespace segre::detail
