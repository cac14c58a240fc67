#include <fcntl.h>
#include <poll.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <cerrno>
#include <charconv>
#include <csignal>
#include <cstdio>
#include <system_error>

#include "io/system/system.hpp"

#ifdef __GLIBC__
#include <malloc.h>
#endif

namespace segre::io::system {
namespace {

using Status = struct stat;

FileIdentity identity_in(const Status& status) {
  if (!S_ISREG(status.st_mode)) return std::nullopt;
  return std::array{static_cast<std::uint64_t>(status.st_dev), static_cast<std::uint64_t>(status.st_ino)};
}

template <class Call>
std::ptrdiff_t uninterrupted(Call call) {
  for (;;) {
    if (const std::ptrdiff_t count = call(); count >= 0 || errno != EINTR) return count;
  }
}

std::atomic<const char*> unfinished = nullptr;

extern "C" void remove_unfinished(int signal) {
  if (const char* path = unfinished.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

}  // namespace

std::vector<std::string> start_program(int argc, char** argv) {
  // A limit on the size of files then fails a write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, remove_unfinished) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
  return {argv + (argc > 0 ? 1 : 0), argv + argc};
}

int open_to_read(const std::filesystem::path& path) { return open(path.c_str(), O_RDONLY | O_CLOEXEC); }

int open_device(const std::filesystem::path& path) { return open(path.c_str(), O_WRONLY | O_CLOEXEC); }

int create_file(const std::filesystem::path& path) {
  return open(path.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
}

int duplicate(int descriptor) { return dup(descriptor); }

std::optional<int> descriptor_named(const std::filesystem::path& path) {
  std::error_code ignored;
  const auto lies_in = [&](const char* folder) { return equivalent(path.parent_path(), folder, ignored); };
  if (!lies_in("/dev/fd") && !lies_in("/proc/self/fd") && !lies_in("/proc/thread-self/fd")) return std::nullopt;
  const std::string digits = path.filename();
  int descriptor = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), descriptor);
  return error == std::errc() && *end == '\0' ? std::optional(descriptor) : std::nullopt;
}

std::ptrdiff_t read_some(int descriptor, std::span<char> bytes) {
  return uninterrupted([&] { return read(descriptor, bytes.data(), bytes.size()); });
}

std::ptrdiff_t write_some(int descriptor, std::span<const char> bytes) {
  return uninterrupted([&] { return write(descriptor, bytes.data(), bytes.size()); });
}

bool can_read(int descriptor) {
  pollfd request{descriptor, POLLIN, 0};
  return poll(&request, 1, 0) > 0 && (request.revents & POLLIN) != 0;
}

bool is_terminal(int descriptor) { return isatty(descriptor) != 0; }

bool flush_to_disk(int descriptor) { return fsync(descriptor) == 0 || errno == EINVAL; }

bool close_file(int descriptor) { return close(descriptor) == 0; }

bool is_special(const std::filesystem::path& path) {
  Status status{};
  return stat(path.c_str(), &status) == 0 && !S_ISREG(status.st_mode);
}

bool may_replace(const std::filesystem::path& path) { return access(path.c_str(), W_OK) == 0 || errno == ENOENT; }

bool replace_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  return std::rename(from.c_str(), to.c_str()) == 0;
}

FileIdentity identify(int descriptor) {
  Status status{};
  return fstat(descriptor, &status) == 0 ? identity_in(status) : std::nullopt;
}

FileIdentity identify(const std::filesystem::path& path) {
  Status status{};
  return stat(path.c_str(), &status) == 0 ? identity_in(status) : std::nullopt;
}

void remove_if_interrupted(const std::filesystem::path* path) {
  unfinished = path != nullptr ? path->c_str() : nullptr;
}

long process_id() { return getpid(); }

bool call_in_child(unsigned deadline_seconds, const std::function<void()>& call, std::span<std::byte> result) {
  std::array<int, 2> ends{};
  if (pipe(ends.data()) != 0) throw std::system_error(errno, std::generic_category(), "pipe");
  const pid_t child = fork();
  if (child < 0) throw std::system_error(errno, std::generic_category(), "fork");
  if (child == 0) {
    alarm(deadline_seconds);
    dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO);
    try {
      call();
    } catch (...) {
      _exit(1);
    }
    _exit(write(ends[1], result.data(), result.size()) == std::ssize(result) ? 0 : 1);
  }
  close(ends[1]);
  const bool answered = read(ends[0], result.data(), result.size()) == std::ssize(result);
  close(ends[0]);
  waitpid(child, nullptr, 0);
  return answered;
}

std::size_t peak_bytes() {
#ifdef __APPLE__
  constexpr std::size_t unit = 1;
#else
  constexpr std::size_t unit = 1024;
#endif
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  return unit * static_cast<std::size_t>(usage.ru_maxrss);
}

void release_free_memory() {
#ifdef __GLIBC__
  malloc_trim(0);
#endif
}

}  // namespace segre::io::system
