#include "model/solid/faces.hpp"

#include <map>

#include "model/solid/parity.hpp"

namespace segre::detail {
namespace {

std::vector<const CandidateArc*> pointers_to(const std::vector<std::size_t>& own,
                                             const std::vector<CandidateArc>& edges) {
  std::vector<const CandidateArc*> chosen(own.size());
  std::ranges::transform(own, chosen.begin(), [&](std::size_t k) { return &edges[k]; });
  return chosen;
}

std::vector<const Curve*> curves_of(const std::vector<const CandidateArc*>& edges) {
  std::vector<const Curve*> curves(edges.size());
  std::ranges::transform(edges, curves.begin(), [](const CandidateArc* edge) { return &edge->curve; });
  return curves;
}

/// The edges that end at a vertex where an odd number do.
std::vector<std::size_t> loose_edges(const std::vector<const CandidateArc*>& edges) {
  std::map<std::size_t, std::vector<std::size_t>> ends;
  for (std::size_t k = 0; k < edges.size(); ++k) {
    if (const std::optional<IndexPair>& vertices = edges[k]->vertices) {
      for (const std::size_t vertex : *vertices) ends[vertex].push_back(k);
    }
  }
  std::vector<std::size_t> loose;
  for (const auto& [vertex, at] : ends) {
    if (at.size() % 2 == 1) loose.insert(loose.end(), at.begin(), at.end());
  }
  std::ranges::sort(loose);
  loose.erase(std::unique(loose.begin(), loose.end()), loose.end());
  return loose;
}

}  // namespace

CarrierFaces::CarrierFaces(const Carriers& carriers, std::size_t index, const std::vector<std::size_t>& own,
                           const std::vector<CandidateArc>& edges, const std::vector<Vector3>& vertices,
                           const Vector3& origin, double tolerance)
    : edges_(pointers_to(own, edges)),
      vertices_(&vertices),
      chart_(carriers.all[index].surface, carriers.all[index].samples[0], curves_of(edges_), tolerance),
      regions_(chart_, edges_, vertices, tolerance) {
  build(carriers, index, origin);
  for (Part& part : parts) {
    for (std::vector<Solid::Coedge>& loop : part.loops) {
      for (Solid::Coedge& coedge : loop) coedge.edge = own[coedge.edge];
    }
  }
}

void CarrierFaces::reject(const Carrier& carrier, std::string cause, const std::vector<std::size_t>& arcs) {
  parts.clear();
  fault = {std::move(cause), carrier.sources};
  for (const std::size_t arc : arcs) fault->arcs.push_back(edges_[arc]->curve);
}

std::optional<std::vector<bool>> CarrierFaces::colour(const std::vector<std::size_t>& counts) {
  ParitySystem system(regions_.size());
  system.require({Regions::unbounded}, false);
  for (std::size_t k = 0; k < edges_.size(); ++k)
    system.require({regions_.beside(k, true), regions_.beside(k, false)}, true);
  std::vector<std::size_t> order(counts.size());
  std::iota(order.begin(), order.end(), 0);
  std::ranges::stable_sort(order, std::greater(), [&](std::size_t region) { return counts[region]; });
  for (const std::size_t region : order) {
    if (counts[region] > 0) system.require({region}, true);
  }
  std::vector<bool> inside = system.solution();
  for (std::size_t k = 0; k < edges_.size(); ++k) {
    if (inside[regions_.beside(k, true)] == inside[regions_.beside(k, false)]) return std::nullopt;
  }
  return inside;
}

std::optional<std::vector<std::vector<Solid::Coedge>>> CarrierFaces::loops_of(
    const std::vector<Solid::Coedge>& coedges) const {
  const auto vertex = [&](const Solid::Coedge& coedge, bool last) {
    return edges_[coedge.edge]->vertices.value()[coedge.forward == last ? 1 : 0];
  };
  // The two poles of a horn torus are one vertex, and a loop that comes to one must leave from the same.
  const auto corner = [&](const Solid::Coedge& coedge, bool last) {
    const std::vector<ArcTrace::Node>& nodes = regions_.trace(coedge.edge).nodes;
    return std::pair(vertex(coedge, last),
                     chart_.poles[1] == (coedge.forward == last ? nodes.back() : nodes.front()).uv.y());
  };
  // The way that an edge leaves a vertex, by a point well along it, as edges there may be tangent.
  const auto leaving = [&](const Solid::Coedge& coedge, bool last) {
    constexpr double share = 1.0 / 16;
    const Curve& curve = edges_[coedge.edge]->curve;
    return Vector3(curve.point(std::lerp(curve.domain().first, curve.domain().second,
                                         coedge.forward == last ? 1 - share : share)) -
                   (*vertices_)[vertex(coedge, last)]);
  };
  std::vector<std::vector<Solid::Coedge>> loops;
  std::multimap<std::pair<std::size_t, bool>, Solid::Coedge> unused;
  for (const Solid::Coedge& coedge : coedges) {
    edges_[coedge.edge]->vertices ? static_cast<void>(unused.emplace(corner(coedge, false), coedge))
                                  : loops.push_back({coedge});
  }
  while (!unused.empty()) {
    // The first stays in the list until the loop comes back to it.
    const auto first = unused.begin();
    std::vector<Solid::Coedge>& loop = loops.emplace_back(1, first->second);
    for (bool open = true; open;) {
      const auto [begin, end] = unused.equal_range(corner(loop.back(), true));
      if (begin == end) return std::nullopt;
      // Where a face touches itself, the next edge is the first clockwise from the last.
      const auto clockwise = [&](const auto& entry) {
        const Vector3 back = leaving(loop.back(), true);
        const SurfaceJet jet = chart_.at(chart_.invert((*vertices_)[entry.first.first] + back));
        const Vector3 way = leaving(entry.second, false);
        const double angle = std::atan2(unit(cross(jet.first[0], jet.first[1])).dot(cross(way, back)), way.dot(back));
        return angle > 0 ? angle : angle + 2 * pi;
      };
      const auto next = std::ranges::min_element(begin, end, {}, clockwise);
      open = next != first;
      if (open) loop.push_back(next->second);
      unused.erase(next);
    }
  }
  return loops;
}

bool CarrierFaces::on_neighbour(const Carriers& carriers, std::size_t index, const Vector3& point) const {
  return std::ranges::any_of(edges_, [&](const CandidateArc* edge) {
    const std::size_t other = edge->carriers[edge->carriers[0] == index ? 1 : 0];
    return lies_on(carriers.all[other].surface, point, carriers.tolerance);
  });
}

void CarrierFaces::build(const Carriers& carriers, std::size_t index, const Vector3& origin) {
  const Carrier& carrier = carriers.all[index];
  if (edges_.empty()) {
    if (!chart_.closed) return reject(carrier, "no edges enclose its points");
    // Such points are those of a chip that is thinner than the tolerance, and tell nothing of the rest of the surface.
    const auto hides = [&](const IndexPair& pair) {
      const Surface& other = carriers.all[pair[pair[0] == index ? 1 : 0]].surface;
      return (pair[0] == index || pair[1] == index) && std::ranges::all_of(carrier.samples[0], [&](const Vector3& x) {
               return lies_on(other, x, carriers.tolerance);
             });
    };
    if (std::ranges::any_of(carriers.adjacent, hides))
      return reject(carrier, "it has no edges, and all its points lie on a neighbour");
    parts.push_back({{},
                     carrier.sources,
                     carrier.samples[0][0],
                     measure_face(chart_, regions_, {}, carrier.samples[0][0], origin)});
    return;
  }
  if (const std::vector<std::size_t> loose = loose_edges(edges_); !loose.empty())
    return reject(carrier, "its edges do not close into loops", loose);

  std::vector<std::vector<std::optional<std::size_t>>> found(carrier.samples.size());
  for (std::size_t k = 0; k < found.size(); ++k) {
    for (const Vector3& point : carrier.samples[k]) found[k].push_back(regions_.look_from(point));
  }
  std::vector<std::size_t> counts(regions_.size());
  each_entry(found, [&](std::optional<std::size_t>& region) {
    if (region) ++counts[*(region = regions_.current(*region))];
  });
  std::vector<std::size_t> all(edges_.size());
  std::iota(all.begin(), all.end(), 0);
  const std::optional<std::vector<bool>> inside = colour(counts);
  if (!inside) return reject(carrier, "its edges do not part an inside from an outside", all);

  std::map<std::size_t, std::vector<Solid::Coedge>> borders;
  for (std::size_t k = 0; k < edges_.size(); ++k) {
    const bool left = (*inside)[regions_.beside(k, true)];
    borders[regions_.beside(k, left)].push_back({k, left});
  }
  for (auto& [region, coedges] : borders) {
    std::optional<std::vector<std::vector<Solid::Coedge>>> loops = loops_of(coedges);
    if (!loops) return reject(carrier, "its edges do not close into loops", all);
    parts.push_back({*std::move(loops)});
    inside_.push_back(region);
  }
  for (std::size_t k = 0; k < found.size(); ++k) {
    std::size_t held = 0;
    std::size_t strays = 0;
    for (std::size_t i = 0; i < found[k].size(); ++i) {
      const std::optional<std::size_t>& region = found[k][i];
      if (!region) continue;
      const auto place = std::ranges::lower_bound(inside_, *region);
      if (place == inside_.end() || *place != *region) {
        if (!on_neighbour(carriers, index, carrier.samples[k][i])) ++strays;
        continue;
      }
      ++held;
      Part& part = parts[place - inside_.begin()];
      if (part.sources.empty() || part.sources.back() != carrier.sources[k]) part.sources.push_back(carrier.sources[k]);
      part.sample = carrier.samples[k][i];
    }
    if (held + strays < points_per_stray * strays)
      return reject(carrier,
                    "its edges leave out " + std::to_string(strays) + " of " + std::to_string(held + strays) +
                        " points that were tested",
                    all);
  }
  for (Part& part : parts) {
    if (part.sources.empty()) {
      const Curve& edge = edges_[part.loops[0][0].edge]->curve;
      part = {std::move(part.loops), carrier.sources, edge.point(middle(edge.domain())), {}, true};
    }
    part.measures = measure_face(chart_, regions_, part.loops, part.sample, origin);
    if (!(part.measures.area > 0)) return reject(carrier, "its loops enclose no area", all);
  }
  if (!chart_.closed || parts.size() < 2) return;
  // Two regions that are one, but were not seen to be, each count the rest of the surface.
  constexpr double margin = 1.001;
  double area = 0;
  for (const Part& part : parts) area += part.measures.area;
  if (area > margin * measure_face(chart_, regions_, {}, parts[0].sample, origin).area)
    reject(carrier, "its faces overlap", all);
}

std::optional<std::size_t> CarrierFaces::part_at(const Vector3& point) {
  if (!chart_.holds(point)) return parts.size();
  if (edges_.empty()) return 0;
  // The regions are final. A line that slips through a vertex sees two parts, and must not join them.
  const auto [behind, ahead] = regions_.seen_from(point);
  if (!behind || !ahead) return std::nullopt;
  const auto part = [&](std::size_t region) -> std::size_t {
    return std::ranges::find(inside_, regions_.current(region)) - inside_.begin();
  };
  // A pole that no line has met yet is in the part of whatever is seen with it.
  const auto known = [&](std::size_t region) {
    const std::size_t own = regions_.current(region);
    bool found = own == regions_.current(Regions::unbounded);
    for (std::size_t k = 0; k < edges_.size() && !found; ++k)
      found = own == regions_.beside(k, true) || own == regions_.beside(k, false);
    return found;
  };
  if (part(*behind) == part(*ahead) || !known(*ahead)) return part(*behind);
  return known(*behind) ? std::nullopt : std::optional(part(*ahead));
}

}  // namespace segre::detail
