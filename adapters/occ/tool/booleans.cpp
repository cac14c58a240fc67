// A Boolean of two files, checked before it is called good.
#include <BOPTools_AlgoTools.hxx>
#include <BRepAdaptor_Surface.hxx>
#include <BRepCheck_Analyzer.hxx>
#include <BRepGProp.hxx>
#include <BRep_Builder.hxx>
#include <BRep_Tool.hxx>
#include <GProp_GProps.hxx>
#include <TopExp.hxx>
#include <TopExp_Explorer.hxx>
#include <TopLoc_Location.hxx>
#include <TopTools_ShapeMapHasher.hxx>
#include <TopoDS.hxx>
#include <TopoDS_Compound.hxx>
#include <TopoDS_Iterator.hxx>
#include <sstream>

#include "model.hpp"

namespace segre::occ {
namespace {

bool is_scaled(const TopoDS_Shape& shape) {
  if (std::abs(shape.Location().Transformation().ScaleFactor() - 1) > Precision::Angular()) return true;
  for (TopoDS_Iterator part(shape, false, false); part.More(); part.Next()) {
    if (is_scaled(part.Value())) return true;
  }
  return false;
}

/// A part often comes with the curves and points of its annotations, and a Boolean takes no such mixture.
void keep_highest_dimension(TopoDS_Shape& shape, const std::string& path) {
  NCollection_List<TopoDS_Shape> parts;
  BOPTools_AlgoTools::TreatCompound(shape, parts);
  int highest = 0;
  for (const TopoDS_Shape& part : parts) highest = std::max(highest, BOPTools_AlgoTools::Dimension(part));
  const BRep_Builder builder;
  TopoDS_Compound kept;
  builder.MakeCompound(kept);
  for (const TopoDS_Shape& part : parts) {
    if (BOPTools_AlgoTools::Dimension(part) == highest) builder.Add(kept, part);
  }
  if (kept.NbChildren() == parts.Extent()) return;
  report(path + ": only its " + std::array{"vertices", "edges", "faces", "solids"}.at(highest) + " are used, and " +
         std::to_string(parts.Extent() - kept.NbChildren()) + " loose parts are left out");
  shape = kept;
}

ShapeFile read_argument(const std::string& path) {
  ShapeFile file(path);
  keep_highest_dimension(file.shape, path);
  if (is_scaled(file.shape))
    throw std::runtime_error("cannot use " + path + ": OpenCASCADE's Booleans take no scaled or mirrored location");
  return file;
}

std::string counted(const TopoDS_Shape& shape, TopAbs_ShapeEnum type, const std::string& word) {
  NCollection_IndexedMap<TopoDS_Shape, TopTools_ShapeMapHasher> parts;
  TopExp::MapShapes(shape, type, parts);
  return std::to_string(parts.Extent()) + " " + word + (parts.Extent() == 1 ? "" : "s");
}

/// The quick rule does not see the knots of a sweep's profile, and may then be a tenth off.
double volume_of(const TopoDS_Shape& shape) {
  constexpr double accuracy = 1e-6;
  bool swept = false;
  for (TopExp_Explorer face(shape, TopAbs_FACE); face.More() && !swept; face.Next()) {
    const GeomAbs_SurfaceType type = BRepAdaptor_Surface(TopoDS::Face(face.Current()), false).GetType();
    swept = type == GeomAbs_SurfaceOfExtrusion || type == GeomAbs_SurfaceOfRevolution;
  }
  GProp_GProps properties;
  swept ? BRepGProp::VolumePropertiesGK(shape, properties, accuracy, true, true)
        : BRepGProp::VolumeProperties(shape, properties, accuracy, true);
  return properties.Mass();
}

std::string summary_of(const BooleanResult& result, bool has_unit) {
  std::ostringstream text;
  text << counted(result.shape, TopAbs_SOLID, "solid") << ", " << counted(result.shape, TopAbs_FACE, "face") << ", "
       << counted(result.shape, TopAbs_EDGE, "edge") << "; volume " << volume_of(result.shape)
       << (has_unit ? " mm^3" : "") << ", greatest tolerance " << BRep_Tool::MaxTolerance(result.shape, TopAbs_VERTEX)
       << (has_unit ? " mm" : "") << "\nOpenCASCADE's intersector took " << result.face_face.fallbacks << " of "
       << result.face_face.pairs << " face-face pairs and " << result.edge_face.fallbacks << " of "
       << result.edge_face.pairs << " edge-face pairs.\n";
  return text.str();
}

}  // namespace

BooleanReport write_boolean(Operation operation, const std::vector<std::string>& paths, const BooleanOptions& options,
                            bool step, std::ostream& out) {
  const std::array files{read_argument(paths.at(0)), read_argument(paths.at(1))};
  const BooleanResult result = operation(files[0].shape, files[1].shape, options, {});
  const std::string& unit = files[files[0].unit.empty() ? 1 : 0].unit;
  write_shape(result.shape, step, unit, out);
  BooleanReport done{summary_of(result, !unit.empty())};
  if (BRepCheck_Analyzer(result.shape).IsValid()) return done;
  done.fault = "the result is not valid";
  for (const std::size_t i : {0, 1}) {
    if (!BRepCheck_Analyzer(files[i].shape).IsValid()) done.fault += "; nor is " + paths[i];
  }
  return done;
}

}  // namespace segre::occ
