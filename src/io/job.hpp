// The jobs of docs/formats.md.
#pragma once

#include <optional>
#include <string>

#include "io/job_stream.hpp"
#include "segre/intersect.hpp"

namespace segre::io {

/// What a job may leave out.
struct Settings {
  Options options{};
  std::optional<double> polyline{};
  /// Whether a natural quadric keeps its exact equation even when there is a tolerance.
  bool keep_rationals = false;
};

struct Job {
  Surface a;
  Surface b;
  Settings settings{};
  /// A label for benchmarks.
  std::string group{};
};

/// Throws InvalidInput, with the path of the field at fault. `id` is set, as JSON, as soon as it is known.
Job read_job(const JobText& text, const Settings& defaults, std::string& id);

/// A string as JSON. Bytes that are not UTF-8 are replaced.
std::string json_string(const std::string& text);

}  // namespace segre::io
