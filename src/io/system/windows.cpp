#ifndef NOMINMAX
#define NOMINMAX
#endif
// It must come before the system's other headers.
#include <windows.h>
// clang-format keeps the order across a comment.
#include <fcntl.h>
#include <io.h>
#include <psapi.h>
#include <shellapi.h>
#include <sys/stat.h>

#include <algorithm>
#include <atomic>
#include <cerrno>
#include <system_error>

#include "io/system/system.hpp"

namespace segre::io::system {
namespace {

HANDLE handle_of(int descriptor) { return reinterpret_cast<HANDLE>(_get_osfhandle(descriptor)); }

/// Sets errno from the system's own error. Always false.
bool failed() {
  const std::error_condition cause = std::system_category().default_error_condition(static_cast<int>(GetLastError()));
  errno = cause.category() == std::generic_category() ? cause.value() : EIO;
  return false;
}

/// A file that is open to be asked about, not to be read.
class Inspected {
 public:
  explicit Inspected(const std::filesystem::path& path)
      : handle(CreateFileW(path.c_str(), 0, FILE_SHARE_READ | FILE_SHARE_WRITE | FILE_SHARE_DELETE, nullptr,
                           OPEN_EXISTING, FILE_FLAG_BACKUP_SEMANTICS, nullptr)) {}
  Inspected(const Inspected&) = delete;
  Inspected& operator=(const Inspected&) = delete;
  ~Inspected() {
    if (handle != INVALID_HANDLE_VALUE) CloseHandle(handle);
  }

  const HANDLE handle;
};

FileIdentity identity_of(HANDLE file) {
  BY_HANDLE_FILE_INFORMATION facts{};
  if (GetFileType(file) != FILE_TYPE_DISK || GetFileInformationByHandle(file, &facts) == 0 ||
      (facts.dwFileAttributes & FILE_ATTRIBUTE_DIRECTORY) != 0)
    return std::nullopt;
  return std::array<std::uint64_t, 2>{facts.dwVolumeSerialNumber,
                                      std::uint64_t{facts.nFileIndexHigh} << 32 | facts.nFileIndexLow};
}

std::atomic<const wchar_t*> unfinished = nullptr;

/// Returns FALSE, so that the process ends as usual.
BOOL WINAPI remove_unfinished(DWORD /*event*/) {
  if (const wchar_t* path = unfinished.load()) DeleteFileW(path);
  return FALSE;
}

}  // namespace

std::vector<std::string> start_program(int /*argc*/, char** /*argv*/) {
  for (const int descriptor : {standard_input, standard_output, standard_error}) _setmode(descriptor, _O_BINARY);
  SetConsoleOutputCP(CP_UTF8);
  if (DWORD mode = 0; GetConsoleMode(handle_of(standard_error), &mode) != 0)
    SetConsoleMode(handle_of(standard_error), mode | ENABLE_VIRTUAL_TERMINAL_PROCESSING);
  SetConsoleCtrlHandler(remove_unfinished, TRUE);
  // argv is in a code page, which cannot hold every name.
  int count = 0;
  wchar_t** wide = CommandLineToArgvW(GetCommandLineW(), &count);
  std::vector<std::string> words;
  for (int i = 1; i < count; ++i) {
    const int size = WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, nullptr, 0, nullptr, nullptr);
    std::string& word = words.emplace_back(size, '\0');
    WideCharToMultiByte(CP_UTF8, 0, wide[i], -1, word.data(), size, nullptr, nullptr);
    word.pop_back();
  }
  LocalFree(wide);
  return words;
}

int open_to_read(const std::filesystem::path& path) {
  return _wopen(path.c_str(), _O_RDONLY | _O_BINARY | _O_NOINHERIT);
}

int open_device(const std::filesystem::path& path) {
  return _wopen(path.c_str(), _O_WRONLY | _O_BINARY | _O_NOINHERIT);
}

int create_file(const std::filesystem::path& path) {
  // Shared for deletion, so that it can be removed while it is open.
  const HANDLE file =
      CreateFileW(path.c_str(), GENERIC_WRITE, FILE_SHARE_DELETE, nullptr, CREATE_NEW, FILE_ATTRIBUTE_NORMAL, nullptr);
  if (file != INVALID_HANDLE_VALUE) return _open_osfhandle(reinterpret_cast<std::intptr_t>(file), _O_BINARY);
  failed();
  return -1;
}

int duplicate(int descriptor) { return _dup(descriptor); }

std::optional<int> descriptor_named(const std::filesystem::path& /*path*/) { return std::nullopt; }

std::ptrdiff_t read_some(int descriptor, std::span<char> bytes) {
  return _read(descriptor, bytes.data(), static_cast<unsigned>(bytes.size()));
}

std::ptrdiff_t write_some(int descriptor, std::span<const char> bytes) {
  return _write(descriptor, bytes.data(), static_cast<unsigned>(bytes.size()));
}

bool can_read(int descriptor) {
  DWORD waiting = 0;
  return GetFileType(handle_of(descriptor)) == FILE_TYPE_DISK ||
         (PeekNamedPipe(handle_of(descriptor), nullptr, 0, nullptr, &waiting, nullptr) != 0 && waiting > 0);
}

bool is_terminal(int descriptor) {
  DWORD mode = 0;
  return GetConsoleMode(handle_of(descriptor), &mode) != 0;
}

bool flush_to_disk(int descriptor) { return _commit(descriptor) == 0; }

bool close_file(int descriptor) { return _close(descriptor) == 0; }

bool is_special(const std::filesystem::path& path) {
  const Inspected file(path);
  return file.handle != INVALID_HANDLE_VALUE && !identity_of(file.handle);
}

bool may_replace(const std::filesystem::path& path) {
  constexpr int writable = 2;
  return _waccess(path.c_str(), writable) == 0 || errno == ENOENT;
}

bool replace_file(const std::filesystem::path& from, const std::filesystem::path& to) {
  return MoveFileExW(from.c_str(), to.c_str(), MOVEFILE_REPLACE_EXISTING | MOVEFILE_WRITE_THROUGH) != 0 || failed();
}

FileIdentity identify(int descriptor) { return identity_of(handle_of(descriptor)); }

FileIdentity identify(const std::filesystem::path& path) { return identity_of(Inspected(path).handle); }

void remove_if_interrupted(const std::filesystem::path* path) {
  unfinished = path != nullptr ? path->c_str() : nullptr;
}

long process_id() { return static_cast<long>(GetCurrentProcessId()); }

bool call_in_child(unsigned /*deadline_seconds*/, const std::function<void()>& call, std::span<std::byte> /*result*/) {
  try {
    call();
    return true;
  } catch (...) {
    return false;
  }
}

std::size_t peak_bytes() {
  PROCESS_MEMORY_COUNTERS counters{};
  GetProcessMemoryInfo(GetCurrentProcess(), &counters, sizeof counters);
  return counters.PeakWorkingSetSize;
}

void release_free_memory() { HeapCompact(GetProcessHeap(), 0); }

}  // namespace segre::io::system
