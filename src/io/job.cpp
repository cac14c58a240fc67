#include "io/job.hpp"

#include <nlohmann/json.hpp>
#include <numeric>
#include <set>

#include "geometry/rational_surface.hpp"
#include "geometry/validate.hpp"
#include "io/number.hpp"

namespace segre::io {
namespace {

using detail::Fraction;
using Json = nlohmann::json;
using Names = std::initializer_list<std::string_view>;

std::string dump(const Json& value) { return value.dump(-1, ' ', false, Json::error_handler_t::replace); }

/// A value for a message, cut short if it is long.
std::string shown(const Json& value) {
  constexpr std::size_t most = 40;
  const std::string text = dump(value);
  return text.size() <= most ? text : text.substr(0, most) + "...";
}

std::string lower(std::string text) {
  for (char& c : text) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return text;
}

std::size_t edit_distance(std::string_view a, std::string_view b) {
  std::vector<std::size_t> row(b.size() + 1);
  std::iota(row.begin(), row.end(), 0);
  for (const char c : a) {
    std::size_t diagonal = row[0]++;
    for (std::size_t j = 1; j < row.size(); ++j)
      diagonal = std::exchange(row[j], std::min({row[j] + 1, row[j - 1] + 1, diagonal + (c == b[j - 1] ? 0 : 1)}));
  }
  return row.back();
}

std::string suggestion(const std::string& given, Names known) {
  constexpr std::size_t longest_typo = 32;
  const std::string typed = lower(given.substr(0, longest_typo));
  const std::string_view nearest =
      *std::ranges::min_element(known, {}, [&](std::string_view name) { return edit_distance(typed, name); });
  if (3 * edit_distance(typed, nearest) <= nearest.size()) return "did you mean \"" + std::string(nearest) + "\"?";
  std::string list;
  for (const std::string_view name : known) list += (list.empty() ? "expected one of " : ", ") + std::string(name);
  return list;
}

Fraction exact_number(const Json& value, const char* field) {
  if (value.is_number_integer()) return {value.get<std::int64_t>()};
  if (value.is_number_float()) return Fraction::of(value.get<double>());
  if (!value.is_string()) throw InvalidInput(field, "must be a number, but is " + shown(value));
  const auto& text = value.get_ref<const std::string&>();
  const std::string word = lower(text.substr(text.starts_with('-') ? 1 : 0, 9));
  if (word == "nan") detail::check_finite(std::numeric_limits<double>::quiet_NaN(), field);
  if (word == "inf" || word == "infinity") detail::check_finite(detail::infinity, field);
  try {
    return detail::parse_number(text);
  } catch (const std::invalid_argument& error) {
    throw InvalidInput(field, shown(value) + " " + error.what());
  }
}

/// T is double or Fraction.
template <class T>
T number(const Json& value, const char* field) {
  if constexpr (std::is_same_v<T, Fraction>) {
    return exact_number(value, field);
  } else {
    return value.is_number() ? value.get<double>() : to_double(exact_number(value, field));
  }
}

const Json& list(const Json& value, std::size_t size, const char* field, const char* of) {
  if (!value.is_array() || value.size() != size) {
    throw InvalidInput(field, "must be a list of " + std::to_string(size) + " " + of + ", but is " + shown(value));
  }
  return value;
}

template <class T, std::size_t N>
detail::Tuple<T, N> numbers(const Json& value, const char* field) {
  detail::Tuple<T, N> result;
  std::ranges::transform(list(value, N, field, "numbers"), result.begin(),
                         [&](const Json& x) { return number<T>(x, field); });
  return result;
}

Vector3 vector(const Json& value, const char* field) { return Vector3(numbers<double, 3>(value, field).data()); }

/// The fields of an object, all of which must be known.
class Fields {
 public:
  Fields(const Json& object, Names known) : object_(object) {
    for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
      if (std::ranges::find(known, key) == known.end() && key != "comment")
        throw InvalidInput(key, "is not a field here; " + suggestion(key, known));
    }
  }

  /// A null counts as left out.
  [[nodiscard]] const Json* find(const char* field) const {
    const auto found = object_.find(field);
    return found == object_.end() || found->is_null() ? nullptr : &*found;
  }

  const Json& operator[](const char* field) const {
    const Json* value = find(field);
    if (value == nullptr) throw InvalidInput(field, "is missing");
    return *value;
  }

  /// The name of the only one of these that is there.
  [[nodiscard]] const char* one_of(std::initializer_list<const char*> fields) const {
    const char* found = nullptr;
    for (const char* field : fields) {
      if (find(field) == nullptr) continue;
      if (found != nullptr) throw InvalidInput(field, std::string("cannot be given together with ") + found);
      found = field;
    }
    return found != nullptr ? found : *fields.begin();
  }

