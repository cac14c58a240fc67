#include "io/write/answer.hpp"

namespace segre::io {
namespace {

void write_edge(JsonWriter& json, const Edge& edge, const Settings& settings) {
  json.field("surfaces", edge.surfaces);
  if (!edge.error.empty()) json.key("error").raw(json_string(edge.error));
  json.field("coincident", edge.coincident);
  json.field("complete", edge.complete);
  write_curves(json, edge.curves, settings, nullptr);
  write_points(json, edge.points);
  json.key("arcs").list(edge.arcs, [&](const Arc& arc) {
    json.object([&] {
      json.field("curve", arc.curve);
      json.field("range", arc.range);
      json.field("vertices", arc.vertices);
    });
  });
}

void write_vertex(JsonWriter& json, const Vertex& vertex) {
  json.field("position", vertex.position);
  json.field("surfaces", vertex.surfaces);
  json.key("on").list(vertex.edges, [&](const Vertex::OnEdge& on) {
    json.object([&] {
      json.field("edge", on.edge);
      json.field("curve", on.curve);
      json.field("parameter", on.parameter);
    });
  });
}

}  // namespace

Wireframe solve(const SceneJob& job, const Batch& batch) {
  Wireframe answer = wireframe(job.scene, batch);
  answer.complete = answer.complete && job.faults.empty();
  for (Edge& edge : answer.edges) {
    for (const std::size_t surface : edge.surfaces) {
      if (const auto fault = job.faults.find(surface); fault != job.faults.end())
        edge = {.surfaces = edge.surfaces, .complete = false, .error = fault->second};
    }
  }
  return answer;
}

std::string to_json(const std::string& id, const SceneJob& job, const Wireframe& answer) {
  return json_line(id, [&](JsonWriter& json) {
    json.field("complete", answer.complete);
    if (!job.faults.empty())
      json.key("faults").list(job.faults, [&](const auto& fault) { json.raw(json_string(fault.second)); });
    json.key("edges").list(answer.edges,
                           [&](const Edge& edge) { json.object([&] { write_edge(json, edge, job.settings); }); });
    json.key("vertices").list(answer.vertices, [&](const Vertex& vertex) {
      json.object([&] { write_vertex(json, vertex); });
    });
  });
}

}  // namespace segre::io
