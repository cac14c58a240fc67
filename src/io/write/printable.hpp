// Text from a user's files or arguments, made safe to show.
#pragma once

#include <functional>
#include <string>
#include <string_view>

namespace segre::io {

/// Replaces each character that a terminal acts on: C0 and C1 controls, DEL, line separators, and the controls that
/// reorder text. So too U+FFFE and U+FFFF, which XML bars. Bytes that are not UTF-8 become U+FFFD.
std::string replace_controls(std::string_view text, const std::function<std::string(char32_t)>& replacement);

/// With those characters as JSON's \uXXXX. So compact JSON keeps its meaning.
std::string printable(std::string_view text);

}  // namespace segre::io
