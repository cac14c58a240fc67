// The files of the commands: input that is never overwritten, and output that replaces a file only if it is whole.
#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <ostream>
#include <string>
#include <string_view>
#include <vector>

#include "io/file_format.hpp"

namespace segre::io {

/// From a name in UTF-8.
std::filesystem::path path_of(const std::string& name);

/// Standard input if the path is "-". Opening and reading throw std::runtime_error, which names the file and the cause.
class Input : public std::istream {
 public:
  explicit Input(const std::string& path);
  Input(const Input&) = delete;
  Input& operator=(const Input&) = delete;
  ~Input() override;

 private:
  class Buffer;

  std::unique_ptr<Buffer> buffer_;
};

/// Standard output if the path is empty or "-". A file is written beside its place, and moved there once it is whole.
/// Links are followed. A device, a pipe or an open descriptor such as /dev/stdout is written as it is.
/// Check the name with `output_format` first.
class Output {
 public:
  /// Throws std::runtime_error if the path cannot be written, or is the same file as one of `inputs`, in which "-" is
  /// standard input. If a command is interrupted, only the draft of its latest Output is removed.
  Output(const std::string& path, const std::vector<std::string>& inputs);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  std::ostream& stream() { return stream_; }

  // Call one of these three, or nothing is kept. Each throws std::system_error if anything could not be written.

  /// For a result that is whole: it takes the place of any file of its name.
  void commit();
  /// For one that is not: it replaces nothing. If "part.stl" exists, it goes to the first free name of
  /// "part.partial.stl", "part.partial-2.stl" and so on. Returns the name that it got, which for a stream is empty.
  [[nodiscard]] std::string commit_partial();
  /// Ends a command by either, and says on standard error where a partial result went. Returns the exit status.
  [[nodiscard]] int finish(std::string_view program, bool whole);

 private:
  class Buffer;

  [[noreturn]] void fail(int error) const;
  [[nodiscard]] std::filesystem::path behind_links(std::filesystem::path path) const;
  void refuse_inputs(const std::vector<std::string>& inputs) const;
  void open_draft();
  void close_draft();
  void move_draft(const std::filesystem::path& place);

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  int descriptor_ = -1;
  std::unique_ptr<Buffer> buffer_;
  std::ostream stream_{nullptr};
};

}  // namespace segre::io
