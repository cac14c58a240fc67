#include <iostream>

#include "bench.hpp"
#include "geometry/internals.hpp"
#include "io/files.hpp"
#include "io/isolated.hpp"
#include "io/terminal.hpp"
#include "io/write/answer.hpp"
#include "segre/exact.hpp"

namespace segre {
namespace {

constexpr const char* usage =
    "usage: segre-bench               every table, on seeded jobs\n"
    "       segre-bench --only NAME   one of pairs, patches, splines, evaluation, approach, wireframe, solids,\n"
    "                                 conics, triangles, booleans\n"
    "       segre-bench FILE          the jobs in FILE, as a table by their \"group\"\n"
    "       segre-bench --jsonl FILE  one line of JSON for each job\n";

std::string shape_of(const Surface& surface) {
  constexpr std::array names{"plane", "sphere", "cylinder", "cone", "quadric", "torus", "patch"};
  return names.at(static_cast<std::size_t>(detail::natural_of(surface).shape));
}

/// For a job that names none.
std::string group_for(const io::Job& job, const Intersection& answer) {
  if (answer.coincident) return "one surface";
  const bool ordered = detail::natural_of(job.a).shape <= detail::natural_of(job.b).shape;
  return shape_of(ordered ? job.a : job.b) + "-" + shape_of(ordered ? job.b : job.a) +
         (std::ranges::any_of(answer.curves, &Curve::tangent) ? ", tangent" : "");
}

bench::Measurement measure(const io::Job& job, const bench::Peers& peers) {
  const Options& options = job.settings.options;
  const auto* first = job.a.get_if<NurbsSurface>();
  const auto* second = job.b.get_if<NurbsSurface>();
  // A patch is prepared when it becomes a Surface, which is part of the work.
  const auto prepared = [&] {
    return intersect(first != nullptr ? Surface(*first) : job.a, second != nullptr ? Surface(*second) : job.b, options);
  };
  const Intersection answer = prepared();
  bench::Measurement result{job.group.empty() ? group_for(job, answer) : job.group,
                            first != nullptr || second != nullptr
                                ? bench::microseconds(prepared)
                                : bench::microseconds([&] { return intersect(job.a, job.b, options); }),
                            answer.arithmetic};
  bench::time_peers(job, peers, result);
  if (options.tolerance == 0) {
    const Quadric a = job.a.quadric().value();
    const Quadric b = job.b.quadric().value();
    const exact::Options both{.rounded = true, .box = options.box};
    result.symbolic = bench::microseconds([&] { return exact::intersect(a, b, both); });
  }
  return result;
}

bench::Measurement measure(const io::PlanarJob& job, const bench::Peers& /*peers*/) {
  return {job.group, bench::microseconds([&] { return io::solve(job); })};
}
bench::Measurement measure(const io::SceneJob& job, const bench::Peers& /*peers*/) {
  return {"scene", bench::microseconds([&] { return io::solve(job, {.threads = 1}); })};
}

std::string to_json(const std::string& id, const bench::Measurement& times) {
  return io::json_line(id, [&](io::JsonWriter& json) {
    json.field("native_us", times.native);
    for (const auto& [field, time] : {std::pair("adapter_us", times.adapter),
                                      {"occ_us", times.occ},
                                      {"symbolic_us", times.symbolic},
                                      {"unboxed_us", times.unboxed},
                                      {"analytic_us", times.analytic}}) {
      if (time) json.field(field, *time);
    }
    json.field("arithmetic", name(times.arithmetic));
  });
}

/// None for a bad job, which is reported in its turn.
bench::Peers peers_for(const io::JobText& text) try {
  std::string id;
  const io::AnyJob job = io::read_job(text, {}, id);
  return std::holds_alternative<io::Job>(job) ? bench::try_peers(std::get<io::Job>(job)) : bench::Peers();
} catch (const InvalidInput&) {
  return {};
}

int run_file(std::istream& input, bool jsonl, std::ostream& out) {
  io::JobStream stream(input);
  std::vector<bench::Measurement> measurements;
  int status = 0;
  std::vector<std::pair<io::JobText, bench::Peers>> tried;
  while (const std::optional<io::JobText> text = stream.next()) tried.emplace_back(*text, peers_for(*text));
  for (const auto& entry : tried) {
    std::string id;
    try {
      const bench::Measurement measurement =
          std::visit([&](const auto& job) { return measure(job, entry.second); }, io::read_job(entry.first, {}, id));
      jsonl ? static_cast<void>(out << to_json(id, measurement)) : measurements.push_back(measurement);
    } catch (const InvalidInput& error) {
      (jsonl ? out : std::cerr) << io::error_json(id, error.what());
      status = io::bad_job;
    }
  }
  if (!jsonl) bench::print_table(measurements, out);
  return status;
}

void print_pairs(std::ostream& out) {
  std::vector<bench::Measurement> measurements;
  const std::vector<io::Job> jobs = bench::generated_jobs();
  std::vector<bench::Peers> peers(jobs.size());
  std::ranges::transform(jobs, peers.begin(), bench::try_peers);
  for (std::size_t i = 0; i < jobs.size(); ++i) measurements.push_back(measure(jobs[i], peers[i]));
  bench::print_table(measurements, out);
}

/// False if there is no such table.
bool print_tables(const std::string& only, std::ostream& out) {
  bool found = false;
  for (const auto& [table, print] : {std::pair("patches", &bench::print_patches),
                                     {"wireframe", &bench::print_wireframes},
                                     {"solids", &bench::print_solids},
                                     {"pairs", &print_pairs},
                                     {"splines", &bench::print_splines},
                                     {"evaluation", &bench::print_evaluation},
                                     {"approach", &bench::print_approaches},
                                     {"conics", &bench::print_conics},
                                     {"triangles", &bench::print_triangles},
                                     {"booleans", &bench::print_booleans}}) {
    if (!only.empty() && only != table) continue;
    out << (std::exchange(found, true) ? "\n" : "") << std::flush;
    // Each has a process of its own: the heap that one leaves would hide the next one's memory, and slow its peer.
    const auto whole = [&out, write = print] {
      write(out);
      return out.flush().good();
    };
    if (io::isolated(0, whole) != true) throw std::runtime_error(std::string("cannot finish the table of ") + table);
  }
  return found;
}

int run(const std::vector<std::string>& words, std::ostream& out) {
  if ((words.empty() || (words.size() == 2 && words[0] == "--only")) &&
      print_tables(words.empty() ? "" : words[1], out))
    return 0;
  const bool jsonl = words[0] == "--jsonl";
  if (words.size() != (jsonl ? 2U : 1U) || words.back().starts_with("--")) {
    (words[0] == "--help" ? out : std::cerr) << usage;
    return words[0] == "--help" ? 0 : io::cannot_run;
  }
  io::Input file(words.back());
  return run_file(file, jsonl, out);
}

}  // namespace
}  // namespace segre

int main(int argc, char** argv) try {
  const std::vector<std::string> words = segre::io::system::start_program(argc, argv);
  segre::io::Output output("-", words);
  const int status = segre::run(words, output.stream());
  output.commit();
  return status;
} catch (const std::exception& error) {
  segre::io::report("segre-bench", error.what());
  return segre::io::cannot_run;
}
