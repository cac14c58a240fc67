#include "model/solid/select.hpp"

#include <map>

#include "geometry/region.hpp"
#include "model/parallel.hpp"
#include "model/solid/parity.hpp"
#include "model/solid/regions.hpp"

namespace segre::detail {
namespace {

using ArcList = std::vector<std::size_t>;

/// What one carrier says. Its regions are numbered from 0.
struct Evidence {
  /// Arcs that run along each other, and the regions on either side of them.
  struct Bundle {
    ArcList arcs;
    IndexPair regions{};
  };
  /// What the points of one given face say of a region: it has the most of them, more than strays would be, or a few.
  enum class Weight { most, many, few };
  struct Support {
    std::size_t region;
    std::size_t points;
    Weight weight;
  };

  std::vector<Bundle> bundles;
  /// The arcs that end at each vertex.
  std::map<std::size_t, ArcList> corners;
  /// Arcs on another sheet, or with a loose end.
  ArcList useless;
  std::vector<Support> supports;
  /// For each region, the length of its border in spacings of the points. On a closed sheet a short border may enclose
  /// nearly all of it, so there it is at least that of a disc with the region's area.
  std::vector<double> sizes;
  /// Whether its arcs fail to enclose its points, so that it says nothing about them.
  bool open = false;
};

std::map<std::size_t, ArcList> corners_among(const ArcList& own, const std::vector<CandidateArc>& arcs) {
  std::map<std::size_t, ArcList> corners;
  for (const std::size_t arc : own) {
    if (const std::optional<IndexPair>& ends = arcs[arc].vertices) {
      for (const std::size_t vertex : *ends) corners[vertex].push_back(arc);
    }
  }
  return corners;
}

/// Takes out each arc that is alone at a vertex, until there is none.
void remove_loose_ends(ArcList& own, const std::vector<CandidateArc>& arcs, Evidence& out) {
  out.corners = corners_among(own, arcs);
  ArcList pending;
  for (const auto& [vertex, at] : out.corners) pending.push_back(vertex);
  while (!pending.empty()) {
    const ArcList at = out.corners[pending.back()];
    pending.pop_back();
    if (at.size() != 1) continue;
    out.useless.push_back(at[0]);
    for (const std::size_t vertex : arcs[at[0]].vertices.value()) {
      std::erase(out.corners[vertex], at[0]);
      pending.push_back(vertex);
    }
  }
  std::ranges::sort(out.useless);
  std::erase_if(own, [&](std::size_t arc) { return std::ranges::binary_search(out.useless, arc); });
}

bool run_together(const Curve& a, const Curve& b, double tolerance) {
  return std::ranges::all_of(std::array{0.5, 0.2, 0.8}, [&](double share) {
    const Vector3 x = a.point(std::lerp(a.domain().first, a.domain().second, share));
    return (b.point(b.nearest_parameter(x)) - x).norm() <= tolerance;
  });
}

std::vector<Evidence::Bundle> bundles_of(const ArcList& own, const std::vector<CandidateArc>& arcs, double tolerance) {
  std::vector<Evidence::Bundle> bundles;
  // Those that run together have the same vertices, or are whole loops in the same place.
  std::map<std::optional<IndexPair>, std::multimap<double, std::size_t>> known;
  for (const std::size_t arc : own) {
    std::optional<IndexPair> ends = arcs[arc].vertices;
    if (ends) std::ranges::sort(*ends);
    const double place = ends ? 0 : arcs[arc].curve.bounding_box().low.dot(Vector3(0.48, 0.6, 0.64));
    std::multimap<double, std::size_t>& same_ends = known[ends];
    const auto last = same_ends.upper_bound(place + 2 * tolerance);
    const auto found = std::find_if(same_ends.lower_bound(place - 2 * tolerance), last, [&](const auto& entry) {
      return run_together(arcs[arc].curve, arcs[bundles[entry.second].arcs[0]].curve, tolerance);
    });
    if (found != last) {
      bundles[found->second].arcs.push_back(arc);
      continue;
    }
    same_ends.emplace(place, bundles.size());
    bundles.push_back({{arc}});
  }
  return bundles;
}

Evidence evidence_of(const Carrier& carrier, ArcList own, const Candidates& candidates, double tolerance) {
  const std::vector<CandidateArc>& arcs = candidates.arcs;
  Evidence out;
  std::vector<const Curve*> curves;
  for (const std::size_t arc : own) curves.push_back(&arcs[arc].curve);
  const FaceChart chart(carrier.surface, carrier.samples[0], curves, tolerance);
  std::erase_if(own, [&](std::size_t arc) {
    if (chart.holds(arcs[arc].curve.point(middle(arcs[arc].curve.domain())))) return false;
    out.useless.push_back(arc);
    return true;
  });
  remove_loose_ends(own, arcs, out);
  out.bundles = bundles_of(own, arcs, tolerance);
  std::vector<const CandidateArc*> distinct;
  for (const Evidence::Bundle& bundle : out.bundles) distinct.push_back(&arcs[bundle.arcs[0]]);
  Regions regions(chart, distinct, candidates.vertices, tolerance);

  std::vector<std::vector<std::size_t>> found(carrier.samples.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    for (const Vector3& point : carrier.samples[k]) {
      if (const std::optional<std::size_t> region = regions.look_from(point)) found[k].push_back(*region);
    }
  }
  const std::vector<double> areas = chart.closed ? regions.rough_areas() : std::vector<double>();
  for (const std::vector<std::size_t>& of_face : found) {
    std::map<std::size_t, std::size_t> counts;
    for (const std::size_t region : of_face) ++counts[regions.current(region)];
    const auto top = std::ranges::max_element(counts, {}, [](const auto& count) { return count.second; });
    for (const auto& [region, points] : counts) {
      using enum Evidence::Weight;
      out.supports.push_back({region, points,
                              region == top->first                         ? most
                              : points * points_per_stray > of_face.size() ? many
                                                                           : few});
    }
    out.open = out.open || (top != counts.end() && top->first == Regions::unbounded);
  }
  out.sizes.resize(regions.size());
  for (std::size_t k = 0; k < out.bundles.size(); ++k) {
    out.bundles[k].regions = {regions.beside(k, true), regions.beside(k, false)};
    for (const std::size_t region : out.bundles[k].regions) out.sizes[region] += regions.trace(k).length;
  }
  for (std::size_t k = 0; k < areas.size(); ++k) out.sizes[k] = std::max(out.sizes[k], sqrt(4 * pi * areas[k]));
  // A single point stands for the whole of the largest region.
  const double spacing = spacing_of(carrier.samples[0]);
  const double step = spacing > 0 ? spacing : std::max(std::ranges::max(out.sizes), tolerance);
  for (double& size : out.sizes) size /= step;
  return out;
}

/// The unknowns are the regions of each carrier in turn, and then the arcs.
std::vector<bool> solve_for_arcs(const std::vector<Evidence>& evidence, std::size_t arc_count) {
  std::vector<std::size_t> starts{0};
  for (const Evidence& one : evidence) starts.push_back(starts.back() + one.sizes.size());
  const auto unknowns = [&](ArcList arcs) {
    for (std::size_t& arc : arcs) arc += starts.back();
    return arcs;
  };
  ParitySystem system(starts.back() + arc_count);
  std::vector<std::size_t> points(starts.back());
  const auto require_supported = [&](Evidence::Weight weight) {
    for (std::size_t i = 0; i < evidence.size(); ++i) {
      for (const Evidence::Support& support : evidence[i].supports) {
        if (support.weight != weight || evidence[i].open) continue;
        system.require({starts[i] + support.region}, true);
      }
    }
  };
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    if (evidence[i].open) continue;
    system.require({starts[i] + Regions::unbounded}, false);
    for (const std::size_t unknown : unknowns(evidence[i].useless)) system.require({unknown}, false);
    for (const Evidence::Support& support : evidence[i].supports) points[starts[i] + support.region] += support.points;
  }
  require_supported(Evidence::Weight::most);
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    if (evidence[i].open) continue;
    for (const auto& [vertex, at] : evidence[i].corners) system.require(unknowns(at), false);
    for (const Evidence::Bundle& bundle : evidence[i].bundles) {
      std::vector<std::size_t> sum = unknowns(bundle.arcs);
      for (const std::size_t region : bundle.regions) sum.push_back(starts[i] + region);
      system.require(sum, false);
    }
  }
  require_supported(Evidence::Weight::many);
  // Where one of several regions without points must be in a face, it is the one that would hold the fewest.
  std::vector<std::pair<double, std::size_t>> bare;
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    for (std::size_t k = 0; k < evidence[i].sizes.size(); ++k) {
      if (evidence[i].sizes[k] > 0 && points[starts[i] + k] == 0)
        bare.emplace_back(evidence[i].sizes[k], starts[i] + k);
    }
  }
  std::ranges::sort(bare, std::greater());
  for (const auto& [size, region] : bare) system.require({region}, false);
  require_supported(Evidence::Weight::few);
  const std::vector<bool> values = system.solution();
  return {values.begin() + static_cast<std::ptrdiff_t>(starts.back()), values.end()};
}

