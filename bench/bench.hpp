// segre-bench: segre and GeomAPI_IntSS on the same jobs, in one run.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <iosfwd>
#include <optional>
#include <vector>

#include "io/job.hpp"

namespace segre::bench {

/// Times are in microseconds.
struct Measurement {
  std::string group;
  double native = 0;
  std::optional<double> occ{};
  std::optional<double> symbolic{};
  Arithmetic arithmetic = Arithmetic::floating;
};

/// The time of one call: the median of several batches, each long enough for the clock.
template <class Call>
double microseconds(Call call) {
  constexpr double shortest_batch = 100;
  constexpr double long_call = 2000;
  const auto batch = [&](long count) {
    const auto start = std::chrono::steady_clock::now();
    for (long i = 0; i < count; ++i) call();
    return std::chrono::duration<double, std::micro>(std::chrono::steady_clock::now() - start).count();
  };
  call();
  long count = 1;
  double time = 0;
  while ((time = batch(count)) < shortest_batch) count *= 2;
  std::vector<double> times{time};
  while (times.size() < (time < long_call ? 7U : 3U)) times.push_back(batch(count));
  std::ranges::sort(times);
  return times[times.size() / 2] / static_cast<double>(count);
}

/// GeomAPI_IntSS on the untrimmed surfaces. Null if it cannot take them, fails, or is not built in.
std::optional<double> time_peer(const io::Job& job);

/// Seeded pairs of natural quadrics that meet, and integer pencils of growing length.
std::vector<io::Job> generated_jobs();

/// Medians by group.
void print_table(const std::vector<Measurement>& measurements, std::ostream& out);

}  // namespace segre::bench
