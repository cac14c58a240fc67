#include "marching/contact/flat.hpp"

namespace segre::detail {
namespace {

/// How far along a heading the gap has changed by the limit. Newton's method works on the logarithms of both, in which
/// a power is a line.
std::optional<double> flank(const Pair& pair, const Site& floor, const Vector3& heading, double offset) {
  constexpr int most_steps = 16;
  // The error that a step leaves is about its square.
  constexpr double settled = 1e-3;
  for (int k = 0; k < most_steps && offset < pair.scale / 2; ++k) {
    const Vector3 bend = floor.normal_curvature(heading);
    const Site at = pair.site(floor.x + offset * (heading + offset / 2 * bend), floor);
    const double side = std::copysign(1.0, at.on[0].normal.dot(floor.on[0].normal));
    const double rise = side * at.gap() - floor.gap();
    const double power = offset * side * at.slope().dot(heading + offset * bend) / rise;
    const double step = std::log(pair.limit / abs(rise)) / (power > 1 ? power : 1);
    offset *= std::exp(std::clamp(step, -1.0, 1.0));
    if (abs(step) <= settled) return offset;
  }
  return std::nullopt;
}

}  // namespace

std::optional<double> flat_width(const Pair& pair, const Site& site, const Vector3& along) {
  const Vector3 across = unit(cross(site.normal(), along));
  const double quadratic = sqrt(2 * pair.limit / abs(across.dot(site.bend() * across)));
  double width = 0;
  for (const double side : {1.0, -1.0}) {
    const std::optional<double> offset = flank(pair, site, side * across, std::min(quadratic, pair.scale / 16));
    // Then the second derivative makes less than a quarter of the change.
    if (!offset || !(*offset < quadratic / 2)) return std::nullopt;
    width += *offset / 2;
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
    const std::optional<double> left = flank(pair, site, across, width);
    const std::optional<double> right = left ? flank(pair, site, -across, width) : std::nullopt;
    if (!right) break;
    const double shift = (*left - *right) / 2;
    width = (*left + *right) / 2;
    site = pair.site(site.x + shift * across, site);
    if (abs(shift) > settled * width) continue;
    site.move(site.to_midway());
    return site;
  }
  return std::nullopt;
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

// For g = k sⁿ, Schröder's step g g' / (g'² − g g'') is s. A simple root within s / 2 changes it by s / 8 or more, up
// to n = 8.
bool is_power_from(const Site& site, const Vector3& root) {
  const Vector3 offset = across(site.x - root, site.normal());
  const Vector3 away = unit(offset);
  const double slope = site.slope().dot(away);
  const double step = site.gap() * slope / (square(slope) - site.gap() * away.dot(site.bend() * away));
  return abs(step - offset.norm()) < offset.norm() / 8;
}

}  // namespace segre::detail
