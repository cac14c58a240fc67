// The verbs of the command.
#pragma once

#include <iosfwd>
#include <string>

#include "cli/uses.hpp"
#include "plot/drawing.hpp"

namespace segre::cli {

struct Command {
  Verb verb = Verb::intersect;
  io::FileFormat format = io::FileFormat::json;
  io::Settings defaults{};
  unsigned threads = 0;
  bool exact = false;
  plot::View view{};
  /// "a", "b", or empty for the curves in space.
  std::string unroll{};
  /// Of the input, for the progress bar; 0 if it is unknown.
  std::size_t bytes = 0;
};

/// Returns whether the result is whole: every job was sound, and its answer complete. An answer in JSON or text tells
/// of its own faults. Those of a picture or a file of geometry are named on standard error.
bool run(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit);

/// The job of two equations.
std::string equation_job(const std::string& first, const std::string& second);

}  // namespace segre::cli
