#include "io/write/printable.hpp"

#include <algorithm>
#include <array>
#include <bit>

namespace segre::io {
namespace {

bool is_control(char32_t c) {
  return c < 0x20 || (c >= 0x7f && c <= 0x9f) || (c >= 0x2028 && c <= 0x202e) || (c >= 0x2066 && c <= 0x2069) ||
         c == 0xfffe || c == 0xffff;
}

/// The first character and its length in bytes, which is 0 if it is not UTF-8 (RFC 3629).
std::pair<char32_t, std::size_t> decoded(std::string_view text) {
  const auto byte = [&](std::size_t i) { return static_cast<unsigned char>(text[i]); };
  const auto length = static_cast<std::size_t>(std::countl_one(byte(0)));
  if (length == 0) return {byte(0), 1};
  if (length == 1 || length > std::min<std::size_t>(4, text.size())) return {};
  char32_t code = byte(0) & (0x7fU >> length);
  for (std::size_t i = 1; i < length; ++i) {
    if ((byte(i) & 0xc0U) != 0x80) return {};
    code = code << 6U | (byte(i) & 0x3fU);
  }
  constexpr std::array<char32_t, 3> least{0x80, 0x800, 0x10000};
  if (code < least[length - 2] || code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) return {};
  return {code, length};
}

}  // namespace

std::string replace_controls(std::string_view text, const std::function<std::string(char32_t)>& replacement) {
  std::string result;
  result.reserve(text.size());
  while (!text.empty()) {
    const auto [code, length] = decoded(text);
    if (length == 0) {
      result += "\ufffd";
    } else if (is_control(code)) {
      result += replacement(code);
    } else {
      result += text.substr(0, length);
    }
    text.remove_prefix(std::max<std::size_t>(length, 1));
  }
  return result;
}

std::string printable(std::string_view text) {
  return replace_controls(text, [](char32_t code) {
    std::string escape = "\\u";
    for (const unsigned shift : {12, 8, 4, 0}) escape += "0123456789abcdef"[(code >> shift) % 16];
    return escape;
  });
}

}  // namespace segre::io
