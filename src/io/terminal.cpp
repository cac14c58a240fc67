#include "io/terminal.hpp"

#include <unistd.h>

#include <iostream>
#include <utility>

namespace segre::io {
namespace {

namespace fs = std::filesystem;

constexpr std::chrono::milliseconds between_frames(100);

std::string cause() { return std::generic_category().message(errno); }

}  // namespace

std::ifstream open_input(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path + ": " + cause());
  if (fs::is_directory(path)) throw std::runtime_error("cannot read " + path + ": it is a directory");
  return file;
}

Output::Output(const std::string& path) : path_(path == "-" ? "" : path) {
  if (path_.empty()) return;
  // A device or a pipe cannot be replaced; a link is followed.
  if (!fs::exists(path_) || fs::is_regular_file(path_)) {
    if (fs::exists(path_)) path_ = fs::canonical(path_);
    draft_ = path_.string() + ".part" + std::to_string(getpid());
  }
  file_.open(draft_.empty() ? path_ : draft_, std::ios::binary);
  if (!file_) fail();
}

Output::~Output() {
  std::error_code ignored;
  if (!draft_.empty()) fs::remove(draft_, ignored);
}

std::ostream& Output::stream() { return path_.empty() ? std::cout : file_; }

void Output::fail() const {
  throw std::runtime_error("cannot write " + (path_.empty() ? "the output" : path_.string()) + ": " + cause());
}

void Output::commit() {
  if (!path_.empty()) file_.close();
  if (path_.empty() ? !std::cout.flush() : !file_) fail();
  if (draft_.empty()) return;
  if (fs::exists(path_)) fs::permissions(draft_, fs::status(path_).permissions());
  fs::rename(draft_, path_);
}

ProgressBar::ProgressBar()
    : terminal_(isatty(STDERR_FILENO) != 0), next_(std::chrono::steady_clock::now() + between_frames) {}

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
