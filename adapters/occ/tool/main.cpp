// The `segre-occ` command. Exit status: 0 if all went well, 1 if a model, a face, a job or a result did not, 2 if the
// command could not run.
#include <Message.hxx>
#include <Message_Messenger.hxx>
#include <iostream>

#include "io/arguments.hpp"
#include "io/files.hpp"
#include "io/system/system.hpp"
#include "model.hpp"

namespace segre::occ {
namespace {

struct Arguments {
  std::vector<std::string> inputs;
  std::string output;
  bool pairs = false;
  bool details = false;
  BooleanOptions boolean;
};

/// Returns the exit status.
int with_jobs(const Arguments& arguments) {
  const bool step = names_step(arguments.output);
  io::Output output(arguments.output, arguments.inputs);
  io::Input file(arguments.inputs[0]);
  return output.finish(program, export_edges(file, step, output.stream()));
}

/// Names each file that cannot be read, and goes on to the next.
std::vector<Model> read_models(const std::vector<std::string>& paths, bool exact_only) {
  std::vector<Model> models;
  for (const std::string& path : paths) {
    try {
      models.emplace_back(path, exact_only);
    } catch (const Standard_Failure& error) {
      report("cannot read " + path + ": OpenCASCADE failed: " + message_of(error));
    } catch (const std::runtime_error& error) {
      report(error.what());
    }
  }
  return models;
}

/// Returns the exit status.
int with_models(const std::string& verb, const Arguments& arguments) {
  const io::FileFormat format = verb == "scene" ? io::FileFormat::json : io::FileFormat::text;
  io::output_format(arguments.output, {format}, format);
  io::Output output(arguments.output, arguments.inputs);
  std::ostream& out = output.stream();
  // As when `-o *.rle` takes the first model for the output.
  if (is_model(arguments.output))
    throw std::runtime_error("cannot write " + arguments.output + ": it is a model, and would be lost");
  const std::vector<Model> models = read_models(arguments.inputs, verb == "scene");
  if (models.empty()) return io::cannot_run;
  if (verb == "compare") compare(models, arguments.details, out);
  bool sound = models.size() == arguments.inputs.size();
  for (const Model& model : models) {
    if (verb == "scene") arguments.pairs ? write_pairs(model, out) : write_scene(model, out);
    if (arguments.pairs && model.borders.empty()) report(model.name + ": no two faces are adjacent");
    if (model.unconverted.empty()) continue;
    sound = false;
    report(model.name + ": " + std::to_string(model.unconverted.size()) + " of " + std::to_string(model.faces.size()) +
           " faces were not converted");
    for (const std::string& face : model.unconverted) std::cerr << "  " << io::printable(face) << '\n';
  }
  return output.finish(program, sound);
}

struct BooleanVerb {
  const char* name;
  const char* help;
  Operation operation;
};

const std::array<BooleanVerb, 4> boolean_verbs{{{"cut", "Write A without B", &cut},
                                                {"fuse", "Write the union of A and B", &fuse},
                                                {"common", "Write what A and B share", &common},
                                                {"section", "Write the edges in which A and B meet", &section}}};

/// Returns the exit status.
int with_boolean(const BooleanVerb& verb, const Arguments& arguments) {
  const bool step = names_step(arguments.output);
  io::Output output(arguments.output, arguments.inputs);
  const BooleanReport done = write_boolean(verb.operation, arguments.inputs, arguments.boolean, step, output.stream());
  if (!done.fault.empty()) report(done.fault);
  const int status = output.finish(program, done.fault.empty());
  std::cout << done.summary;
  return status;
}

int run(const std::vector<std::string>& words) try {
  Message::DefaultMessenger()->ChangePrinters().Clear();
  CLI::App app("segre on STEP, IGES and BREP files.", program);
  app.set_version_flag("--version", "segre-occ " + std::string(version()));
  app.require_subcommand(1);
  Arguments arguments;
  CLI::App* scene = app.add_subcommand("scene", "Write each model as a scene");
  scene->add_flag("--pairs", arguments.pairs, "Write a job for each pair of adjacent faces instead");
  CLI::App* compare = app.add_subcommand("compare", "Run segre and GeomAPI_IntSS on each pair of adjacent faces");
  compare->add_flag("--details", arguments.details, "Name the faces of each missed edge");
  for (CLI::App* verb : {scene, compare}) {
    verb->add_option("models", arguments.inputs, "STEP, IGES or BREP files")->required();
    verb->add_option("-o,--output", arguments.output, "Default: standard output");
  }
  CLI::App* edges = app.add_subcommand("export", "Write the curves of the answers to jobs or scenes as edges");
  edges->add_option("input", arguments.inputs, "A file of jobs or scenes, or - for standard input")
      ->required()
      ->expected(1);
  edges->add_option("-o,--output", arguments.output, "A .step, .stp or .brep file")->required();
  for (const BooleanVerb& boolean : boolean_verbs) {
    CLI::App* verb = app.add_subcommand(boolean.name, boolean.help);
    verb->add_option("models", arguments.inputs, "A and B: STEP, IGES or BREP files")->required()->expected(2);
    verb->add_option("-o,--output", arguments.output, "A .step, .stp or .brep file")->required();
    verb->add_option("--fuzzy", arguments.boolean.fuzzy,
                     "Shapes that are this near touch; millimetres for STEP and IGES")
        ->check(CLI::NonNegativeNumber);
    verb->add_flag("--parallel", arguments.boolean.parallel, "Use every core");
  }
  if (const std::optional<int> status = io::parse_arguments(app, words)) return *status;
  const std::string verb = app.get_subcommands().front()->get_name();
  for (const BooleanVerb& boolean : boolean_verbs) {
    if (verb == boolean.name) return with_boolean(boolean, arguments);
  }
  return edges->parsed() ? with_jobs(arguments) : with_models(verb, arguments);
} catch (const Standard_Failure& error) {
  report("OpenCASCADE failed: " + message_of(error));
  return io::cannot_run;
} catch (const std::exception& error) {
  report(error.what());
  return io::cannot_run;
}

}  // namespace
}  // namespace segre::occ

int main(int argc, char** argv) {
  const std::vector<std::string> words = segre::io::system::start_program(argc, argv);
  return segre::occ::run({words.rbegin(), words.rend()});
}