/// Whether one arc starts where another ends, on the same passage of their curve through the vertex.
bool follows(const Candidates& candidates, std::size_t before, std::size_t after) {
  const CandidateArc& a = candidates.arcs[before];
  const CandidateArc& b = candidates.arcs[after];
  if (a.parent != b.parent || !a.vertices) return false;
  const auto own = [&](std::size_t k) { return k < candidates.arcs.size() && candidates.arcs[k].parent == a.parent; };
  return after == before + 1 || (candidates.parents[a.parent].closed() && !own(before + 1) && !own(after - 1));
}

/// A vertex is dropped if every edge just passes through it, and each between another pair of carriers.
std::vector<bool> staying_vertices(const Candidates& candidates, const std::vector<bool>& used) {
  std::map<std::pair<std::size_t, IndexPair>, std::array<ArcList, 2>> ends;
  for (std::size_t k = 0; k < used.size(); ++k) {
    const CandidateArc& arc = candidates.arcs[k];
    for (std::size_t end = 0; end < 2 && used[k] && arc.vertices; ++end)
      ends[{(*arc.vertices)[end], arc.carriers}][end].push_back(k);
  }
  std::vector<bool> stays(candidates.vertices.size());
  for (const auto& [place, at] : ends) {
    const auto& [leaving, arriving] = at;
    if (leaving.size() != 1 || arriving.size() != 1 || !follows(candidates, arriving[0], leaving[0]))
      stays[place.first] = true;
  }
  return stays;
}

}  // namespace

