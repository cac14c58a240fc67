#include "model/solid/arcs.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"
#include "model/box_pairs.hpp"
#include "model/connect.hpp"
#include "model/disjoint_sets.hpp"
#include "model/parallel.hpp"
#include "model/solid/bridges.hpp"
#include "segre/stop.hpp"
#include "spline/patch.hpp"

namespace segre::detail {
namespace {

/// A fit is within the tolerance only where its points are, and two that touch there may part or cross beyond them. So
/// a tangency is judged between the points of both faces, and its line or circle is then continued.
std::optional<Edge> tangent_edge(const Scene& scene, const IndexPair& pair, const Carriers& carriers, const Box& wide,
                                 const Batch& batch) {
  // About the gap that a few dozen points leave at the border of a face.
  constexpr double gap_share = 0.1;
  const Carrier& a = carriers.all[pair[0]];
  const Carrier& b = carriers.all[pair[1]];
  if (std::max(natural_of(a.surface).shape, natural_of(b.surface).shape) > Shape::cone) return std::nullopt;
  const Box common = overlap(a.box, b.box);
  const Box between{common.low.cwiseMin(common.high), common.low.cwiseMax(common.high)};
  Edge edge =
      edge_of(scene, pair,
              grown(between, gap_share * std::min(diagonal(a.box), diagonal(b.box)) + scene.vertex_tolerance), batch);
  if (edge.curves.empty()) return std::nullopt;
  const Curve curve = edge.curves[0];
  const auto* line = curve.get_if<Line>();
  const auto* circle = curve.get_if<Circle>();
  if (!std::ranges::all_of(edge.curves, &Curve::tangent) || (line == nullptr && circle == nullptr) ||
      (line != nullptr && edge.curves.size() > 1))
    return std::nullopt;
  Curve whole = line != nullptr ? Curve(*line) : Curve(*circle);
  internals(whole).multiplicity = curve.multiplicity();
  return Edge{pair, whole.clipped(wide)};
}

/// The wireframe's, and then the places where two faces' own curves cross.
std::vector<Vector3> vertices_of(const Wireframe& frame, double tolerance) {
  std::vector<Box> places;
  for (const Vertex& vertex : frame.vertices) places.push_back({vertex.position, vertex.position});
  for (const Edge& edge : frame.edges) {
    for (const Point& point : edge.points) {
      if (point.kind != PointKind::isolated) places.push_back({point.position, point.position});
    }
  }
  DisjointSets same(places.size());
  for (const auto& [first, second] : meeting_boxes(places, tolerance)) {
    if (second >= frame.vertices.size()) same.join(first, second);
  }
  std::vector<Vector3> vertices;
  for (std::size_t i = 0; i < places.size(); ++i) {
    if (i < frame.vertices.size() || same.find(i) == i) vertices.push_back(places[i].low);
  }
  return vertices;
}

/// The vertices on both surfaces of a pair at which each meets some other face.
std::vector<Vector3> corners_of(const IndexPair& pair, const Wireframe& frame, const Scene& scene) {
  std::vector<Vector3> corners;
  for (const Vertex& vertex : frame.vertices) {
    const auto on = [&](std::size_t face) {
      return distance(scene.faces[face].box.value(), vertex.position) == 0 &&
             lies_on(scene.faces[face].surface, vertex.position, scene.vertex_tolerance);
    };
    const auto elsewhere = [&](const Vertex::OnEdge& place) { return frame.edges[place.edge].surfaces != pair; };
    if (std::ranges::count_if(vertex.edges, elsewhere) >= 2 && on(pair[0]) && on(pair[1]))
      corners.push_back(vertex.position);
  }
  return corners;
}

/// For a wide contact, the curves that lead from corner to corner, and bridges between the corners that none joins.
std::vector<Curve> with_bridges(const Edge& edge, const CarrierCurves& found) {
  const Scene& scene = found.scene;
  const std::array surfaces{&scene.faces[edge.surfaces[0]].surface, &scene.faces[edge.surfaces[1]].surface};
  const bool wide = edge.coincident || !edge.complete || std::ranges::any_of(edge.curves, &Curve::tangent);
  if (!wide || std::max(natural_of(*surfaces[0]).shape, natural_of(*surfaces[1]).shape) <= Shape::general)
    return edge.curves;
  const std::vector<Vector3> corners = corners_of(edge.surfaces, found.frame, scene);
  const auto passes = [&](const Curve& curve, const Vector3& corner) {
    return !passages(curve, corner, scene.vertex_tolerance).empty();
  };
  std::vector<Curve> kept;
  std::ranges::copy_if(edge.curves, std::back_inserter(kept), [&](const Curve& curve) {
    return edge.complete && std::ranges::count_if(corners, [&](const Vector3& x) { return passes(curve, x); }) >= 2;
  });
  std::vector<Curve> curves = kept;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      const auto joins = [&](const Curve& curve) { return passes(curve, corners[k]) && passes(curve, corners[i]); };
      if (std::ranges::any_of(kept, joins)) continue;
      if (std::optional<Curve> curve = bridge(surfaces, corners[k], corners[i], scene.vertex_tolerance))
        curves.push_back(*std::move(curve));
    }
  }
  return curves.empty() ? edge.curves : curves;
}

