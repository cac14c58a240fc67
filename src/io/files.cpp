#include "io/files.hpp"

#include <fcntl.h>
#include <sys/stat.h>
#include <unistd.h>

#include <array>
#include <atomic>
#include <charconv>
#include <csignal>
#include <optional>
#include <utility>

namespace segre::io {
namespace {

namespace fs = std::filesystem;
using Status = struct stat;

/// The descriptor that a path such as /dev/fd/1 stands for.
std::optional<int> descriptor_named(const fs::path& path) {
  std::error_code ignored;
  const auto lies_in = [&](const char* folder) { return fs::equivalent(path.parent_path(), folder, ignored); };
  if (!lies_in("/dev/fd") && !lies_in("/proc/self/fd") && !lies_in("/proc/thread-self/fd")) return std::nullopt;
  const std::string digits = path.filename();
  int descriptor = 0;
  const auto [end, error] = std::from_chars(digits.data(), digits.data() + digits.size(), descriptor);
  return error == std::errc() && *end == '\0' ? std::optional(descriptor) : std::nullopt;
}

/// The file to remove if a signal ends the process.
std::atomic<const char*> unfinished = nullptr;

extern "C" void remove_unfinished(int signal) {
  if (const char* path = unfinished.load()) unlink(path);
  std::signal(signal, SIG_DFL);
  std::raise(signal);
}

void remove_on_signal(const char* path) {
  unfinished = path;
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    if (std::signal(signal, remove_unfinished) == SIG_IGN) std::signal(signal, SIG_IGN);
  }
}

}  // namespace

std::ifstream open_input(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path + ": " + std::generic_category().message(errno));
  if (fs::is_directory(path)) throw std::runtime_error("cannot read " + path + ": it is a directory");
  return file;
}

/// Unlike std::filebuf, it takes a descriptor and keeps the cause of the first failure.
class Output::Buffer : public std::streambuf {
 public:
  explicit Buffer(int descriptor) : descriptor_(descriptor) { setp(bytes_.data(), bytes_.data() + bytes_.size()); }

  [[nodiscard]] int error() const { return error_; }

 protected:
  int sync() override {
    for (const char* next = pbase(); next < pptr() && error_ == 0;) {
      if (const ssize_t written = write(descriptor_, next, pptr() - next); written >= 0) {
        next += written;
      } else if (errno != EINTR) {
        error_ = errno;
      }
    }
    setp(pbase(), epptr());
    return error_ == 0 ? 0 : -1;
  }

  int_type overflow(int_type c) override {
    if (sync() != 0) return traits_type::eof();
    return c == traits_type::eof() ? 0 : sputc(traits_type::to_char_type(c));
  }

 private:
  int descriptor_;
  int error_ = 0;
  std::array<char, 1 << 16> bytes_{};
};

Output::Output(const std::string& path, const std::vector<std::string>& inputs) : name_(path) {
  // A limit on the size of files then fails a write, as a full disk does.
  std::signal(SIGXFSZ, SIG_IGN);
  const bool standard = path.empty() || path == "-";
  if (standard) name_ = "the output";
  if (!standard) target_ = behind_links(fs::absolute(path));
  std::error_code ignored;
  if (const std::optional<int> given = standard ? STDOUT_FILENO : descriptor_named(target_)) {
    descriptor_ = dup(*given);
    if (descriptor_ < 0) fail(errno);
    refuse_inputs(inputs);
  } else if (fs::exists(target_, ignored) && !fs::is_regular_file(target_, ignored)) {
    descriptor_ = open(target_.c_str(), O_WRONLY | O_CLOEXEC);
    if (descriptor_ < 0) fail(errno);
  } else {
    refuse_inputs(inputs);
    open_draft();
  }
  buffer_ = std::make_unique<Buffer>(descriptor_);
  stream_.rdbuf(buffer_.get());
}

Output::~Output() {
  if (descriptor_ >= 0) {
    if (draft_.empty()) stream_.flush();
    close(descriptor_);
  }
  if (!draft_.empty()) unlink(draft_.c_str());
  unfinished = nullptr;
}

void Output::fail(int error) const {
  throw std::runtime_error("cannot write " + name_ + ": " + std::generic_category().message(error));
}

/// The end of a chain of links need not exist.
fs::path Output::behind_links(fs::path path) const {
  constexpr int most_links = 40;  // As in Linux.
  std::error_code ignored;
  for (int count = 0; !descriptor_named(path) && fs::is_symlink(path, ignored); ++count) {
    if (count == most_links) fail(ELOOP);
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

void Output::refuse_inputs(const std::vector<std::string>& inputs) const {
  Status ours{};
  // A terminal or a socket may be both read and written.
  if ((descriptor_ >= 0 ? fstat(descriptor_, &ours) : stat(target_.c_str(), &ours)) != 0 || !S_ISREG(ours.st_mode))
    return;
  for (const std::string& input : inputs) {
    Status theirs{};
    if ((input == "-" ? fstat(STDIN_FILENO, &theirs) : stat(input.c_str(), &theirs)) == 0 &&
        theirs.st_dev == ours.st_dev && theirs.st_ino == ours.st_ino)
      throw std::runtime_error("cannot write " + name_ + ": it is the same file as " +
                               (input == "-" ? "the standard input" : "the input " + input));
  }
}

void Output::open_draft() {
  // Renaming would replace a file that may not be written.
  if (access(target_.c_str(), W_OK) != 0 && errno != ENOENT) fail(errno);
  for (int count = 0; descriptor_ < 0; ++count) {
    draft_ = target_.parent_path() / (".segre-" + std::to_string(getpid()) + "-" + std::to_string(count));
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0 && errno != EEXIST) fail(errno);
  }
  remove_on_signal(draft_.c_str());
  if (Status old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode & ~S_IFMT);
}

void Output::commit() {
  if (!stream_.flush()) fail(buffer_->error() != 0 ? buffer_->error() : EIO);
  if (draft_.empty()) return;
  // Some file systems report a full disk only now.
  if ((fsync(descriptor_) != 0 && errno != EINVAL) || close(std::exchange(descriptor_, -1)) != 0 ||
      rename(draft_.c_str(), target_.c_str()) != 0)
    fail(errno);
  unfinished = nullptr;
  draft_.clear();
}

}  // namespace segre::io
