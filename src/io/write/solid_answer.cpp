#include <sstream>

#include "io/write/answer.hpp"
#include "io/write/write_job.hpp"

namespace segre::io {
namespace {

void write_face(JsonWriter& json, const Solid::Face& face) {
  json.key("surface").object([&] { write_surface(json, face.surface); });
  json.field("sources", face.sources);
  json.field("reversed", face.reversed);
  json.field("area", face.area);
  json.field("moved", face.moved);
  json.key("loops").list(face.loops, [&](const std::vector<Solid::Coedge>& loop) {
    json.list(loop, [&](const Solid::Coedge& coedge) {
      json.object([&] {
        json.field("edge", coedge.edge);
        json.field("forward", coedge.forward);
      });
    });
  });
}

}  // namespace

Solid build_solid(const SceneJob& job, const Batch& batch) {
  if (!job.faults.empty()) throw std::invalid_argument(job.faults.begin()->second);
  SampledScene scene{{}, job.scene.adjacent};
  if (job.settings.has_tolerance) scene.tolerance = job.scene.tolerance;
  for (std::size_t i = 0; i < job.points.size(); ++i)
    scene.faces.push_back({job.scene.faces[i].surface, job.points[i]});
  return solid(scene, batch);
}

std::string describe(const Solid::Fault& fault) {
  std::string text = fault.surfaces.size() == 1 ? "surface " : "surfaces ";
  for (const std::size_t& surface : fault.surfaces)
    text += (&surface == fault.surfaces.data() ? "" : ", ") + std::to_string(surface);
  return text + ": " + fault.cause;
}

std::string to_json(const std::string& id, const SceneJob& job, const Solid& solid) {
  Settings settings = job.settings;
  settings.options.tolerance = solid.tolerance;
  return json_line(id, [&](JsonWriter& json) {
    json.field("closed", solid.closed);
    json.field("tolerance", solid.tolerance);
    json.field("vertex_tolerance", solid.vertex_tolerance);
    json.field("area", solid.area);
    if (solid.closed) json.field("volume", solid.volume);
    json.key("faults").list(solid.faults, [&](const Solid::Fault& fault) {
      json.object([&] {
        json.key("cause").raw(json_string(fault.cause));
        json.field("surfaces", fault.surfaces);
        write_curves(json, fault.arcs, settings, nullptr);
      });
    });
    json.field("vertices", solid.vertices);
    json.key("edges").list(solid.edges, [&](const Solid::Edge& edge) {
      json.object([&] {
        json.field("vertices", edge.vertices);
        json.field("faces", edge.faces);
        write_curves(json, {&edge.curve, 1}, settings, nullptr);
      });
    });
    json.key("faces").list(solid.faces, [&](const Solid::Face& face) { json.object([&] { write_face(json, face); }); });
    json.key("shells").list(solid.shells, [&](const Solid::Shell& shell) {
      json.object([&] {
        json.field("faces", shell.faces);
        json.field("volume", shell.volume);
        json.field("body", shell.body);
      });
    });
  });
}

std::string to_text(const std::string& id, const Solid& solid) {
  std::ostringstream out;
  out.precision(text_digits);
  out << about_job(id, solid.closed ? "a closed solid" : "not closed") << "\n  faces " << solid.faces.size()
      << ", edges " << solid.edges.size() << ", vertices " << solid.vertices.size() << ", to a tolerance of "
      << solid.tolerance << "\n  area " << solid.area;
  if (solid.closed) out << ", volume " << solid.volume << ", shells " << solid.shells.size();
  for (const Solid::Fault& fault : solid.faults) out << "\n  " << describe(fault);
  out << '\n';
  return out.str();
}

}  // namespace segre::io
