// The verbs of `segre-occ`, and the models that they read.
#pragma once

#include <Standard_Version.hxx>
#include <TopoDS_Edge.hxx>
#include <TopoDS_Face.hxx>
#include <map>

#include "io/terminal.hpp"
#include "segre/occ.hpp"
#include "shape_files.hpp"

namespace segre::occ {

inline constexpr const char* program = "segre-occ";

inline void report(std::string_view message) { io::report(program, message); }

inline std::string message_of(const Standard_Failure& error) {
#if OCC_VERSION_MAJOR >= 8
  return error.what();
#else
  return error.GetMessageString();
#endif
}

struct Model {
  /// A file with faces. Throws std::runtime_error, which names the file and the cause. With `exact_only`, a face whose
  /// surface is only a function does not convert.
  Model(const std::string& path, bool exact_only);

  struct Face {
    Handle(Geom_Surface) given;
    Box box;
    /// Null if it cannot be converted.
    std::optional<Surface> surface;
    TopoDS_Face shape{};
  };

  struct Border {
    std::vector<TopoDS_Edge> edges;
    /// The greatest of theirs, and the box round them with some room.
    double tolerance = 0;
    Box box{};
  };

  std::string name;
  std::string unit;
  std::vector<Face> faces;
  /// By the indices of two faces that both converted.
  std::map<std::array<std::size_t, 2>, Border> borders;
  /// For each face that did not: its index, its type and the cause.
  std::vector<std::string> unconverted;
  double vertex_tolerance = 0;
};

void write_scene(const Model& model, std::ostream& out);
void write_pairs(const Model& model, std::ostream& out);

/// A table for both engines; with `details`, also each edge that one missed.
void compare(const std::vector<Model>& models, bool details, std::ostream& out);

/// Solves each job or scene, and writes the curves as edges. False if one was bad or incomplete.
bool export_edges(std::istream& jobs, bool step, std::ostream& out);

using Operation = decltype(&cut);

struct BooleanReport {
  std::string summary;
  /// Empty if the result is valid.
  std::string fault{};
};

/// Writes the result for two files, valid or not.
BooleanReport write_boolean(Operation operation, const std::vector<std::string>& paths, const BooleanOptions& options,
                            bool step, std::ostream& out);

}  // namespace segre::occ
