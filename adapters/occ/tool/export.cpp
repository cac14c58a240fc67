#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include "io/write/answer.hpp"
#include "model.hpp"

namespace segre::occ {
namespace {

/// The curves and points of a job. False if the answer is incomplete.
bool add_shapes(const io::AnyJob& any, std::vector<TopoDS_Shape>& shapes) {
  const auto add = [&](const Curve& curve, double tolerance) {
    if (!std::isfinite(curve.domain().second - curve.domain().first))
      throw InvalidInput("box", "is needed, as a " + std::string(name(curve.kind())) + " is unbounded");
    shapes.push_back(
        BRepBuilderAPI_MakeEdge(from_curve(curve, tolerance > 0 ? tolerance : Options().tolerance)).Edge());
  };
  if (const auto* job = std::get_if<io::Job>(&any)) {
    const Intersection answer = intersect(job->a, job->b, job->settings.options);
    for (const Curve& curve : answer.curves) add(curve, answer.tolerance);
    for (const Point& point : answer.points)
      shapes.push_back(BRepBuilderAPI_MakeVertex(to_point(point.position)).Vertex());
    return answer.complete;
  }
  const auto* scene = std::get_if<io::SceneJob>(&any);
  if (scene == nullptr) throw InvalidInput("a.type", "is planar, and has no edges in space");
  // Where the faces have points and close, the solid knows which arcs are edges.
  if (scene->faults.empty() && std::ranges::none_of(scene->points, [](const auto& points) { return points.empty(); })) {
    if (const Solid found = io::build_solid(*scene, {}); found.closed) {
      for (const Solid::Edge& edge : found.edges) add(edge.curve, scene->scene.tolerance);
      return true;
    }
  }
  const Wireframe answer = io::solve(*scene, {});
  // Where a surface is split into faces, an edge goes on from one to the next without a vertex.
  std::vector<bool> split(scene->scene.faces.size());
  for (const Edge& edge : answer.edges) {
    if (edge.coincident) split[edge.surfaces[0]] = split[edge.surfaces[1]] = true;
  }
  for (const Edge& edge : answer.edges) {
    for (const Arc& arc : edge.arcs) {
      const Curve& curve = edge.curves[arc.curve];
      const bool goes_on =
          (split[edge.surfaces[0]] || split[edge.surfaces[1]]) && std::isfinite(arc.range.second - arc.range.first);
      if (curve.closed() && !arc.vertices[0]) {
        add(curve, scene->scene.tolerance);
      } else if ((arc.vertices[0] && arc.vertices[1]) || goes_on) {
        add(curve.trimmed(arc.range.first, arc.range.second), scene->scene.tolerance);
      }
    }
  }
  return answer.complete;
}

}  // namespace

bool export_edges(std::istream& jobs, bool step, std::ostream& out) {
  io::JobStream stream(jobs);
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  bool sound = true;
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    std::string fault;
    try {
      std::vector<TopoDS_Shape> shapes;
      if (!add_shapes(io::read_job(*text, {}, id), shapes)) fault = "the answer is incomplete";
      for (const TopoDS_Shape& shape : shapes) builder.Add(all, shape);
    } catch (const Standard_Failure& error) {
      fault = "OpenCASCADE could not make an edge: " + message_of(error);
    } catch (const std::exception& error) {
      fault = error.what();
    }
    if (!fault.empty()) report(io::about_job(id, fault));
    sound = sound && fault.empty();
  }
  if (all.NbChildren() == 0) throw std::runtime_error("there is nothing to export");
  write_shape(all, step, "", out);
  return sound;
}

}  // namespace segre::occ
