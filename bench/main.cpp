#include <fstream>
#include <iostream>

#include "bench.hpp"
#include "io/answer.hpp"
#include "io/json_writer.hpp"
#include "segre/exact.hpp"

namespace {

using namespace segre;

constexpr const char* usage =
    "usage: segre-bench               seeded jobs, as a table of medians\n"
    "       segre-bench FILE          the jobs in FILE, as a table by their \"group\"\n"
    "       segre-bench --jsonl FILE  one line of JSON for each job\n";

bench::Measurement measure(const io::Job& job) {
  const Options& options = job.settings.options;
  const auto native = [&] { return intersect(job.a, job.b, options); };
  bench::Measurement result{job.group, bench::microseconds(native), bench::time_peer(job)};
  result.arithmetic = native().arithmetic;
  if (options.tolerance == 0) {
    const Quadric a = job.a.quadric().value();
    const Quadric b = job.b.quadric().value();
    const exact::Options both{.rounded = true, .box = options.box};
    result.symbolic = bench::microseconds([&] { return exact::intersect(a, b, both); });
  }
  return result;
}

std::string to_json(const std::string& id, const bench::Measurement& measurement) {
  std::string line;
  io::JsonWriter json(line);
  json.object([&] {
    json.key("id").raw(id.empty() ? "null" : id);
    json.field("native_us", measurement.native);
    if (measurement.occ) json.field("occ_us", *measurement.occ);
    if (measurement.symbolic) json.field("symbolic_us", *measurement.symbolic);
    json.field("arithmetic", name(measurement.arithmetic));
  });
  return line + '\n';
}

int run_file(std::istream& input, bool jsonl) {
  io::JobStream stream(input);
  std::vector<bench::Measurement> measurements;
  int status = 0;
  while (const std::optional<io::JobText> text = stream.next()) {
    std::string id;
    try {
      const bench::Measurement measurement = measure(io::read_job(*text, {}, id));
      if (jsonl)
        std::cout << to_json(id, measurement);
      else
        measurements.push_back(measurement);
    } catch (const InvalidInput& error) {
      (jsonl ? std::cout : std::cerr) << io::error_json(id, error.what());
      status = 1;
    }
  }
  if (!jsonl) bench::print_table(measurements, std::cout);
  return status;
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words(argv + 1, argv + argc);
  if (words.empty()) {
    std::vector<bench::Measurement> measurements;
    for (const io::Job& job : bench::generated_jobs()) measurements.push_back(measure(job));
    bench::print_table(measurements, std::cout);
    return 0;
  }
  const bool jsonl = words[0] == "--jsonl";
  if (words.size() != (jsonl ? 2U : 1U) || words.back().starts_with("--")) {
    (words[0] == "--help" ? std::cout : std::cerr) << usage;
    return words[0] == "--help" ? 0 : 2;
  }
  if (words.back() == "-") return run_file(std::cin, jsonl);
  std::ifstream file(words.back(), std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + words.back());
  return run_file(file, jsonl);
} catch (const std::exception& error) {
  std::cerr << "segre-bench: " << error.what() << '\n';
  return 2;
}
