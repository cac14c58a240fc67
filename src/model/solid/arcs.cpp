#include "model/solid/arcs.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"
#include "model/box_pairs.hpp"
#include "model/disjoint_sets.hpp"
#include "model/parallel.hpp"
#include "segre/wireframe.hpp"

namespace segre::detail {
namespace {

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

Candidates candidate_arcs(const Carriers& carriers, double vertex_tolerance, double margin, const Batch& batch) {
  Scene scene{{}, carriers.adjacent, carriers.tolerance, vertex_tolerance};
  for (const Carrier& carrier : carriers.all)
    scene.faces.push_back({carrier.surface, grown(carrier.box, margin * diagonal(carrier.box) + 4 * vertex_tolerance)});
  const Wireframe frame = wireframe(scene, batch);
  Candidates out{vertices_of(frame, vertex_tolerance), {}, {}, {}};
  std::vector<IndexPair> owners;
  std::vector<Box> boxes;
  for (const Edge& edge : frame.edges) {
    if (!edge.complete) out.unsolved.push_back(edge.surfaces);
    for (const Curve& curve : edge.curves) {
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
