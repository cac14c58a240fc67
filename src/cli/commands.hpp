// The verbs of the command. Each returns whether every job was sound and its answer complete.
#pragma once

#include <iosfwd>
#include <string>

#include "io/read/job.hpp"

namespace segre::cli {

enum class SolidFormat { json, text, step, obj, stl };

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
  bool plot(std::istream& jobs, std::ostream& out, bool obj) const;
};

/// The job of two equations.
std::string equation_job(const std::string& first, const std::string& second);

}  // namespace segre::cli
