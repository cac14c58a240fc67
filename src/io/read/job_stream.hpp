// Cuts a stream into the texts of its jobs, holding one at a time.
#pragma once

#include <deque>
#include <istream>
#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

namespace segre::io {

inline constexpr std::size_t max_job_bytes = 64 << 20;
inline constexpr int max_job_nesting = 64;

struct JobText {
  /// Strict JSON if the job is sound. Comments and trailing commas are gone; numbers that a JSON parser would spoil or
  /// refuse (long integers, NaN, Infinity) are in quotes.
  std::string json;
  std::size_t line = 1;
  /// Set if the text cannot be a job. One that is too long is not kept.
  std::string fault{};
  /// Outside strings.
  std::size_t colons = 0;
};

struct NoJobs : std::runtime_error {
  NoJobs() : std::runtime_error("the input has no jobs") {}
};

/// Reads one job, an array of jobs, or jobs one after another, in UTF-8 or UTF-16. A broken job ends where a line
/// starts with "{", so the jobs after it are kept.
class JobStream {
 public:
  explicit JobStream(std::istream& input);

  /// Null at the end. Throws NoJobs if the input ends before its first job.
  std::optional<JobText> next();

  /// Whether the next job may have to be waited for.
  [[nodiscard]] bool idle();

 private:
  /// A line inside the job that starts with "{".
  struct Restart {
    std::size_t offset;
    std::size_t line;
  };

  bool refill();
  void decode();
  int peek();
  /// Moves the bytes that `plain` accepts to `out`. It must accept no line end.
  template <class Plain>
  void take_while(Plain plain, std::string& out);
  int get();
  bool skip_blanks(std::string* kept);
  bool read_string(std::string& out);
  void read_word(std::string& out);
  void read_object();
  void abandon(JobText job, const std::vector<Restart>& restarts);

  enum class Encoding { utf8, utf16_little, utf16_big };

  std::streambuf& input_;
  Encoding encoding_ = Encoding::utf8;
  std::string ahead_;  // In UTF-8; read up to `next_`.
  std::size_t next_ = 0;
  std::size_t line_ = 1;
  bool line_start_ = true;
  bool in_array_ = false;
  bool has_jobs_ = false;
  std::deque<JobText> ready_;
};

}  // namespace segre::io
