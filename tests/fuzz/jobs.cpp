// For libFuzzer: any file gives answers or errors.
#include <cstdint>
#include <sstream>

#include "io/write/answer.hpp"

namespace {

/// Null too if the stream refuses the whole file, as it does one that is empty or is a CAD model.
std::optional<segre::io::JobText> next_job(segre::io::JobStream& stream) try {
  return stream.next();
} catch (const std::runtime_error&) {
  return std::nullopt;
}

}  // namespace

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace segre;
  std::istringstream file(std::string(reinterpret_cast<const char*>(data), size));
  io::JobStream stream(file);
  while (const std::optional<io::JobText> text = next_job(stream)) {
    std::string id;
    try {
      const io::AnyJob any = io::read_job(*text, {.options = {.budget = 20'000}}, id);
      if (const auto* job = std::get_if<io::Job>(&any))
        io::to_json(*job, {id, intersect(job->a, job->b, job->settings.options), std::nullopt});
      if (const auto* job = std::get_if<io::PlanarJob>(&any)) io::to_json(id, io::solve(*job));
      if (const auto* job = std::get_if<io::SceneJob>(&any)) io::to_json(id, *job, io::solve(*job, {.threads = 1}));
    } catch (const InvalidInput&) {
      continue;
    }
  }
  return 0;
}
