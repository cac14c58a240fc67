// The plane is cut in two again and again, and the pieces with it, until few share a part. Boxes would not tell the
// turns of a spiral apart, or the strokes of a slanting zigzag, so a cut may follow the line or the circle of a piece.
// For segments that do not cross, such cuts leave O(n log n) fragments (Paterson and Yao, 1990).
#include <list>
#include <random>

#include "geometry/boxes.hpp"
#include "geometry/curves/basis.hpp"
#include "geometry/region.hpp"
#include "planar/heights.hpp"
#include "planar/path_pieces.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// A part of a piece. The pieces of the second path are counted after those of the first.
struct Fragment {
  std::size_t piece;
  const Polygon<Vector4>* points;
};

/// In order of their pieces.
using Fragments = std::vector<Fragment>;

class Partition {
 public:
  Partition(const PathPieces& a, const PathPieces& b, double distance)
      : first_(a), own_(&a == &b), distance_(distance) {
    Fragments all;
    all.reserve(a.size() + (own_ ? 0 : b.size()));
    for (std::size_t i = 0; i < a.size() + (own_ ? 0 : b.size()); ++i) {
      const PathPiece& piece = i < a.size() ? a[i] : b[i - a.size()];
      all.push_back({i, &piece.points});
      dividers_.push_back(Divider::along(piece.points));
    }
    divide(std::move(all));
  }

  std::vector<std::array<std::size_t, 2>> pairs;

 private:
  /// The first of the fragments that a piece of the first path is paired with.
  [[nodiscard]] Fragments::const_iterator partners(const Fragments& all, std::size_t piece) const {
    return std::ranges::upper_bound(all, own_ ? first_.last_onward(piece) : first_.size() - 1, {}, &Fragment::piece);
  }

  [[nodiscard]] std::size_t count_pairs(const Fragments& all) const {
    if (all.empty()) return 0;
    const auto others = static_cast<std::size_t>(all.end() - partners(all, all.front().piece));
    return others * (own_ ? all.size() / 2 : all.size() - others);
  }

  const Fragment& any_of(const Fragments& all) { return all[random_() % all.size()]; }

  /// The best of a few, as judged on a sample: one across the middle of the sample, and some along pieces.
  Divider choose(const Fragments& all) {
    // The more there are to divide, the more a good choice is worth.
    const std::size_t sample_size = std::clamp<std::size_t>(all.size() / 16, 16, 128);
    const std::size_t along_pieces = std::clamp<std::size_t>(all.size() / 128, 2, 16);
    SmallVector<const Fragment*, 16> sample;
    SmallVector<Vector3, 16> centers;
    Box spread = empty_box();
    for (std::size_t k = 0; k < std::min(sample_size, all.size()); ++k) {
      sample.push_back(all.size() <= sample_size ? &all[k] : &any_of(all));
      centers.push_back((projected(sample.back()->points->front()) + projected(sample.back()->points->back())) / 2);
      include(spread, centers.back());
    }
    Eigen::Index axis = 0;
    (spread.high - spread.low).maxCoeff(&axis);
    std::ranges::sort(centers, {}, [&](const Vector3& center) { return center[axis]; });
    SmallVector<Divider, 4> choices{{centers[centers.size() / 2], Vector3::Unit(axis)}};
    while (choices.size() <= along_pieces) choices.push_back(dividers_[any_of(all).piece]);
    SmallVector<double, 4> costs;
    std::ranges::transform(choices, std::back_inserter(costs), [&](const Divider& divider) {
      Vector2 counts(0, 0);
      for (const Fragment* fragment : sample) {
        const Interval range = Heights(divider, *fragment->points).range;
        counts += Vector2(range.first <= distance_ ? 1 : 0, range.second >= -distance_ ? 1 : 0);
      }
      return counts.squaredNorm();
    });
    return choices[std::ranges::min_element(costs) - costs.begin()];
  }

  /// Each side has all that is within the distance of it. `parts` keeps the fragments that are new.
  [[nodiscard]] std::array<Fragments, 2> sides_of(const Fragments& all, const Divider& divider,
                                                  std::list<Polygon<Vector4>>& parts) const {
    std::array<Fragments, 2> sides;
    for (Fragments& side : sides) side.reserve(all.size() * 2 / 3);
    for (const auto& [piece, points] : all) {
      const Heights heights(divider, *points);
      for (const std::size_t side : {0, 1}) {
        const Interval shares = heights.reaching(side == 0 ? -1 : 1, divider.change(0, distance_));
        if (shares.first > shares.second) continue;
        sides[side].push_back(
            {piece, shares == Interval(0, 1) ? points : &parts.emplace_back(part_of(*points, shares))});
      }
    }
    return sides;
  }

  /// Dividing is tried for as long as it has cost less than comparing every pair would.
  void divide(Fragments all) {
    constexpr std::size_t comparisons_per_fragment = 4;
    constexpr double least_gain = 0.1;
    const std::size_t count = count_pairs(all);
    if (count == 0) return;
    const std::size_t cost = comparisons_per_fragment * all.size();
    for (std::size_t spent = cost; spent < count; spent += 4 * cost) {
      std::list<Polygon<Vector4>> parts;
      std::array<Fragments, 2> sides = sides_of(all, choose(all), parts);
      if (static_cast<double>(count_pairs(sides[0]) + count_pairs(sides[1])) >
          (1 - least_gain) * static_cast<double>(count))
        continue;
      all = Fragments();
      for (Fragments& side : sides) divide(std::move(side));
      return;
    }
    compare(all);
  }

  /// Whether the heights of two fragments over the first one's own divider differ by more than the distance allows.
  [[nodiscard]] bool clear_of(const Fragment& own, const Fragment& other) const {
    const Divider& divider = dividers_[own.piece];
    const Interval near = Heights(divider, *own.points).range;
    const Interval far = Heights(divider, *other.points).range;
    return std::max(far.first - near.second, near.first - far.second) >
           divider.change(farthest(near), distance_) + coordinate_rounding * farthest(far);
  }

  void compare(const Fragments& all) {
    SmallVector<Box, 16> boxes;
    for (const Fragment& fragment : all) boxes.push_back(box_round(*fragment.points));
    for (std::size_t i = 0; i < all.size() && all[i].piece < first_.size(); ++i) {
      for (auto other = partners(all, all[i].piece); other != all.end(); ++other) {
        checkpoint(step_work / 100);
        if (!apart(boxes[i], boxes[other - all.begin()], distance_) && !clear_of(all[i], *other) &&
            !clear_of(*other, all[i]))
          pairs.push_back({all[i].piece, other->piece - (own_ ? 0 : first_.size())});
      }
    }
  }

  const PathPieces& first_;
  bool own_;
  double distance_;
  std::vector<Divider> dividers_;
  /// With its default seed, so that every run is the same.
  std::minstd_rand random_;
};

}  // namespace

std::vector<std::array<std::size_t, 2>> near_pieces(const PathPieces& a, const PathPieces& b, double distance) {
  std::vector<std::array<std::size_t, 2>> pairs = std::move(Partition(a, b, distance).pairs);
  std::ranges::sort(pairs);
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

}  // namespace segre::detail
