#include "io/files.hpp"

#include <array>
#include <cerrno>
#include <optional>
#include <system_error>
#include <utility>

#include "io/system/system.hpp"
#include "io/terminal.hpp"

namespace segre::io {
namespace {

namespace fs = std::filesystem;

constexpr std::size_t buffer_bytes = 1 << 16;

std::system_error file_error(const std::string& action, const std::string& name, int error) {
  return {error, std::generic_category(), "cannot " + action + " " + name};
}

/// The ending stays last, so that the file opens as what it is.
fs::path partial_name(const fs::path& path, int count) {
  fs::path name = path.stem();
  name += count == 1 ? ".partial" : ".partial-" + std::to_string(count);
  name += path.extension();
  return path.parent_path() / name;
}

}  // namespace

fs::path path_of(const std::string& name) { return std::u8string(name.begin(), name.end()); }

/// Unlike std::filebuf, it takes a descriptor, tells a failure from the end, and knows in every standard library
/// whether more has arrived.
class Input::Buffer : public std::streambuf {
 public:
  Buffer(int descriptor, std::string name) : descriptor_(descriptor), name_(std::move(name)) {}
  Buffer(const Buffer&) = delete;
  Buffer& operator=(const Buffer&) = delete;
  ~Buffer() override { system::close_file(descriptor_); }

 protected:
  int_type underflow() override {
    const std::ptrdiff_t count = ended_ ? 0 : system::read_some(descriptor_, bytes_);
    if (count < 0) throw file_error("read", name_, errno);
    setg(bytes_.data(), bytes_.data(), bytes_.data() + count);
    ended_ = count == 0;
    return ended_ ? traits_type::eof() : traits_type::to_int_type(bytes_[0]);
  }

  std::streamsize showmanyc() override {
    if (system::can_read(descriptor_)) underflow();
    return egptr() - gptr();
  }

 private:
  int descriptor_;
  std::string name_;
  bool ended_ = false;
  std::array<char, buffer_bytes> bytes_{};
};

Input::Input(const std::string& path) : std::istream(nullptr) {
  const bool standard = path == "-";
  const std::string name = standard ? "the standard input" : path;
  if (std::error_code ignored; !standard && fs::is_directory(path_of(path), ignored))
    throw std::runtime_error("cannot read " + path + ": it is a directory");
  const int descriptor = standard ? system::duplicate(system::standard_input) : system::open_to_read(path_of(path));
  if (descriptor < 0) throw file_error("read", name, errno);
  buffer_ = std::make_unique<Buffer>(descriptor, name);
  rdbuf(buffer_.get());
}

Input::~Input() = default;

/// Unlike std::filebuf, it takes a descriptor and keeps the cause of the first failure.
class Output::Buffer : public std::streambuf {
 public:
  explicit Buffer(int descriptor) : descriptor_(descriptor) { setp(bytes_.data(), bytes_.data() + bytes_.size()); }

  [[nodiscard]] int error() const { return error_; }

 protected:
  int sync() override {
    for (char* next = pbase(); next < pptr() && error_ == 0;) {
      if (const std::ptrdiff_t written = system::write_some(descriptor_, {next, pptr()}); written >= 0) {
        next += written;
      } else {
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
  std::array<char, buffer_bytes> bytes_{};
};

Output::Output(const std::string& path, const std::vector<std::string>& inputs) : name_(path) {
  const bool standard = path.empty() || path == "-";
  if (standard) name_ = "the output";
  if (!standard) target_ = behind_links(fs::absolute(path_of(path)));
  if (const std::optional<int> given = standard ? system::standard_output : system::descriptor_named(target_)) {
    descriptor_ = system::duplicate(*given);
    if (descriptor_ < 0) fail(errno);
    refuse_inputs(inputs);
  } else if (system::is_special(target_)) {
    descriptor_ = system::open_device(target_);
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
    system::close_file(descriptor_);
  }
  if (std::error_code ignored; !draft_.empty()) fs::remove(draft_, ignored);
  system::remove_if_interrupted(nullptr);
}

void Output::fail(int error) const { throw file_error("write", name_, error); }

/// The end of a chain of links need not exist.
fs::path Output::behind_links(fs::path path) const {
  constexpr int most_links = 40;  // As in Linux.
  std::error_code ignored;
  for (int count = 0; !system::descriptor_named(path) && fs::is_symlink(path, ignored); ++count) {
    if (count == most_links) fail(ELOOP);
    path = path.parent_path() / fs::read_symlink(path);
  }
  return path;
}

void Output::refuse_inputs(const std::vector<std::string>& inputs) const {
  const system::FileIdentity ours = descriptor_ >= 0 ? system::identify(descriptor_) : system::identify(target_);
  // A terminal or a socket may be both read and written.
  if (!ours) return;
  for (const std::string& input : inputs) {
    if (ours == (input == "-" ? system::identify(system::standard_input) : system::identify(path_of(input))))
      throw std::runtime_error("cannot write " + name_ + ": it is the same file as " +
                               (input == "-" ? "the standard input" : "the input " + input));
  }
}

void Output::open_draft() {
  // Renaming would replace a file that may not be written.
  if (!system::may_replace(target_)) fail(errno);
  for (int count = 0; descriptor_ < 0; ++count) {
    draft_ = target_.parent_path() / (".segre-" + std::to_string(system::process_id()) + "-" + std::to_string(count));
    descriptor_ = system::create_file(draft_);
    if (descriptor_ < 0 && errno != EEXIST) fail(errno);
  }
  system::remove_if_interrupted(&draft_);
  std::error_code ignored;
  if (const fs::file_status old = fs::status(target_, ignored); fs::exists(old))
    fs::permissions(draft_, old.permissions(), ignored);
}

/// A stream is only flushed.
void Output::close_draft() {
  if (!stream_.flush()) fail(buffer_->error() != 0 ? buffer_->error() : EIO);
  if (draft_.empty()) return;
  // Some file systems report a full disk only now.
  if (!system::flush_to_disk(descriptor_) || !system::close_file(std::exchange(descriptor_, -1))) fail(errno);
}

void Output::move_draft(const fs::path& place) {
  if (!system::replace_file(draft_, place)) fail(errno);
  system::remove_if_interrupted(nullptr);
  draft_.clear();
}

void Output::commit() {
  close_draft();
  if (!draft_.empty()) move_draft(target_);
}

std::string Output::commit_partial() {
  close_draft();
  if (draft_.empty()) return "";
  for (int count = 0;; ++count) {
    const fs::path place = count == 0 ? target_ : partial_name(target_, count);
    const std::u8string letters = place.u8string();
    std::string name = count == 0 ? name_ : std::string(letters.begin(), letters.end());
    // Creating the file claims its name in one step, even against another process.
    if (const int claim = system::create_file(place); claim >= 0) {
      system::close_file(claim);
      move_draft(place);
      return name;
    }
    if (const int error = errno; error != EEXIST) throw file_error("write", name, error);
  }
}

int Output::finish(std::string_view program, bool whole) {
  if (whole) {
    commit();
    return 0;
  }
  if (const std::string name = commit_partial(); !name.empty())
    report(program, "the result is not whole" + (name == name_ ? "" : ", so " + name_ + " is left as it was") +
                        "; the partial result is in " + name);
  return bad_job;
}

}  // namespace segre::io
