#include "marching/proof/feet.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// The last step of Patch::foot is left to its caller.
Vector2 stepped_foot(const Patch& patch, const Vector3& x, const Vector2& start, double tolerance) {
  const Foot foot = patch.foot(x, start, tolerance);
  const Vector3 offset = x - foot.jet.point;
  Vector2 uv = foot.uv;
  for (const int axis : {0, 1}) {
    const Vector3& along = foot.jet.first[axis];
    const double step = offset.dot(foot.held[1 - axis] == 0 ? foot.jet.dual()[axis] : along / along.squaredNorm());
    if (foot.settled && foot.held[axis] == 0 && std::isfinite(step))
      uv[axis] = std::clamp(uv[axis] + step, patch.domain[axis].first, patch.domain[axis].second);
  }
  return uv;
}

/// From a box that is turned with the cell, and so is as thin as the cell is flat.
double distance_below(const Cell& cell, const Vector3& x) {
  const Net<Vector4>& net = cell.net;
  const Vector3 rising = projected(net.entries.back()) - projected(net(0, 0));
  const Vector3 falling = projected(net(net.rows - 1, 0)) - projected(net(0, net.columns - 1));
  const Vector3 along = (rising + sign(rising.dot(falling)) * falling).normalized();
  const Vector3 normal = cross(along, falling).normalized();
  double least = distance(cell.box, x);
  const Vector3 center = cell.center();
  for (const Vector3& way : {along, normal, cross(normal, along), Vector3((center - x).normalized())}) {
    Interval heights(infinity, -infinity);
    for (const Vector4& point : net.entries) {
      const double height = way.dot(projected(point) - x);
      heights = {std::min(heights.first, height), std::max(heights.second, height)};
    }
    least = std::max({least, heights.first, -heights.second});
  }
  return least;
}

class FootSearch {
 public:
  FootSearch(const Patch& patch, const Vector3& x, double enough, double tolerance)
      : patch_(patch), x_(x), enough_(enough), tolerance_(tolerance) {}

  Vector2 from(const Vector2& start) {
    offer(start);
    search(patch_.root());
    return best_;
  }

 private:
  [[nodiscard]] bool may_gain(double least) const { return gap_ > enough_ && least < usable_share * gap_; }

  void offer(const Vector2& start) {
    for (const Vector2& uv : {stepped_foot(patch_, x_, start, tolerance_), start}) {
      const double gap = (patch_.at(uv).point - x_).norm();
      if (gap < gap_) std::tie(best_, gap_) = std::pair(uv, gap);
    }
  }

  void search(const Patch::Node& node) {
    if (!may_gain(distance(node.box, x_))) return;
    if (node.leaf) return search(patch_.cells[node.children[0]]);
    for (const std::size_t child : node.children) search(patch_.nodes[child]);
  }

  /// A cell's middle is offered, so one that is small beside the gap cannot gain, and halving ends.
  void search(const Cell& cell) {
    checkpoint();
    if (!may_gain(distance_below(cell, x_))) return;
    offer(middle(cell.range));
    const int axis = cell.length(0) > cell.length(1) ? 0 : 1;
    const Interval& range = cell.range[axis];
    if (half_width(range) <= epsilon * farthest(range)) return;
    for (const Cell& half : cell.halves(axis)) search(half);
  }

  const Patch& patch_;
  const Vector3& x_;
  double enough_;
  double tolerance_;
  Vector2 best_{0, 0};
  double gap_ = infinity;
};

}  // namespace

Vector2 followed_foot(const Patch& patch, const Vector3& x, const Vector2& start, double tolerance) {
  Vector2 uv = stepped_foot(patch, x, start, tolerance);
  for (const int axis : {0, 1}) {
    if (patch.closed(axis, tolerance))
      uv[axis] = nearest_turn(uv[axis], start[axis], 2 * half_width(patch.domain[axis]));
  }
  return uv;
}

Vector2 near_foot(const Patch& patch, const Vector3& x, const Vector2& start, double enough, double tolerance) {
  return FootSearch(patch, x, enough, tolerance).from(start);
}

}  // namespace segre::detail
