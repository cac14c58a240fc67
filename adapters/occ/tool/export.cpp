#include <BRepBuilderAPI_MakeEdge.hxx>
#include <BRepBuilderAPI_MakeVertex.hxx>
#include <BRep_Builder.hxx>
#include <TopoDS_Compound.hxx>

#include "io/write/answer.hpp"
#include "model.hpp"

namespace segre::occ {
namespace {

using io::Setting;

/// The curves and points of a job.
struct Shapes {
  void add(const Curve& curve, double tolerance) {
    if (!std::isfinite(curve.domain().second - curve.domain().first))
      throw InvalidInput("box", "is needed, as a " + std::string(name(curve.kind())) + " is unbounded");
    const Handle(Geom_Curve) image = from_curve(curve, tolerance > 0 ? tolerance : Options().tolerance);
    // In the order of LengthUnit.
    constexpr std::array millimetres{1.0, 10.0, 1000.0, 25.4};
    if (unit != LengthUnit::millimetre) image->Scale({}, millimetres.at(static_cast<std::size_t>(unit)));
    all.push_back(BRepBuilderAPI_MakeEdge(image).Edge());
  }

  /// What they were made from, and the fields that had a say in that.
  const char* source;
  io::SettingSet honoured;
  bool complete;
  LengthUnit unit = LengthUnit::millimetre;
  std::vector<TopoDS_Shape> all{};
};

Shapes of_pair(const io::Job& job) {
  const Intersection answer = intersect(job.a, job.b, job.settings.options);
  Shapes shapes{
      "a pair of surfaces", {Setting::tolerance, Setting::box, Setting::method, Setting::budget}, answer.complete};
  for (const Curve& curve : answer.curves) shapes.add(curve, answer.tolerance);
  for (const Point& point : answer.points)
    shapes.all.push_back(BRepBuilderAPI_MakeVertex(to_point(point.position)).Vertex());
  return shapes;
}

bool is_for_solid(const io::SceneJob& job) {
  return std::ranges::none_of(job.points, [](const auto& points) { return points.empty(); });
}

/// Where the faces have points and close, the solid knows which arcs are edges.
std::optional<Shapes> of_solid(const io::SceneJob& job) {
  if (!job.faults.empty() || !is_for_solid(job)) return std::nullopt;
  const Solid found = io::build_solid(job, {});
  if (!found.closed) return std::nullopt;
  Shapes shapes{"a solid", {Setting::tolerance, Setting::points_on_face, Setting::unit}, true, job.unit};
  for (const Solid::Edge& edge : found.edges) shapes.add(edge.curve, job.scene.tolerance);
  return shapes;
}

Shapes of_wireframe(const io::SceneJob& job) {
  const Wireframe answer = io::solve(job, {});
  Shapes shapes{"a scene that makes no closed solid",
                {Setting::tolerance, Setting::vertex_tolerance, Setting::face_box, Setting::unit},
                answer.complete && !is_for_solid(job),
                job.unit};
  // Where a surface is split into faces, an edge goes on from one to the next without a vertex.
  std::vector<bool> split(job.scene.faces.size());
  for (const Edge& edge : answer.edges) {
    if (edge.coincident) split[edge.surfaces[0]] = split[edge.surfaces[1]] = true;
  }
  for (const Edge& edge : answer.edges) {
    for (const Arc& arc : edge.arcs) {
      const Curve& curve = edge.curves[arc.curve];
      const bool goes_on =
          (split[edge.surfaces[0]] || split[edge.surfaces[1]]) && std::isfinite(arc.range.second - arc.range.first);
      if (curve.closed() && !arc.vertices[0]) {
        shapes.add(curve, job.scene.tolerance);
      } else if ((arc.vertices[0] && arc.vertices[1]) || goes_on) {
        shapes.add(curve.trimmed(arc.range.first, arc.range.second), job.scene.tolerance);
      }
    }
  }
  return shapes;
}

Shapes shapes_of(const io::AnyJob& job) {
  if (const auto* pair = std::get_if<io::Job>(&job)) return of_pair(*pair);
  const auto* scene = std::get_if<io::SceneJob>(&job);
  if (scene == nullptr) throw InvalidInput("a.type", "is planar, and has no edges in space");
  std::optional<Shapes> solid = of_solid(*scene);
  return solid ? *std::move(solid) : of_wireframe(*scene);
}

}  // namespace

bool export_edges(std::istream& jobs, bool step, std::ostream& out) {
  io::JobStream stream(jobs);
  const BRep_Builder builder;
  TopoDS_Compound all;
  builder.MakeCompound(all);
  bool sound = true;
  // A field that has no effect is named once.
  io::SettingSet named;
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    std::string fault;
    try {
      io::GivenFields fields;
      const Shapes shapes = shapes_of(io::read_job(*text, {}, id, &fields));
      if (!shapes.complete) fault = "the answer is incomplete";
      for (const TopoDS_Shape& shape : shapes.all) builder.Add(all, shape);
      const io::SettingSet idle = fields.asking - shapes.honoured - named;
      for (const io::Spelling& spelling : io::spellings) {
        if (idle.contains(spelling.setting))
          report(io::about_job(
              id, std::string("the field \"") + spelling.field + "\" has no effect on the edges of " + shapes.source));
      }
      named |= idle;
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
