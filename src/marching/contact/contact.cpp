// What the marcher does with a cell in which the surfaces are nearly tangent.
#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"
#include "marching/contact/flat.hpp"

namespace segre::detail {
namespace {

/// A contact is a curve when it is this many times longer than wide.
constexpr double elongated = 100;

/// Where the gap is stationary along the valley too, by Newton's method.
std::optional<Site> critical_point(const Pair& pair, Site site, double max_distance) {
  constexpr int most_steps = 12;
  const Vector3 start = site.x;
  for (int k = 0; k < most_steps; ++k) {
    const Valley valley(site);
    const double slope = site.slope().dot(valley.along);
    const Vector3 next = site.x - (slope / valley.weak) * valley.along;
    const std::optional<Site> moved = (next - start).norm() <= max_distance
                                          ? pair.valley(pair.site(next, site), valley.along, max_distance)
                                          : std::nullopt;
    if (!moved) break;
    site = *moved;
    if (square(slope) <= 1e-6 * pair.limit * abs(valley.weak)) return site;
  }
  return std::nullopt;
}

}  // namespace

bool Marcher::at_tip(const Vector3& center, double radius) const {
  checkpoint(2 * std::ssize(tips_));
  return std::ranges::any_of(tips_,
                             [&](const Junction& tip) { return (tip.site.x - center).norm() + radius <= tip.extent; });
}

// Beside a contact of high order, the terms of second order say nothing of the gap.
bool Marcher::beside_contact(const Site& site, double radius) const {
  return std::ranges::any_of(known_.contacts, [&](const Path& path) {
    const std::optional<Vector3> y = path.foot(site.x, pair.scale / 4);
    if (!y || (*y - site.x).norm() < 2 * radius) return false;
    return is_power_from(site, *y) ||
           (abs(site.gap()) + radius * site.slope().norm() <= pair.limit && pair.joined(site, *y));
  });
}

bool Marcher::resolve(const Vector3& center, double radius, const Guess& guess) {
  if (radius <= pair.limit) {
    add_seed(center, guess, 4 * radius);
    return true;
  }
  if (!is_small(radius) && radius > 4 * pair.limit) return false;
  const auto passes = [&](const Path& path) { return path.nearest(center, 1.5 * radius + 2 * pair.limit).has_value(); };
  // A patch may be singular at a border, so this does not wait for its curvature.
  if (is_narrow(radius) && std::ranges::any_of(known_.contacts, passes)) return true;
  const Site site = pair.site(center, guess);
  const double angle = radius * std::max(site.curvature(), 1 / pair.scale);
  if ((angle > small_angle && angle * radius > pair.limit) || site.outside() > 2 * radius) return false;
  const bool on_contact = std::ranges::any_of(known_.contacts, passes);
  if (abs(site.gap()) <= pair.limit && site.outside() < 0 && site.sine() * radius <= 2 * pair.limit) {
    if (!coincident()) discovered = sharing_at(site);
    if (coincident() || discovered != Sharing::none) return true;
  }
  if (on_contact) return true;
  // What the terms of third order may add to the gap.
  const double unknown = square(angle) * radius;
  const double slope = site.slope().norm();
  const double bend = site.bend().norm();
  // At a tip the contact is known, and only the curve that turns there is still to be found.
  const double widest_gap = at_tip(center, radius) ? 0 : pair.limit;
  if (abs(site.gap()) > widest_gap + radius * (slope + bend * radius) + unknown) return true;
  if (beside_contact(site, radius)) return true;
  const bool monotone = slope > 2 * bend * radius + 3 * unknown / radius;
  if (!monotone && resolve_valley(site, radius, unknown)) return true;
  if (!monotone && angle * radius > pair.limit / 4) return false;
  add_seed(center, guess, 3 * radius);
  return true;
}

bool Marcher::along_contact(const Cell& cell, const std::array<double, 2>& lengths) const {
  const auto [width, length] = std::minmax(lengths[0], lengths[1]);
  if (!is_narrow(width) || length < 2 * width) return false;
  return std::ranges::any_of(known_.contacts, [&, near = width + 2 * pair.limit](const Path& path) {
    return std::ranges::all_of(std::array{0.5, 0.0, 1.0, 0.25, 0.75}, [&](double share) {
      return path.nearest(lengths[0] < lengths[1] ? cell.point(0.5, share) : cell.point(share, 0.5), near).has_value();
    });
  });
}

bool Marcher::in_known_contact(const Site& site, double radius) const {
  const Vector3& center = site.x;
  const auto on_curve = [&](const Path& path) {
    const std::optional<Vector3> y = path.foot(center, pair.scale / 4);
    return y && pair.joined(site, *y);
  };
  const auto at_point = [&](const Junction& junction) {
    return (junction.site.x - center).norm() + radius <= junction.extent && pair.joined(site, junction.site.x);
  };
  return std::ranges::any_of(known_.junctions, at_point) || std::ranges::any_of(known_.contacts, on_curve);
}

bool Marcher::resolve_valley(const Site& center, double radius, double unknown) {
  std::optional<Site> site = pair.valley(center, Valley(center).along, 3 * radius);
  if (!site) return false;
  const Valley valley(*site);
  const double gap = site->gap();
  const double slope = abs(site->slope().dot(valley.along));
  if (abs(gap) > pair.limit + 2 * radius * (slope + radius * abs(valley.weak)) + unknown &&
      abs(valley.strong) * square(radius) > 8 * unknown) {
    // The floor of the valley keeps clear of 0. If it is below, a curve runs along each flank.
    const double width = sqrt(std::max(-2 * gap / valley.strong, 0.0));
    for (const double side : {-1.0, 1.0}) {
      if (width > 0) add_seed(site->x + side * width * valley.across, site->guess(), 2 * width);
    }
    return width < 4 * radius;
  }
  const bool round = abs(valley.weak) * square(elongated) > abs(valley.strong);
  if (const std::optional<Site> critical = round ? critical_point(pair, *site, 3 * radius) : std::nullopt)
    site = critical;
  if (abs(site->gap()) > pair.limit || site->outside() > pair.limit / 4 || distance(pair.wide, site->x) > 0)
    return false;
  if (!coincident() && !known_.covers(pair, *site) && !at_tip(site->x, 0)) add_touch(*site);
  return coincident();
}

void Marcher::add_touch(const Site& site) {
  const Valley valley(site);
  const double width = sqrt(2 * pair.limit / abs(valley.strong));
  const double length = sqrt(2 * pair.limit / abs(valley.weak));
  const double slope = abs(site.slope().dot(valley.along));
  // A ripple bends the gap as a point of contact does, but the contact goes on beyond it.
  const auto goes_on = [&](double side) {
    const std::optional<Site> beyond =
        pair.valley(pair.site(site.x + 2 * side * length * valley.along, site), valley.along, length + width);
    return beyond && abs(beyond->gap()) <= pair.limit && beyond->outside() < 0;
  };
  if (length < elongated * width && length < pair.scale / 8 && slope * length <= pair.limit / 64 && !goes_on(1) &&
      !goes_on(-1)) {
    known_.add({site, 3 * length});
    return;
  }
  const bool level = flat_width(pair, site, valley.along).has_value();
  if (level && add_flat_touch(site)) return;
  Track track = trace(pair, known_, site, true);
  // On the side of a contact of high order, the second derivatives show a valley that is not there.
  const auto lost = [](const Track::End& end) { return end.stop == Track::Stop::lost; };
  if (level || std::ranges::none_of(track.ends, lost) || !add_flat_touch(site))
    add_valley(std::move(track), site, width);
}

bool Marcher::add_flat_touch(const Site& site) {
  // A gap that bends as much as a surface does is of second order.
  if (coincident() || site.bend().norm() * pair.scale > 1 || at_tip(site.x, 0)) return false;
  const std::optional<FlatValley> valley = flat_valley(pair, site);
  // On a thin surface, the gap grows quickly because that bends away.
  if (!valley || valley->width * valley->floor.curvature() > 1) return false;
  const std::optional<FlatPoint> point = flat_point(pair, *valley);
  const Site& floor = point ? point->site : valley->floor;
  if (!pair.holds(floor) || abs(floor.gap()) > pair.limit) return false;
  if (known_.covers(pair, floor) || at_tip(floor.x, 0)) return true;
  if (point) {
    known_.add({floor, 3 * point->radius});
  } else {
    add_valley(trace(pair, known_, *valley), floor, valley->width);
  }
  return true;
}

void Marcher::add_valley(Track track, const Site& site, double width) {
  const double extent = track.length();
  const auto walled = [](const Track::End& end) {
    return end.stop == Track::Stop::border || end.stop == Track::Stop::known;
  };
  const bool bounded = std::ranges::all_of(track.ends, walled) && extent > 16 * pair.limit && !grazes_border(track);
  // A point stands only for the contact that it is joined to.
  const auto bent = [&] {
    const Vector3& mid = track.knots[track.knots.size() / 2].point;
    return extent > pair.touch_width() &&
           !(pair.joined(track.ends[0].site, mid) && pair.joined(track.ends[1].site, mid));
  };
  if (track.knots.size() > 1 &&
      (track.closed() || bounded ||
       extent > std::min(std::max(2 * elongated * width, pair.touch_width()), pair.scale / 2) || bent()))
    return keep(std::move(track));
  // A curve of contact ends just before its gap reaches the limit. What is left of it belongs to its end.
  for (const std::size_t side : {0, 1}) {
    const std::optional<std::size_t> met =
        track.ends[side].stop == Track::Stop::known ? known_.junction_at(pair, track.ends[side].site) : std::nullopt;
    if (!met || known_.junctions[*met].kind != PointKind::end) continue;
    Junction& end = known_.junctions[*met];
    end.extent = std::max(end.extent, (track.ends[1 - side].site.x - end.site.x).norm() + pair.zone(site));
    return;
  }
  // A short contact is a point if the gap is level somewhere along it.
  const auto level = std::ranges::min_element(track.slopes, {}, [](double rate) { return abs(rate); });
  Junction touch{site, std::max(extent, 2 * pair.limit)};
  if (level == track.slopes.end()) return tips_.push_back(touch);

  const Derivatives& knot = track.knots[static_cast<std::size_t>(level - track.slopes.begin())];
  const bool fades = track.ends[0].stop == Track::Stop::faded && track.ends[1].stop == Track::Stop::faded;
  const Vector3 x = fades ? (track.ends[0].site.x + track.ends[1].site.x) / 2 : knot.point;
  touch.site = pair.valley(pair.site(x, site), knot.first, extent + width).value_or(site);
  if (abs(touch.site.gap()) > pair.limit) touch.site = site;
  const double least = std::min(abs(*level), abs(touch.site.slope().dot(knot.first)));
  const bool singular = least * extent <= pair.limit / 2 || (track.slopes.front() < 0) != (track.slopes.back() < 0);
  singular ? static_cast<void>(known_.add(touch)) : tips_.push_back(touch);
}

}  // namespace segre::detail
