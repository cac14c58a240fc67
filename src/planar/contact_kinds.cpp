// Tells the overlaps among the contacts of two paths, and finds the point that stands for each of the others.
#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "model/disjoint_sets.hpp"
#include "planar/contact_graph.hpp"
#include "planar/internals.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Calls `visit` with the members of each set that are among `members`, in the order of `key`.
template <class Key, class Visit>
void each_set(std::vector<std::size_t> members, DisjointSets& sets, Key key, Visit visit) {
  std::ranges::sort(members, {}, [&](std::size_t i) { return std::pair(sets.find(i), key(i)); });
  for (auto first = members.begin(), last = first; first != members.end(); first = last) {
    checkpoint();
    last = std::find_if(first, members.end(), [&](std::size_t i) { return sets.find(i) != sets.find(*first); });
    visit(std::span<const std::size_t>(first, last));
  }
}

class ContactKinds {
 public:
  explicit ContactKinds(const ContactGraph& graph)
      : graph_(graph),
        nodes_(graph.nodes),
        widths_(graph.widths),
        contacts_(nodes_.size()),
        overlapping_(nodes_.size()) {
    for (const ContactGraph::Link& link : graph.links) {
      const auto [from, to] = link.nodes;
      if (!nodes_[from].trivial && !nodes_[to].trivial) contacts_.join(from, to);
    }
    for (const int sense : {1, -1}) add_overlaps(sense);
    add_points();
  }

  planar::PathIntersection out;

 private:
  [[nodiscard]] double parameter(std::size_t node, std::size_t side) const {
    return graph_.paths[side]->parameter(nodes_[node].spots[side]);
  }

  [[nodiscard]] double greater_gap(const ContactGraph::Link& link) const {
    return std::max(nodes_[link.nodes[0]].gap, nodes_[link.nodes[1]].gap);
  }

  /// A chain is a part of a contact in which the paths keep one sense.
  void add_overlaps(int sense) {
    DisjointSets chains(nodes_.size());
    std::vector<double> gaps_after(nodes_.size());
    for (const ContactGraph::Link& link : graph_.links) {
      if (link.sense == -sense) continue;
      chains.join(link.nodes[0], link.nodes[1]);
      gaps_after[link.nodes[0]] = std::max(gaps_after[link.nodes[0]], greater_gap(link));
    }
    std::vector<std::size_t> all(nodes_.size());
    std::iota(all.begin(), all.end(), 0);
    const auto order = [&](std::size_t node) {
      return std::pair(nodes_[node].spots[0], sense * static_cast<double>(nodes_[node].spots[1].piece));
    };
    each_set(std::move(all), chains, order, [&](std::span<const std::size_t> chain) {
      const auto plain = [&](std::size_t node) { return nodes_[node].joint == PathJoint::plain; };
      // Two arcs that share a stretch go on together, so an overlap begins and ends at a knot.
      while (!chain.empty() && plain(chain.front())) chain = chain.subspan(1);
      while (!chain.empty() && plain(chain.back())) chain = chain.first(chain.size() - 1);
      if (chain.size() > 1 && is_overlap(chain, gaps_after)) add_overlap(chain);
    });
  }

  /// A crossing or a tangency is a contact of some length too, and may hold knots. An overlap is exact between two
  /// knots, or runs between two corners that are well apart, or is longer than a tangency is.
  [[nodiscard]] bool is_overlap(std::span<const std::size_t> chain, const std::vector<double>& gaps_after) const {
    const PathPieces& path = *graph_.paths[0];
    const auto position = [&](std::size_t node) { return path.point(nodes_[node].spots[0]); };
    double length = 0;
    double first_corner = infinity;
    double exact_from = infinity;
    Vector3 last = position(chain.front());
    for (const std::size_t node : chain) {
      const Vector3 x = position(node);
      length += (x - std::exchange(last, x)).norm();
      if (nodes_[node].joint == PathJoint::corner) {
        if (length - first_corner > least_overlap * widths_.touch) return true;
        first_corner = std::min(first_corner, length);
      }
      if (nodes_[node].joint != PathJoint::plain) {
        if (length - exact_from > 2 * widths_.part) return true;
        exact_from = std::min(exact_from, length);
      }
      if (gaps_after[node] > 4 * widths_.rounding) exact_from = infinity;
    }
    const double size = std::min(diagonal(path.box), diagonal(graph_.paths[1]->box));
    return length > std::max(contact_width(widths_.touch, size), least_overlap * widths_.touch);
  }

  void add_overlap(std::span<const std::size_t> chain) {
    const Curve& second = graph_.paths[1]->curve;
    std::array<double, 2> ends{parameter(chain.front(), 1), parameter(chain.front(), 1)};
    for (const std::size_t node : chain) {
      ends[1] = second.closed() ? nearest_turn(parameter(node, 1), ends[1], period_of(second)) : parameter(node, 1);
      overlapping_[contacts_.find(node)] = true;
    }
    out.overlaps.push_back({{parameter(chain.front(), 0), parameter(chain.back(), 0)}, ends});
  }

  /// The nodes from which the gap rises by more than rounding before it falls lower. From the two sides of a cusp it
  /// only falls, to a trivial node. Links are taken lowest first, and each set of nodes is known by its lowest.
  [[nodiscard]] std::vector<std::size_t> local_minima() const {
    const auto height = [&](std::size_t node) { return std::pair(nodes_[node].trivial ? -1 : nodes_[node].gap, node); };
    std::vector<ContactGraph::Link> links = graph_.links;
    std::ranges::stable_sort(links, {}, [&](const ContactGraph::Link& link) { return greater_gap(link); });
    DisjointSets basins(nodes_.size());
    std::vector<std::size_t> lowest(nodes_.size());
    std::iota(lowest.begin(), lowest.end(), 0);
    std::vector<std::size_t> minima = lowest;
    std::vector<bool> shallow(nodes_.size());
    for (const ContactGraph::Link& link : links) {
      std::size_t low = lowest[basins.find(link.nodes[0])];
      std::size_t high = lowest[basins.find(link.nodes[1])];
      if (height(high) < height(low)) std::swap(low, high);
      if (low == high) continue;
      shallow[high] = greater_gap(link) - nodes_[high].gap <= 4 * widths_.rounding;
      basins.join(low, high);
      lowest[basins.find(low)] = low;
    }
    std::erase_if(minima, [&](std::size_t node) {
      return shallow[node] || nodes_[node].trivial || nodes_[node].gap > widths_.touch;
    });
    return minima;
  }

  void add_points() {
    const auto order = [&](std::size_t node) { return nodes_[node].spots; };
    each_set(local_minima(), contacts_, order, [&](std::span<const std::size_t> minima) {
      const std::size_t node = minima[(minima.size() - 1) / 2];
      if (overlapping_[contacts_.find(node)]) return;
      const auto& [first, second] = nodes_[node].spots;
      const Vector3 position = (graph_.paths[0]->point(first) + graph_.paths[1]->point(second)) / 2;
      out.points.push_back({position.head<2>(), {parameter(node, 0), parameter(node, 1)}, {}, minima.size() > 1});
    });
  }

  const ContactGraph& graph_;
  const std::vector<ContactGraph::Node>& nodes_;
  const ContactWidths& widths_;
  DisjointSets contacts_;
  std::vector<bool> overlapping_;
};

}  // namespace

planar::PathIntersection contacts_of(const ContactGraph& graph) { return std::move(ContactKinds(graph).out); }

}  // namespace segre::detail
