// Many pairs on many cores. Every function of segre may be called from many threads at once.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <vector>

#include "segre/intersect.hpp"
#include "segre/stop_token.hpp"

namespace segre {

/// The results do not depend on the number of threads.
struct Batch {
  /// 0 for one on each core.
  unsigned threads = 0;
  /// Called now and then from the calling thread, and last with done = total unless the work is stopped.
  std::function<void(std::size_t done, std::size_t total)> progress{};
  /// What is not begun when this is set is marked incomplete.
  StopToken stop{};
};

struct PairJob {
  Surface a;
  Surface b;
  Options options{};
};

struct PairResult {
  /// Empty and incomplete if there is an error.
  Intersection intersection{};
  std::string error{};
};

/// In the order of the jobs. One that fails does not stop the others.
SEGRE_API std::vector<PairResult> intersect_all(std::span<const PairJob> jobs, const Batch& batch = {});

}  // namespace segre