std::vector<CandidateArc> joined_along_curves(const Candidates& candidates, const std::vector<bool>& used) {
  const std::vector<bool> stays = staying_vertices(candidates, used);
  const auto continues = [&](const CandidateArc& a, const CandidateArc& b) {
    return a.vertices && b.vertices && (*a.vertices)[1] == (*b.vertices)[0] && !stays[(*a.vertices)[1]];
  };
  const auto append = [](CandidateArc& a, const CandidateArc& b) {
    set_domain(a.curve, {a.curve.domain().first, a.curve.domain().second + 2 * half_width(b.curve.domain())});
    a.vertices.value()[1] = b.vertices.value()[1];
  };
  std::vector<CandidateArc> edges;
  for (std::size_t k = 0; k < used.size();) {
    const std::size_t parent = candidates.arcs[k].parent;
    const std::size_t first = edges.size();
    for (; k < used.size() && candidates.arcs[k].parent == parent; ++k) {
      if (!used[k]) continue;
      edges.size() > first&& continues(edges.back(), candidates.arcs[k]) ? append(edges.back(), candidates.arcs[k])
                                                                         : edges.push_back(candidates.arcs[k]);
    }
    if (edges.size() == first || !candidates.parents[parent].closed() || !continues(edges.back(), edges[first]))
      continue;
    if (edges.size() == first + 1) {
      edges.back() = {candidates.parents[parent], parent, edges.back().carriers, std::nullopt};
    } else {
      append(edges.back(), edges[first]);
      edges.erase(edges.begin() + static_cast<std::ptrdiff_t>(first));
    }
  }
  return edges;
}

std::vector<std::vector<std::size_t>> arcs_by_carrier(const std::vector<CandidateArc>& arcs, std::size_t carriers) {
  std::vector<ArcList> own(carriers);
  for (std::size_t k = 0; k < arcs.size(); ++k) {
    for (const std::size_t carrier : arcs[k].carriers) own[carrier].push_back(k);
  }
  return own;
}

std::vector<bool> select_arcs(const Carriers& carriers, const Candidates& candidates, double vertex_tolerance,
                              const Batch& batch) {
  const std::vector<ArcList> own = arcs_by_carrier(candidates.arcs, carriers.all.size());
  std::vector<Evidence> evidence(own.size());
  parallel_for(own.size(), {.threads = batch.threads}, [&](std::size_t i) {
    evidence[i] = evidence_of(carriers.all[i], own[i], candidates, vertex_tolerance);
  });
  return solve_for_arcs(evidence, candidates.arcs.size());
}

}  // namespace segre::detail
