// Calls in a child process, for code that may crash or never return.
#pragma once

#include <type_traits>

#include "io/system/system.hpp"

namespace segre::io {

/// The call's result, which must be plain data. Null if system::call_in_child() fails.
template <class Call>
auto isolated(unsigned deadline_seconds, Call call) -> std::optional<decltype(call())> {
  decltype(call()) result{};
  static_assert(std::is_trivially_copyable_v<decltype(result)>);
  const auto keep = [&] { result = call(); };
  if (!system::call_in_child(deadline_seconds, keep, std::as_writable_bytes(std::span(&result, 1))))
    return std::nullopt;
  return result;
}

}  // namespace segre::io
