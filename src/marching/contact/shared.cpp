// Surfaces that share a region. A polynomial cell that shares an area with an algebraic surface lies on it, so the
// region is bounded by borders of the patches and by knot lines.
#include "geometry/boxes.hpp"
#include "marching/assemble/marcher.hpp"

namespace segre::detail {
namespace {

/// How far from a contact the surfaces are sampled for a shared region: at most a twelfth of the pair's scale, and no
/// farther than a normal turns by 0.2 radians. Both limits are empirical.
double longest_ray(const Pair& pair, const Site& site) { return std::min(pair.scale / 12, 0.2 / site.curvature()); }

/// How the points of a grid on a cell lie to the other surface.
struct Tally {
  int on = 0;
  int off = 0;
  /// Beyond the other's borders, or outside the box.
  int beyond = 0;
};

/// The grid is as fine as a quadric's equation on the cell needs, and keeps off the edges.
Tally tally(const Pair& pair, const Cell& cell, const Sheet& other, bool until_miss) {
  const std::size_t rows = 2 * cell.net.rows - 1;
  const std::size_t columns = 2 * cell.net.columns - 1;
  const auto share = [](std::size_t k, std::size_t count) {
    constexpr double inset = 1.0 / 64;
    return std::lerp(inset, 1 - inset, static_cast<double>(k) / static_cast<double>(count - 1));
  };
  Tally found;
  std::optional<Probe> probe;
  for (std::size_t k = 0; k < rows * columns && pair.budget.spend(); ++k) {
    const Vector3 x = cell.point(share(k / columns, rows), share(k % columns, columns));
    if (distance(pair.box, x) > 0) {
      ++found.beyond;
    } else {
      if (probe) probe = other.probe(x, other.patch ? probe->uv : Vector2(0, 0));
      if (!probe || probe->total_distance() > pair.limit) {
        const std::optional<Probe> nearer = other.locate(x, probe ? pair.limit : infinity);
        if (nearer && (!probe || nearer->total_distance() < probe->total_distance())) probe = nearer;
      }
      ++(probe.value().total_distance() <= pair.limit ? found.on : probe->outside > 0 ? found.beyond : found.off);
    }
    if (until_miss && found.off + found.beyond > 0) break;
  }
  return found;
}

}  // namespace

bool Marcher::shares(const Cell& cell, std::size_t sheet) const {
  if (sharing_ == Sharing::none || cell.radius() < small_share * pair.scale) return false;
  const Tally found = tally(pair, cell, *pair.sheets[1 - sheet], true);
  return found.off + found.beyond == 0;
}

void Marcher::walk_knot_lines(std::vector<Overlap>& overlaps) {
  bool parts = false;
  for (const std::size_t i : {0, 1}) {
    const Patch* patch = pair.sheets[i]->patch.get();
    if (patch == nullptr) continue;
    // 1 for a cell that lies on the other surface, -1 for one that leaves it, and 0 for one that is beyond it.
    std::vector<int> sides;
    for (const Cell& cell : patch->cells) {
      const Tally found = apart(cell.box, pair.box) ? Tally{} : tally(pair, cell, *pair.sheets[1 - i], false);
      sides.push_back(sign(found.on - found.off));
      parts = parts || found.off > 0;
    }
    for (const int axis : {0, 1}) {
      const std::size_t count = patch->counts[1 - axis];
      for (std::size_t line = patch->closed(1 - axis, pair.limit) ? 0 : 1; line < count; ++line) {
        const auto index = [&](std::size_t k, std::size_t across) {
          return axis == 0 ? k * count + across : across * patch->counts[1] + k;
        };
        const auto bounds = [&](std::size_t k) {
          return k < patch->counts[axis] && sides[index(k, (line + count - 1) % count)] * sides[index(k, line)] < 0;
        };
        for (std::size_t first = 0, last = 0; first < patch->counts[axis]; first = ++last) {
          if (!bounds(first)) continue;
          while (bounds(last + 1)) ++last;
          const Rectangle& start = patch->cells[index(first, line)].range;
          const Interval range(start[axis].first, patch->cells[index(last, line)].range[axis].second);
          NurbsCurve spline = patch->curve_at(axis, start[1 - axis].first);
          spline.periodic = patch->closed(axis, pair.limit);
          Curve curve = curve_of(std::move(spline), CurveKind::spline);
          if (range != curve.domain()) set_domain(curve, range);
          walk_border(curve, 1 - i, overlaps);
        }
      }
    }
  }
  if (!parts && (pair.sheets[0]->patch || pair.sheets[1]->patch)) sharing_ = Sharing::whole;
}

Marcher::Sharing Marcher::sharing_beside(const Curve& border) {
  // Off the middle, where symmetric models have knot lines and seams.
  constexpr double share = 0.4;
  const Derivatives at = border.derivatives(std::lerp(border.domain().first, border.domain().second, share));
  const Site site = pair.locate(at.point);
  if (!pair.tangent(site)) return Sharing::none;
  for (const double side : {1.0, -1.0}) {
    const Vector3 step = side * longest_ray(pair, site) / 2 * unit(cross(site.normal(), at.first));
    const Site inside = pair.site(site.x + step, site);
    if (inside.outside() < 0 && abs(inside.gap()) <= pair.limit) return sharing_at(inside);
  }
  return Sharing::none;
}

// Rays from a site in contact: the surfaces share an area if they stay in contact along most of them.
Marcher::Sharing Marcher::sharing_at(const Site& site) {
  if (parted_) return Sharing::none;
  const bool algebraic = !pair.sheets[0]->patch && !pair.sheets[1]->patch;
  constexpr int rays = 8;
  constexpr int most_steps = 32;
  // Over less than this, surfaces that only touch are in contact too.
  const double least = std::min(pair.scale / 12, 16 * sqrt(pair.limit * pair.scale));
  // A needle that is thinner than the tolerance is in contact all round, but does not bend as the other surface does.
  if (site.bend().norm() > site.curvature() / 8 + 8 * pair.limit / square(least)) return Sharing::none;
  const double longest = longest_ray(pair, site);
  const double shortest = std::min(longest, least);
  const Vector3 x = perpendicular(site.normal());
  const Vector3 y = cross(site.normal(), x);
  int shared = 0;
  int close = 0;
  bool part = false;
  for (int ray = 0; ray < rays; ++ray) {
    Vector3 heading = std::cos(2 * pi * ray / rays) * x + std::sin(2 * pi * ray / rays) * y;
    Site here = site;
    double step = longest;
    for (int k = 0; k < most_steps && step >= shortest;) {
      Site next = pair.site(here.x + step * heading, here);
      next = pair.site(next.x - next.on[0].distance * next.on[0].normal, next);
      if (next.outside() > -pair.limit || distance(pair.box, next.x) > longest) {
        step = k == 0 ? step / 2 : 0;
        continue;
      }
      if (abs(next.gap()) > pair.limit) {
        parted_ = algebraic && pair.sheets[1]->natural.shape == Shape::torus;
        if (k == 0 || parted_) return Sharing::none;
        part = true;
        break;
      }
      shared += static_cast<int>(k == 0);
      close += static_cast<int>(k++ == 0 && abs(next.gap()) <= pair.limit / 256);
      heading = toward(heading, next.normal());
      here = next;
    }
  }
  if (2 * shared <= rays || (part && close < shared)) return Sharing::none;
  return algebraic && !part ? Sharing::whole : Sharing::part;
}

}  // namespace segre::detail
