// Jobs as JSON.
#pragma once

#include "io/read/job.hpp"
#include "io/write/json_writer.hpp"

namespace segre::io {

/// The fields of any surface but a function. A quadric is rounded.
void write_surface(JsonWriter& json, const Surface& surface);

/// One line. `id` is JSON.
std::string job_json(const std::string& id, const Job& job, const std::string& comment = "");

}  // namespace segre::io
