// The files of the commands: input that is never overwritten, and output that is whole or absent.
#pragma once

#include <filesystem>
#include <istream>
#include <memory>
#include <ostream>
#include <string>
#include <vector>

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
class Output {
 public:
  /// Throws std::runtime_error if the path cannot be written, or is the same file as one of `inputs`, in which "-" is
  /// standard input. A process has one Output at a time.
  Output(const std::string& path, const std::vector<std::string>& inputs);
  Output(const Output&) = delete;
  Output& operator=(const Output&) = delete;
  ~Output();

  std::ostream& stream() { return stream_; }

  /// Throws std::runtime_error if anything could not be written.
  void commit();

 private:
  class Buffer;

  [[noreturn]] void fail(int error) const;
  [[nodiscard]] std::filesystem::path behind_links(std::filesystem::path path) const;
  void refuse_inputs(const std::vector<std::string>& inputs) const;
  void open_draft();

  std::string name_;
  std::filesystem::path target_;
  std::filesystem::path draft_;
  int descriptor_ = -1;
  std::unique_ptr<Buffer> buffer_;
  std::ostream stream_{nullptr};
};

}  // namespace segre::io
