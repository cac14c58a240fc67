#include "cli/uses.hpp"

#include <algorithm>
#include <stdexcept>

#include "io/read/job.hpp"
#include "io/terminal.hpp"

namespace segre::cli {
namespace {

using io::FileFormat;
using io::Setting;
using io::SettingSet;

struct Use {
  Verb verb;
  FileFormat format;
  JobKind kind;
  SettingSet honoured;
};

constexpr auto uses = [] {
  using enum FileFormat;
  using enum Setting;
  // What decides the answer to each kind of job, and what an answer can add to its curves.
  constexpr SettingSet pair{tolerance, box, method, budget};
  constexpr SettingSet planar{tolerance, budget};
  constexpr SettingSet wireframe{tolerance, vertex_tolerance, face_box};
  constexpr SettingSet solid{tolerance, points_on_face};
  constexpr SettingSet curves{polyline, nurbs};
  constexpr SettingSet pair_answer = pair | curves | SettingSet{parameter_curves, certify, exact};
  return std::to_array<Use>({
      {Verb::intersect, json, JobKind::pair, pair_answer},
      {Verb::intersect, json, JobKind::planar, planar | SettingSet{exact}},
      {Verb::intersect, text, JobKind::pair, pair_answer},
      {Verb::intersect, text, JobKind::planar, planar | SettingSet{exact}},
      {Verb::wireframe, json, JobKind::wireframe, wireframe | curves},
      {Verb::wireframe, text, JobKind::wireframe, wireframe | curves},
      {Verb::solid, step, JobKind::solid, solid | SettingSet{unit}},
      {Verb::solid, obj, JobKind::solid, solid | SettingSet{polyline}},
      {Verb::solid, stl, JobKind::solid, solid | SettingSet{polyline}},
      {Verb::solid, json, JobKind::solid, solid | curves},
      {Verb::solid, text, JobKind::solid, solid},
      {Verb::plot, svg, JobKind::pair, pair | SettingSet{view}},
      {Verb::plot, svg, JobKind::planar, planar},
      {Verb::plot, svg, JobKind::wireframe, wireframe | SettingSet{view}},
      {Verb::plot, svg, JobKind::solid, solid | SettingSet{view}},
      {Verb::plot, obj, JobKind::pair, pair},
      {Verb::plot, obj, JobKind::planar, planar},
      {Verb::plot, obj, JobKind::wireframe, wireframe},
      {Verb::plot, obj, JobKind::solid, solid},
      {Verb::export_curves, csv, JobKind::pair, pair | SettingSet{polyline, unroll}},
      {Verb::export_curves, dxf, JobKind::pair, pair | SettingSet{polyline, unroll, unit}},
      {Verb::export_curves, svg, JobKind::pair, pair | SettingSet{polyline, unroll, unit}},
  });
}();

/// Null stands for any.
SettingSet honoured(Verb verb, std::optional<FileFormat> format, std::optional<JobKind> kind) {
  SettingSet all;
  for (const Use& use : uses) {
    if (use.verb == verb && use.format == format.value_or(use.format) && use.kind == kind.value_or(use.kind))
      all |= use.honoured;
  }
  return all;
}

/// "`solid` as stl".
std::string run_of(Verb verb, FileFormat format) {
  return std::string("`") + verb_name(verb) + "` as " + std::string(io::format_name(format));
}

std::string job_of(const Request& request) {
  constexpr std::array kinds{"a pair of surfaces", "a job in the plane", "a wireframe", "a solid"};
  return kinds.at(static_cast<std::size_t>(request.kind)) + std::string(request.exact_mode ? " in exact mode" : "");
}

void refuse_any(SettingSet options, const std::string& result) {
  for (const io::Spelling& spelling : io::spellings) {
    if (options.contains(spelling.setting))
      throw std::runtime_error(std::string(spelling.option) + " has no effect on " + result + "; leave it out");
  }
}

}  // namespace

const char* verb_name(Verb verb) {
  constexpr std::array names{"intersect", "wireframe", "solid", "plot", "export"};
  return names.at(static_cast<std::size_t>(verb));
}

std::vector<FileFormat> formats_of(Verb verb) {
  std::vector<FileFormat> formats;
  for (const Use& use : uses) {
    if (use.verb == verb && std::ranges::count(formats, use.format) == 0) formats.push_back(use.format);
  }
  return formats;
}

SettingSet honoured_by(Verb verb) { return honoured(verb, std::nullopt, std::nullopt); }

Audit::Audit(Verb verb, FileFormat format, SettingSet options) : verb_(verb), format_(format), options_(options) {
  refuse_any(options - honoured(verb, format, std::nullopt), run_of(verb, format));
}

void Audit::add(const Request& request, const std::string& id) {
  const SettingSet taken =
      honoured(verb_, format_, request.kind) - (request.exact_mode ? SettingSet{Setting::certify} : SettingSet());
  const auto result = [&] { return run_of(verb_, format_) + " for " + job_of(request); };
  honoured_ |= taken;
  const auto name_once = [&](SettingSet found, SettingSet& named, const auto& message) {
    for (const io::Spelling& spelling : io::spellings) {
      if ((found - named).contains(spelling.setting)) io::report("segre", io::about_job(id, message(spelling)));
    }
    named |= found;
  };
  name_once(request.fields.asking - taken, idle_fields_, [&](const io::Spelling& spelling) {
    return std::string("the field \"") + spelling.field + "\" has no effect on " + result();
  });
  name_once(options_ - taken, idle_options_,
            [&](const io::Spelling& spelling) { return spelling.option + (" has no effect on " + result()); });
  name_once(options_ & taken & request.fields.all, overridden_, [](const io::Spelling& spelling) {
    return spelling.option + std::string(" gives way to the job's own \"") + spelling.field + '"';
  });
}

void Audit::refuse_idle_options() const {
  if (!honoured_.empty()) refuse_any(options_ - honoured_, "any of the jobs");
}

}  // namespace segre::cli
