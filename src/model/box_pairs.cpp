#include "model/box_pairs.hpp"

#include <numeric>

#include "geometry/boxes.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// A tree of boxes, halved at the median, that is compared with itself. `Visit` takes each pair that meets, and says
/// whether to go on.
template <class Visit>
class Tree {
 public:
  Tree(std::span<const Box> boxes, double margin, Visit visit)
      : boxes_(boxes), margin_(margin), visit_(visit), order_(boxes.size()) {
    std::iota(order_.begin(), order_.end(), 0);
  }

  void compare() { within(build(0, order_.size())); }

 private:
  static constexpr std::size_t leaf_size = 8;

  struct Node {
    Box box;
    std::size_t first;
    std::size_t last;
    std::array<std::size_t, 2> children{};

    [[nodiscard]] bool leaf() const { return last - first <= leaf_size; }
  };

  [[nodiscard]] Vector3 center(std::size_t i) const {
    return boxes_[i].low.cwiseMax(-max_length) + boxes_[i].high.cwiseMin(max_length);
  }

  std::size_t build(std::size_t first, std::size_t last) {
    Node node{empty_box(), first, last};
    Box centers = empty_box();
    for (std::size_t k = first; k < last; ++k) {
      node.box = hull(node.box, boxes_[order_[k]]);
      include(centers, center(order_[k]));
    }
    if (!node.leaf()) {
      Eigen::Index axis = 0;
      (centers.high - centers.low).maxCoeff(&axis);
      const std::size_t mid = (first + last) / 2;
      std::nth_element(&order_[first], &order_[mid], order_.data() + last,
                       [&](std::size_t i, std::size_t k) { return center(i)[axis] < center(k)[axis]; });
      node.children = {build(first, mid), build(mid, last)};
    }
    nodes_.push_back(node);
    return nodes_.size() - 1;
  }

  void within(std::size_t index) {
    const Node& node = nodes_[index];
    if (node.leaf()) return between(node, node);
    for (const std::size_t child : node.children) within(child);
    between(nodes_[node.children[0]], nodes_[node.children[1]]);
  }

  void between(const Node& a, const Node& b) {
    checkpoint();
    if (!more_ || apart(a.box, b.box, margin_)) return;
    if (!a.leaf() || !b.leaf()) {
      const bool first = a.last - a.first > b.last - b.first;
      for (const std::size_t child : (first ? a : b).children) between(nodes_[child], first ? b : a);
      return;
    }
    for (std::size_t i = a.first; i < a.last; ++i) {
      for (std::size_t k = &a == &b ? i + 1 : b.first; k < b.last; ++k) {
        if (!apart(boxes_[order_[i]], boxes_[order_[k]], margin_))
          more_ = more_ && visit_(std::min(order_[i], order_[k]), std::max(order_[i], order_[k]));
      }
    }
  }

  std::span<const Box> boxes_;
  double margin_;
  Visit visit_;
  bool more_ = true;
  std::vector<std::size_t> order_;
  std::vector<Node> nodes_;
};

}  // namespace

std::vector<std::array<std::size_t, 2>> meeting_boxes(std::span<const Box> boxes, double margin) {
  std::vector<std::array<std::size_t, 2>> pairs;
  Tree(boxes, margin, [&](std::size_t i, std::size_t k) {
    pairs.push_back({i, k});
    return true;
  }).compare();
  std::ranges::sort(pairs);
  return pairs;
}

std::size_t count_meeting_boxes(std::span<const Box> boxes, double margin, std::size_t most) {
  std::size_t count = 0;
  Tree(boxes, margin, [&](std::size_t /*i*/, std::size_t /*k*/) { return ++count <= most; }).compare();
  return count;
}

}  // namespace segre::detail
