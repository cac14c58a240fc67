#include "model/vertices.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "model/box_pairs.hpp"
#include "model/parallel.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Candidates within this share of the vertex tolerance are all but the same.
constexpr double same_share = 1.0 / 16;

struct Entry {
  /// Along a direction that no model is special to.
  double key;
  const Candidate* candidate;
};

struct Group {
  Vector3 mean;
  SmallVector<const Candidate*, 4> members;
  /// That of its first member.
  double key;

  void absorb(Group& other) {
    const auto count = static_cast<double>(members.size());
    mean += (other.mean - mean) * (1 - count / (count + static_cast<double>(other.members.size())));
    members.append(std::exchange(other.members, {}));
  }
};

/// Candidates that are all but the same come first, so that a vertex of many edges makes few pairs.
std::vector<Group> first_groups(std::span<const Entry> entries, double reach) {
  std::vector<Group> groups;
  for (const Entry& entry : entries) {
    checkpoint(step_work / 10);
    Group single{entry.candidate->position, {entry.candidate}, entry.key};
    const auto out_of_reach = [&](const Group& group) { return entry.key - group.key > reach; };
    const auto same = std::find_if(groups.rbegin(), groups.rend(), [&](const Group& group) {
      return out_of_reach(group) || (group.members[0]->position - single.mean).norm() <= reach;
    });
    same != groups.rend() && !out_of_reach(*same) ? same->absorb(single) : groups.push_back(std::move(single));
  }
  return groups;
}

/// False if no two are near enough.
bool merge_nearest(std::vector<Group>& groups, double tolerance) {
  if (groups.size() < 2) return false;
  std::vector<Box> places;
  places.reserve(groups.size());
  for (const Group& group : groups) places.push_back({group.mean, group.mean});
  std::vector<std::array<std::size_t, 2>> pairs = meeting_boxes(places, tolerance);
  const auto gap = [&](const std::array<std::size_t, 2>& pair) {
    return (groups[pair[0]].mean - groups[pair[1]].mean).norm();
  };
  std::ranges::stable_sort(pairs, {}, gap);
  for (const std::array<std::size_t, 2>& pair : pairs) {
    if (!groups[pair[0]].members.empty() && !groups[pair[1]].members.empty() && gap(pair) <= tolerance)
      groups[pair[0]].absorb(groups[pair[1]]);
  }
  return std::erase_if(groups, [](const Group& group) { return group.members.empty(); }) > 0;
}

/// From a parameter near it.
double foot_of(const Curve& curve, const Vector3& x, double t) {
  const auto [first, last] = curve.domain();
  for (int k = 0; k < (curve.kind() == CurveKind::line ? 1 : 2); ++k) {
    const Derivatives at = curve.derivatives(t);
    const double next = t + (x - at.point).dot(at.first) / at.first.squaredNorm();
    if (std::isfinite(next)) t = curve.closed() ? wrapped(next, first, last - first) : std::clamp(next, first, last);
  }
  return t;
}

Vertex vertex_of(const Group& group, const std::vector<Edge>& edges, double tolerance) {
  SmallVector<Vertex::OnEdge, 16> passages;
  for (const Candidate* candidate : group.members) passages.append(candidate->on);
  std::ranges::sort(passages, {}, [](const Vertex::OnEdge& on) { return std::tuple(on.edge, on.curve, on.parameter); });
  SmallVector<Vertex::OnEdge, 16> distinct;
  SmallVector<std::size_t, 16> surfaces;
  for (const Vertex::OnEdge& on : passages) {
    const Curve& curve = edges[on.edge].curves[on.curve];
    // A curve that goes away and comes back passes twice.
    const auto same = [&](const Vertex::OnEdge& known) {
      if (known.edge != on.edge || known.curve != on.curve) return false;
      if (curve.kind() == CurveKind::line) return true;
      const double t = curve.closed() ? nearest_turn(on.parameter, known.parameter, period_of(curve)) : on.parameter;
      return (curve.point((known.parameter + t) / 2) - group.mean).norm() <= 4 * tolerance;
    };
    if (std::any_of(distinct.end() - std::min<std::size_t>(distinct.size(), 4), distinct.end(), same)) continue;
    distinct.push_back({on.edge, on.curve, foot_of(curve, group.mean, on.parameter)});
    surfaces.append(edges[on.edge].surfaces);
  }
  std::ranges::sort(surfaces);
  return {group.mean,
          {surfaces.begin(), std::unique(surfaces.begin(), surfaces.end())},
          {distinct.begin(), distinct.end()}};
}

}  // namespace

std::vector<Vertex> merge(const std::vector<std::vector<Candidate>>& candidates, const std::vector<Edge>& edges,
                          double tolerance, const Batch& batch) {
  constexpr std::size_t entries_per_task = 1024;
  const Batch quiet{.threads = batch.threads};
  const Vector3 direction = unit(Vector3(std::numbers::e, std::numbers::sqrt2, std::numbers::inv_pi));
  std::vector<std::size_t> starts{0};
  for (const std::vector<Candidate>& some : candidates) starts.push_back(starts.back() + some.size());
  std::vector<Entry> entries = parallel_vector<Entry>(starts.back(), batch);
  parallel_for(candidates.size(), quiet, [&](std::size_t i) {
    for (std::size_t k = 0; k < candidates[i].size(); ++k)
      entries[starts[i] + k] = {direction.dot(candidates[i][k].position), &candidates[i][k]};
  });
  parallel_sort(entries, batch, [](const Entry& a, const Entry& b) {
    return a.key != b.key ? a.key < b.key
                          : std::ranges::lexicographical_compare(a.candidate->position, b.candidate->position);
  });
  // Runs of candidates with a gap between them are independent.
  const auto run_end = [&](std::size_t i) {
    while (++i < entries.size() && entries[i].key - entries[i - 1].key <= tolerance) {
    }
    return std::min(i, entries.size());
  };
  starts = {0};
  while (starts.back() < entries.size()) starts.push_back(run_end(starts.back() + entries_per_task));
  std::vector<std::vector<Vertex>> parts(starts.size() - 1);
  parallel_for(parts.size(), quiet, [&](std::size_t i) {
    for (std::size_t first = starts[i], last = 0; first < starts[i + 1]; first = last) {
      last = run_end(first);
      std::vector<Group> groups = first_groups({&entries[first], last - first}, same_share * tolerance);
      // Each round leaves the groups more than half the next one's reach apart, so each is in few pairs.
      for (const double share : {2 * same_share, 4 * same_share, 8 * same_share, 1.0}) {
        while (merge_nearest(groups, share * tolerance)) {
        }
      }
      for (const Group& group : groups) parts[i].push_back(vertex_of(group, edges, tolerance));
    }
  });
  starts = {0};
  for (const std::vector<Vertex>& part : parts) starts.push_back(starts.back() + part.size());
  std::vector<Vertex> vertices = parallel_vector<Vertex>(starts.back(), batch);
  parallel_for(parts.size(), quiet, [&](std::size_t i) {
    std::ranges::move(std::exchange(parts[i], {}), vertices.begin() + static_cast<std::ptrdiff_t>(starts[i]));
  });
  return vertices;
}

}  // namespace segre::detail
