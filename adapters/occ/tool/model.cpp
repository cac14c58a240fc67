#include "model.hpp"

#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRepTopAdaptor_FClass2d.hxx>
#include <BRep_Tool.hxx>
#include <Precision.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <filesystem>
#include <set>

#include "geom.hpp"
#include "io/write/write_job.hpp"

namespace segre::occ {
namespace {

using ShapeMap = NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher>;

/// OpenCASCADE would scale the surface, but not the range of its parameters.
void add_box(const TopoDS_Shape& shape, Bnd_Box& box) {
  const gp_Trsf placement = shape.Location().Transformation();
  if (placement.ScaleFactor() == 1) return BRepBndLib::Add(shape, box, false);
  Bnd_Box local;
  BRepBndLib::Add(shape.Located({}), local, false);
  local = local.Transformed(placement);
  local.Enlarge(local.GetGap() * std::abs(placement.ScaleFactor()));
  box.Add(local);
}

Box roomy(const Bnd_Box& bounds) {
  Bnd_Box box = bounds;
  box.Enlarge(box.GetGap() + std::sqrt(box.SquareExtent()) / 100);
  return {to_vector(box.CornerMin().XYZ()).cwiseMax(-max_length),
          to_vector(box.CornerMax().XYZ()).cwiseMin(max_length)};
}

Rectangle parameters_of(const TopoDS_Face& face) {
  Rectangle range;
  BRepTools::UVBounds(face, range[0].first, range[0].second, range[1].first, range[1].second);
  return range;
}

Model::Face converted(const TopoDS_Face& face, bool exact_only) {
  Model::Face result{BRep_Tool::Surface(face), {}, {}, face};
  if (result.given.IsNull()) throw InvalidInput("surface", "is missing");
  Bnd_Box box;
  add_box(face, box);
  result.box = roomy(box);
  try {
    result.surface = to_surface(result.given);
  } catch (const InvalidInput&) {
    TopLoc_Location location;
    result.given = part_of(BRep_Tool::Surface(face, location), parameters_of(face));
    result.given->Transform(location.Transformation());
    result.surface = to_surface(result.given);
  }
  if (exact_only && result.surface->get_if<ParametricSurface>() != nullptr)
    throw InvalidInput(result.given->DynamicType()->Name(), "has no exact form in a file of jobs");
  return result;
}

/// Spread evenly over a face's parameters, by the multiples of two irrational numbers.
std::vector<Vector3> points_on(const TopoDS_Face& face) {
  constexpr std::size_t wanted = 64;
  constexpr int most_tries = 4096;
  constexpr double plastic_number = 1.324717957244746;
  const auto [u, v] = parameters_of(face);
  TopLoc_Location location;
  const Handle(Geom_Surface) surface = BRep_Tool::Surface(face, location);
  const BRepTopAdaptor_FClass2d region(face, Precision::PConfusion());
  std::vector<Vector3> points;
  for (int k = 1; k <= most_tries && points.size() < wanted && length(u) + length(v) < max_length; ++k) {
    const gp_Pnt2d uv(std::lerp(u.first, u.second, std::fmod(k / plastic_number, 1)),
                      std::lerp(v.first, v.second, std::fmod(k / plastic_number / plastic_number, 1)));
    if (region.Perform(uv) == TopAbs_IN)
      points.push_back(to_vector(surface->Value(uv.X(), uv.Y()).Transformed(location.Transformation()).XYZ()));
  }
  return points;
}

std::string unit_note(const Model& model) { return "lengths in millimetres; the file's unit is " + model.unit; }

}  // namespace

Model::Model(const std::string& path, bool exact_only) : name(std::filesystem::path(path).filename()) {
  const ShapeFile file(path);
  const TopoDS_Shape& shape = file.shape;
  unit = file.unit;
  ShapeMap all_faces;
  ShapeMap all_edges;
  TopExp::MapShapes(shape, TopAbs_FACE, all_faces);
  if (all_faces.IsEmpty()) throw std::runtime_error("cannot use " + path + ": it has no faces");
  TopExp::MapShapes(shape, TopAbs_EDGE, all_edges);
  std::vector<std::set<std::size_t>> faces_of(all_edges.Extent());
  for (int i = 1; i <= all_faces.Extent(); ++i) {
    const auto skip = [&](const std::string& cause) {
      unconverted.push_back("face " + std::to_string(i - 1) + ": " + cause);
      faces.emplace_back();
    };
    try {
      faces.push_back(converted(TopoDS::Face(all_faces(i)), exact_only));
      for (TopExp_Explorer edge(all_faces(i), TopAbs_EDGE); edge.More(); edge.Next())
        faces_of[all_edges.FindIndex(edge.Current()) - 1].insert(faces.size() - 1);
    } catch (const InvalidInput& error) {
      skip(error.what());
    } catch (const Standard_Failure& error) {
      skip(message_of(error));
    }
  }
  for (int k = 1; k <= all_edges.Extent(); ++k) {
    const TopoDS_Edge& edge = TopoDS::Edge(all_edges(k));
    for (const std::size_t a : faces_of[k - 1]) {
      for (const std::size_t b : faces_of[k - 1]) {
        if (a < b && !BRep_Tool::Degenerated(edge)) borders[{a, b}].edges.push_back(edge);
      }
    }
  }
  for (auto& entry : borders) {
    Bnd_Box box;
    for (const TopoDS_Edge& edge : entry.second.edges) {
      add_box(edge, box);
      entry.second.tolerance = std::max(entry.second.tolerance, BRep_Tool::Tolerance(edge));
    }
    entry.second.box = roomy(box);
  }
  for (TopExp_Explorer vertex(shape, TopAbs_VERTEX); vertex.More(); vertex.Next())
    vertex_tolerance = std::max(vertex_tolerance, 2 * BRep_Tool::Tolerance(TopoDS::Vertex(vertex.Current())));
}

void write_scene(const Model& model, std::ostream& out) {
  std::vector<std::size_t> kept;
  for (std::size_t i = 0; i < model.faces.size(); ++i) {
    if (model.faces[i].surface) kept.push_back(i);
  }
  double tolerance = Options().tolerance;
  for (const auto& entry : model.borders) tolerance = std::max(tolerance, entry.second.tolerance);
  out << io::json_line(io::json_string(model.name), [&](io::JsonWriter& json) {
    if (!model.unit.empty()) json.key("comment").raw(io::json_string(unit_note(model)));
    json.field("tolerance", tolerance);
    json.field("vertex_tolerance", std::max(model.vertex_tolerance, 10 * tolerance));
    json.key("surfaces").list(kept, [&](std::size_t i) {
      json.object([&] {
        write_surface(json, *model.faces[i].surface);
        json.field("box", std::array{model.faces[i].box.low, model.faces[i].box.high});
        json.field("points_on_face", points_on(model.faces[i].shape));
        json.field("comment", "face " + std::to_string(i));
      });
    });
    json.key("adjacent").list(model.borders, [&](const auto& entry) {
      json.list(entry.first, [&](std::size_t i) { json.value(std::ranges::lower_bound(kept, i) - kept.begin()); });
    });
  });
}

void write_pairs(const Model& model, std::ostream& out) {
  for (const auto& [pair, border] : model.borders) {
    const std::string id = model.name + "/" + std::to_string(pair[0]) + "-" + std::to_string(pair[1]);
    out << io::job_json(
        io::json_string(id),
        {*model.faces[pair[0]].surface, *model.faces[pair[1]].surface, {{border.tolerance, border.box}}},
        model.unit.empty() ? "" : unit_note(model));
  }
}

}  // namespace segre::occ
