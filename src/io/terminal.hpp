// What the commands share: exit statuses, messages and a progress bar.
#pragma once

#include <chrono>
#include <string_view>

namespace segre::io {

// The exit statuses besides 0.
inline constexpr int bad_job = 1;
inline constexpr int cannot_run = 2;

/// One line on standard error, after the program's name. Control characters are escaped.
void report(std::string_view program, std::string_view message);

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
