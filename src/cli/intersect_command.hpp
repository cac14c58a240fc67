// `segre intersect`.
#pragma once

#include <iosfwd>
#include <string>

#include "io/job.hpp"

namespace segre::cli {

struct IntersectCommand {
  io::Settings defaults{};
  bool exact = false;
  bool text = false;

  // Each writes one answer for each job, and returns whether all were sound and complete.
  bool run(std::istream& jobs, std::ostream& out) const;
  bool run(const std::string& first_equation, const std::string& second_equation, std::ostream& out) const;
};

}  // namespace segre::cli
