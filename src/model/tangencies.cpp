// The candidates for vertices that lie where two edges are tangent.
#include "geometry/curves/evaluate.hpp"
#include "model/parallel.hpp"
#include "model/vertices.hpp"

namespace segre::detail {
namespace {

/// Noise moves a crossing by itself over the sine, and the vertex tolerance is a few times the noise. So a crossing
/// with a sine above this stays within it.
constexpr double firm_sine = 0.25;

/// A candidate on one of its two curves.
struct Station {
  std::size_t curve;
  double parameter;
  const Candidate* candidate;
};

bool is_firm(const Candidate& candidate) { return candidate.sine >= firm_sine; }

/// Sorts the stations of an edge, and returns one of each kind from those that are all but the same.
std::span<const Station> distinct(std::span<Station> stations, double reach) {
  std::ranges::stable_sort(stations, {}, [](const Station& at) { return std::pair(at.curve, at.parameter); });
  std::size_t count = 0;
  std::array<const Station*, 2> last{};
  for (const Station& station : stations) {
    const Station*& known = last[is_firm(*station.candidate) ? 1 : 0];
    if (known != nullptr && known->curve == station.curve &&
        (known->candidate->position - station.candidate->position).norm() <= reach)
      continue;
    known = &(stations[count++] = station);
  }
  return stations.first(count);
}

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

  /// Adds the stations of one of the two curves, each way from the candidate until the curves have parted.
  void add_stations(std::size_t side, std::span<const Station> of_edge, std::vector<const Candidate*>& out) const {
    const Vertex::OnEdge& on = candidate_.on[side];
    const auto stations = std::ranges::equal_range(of_edge, on.curve, {}, &Station::curve);
    const std::ptrdiff_t count = std::ssize(stations);
    const std::ptrdiff_t start =
        std::ranges::lower_bound(stations, on.parameter, {}, &Station::parameter) - stations.begin();
    for (const std::ptrdiff_t step : {1, -1}) {
      for (std::ptrdiff_t k = step > 0 ? start : start - 1; std::abs(k - start) <= count; k += step) {
        if (!curves_[side]->closed() && (k < 0 || k >= count)) break;
        const Candidate* other = stations[(k + count) % count].candidate;
        if (distance_from(1 - side, other->position) > 2 * tolerance_) break;
        out.push_back(other);
      }
    }
  }

 private:
  [[nodiscard]] double distance_from(std::size_t side, const Vector3& x) const {
    return (curves_[side]->point(curves_[side]->nearest_parameter(x)) - x).norm();
  }

  const Candidate& candidate_;
  double tolerance_;
  std::array<const Curve*, 2> curves_;
};

/// The nearest firm candidate that will do. Failing that, the middle of all that will, as they are equally poor.
Candidate settled(const Candidate& own, const std::vector<std::span<const Station>>& stations,
                  const std::vector<Edge>& edges, double tolerance) {
  const Tangency tangency(own, edges, tolerance);
  std::vector<const Candidate*> others;
  for (const std::size_t side : {0, 1}) tangency.add_stations(side, stations[own.on[side].edge], others);
  std::optional<Candidate> best;
  const auto gap = [&](const Vector3& place) { return (place - own.position).norm(); };
  std::array<Vector3, 2> span{own.position, own.position};
  for (const Candidate* other : others) {
    const bool firm = is_firm(*other);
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
    if (!is_firm(candidate)) shallow.push_back(&candidate);
  });
  if (shallow.empty()) return;
  Buckets<Station> by_edge(edges.size(), batch, [&](const auto& add) {
    each_entry(candidates, [&](const Candidate& candidate) {
      for (const Vertex::OnEdge& on : candidate.on) add(on.edge, Station{on.curve, on.parameter, &candidate});
    });
  });
  const Batch quiet{.threads = batch.threads};
  std::vector<std::span<const Station>> stations(edges.size());
  parallel_for(edges.size(), quiet, [&](std::size_t i) { stations[i] = distinct(by_edge[i], same_share * tolerance); });
  std::vector<Candidate> moved(shallow.size());
  parallel_for(shallow.size(), quiet,
               [&](std::size_t i) { moved[i] = settled(*shallow[i], stations, edges, tolerance); });
  for (std::size_t i = 0; i < shallow.size(); ++i) *shallow[i] = moved[i];
}

}  // namespace segre::detail
