#include "marching/assemble/weld.hpp"

namespace segre::detail {
namespace {

struct Arrival {
  std::size_t track;
  std::size_t side;
  /// Towards the junction.
  Vector3 heading;
};

Derivatives knot_at(const Site& site, const Vector3& heading, bool smooth) {
  if (!smooth) return {site.x, unit(heading), Vector3::Zero()};
  const Vector3 tangent = toward(heading, site.normal());
  return {site.x, tangent, site.normal_curvature(tangent)};
}

/// Adds `end`, with knots midway between the surfaces where one span would leave them. Returns how far it strays.
double bridge(const Pair& pair, const Site& from, const Derivatives& end, int depth, std::vector<Derivatives>& knots) {
  const Derivatives start = knots.back();
  const HermiteSpan span = span_between(start, end);
  Site mid = pair.site((start.point + end.point) / 2, from);
  // No curve can be nearer to both surfaces than half their gap.
  const double allowed = std::max(0.5, abs(mid.gap()) / (2 * pair.limit) + 0.05);
  double stray = 0;
  for (const double share : {0.15, 0.3, 0.5, 0.7, 0.85, 1.0}) {
    const Site site = pair.site(span.at(share), from);
    stray = std::max({stray, site.on[0].total_distance(), site.on[1].total_distance()});
  }
  if (stray <= allowed * pair.limit || depth == 0 || (end.point - start.point).norm() < pair.limit / 4) {
    knots.push_back(end);
    return stray;
  }
  if (mid.outside() > 0) mid = pair.site(mid.x + mid.on[mid.on[0].outside > mid.on[1].outside ? 0 : 1].inward(), mid);
  mid.move(mid.to_midway());
  stray = bridge(pair, from, knot_at(mid, end.point - start.point, true), depth - 1, knots);
  return std::max(stray, bridge(pair, mid, end, depth - 1, knots));
}

double extend(const Pair& pair, Track& track, std::size_t side, const Site& junction, const Vector3& heading) {
  constexpr int most_depth = 10;
  if (side == 0) track.reverse();
  const Derivatives end =
      knot_at(junction, heading, pair.tangent(junction) && junction.curvature() * pair.limit < 3e-2);
  if ((end.point - track.knots.back().point).norm() <= pair.limit && track.knots.size() > 1) track.knots.pop_back();
  const double stray = bridge(pair, track.ends[1].site, end, most_depth, track.knots);
  if (side == 0) track.reverse();
  return stray;
}

/// Joins two tracks whose ends have the same link, until none do.
void join(std::vector<Track>& tracks, std::vector<std::array<std::size_t, 2>>& links) {
  const auto turn = [&](std::size_t i) {
    tracks[i].reverse();
    std::swap(links[i][0], links[i][1]);
  };
  for (std::size_t i = 0; i < tracks.size(); ++i) {
    for (int side = 0; side < 2; ++side, turn(i)) {
      while (links[i][1] != 0 && links[i][1] != links[i][0]) {
        std::size_t k = i + 1;
        while (links[k][0] != links[i][1] && links[k][1] != links[i][1]) ++k;
        if (links[k][0] != links[i][1]) turn(k);
        tracks[i].knots.insert(tracks[i].knots.end(), tracks[k].knots.begin() + 1, tracks[k].knots.end());
        tracks[i].ends[1] = tracks[k].ends[1];
        links[i][1] = links[k][1];
        tracks.erase(tracks.begin() + static_cast<std::ptrdiff_t>(k));
        links.erase(links.begin() + static_cast<std::ptrdiff_t>(k));
      }
    }
    if (links[i][1] == 0) continue;
    tracks[i].knots.pop_back();
    tracks[i].ends[1].stop = Track::Stop::closed;
  }
}

}  // namespace

double weld(const Pair& pair, std::vector<Track>& tracks, std::vector<Junction>& junctions) {
  constexpr double opposed = -0.8;
  std::vector<std::vector<Arrival>> arrivals(junctions.size());
  for (std::size_t k = 0; k < 2 * tracks.size(); ++k) {
    const Track& track = tracks[k / 2];
    const std::optional<std::size_t>& junction = track.ends[k % 2].junction;
    if (!junction) continue;
    const Vector3 rest = junctions[*junction].site.x - track.ends[k % 2].site.x;
    const Vector3 heading = k % 2 == 1 ? track.knots.back().first : -track.knots.front().first;
    arrivals[*junction].push_back({k / 2, k % 2, rest.norm() > 8 * pair.limit ? unit(rest) : heading});
  }
  std::vector<std::array<std::size_t, 2>> links(tracks.size());
  std::size_t last_link = 0;
  double stray = 0;
  for (std::size_t j = 0; j < junctions.size(); ++j) {
    std::vector<Arrival>& waiting = arrivals[j];
    if (waiting.size() == 2 && waiting[0].heading.dot(waiting[1].heading) > -opposed &&
        junctions[j].kind != PointKind::end)
      junctions[j].kind = PointKind::cusp;
    // A curve that comes back to its start at an angle is a loop with a corner, which is rounded off.
    const bool corner =
        waiting.size() == 2 && waiting[0].track == waiting[1].track && junctions[j].kind == PointKind::crossing;
    const bool alone = waiting.size() == 1;
    while (!waiting.empty()) {
      const Arrival first = waiting.back();
      waiting.pop_back();
      const auto facing = [&](const Arrival& other) {
        return tracks[other.track].tangent == tracks[first.track].tangent ? other.heading.dot(first.heading) : 1;
      };
      const auto second = std::ranges::min_element(waiting, {}, facing);
      const bool through = second != waiting.end() && facing(*second) < (corner ? -opposed : opposed);
      const Vector3 heading = through ? first.heading - second->heading : first.heading;
      stray = std::max(stray, extend(pair, tracks[first.track], first.side, junctions[j].site, heading));
      if (!through) {
        // A branch that crosses alone would be taken for no special point.
        if (alone) junctions[j].kind = PointKind::end;
        continue;
      }
      stray = std::max(stray, extend(pair, tracks[second->track], second->side, junctions[j].site, -heading));
      links[first.track][first.side] = links[second->track][second->side] = ++last_link;
      waiting.erase(second);
    }
  }
  join(tracks, links);
  return stray;
}

}  // namespace segre::detail