  [[nodiscard]] Vector3 rounded(const char* field) const { return vector((*this)[field], field); }
  [[nodiscard]] detail::ExactVector exact(const char* field) const {
    return numbers<Fraction, 3>((*this)[field], field);
  }
  template <class T>
  [[nodiscard]] T scalar(const char* field) const {
    return number<T>((*this)[field], field);
  }

 private:
  const Json& object_;
};

Surface read_plane(const Fields& fields, bool exact) {
  if (fields.one_of({"point", "offset"}) == std::string_view("offset"))
    return rational_plane(fields.exact("normal"), fields.scalar<Fraction>("offset"));
  return exact ? rational_plane(fields.exact("point"), fields.exact("normal"))
               : Surface(Plane{fields.rounded("point"), fields.rounded("normal")});
}

Surface read_sphere(const Fields& fields, bool exact) {
  const char* center = fields.one_of({"center", "centre"});
  if (exact) return rational_sphere(fields.exact(center), fields.scalar<Fraction>("radius"));
  return Sphere{fields.rounded(center), fields.scalar<double>("radius")};
}

Surface read_cylinder(const Fields& fields, bool exact) {
  if (exact) return rational_cylinder(fields.exact("point"), fields.exact("axis"), fields.scalar<Fraction>("radius"));
  return Cylinder{fields.rounded("point"), fields.rounded("axis"), fields.scalar<double>("radius")};
}

Surface read_cone(const Fields& fields, bool exact) {
  const double nappes = fields.find("nappes") != nullptr ? fields.scalar<double>("nappes") : 2;
  if (nappes != 1 && nappes != 2) throw InvalidInput("nappes", "must be 1 or 2, but is " + shown(fields["nappes"]));
  const auto half_angle = fields.scalar<double>("half_angle");
  // The half-angle is checked before its tangent is taken.
  Surface cone = Cone{exact ? Vector3(0, 0, 0) : fields.rounded("apex"),
                      exact ? Vector3(0, 0, 1) : fields.rounded("axis"), half_angle, static_cast<int>(nappes)};
  if (!exact) return cone;
  return rational_cone(fields.exact("apex"), fields.exact("axis"), detail::cone_slope_squared(half_angle),
                       static_cast<int>(nappes));
}

Quadric read_quadric(const Fields& fields) {
  const std::string_view form = fields.one_of({"coefficients", "matrix", "equation"});
  if (form == "coefficients")
    return detail::ExactMatrix::of(numbers<Fraction, 10>(fields["coefficients"], "coefficients")).quadric();
  if (form == "equation") {
    if (!fields["equation"].is_string())
      throw InvalidInput("equation", "must be text, but is " + shown(fields["equation"]));
    return Quadric::from_equation(fields["equation"].get_ref<const std::string&>());
  }
  const Json& rows = list(fields["matrix"], 4, "matrix", "rows");
  detail::Matrix<Fraction> matrix;
  std::ranges::transform(rows, matrix.begin(), [](const Json& row) { return numbers<Fraction, 4>(row, "matrix"); });
  // Only doubles can be unsymmetric by rounding.
  for (const auto [i, j] : detail::coefficient_places) {
    if (!rows[i][j].is_number_float() || !rows[j][i].is_number_float() || rows[i][j] == rows[j][i]) continue;
    const auto rounded = [&](Eigen::Index row, Eigen::Index column) { return to_double(matrix[row][column]); };
    return Quadric::from_matrix(Matrix4::NullaryExpr(rounded));
  }
  return detail::rational_quadric(matrix);
}

/// A list of any length, whose items `read` reads.
template <class Read>
auto items(const Json& value, const char* field, Read read) {
  if (!value.is_array()) throw InvalidInput(field, "must be a list, but is " + shown(value));
  std::vector<decltype(read(value, field))> result;
  result.reserve(value.size());
  for (const Json& item : value) result.push_back(read(item, field));
  return result;
}

std::vector<double> reals(const Json& value, const char* field) { return items(value, field, number<double>); }

int whole(const Json& value, const char* field) {
  const auto x = number<double>(value, field);
  if (x != std::floor(x) || std::abs(x) > 1e9)
    throw InvalidInput(field, "must be a whole number, but is " + shown(value));
  return static_cast<int>(x);
}

Surface read_torus(const Fields& fields) {
  return Torus{fields.rounded(fields.one_of({"center", "centre"})), fields.rounded("axis"),
               fields.scalar<double>("major_radius"), fields.scalar<double>("minor_radius")};
}

Surface read_nurbs(const Fields& fields) {
  const Json& degree = list(fields["degree"], 2, "degree", "numbers");
  const auto row = [](const Json& value, const char* field) { return items(value, field, vector); };
  NurbsSurface patch{{whole(degree[0], "degree"), whole(degree[1], "degree")},
                     reals(fields["knots_u"], "knots_u"),
                     reals(fields["knots_v"], "knots_v"),
                     items(fields["points"], "points", row)};
  if (const Json* weights = fields.find("weights")) patch.weights = items(*weights, "weights", reals);
  return patch;
}

Surface read_surface(const Json& object, bool exact) {
  const auto type = object.find("type");
  if (type == object.end()) throw InvalidInput("type", "is missing");
  const std::string name = type->is_string() ? lower(type->get<std::string>()) : "";
  if (name == "plane") return read_plane({object, {"type", "point", "normal", "offset"}}, exact);
  if (name == "sphere") return read_sphere({object, {"type", "center", "centre", "radius"}}, exact);
  if (name == "cylinder") return read_cylinder({object, {"type", "point", "axis", "radius"}}, exact);
  if (name == "cone") return read_cone({object, {"type", "apex", "axis", "half_angle", "nappes"}}, exact);
  if (name == "quadric") return read_quadric({object, {"type", "coefficients", "matrix", "equation"}});
  if (name == "torus")
    return read_torus({object, {"type", "center", "centre", "axis", "major_radius", "minor_radius"}});
  if (name == "nurbs") return read_nurbs({object, {"type", "degree", "knots_u", "knots_v", "points", "weights"}});
  throw InvalidInput("type",
                     shown(*type) + " is not a type of surface; " +
                         suggestion(name, {"plane", "sphere", "cylinder", "cone", "quadric", "torus", "nurbs"}));
}

Surface surface_at(const Fields& fields, const char* field, bool exact) {
  const Json& object = fields[field];
  if (!object.is_object()) throw InvalidInput(field, "must be an object, but is " + shown(object));
  try {
    return read_surface(object, exact);
  } catch (const InvalidInput& error) {
    throw InvalidInput(field + ("." + error.field()), error.cause());
  }
}

/// Parses a job. A field that is given twice is refused, as one of the two values would be lost.
Json parse(const JobText& text, std::string& id) {
  const auto place = [&](std::size_t lines) { return "line " + std::to_string(text.line + lines); };
  if (!text.fault.empty()) throw InvalidInput(place(0), "the job " + text.fault);
  std::vector<std::set<std::string>> keys;
  std::string repeated;
  bool id_next = false;
  const auto watch = [&](int depth, Json::parse_event_t event, const Json& parsed) {
    using Event = Json::parse_event_t;
    if (event == Event::object_start) keys.emplace_back();
    if (event == Event::object_end) keys.pop_back();
    if (event == Event::key && !keys.back().insert(parsed.get<std::string>()).second)
      repeated = parsed.get<std::string>();
    if (id_next && event == Event::value) id = dump(parsed);
    id_next = event == Event::key && depth == 1 && parsed == "id";
    return true;
  };
  Json job;
  try {
    job = Json::parse(text.json, watch);
  } catch (const Json::exception& error) {
    constexpr std::size_t most = 160;
    const auto* syntax = dynamic_cast<const Json::parse_error*>(&error);
    const std::string_view before = std::string_view(text.json).substr(0, syntax != nullptr ? syntax->byte - 1 : 0);
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    const auto lines = std::ranges::count(
        before.substr(0, before.size() == text.json.size() ? before.find_last_not_of('\n') : before.size()), '\n');
    throw InvalidInput(place(lines), "is not valid JSON: " +
                                         std::string(what.substr(dash == std::string_view::npos ? 0 : dash + 3, most)));
  }
  if (job.contains("id")) id = dump(job["id"]);
  if (!repeated.empty()) throw InvalidInput(repeated, "is given twice");
  return job;
}

}  // namespace

