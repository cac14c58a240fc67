// Writes JSON straight into a string, in the order of the calls.
#pragma once

#include <array>
#include <charconv>
#include <cmath>
#include <string>
#include <string_view>

#include "support/stop.hpp"

namespace segre::io {

class JsonWriter {
 public:
  explicit JsonWriter(std::string& out) : out_(out) {}

  /// `fill` writes the fields.
  template <class Fill>
  void object(Fill fill) {
    raw("{");
    fill();
    out_ += '}';
  }

  /// `write` writes one item.
  template <class Range, class Write>
  void list(const Range& items, Write write) {
    raw("[");
    for (const auto& item : items) {
      detail::checkpoint();
      write(item);
    }
    out_ += ']';
  }

  JsonWriter& key(std::string_view name) {
    value(name);
    out_ += ':';
    return *this;
  }

  /// Text that is JSON already.
  void raw(std::string_view json) {
    if (!out_.empty() && std::string_view("{[:\n").find(out_.back()) == std::string_view::npos) out_ += ',';
    out_ += json;
  }

  /// A number, a truth value, text that needs no escapes, or nested lists of those. Infinity is null.
  template <class T>
  void value(const T& x) {
    if constexpr (std::is_same_v<T, bool>) {
      raw(x ? "true" : "false");
    } else if constexpr (std::is_arithmetic_v<T>) {
      std::array<char, 32> buffer{};
      // Adding 0 turns −0 into 0.
      raw(std::isfinite(x)
              ? std::string_view(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), x + 0).ptr)
              : "null");
    } else if constexpr (std::is_convertible_v<T, std::string_view>) {
      raw("\"");
      out_.append(x) += '"';
    } else if constexpr (requires { x.has_value(); }) {
      x ? value(*x) : raw("null");
    } else if constexpr (requires { x.second; }) {
      value(std::array{x.first, x.second});
    } else {
      list(x, [this](const auto& item) { this->value(item); });
    }
  }

  template <class T>
  void field(std::string_view name, const T& x) {
    key(name).value(x);
  }

 private:
  std::string& out_;
};

/// An object on a line of its own. `id` is JSON, or empty; `fill` writes the other fields.
template <class Fill>
std::string json_line(const std::string& id, Fill fill) {
  std::string out;
  out.reserve(512);
  JsonWriter json(out);
  json.object([&] {
    json.key("id").raw(id.empty() ? "null" : id);
    fill(json);
  });
  out += '\n';
  return out;
}

}  // namespace segre::io
