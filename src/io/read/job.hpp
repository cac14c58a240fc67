// The jobs of docs/formats.md.
#pragma once

#include <algorithm>
#include <map>
#include <optional>
#include <string>

#include "io/read/job_stream.hpp"
#include "io/read/setting.hpp"
#include "segre/planar_path.hpp"
#include "segre/solid.hpp"
#include "segre/wireframe.hpp"

namespace segre::io {

/// What a job may leave out.
struct Settings {
  Options options{};
  std::optional<double> polyline{};
  bool nurbs = false;
  bool parameter_curves = false;
  /// Whether a natural quadric keeps its exact equation even when there is a tolerance.
  bool keep_rationals = false;
  /// Whether the tolerance was given, as a solid otherwise finds its own.
  bool has_tolerance = false;
  /// Of the coordinates.
  std::optional<LengthUnit> unit{};
};

struct Job {
  Surface a;
  Surface b;
  Settings settings{};
  /// A label for benchmarks.
  std::string group{};
};

using PlanarShape = std::variant<planar::Curve, planar::BezierCurve, planar::BezierTriangle, planar::Path>;

/// Both shapes are of one kind. Without the second, the first is a path that is intersected with itself.
struct PlanarJob {
  PlanarShape a;
  std::optional<PlanarShape> b;
  planar::Options options{};
  std::string group{};
  std::size_t budget = Options().budget;
};

struct SceneJob {
  Scene scene;
  Settings settings{};
  /// The errors of the surfaces that could not be read. Each has a stand-in, so that the others keep their indices.
  std::map<std::size_t, std::string> faults{};
  /// For each surface, the points on its face. A scene with any is for a solid.
  std::vector<std::vector<Vector3>> points{};
  LengthUnit unit = LengthUnit::millimetre;

  [[nodiscard]] bool is_sampled() const {
    return std::ranges::any_of(points, [](const std::vector<Vector3>& some) { return !some.empty(); });
  }
};

using AnyJob = std::variant<Job, PlanarJob, SceneJob>;

/// Throws InvalidInput, with the path of the field at fault. `id` is set, as JSON, as soon as it is known.
AnyJob read_job(const JobText& text, const Settings& defaults, std::string& id, GivenFields* given = nullptr);

/// A string as JSON. Bytes that are not UTF-8 are replaced.
std::string json_string(const std::string& text);

/// An id as people read it: a string without its quotes and escapes. It may hold control characters.
std::string plain_id(const std::string& id);

/// "id: message", safe to show on a terminal.
std::string about_job(const std::string& id, const std::string& message);

}  // namespace segre::io
