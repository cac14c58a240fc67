// The `segre-occ` command. Exit status: 0 if all went well, 1 if a model, a face or a job did not, 2 if the command
// could not run.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <iostream>

#include "io/arguments.hpp"
#include "io/files.hpp"
#include "model.hpp"

namespace {

using namespace segre;

struct Arguments {
  std::vector<std::string> inputs;
  std::string output;
  bool pairs = false;
  bool details = false;
};

/// Returns the exit status.
int export_edges(const Arguments& arguments, std::ostream& out) {
  const std::string ending = CLI::detail::to_lower(std::filesystem::path(arguments.output).extension().string());
  if (ending != ".step" && ending != ".stp" && ending != ".brep")
    throw std::runtime_error("name the output .step, .stp or .brep");
  std::ifstream file = arguments.inputs[0] == "-" ? std::ifstream() : io::open_input(arguments.inputs[0]);
  return occ::export_edges(file.is_open() ? file : std::cin, ending != ".brep", out) ? 0 : io::bad_job;
}

/// Names each file that cannot be read, and goes on to the next.
std::vector<occ::Model> read_models(const std::vector<std::string>& paths) {
  std::vector<occ::Model> models;
  for (const std::string& path : paths) {
    try {
      models.emplace_back(path);
    } catch (const std::runtime_error& error) {
      occ::report(error.what());
    } catch (const Standard_Failure& error) {
      occ::report("cannot read " + path + ": OpenCASCADE failed: " + error.GetMessageString());
    }
  }
  return models;
}

/// Returns the exit status.
int with_models(const std::string& verb, const Arguments& arguments, std::ostream& out) {
  // As when `-o *.step` takes the first model for the output.
  if (occ::is_model(arguments.output))
    throw std::runtime_error("cannot write " + arguments.output + ": it is a model, and would be lost");
  const std::vector<occ::Model> models = read_models(arguments.inputs);
  if (models.empty()) return io::cannot_run;
  if (verb == "compare") occ::compare(models, arguments.details, out);
  bool sound = models.size() == arguments.inputs.size();
  for (const occ::Model& model : models) {
    if (verb == "scene") arguments.pairs ? write_pairs(model, out) : write_scene(model, out);
    if (arguments.pairs && model.borders.empty()) occ::report(model.name + ": no two faces are adjacent");
    if (model.unconverted.empty()) continue;
    sound = false;
    occ::report(model.name + ": " + std::to_string(model.unconverted.size()) + " of " +
                std::to_string(model.faces.size()) + " faces were not converted");
    for (const std::string& face : model.unconverted) std::cerr << "  " << io::printable(face) << '\n';
  }
  return sound ? 0 : io::bad_job;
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
  const std::vector<std::string> words(std::reverse_iterator(argv + argc), std::reverse_iterator(argv + 1));
  if (const std::optional<int> status = io::parse_arguments(app, words)) return *status;
  io::Output output(arguments.output, arguments.inputs);
  const int status = edges->parsed()
                         ? export_edges(arguments, output.stream())
                         : with_models(app.get_subcommands().front()->get_name(), arguments, output.stream());
  if (status != io::cannot_run) output.commit();
  return status;
} catch (const Standard_Failure& error) {
  occ::report(std::string("OpenCASCADE failed: ") + error.GetMessageString());
  return io::cannot_run;
} catch (const std::exception& error) {
  occ::report(error.what());
  return io::cannot_run;
}
