#include "io/terminal.hpp"

#include <algorithm>
#include <iostream>
#include <utility>

#include "io/system/system.hpp"
#include "io/write/printable.hpp"

namespace segre::io {
namespace {

constexpr std::chrono::milliseconds between_frames(100);

}  // namespace

void report(std::string_view program, std::string_view message) {
  std::cerr << program << ": " << printable(message) << '\n';
}

ProgressBar::ProgressBar()
    : terminal_(system::is_terminal(system::standard_error)),
      next_(std::chrono::steady_clock::now() + between_frames) {}

void ProgressBar::show(std::size_t done, std::size_t total) {
  constexpr std::size_t width = 40;
  if (!terminal_ || std::chrono::steady_clock::now() < next_) return;
  next_ = std::chrono::steady_clock::now() + between_frames;
  drawn_ = true;
  if (total == 0) {
    std::cerr << '\r' << done << " jobs" << std::flush;
    return;
  }
  const std::size_t filled = std::min(width * done / total, width);
  std::cerr << "\r[" << std::string(filled, '#') << std::string(width - filled, ' ') << "] " << 100 * done / total
            << '%' << std::flush;
}

void ProgressBar::clear() {
  if (std::exchange(drawn_, false)) std::cerr << "\r\x1b[K" << std::flush;
}

}  // namespace segre::io
