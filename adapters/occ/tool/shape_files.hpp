// STEP, IGES and BREP files.
#pragma once

#include <TopoDS_Shape.hxx>
#include <iosfwd>
#include <string>

namespace segre::occ {

/// Whether the path is a file that starts as one of those does.
bool is_model(const std::string& path);

struct ShapeFile {
  /// Throws std::runtime_error, which names the file and the cause.
  explicit ShapeFile(const std::string& path);

  /// In millimetres, unless the file has no unit.
  TopoDS_Shape shape;
  /// The file's own unit of length, as it names it, in lower case. Empty for BREP.
  std::string unit;
};

/// Whether a name asks for STEP. Throws unless it asks for that or for BREP.
bool names_step(const std::string& path);

/// A shape in millimetres. STEP is written in `unit` if OpenCASCADE knows it, and otherwise in millimetres.
void write_shape(const TopoDS_Shape& shape, bool step, const std::string& unit, std::ostream& out);

}  // namespace segre::occ
