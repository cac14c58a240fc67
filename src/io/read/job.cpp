#include "geometry/validate.hpp"
#include "io/read/fields.hpp"

namespace segre::io {
namespace {

void read_flag(const Fields& fields, const char* field, bool& flag) {
  const Json* value = fields.find(field);
  if (value == nullptr) return;
  if (!value->is_boolean()) throw InvalidInput(field, "must be true or false, but is " + shown(*value));
  flag = value->get<bool>();
}

Settings read_settings(const Fields& fields, Settings settings) {
  Options& options = settings.options;
  if (fields.find("tolerance") != nullptr) options.tolerance = fields.scalar<double>("tolerance");
  settings.has_tolerance = settings.has_tolerance || fields.find("tolerance") != nullptr;
  if (const Json* box = fields.find("box")) options.box = box_of(*box);
  if (const Json* method = fields.find("method")) {
    if (word(*method, "method") != "marching")
      throw InvalidInput("method", "can only be \"marching\", but is " + shown(*method));
    options.method = Method::marching;
  }
  if (const Json* budget = fields.find("budget")) {
    detail::check_positive(whole(*budget, "budget"), "budget");
    options.budget = static_cast<std::size_t>(whole(*budget, "budget"));
  }
  detail::check(options);
  if (fields.find("polyline") != nullptr) settings.polyline = fields.scalar<double>("polyline");
  if (settings.polyline) detail::check_positive(*settings.polyline, "polyline");
  read_flag(fields, "certify", options.certify);
  read_flag(fields, "nurbs", settings.nurbs);
  read_flag(fields, "parameter_curves", settings.parameter_curves);
  return settings;
}

std::string group_of(const Fields& fields) {
  const Json* group = fields.find("group");
  return group != nullptr && group->is_string() ? group->get<std::string>() : "";
}

PlanarJob read_planar_job(const Json& object, const Settings& defaults) {
  const Fields fields(object, {"id", "a", "b", "tolerance", "budget", "group", "expect"});
  const Options options = read_settings(fields, defaults).options;
  const auto shape = [&](const char* field) { return within(fields[field], field, read_planar); };
  PlanarShape a = shape("a");
  std::optional<PlanarShape> b = fields.find("b") != nullptr ? std::optional(shape("b")) : std::nullopt;
  if (b && std::holds_alternative<planar::BezierTriangle>(a) != std::holds_alternative<planar::BezierTriangle>(*b))
    throw InvalidInput("b.type", "a " + type_of(fields["b"]) + " cannot be intersected with a " + type_of(fields["a"]));
  PlanarJob job = planar_job(std::move(a), std::move(b), {options.tolerance});
  job.group = group_of(fields);
  job.budget = options.budget;
  return job;
}

Face read_face(const Json& object, bool exact, std::vector<Vector3>& points) {
  std::optional<Box> box;
  Json surface = Json::object();
  for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
    if (key != "box" && key != "points_on_face") {
      surface[key] = value;
    } else if (key == "box" && !value.is_null()) {
      box = box_of(value);
    } else if (!value.is_null()) {
      points = items(value, "points_on_face", vector);
    }
  }
  return {read_surface(surface, exact), box};
}

LengthUnit read_unit(const Json& value) {
  const std::ptrdiff_t index = std::ranges::find(unit_names, word(value, "unit")) - unit_names.begin();
  if (index == std::ssize(unit_names))
    throw InvalidInput("unit", R"(must be "mm", "cm", "m" or "inch", but is )" + shown(value));
  return static_cast<LengthUnit>(index);
}

SceneJob read_scene(const Json& object, const Settings& defaults) {
  const Fields fields(object, {"id", "surfaces", "adjacent", "tolerance", "vertex_tolerance", "unit", "polyline",
                               "nurbs", "group", "expect"});
  SceneJob job{{}, read_settings(fields, defaults)};
  Scene& scene = job.scene;
  scene.tolerance = job.settings.options.tolerance;
  if (fields.find("vertex_tolerance") != nullptr) scene.vertex_tolerance = fields.scalar<double>("vertex_tolerance");
  const Json* unit = fields.find("unit");
  job.unit = unit != nullptr ? read_unit(*unit) : defaults.unit.value_or(job.unit);
  std::size_t index = 0;
  scene.faces = items(fields["surfaces"], "surfaces", [&](const Json& item, const char* /*field*/) {
    job.points.emplace_back();
    try {
      return within(item, "surfaces[" + std::to_string(index++) + "]",
                    [&](const Json& face) { return read_face(face, scene.tolerance == 0, job.points.back()); });
    } catch (const InvalidInput& error) {
      job.faults[index - 1] = error.what();
      return Face{Quadric::from_coefficients({0, 0, 0, 0, 0, 0, 0, 0, 0, 1}),
                  Box{Vector3::Constant(max_length), Vector3::Constant(max_length)}};
    }
  });
  if (const Json* adjacent = fields.find("adjacent")) {
    index = 0;
    scene.adjacent = items(*adjacent, "adjacent", [&](const Json& item, const char* /*field*/) {
      const std::string path = "adjacent[" + std::to_string(index++) + "]";
      const std::array pair{whole(list(item, 2, path.c_str(), "indices")[0], path.c_str()),
                            whole(item[1], path.c_str())};
      if (std::min(pair[0], pair[1]) < 0) throw InvalidInput(path, "has a negative index: " + shown(item));
      return std::array{static_cast<std::size_t>(pair[0]), static_cast<std::size_t>(pair[1])};
    });
  }
  return job;
}

AnyJob read_any(const Json& object, const Settings& defaults) {
  if (object.contains("surfaces") || object.contains("adjacent")) return read_scene(object, defaults);
  if (const auto a = object.find("a"); a != object.end() && is_planar(within(*a, "a", type_of)))
    return read_planar_job(object, defaults);
  const Fields fields(object, {"id", "a", "b", "tolerance", "box", "polyline", "method", "budget", "certify", "nurbs",
                               "parameter_curves", "group", "expect"});
  const Settings settings = read_settings(fields, defaults);
  const bool exact = settings.options.tolerance == 0 || settings.keep_rationals;
  const auto surface = [&](const char* field) {
    return within(fields[field], field, [&](const Json& part) { return read_surface(part, exact); });
  };
  return Job{surface("a"), surface("b"), settings, group_of(fields)};
}

/// Of a job that has been read, so they are valid.
GivenFields fields_of(const Json& object) {
  GivenFields given;
  const auto add = [&](std::string_view field, const Json& value) {
    for (const Spelling& spelling : spellings) {
      if (spelling.field == nullptr || field != spelling.field || value.is_null()) continue;
      given.all |= {spelling.setting};
      const bool idle = spelling.setting == Setting::unit ? read_unit(value) == LengthUnit::millimetre : value == false;
      if (!idle) given.asking |= {spelling.setting};
    }
  };
  for (const auto& [key, value] : object.items()) add(key, value);
  if (const auto faces = object.find("surfaces"); faces != object.end()) {
    for (const Json& face : *faces) {
      for (const auto& [key, value] : face.items()) add("surfaces[]." + key, value);
    }
  }
  return given;
}

}  // namespace

AnyJob read_job(const JobText& text, const Settings& defaults, std::string& id, GivenFields* given) {
  const Json object = parse(text, id);
  AnyJob job = read_any(object, defaults);
  if (given != nullptr) *given = fields_of(object);
  return job;
}

}  // namespace segre::io
