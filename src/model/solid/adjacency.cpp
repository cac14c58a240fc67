// Which faces are adjacent, from their points alone.
#include "geometry/boxes.hpp"
#include "model/box_pairs.hpp"
#include "model/parallel.hpp"
#include "model/solid/carriers.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// A k-d tree, held as the order of its points: each range is halved at its middle, along the longer side of its box.
class PointTree {
 public:
  PointTree() = default;
  explicit PointTree(std::vector<Vector3> points) : points_(std::move(points)), axes_(points_.size()) {
    for (const Vector3& x : points_) include(box_, x);
    build(0, points_.size(), box_);
  }

  /// The distance to the nearest point other than x itself, or `limit` if that is less.
  [[nodiscard]] double nearest(const Vector3& x, double limit) const { return search(0, points_.size(), x, limit); }

  /// The median distance between neighbours.
  [[nodiscard]] double spacing() const {
    constexpr std::size_t most_samples = 64;
    const std::size_t count = std::min(points_.size(), most_samples);
    std::vector<double> gaps;
    for (std::size_t k = 0; k < count; ++k)
      gaps.push_back(nearest(points_[k * points_.size() / count], diagonal(box_)));
    std::ranges::sort(gaps);
    return gaps.empty() ? 0 : gaps[count / 2];
  }

  [[nodiscard]] const std::vector<Vector3>& points() const { return points_; }
  [[nodiscard]] const Box& box() const { return box_; }

 private:
  void build(std::size_t first, std::size_t last, const Box& box) {
    if (last - first < 2) return;
    checkpoint(static_cast<Work>(last - first));
    const std::size_t mid = (first + last) / 2;
    Eigen::Index axis = 0;
    (box.high - box.low).maxCoeff(&axis);
    std::nth_element(&points_[first], &points_[mid], points_.data() + last,
                     [=](const Vector3& x, const Vector3& y) { return x[axis] < y[axis]; });
    axes_[mid] = static_cast<std::uint8_t>(axis);
    std::array halves{box, box};
    halves[0].high[axis] = halves[1].low[axis] = points_[mid][axis];
    build(first, mid, halves[0]);
    build(mid + 1, last, halves[1]);
  }

  [[nodiscard]] double search(std::size_t first, std::size_t last, const Vector3& x, double limit) const {
    if (first == last) return limit;
    const std::size_t mid = (first + last) / 2;
    if (&points_[mid] != &x) limit = std::min(limit, (points_[mid] - x).norm());
    const double ahead = x[axes_[mid]] - points_[mid][axes_[mid]];
    limit = ahead < 0 ? search(first, mid, x, limit) : search(mid + 1, last, x, limit);
    if (abs(ahead) >= limit) return limit;
    return ahead < 0 ? search(mid + 1, last, x, limit) : search(first, mid, x, limit);
  }

  std::vector<Vector3> points_;
  std::vector<std::uint8_t> axes_;
  Box box_ = empty_box();
};

}  // namespace

double spacing_of(std::vector<Vector3> points) { return PointTree(std::move(points)).spacing(); }

std::vector<IndexPair> adjacency_of(const std::vector<std::vector<Vector3>>& points, const Batch& batch) {
  // Of random points with the median spacing s, none is within r of a right-angled corner with the probability
  // 2^(−r² / 4 s²). At 6 s that is a five-hundredth, and both faces must be so unlucky. A pair too many does no harm.
  constexpr double spacings = 6;
  const Batch quiet{.threads = batch.threads};
  std::vector<PointTree> trees(points.size());
  std::vector<double> margins(points.size());
  std::vector<Box> boxes(points.size());
  parallel_for(points.size(), quiet, [&](std::size_t i) {
    trees[i] = PointTree(points[i]);
    margins[i] = spacings * trees[i].spacing();
    boxes[i] = points[i].empty() ? Box{Vector3::Constant(max_length), Vector3::Constant(max_length)}
                                 : grown(trees[i].box(), margins[i]);
  });
  const std::vector<IndexPair> tried = meeting_boxes(boxes, 0);
  std::vector<std::uint8_t> near(tried.size());
  parallel_for(tried.size(), quiet, [&](std::size_t k) {
    const auto [few, many] = std::minmax(
        {tried[k][0], tried[k][1]}, [&](std::size_t a, std::size_t b) { return points[a].size() < points[b].size(); });
    const PointTree& tree = trees[many];
    const double limit = margins[few] + margins[many];
    near[k] = static_cast<std::uint8_t>(std::ranges::any_of(trees[few].points(), [&](const Vector3& x) {
      return distance(tree.box(), x) < limit && tree.nearest(x, limit) < limit;
    }));
  });
  std::vector<IndexPair> pairs;
  for (std::size_t k = 0; k < tried.size(); ++k) {
    if (near[k] != 0) pairs.push_back(tried[k]);
  }
  return pairs;
}

}  // namespace segre::detail