/// A pair that takes more has a wide contact, which a bridge crosses sooner. The everyday pairs of the tests take under
/// half the fixed part, and a curve that passes through every Bézier cell takes some hundred steps in each.
std::size_t budget_for(const Carriers& carriers, const IndexPair& pair) {
  constexpr std::size_t fixed = 400'000;
  constexpr std::size_t for_cell = 400;
  std::size_t budget = fixed;
  for (const std::size_t i : pair) {
    if (const auto& patch = patch_of(carriers.all[i].surface)) budget += for_cell * patch->cells.size();
  }
  return budget;
}

struct CurveCut {
  double parameter;
  std::size_t vertex;
};

void add_arcs(std::size_t parent, const IndexPair& carriers, std::vector<CurveCut> cuts, Candidates& out) {
  const Curve& curve = out.parents[parent];
  if (cuts.empty() && curve.closed()) out.arcs.push_back({curve, parent, carriers, std::nullopt});
  std::ranges::sort(cuts, {}, [](const CurveCut& cut) { return std::pair(cut.parameter, cut.vertex); });
  if (curve.closed() && !cuts.empty()) cuts.push_back({cuts[0].parameter + period_of(curve), cuts[0].vertex});
  for (std::size_t k = 1; k < cuts.size(); ++k) {
    Curve arc = curve;
    set_domain(arc, {cuts[k - 1].parameter, cuts[k].parameter});
    out.arcs.push_back({std::move(arc), parent, carriers, IndexPair{cuts[k - 1].vertex, cuts[k].vertex}});
  }
}

}  // namespace

CarrierCurves intersect_carriers(const Carriers& carriers, double vertex_tolerance, double margin, const Batch& batch) {
  Scene scene{{}, {}, carriers.tolerance, vertex_tolerance};
  for (const Carrier& carrier : carriers.all) {
    // Of n random points, the farthest is about 1/√n of the way short of a sharp corner.
    double count = 0;
    for (const std::vector<Vector3>& points : carrier.samples) count += static_cast<double>(points.size());
    const double share = std::max(margin, 2 / sqrt(count));
    scene.faces.push_back({carrier.surface, grown(carrier.box, share * diagonal(carrier.box) + 4 * vertex_tolerance)});
  }
  std::vector<Edge> edges(carriers.adjacent.size());
  parallel_for(edges.size(), batch, [&](std::size_t k) {
    const IndexPair& pair = carriers.adjacent[k];
    const Box wide = overlap(scene.faces[pair[0]].box.value(), scene.faces[pair[1]].box.value());
    std::optional<Edge> tangent = is_empty(wide) ? std::nullopt : tangent_edge(scene, pair, carriers, wide, batch);
    edges[k] = tangent ? *std::move(tangent) : edge_of(scene, pair, wide, batch, budget_for(carriers, pair));
  });
  if (batch.stop.stop_requested()) throw Stopped();
  Wireframe frame = connect(std::move(edges), scene, {.threads = batch.threads});
  return {std::move(scene), std::move(frame)};
}

Candidates candidate_arcs(const CarrierCurves& found, const std::vector<bool>& open, const Batch& batch) {
  const auto& [scene, frame] = found;
  const double vertex_tolerance = scene.vertex_tolerance;
  Candidates out{vertices_of(frame, vertex_tolerance), {}, {}, {}};
  std::vector<IndexPair> owners;
  std::vector<Box> boxes;
  for (const Edge& edge : frame.edges) {
    if (!edge.complete) out.unsolved.push_back(edge.surfaces);
    for (const Curve& curve :
         open[edge.surfaces[0]] && open[edge.surfaces[1]] ? with_bridges(edge, found) : edge.curves) {
      out.parents.push_back(curve);
      owners.push_back(edge.surfaces);
      boxes.push_back(curve.bounding_box());
    }
  }
  // Two curves may overlap, so each is cut at the vertices of the other too.
  const std::size_t count = out.parents.size();
  for (const Vector3& vertex : out.vertices) boxes.push_back({vertex, vertex});
  std::vector<std::vector<std::size_t>> near(count);
  for (const auto& [first, second] : meeting_boxes(boxes, vertex_tolerance)) {
    if (first < count && second >= count) near[first].push_back(second - count);
  }
  std::vector<std::vector<CurveCut>> cuts(count);
  parallel_for(count, {.threads = batch.threads}, [&](std::size_t i) {
    for (const std::size_t vertex : near[i]) {
      for (const double t : passages(out.parents[i], out.vertices[vertex], vertex_tolerance))
        cuts[i].push_back({t, vertex});
    }
  });
  for (std::size_t i = 0; i < count; ++i) add_arcs(i, owners[i], std::move(cuts[i]), out);
  return out;
}

}  // namespace segre::detail
