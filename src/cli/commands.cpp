#include "cli/commands.hpp"

#include <iostream>

#include "io/terminal.hpp"
#include "io/work_limit.hpp"
#include "io/write/answer.hpp"
#include "model/parallel.hpp"
#include "plot/flat.hpp"

namespace segre::cli {
namespace {

using io::FileFormat;

struct Reply {
  std::string text;
  bool sound = true;
};

/// What is known of a job.
struct Task {
  std::string id{};
  /// Null if it cannot be read, or is not for the verb.
  std::optional<Request> request{};
};

/// Throws InvalidInput if the verb takes no such job.
JobKind kind_for(Verb verb, const io::AnyJob& job) {
  const auto* scene = std::get_if<io::SceneJob>(&job);
  if (verb == Verb::export_curves && !std::holds_alternative<io::Job>(job))
    throw std::invalid_argument("only the curves of a pair of surfaces can be exported");
  if (scene == nullptr) {
    if (verb == Verb::wireframe || verb == Verb::solid)
      throw InvalidInput("surfaces", "is missing; a pair is for `segre intersect`");
    return std::holds_alternative<io::Job>(job) ? JobKind::pair : JobKind::planar;
  }
  if (verb == Verb::intersect) throw InvalidInput("surfaces", "make a scene, which is for `segre wireframe`");
  return verb == Verb::solid || (verb == Verb::plot && scene->is_sampled()) ? JobKind::solid : JobKind::wireframe;
}

/// Fills in `task` as far as it gets.
io::AnyJob read(const Command& command, const io::JobText& text, Task& task) {
  io::GivenFields fields;
  io::AnyJob job = io::read_job(text, command.defaults, task.id, &fields);
  const auto* pair = std::get_if<io::Job>(&job);
  task.request = {kind_for(command.verb, job), fields, pair != nullptr && pair->settings.options.tolerance == 0};
  return job;
}

/// `answer` turns the job into a reply. Whatever is thrown is the reply instead.
template <class Answer>
Reply reply(const Command& command, const io::JobText& text, Task& task, Answer answer) {
  try {
    return answer(read(command, text, task));
  } catch (const std::exception& error) {
    return {command.format == FileFormat::json ? io::error_json(task.id, error.what())
                                               : io::about_job(task.id, std::string("error: ") + error.what()) + "\n",
            false};
  }
}

void enter(const Task& task, Audit& audit) {
  if (task.request) audit.add(*task.request, task.id);
}

/// Shows its progress while it lives.
class ShownBatch {
 public:
  explicit ShownBatch(unsigned threads)
      : batch{threads, [this](std::size_t done, std::size_t total) { bar_.show(done, total); }} {}

  const Batch batch;

