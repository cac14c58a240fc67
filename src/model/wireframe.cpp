#include "segre/wireframe.hpp"

#include <atomic>

#include "geometry/boxes.hpp"
#include "geometry/internals.hpp"
#include "geometry/validate.hpp"
#include "model/box_pairs.hpp"
#include "model/connect.hpp"
#include "model/parallel.hpp"
#include "model/vertices.hpp"
#include "proximity/circle_contacts.hpp"
#include "spline/patch.hpp"
#include "support/stop.hpp"

namespace segre {

using namespace detail;

namespace {

using Indices = std::array<std::size_t, 2>;

void check(const Scene& scene) {
  detail::check(Options{.tolerance = scene.tolerance});
  check_radius(scene.vertex_tolerance, "vertex_tolerance");
  for (std::size_t i = 0; i < scene.faces.size(); ++i) {
    try {
      if (scene.faces[i].box) check_box(*scene.faces[i].box);
    } catch (const InvalidInput& error) {
      throw InvalidInput("surfaces[" + std::to_string(i) + "].box", error.cause());
    }
  }
  if (scene.adjacent) check_adjacent(*scene.adjacent, scene.faces.size());
}

/// Faces that no box bounds meet in pairs and in triples, so some counts can grow as the square or the cube of a scene.
/// Each has a limit that grows only as the scene does.
class Limit {
 public:
  Limit() = default;
  Limit(const Scene& scene, std::size_t base, std::size_t each, const char* counted)
      : most(base + each * (scene.faces.size() + (scene.adjacent ? scene.adjacent->size() : 0))),
        scene_(&scene),
        counted_(counted) {}

