// Every call to the operating system that the commands make. The library makes none. A call that fails sets errno.
#pragma once

#include <array>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

namespace segre::io::system {

/// Makes the standard streams carry bytes unchanged. Returns the arguments after the program's name, in UTF-8.
std::vector<std::string> start_program(int argc, char** argv);

inline constexpr int standard_input = 0;
inline constexpr int standard_output = 1;
inline constexpr int standard_error = 2;

// These return a descriptor, or -1.
int open_to_read(const std::filesystem::path& path);
int open_device(const std::filesystem::path& path);
/// Fails with EEXIST if the file is there.
int create_file(const std::filesystem::path& path);
int duplicate(int descriptor);

/// The descriptor that a path such as /dev/fd/1 stands for.
std::optional<int> descriptor_named(const std::filesystem::path& path);

// These return the number of bytes, or -1.
std::ptrdiff_t read_some(int descriptor, std::span<char> bytes);
std::ptrdiff_t write_some(int descriptor, std::span<const char> bytes);

/// Whether a read would return without waiting.
bool can_read(int descriptor);
bool is_terminal(int descriptor);
bool flush_to_disk(int descriptor);
bool close_file(int descriptor);

/// Whether the path is a device or a pipe, or anything else that exists and is no regular file.
bool is_special(const std::filesystem::path& path);
/// True also if there is no such file.
bool may_replace(const std::filesystem::path& path);
/// Renames `from`, in one step.
bool replace_file(const std::filesystem::path& from, const std::filesystem::path& to);

/// The same for all names of one regular file. Null for anything else.
using FileIdentity = std::optional<std::array<std::uint64_t, 2>>;
FileIdentity identify(int descriptor);
FileIdentity identify(const std::filesystem::path& path);

/// Names the one file to remove if the process is interrupted, or none. The path must live until the next call.
/// It has no effect without `start_program`, so Python's signal handlers stay in place.
void remove_if_interrupted(const std::filesystem::path* path);

long process_id();

/// Makes the call in a child process, and copies `result` back. False if it throws, crashes or runs past the deadline,
/// which 0 lifts. Its standard output is dropped. Windows has no fork, so there it is a plain call with no deadline.
bool call_in_child(unsigned deadline_seconds, const std::function<void()>& call, std::span<std::byte> result);

/// The most memory that the process has held.
std::size_t peak_bytes();
/// Gives freed memory back to the system, where the allocator offers that.
void release_free_memory();

}  // namespace segre::io::system
