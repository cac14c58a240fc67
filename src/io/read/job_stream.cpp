#include "io/read/job_stream.hpp"

#include <algorithm>
#include <limits>
#include <sstream>
#include <utility>

#include "exact/decimal.hpp"

namespace segre::io {
namespace {

constexpr int end_of_input = std::char_traits<char>::eof();

bool is_blank(int c) { return c == ' ' || c == '\t' || c == '\r' || c == '\n'; }

bool may_be_skipped(int c) { return is_blank(c) || c == '#' || c == '/'; }

bool in_word(int c) {
  return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '+' || c == '-' || c == '.';
}

/// How much more of a job's text is kept: up to one byte past the limit. Growing a string copies it, so a long one gets
/// all its room at once. Pages that are never written take no memory.
SEGRE_ALWAYS_INLINE std::size_t room_in(std::string& out) {
  constexpr std::size_t long_text = max_job_bytes / 16;
  if (out.size() > long_text) out.reserve(max_job_bytes + long_text);
  return max_job_bytes + 1 - std::min(out.size(), max_job_bytes + 1);
}

SEGRE_ALWAYS_INLINE void append(std::string& out, int c) {
  if (room_in(out) > 0) out.push_back(static_cast<char>(c));
}

/// What a word must become for its value to reach the job's reader; null if it can stay.
std::optional<std::string> requoted(std::string_view word) {
  constexpr std::size_t word_digits = 18;
  constexpr std::size_t safe_decimal = 100;
  const std::string_view body = word.substr(word.starts_with('-') ? 1 : 0);
  if (body == "NaN" || body == "Infinity" || body == "nan" || body == "inf") return std::string(word);
  if (body.size() > word_digits && std::ranges::all_of(body, detail::is_digit)) return std::string(word);
  const std::string_view exponent(std::ranges::find_if(body, [](char c) { return c == 'e' || c == 'E'; }), body.end());
  if (body.size() < safe_decimal && (exponent.size() < 2 || exponent[1] == '-')) return std::nullopt;
  // A stream fails on overflow, and gives its largest value.
  std::istringstream number{std::string(body)};
  number.imbue(std::locale::classic());
  double value = 0;
  const bool overflows = !(number >> value) && value >= std::numeric_limits<double>::max();
  return overflows ? std::optional<std::string>("Infinity") : std::nullopt;
}

JobText within_limit(JobText job) {
  if (job.json.size() <= max_job_bytes) return job;
  return {{}, job.line, "is longer than the limit of " + std::to_string(max_job_bytes) + " bytes"};
}

}  // namespace

JobStream::JobStream(std::istream& input) : input_(*input.rdbuf()) {
  const int first = input_.sbumpc();
  if (first == end_of_input) return;
  const int second = input_.sgetc();
  const bool marked = (first == 0xff && second == 0xfe) || (first == 0xfe && second == 0xff);
  if (marked || first == 0 || second == 0) {
    encoding_ = first == 0xfe || first == 0 ? Encoding::utf16_big : Encoding::utf16_little;
    input_.sbumpc();
    if (!marked) ahead_.push_back(static_cast<char>(first | second));
  } else {
    ahead_.push_back(static_cast<char>(first));
  }
}

/// Adds the next UTF-16 character.
void JobStream::decode() {
  const auto unit = [&] {
    const int first = input_.sbumpc();
    const int second = input_.sbumpc();
    if (second == end_of_input) return end_of_input;
    return encoding_ == Encoding::utf16_big ? first * 256 + second : second * 256 + first;
  };
  int code = unit();
  if (code == end_of_input) return;
  if (code >= 0xd800 && code < 0xdc00) code = 0x10000 + (code - 0xd800) * 0x400 + (unit() & 0x3ff);
  int tails = code < 0x80 ? 0 : code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  ahead_.push_back(static_cast<char>((tails > 0 ? 0xff80 >> tails & 0xff : 0) + (code >> 6 * tails)));
  while (tails-- > 0) ahead_.push_back(static_cast<char>(0x80 + (code >> 6 * tails) % 64));
}

/// Waits for one character, and takes any more that are there. False at the end.
SEGRE_NOINLINE bool JobStream::refill() {
  constexpr std::streamsize most = 1 << 16;
  ahead_.clear();
  next_ = 0;
  if (encoding_ != Encoding::utf8) {
    decode();
  } else if (input_.sgetc() != end_of_input) {
    ahead_.resize(std::clamp<std::streamsize>(input_.in_avail(), 1, most));
    ahead_.resize(input_.sgetn(ahead_.data(), std::ssize(ahead_)));
  }
  return !ahead_.empty();
}

SEGRE_ALWAYS_INLINE int JobStream::peek() {
  return next_ < ahead_.size() || refill() ? static_cast<unsigned char>(ahead_[next_]) : end_of_input;
}

SEGRE_ALWAYS_INLINE int JobStream::get() {
  const int c = peek();
  next_ += c != end_of_input ? 1 : 0;
  line_start_ = c == '\n' || (c == '\r' && peek() != '\n');
  line_ += static_cast<std::size_t>(line_start_);
  return c;
}

template <class Plain>
void JobStream::take_while(Plain plain, std::string& out) {
  while (peek() != end_of_input && plain(ahead_[next_])) {
    const char* start = &ahead_[next_];
    const auto count = static_cast<std::size_t>(std::find_if_not(start, start + ahead_.size() - next_, plain) - start);
    out.append(start, std::min(count, room_in(out)));
    next_ += count;
    line_start_ = false;
  }
}

bool JobStream::idle() {
  const auto waiting = [&] { return next_ < ahead_.size() || input_.in_avail() > 0; };
  while (waiting() && is_blank(peek())) get();
  return ready_.empty() && !waiting();
}

/// Skips blanks and comments; their line ends go to `kept`. False if it has taken a "/" that starts no comment.
bool JobStream::skip_blanks(std::string* kept) {
  const auto skip = [&] {
    const int c = get();
    if (line_start_ && kept != nullptr) append(*kept, '\n');
    return c;
  };
  for (int c = peek(); may_be_skipped(c); c = peek()) {
    skip();
    if (is_blank(c)) continue;
    if (c == '/' && peek() == '*') {
      skip();
      for (int last = 0; peek() != end_of_input && (last != '*' || peek() != '/');) last = skip();
      skip();
    } else if (c == '#' || peek() == '/') {
      while (!line_start_ && peek() != end_of_input) skip();
    } else {
      return false;
    }
  }
  return true;
}

/// False if the line ends first.
bool JobStream::read_string(std::string& out) {
  append(out, get());
  for (bool escaped = false;;) {
    if (!escaped) take_while([](char c) { return c != '"' && c != '\\' && c != '\n' && c != '\r'; }, out);
    if (peek() == end_of_input || peek() == '\n') return false;
    const int c = get();
    append(out, c);
    if (c == '"' && !escaped) return true;
    escaped = c == '\\' && !escaped;
  }
}

void JobStream::read_word(std::string& out) {
  // Two words in a row must stay two.
  if (in_word(out.back())) append(out, ' ');
  const std::size_t start = out.size();
  take_while([](char c) { return in_word(c); }, out);
  if (const auto text = requoted(std::string_view(out).substr(start)))
    out.replace(start, std::string::npos, '"' + *text + '"');
}

void JobStream::abandon(JobText job, const std::vector<Restart>& restarts) {
  const auto first = static_cast<std::ptrdiff_t>(ready_.size());
  // The text past the limit is gone, so the jobs in it cannot be kept.
  if (job.json.size() > max_job_bytes) return ready_.push_back(within_limit(std::move(job)));
  for (auto restart = restarts.rbegin(); restart != restarts.rend(); ++restart) {
    ready_.insert(ready_.begin() + first, {job.json.substr(restart->offset), restart->line});
    job.json.resize(restart->offset);
  }
  ready_.insert(ready_.begin() + first, std::move(job));
}

void JobStream::read_object() {
  JobText job{{}, line_};
  std::string& out = job.json;
  out.reserve(512);
  std::string open;  // The brackets not yet closed.
  std::size_t too_deep = 0;
  std::vector<Restart> restarts;
  std::size_t last = 0;  // Where the last token starts.
  do {
    if (peek() == ' ') get();
    if (!out.empty() && may_be_skipped(peek()) && !skip_blanks(&out)) append(out, '/');
    const int c = peek();
    if (c == end_of_input) return abandon(std::move(job), restarts);
    if (c == '{' && !out.empty()) {
      const bool value_expected = out[last] == ':' || (open.back() == '[' && (out[last] == '[' || out[last] == ','));
      if (!value_expected && (line_start_ || out.back() == '\n')) return abandon(std::move(job), restarts);
      if (line_start_ && out.size() < max_job_bytes) restarts.push_back({out.size(), line_});
    }
    if ((c == '}' || c == ']') && out[last] == ',') out[last] = ' ';
    last = std::min(out.size(), max_job_bytes);
    if (c == '"') {
      if (!read_string(out)) append(out, '\n');
      continue;
    }
    if (in_word(c)) {
      read_word(out);
      continue;
    }
    append(out, get());
    job.colons += c == ':' ? 1 : 0;
    if (c == '{' || c == '[') {
      if (open.size() < max_job_nesting) {
        open.push_back(static_cast<char>(c));
      } else {
        ++too_deep;
        job.fault = "is nested beyond the limit of " + std::to_string(max_job_nesting);
      }
    } else if (c == '}' || c == ']') {
      too_deep > 0 ? static_cast<void>(--too_deep) : open.pop_back();
    }
  } while (!open.empty());
  ready_.push_back(within_limit(std::move(job)));
}

std::optional<JobText> JobStream::next() {
  while (ready_.empty()) {
    const bool clean = skip_blanks(nullptr);
    const int c = clean ? peek() : '/';
    if (c == end_of_input) {
      if (!in_array_ && !has_jobs_) throw NoJobs();
      if (!std::exchange(in_array_, false)) return std::nullopt;
      ready_.push_back({{}, line_, "is missing: the input ends inside the array of jobs"});
    } else if (c == '{') {
      read_object();
    } else if (c == ',' || c == (in_array_ ? ']' : '[')) {
      in_array_ = in_array_ != (get() != ',');
    } else if (c == 0xef && get() != 0 && peek() == 0xbb && get() != 0 && peek() == 0xbf) {
      get();  // A byte-order mark, which joining files can put anywhere.
    } else {
      const std::size_t line = line_;
      std::string start;
      // In an array the next job may be on the same line.
      const auto stops = [&](int next) {
        return next == end_of_input || next == '\n' || (in_array_ && (next == '{' || next == ']'));
      };
      constexpr std::string_view step = "ISO-10303-21";
      while (!stops(peek())) {
        const auto next = static_cast<char>(get());
        if (start.size() < step.size()) start += next;
      }
      if (!has_jobs_ && start == step)
        throw std::runtime_error("the input is a STEP file, but jobs are JSON: `segre-occ scene MODEL` converts one");
      ready_.push_back({{}, line, "must be a JSON object"});
    }
  }
  has_jobs_ = true;
  JobText job = std::move(ready_.front());
  ready_.pop_front();
  return job;
}

}  // namespace segre::io
