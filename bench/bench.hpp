// segre-bench: segre and OpenCASCADE on the same jobs, in one run.
#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <iosfwd>
#include <optional>
#include <random>
#include <vector>

#include "io/read/job.hpp"

namespace segre::bench {

/// Times are in microseconds.
struct Measurement {
  std::string group;
  double native = 0;
  Arithmetic arithmetic = Arithmetic::floating;
  std::optional<double> symbolic{};
  /// GeomAPI_IntSS, and segre::occ::IntSS in its place.
  std::optional<double> occ{};
  std::optional<double> adapter{};
  /// OpenCASCADE's bare analytic classes, and segre without a box.
  std::optional<double> analytic{};
  std::optional<double> unboxed{};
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

/// The standard's distributions differ between libraries; its engines do not.
class Random {
 public:
  explicit Random(unsigned seed) : engine(seed) {}

  double uniform(double low, double high) {
    return low + (high - low) * static_cast<double>(engine()) / std::mt19937::max();
  }
  Vector3 vector() {
    return Vector3::NullaryExpr([this] { return uniform(-1, 1); });
  }

  std::mt19937 engine;
};

/// A wavy sheet over [-1, 1]², with the noise of a scan.
NurbsSurface scanned(int count, double phase);

/// Seeded pairs of natural quadrics, tori and patches that meet, and integer pencils of growing length.
std::vector<io::Job> generated_jobs();
/// Seeded pairs that miss a node by 1e-3 to 1e-6, with a tolerance of 1e-7.
std::vector<io::Job> nearly_singular_jobs();

/// To three figures or so; "-" if there are no values.
std::string median(std::vector<double> values);
void print_row(const std::vector<std::string>& cells, std::ostream& out);

/// Medians by group: of the jobs that the peer finished, and then of the others.
void print_table(const std::vector<Measurement>& measurements, std::ostream& out);

// How time and memory grow, and what vector instructions and threads give.
void print_patches(std::ostream& out);
void print_wireframes(std::ostream& out);
void print_solids(std::ostream& out);
void print_evaluation(std::ostream& out);
void print_splines(std::ostream& out);
void print_triangles(std::ostream& out);

// Without OpenCASCADE, these add or print nothing.

/// Such as "OpenCASCADE 7.6.3".
std::string peer_name();

/// Which peers take a job's surfaces, and neither fail nor hang on them.
struct Peers {
  bool occ = false;
  bool analytic = false;
};

/// This forks, after which each page faults when it is next written. So try all jobs before any is timed.
Peers try_peers(const io::Job& job);
void time_peers(const io::Job& job, const Peers& peers, Measurement& out);
void print_conics(std::ostream& out);
void print_approaches(std::ostream& out);
void print_booleans(std::ostream& out);

}  // namespace segre::bench
