#include "pipeline/pieces.hpp"

#include <map>
#include <set>

#include "geometry/boxes.hpp"
#include "geometry/region.hpp"
#include "marching/sheet.hpp"

namespace segre::detail {
namespace {

/// The smooth pieces of a surface, each made when it is first needed.
class Pieces {
 public:
  Pieces(const Surface& surface, const Box& box, double tolerance)
      : patch(has_crease(surface, tolerance) ? patch_of(surface).get() : nullptr),
        whole(surface, {(box.low + box.high) / 2, diagonal(box) / 2}, tolerance),
        surface_(surface),
        tolerance_(tolerance) {}

  /// Those that have a part of a cell. A surface without creases is one piece.
  [[nodiscard]] SmallVector<Rectangle, 4> ranges_of(const Patch::Node* leaf) const {
    if (patch == nullptr) return {Rectangle{}};
    const Rectangle& cell = patch->cells[leaf->children[0]].range;
    SmallVector<Rectangle, 4> ranges;
    for (double u = cell[0].first; u < cell[0].second; u = ranges.back()[0].second) {
      for (double v = cell[1].first; v < cell[1].second; v = ranges.back()[1].second)
        ranges.push_back(patch->smooth_round({u, v}, tolerance_));
    }
    return ranges;
  }

  /// Null for one that has no area. Its points are on its neighbours' borders.
  const std::optional<Surface>& at(const Rectangle& range) {
    const auto [place, fresh] = made_.try_emplace(range);
    if (fresh) place->second = patch != nullptr ? patch->piece(range, tolerance_) : surface_;
    return place->second;
  }

  [[nodiscard]] bool holds(const Vector3& x) const {
    const std::optional<Probe> probe = whole.locate(x, tolerance_);
    return probe && probe->total_distance() <= usable_share * tolerance_;
  }

  /// A distance changes no faster than the point moves.
  [[nodiscard]] bool misses(const Box& box) const {
    if (whole.patch) return apart(box, whole.patch->root().box, tolerance_);
    return !whole.quadric &&
           abs(whole.probe((box.low + box.high) / 2, {0, 0}).distance) > diagonal(box) / 2 + tolerance_;
  }

  /// Null without creases.
  const Patch* patch;
  Sheet whole;

 private:
  const Surface& surface_;
  double tolerance_;
  std::map<Rectangle, std::optional<Surface>> made_;
};

using Nodes = std::array<const Patch::Node*, 2>;

void add_near_pairs(const std::array<Pieces, 2>& pieces, const Nodes& nodes, const Box& box, double tolerance,
                    Budget& budget, std::set<std::array<Rectangle, 2>>& out) {
  std::optional<std::size_t> larger;
  for (const std::size_t i : {0, 1}) {
    if (nodes[i] == nullptr) continue;
    const Box& own = nodes[i]->box;
    if (apart(own, box) ||
        (nodes[1 - i] != nullptr ? apart(own, nodes[1 - i]->box, tolerance) : pieces[1 - i].misses(own)))
      return;
    if (!nodes[i]->leaf && (!larger || diagonal(own) > diagonal(nodes[*larger]->box))) larger = i;
  }
  if (!budget.spend()) return;
  if (!larger) {
    for (const Rectangle& first : pieces[0].ranges_of(nodes[0])) {
      for (const Rectangle& second : pieces[1].ranges_of(nodes[1])) out.insert({first, second});
    }
    return;
  }
  for (const std::size_t child : nodes[*larger]->children) {
    Nodes next = nodes;
    next[*larger] = &pieces[*larger].patch->nodes[child];
    add_near_pairs(pieces, next, box, tolerance, budget, out);
  }
}

}  // namespace

bool has_crease(const Surface& surface, double tolerance) {
  const Patch* patch = patch_of(surface).get();
  return patch != nullptr && (patch->creased(0, tolerance) || patch->creased(1, tolerance));
}

void intersect_pieces(const std::array<const Surface*, 2>& surfaces, const Box& box, double tolerance,
                      const SmoothSolver& solve, Budget& budget, Intersection& out) {
  // What making a piece and setting up a pair take.
  constexpr std::size_t pair_work = 100;
  std::array pieces{Pieces(*surfaces[0], box, tolerance), Pieces(*surfaces[1], box, tolerance)};
  const auto root = [](const Pieces& of) { return of.patch != nullptr ? &of.patch->root() : nullptr; };
  std::set<std::array<Rectangle, 2>> pairs;
  add_near_pairs(pieces, {root(pieces[0]), root(pieces[1])}, box, tolerance, budget, pairs);
  std::vector<PieceAnswer> parts;
  bool meets_itself = false;
  for (const std::array<Rectangle, 2>& ranges : pairs) {
    if (!budget.spend(pair_work)) break;
    const std::optional<Surface>& a = pieces[0].at(ranges[0]);
    const std::optional<Surface>& b = pieces[1].at(ranges[1]);
    if (!a || !b) continue;
    if (PieceAnswer part = solve(*a, *b);
        !part.curves.empty() || !part.points.empty() || part.coincident || !part.complete)
      parts.push_back(std::move(part));
    for (std::size_t k = 0; k < 4; ++k) {
      const Patch* patch = pieces[k / 2].patch;
      const int axis = static_cast<int>(k % 2);
      meets_itself = meets_itself || (patch != nullptr && patch->creased(axis, tolerance) &&
                                      ranges[k / 2][axis] == patch->domain[axis]);
    }
  }
  double size = infinity;
  for (const Pieces& of : pieces) size = std::min(size, of.whole.bounds ? diagonal(*of.whole.bounds) / 2 : infinity);
  const auto on_both = [&](const Vector3& x) { return pieces[0].holds(x) && pieces[1].holds(x); };
  const auto at_bounds = [&](const Vector3& x) {
    return distance(grown(box, -2 * tolerance), x) > 0 || std::ranges::any_of(pieces, [&](const Pieces& of) {
             return of.whole.locate(x, infinity).value().outside >= -2 * tolerance;
           });
  };
  stitch(parts, {tolerance, contact_width(tolerance, size), on_both, at_bounds, meets_itself}, budget, out);
}

}  // namespace segre::detail
