#include "cli/intersect_command.hpp"

#include <ostream>

#include "io/answer.hpp"

namespace segre::cli {
namespace {

bool answer_job(const IntersectCommand& command, const io::JobText& text, std::ostream& out) {
  std::string id;
  try {
    const io::Job job = io::read_job(text, command.defaults, id);
    const io::Answer answer{id, intersect(job.a, job.b, job.settings.options), job.settings.polyline,
                            command.exact ? std::optional(io::exact_text(job)) : std::nullopt};
    out << (command.text ? io::to_text(job, answer) : io::to_json(answer));
    return answer.intersection.complete;
  } catch (const std::exception& error) {
    out << (command.text ? id + (id.empty() ? "" : ": ") + "error: " + error.what() + "\n"
                         : io::error_json(id, error.what()));
    return false;
  }
}

}  // namespace

bool IntersectCommand::run(std::istream& jobs, std::ostream& out) const {
  io::JobStream stream(jobs);
  bool sound = true;
  while (const std::optional<io::JobText> job = stream.next()) {
    sound = answer_job(*this, *job, out) && sound;
    // A program that waits for this answer before it sends the next job must get it.
    if (stream.idle()) out.flush();
    if (!out) break;
  }
  return sound;
}

bool IntersectCommand::run(const std::string& first_equation, const std::string& second_equation,
                           std::ostream& out) const {
  const auto surface = [](const std::string& equation) {
    return R"({"type":"quadric","equation":)" + io::json_string(equation) + "}";
  };
  return answer_job(*this, {R"({"a":)" + surface(first_equation) + R"(,"b":)" + surface(second_equation) + "}"}, out);
}

}  // namespace segre::cli
