// The limit on a command's exact arithmetic for one job. Its cost grows as the square of the digits, or faster, and
// depends on the shapes as much as on the digits, so the work itself is counted.
#pragma once

#include "segre/intersect.hpp"
#include "support/stop.hpp"

namespace segre::io {

class WorkLimit {
 public:
  /// A job's budget can raise the limit, but a small one is meant for marching.
  explicit WorkLimit(std::size_t budget) : steps_(std::max(budget, Options().budget)) {}

  /// Throws InvalidInput if that much work is too much.
  void check(double work) const {
    if (work > static_cast<double>(steps_) * detail::step_work) refuse();
  }

  /// Throws InvalidInput once the call has done too much.
  template <class Call>
  auto run(Call call) const {
    // From here on, the scope is asked at the same places in every run.
    detail::poll_stop();
    const detail::Work end = detail::work_done() + static_cast<detail::Work>(steps_) * detail::step_work;
    try {
      const StopScope scope([&] { return detail::work_done() > end; });
      return call();
    } catch (const Stopped&) {
      if (detail::work_done() > end) refuse();
      throw;
    }
  }

 private:
  [[noreturn]] void refuse() const {
    throw InvalidInput("exact",
                       "needs more than the limit of " + std::to_string(steps_) +
                           " steps of about a microsecond: shorten the numbers, or give the job a larger \"budget\"");
  }

  std::size_t steps_;
};

}  // namespace segre::io
