// A contact passes from one pair of pieces to the next at a joint, so the two pairs share that joint's node.
#include "planar/contact_graph.hpp"

#include <map>

namespace segre::detail {
namespace {

class GraphBuilder {
 public:
  explicit GraphBuilder(ContactGraph& graph) : graph_(graph), paths_(graph.paths), widths_(graph.widths) {}

  void add_pair(const std::array<std::size_t, 2>& pair) {
    pair_ = pair;
    row_.clear();
    for (const std::size_t side : {0, 1}) {
      for (const std::size_t joint : {pair[side], pair[side] + 1}) add_joint(side, joint);
    }
    SmallVector<double, 8> stops{0, 1};
    for (const std::size_t node : row_) {
      stops.push_back(share_of(node));
      // Gaps are compared, so all are measured from the first path.
      double& gap = graph_.nodes[node].gap;
      gap = std::min(gap, abs(piece(1).foot(piece(0).point(stops.back())).gap));
    }
    std::ranges::sort(stops);
    const GapProfile profile = gap_profile(piece(0), piece(1), {stops.data(), stops.size()}, widths_);
    for (const auto& [share, foot] : profile.samples)
      add_node({{{pair[0], share}, {pair[1], foot.share}}}, abs(foot.gap));
    std::ranges::sort(row_, {}, [&](std::size_t node) { return std::pair(share_of(node), node); });
    auto next_break = profile.breaks.begin();
    for (std::size_t k = 1; k < row_.size(); ++k) {
      while (next_break != profile.breaks.end() && next_break->second <= share_of(row_[k - 1])) ++next_break;
      if (next_break == profile.breaks.end() || next_break->first >= share_of(row_[k])) link(row_[k - 1], row_[k]);
    }
  }

 private:
  [[nodiscard]] const PathPiece& piece(std::size_t side) const { return (*paths_[side])[pair_[side]]; }

  /// On the first piece of the pair.
  [[nodiscard]] double share_of(std::size_t node) const {
    const PathSpot& spot = graph_.nodes[node].spots[0];
    return spot.piece == pair_[0] ? spot.share : 1;
  }

  /// Whether a path stays within the tolerance between two places, or else from them to its two ends.
  [[nodiscard]] bool is_trivial(const std::array<PathSpot, 2>& spots) const {
    const PathPieces& path = *paths_[0];
    // A place at a joint lies on the piece before it too.
    const std::size_t first = spots[0].piece;
    if (spots[1].piece - (spots[1].share == 0 ? 1 : 0) <= path.last_onward(first)) return true;
    const Vector3 x = (path.point(spots[0]) + path.point(spots[1])) / 2;
    return path.stays(spots[0], spots[1], x, widths_.part) ||
           (path.stays(path.joint_spot(0), spots[0], x, widths_.part) &&
            path.stays(spots[1], path.joint_spot(path.size()), x, widths_.part));
  }

  std::size_t add_node(const std::array<PathSpot, 2>& spots, double gap, PathJoint joint = PathJoint::plain) {
    graph_.nodes.push_back({spots, gap, joint, paths_[0] == paths_[1] && is_trivial(spots)});
    row_.push_back(graph_.nodes.size() - 1);
    return row_.back();
  }

  void add_joint(std::size_t side, std::size_t joint) {
    const PathPieces& path = *paths_[side];
    if (path.curve.closed()) joint %= path.size();
    const std::array key{side, joint, pair_[1 - side]};
    if (const auto known = joints_.find(key); known != joints_.end()) {
      row_.push_back(known->second);
      joints_.erase(known);
      return;
    }
    std::array<PathSpot, 2> spots{};
    spots[side] = path.joint_spot(joint);
    const PathPiece::Foot foot = piece(1 - side).foot(path.point(spots[side]));
    spots[1 - side] = {pair_[1 - side], foot.share};
    if (abs(foot.gap) <= widths_.part) joints_[key] = add_node(spots, abs(foot.gap), path.joint(joint));
  }

  void link(std::size_t from, std::size_t to) {
    const double length = (piece(0).point(share_of(from)) - piece(0).point(share_of(to))).norm();
    // Where both paths turn a corner together, a piece before it touches one after it, whichever way those run.
    const bool slight =
        length <= 2 * widths_.part && std::min(piece(0).chord.norm(), piece(1).chord.norm()) > 4 * widths_.part;
    graph_.links.push_back({{from, to}, slight ? 0 : piece(0).chord.dot(piece(1).chord) >= 0 ? 1 : -1});
  }

  ContactGraph& graph_;
  const std::array<const PathPieces*, 2>& paths_;
  const ContactWidths& widths_;
  std::array<std::size_t, 2> pair_{};
  /// The nodes of that pair.
  std::vector<std::size_t> row_;
  /// By the path, its joint and the other's piece: the nodes that one more pair may share.
  std::map<std::array<std::size_t, 3>, std::size_t> joints_;
};

}  // namespace

ContactGraph::ContactGraph(const PathPieces& a, const PathPieces& b, const ContactWidths& within)
    : paths{&a, &b}, widths(within) {
  GraphBuilder builder(*this);
  // Twice the width leaves room for rounding, and for what the pieces leave out.
  for (const std::array<std::size_t, 2>& pair : near_pieces(a, b, 2 * widths.part)) builder.add_pair(pair);
}

}  // namespace segre::detail
