// Calls in a child process, for code that may crash or never return.
#pragma once

#include <fcntl.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <optional>
#include <system_error>

namespace segre::io {

/// The call's result, which must be plain data. Null if it throws, crashes or runs past the deadline, which 0 lifts.
/// What it prints on standard output is dropped.
template <class Call>
auto isolated(unsigned deadline_seconds, Call call) -> std::optional<decltype(call())> {
  decltype(call()) result{};
  static_assert(std::is_trivially_copyable_v<decltype(result)>);
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    alarm(deadline_seconds);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    try {
      result = call();
    } catch (...) {
      _exit(1);
    }
    _exit(write(ends[1], &result, sizeof result) == sizeof result ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = read(ends[0], &result, sizeof result) == sizeof result;
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return answered ? std::optional(result) : std::nullopt;
}

}  // namespace segre::io
