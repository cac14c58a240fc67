// The `segre` command. Exit status: 0 if every job was answered, 1 if one was not, 2 if the command could not run.
#include <sstream>

#include "cli/commands.hpp"
#include "io/arguments.hpp"
#include "io/files.hpp"
#include "io/system/system.hpp"

namespace {

using namespace segre;
using cli::Verb;
using io::FileFormat;

struct Arguments {
  std::vector<std::string> inputs;
  std::string output;
  std::vector<double> box;
  std::optional<double> tolerance;
  std::string format;
  std::string method;
  std::string view;
  std::string unit;
  cli::Command command;
};

struct VerbHelp {
  Verb verb;
  const char* summary;
  const char* format;
};

constexpr std::array<VerbHelp, 5> verbs{{
    {Verb::intersect, "Intersect the pairs in a file, or two equations",
     "Default: json, or text for equations on a terminal"},
    {Verb::wireframe, "Find the edges and vertices of the scenes in a file", "Default: json"},
    {Verb::solid, "Make a closed solid from surfaces with points on each face",
     "Default: by the output's name, or json"},
    {Verb::plot, "Draw jobs or scenes with their answers", "Default: by the output's name, or svg"},
    {Verb::export_curves, "Write a pair's curves as polylines, or as a flat template",
     "Default: by the output's name, or csv"},
}};

void declare_option(CLI::App& app, Verb verb, const io::Spelling& spelling, Arguments& arguments) {
  using enum io::Setting;
  const std::string name = spelling.option;
  io::Settings& defaults = arguments.command.defaults;
  switch (spelling.setting) {
    case tolerance:
      app.add_option(name, arguments.tolerance,
                     verb == Verb::solid ? "For scenes without one. Default: found from the points"
                                         : "For jobs without one. Default: 1e-7, or 0 with equations or --exact");
      break;
    case box:
      app.add_option(name, arguments.box, "For pairs of surfaces without one: low x y z, high x y z")
          ->expected(6)
          ->allow_extra_args(false);
      break;
    case polyline:
      app.add_option(name, defaults.polyline,
                     std::string("For jobs without one: the chord error of the points on each curve") +
                         (verb == Verb::solid ? ", or of the mesh" : ""));
      break;
    case nurbs:
      app.add_flag(name, defaults.nurbs, "Add each curve as a NURBS");
      break;
    case parameter_curves:
      app.add_flag(name, defaults.parameter_curves, "Add each curve's image in (u, v) on both surfaces");
      break;
    case certify:
      app.add_flag(name, defaults.options.certify, "Prove an error bound for tori and patches too");
      break;
    case method:
      app.add_option(name, arguments.method, "March even what algebra could do")->check(CLI::IsMember({"marching"}));
      break;
    case unit:
      app.add_option(name, arguments.unit,
                     verb == Verb::solid ? "Of the coordinates, for STEP, if the scene has none. Default: mm"
                                         : "Of the coordinates, for SVG and DXF. Default: mm in SVG, none in DXF")
          ->check(CLI::IsMember(std::vector<std::string>(io::unit_names.begin(), io::unit_names.end())));
      break;
    case exact:
      app.add_flag(name, arguments.command.exact, "Add exact parametrisations, as SymPy text");
      break;
    case view:
      app.add_option(name, arguments.view, "For SVG: top, front, side, or the direction to the eye as x,y,z");
      break;
    case unroll:
      app.add_option(name, arguments.command.unroll, "The plane, cylinder or cone to lay flat")
          ->check(CLI::IsMember({"a", "b"}));
      break;
    default:
      throw std::logic_error(name + " is not declared");
  }
}

/// Its help shows the options that it can honour. It knows the others too, so that they are refused by name.
void declare_verb(CLI::App& parent, const VerbHelp& help, Arguments& arguments) {
  CLI::App& app = *parent.add_subcommand(cli::verb_name(help.verb), help.summary);
  app.callback([&arguments, verb = help.verb] { arguments.command.verb = verb; });
  const bool pairs = help.verb != Verb::wireframe && help.verb != Verb::solid;
  app.add_option("input", arguments.inputs,
                 pairs ? "A file of JSON jobs, - for standard input, or two equations"
                       : "A file of JSON scenes, or - for standard input")
      ->required()
      ->expected(1, pairs ? 2 : 1);
  app.add_option("-o,--output", arguments.output,
                 "A file, which only a whole result replaces. Default: standard output");
  std::vector<std::string> formats;
  for (const FileFormat format : cli::formats_of(help.verb)) formats.emplace_back(io::format_name(format));
  app.add_option("--format", arguments.format, help.format)->check(CLI::IsMember(formats));
  app.add_option("--threads", arguments.command.threads, "The most to use. Default: one on each core")
      ->check(CLI::Range(1, 1024));
  for (const io::Spelling& spelling : io::spellings) {
    if (spelling.option == nullptr) continue;
    declare_option(app, help.verb, spelling, arguments);
    if (!cli::honoured_by(help.verb).contains(spelling.setting)) app.get_option(spelling.option)->group("");
  }
  if (help.verb == Verb::intersect)
    app.footer("Examples:\n  segre intersect jobs.jsonl\n  segre intersect \"x^2+y^2=1\" \"x^2+z^2=1\"");
}

io::SettingSet options_given(const CLI::App& verb) {
  io::SettingSet given;
  for (const io::Spelling& spelling : io::spellings) {
    if (spelling.option != nullptr && verb.count(spelling.option) > 0) given |= {spelling.setting};
  }
  return given;
}

FileFormat format_of(const Arguments& arguments, bool equations) {
  const Verb verb = arguments.command.verb;
  const std::vector<FileFormat> offered = cli::formats_of(verb);
  std::optional<FileFormat> asked;
  if (!arguments.format.empty()) {
    asked = *std::ranges::find(offered, arguments.format, io::format_name);
  } else if (verb == Verb::intersect || verb == Verb::wireframe ||
             (verb == Verb::solid && io::ending_of(arguments.output).empty())) {
    const bool read_at_once =
        equations && arguments.output.empty() && io::system::is_terminal(io::system::standard_output);
    asked = read_at_once ? FileFormat::text : FileFormat::json;
  }
  return io::output_format(arguments.output, offered, asked);
}

plot::View view_of(std::string words) {
  const std::map<std::string, Vector3> named{
      {"", plot::View().eye}, {"top", {0, 0, 1}}, {"front", {0, -1, 0}}, {"side", {1, 0, 0}}};
  if (const auto found = named.find(words); found != named.end()) return {found->second};
  std::ranges::replace(words, ',', ' ');
  std::istringstream in(words);
  Vector3 eye(0, 0, 0);
  if (!(in >> eye.x() >> eye.y() >> eye.z()) || !(in >> std::ws).eof() || eye.isZero(0))
    throw std::runtime_error("--view must be top, front, side, or a direction such as 1,-1,2");
  return {eye.stableNormalized()};
}

/// Two words are equations, unless one plainly names a file.
void refuse_two_files(const std::vector<std::string>& inputs) {
  for (const std::string& word : inputs) {
    const std::string ending = io::ending_of(word);
    if (ending == ".json" || ending == ".jsonl" || ending == ".step" || ending == ".stp" || ending == ".svg")
      throw std::runtime_error(word +
                               " is a file's name, but two arguments must be equations. Give one file of jobs, each "
                               "with both its surfaces, and name the output with -o");
  }
}

io::Settings defaults_of(const Arguments& arguments, bool equations) {
  io::Settings defaults = arguments.command.defaults;
  Options& options = defaults.options;
  // Marching and an error bound both need a tolerance.
  const bool exact = arguments.command.exact || (equations && arguments.method.empty() && !options.certify);
  options.tolerance = arguments.tolerance.value_or(exact ? 0 : options.tolerance);
  if (const auto& box = arguments.box; !box.empty()) options.box = {{box[0], box[1], box[2]}, {box[3], box[4], box[5]}};
  if (!arguments.method.empty()) options.method = Method::marching;
  if (!arguments.unit.empty())
    defaults.unit = static_cast<LengthUnit>(std::ranges::find(io::unit_names, arguments.unit) - io::unit_names.begin());
  defaults.has_tolerance = arguments.tolerance.has_value();
  defaults.keep_rationals = arguments.command.exact;
  return defaults;
}

int run(const Arguments& arguments, io::SettingSet options) {
  const bool equations = arguments.inputs.size() == 2;
  if (equations) refuse_two_files(arguments.inputs);
  cli::Command command = arguments.command;
  command.format = format_of(arguments, equations);
  command.defaults = defaults_of(arguments, equations);
  command.view = view_of(arguments.view);
  cli::Audit audit(command.verb, command.format, options);

  const std::string& path = arguments.inputs[0];
  std::istringstream typed(equations ? cli::equation_job(path, arguments.inputs[1]) : "");
  std::optional<io::Input> file;
  std::istream& input = equations ? static_cast<std::istream&>(typed) : file.emplace(path);
  if (file && path != "-" && is_regular_file(io::path_of(path))) command.bytes = file_size(io::path_of(path));
  io::Output output(arguments.output, equations ? std::vector<std::string>() : arguments.inputs);
  return output.finish("segre", cli::run(command, input, output.stream(), audit));
}

/// The arguments as CLI11 takes them, last first. An equation such as "-x^2 = y" gets a blank in front, to be no
/// option.
std::vector<std::string> for_parser(std::vector<std::string> words) {
  for (std::string& word : words) {
    if (word.starts_with('-') && !word.starts_with("--") && !word.starts_with("-o") &&
        word.find_first_of("xyzwXYZW(=") != std::string::npos)
      word.insert(word.begin(), ' ');
  }
  return {words.rbegin(), words.rend()};
}

}  // namespace

int main(int argc, char** argv) try {
  const std::vector<std::string> words = io::system::start_program(argc, argv);
  CLI::App app("Intersects surfaces by algebra.", "segre");
  app.set_version_flag("--version", "segre " + std::string(version()));
  app.require_subcommand(1);
  Arguments arguments;
  for (const VerbHelp& help : verbs) declare_verb(app, help, arguments);
  if (const std::optional<int> status = io::parse_arguments(app, for_parser(words))) return *status;
  return run(arguments, options_given(*app.get_subcommands().front()));
} catch (const std::exception& error) {
  io::report("segre", error.what());
  return io::cannot_run;
}
