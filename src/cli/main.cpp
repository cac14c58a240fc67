// The `segre` command. Exit status: 0 if every job was answered, 1 if one was not, 2 if the command could not run.
#include <unistd.h>

#include <CLI/CLI.hpp>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <iostream>

#include "cli/intersect_command.hpp"

namespace {

constexpr int bad_job = 1;
constexpr int cannot_run = 2;

struct IntersectArguments {
  std::vector<std::string> inputs;
  std::vector<double> box;
  std::optional<double> tolerance;
  std::optional<double> polyline;
  std::string format;
  bool exact = false;
};

void declare(CLI::App& app, IntersectArguments& arguments) {
  CLI::App& verb = *app.add_subcommand("intersect", "Intersect the pairs of surfaces in a file, or two equations");
  verb.add_option("input", arguments.inputs, "A file of JSON jobs, - for standard input, or two equations")
      ->required()
      ->expected(1, 2);
  verb.add_option("--tolerance", arguments.tolerance,
                  "For jobs without one. Default: 1e-7, or 0 with equations or --exact");
  verb.add_option("--box", arguments.box, "For jobs without one: low x y z, high x y z")
      ->expected(6)
      ->allow_extra_args(false);
  verb.add_option("--polyline", arguments.polyline,
                  "For jobs without one: the chord error of the points on each curve");
  verb.add_flag("--exact", arguments.exact, "Add exact parametrisations, as SymPy text");
  verb.add_option("--format", arguments.format, "Default: json, or text for equations on a terminal")
      ->check(CLI::IsMember({"json", "text"}));
  verb.footer("Examples:\n  segre intersect jobs.jsonl\n  segre intersect \"x^2+y^2=1\" \"x^2+z^2=1\"");
}

int fail(const std::string& message) {
  std::cerr << "segre: " << message << '\n';
  return cannot_run;
}

int intersect(const IntersectArguments& arguments) {
  const bool equations = arguments.inputs.size() == 2;
  segre::cli::IntersectCommand command{.exact = arguments.exact};
  command.text = arguments.format.empty() ? equations && isatty(STDOUT_FILENO) != 0 : arguments.format == "text";
  segre::Options& options = command.defaults.options;
  options.tolerance = arguments.tolerance.value_or(equations || arguments.exact ? 0 : options.tolerance);
  if (const auto& box = arguments.box; !box.empty()) options.box = {{box[0], box[1], box[2]}, {box[3], box[4], box[5]}};
  command.defaults.polyline = arguments.polyline;
  command.defaults.keep_rationals = arguments.exact;

  const std::string& path = arguments.inputs[0];
  bool sound = false;
  if (equations) {
    sound = command.run(path, arguments.inputs[1], std::cout);
  } else if (path == "-") {
    sound = command.run(std::cin, std::cout);
  } else {
    std::ifstream file(path, std::ios::binary);
    if (!file) return fail("cannot read " + path + ": " + std::generic_category().message(errno));
    if (std::filesystem::is_directory(path)) return fail("cannot read " + path + ": it is a directory");
    sound = command.run(file, std::cout);
  }
  if (!std::cout.flush()) return fail("cannot write the answers: " + std::generic_category().message(errno));
  return sound ? 0 : bad_job;
}

/// The arguments as CLI11 takes them, last first. An equation such as "-x^2 = y" gets a blank in front, to be no
/// option.
std::vector<std::string> words(int argc, char** argv) {
  std::vector<std::string> result;
  for (int i = argc - 1; i > 0; --i) {
    const std::string word = argv[i];
    const bool equation =
        word.starts_with('-') && !word.starts_with("--") && word.find_first_of("xyzwXYZW(=") != std::string::npos;
    result.push_back(equation ? " " + word : word);
  }
  return result;
}

}  // namespace

int main(int argc, char** argv) try {
  std::ios::sync_with_stdio(false);
  CLI::App app("Intersects surfaces by algebra.", "segre");
  app.set_version_flag("--version", "segre " + std::string(segre::version()));
  app.require_subcommand(1);
  IntersectArguments arguments;
  declare(app, arguments);
  try {
    app.parse(words(argc, argv));
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : cannot_run;
  }
  return intersect(arguments);
} catch (const std::exception& error) {
  return fail(error.what());
}
