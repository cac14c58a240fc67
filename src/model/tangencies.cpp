// The candidates for vertices that lie where two edges are tangent.
#include "geometry/curves/evaluate.hpp"
#include "model/parallel.hpp"
#include "model/vertices.hpp"

namespace segre::detail {
namespace {

/// Noise moves a crossing by itself over the sine, and the vertex tolerance is a few times the noise. So a crossing
/// with a sine above this stays within it.
constexpr double firm_sine = 0.25;

bool is_firm(const Candidate& candidate) { return candidate.sine >= firm_sine; }

/// A candidate on one of its two curves. Those of an edge are sorted by their row, and then along the curve.
struct Station {
  /// The curve, and whether the candidate is firm.
  std::pair<std::size_t, bool> row;
  double parameter;
  const Candidate* candidate;
};

/// The stations of one row, from a place on their curve in one direction.
class Onward {
 public:
  Onward(std::span<const Station> of_edge, const Vertex::OnEdge& from, bool firm, bool forward, bool closed)
      : row_(std::ranges::lower_bound(of_edge, std::pair(from.curve, firm), {}, &Station::row),
             std::ranges::upper_bound(of_edge, std::pair(from.curve, firm), {}, &Station::row)),
        start_(std::ranges::lower_bound(row_, from.parameter, {}, &Station::parameter) - row_.begin()),
        forward_(forward),
        size_(closed    ? row_.size()
              : forward ? row_.size() - start_
                        : start_) {}

  [[nodiscard]] std::size_t size() const { return size_; }
  const Candidate& operator[](std::size_t k) const {
    return *row_[(forward_ ? start_ + k : start_ + row_.size() - 1 - k) % row_.size()].candidate;
  }

 private:
  std::span<const Station> row_;
  std::size_t start_;
  bool forward_;
  std::size_t size_;
};

class Tangency {
 public:
  Tangency(const Candidate& candidate, const std::vector<Edge>& edges, double tolerance)
      : candidate_(candidate),
        tolerance_(tolerance),
        curves_{&edges[candidate.on[0].edge].curves[candidate.on[0].curve],
                &edges[candidate.on[1].edge].curves[candidate.on[1].curve]} {}

  /// The candidate at another place, if both curves pass there and stay together on the way.
  [[nodiscard]] std::optional<Candidate> moved_to(const Vector3& place) const {
    Candidate moved = candidate_;
    moved.position = place;
    for (const std::size_t i : {0, 1}) {
      moved.on[i].parameter = curves_[i]->nearest_parameter(place);
      if ((curves_[i]->point(moved.on[i].parameter) - place).norm() > tolerance_) return std::nullopt;
    }
    const double start = candidate_.on[0].parameter;
    const double end = curves_[0]->closed() ? nearest_turn(moved.on[0].parameter, start, period_of(*curves_[0]))
                                            : moved.on[0].parameter;
    const Vector3 halfway = curves_[0]->point((start + end) / 2);
    if (distance_from(1, halfway) > tolerance_ / 2) return std::nullopt;
    return moved;
  }

  /// The candidate at the first station that will do, before the curves part.
  [[nodiscard]] std::optional<Candidate> nearest(const Onward& stations) const {
    for (std::size_t k = 0; k < stations.size() && !parted_at(stations[k].position); ++k) {
      if (std::optional<Candidate> moved = moved_to(stations[k].position)) return moved;
    }
    return std::nullopt;
  }

  /// The place of the last station that will do, by steps that double and then by bisection.
  [[nodiscard]] std::optional<Vector3> farthest(const Onward& stations) const {
    std::size_t good = 0;
    for (std::size_t k = 1; k <= stations.size() && !parted_at(stations[k - 1].position); k *= 2) {
      if (moved_to(stations[k - 1].position)) good = k;
    }
    for (std::size_t step = good / 2; step > 0; step /= 2) {
      if (good + step <= stations.size() && moved_to(stations[good + step - 1].position)) good += step;
    }
    return good > 0 ? std::optional(stations[good - 1].position) : std::nullopt;
  }

 private:
  [[nodiscard]] double distance_from(std::size_t side, const Vector3& x) const {
    return (curves_[side]->point(curves_[side]->nearest_parameter(x)) - x).norm();
  }

  [[nodiscard]] bool parted_at(const Vector3& x) const {
    return std::max(distance_from(0, x), distance_from(1, x)) > 2 * tolerance_;
  }

  const Candidate& candidate_;
  double tolerance_;
  std::array<const Curve*, 2> curves_;
};

/// The nearest firm candidate that will do. Failing that, the middle of all that will, as they are equally poor.
Candidate settled(const Candidate& own, Buckets<Station>& by_edge, const std::vector<Edge>& edges, double tolerance) {
  const Tangency tangency(own, edges, tolerance);
  const auto each_way = [&](bool firm, const auto& visit) {
    for (const Vertex::OnEdge& on : own.on) {
      for (const bool forward : {true, false})
        visit(Onward(by_edge[on.edge], on, firm, forward, edges[on.edge].curves[on.curve].closed()));
    }
  };
  std::optional<Candidate> best;
  const auto gap = [&](const Candidate& other) { return (other.position - own.position).norm(); };
  each_way(true, [&](const Onward& stations) {
    const std::optional<Candidate> moved = tangency.nearest(stations);
    if (moved && (!best || gap(*moved) < gap(*best))) best = moved;
  });
  if (best) return *best;
  std::array<Vector3, 2> span{own.position, own.position};
  each_way(false, [&](const Onward& stations) {
    const Vector3 place = tangency.farthest(stations).value_or(own.position);
    const std::size_t nearer = (span[0] - place).norm() < (span[1] - place).norm() ? 0 : 1;
    if ((span[1 - nearer] - place).norm() > (span[0] - span[1]).norm()) span[nearer] = place;
  });
  if (span[0] == span[1]) return own;
  return tangency.moved_to((span[0] + span[1]) / 2).value_or(own);
}

}  // namespace

void settle_tangencies(std::vector<std::vector<Candidate>>& candidates, const std::vector<Edge>& edges,
                       double tolerance, const Batch& batch) {
  std::vector<Candidate*> shallow;
  each_entry(candidates, [&](Candidate& candidate) {
    if (!is_firm(candidate)) shallow.push_back(&candidate);
  });
  if (shallow.empty()) return;
  Buckets<Station> by_edge(edges.size(), batch, [&](const auto& add) {
    each_entry(candidates, [&](const Candidate& candidate) {
      for (const Vertex::OnEdge& on : candidate.on)
        add(on.edge, Station{{on.curve, is_firm(candidate)}, on.parameter, &candidate});
    });
  });
  const Batch quiet{.threads = batch.threads};
  parallel_for(edges.size(), quiet, [&](std::size_t i) {
    std::ranges::stable_sort(by_edge[i], {}, [](const Station& at) { return std::pair(at.row, at.parameter); });
  });
  std::vector<Candidate> moved(shallow.size());
  parallel_for(shallow.size(), quiet,
               [&](std::size_t i) { moved[i] = settled(*shallow[i], by_edge, edges, tolerance); });
  for (std::size_t i = 0; i < shallow.size(); ++i) *shallow[i] = moved[i];
}

}  // namespace segre::detail
