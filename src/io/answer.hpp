// Answers as JSON and as readable text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/job.hpp"

namespace segre::io {

/// An exact answer with its numbers as SymPy text. A text is empty where it does not apply.
struct ExactText {
  using Coordinates = std::vector<std::string>;

  struct Component {
    std::string kind;
    int multiplicity = 1;
    Coordinates coordinates{};
    Coordinates spread{};
    std::string discriminant{};
    Coordinates vertex{};
    std::string roots_of{};
  };

  struct Point {
    std::string kind;
    Coordinates position;
  };

  std::string type;
  std::vector<Component> components;
  std::vector<Point> points;
  /// The left side of "… = 0" for a shared plane or surface.
  std::string shared;
};

ExactText exact_text(const Job& job);

struct Answer {
  std::string id;  // As JSON; empty if the job has none.
  Intersection intersection;
  std::optional<double> polyline;
  std::optional<ExactText> exact;
};

// Each gives whole lines.
std::string to_json(const Answer& answer);
std::string error_json(const std::string& id, const std::string& message);
std::string to_text(const Job& job, const Answer& answer);

}  // namespace segre::io
