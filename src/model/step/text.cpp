#include "model/step/text.hpp"

#include <array>
#include <bit>
#include <charconv>
#include <ostream>

#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Takes one character from UTF-8 text.
char32_t take_character(std::string_view& text) {
  constexpr char32_t replacement = 0xfffd;
  constexpr std::array<char32_t, 5> least_of_length{0, 0, 0x80, 0x800, 0x10000};
  const auto lead = static_cast<unsigned char>(text[0]);
  const auto length = static_cast<std::size_t>(std::countl_one(lead));
  text.remove_prefix(1);
  if (length == 0) return lead;
  if (length == 1 || length >= least_of_length.size()) return replacement;
  char32_t code = lead & (0x7fU >> length);
  for (std::size_t k = 1; k < length; ++k) {
    if (text.empty() || std::countl_one(static_cast<unsigned char>(text[0])) != 1) return replacement;
    code = code << 6U | (static_cast<unsigned char>(text[0]) & 0x3fU);
    text.remove_prefix(1);
  }
  const bool surrogate = code >= 0xd800 && code < 0xe000;
  return code < least_of_length[length] || code > 0x10ffff || surrogate ? replacement : code;
}

}  // namespace

std::string step_real(double value) {
  std::array<char, 32> buffer{};
  std::string text(buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value + 0).ptr);
  // A real must have a point, and its exponent a capital.
  const std::size_t exponent = std::min(text.find('e'), text.size());
  if (exponent < text.size()) text[exponent] = 'E';
  return text.find('.') == std::string::npos ? text.insert(exponent, ".") : text;
}

std::string step_list(const std::vector<std::string>& items) {
  std::string text = "(";
  for (const std::string& item : items) text.append(&item == items.data() ? "" : ",").append(item);
  return text + ")";
}

std::string step_string(std::string_view text) {
  std::string out = "'";
  while (!text.empty()) {
    const char32_t code = take_character(text);
    // The standard lets these two be doubled, but OpenCASCADE ends a string at any apostrophe before ")" or ",".
    if (code >= ' ' && code <= '~' && code != '\'' && code != '\\') {
      out += static_cast<char>(code);
      continue;
    }
    const bool wide = code > 0xffff;
    out += wide ? "\\X4\\" : "\\X2\\";
    for (int shift = wide ? 28 : 12; shift >= 0; shift -= 4) out += "0123456789ABCDEF"[code >> shift & 0xfU];
    out += "\\X0\\";
  }
  return out + "'";
}

std::string StepFile::add_raw(const std::string& instance) {
  checkpoint();
  std::string name = "#" + std::to_string(++count_);
  out_ << name << '=' << instance << ";\n";
  return name;
}

}  // namespace segre::detail