  static Limit on_pairs(const Scene& scene, const char* counted) { return {scene, 5'000'000, 250, counted}; }
  static Limit on_edges(const Scene& scene) { return {scene, 100'000, 50, "pairs of surfaces meet"}; }
  static Limit on_candidates(const Scene& scene) { return {scene, 500'000, 50, "pairs of edges meet"}; }

  void check(std::size_t count) const {
    if (count <= most) return;
    throw InvalidInput("surfaces",
                       "more than " + std::to_string(most) + " " + counted_ +
                           ", which is the limit for a scene of this size: give each surface a close \"box\"" +
                           (scene_->adjacent ? "" : ", or name the pairs that meet in \"adjacent\""));
  }

  std::size_t most = std::numeric_limits<std::size_t>::max();

 private:
  const Scene* scene_ = nullptr;
  const char* counted_ = "";
};

/// The face's own box, or else one round its surface.
Box bounds_of(const Face& face, double tolerance) {
  if (face.box) return *face.box;
  const Natural& natural = natural_of(face.surface);
  const bool round = natural.shape == Shape::sphere || natural.shape == Shape::torus;
  const Box box = natural.shape == Shape::patch && patch_of(face.surface)
                      ? patch_of(face.surface)->root().box
                      : grown({natural.point, natural.point}, round ? natural.major + natural.radius : infinity);
  return grown(box, tolerance + marching_rounding * std::max(max_norm(box.low), max_norm(box.high)));
}

std::vector<Indices> pairs_of(const Scene& scene, const Batch& batch) {
  if (!scene.adjacent) {
    std::vector<Box> boxes;
    boxes.reserve(scene.faces.size());
    for (const Face& face : scene.faces) boxes.push_back(bounds_of(face, scene.tolerance));
    const Limit limit = Limit::on_pairs(scene, "pairs of surfaces may meet");
    limit.check(count_meeting_boxes(boxes, scene.tolerance, limit.most));
    return meeting_boxes(boxes, scene.tolerance);
  }
  Buckets<Indices> by_first(scene.faces.size(), batch, [&](const auto& add) {
    for (const auto& [a, b] : *scene.adjacent) add(std::min(a, b), {std::min(a, b), std::max(a, b)});
  });
  parallel_for(scene.faces.size(), {.threads = batch.threads}, [&](std::size_t i) { std::ranges::sort(by_first[i]); });
  std::vector<Indices> pairs = std::move(by_first).all();
  pairs.erase(std::unique(pairs.begin(), pairs.end()), pairs.end());
  return pairs;
}

/// The curves of one face's edges, as an edge and its curve, and their boxes.
struct FaceCurves {
  FaceCurves(std::span<const std::size_t> of_face, const std::vector<Edge>& edges) {
    for (const std::size_t edge : of_face) {
      for (std::size_t k = 0; k < edges[edge].curves.size(); ++k) {
        curves.push_back({edge, k});
        boxes.push_back(edges[edge].curves[k].bounding_box());
      }
    }
  }

  SmallVector<Indices, 16> curves;
  SmallVector<Box, 16> boxes;
};

/// Refuses a scene with too many pairs of edges to try, before any is tried.
void check_pairs_of_edges(Buckets<std::size_t>& by_face, const std::vector<Edge>& edges, const Scene& scene,
                          const Limit& limit) {
  std::size_t all_pairs = 0;
  for (std::size_t i = 0; i < scene.faces.size(); ++i) {
    std::size_t curves = 0;
    for (const std::size_t edge : by_face[i]) curves += edges[edge].curves.size();
    all_pairs += curves * curves / 2;
  }
  std::size_t count = 0;
  for (std::size_t i = 0; i < scene.faces.size() && all_pairs > limit.most; ++i) {
    const FaceCurves face(by_face[i], edges);
    count += count_meeting_boxes({face.boxes.data(), face.boxes.size()}, scene.vertex_tolerance, limit.most - count);
    limit.check(count);
  }
}

/// Where the edges of one face nearly meet. Any two of them share that face alone. `earlier` candidates count towards
/// the limit.
void add_candidates(const FaceCurves& face, const std::vector<Edge>& edges, const Scene& scene, const Limit& limit,
                    std::size_t earlier, std::vector<Candidate>& found) {
  const auto& [curves, boxes] = face;
  for (const auto [i, k] : meeting_boxes({boxes.data(), boxes.size()}, scene.vertex_tolerance)) {
    checkpoint(step_work / 10);
    limit.check(earlier + found.size());
    if (curves[i][0] == curves[k][0]) continue;
    const Curve& a = edges[curves[i][0]].curves[curves[i][1]];
    const Curve& b = edges[curves[k][0]].curves[curves[k][1]];
    // Two fits of one curve stay within the vertex tolerance. So may a short arc and its tangent, which do have a
    // vertex.
    const double same =
        a.kind() == b.kind() ? scene.vertex_tolerance : std::min(scene.tolerance, scene.vertex_tolerance);
    std::optional<std::vector<Approach>> minima = circle_contacts(a, b, same, scene.vertex_tolerance);
    if (!minima) minima = closest_approach(a, b, {.tolerance = same, .within = scene.vertex_tolerance}).minima;
    for (const Approach& near : *minima) {
      found.push_back(
          {(near.points[0] + near.points[1]) / 2,
           {{{curves[i][0], curves[i][1], near.parameters[0]}, {curves[k][0], curves[k][1], near.parameters[1]}}},
           cross(unit(a.derivatives(near.parameters[0]).first), unit(b.derivatives(near.parameters[1]).first)).norm()});
    }
  }
}

struct Cut {
  std::size_t curve;
  double parameter;
  std::size_t vertex;
};

void cut_into_arcs(Edge& edge, std::span<Cut> cuts, double tolerance) {
  std::ranges::sort(cuts, {}, [](const Cut& cut) { return std::tuple(cut.curve, cut.parameter, cut.vertex); });
  edge.arcs.reserve(cuts.size() + edge.curves.size());
  auto next = cuts.begin();
  for (std::size_t k = 0; k < edge.curves.size(); ++k) {
    const Curve& curve = edge.curves[k];
    const auto [first, last] = curve.domain();
    const auto start =
        std::exchange(next, std::find_if(next, cuts.end(), [&](const Cut& cut) { return cut.curve != k; }));
    const auto add = [&](const Interval& range, std::optional<std::size_t> from, std::optional<std::size_t> to) {
      // Beyond a vertex, a stub within its tolerance is part of it.
      const bool stub =
          from.has_value() != to.has_value() && std::isfinite(range.second - range.first) &&
          (range.second - range.first) * curve.derivatives((range.first + range.second) / 2).first.norm() <= tolerance;
      if (range.first < range.second && !stub) edge.arcs.push_back({k, range, {from, to}});
    };
    if (start == next) {
      add({first, last}, std::nullopt, std::nullopt);
      continue;
    }
    if (!curve.closed()) add({first, start->parameter}, std::nullopt, start->vertex);
    for (auto cut = start + 1; cut != next; ++cut)
      add({cut[-1].parameter, cut->parameter}, cut[-1].vertex, cut->vertex);
    add({next[-1].parameter, curve.closed() ? start->parameter + (last - first) : last}, next[-1].vertex,
        curve.closed() ? std::optional(start->vertex) : std::nullopt);
  }
}

/// A batch whose steps count as `step` each, after `before`. It never reports that all is done.
Batch counted(const Batch& batch, std::size_t before, std::size_t step, std::size_t total) {
  Batch part = batch;
  if (batch.progress)
    part.progress = [&batch, before, step, total](std::size_t done, std::size_t /*of*/) {
      batch.progress(std::min(before + step * done, total - 1), total);
    };
  return part;
}

std::vector<Edge> edges_of(std::span<const Indices> pairs, const Scene& scene, const Batch& batch) {
  std::vector<Edge> edges = parallel_vector<Edge>(pairs.size(), batch);
  parallel_for(edges.size(), {.threads = batch.threads}, [&](std::size_t i) {
    edges[i].surfaces = pairs[i];
    edges[i].complete = false;
  });
  parallel_for(edges.size(), batch, [&](std::size_t i) {
    const std::optional<Box>& a = scene.faces[pairs[i][0]].box;
    const std::optional<Box>& b = scene.faces[pairs[i][1]].box;
    edges[i] = edge_of(scene, pairs[i], a && b ? overlap(*a, *b) : a ? a : b, batch);
  });
  return edges;
}

/// Only of the pairs that meet. A block is tried at a time, so that the others take no memory.
std::vector<Edge> edges_among(std::span<const Indices> pairs, const Scene& scene, const Batch& batch,
                              std::size_t total) {
  constexpr std::size_t block = 16'384;
  std::vector<Edge> edges;
  for (std::size_t first = 0; first < pairs.size() && !batch.stop.stop_requested(); first += block) {
    for (Edge& edge : edges_of(pairs.subspan(first, std::min(block, pairs.size() - first)), scene,
                               counted(batch, first, 1, total))) {
      if (!edge.complete || edge.coincident || !edge.curves.empty() || !edge.points.empty())
        edges.push_back(std::move(edge));
    }
    Limit::on_edges(scene).check(edges.size());
  }
  return edges;
}

Wireframe connect_within(std::vector<Edge> given, const Scene& scene, const Batch& batch, const Limit& most_pairs,
                         const Limit& most_candidates) {
  Wireframe result{std::move(given)};
  std::vector<Edge>& edges = result.edges;
  Buckets<std::size_t> by_face(scene.faces.size(), batch, [&](const auto& add) {
    for (std::size_t k = 0; k < 2 * edges.size(); ++k) add(edges[k / 2].surfaces[k % 2], k / 2);
  });
  check_pairs_of_edges(by_face, edges, scene, most_pairs);
  // Faces share lists, as threads contend when they free many small ones.
  const std::size_t run = std::clamp<std::size_t>(scene.faces.size() / 1024, 1, 256);
  std::vector<std::vector<Candidate>> candidates((scene.faces.size() + run - 1) / run);
  std::atomic<std::size_t> count = 0;
  const bool searched =
      parallel_for(candidates.size(), counted(batch, 0, run, scene.faces.size() + 1), [&](std::size_t k) {
        for (std::size_t i = k * run; i < std::min((k + 1) * run, scene.faces.size()); ++i)
          add_candidates({by_face[i], edges}, edges, scene, most_candidates, count, candidates[k]);
        most_candidates.check(count += candidates[k].size());
        candidates[k].shrink_to_fit();
      });

  settle_tangencies(candidates, edges, scene.vertex_tolerance, batch);
  result.vertices = merge(candidates, edges, scene.vertex_tolerance, batch);

  Buckets<Cut> by_edge(edges.size(), batch, [&](const auto& add) {
    for (std::size_t i = 0; i < result.vertices.size(); ++i) {
      for (const Vertex::OnEdge& on : result.vertices[i].edges) add(on.edge, Cut{on.curve, on.parameter, i});
    }
  });
  std::atomic<bool> complete = searched;
  parallel_for(edges.size(), {.threads = batch.threads}, [&](std::size_t i) {
    cut_into_arcs(edges[i], by_edge[i], scene.vertex_tolerance);
    if (!edges[i].complete) complete = false;
    if (i == 0) candidates.clear();
  });
  result.complete = complete;
  return result;
}

}  // namespace

Edge detail::edge_of(const Scene& scene, const Indices& pair, const std::optional<Box>& box, const Batch& batch,
                     std::size_t budget) {
  const Face& a = scene.faces[pair[0]];
  const Face& b = scene.faces[pair[1]];
  Edge edge{pair};
  Options options{.tolerance = scene.tolerance, .box = box, .budget = budget};
  if (box) {
    if ((box->low - box->high).maxCoeff() > scene.tolerance) return edge;
    options.box = {box->low.cwiseMin(box->high), box->low.cwiseMax(box->high)};
  }
  try {
    const Intersection found = intersect(a.surface, b.surface, within_batch(options, batch));
    edge.curves.assign(found.curves.begin(), found.curves.end());
    edge.points.assign(found.points.begin(), found.points.end());
    edge.coincident = found.coincident;
    edge.complete = found.complete;
  } catch (const Stopped&) {
    throw;
  } catch (const std::exception& error) {
    edge.complete = false;
    edge.error = error.what();
  }
  return edge;
}

Wireframe detail::connect(std::vector<Edge> given, const Scene& scene, const Batch& batch) {
  return connect_within(std::move(given), scene, batch, {}, {});
}

Wireframe wireframe(const Scene& scene, const Batch& batch) {
  check(scene);
  const std::vector<Indices> pairs = pairs_of(scene, batch);
  // The progress counts the pairs, then the faces, then the rest as one.
  const std::size_t total = pairs.size() + scene.faces.size() + 1;
  std::vector<Edge> edges =
      scene.adjacent ? edges_of(pairs, scene, counted(batch, 0, 1, total)) : edges_among(pairs, scene, batch, total);
  Wireframe result = connect_within(std::move(edges), scene, counted(batch, pairs.size(), 1, total),
                                    Limit::on_pairs(scene, "pairs of edges may meet"), Limit::on_candidates(scene));
  if (!batch.stop.stop_requested() && batch.progress) batch.progress(total, total);
  return result;
}

}  // namespace segre