 private:
  io::ProgressBar bar_;
};

Reply answer_pair(const Command& command, const io::AnyJob& any, const std::string& id) {
  const bool text = command.format == FileFormat::text;
  if (const auto* flat = std::get_if<io::PlanarJob>(&any)) {
    const io::PlanarAnswer answer = io::WorkLimit(*flat).run([&] { return io::solve(*flat); });
    return {text ? io::to_text(id, answer) : io::to_json(id, answer)};
  }
  const auto& job = std::get<io::Job>(any);
  const io::Answer answer{id, intersect(job.a, job.b, job.settings.options),
                          command.exact ? std::optional(io::exact_text(job)) : std::nullopt};
  return {text ? io::to_text(job, answer) : io::to_json(job, answer), answer.intersection.complete};
}

Reply answer_scene(const Command& command, const io::SceneJob& job, const std::string& id) {
  const bool text = command.format == FileFormat::text;
  const ShownBatch shown(command.threads);
  if (command.verb == Verb::solid) {
    const Solid found = io::build_solid(job, shown.batch);
    return {text ? io::to_text(id, found) : io::to_json(id, job, found), found.closed};
  }
  const Wireframe found = io::solve(job, shown.batch);
  return {text ? io::to_text(id, job, found) : io::to_json(id, job, found), found.complete};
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

/// The one job of a file of geometry.
io::AnyJob only_job(const Command& command, std::istream& jobs, Task& task, Audit& audit) {
  io::JobStream stream(jobs);
  const std::optional<io::JobText> text = stream.next();
  if (!text || stream.next())
    throw std::runtime_error(std::string("a file of geometry is made from one ") +
                             (command.verb == Verb::solid ? "scene" : "pair") + ", but there is " +
                             (text ? "more" : "none"));
  io::AnyJob job = read(command, *text, task);
  enter(task, audit);
  return job;
}

bool answer_pairs(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  constexpr std::size_t most_jobs = 2048;
  constexpr std::size_t reply_bytes = 4 << 20;
  const Batch batch{.threads = command.threads};
  io::JobStream stream(jobs);
  io::ProgressBar bar;
  bool sound = true;
  std::size_t done = 0;
  std::size_t size = 4 * detail::thread_count(batch);
  for (std::vector<io::JobText> block = next_block(stream, size); !block.empty() && out;) {
    std::vector<Task> tasks(block.size());
    std::vector<Reply> replies(block.size());
    std::vector<io::JobText> next;
    // One thread reads ahead, unless that could mean waiting.
    const bool ahead = !stream.idle();
    detail::parallel_for(block.size() + 1, batch, [&](std::size_t i) {
      if (i == 0 && ahead) next = next_block(stream, size);
      if (i > 0)
        replies[i - 1] = reply(command, block[i - 1], tasks[i - 1],
                               [&](const io::AnyJob& job) { return answer_pair(command, job, tasks[i - 1].id); });
    });
    std::size_t written = 0;
    bar.clear();
    for (std::size_t i = 0; i < block.size(); ++i) {
      enter(tasks[i], audit);
      out << replies[i].text;
      sound = sound && replies[i].sound;
      written += replies[i].text.size();
      done += command.bytes > 0 ? block[i].json.size() : 1;
    }
    if (!ahead) out.flush();
    bar.show(done, command.bytes);
    size = std::clamp<std::size_t>(reply_bytes * block.size() / written, detail::thread_count(batch),
                                   std::max<std::size_t>(std::min(2 * size, most_jobs), detail::thread_count(batch)));
    block = ahead ? std::move(next) : next_block(stream, size);
  }
  audit.refuse_idle_options();
  return sound;
}

bool answer_scenes(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  io::JobStream stream(jobs);
  bool sound = true;
  for (std::optional<io::JobText> text; out && (text = stream.next());) {
    Task task;
    const Reply answer = reply(command, *text, task, [&](const io::AnyJob& job) {
      return answer_scene(command, std::get<io::SceneJob>(job), task.id);
    });
    enter(task, audit);
    out << answer.text << std::flush;
    sound = sound && answer.sound;
  }
  return sound;
}

bool write_solid(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  Task task;
  const auto job = std::get<io::SceneJob>(only_job(command, jobs, task, audit));
  const Solid found = io::build_solid(job, ShownBatch(command.threads).batch);
  for (const Solid::Fault& fault : found.faults) std::cerr << io::about_job(task.id, io::describe(fault)) << '\n';
  if (command.format == FileFormat::step) {
    write_step(found, out, {task.id.empty() ? StepOptions().name : io::plain_id(task.id), job.unit});
  } else {
    const TriangleMesh mesh = triangulate(found, job.settings.polyline);
    command.format == FileFormat::obj ? write_obj(mesh, out) : write_stl(mesh, out);
  }
  return found.closed;
}

/// A job that fails is left out, and the others are drawn.
bool draw(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  constexpr std::size_t most_jobs = 400;
  io::JobStream stream(jobs);
  std::vector<io::JobText> texts;
  while (std::optional<io::JobText> job = stream.next()) {
    if (texts.size() == most_jobs)
      throw std::runtime_error("one picture has a limit of " + std::to_string(most_jobs) + " jobs");
    texts.push_back(*std::move(job));
  }
  const bool obj = command.format == FileFormat::obj;
  const plot::View view{.eye = command.view.eye, .fine = texts.size() == 1 || obj, .hides = !obj};
  std::vector<plot::Drawing> drawings;
  bool sound = true;
  for (const io::JobText& text : texts) {
    Task task;
    const Reply drawn = reply(command, text, task, [&](const io::AnyJob& job) {
      drawings.push_back(plot::draw(job, io::plain_id(task.id), view, {.threads = command.threads}));
      return drawings.back().complete ? Reply()
                                      : Reply{io::about_job(task.id, "the answer is incomplete") + "\n", false};
    });
    enter(task, audit);
    std::cerr << drawn.text;
    sound = sound && drawn.sound;
  }
  if (drawings.empty()) throw std::runtime_error("there is nothing to draw");
  audit.refuse_idle_options();
  obj ? plot::write_obj(drawings, out) : plot::write_svg(drawings, out);
  return sound;
}

bool export_curves(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  if (command.format == FileFormat::svg && command.unroll.empty())
    throw std::runtime_error("a template at true scale is flat: give --unroll a or --unroll b");
  Task task;
  const auto job = std::get<io::Job>(only_job(command, jobs, task, audit));
  const Intersection answer = intersect(job.a, job.b, job.settings.options);
  if (!answer.complete) std::cerr << io::about_job(task.id, "the answer is incomplete") << '\n';
  if (answer.curves.empty()) std::cerr << io::about_job(task.id, "the surfaces meet in no curve") << '\n';
  plot::Outlines outlines = plot::outlines_of(answer, job.settings.polyline);
  if (!command.unroll.empty()) outlines = plot::unrolled(outlines, command.unroll == "a" ? job.a : job.b);
  const std::optional<LengthUnit> unit = job.settings.unit;
  if (command.format == FileFormat::csv) plot::write_csv(outlines, out);
  if (command.format == FileFormat::dxf) plot::write_dxf(outlines, unit, out);
  if (command.format == FileFormat::svg) plot::write_template(outlines, unit.value_or(LengthUnit::millimetre), out);
  return answer.complete;
}

}  // namespace

bool run(const Command& command, std::istream& jobs, std::ostream& out, Audit& audit) {
  if (command.verb == Verb::intersect) return answer_pairs(command, jobs, out, audit);
  if (command.verb == Verb::plot) return draw(command, jobs, out, audit);
  if (command.verb == Verb::export_curves) return export_curves(command, jobs, out, audit);
  const bool answers = command.format == FileFormat::json || command.format == FileFormat::text;
  return answers ? answer_scenes(command, jobs, out, audit) : write_solid(command, jobs, out, audit);
}

std::string equation_job(const std::string& first, const std::string& second) {
  const auto surface = [](const std::string& equation) {
    return R"({"type":"quadric","equation":)" + io::json_string(equation) + "}";
  };
  return R"({"a":)" + surface(first) + R"(,"b":)" + surface(second) + "}";
}

}  // namespace segre::cli
