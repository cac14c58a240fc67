#include "marching/assemble/marcher.hpp"

#include "geometry/boxes.hpp"
#include "marching/assemble/simplest.hpp"
#include "marching/assemble/weld.hpp"

namespace segre::detail {

Marcher::Marcher(const Pair& pair, Sharing sharing) : pair(pair), sharing_(sharing) {
  for (const std::size_t i : {0, 1}) {
    for (const Vector3& x : pair.sheets[i]->singular_points()) {
      known_.singular_points.push_back(x);
      const std::optional<Probe> other = pair.sheets[1 - i]->locate(x, pair.limit);
      if (!other || other->total_distance() > pair.limit) continue;
      if (const Site site = pair.locate(x); !known_.junction_at(pair, site))
        known_.add({site, pair.sheets[i]->singular_extent(pair.limit)});
    }
  }
}

// Near a tangency two branches can run close together, so a start point is also sought on the far side.
void Marcher::seed_other_flank(const Site& site) {
  const Vector3 across = unit(site.slope());
  const double width = -2 * site.slope().norm() / across.dot(site.bend() * across);
  if (!(abs(width) < pair.scale / 32)) return;
  const Site other = pair.site(site.x + width * across, site);
  add_seed(other.x, other.guess(), abs(width) / 2);
}

bool Marcher::grazes_border(const Track& track) const {
  return track.depth < pair.limit / 2 && track.length() < contact_width(pair.limit, pair.scale);
}

// Where a curve meets a border at a small angle, a start point can lie well beyond the end that was traced.
bool Marcher::is_traced(const Track& track) const {
  return !track.tangent && std::ranges::any_of(traced_, [&](const Path& path) {
    return std::ranges::all_of(
               std::array{2, 1, 3},
               [&](std::size_t quarters) {
                 return path.nearest(track.knots[quarters * track.knots.size() / 4].point, 2 * pair.limit).has_value();
               }) &&
           rough_length(path.curve(), path.curve().domain()) > track.length() / 2;
  });
}

void Marcher::keep(Track track) {
  if (track.knots.size() < 2 || track.length() <= 4 * pair.limit) return untraced_.push_back(track.ends[0].site.x);
  if (grazes_border(track) || is_traced(track)) return;
  for (Track::End& end : track.ends) {
    if (track.closed() || end.stop == Track::Stop::border) continue;
    if (end.stop != Track::Stop::faded) end.junction = known_.junction_at(pair, end.site);
    if (end.junction) continue;
    if (const std::optional<Vector3> y =
            end.stop != Track::Stop::faded ? Known::on(known_.contacts, pair, end.site) : std::nullopt) {
      end.junction = known_.add({pair.site(*y, end.site), 2 * (*y - end.site.x).norm()});
      continue;
    }
    // A curve may stop at a point that is singular on a surface or where they touch. Anywhere else it is lost.
    const bool singular = pair.tangent(end.site) || pair.singular(end.site);
    lost_ = lost_ || (end.stop == Track::Stop::lost && !singular && distance(pair.box, end.site.x) == 0);
    const std::size_t added =
        known_.add({end.site, end.stop == Track::Stop::lost ? Junction::lost_extent * pair.limit : 0, PointKind::end});
    if (end.stop == Track::Stop::lost) end.junction = added;
  }
  if (!track.tangent && (track.ends[0].junction || track.ends[1].junction))
    seed_other_flank(pair.locate(track.knots[track.knots.size() / 2].point));
  if (track.tangent && !track.ends[0].junction && !track.ends[1].junction) {
    // It is final, so junctions are put on the line or circle that it may be.
    Path path = track.path();
    const Curve simple = simplest(pair, path.curve(), pair.site(track.knots[0].point, track.ends[0].site));
    known_.contacts.push_back(simple.kind() == CurveKind::spline ? std::move(path) : Path(simple));
    return;
  }
  (track.tangent ? known_.contacts : traced_).push_back(track.path());
  // A tangent curve is listed once it has been welded.
  if (track.tangent) unwelded_.push_back(known_.contacts.size() - 1);
  tracks_.push_back(std::move(track));
}

// A piece of a patch may end in the middle of a fold, where its normal says nothing of the curve's direction.
std::optional<Site> Marcher::off_fold(const Site& site) const {
  constexpr int steps = 4;
  for (const std::size_t i : {0, 1}) {
    const auto inward = site.on[i].outside > -pair.limit ? pair.sheets[i]->smooth_inward(site.on[i].uv) : std::nullopt;
    if (!inward) continue;
    // Newton's method along the fold, as the shortest step to the curve may lead back into it.
    const Patch& patch = *pair.sheets[i]->patch;
    const int along = (*inward)[0] == site.on[i].uv[0] ? 0 : 1;
    Guess guess = site.guess();
    Vector2& uv = guess[i].emplace(*inward);
    for (int k = 0; k < steps; ++k) {
      const SurfaceJet jet = patch.at(uv);
      const Probe other = pair.site(jet.point, guess).on[1 - i];
      const double step = -other.distance / other.normal.dot(jet.first[along]);
      if (!(abs(step) * jet.first[along].norm() < pair.scale / 8)) break;
      uv[along] = std::clamp(uv[along] + step, patch.domain[along].first, patch.domain[along].second);
    }
    return pair.crossing(pair.site(patch.at(uv).point, guess), pair.touch_width());
  }
  return std::nullopt;
}

void Marcher::trace_seeds() {
  // At the tip of a hairpin the direction is in doubt, and so is whether a loop has closed. So those come last.
  std::vector<Site> doubtful;
  const auto is_new = [&](const Site& site) {
    return site.outside() <= pair.limit / 4 && distance(pair.wide, site.x) == 0 && !known_.covers(pair, site) &&
           !Known::on(traced_, pair, site) && !(coincident() && pair.tangent(site));
  };
  const auto from = [&](const Site& near, double max_distance) {
    std::optional<Site> site = pair.crossing(near, max_distance + pair.limit);
    if (!site && pair.holds(near)) untraced_.push_back(near.x);
    if (const Site& at = site ? *site : near; pair.singular(at)) {
      if (const std::optional<Site> inside = off_fold(at)) site = inside;
    }
    if (!site || !is_new(*site)) return;
    pair.tangent(*site) || pair.singular(*site) ? doubtful.push_back(*site) : keep(trace(pair, known_, *site, false));
  };
  // Tracing may add seeds.
  std::size_t next = 0;
  const auto from_seeds = [&] {
    for (; next < seeds_.size() && !done() && pair.budget.spend(); ++next) {
      const Seed seed = seeds_[next];
      const auto holds_seed = [&](const Path& path) { return path.nearest(seed.x, 2 * pair.limit).has_value(); };
      if (std::ranges::none_of(traced_, holds_seed) && std::ranges::none_of(known_.contacts, holds_seed))
        from(pair.site(seed.x, seed.guess), seed.max_distance);
    }
  };
  from_seeds();
  for (const Vector3& x : on_borders_) {
    const Site site = pair.locate(x);
    if (!done() && !known_.covers(pair, site) && !Known::on(traced_, pair, site)) from(site, pair.zone(site));
  }
  for (from_seeds(); !doubtful.empty(); from_seeds()) {
    std::vector<Site> sites = std::exchange(doubtful, {});
    std::ranges::stable_sort(sites, std::greater(), &Site::sine);
    for (const Site& site : sites) {
      if (!done() && pair.budget.spend() && is_new(site)) keep(trace(pair, known_, site, false));
    }
  }
}

void Marcher::trace_symmetric(const std::array<Site, 2>& sites, const Mirror& mirror) {
  keep(trace(pair, known_, sites[0], sites[1], mirror));
}

void Marcher::trace_mirrored(const Site& site, const Mirror& mirror) {
  Track track = trace(pair, known_, site, false);
  keep(track);
  if (!track.closed()) return;
  std::ranges::reverse(track.knots);
  for (Derivatives& knot : track.knots) knot = mirror.image(knot);
  track.ends[0].site = track.ends[1].site = pair.locate(track.knots[0].point);
  keep(std::move(track));
}

void Marcher::add_if_isolated(const Vector3& x, const Intersection& found) {
  if (coincident() || !pair.budget.spend()) return;
  const Site site = pair.locate(x);
  const double near = std::max(pair.touch_width(), pair.zone(site));
  const auto listed = [&](const Point& point) { return (point.position - x).norm() <= 8 * pair.limit; };
  const auto joined = [&](const Junction& at) {
    return (at.site.x - x).norm() <= near && pair.joined(site, at.site.x);
  };
  if (!known_.junction_at(pair, site) && !Known::on(known_.contacts, pair, site, near) &&
      !Known::on(traced_, pair, site, near) && std::ranges::none_of(known_.junctions, joined) &&
      std::ranges::none_of(found.points, listed))
    known_.add({site, 0, PointKind::isolated});
}

void Marcher::finish(Intersection& out) {
  out.complete = out.complete && !lost_ && !pair.budget.exhausted();
  out.coincident = coincident();

  for (const Curve& curve : out.curves) traced_.emplace_back(curve);
  for (const Vector3& x : on_borders_) add_if_isolated(x, out);
  for (const Vector3& x : untraced_) add_if_isolated(x, out);
  for (std::size_t i = 0; i < known_.contacts.size(); ++i) {
    if (std::ranges::find(unwelded_, i) == unwelded_.end()) out.curves.push_back(known_.contacts[i].curve());
  }
  const bool plain = known_.junctions.empty() && unwelded_.empty();
  // A wide contact may bend so much that the way to its point leaves the tolerance.
  if (const double stray = plain ? 0 : weld(pair, tracks_, known_.junctions); stray > pair.limit)
    out.tolerance = std::max(out.tolerance, stray / usable_share);
  for (std::size_t i = 0; i < tracks_.size(); ++i) {
    const Track& track = tracks_[i];
    out.curves.push_back(simplest(pair, plain ? traced_[i].curve() : track.path().curve(),
                                  pair.site(track.knots[0].point, track.ends[0].site)));
  }
  for (const Junction& junction : known_.junctions) {
    if (sharing_ != Sharing::whole) add_point(out, junction.site.x, junction.kind);
  }
}

}  // namespace segre::detail
