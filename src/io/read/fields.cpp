#include "io/read/fields.hpp"

#include <numeric>
#include <set>

#include "exact/decimal.hpp"
#include "geometry/validate.hpp"

namespace segre::io {
namespace {

std::string dump(const Json& value) { return printable(value.dump(-1, ' ', false, Json::error_handler_t::replace)); }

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

std::size_t count_keys(const Json& value) {
  std::size_t count = value.is_object() ? value.size() : 0;
  if (value.is_structured()) {
    for (const Json& item : value) count += count_keys(item);
  }
  return count;
}

/// Runs over a text, with a checkpoint on each page of it.
struct Reader {
  using iterator_category = std::input_iterator_tag;
  using value_type = char;
  using difference_type = std::ptrdiff_t;
  using pointer = const char*;
  using reference = const char&;

  const char& operator*() const { return *at; }
  Reader& operator++() {
    constexpr std::uintptr_t page = 4096;
    constexpr detail::Work work_per_byte = 16;
    if (reinterpret_cast<std::uintptr_t>(++at) % page == 0) detail::checkpoint(page * work_per_byte);
    return *this;
  }
  bool operator==(const Reader&) const = default;

  const char* at;
};

Json parse_text(const std::string& text, const Json::parser_callback_t& watch, bool throws) {
  return Json::parse(Reader{text.data()}, Reader{text.data() + text.size()}, watch, throws);
}

std::string line_of(const JobText& text, std::size_t lines) { return "line " + std::to_string(text.line + lines); }

/// Slowly, to say what is wrong.
Json parse_watching(const JobText& text, std::string& id) {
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
    job = parse_text(text.json, watch, true);
  } catch (const Json::exception& error) {
    constexpr std::size_t most = 160;
    const auto* syntax = dynamic_cast<const Json::parse_error*>(&error);
    const std::string_view before = std::string_view(text.json).substr(0, syntax != nullptr ? syntax->byte - 1 : 0);
    const std::string_view what = error.what();
    const std::size_t dash = what.find(" - ");
    const auto lines = std::ranges::count(
        before.substr(0, before.size() == text.json.size() ? before.find_last_not_of('\n') : before.size()), '\n');
    throw InvalidInput(
        line_of(text, lines),
        "is not valid JSON: " + std::string(what.substr(dash == std::string_view::npos ? 0 : dash + 3, most)));
  }
  if (job.contains("id")) id = dump(job["id"]);
  if (!repeated.empty()) throw InvalidInput(repeated, "is given twice");
  return job;
}

}  // namespace

Json parse(const JobText& text, std::string& id) {
  if (!text.fault.empty()) throw InvalidInput(line_of(text, 0), "the job " + text.fault);
  Json job = parse_text(text.json, nullptr, false);
  // Each colon outside a string stands for a field, so if none was lost they are as many.
  if (job.is_discarded() || count_keys(job) != text.colons) return parse_watching(text, id);
  if (const auto found = job.find("id"); found != job.end()) id = dump(*found);
  return job;
}

std::string shown(const Json& value) {
  constexpr std::size_t most = 40;
  const std::string text = dump(value);
  return text.size() <= most ? text : text.substr(0, most) + "...";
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
  const std::string name = lower(text.substr(text.starts_with('-') ? 1 : 0, 9));
  if (name == "nan") detail::check_finite(std::numeric_limits<double>::quiet_NaN(), field);
  if (name == "inf" || name == "infinity") detail::check_finite(detail::infinity, field);
  try {
    return detail::parse_number(text);
  } catch (const std::invalid_argument& error) {
    throw InvalidInput(field, shown(value) + " " + error.what());
  }
}

const Json& list(const Json& value, std::size_t size, const char* field, const char* of) {
  if (!value.is_array() || value.size() != size) {
    throw InvalidInput(field, "must be a list of " + std::to_string(size) + " " + of + ", but is " + shown(value));
  }
  return value;
}

int whole(const Json& value, const char* field) {
  const auto x = number<double>(value, field);
  if (x != std::floor(x) || std::abs(x) > 1e9)
    throw InvalidInput(field, "must be a whole number, but is " + shown(value));
  return static_cast<int>(x);
}

std::string word(const Json& value, const char* field) {
  if (!value.is_string()) throw InvalidInput(field, "must be text, but is " + shown(value));
  std::string text = lower(value.get<std::string>());
  text.erase(text.find_last_not_of(' ') + 1);
  return text.erase(0, text.find_first_not_of(' '));
}

std::string type_of(const Json& object) {
  const auto type = object.find("type");
  if (type == object.end()) throw InvalidInput("type", "is missing");
  return word(*type, "type");
}

Quadric read_equation(const Json& value) {
  if (!value.is_string()) throw InvalidInput("equation", "must be text, but is " + shown(value));
  return Quadric::from_equation(value.get_ref<const std::string&>());
}

std::vector<double> reals(const Json& value, const char* field) { return items(value, field, number<double>); }

Box box_of(const Json& value) {
  Box box{vector(list(value, 2, "box", "corners")[0], "box"), vector(value[1], "box")};
  detail::check_box(box);
  return box;
}

std::string plain_id(const std::string& id) {
  return id.starts_with('"') ? parse_text(id, nullptr, true).get<std::string>() : id;
}

std::string about_job(const std::string& id, const std::string& message) {
  return printable(id.empty() ? message : plain_id(id) + ": " + message);
}

std::string json_string(const std::string& text) { return dump(text); }

}  // namespace segre::io
