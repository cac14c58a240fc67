// Answers as JSON and as readable text.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "io/read/job.hpp"
#include "io/write/json_writer.hpp"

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

  std::optional<ExactText> exact;
};

using PlanarAnswer = std::variant<planar::Intersection, planar::BezierIntersection, planar::TriangleIntersection,
                                  planar::PathIntersection>;

PlanarAnswer solve(const PlanarJob& job);

/// An edge with a surface that could not be read has that surface's error.
Wireframe solve(const SceneJob& job, const Batch& batch);

/// Throws InvalidInput for a surface that could not be read.
Solid build_solid(const SceneJob& job, const Batch& batch);

/// "surfaces 3, 4: cause".
std::string describe(const Solid::Fault& fault);

/// Enough for what people type, and few enough to hide rounding.
inline constexpr int text_digits = 10;

// Each gives whole lines.
std::string to_json(const std::string& id, const SceneJob& job, const Solid& solid);
std::string to_text(const std::string& id, const Solid& solid);
std::string to_json(const Job& job, const Answer& answer);
std::string to_json(const std::string& id, const PlanarAnswer& answer);
std::string to_json(const std::string& id, const SceneJob& job, const Wireframe& answer);
std::string error_json(const std::string& id, const std::string& message);
std::string to_text(const Job& job, const Answer& answer);
std::string to_text(const std::string& id, const SceneJob& job, const Wireframe& answer);
std::string to_text(const std::string& id, const PlanarAnswer& answer);

/// One curve as an answer has it, and back. Without a "domain", the curve is whole.
std::string to_json(const Curve& curve);
Curve read_curve(const std::string& json);

/// For a curve as a spline. Exact mode has no tolerance of its own to fit within.
inline double fit_tolerance(const Settings& settings) {
  return settings.options.tolerance > 0 ? settings.options.tolerance : Options().tolerance;
}

/// Parameter curves need the job.
void write_curves(JsonWriter& json, std::span<const Curve> curves, const Settings& settings, const Job* job);
void write_points(JsonWriter& json, std::span<const Point> points);
}  // namespace segre::io
