// The `segre` command. Exit status: 0 if every job was answered, 1 if one was not, 2 if the command could not run.
#include <sstream>

#include "cli/commands.hpp"
#include "io/arguments.hpp"
#include "io/files.hpp"
#include "io/system/system.hpp"

namespace {

using namespace segre;

struct Arguments {
  std::vector<std::string> inputs;
  std::string output;
  std::vector<double> box;
  std::optional<double> tolerance;
  std::string format;
  std::string method;
  std::string view;
  std::string unit = "mm";
  std::string unroll;
  cli::Command command;
};

CLI::App& declare_verb(CLI::App& app, const std::string& name, const std::string& summary, Arguments& arguments) {
  CLI::App& verb = *app.add_subcommand(name, summary);
  const bool pairs = name != "wireframe" && name != "solid";
  verb.add_option("input", arguments.inputs,
                  pairs ? "A file of JSON jobs, - for standard input, or two equations"
                        : "A file of JSON scenes, or - for standard input")
      ->required()
      ->expected(1, pairs ? 2 : 1);
  verb.add_option("-o,--output", arguments.output,
                  "A file that is replaced only once it is whole. Default: standard output");
  verb.add_option("--threads", arguments.command.threads, "Default: one on each core")->check(CLI::Range(1, 1024));
  verb.add_option("--tolerance", arguments.tolerance,
                  name == "solid" ? "For scenes without one. Default: found from the points"
                                  : "For jobs without one. Default: 1e-7, or 0 with equations or --exact");
  if (pairs)
    verb.add_option("--box", arguments.box, "For jobs without one: low x y z, high x y z")
        ->expected(6)
        ->allow_extra_args(false);
  if (name == "plot") return verb;
  verb.add_option("--polyline", arguments.command.defaults.polyline,
                  "For jobs without one: the chord error of the points on each curve");
  if (name == "export") return verb;
  verb.add_flag("--nurbs", arguments.command.defaults.nurbs, "Add each curve as a NURBS");
  return verb;
}

void declare(CLI::App& app, Arguments& arguments) {
  CLI::App& intersect = declare_verb(app, "intersect", "Intersect the pairs in a file, or two equations", arguments);
  intersect.add_flag("--parameter-curves", arguments.command.defaults.parameter_curves,
                     "Add each curve's image in (u, v) on both surfaces");
  intersect.add_flag("--certify", arguments.command.defaults.options.certify,
                     "Prove an error bound for tori and patches too");
  intersect.add_flag("--exact", arguments.command.exact, "Add exact parametrisations, as SymPy text");
  intersect.add_option("--method", arguments.method, "March even what algebra could do")
      ->check(CLI::IsMember({"marching"}));
  intersect.add_option("--format", arguments.format, "Default: json, or text for equations on a terminal")
      ->check(CLI::IsMember({"json", "text"}));
  intersect.footer("Examples:\n  segre intersect jobs.jsonl\n  segre intersect \"x^2+y^2=1\" \"x^2+z^2=1\"");
  declare_verb(app, "wireframe", "Find the edges and vertices of the scenes in a file", arguments)
      .add_option("--format", arguments.format, "Default: json")
      ->check(CLI::IsMember({"json", "text"}));
  declare_verb(app, "solid", "Make a closed solid from surfaces with points on each face", arguments)
      .add_option("--format", arguments.format, "Default: by the output's name, or json")
      ->check(CLI::IsMember({"json", "text", "step", "obj", "stl"}));
  CLI::App& plot = declare_verb(app, "plot", "Draw jobs or scenes with their answers", arguments);
  plot.add_option("--format", arguments.format, "Default: by the output's name, or svg")
      ->check(CLI::IsMember({"svg", "obj"}));
  plot.add_option("--view", arguments.view, "top, front, side, or the direction to the eye as x,y,z");
  CLI::App& exported =
      declare_verb(app, "export", "Write a pair's curves as polylines, or as a flat template", arguments);
  exported.add_option("--format", arguments.format, "Default: by the output's name, or csv")
      ->check(CLI::IsMember({"csv", "dxf", "svg"}));
  exported.add_option("--unroll", arguments.unroll, "The plane, cylinder or cone to lay flat")
      ->check(CLI::IsMember({"a", "b"}));
  exported.add_option("--unit", arguments.unit, "Of the coordinates, for SVG. Default: mm")
      ->check(CLI::IsMember({"mm", "cm", "m", "inch"}));
}

std::string ending_of(const std::string& path) {
  const std::u8string ending = io::path_of(path).extension().u8string();
  return CLI::detail::to_lower({ending.begin(), ending.end()});
}

cli::SolidFormat solid_format(const Arguments& arguments) {
  using enum cli::SolidFormat;
  const std::map<std::string, cli::SolidFormat> formats{{"", json},      {".json", json}, {".jsonl", json},
                                                        {".text", text}, {".txt", text},  {".step", step},
                                                        {".stp", step},  {".obj", obj},   {".stl", stl}};
  const std::string ending = arguments.format.empty() ? ending_of(arguments.output) : "." + arguments.format;
  const auto found = formats.find(ending);
  if (found == formats.end())
    throw std::runtime_error("cannot write a solid as a " + ending + " file: name it .step, .obj, .stl, .json or .txt");
  return found->second;
}

bool wants_obj(const Arguments& arguments) {
  const std::string ending = ending_of(arguments.output);
  if (arguments.format.empty() && !ending.empty() && ending != ".svg" && ending != ".obj")
    throw std::runtime_error("cannot draw a " + ending + " file: name it .svg or .obj");
  return arguments.format.empty() ? ending == ".obj" : arguments.format == "obj";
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

cli::Export export_of(const Arguments& arguments) {
  using enum cli::Export::Format;
  const std::map<std::string, cli::Export::Format> formats{{"", csv}, {".csv", csv}, {".dxf", dxf}, {".svg", svg}};
  const std::string ending = arguments.format.empty() ? ending_of(arguments.output) : "." + arguments.format;
  if (!formats.contains(ending))
    throw std::runtime_error("cannot export a " + ending + " file: name it .csv, .dxf or .svg");
  constexpr std::array units{"mm", "cm", "m", "inch"};
  return {formats.at(ending), arguments.unroll,
          static_cast<LengthUnit>(std::ranges::find(units, arguments.unit) - units.begin())};
}

/// Two words are equations, unless one plainly names a file.
void refuse_two_files(const std::vector<std::string>& inputs) {
  for (const std::string& word : inputs) {
    const std::string ending = ending_of(word);
    if (ending == ".json" || ending == ".jsonl" || ending == ".step" || ending == ".stp" || ending == ".svg")
      throw std::runtime_error(word +
                               " is a file's name, but two arguments must be equations. Give one file of jobs, each "
                               "with both its surfaces, and name the output with -o");
  }
}

int run(const std::string& verb, Arguments& arguments) {
  const bool equations = arguments.inputs.size() == 2;
  if (equations) refuse_two_files(arguments.inputs);
  cli::Command& command = arguments.command;
  command.text = arguments.format.empty()
                     ? equations && arguments.output.empty() && io::system::is_terminal(io::system::standard_output)
                     : arguments.format == "text";
  Options& options = command.defaults.options;
  options.tolerance =
      arguments.tolerance.value_or((equations && arguments.method.empty()) || command.exact ? 0 : options.tolerance);
  if (const auto& box = arguments.box; !box.empty()) options.box = {{box[0], box[1], box[2]}, {box[3], box[4], box[5]}};
  if (!arguments.method.empty()) options.method = Method::marching;
  command.defaults.has_tolerance = arguments.tolerance.has_value();
  command.defaults.keep_rationals = command.exact;

  const std::string& path = arguments.inputs[0];
  std::istringstream typed(equations ? cli::equation_job(path, arguments.inputs[1]) : "");
  std::optional<io::Input> file;
  std::istream& input = equations ? static_cast<std::istream&>(typed) : file.emplace(path);
  if (file && path != "-" && is_regular_file(io::path_of(path))) command.bytes = file_size(io::path_of(path));
  const bool obj = verb == "plot" && wants_obj(arguments);
  const std::optional<cli::SolidFormat> solid = verb == "solid" ? std::optional(solid_format(arguments)) : std::nullopt;
  command.text = command.text || solid == cli::SolidFormat::text;
  io::Output output(arguments.output, equations ? std::vector<std::string>() : arguments.inputs);
  const bool sound = verb == "plot"        ? command.plot(input, output.stream(), obj, view_of(arguments.view))
                     : verb == "export"    ? command.export_curves(input, output.stream(), export_of(arguments))
                     : solid               ? command.solid(input, output.stream(), *solid)
                     : verb == "wireframe" ? command.wireframe(input, output.stream())
                                           : command.intersect(input, output.stream());
  output.commit();
  return sound ? 0 : io::bad_job;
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
  declare(app, arguments);
  if (const std::optional<int> status = io::parse_arguments(app, for_parser(words))) return *status;
  return run(app.get_subcommands().front()->get_name(), arguments);
} catch (const std::exception& error) {
  io::report("segre", error.what());
  return io::cannot_run;
}
