// For libFuzzer: any file gives answers or errors.
#include <cstdint>
#include <sstream>

#include "io/answer.hpp"

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace segre;
  std::istringstream file(std::string(reinterpret_cast<const char*>(data), size));
  io::JobStream stream(file);
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    try {
      const io::Job job = io::read_job(*text, {}, id);
      io::to_json({id, intersect(job.a, job.b, job.settings.options), std::nullopt, std::nullopt});
    } catch (const InvalidInput&) {
      continue;
    }
  }
  return 0;
}
