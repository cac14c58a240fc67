// The borders of patches, where they lie on the other surface or meet it.
#include "geometry/boxes.hpp"
#include "geometry/curves/clip.hpp"
#include "marching/assemble/marcher.hpp"
#include "marching/assemble/simplest.hpp"
#include "marching/contact/along.hpp"
#include "marching/contact/flat.hpp"

namespace segre::detail {

void Marcher::add_borders() {
  std::vector<Overlap> overlaps;
  for (const std::size_t i : {0, 1}) {
    const Patch* patch = pair.sheets[i]->patch.get();
    for (int side = 0; side < 4 && patch != nullptr; ++side) {
      const int axis = side / 2;
      if (patch->closed(1 - axis, pair.limit)) continue;
      NurbsCurve border = patch->border(axis, side % 2 == 1);
      border.periodic = patch->closed(axis, pair.limit);
      if (!patch->collapsed(axis, side % 2 == 1, pair.limit)) {
        walk_border(curve_of(std::move(border), CurveKind::spline), 1 - i, overlaps);
      } else if (const auto other = pair.sheets[1 - i]->locate(border.points[0], pair.limit);
                 other && other->total_distance() <= pair.limit) {
        on_borders_.push_back(border.points[0]);
      }
    }
  }
  for (const Overlap& overlap : overlaps) {
    if (!parted_ && !coincident() && discovered == Sharing::none) discovered = sharing_beside(overlap.arc);
  }
  if (sharing_ == Sharing::part) walk_knot_lines(overlaps);
  // Of two borders that run side by side, the longer stands for both.
  std::stable_sort(overlaps.begin(), overlaps.end(),
                   [](const Overlap& a, const Overlap& b) { return a.length > b.length; });
  for (const Overlap& overlap : overlaps)
    known_.contacts.empty() ? add_border_arc(overlap.arc, overlap.fades) : add_fresh_parts(overlap);
}

// The search cannot resolve a fold that is narrower than its contact, so the walk along it gives the point.
void Marcher::add_resting_fold(const Site& site, std::size_t sheet) {
  const Probe& probe = site.on[sheet];
  const Vector3 across = unit(probe.dual[probe.nearest_border()]);
  const double curvature = abs(across.dot(probe.bend * across));
  if (square(curvature) * pair.limit * pair.scale > 1 && pair.singular(site) && !known_.covers(pair, site))
    known_.add({site, 2 * pair.touch_width()});
}

// A curve may run beside a border from one stretch of contact to the next. All its other start points are then in
// those.
void Marcher::seed_between(const Curve& border, const Meetings& meetings) {
  const std::size_t count = meetings.overlaps.size();
  for (std::size_t k = 1; k < count + (border.closed() ? 1 : 0); ++k) {
    const Meetings::Overlap& before = meetings.overlaps[k - 1];
    const Meetings::Overlap& after = meetings.overlaps[k % count];
    const double turn = k == count ? 2 * half_width(border.domain()) : 0;
    if (before.fades[1] && after.fades[0])
      add_seed(border.point((before.range.second + after.range.first + turn) / 2), {}, pair.touch_width());
  }
}

void Marcher::walk_border(const Curve& border, std::size_t other, std::vector<Overlap>& overlaps) {
  const Meetings meetings =
      meet(border, bezier_arcs(border, border.domain(), 0), *pair.sheets[other], pair.limit, pair.budget);
  for (const CurveContact::Point& point : meetings.points) {
    if (distance(pair.wide, point.position) > 0) continue;
    on_borders_.push_back(point.position);
    if (point.tangent) add_resting_fold(pair.locate(point.position), 1 - other);
  }
  seed_between(border, meetings);
  for (const Meetings::Overlap& found : meetings.overlaps) {
    const double length = rough_length(border, found.range);
    const bool inner = found.range.first != border.domain().first && found.range.second != border.domain().second;
    if (const Derivatives at = border.derivatives(middle(found.range));
        inner && is_cross_section(pair, pair.locate(at.point), at.first, length)) {
      on_borders_.push_back(at.point);
      continue;
    }
    Overlap& overlap = overlaps.emplace_back(Overlap{border, found.fades, length});
    if (found.range != border.domain()) set_domain(overlap.arc, found.range);
  }
}

// The parts that no other border stands for.
void Marcher::add_fresh_parts(const Overlap& overlap) {
  constexpr int steps = 12;
  const Interval range = overlap.arc.domain();
  const auto at = [&](double k) { return std::lerp(range.first, range.second, k / steps); };
  const auto is_fresh = [&](double k) {
    const Vector3 x = overlap.arc.point(at(k));
    // In a shared region the surfaces are in contact between any two borders.
    const double reach = 4 * pair.limit + (coincident() ? 0 : pair.scale / 16);
    const auto near = [&](const Path& path) { return path.nearest(x, reach).has_value(); };
    return std::ranges::none_of(known_.contacts, near) ||
           (!coincident() && !Known::on(known_.contacts, pair, pair.locate(x)));
  };
  const auto end_beyond = [&](double inside, double outside) {
    for (int k = 0; k < 16 && outside > 0 && outside < steps; ++k)
      (is_fresh((inside + outside) / 2) ? inside : outside) = (inside + outside) / 2;
    return at(outside);
  };
  std::array<bool, steps + 1> fresh{};
  for (int k = 1; k < steps; ++k) fresh[k] = is_fresh(k);
  for (int first = 1, last = 1; first < steps; first = ++last) {
    if (!fresh[first]) continue;
    while (fresh[last + 1]) ++last;
    const Interval part(end_beyond(first, first - 1), end_beyond(last, last + 1));
    if (last == first && rough_length(overlap.arc, part) < contact_width(pair.limit, pair.scale)) continue;
    Curve arc = overlap.arc;
    if (part != range) set_domain(arc, part);
    add_border_arc(arc, {first > 1 || overlap.fades[0], last + 1 < steps || overlap.fades[1]});
  }
}

void Marcher::add_border_arc(const Curve& arc, const std::array<bool, 2>& fades) {
  const auto [first, last] = arc.domain();
  const Site start = pair.locate(arc.point(first));
  Curve curve = arc;
  const bool tangent = pair.tangent(start) && pair.tangent(pair.locate(arc.point(middle(arc.domain()))));
  internals(curve).multiplicity = tangent ? 2 : 1;
  add_contact(simplest(pair, curve, start));
  if (fades[0]) known_.add({start, 0, PointKind::end});
  if (fades[1]) known_.add({pair.locate(arc.point(last)), 0, PointKind::end});
}

bool Marcher::repeats(const Curve& curve) const {
  return !known_.contacts.empty() && std::ranges::all_of(std::array{0.5, 0.2, 0.8}, [&](double share) {
    return Known::on(known_.contacts, pair,
                     pair.locate(curve.point(std::lerp(curve.domain().first, curve.domain().second, share))))
        .has_value();
  });
}

}  // namespace segre::detail