Job read_job(const JobText& text, const Settings& defaults, std::string& id) {
  const Json object = parse(text, id);
  const Fields fields(object, {"id", "a", "b", "tolerance", "box", "polyline", "method", "group", "expect"});
  Settings settings = defaults;
  if (fields.find("tolerance") != nullptr) settings.options.tolerance = fields.scalar<double>("tolerance");
  if (const Json* box = fields.find("box"))
    settings.options.box = {vector(list(*box, 2, "box", "corners")[0], "box"), vector((*box)[1], "box")};
  if (const Json* method = fields.find("method")) {
    if (*method != "marching") throw InvalidInput("method", "can only be \"marching\", but is " + shown(*method));
    settings.options.method = Method::marching;
  }
  detail::check(settings.options);
  if (fields.find("polyline") != nullptr) settings.polyline = fields.scalar<double>("polyline");
  if (settings.polyline) detail::check_positive(*settings.polyline, "polyline");
  const bool exact = settings.options.tolerance == 0 || settings.keep_rationals;
  const Json* group = fields.find("group");
  return {surface_at(fields, "a", exact), surface_at(fields, "b", exact), settings,
          group != nullptr && group->is_string() ? group->get<std::string>() : ""};
}

std::string json_string(const std::string& text) { return dump(text); }

}  // namespace segre::io
