// What bounds the work of one call.
#pragma once

#include <limits>

#include "segre/intersect.hpp"
#include "support/stop.hpp"

namespace segre::detail {

class Budget {
 public:
  explicit Budget(const Options& options)
      : allowed_(static_cast<Work>(std::min(options.budget, most_units)) * unit_work), stop_(options.stop) {}

  /// False from the time that too little is left, or that the caller has asked to stop. All that the thread has counted
  /// since the first call is charged, so no path is free.
  bool spend(std::size_t units = 1) {
    if (!start_) start_ = work_done();
    checkpoint(static_cast<Work>(units) * unit_work);
    exhausted_ = exhausted_ || work_done() - *start_ > allowed_ || stop_.stop_requested();
    return !exhausted_;
  }
  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  /// A cell takes about as long as two steps of Newton's method.
  static constexpr Work unit_work = 2 * step_work;
  static constexpr std::size_t most_units = std::numeric_limits<Work>::max() / unit_work;

  Work allowed_;
  std::optional<Work> start_;
  const StopToken& stop_;
  bool exhausted_ = false;
};

}  // namespace segre::detail
