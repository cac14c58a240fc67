// What the commands share: output that is whole or absent, and a progress bar.
#pragma once

#include <chrono>
#include <filesystem>
#include <fstream>
#include <string>

namespace segre::io {

// The exit statuses besides 0.
inline constexpr int bad_job = 1;
inline constexpr int cannot_run = 2;

/// Throws std::runtime_error, which names the file and the cause.
std::ifstream open_input(const std::string& path);

/// Standard output if the path is empty or "-". A file is written beside its place, and moved there once it is whole.
class Output {
 public:
  explicit Output(const std::string& path);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  std::ostream& stream();

  /// Throws std::runtime_error if anything could not be written.
  void commit();

 private:
  [[noreturn]] void fail() const;

  std::filesystem::path path_;
  std::filesystem::path draft_;
  std::ofstream file_;
};

/// On standard error, if that is a terminal and the work is not over at once.
class ProgressBar {
 public:
  ProgressBar();
  ProgressBar(const ProgressBar&) = delete;
  ProgressBar& operator=(const ProgressBar&) = delete;
  ~ProgressBar() { clear(); }

  /// A total of 0 is unknown.
  void show(std::size_t done, std::size_t total);
  void clear();

 private:
  bool terminal_;
  bool drawn_ = false;
  std::chrono::steady_clock::time_point next_;
};

}  // namespace segre::io
