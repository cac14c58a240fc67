// The `segre-occ` command. Exit status: 0 if all went well, 1 if a face or a job did not, 2 if the command could not
// run.
#include <CLI/CLI.hpp>
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <iostream>

#include "io/terminal.hpp"
#include "model.hpp"

namespace {

using namespace segre;

struct Arguments {
  std::vector<std::string> inputs;
  std::string output;
  bool pairs = false;
  bool details = false;
};

bool export_edges(const Arguments& arguments, std::ostream& out) {
  const std::string ending = CLI::detail::to_lower(std::filesystem::path(arguments.output).extension().string());
  if (ending != ".step" && ending != ".stp" && ending != ".brep")
    throw std::runtime_error("name the output .step, .stp or .brep");
  std::ifstream file = arguments.inputs[0] == "-" ? std::ifstream() : io::open_input(arguments.inputs[0]);
  return occ::export_edges(file.is_open() ? file : std::cin, ending != ".brep", out);
}

bool with_models(const std::string& verb, const Arguments& arguments, std::ostream& out) {
  const std::vector<occ::Model> models(arguments.inputs.begin(), arguments.inputs.end());
  if (verb == "compare") occ::compare(models, arguments.details, out);
  bool sound = true;
  for (const occ::Model& model : models) {
    if (verb == "scene") arguments.pairs ? write_pairs(model, out) : write_scene(model, out);
    if (model.unconverted.empty()) continue;
    sound = false;
    std::cerr << "segre-occ: " << model.name << ": " << model.unconverted.size() << " of " << model.faces.size()
              << " faces were not converted\n";
    for (const std::string& face : model.unconverted) std::cerr << "  " << face << '\n';
  }
  return sound;
}

}  // namespace

int main(int argc, char** argv) try {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  CLI::App app("segre on STEP and BREP files.", "segre-occ");
  app.set_version_flag("--version", "segre-occ " + std::string(version()));
  app.require_subcommand(1);
  Arguments arguments;
  CLI::App* scene = app.add_subcommand("scene", "Write each model as a scene");
  scene->add_flag("--pairs", arguments.pairs, "Write a job for each pair of adjacent faces instead");
  CLI::App* compare = app.add_subcommand("compare", "Run segre and GeomAPI_IntSS on each pair of adjacent faces");
  compare->add_flag("--details", arguments.details, "Name the faces of each missed edge");
  for (CLI::App* verb : {scene, compare}) {
    verb->add_option("models", arguments.inputs, "STEP or BREP files")->required();
    verb->add_option("-o,--output", arguments.output, "Default: standard output");
  }
  CLI::App* edges = app.add_subcommand("export", "Write the curves of the answers to jobs or scenes as edges");
  edges->add_option("input", arguments.inputs, "A file of jobs or scenes, or - for standard input")
      ->required()
      ->expected(1);
  edges->add_option("-o,--output", arguments.output, "A .step, .stp or .brep file")->required();
  try {
    app.parse(argc, argv);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? 0 : io::cannot_run;
  }
  io::Output output(arguments.output);
  const bool sound = edges->parsed()
                         ? export_edges(arguments, output.stream())
                         : with_models(app.get_subcommands().front()->get_name(), arguments, output.stream());
  output.commit();
  return sound ? 0 : io::bad_job;
} catch (const Standard_Failure& error) {
  std::cerr << "segre-occ: OpenCASCADE failed: " << error.GetMessageString() << '\n';
  return io::cannot_run;
} catch (const std::exception& error) {
  std::cerr << "segre-occ: " << error.what() << '\n';
  return io::cannot_run;
}
