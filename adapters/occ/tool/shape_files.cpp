#include "shape_files.hpp"

#include <BRepTools.hxx>
#include <BRep_Builder.hxx>
#include <IGESControl_Reader.hxx>
#include <IGESData_IGESModel.hxx>
#include <Interface_Static.hxx>
#include <STEPControl_Controller.hxx>
#include <STEPControl_Reader.hxx>
#include <STEPControl_Writer.hxx>
#include <TCollection_HAsciiString.hxx>
#include <cstdio>
#include <map>
#include <random>
#include <sstream>

#include "io/files.hpp"
#include "io/isolated.hpp"

namespace segre::occ {
namespace {

enum class Format { step, iges, brep, other };

Format format_of(const std::string& path) {
  std::string start(4096, '\0');
  io::Input(path).read(start.data(), std::ssize(start));
  if (start.find("ISO-10303-21") != std::string::npos) return Format::step;
  if (start.find("CASCADE Topology") != std::string::npos) return Format::brep;
  // IGES has lines of 80 columns. The first ends with its section's letter and the number 1.
  return start[72] == 'S' && start[79] == '1' ? Format::iges : Format::other;
}

std::string lower_case(TCollection_AsciiString text) {
  text.LowerCase();
  return text.ToCString();
}

/// With its unit. The shape is null if the file has none.
std::pair<TopoDS_Shape, std::string> read_shape(const std::string& path, Format format) {
  if (format == Format::brep) {
    TopoDS_Shape shape;
    return {BRepTools::Read(shape, path.c_str(), BRep_Builder()) ? shape : TopoDS_Shape(), ""};
  }
  const auto transfer = [&](XSControl_Reader& reader) {
    return reader.ReadFile(path.c_str()) == IFSelect_RetDone && reader.TransferRoots() > 0;
  };
  if (format == Format::iges) {
    IGESControl_Reader reader;
    if (!transfer(reader)) return {};
    const Handle(TCollection_HAsciiString) unit = reader.IGESModel()->GlobalSection().UnitName();
    return {reader.OneShape(), unit.IsNull() ? "mm" : lower_case(unit->String())};
  }
  STEPControl_Reader reader;
  if (!transfer(reader)) return {};
  std::array<NCollection_Sequence<TCollection_AsciiString>, 3> units;
  reader.FileUnits(units[0], units[1], units[2]);
  return {reader.OneShape(), units[0].IsEmpty() ? "mm" : lower_case(units[0].First())};
}

const char* step_unit(const std::string& unit) {
  static const std::map<std::string, const char*> names{
      {"inch", "INCH"},     {"in", "INCH"},       {"foot", "FT"},       {"ft", "FT"}, {"metre", "M"},
      {"m", "M"},           {"cm", "CM"},         {"centimetre", "CM"}, {"km", "KM"}, {"kilometre", "KM"},
      {"um", "UM"},         {"micrometre", "UM"}, {"mile", "MI"},       {"mi", "MI"}, {"mil", "MIL"},
      {"microinch", "UIN"}, {"uin", "UIN"}};
  const auto found = names.find(unit);
  return found != names.end() ? found->second : "MM";
}

/// OpenCASCADE 7.6 writes STEP only to a named file.
void write_step(const TopoDS_Shape& shape, std::ostream& out) {
  STEPControl_Writer writer;
  if (writer.Transfer(shape, STEPControl_AsIs) != IFSelect_RetDone)
    throw std::runtime_error("OpenCASCADE could not turn the shape into STEP");
  const std::string name =
      "segre-" + std::to_string(io::system::process_id()) + "-" + std::to_string(std::random_device()());
  const std::string path = (std::filesystem::temp_directory_path() / name).string();
  const auto failure = [&] {
    return std::runtime_error("cannot write the temporary file " + path + ": " +
                              std::generic_category().message(errno));
  };
  const int file = io::system::create_file(path);
  if (file < 0) throw failure();
  io::system::close_file(file);
  const std::unique_ptr<const char, int (*)(const char*)> remover(path.c_str(), std::remove);
  if (writer.Write(path.c_str()) != IFSelect_RetDone) throw failure();
  std::ostringstream text;
  text << io::Input(path).rdbuf();
  // The writer does not see every failed write.
  if (text.view().rfind("END-ISO-10303-21;") == std::string_view::npos) throw failure();
  out << text.view();
}

}  // namespace

bool is_model(const std::string& path) {
  return std::filesystem::is_regular_file(path) && format_of(path) != Format::other;
}

ShapeFile::ShapeFile(const std::string& path) {
  const Format format = format_of(path);
  if (format == Format::other)
    throw std::runtime_error("cannot read " + path + ": it is neither STEP nor BREP nor IGES");
  // A damaged file can crash or hang OpenCASCADE's readers, so a child tries first.
  const auto seconds = static_cast<unsigned>(10 + std::filesystem::file_size(path) / 100'000);
  if (!io::isolated(seconds, [&] { return !read_shape(path, format).first.IsNull(); }).value_or(false))
    throw std::runtime_error("cannot read " + path + ": it is damaged, or has no shape");
  std::tie(shape, unit) = read_shape(path, format);
}

bool names_step(const std::string& path) {
  if (io::ending_of(path).empty()) throw std::runtime_error("name the output .step, .stp or .brep");
  return io::output_format(path, {io::FileFormat::step, io::FileFormat::brep}) == io::FileFormat::step;
}

void write_shape(const TopoDS_Shape& shape, bool step, const std::string& unit, std::ostream& out) {
  if (!step) return BRepTools::Write(shape, out);
  STEPControl_Controller::Init();
  Interface_Static::SetCVal("write.step.unit", step_unit(unit));
  write_step(shape, out);
}

}  // namespace segre::occ
