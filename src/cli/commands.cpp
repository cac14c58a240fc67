#include "cli/commands.hpp"

#include <iostream>

#include "io/terminal.hpp"
#include "io/work_limit.hpp"
#include "io/write/answer.hpp"
#include "model/parallel.hpp"
#include "plot/flat.hpp"

namespace segre::cli {
namespace {

struct Reply {
  std::string text;
  bool sound = true;
};

/// `answer` turns a job and its id into a reply. Whatever is thrown is the reply instead.
template <class Answer>
Reply reply(const Command& command, const io::JobText& text, Answer answer) {
  std::string id;
  try {
    const io::AnyJob job = io::read_job(text, command.defaults, id);
    return answer(job, id);
  } catch (const std::exception& error) {
    return {command.text ? io::about_job(id, std::string("error: ") + error.what()) + "\n"
                         : io::error_json(id, error.what()),
            false};
  }
}

Reply intersect_job(const Command& command, const io::AnyJob& any, const std::string& id) {
  if (const auto* flat = std::get_if<io::PlanarJob>(&any)) {
    const io::PlanarAnswer answer = io::WorkLimit(flat->budget).run([&] { return io::solve(*flat); });
    return {command.text ? io::to_text(id, answer) : io::to_json(id, answer)};
  }
  const auto* job = std::get_if<io::Job>(&any);
  if (job == nullptr) throw InvalidInput("surfaces", "make a scene, which is for `segre wireframe`");
  const io::Answer answer{id, intersect(job->a, job->b, job->settings.options),
                          command.exact ? std::optional(io::exact_text(*job)) : std::nullopt};
  return {command.text ? io::to_text(*job, answer) : io::to_json(*job, answer), answer.intersection.complete};
}

/// The jobs that are there to be read, up to a bound on the memory that they and their answers take.
std::vector<io::JobText> next_block(io::JobStream& stream, std::size_t most_jobs) {
  constexpr std::size_t most_bytes = 4 << 20;
  std::vector<io::JobText> block;
  // A program that waits for an answer before it sends the next job must get it.
  for (std::size_t bytes = 0; block.size() < most_jobs && bytes < most_bytes && (block.empty() || !stream.idle());) {
    std::optional<io::JobText> job = stream.next();
    if (!job) break;
    bytes += block.emplace_back(*std::move(job)).json.size();
  }
  return block;
}

io::JobText only_job(io::JobStream& stream, const std::string& kind) {
  std::optional<io::JobText> job = stream.next();
  if (!job || stream.next())
    throw std::runtime_error("a file of geometry is made from one " + kind + ", but there is " +
                             (job ? "more" : "none"));
  return *std::move(job);
}

}  // namespace

bool Command::intersect(std::istream& jobs, std::ostream& out) const {
  constexpr std::size_t most_jobs = 2048;
  constexpr std::size_t reply_bytes = 4 << 20;
  const Batch batch{.threads = threads};
  io::JobStream stream(jobs);
  io::ProgressBar bar;
  bool sound = true;
  std::size_t done = 0;
  std::size_t size = 4 * detail::thread_count(batch);
  for (std::vector<io::JobText> block = next_block(stream, size); !block.empty() && out;) {
    std::vector<Reply> replies(block.size());
    std::vector<io::JobText> next;
    // One task reads ahead, unless that could mean waiting.
    const bool ahead = !stream.idle();
    detail::parallel_for(block.size() + 1, batch, [&](std::size_t i) {
      if (i == 0 && ahead) next = next_block(stream, size);
      if (i > 0)
        replies[i - 1] = reply(*this, block[i - 1], [&](const io::AnyJob& job, const std::string& id) {
          return intersect_job(*this, job, id);
        });
    });
    std::size_t written = 0;
    bar.clear();
    for (std::size_t i = 0; i < block.size(); ++i) {
      out << replies[i].text;
      sound = sound && replies[i].sound;
      written += replies[i].text.size();
      done += bytes > 0 ? block[i].json.size() : 1;
    }
    if (!ahead) out.flush();
    bar.show(done, bytes);
    size = std::clamp<std::size_t>(reply_bytes * block.size() / written, detail::thread_count(batch),
                                   std::max<std::size_t>(std::min(2 * size, most_jobs), detail::thread_count(batch)));
    block = ahead ? std::move(next) : next_block(stream, size);
  }
  return sound;
}

bool Command::wireframe(std::istream& jobs, std::ostream& out) const {
  io::JobStream stream(jobs);
  bool sound = true;
  for (std::optional<io::JobText> text; out && (text = stream.next());) {
    const Reply answer = reply(*this, *text, [&](const io::AnyJob& any, const std::string& id) {
      const auto* job = std::get_if<io::SceneJob>(&any);
      if (job == nullptr) throw InvalidInput("surfaces", "is missing; a pair is for `segre intersect`");
      io::ProgressBar bar;
      const Wireframe found =
          io::solve(*job, {threads, [&](std::size_t done, std::size_t total) { bar.show(done, total); }});
      return Reply{this->text ? io::to_text(id, *job, found) : io::to_json(id, *job, found), found.complete};
    });
    out << answer.text << std::flush;
    sound = sound && answer.sound;
  }
  return sound;
}

bool Command::solid(std::istream& jobs, std::ostream& out, SolidFormat format) const {
  const auto build = [&](const io::AnyJob& any) {
    const auto* job = std::get_if<io::SceneJob>(&any);
    if (job == nullptr) throw InvalidInput("surfaces", "is missing; a pair is for `segre intersect`");
    io::ProgressBar bar;
    return io::build_solid(*job, {threads, [&](std::size_t done, std::size_t total) { bar.show(done, total); }});
  };
  io::JobStream stream(jobs);
  if (format == SolidFormat::json || format == SolidFormat::text) {
    bool sound = true;
    for (std::optional<io::JobText> job; out && (job = stream.next());) {
      const Reply answer = reply(*this, *job, [&](const io::AnyJob& any, const std::string& id) {
        const Solid found = build(any);
        return Reply{text ? io::to_text(id, found) : io::to_json(id, std::get<io::SceneJob>(any), found), found.closed};
      });
      out << answer.text << std::flush;
      sound = sound && answer.sound;
    }
    return sound;
  }
  std::string id;
  const io::AnyJob any = io::read_job(only_job(stream, "scene"), defaults, id);
  const Solid found = build(any);
  for (const Solid::Fault& fault : found.faults) std::cerr << io::about_job(id, io::describe(fault)) << '\n';
  if (format == SolidFormat::obj) write_obj(triangulate(found), out);
  if (format == SolidFormat::stl) write_stl(triangulate(found), out);
  if (format == SolidFormat::step)
    write_step(found, out, {id.empty() ? StepOptions().name : io::plain_id(id), std::get<io::SceneJob>(any).unit});
  return found.closed;
}

bool Command::plot(std::istream& jobs, std::ostream& out, bool obj, plot::View view) const {
  constexpr std::size_t most_jobs = 400;
  io::JobStream stream(jobs);
  std::vector<io::JobText> texts;
  while (std::optional<io::JobText> job = stream.next()) {
    if (texts.size() == most_jobs)
      throw std::runtime_error("one picture has a limit of " + std::to_string(most_jobs) + " jobs");
    texts.push_back(*std::move(job));
  }
  view.fine = texts.size() == 1 || obj;
  view.hides = !obj;
  std::vector<plot::Drawing> drawings;
  bool sound = true;
  for (const io::JobText& job : texts) {
    const Reply drawn =
        reply({.defaults = defaults, .text = true}, job, [&](const io::AnyJob& any, const std::string& id) {
          drawings.push_back(plot::draw(any, io::plain_id(id), view, {.threads = threads}));
          return drawings.back().complete ? Reply()
                                          : Reply{io::about_job(id, "the answer is incomplete") + "\n", false};
        });
    std::cerr << drawn.text;
    sound = sound && drawn.sound;
  }
  if (drawings.empty()) throw std::runtime_error("there is nothing to draw");
  obj ? plot::write_obj(drawings, out) : plot::write_svg(drawings, out);
  return sound;
}

bool Command::export_curves(std::istream& jobs, std::ostream& out, const Export& how) const {
  if (how.format == Export::Format::svg && how.unroll.empty())
    throw std::runtime_error("a template at true scale is flat: give --unroll a or --unroll b");
  io::JobStream stream(jobs);
  std::string id;
  const io::AnyJob any = io::read_job(only_job(stream, "pair"), defaults, id);
  const auto* job = std::get_if<io::Job>(&any);
  if (job == nullptr) throw std::runtime_error("only the curves of a pair of surfaces can be exported");
  const Intersection answer = segre::intersect(job->a, job->b, job->settings.options);
  if (!answer.complete) std::cerr << io::about_job(id, "the answer is incomplete") << '\n';
  if (answer.curves.empty()) std::cerr << io::about_job(id, "the surfaces meet in no curve") << '\n';
  plot::Outlines outlines = plot::outlines_of(answer, job->settings.polyline);
  if (!how.unroll.empty()) outlines = plot::unrolled(outlines, how.unroll == "a" ? job->a : job->b);
  if (how.format == Export::Format::csv) plot::write_csv(outlines, out);
  if (how.format == Export::Format::dxf) plot::write_dxf(outlines, out);
  if (how.format == Export::Format::svg) plot::write_template(outlines, how.unit, out);
  return answer.complete;
}

std::string equation_job(const std::string& first, const std::string& second) {
  const auto surface = [](const std::string& equation) {
    return R"({"type":"quadric","equation":)" + io::json_string(equation) + "}";
  };
  return R"({"a":)" + surface(first) + R"(,"b":)" + surface(second) + "}";
}

}  // namespace segre::cli
