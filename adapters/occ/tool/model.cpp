#include "model.hpp"

#include <BRepBndLib.hxx>
#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <Geom_RectangularTrimmedSurface.hxx>
#include <STEPControl_Reader.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopTools_IndexedMapOfShape.hxx>
#include <TopoDS.hxx>
#include <set>

#include "io/files.hpp"
#include "io/isolated.hpp"
#include "io/write_job.hpp"

namespace segre::occ {
namespace {

TopoDS_Shape read_shape(const std::string& path, bool step) {
  TopoDS_Shape shape;
  if (step) {
    STEPControl_Reader reader;
    if (reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.TransferRoots() > 0) shape = reader.OneShape();
  } else if (!BRepTools::Read(shape, path.c_str(), BRep_Builder())) {
    shape.Nullify();
  }
  return shape;
}

enum class Format { step, brep, other };

Format format_of(const std::string& path) {
  std::string start(4096, '\0');
  io::open_input(path).read(start.data(), std::ssize(start));
  if (start.find("ISO-10303-21") != std::string::npos) return Format::step;
  return start.find("CASCADE Topology") != std::string::npos ? Format::brep : Format::other;
}

TopoDS_Shape read_checked(const std::string& path) {
  const Format format = format_of(path);
  if (format == Format::other) throw std::runtime_error("cannot read " + path + ": it is neither STEP nor BREP");
  const bool step = format == Format::step;
  // A damaged file can crash or hang OpenCASCADE's readers, so a child tries first.
  const auto seconds = static_cast<unsigned>(10 + std::filesystem::file_size(path) / 100'000);
  if (!io::isolated(seconds, [&] { return !read_shape(path, step).IsNull(); }).value_or(false))
    throw std::runtime_error("cannot read " + path + ": it is damaged, or has no shape");
  return read_shape(path, step);
}

Box roomy(const Bnd_Box& bounds) {
  Bnd_Box box = bounds;
  box.Enlarge(box.GetGap() + std::sqrt(box.SquareExtent()) / 100);
  return {to_vector(box.CornerMin().XYZ()).cwiseMax(-max_length),
          to_vector(box.CornerMax().XYZ()).cwiseMin(max_length)};
}

Model::Face converted(const TopoDS_Face& face) {
  Model::Face result{BRep_Tool::Surface(face), {}, {}};
  if (result.given.IsNull()) throw InvalidInput("surface", "is missing");
  Bnd_Box box;
  BRepBndLib::Add(face, box, false);
  result.box = roomy(box);
  try {
    result.surface = to_surface(result.given);
  } catch (const InvalidInput&) {
    std::array<double, 4> at{};
    BRepTools::UVBounds(face, at[0], at[1], at[2], at[3]);
    result.given = new Geom_RectangularTrimmedSurface(result.given, at[0], at[1], at[2], at[3]);
    result.surface = to_surface(result.given);
  }
  if (result.surface->get_if<ParametricSurface>() != nullptr)
    throw InvalidInput(result.given->DynamicType()->Name(), "has no exact form in a file of jobs");
  return result;
}

}  // namespace

bool is_model(const std::string& path) {
  return std::filesystem::is_regular_file(path) && format_of(path) != Format::other;
}

Model::Model(const std::string& path) : name(std::filesystem::path(path).filename()) {
  const TopoDS_Shape shape = read_checked(path);
  TopTools_IndexedMapOfShape all_faces;
  TopTools_IndexedMapOfShape all_edges;
  TopExp::MapShapes(shape, TopAbs_FACE, all_faces);
  if (all_faces.IsEmpty()) throw std::runtime_error("cannot use " + path + ": it has no faces");
  TopExp::MapShapes(shape, TopAbs_EDGE, all_edges);
  std::vector<std::set<std::size_t>> faces_of(all_edges.Extent());
  for (int i = 1; i <= all_faces.Extent(); ++i) {
    const auto skip = [&](const char* cause) {
      unconverted.push_back("face " + std::to_string(i - 1) + ": " + cause);
      faces.emplace_back();
    };
    try {
      faces.push_back(converted(TopoDS::Face(all_faces(i))));
      for (TopExp_Explorer edge(all_faces(i), TopAbs_EDGE); edge.More(); edge.Next())
        faces_of[all_edges.FindIndex(edge.Current()) - 1].insert(faces.size() - 1);
    } catch (const InvalidInput& error) {
      skip(error.what());
    } catch (const Standard_Failure& error) {
      skip(error.GetMessageString());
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
      BRepBndLib::Add(edge, box, false);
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
    json.field("tolerance", tolerance);
    json.field("vertex_tolerance", std::max(model.vertex_tolerance, 10 * tolerance));
    json.key("surfaces").list(kept, [&](std::size_t i) {
      json.object([&] {
        write_surface(json, *model.faces[i].surface);
        json.field("box", std::array{model.faces[i].box.low, model.faces[i].box.high});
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
        {*model.faces[pair[0]].surface, *model.faces[pair[1]].surface, {{border.tolerance, border.box}}});
  }
}

}  // namespace segre::occ
