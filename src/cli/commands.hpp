// The verbs of the command. Each returns whether every job was sound and its answer complete.
#pragma once

#include <iosfwd>
#include <string>

#include "plot/drawing.hpp"

namespace segre::cli {

enum class SolidFormat { json, text, step, obj, stl };

struct Export {
  enum class Format { csv, dxf, svg };

  Format format = Format::csv;
  /// "a", "b", or empty for the curves in space.
  std::string unroll{};
  LengthUnit unit = LengthUnit::millimetre;
};

struct Command {
  io::Settings defaults{};
  unsigned threads = 0;
  bool exact = false;
  bool text = false;
  /// Of the input, for the progress bar; 0 if it is unknown.
  std::size_t bytes = 0;

  bool intersect(std::istream& jobs, std::ostream& out) const;
  bool wireframe(std::istream& jobs, std::ostream& out) const;

  /// A file of geometry holds one solid, and its faults are named on standard error.
  bool solid(std::istream& jobs, std::ostream& out, SolidFormat format) const;

  /// As OBJ, or else as SVG. A job that fails is named on standard error, and the others are drawn.
  bool plot(std::istream& jobs, std::ostream& out, bool obj, plot::View view) const;

  /// Writes the curves of one pair.
  bool export_curves(std::istream& jobs, std::ostream& out, const Export& how) const;
};

/// The job of two equations.
std::string equation_job(const std::string& first, const std::string& second);

}  // namespace segre::cli
