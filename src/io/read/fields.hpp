// Reading the fields of a job. Whatever is wrong throws InvalidInput, with the field's name.
#pragma once

#include <nlohmann/json.hpp>

#include "geometry/surfaces/exact_matrix.hpp"
#include "io/read/job.hpp"
#include "io/write/printable.hpp"
#include "support/stop.hpp"

namespace segre::io {

using detail::Fraction;
using Json = nlohmann::json;
using Names = std::initializer_list<std::string_view>;

/// A field that is given twice is refused, as one of the two values would be lost. `id` is set as soon as it is known.
Json parse(const JobText& text, std::string& id);

/// A value for a message, cut short if it is long.
std::string shown(const Json& value);

/// The nearest known name, or all of them.
std::string suggestion(const std::string& given, Names known);

/// In lower case, without spaces round it.
std::string word(const Json& value, const char* field);

/// The object's "type", as a word.
std::string type_of(const Json& object);

Fraction exact_number(const Json& value, const char* field);
int whole(const Json& value, const char* field);
const Json& list(const Json& value, std::size_t size, const char* field, const char* of);
std::vector<double> reals(const Json& value, const char* field);
Box box_of(const Json& value);
Quadric read_equation(const Json& value);

/// T is double or Fraction.
template <class T>
T number(const Json& value, const char* field) {
  if constexpr (std::is_same_v<T, Fraction>) {
    return exact_number(value, field);
  } else {
    return value.is_number() ? value.get<double>() : to_double(exact_number(value, field));
  }
}

template <class T, std::size_t N>
detail::Tuple<T, N> numbers(const Json& value, const char* field) {
  detail::Tuple<T, N> result;
  std::ranges::transform(list(value, N, field, "numbers"), result.begin(),
                         [&](const Json& x) { return number<T>(x, field); });
  return result;
}

inline Vector3 vector(const Json& value, const char* field) { return Vector3(numbers<double, 3>(value, field).data()); }

/// A list of any length, whose items `read` reads.
template <class Read>
auto items(const Json& value, const char* field, Read read) {
  if (!value.is_array()) throw InvalidInput(field, "must be a list, but is " + shown(value));
  std::vector<decltype(read(value, field))> result;
  result.reserve(value.size());
  for (const Json& item : value) {
    detail::checkpoint();
    result.push_back(read(item, field));
  }
  return result;
}

/// The fields of an object, all of which must be known.
class Fields {
 public:
  Fields(const Json& object, Names known) : object_(object) {
    for (const auto& [key, value] : object.get_ref<const Json::object_t&>()) {
      if (std::ranges::find(known, key) == known.end() && key != "comment")
        throw InvalidInput(printable(key), "is not a field here; " + suggestion(key, known));
    }
  }

  /// A null counts as left out.
  [[nodiscard]] const Json* find(const char* field) const {
    const auto found = object_.find(std::string_view(field));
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

/// Reads an object that is a part of a job, and puts its path in front of any field at fault.
template <class Read>
auto within(const Json& object, const std::string& path, Read read) {
  if (!object.is_object()) throw InvalidInput(path, "must be an object, but is " + shown(object));
  try {
    return read(object);
  } catch (const InvalidInput& error) {
    throw InvalidInput(path + "." + error.field(), error.cause());
  }
}

/// With `exact`, a natural quadric keeps its rational fields.
Surface read_surface(const Json& object, bool exact);

bool is_planar(const std::string& type);
PlanarShape read_planar(const Json& object);

/// Curves of different kinds, and one alone, become paths. Throws InvalidInput for a triangle with anything else.
PlanarJob planar_job(PlanarShape a, std::optional<PlanarShape> b, const planar::Options& options);

}  // namespace segre::io
