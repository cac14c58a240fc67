// The candidates for vertices that lie where two edges are tangent.
#include "geometry/curves/evaluate.hpp"
#include "model/parallel.hpp"
#include "model/vertices.hpp"

namespace segre::detail {
namespace {

/// Noise moves a crossing by itself over the sine, and the vertex tolerance is a few times the noise. So a crossing
/// with a sine above this stays within it.
constexpr double firm_sine = 0.25;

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
    if ((curves_[1]->point(curves_[1]->nearest_parameter(halfway)) - halfway).norm() > tolerance_ / 2)
      return std::nullopt;
    return moved;
  }

 private:
  const Candidate& candidate_;
  double tolerance_;
  std::array<const Curve*, 2> curves_;
};

/// The nearest firm candidate that will do. Failing that, the middle of all that will, as they are equally poor.
Candidate settled(const Candidate& own, const std::vector<const Candidate*>& others, const std::vector<Edge>& edges,
                  double tolerance) {
  const Tangency tangency(own, edges, tolerance);
  std::optional<Candidate> best;
  const auto gap = [&](const Vector3& place) { return (place - own.position).norm(); };
  std::array<Vector3, 2> span{own.position, own.position};
  for (const Candidate* other : others) {
    const bool firm = other->sine >= firm_sine;
    if (other == &own || (best && (!firm || gap(other->position) >= gap(best->position)))) continue;
    const std::optional<Candidate> moved = tangency.moved_to(other->position);
    if (moved && firm) best = moved;
    if (!moved || firm) continue;
    const std::size_t nearer = (span[0] - other->position).norm() < (span[1] - other->position).norm() ? 0 : 1;
    if ((span[1 - nearer] - other->position).norm() > (span[0] - span[1]).norm()) span[nearer] = other->position;
  }
  if (best || span[0] == span[1]) return best.value_or(own);
  return tangency.moved_to((span[0] + span[1]) / 2).value_or(own);
}

}  // namespace

void settle_tangencies(std::vector<std::vector<Candidate>>& candidates, const std::vector<Edge>& edges,
                       double tolerance, const Batch& batch) {
  std::vector<Candidate*> shallow;
  each_entry(candidates, [&](Candidate& candidate) {
    if (!(candidate.sine >= firm_sine)) shallow.push_back(&candidate);
  });
  if (shallow.empty()) return;
  Buckets<const Candidate*> by_edge(edges.size(), batch, [&](const auto& add) {
    each_entry(candidates, [&](const Candidate& candidate) {
      for (const Vertex::OnEdge& on : candidate.on) add(on.edge, &candidate);
    });
  });
  std::vector<Candidate> moved(shallow.size());
  parallel_for(shallow.size(), {.threads = batch.threads}, [&](std::size_t i) {
    std::vector<const Candidate*> others;
    for (const Vertex::OnEdge& on : shallow[i]->on)
      others.insert(others.end(), by_edge[on.edge].begin(), by_edge[on.edge].end());
    moved[i] = settled(*shallow[i], others, edges, tolerance);
  });
  for (std::size_t i = 0; i < shallow.size(); ++i) *shallow[i] = moved[i];
}

}  // namespace segre::detail
