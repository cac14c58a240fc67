// The limit on a command's work for one exact or planar job. Exact arithmetic grows as the square of the digits, or
// faster, and paths may cross as often as the square of their points. The input does not show either, so work is
// counted.
#pragma once

#include "io/read/job.hpp"
#include "segre/intersect.hpp"
#include "support/stop.hpp"

namespace segre::io {

class WorkLimit {
 public:
  /// For exact arithmetic. A job's budget can raise the limit, but a small one is meant for marching.
  explicit WorkLimit(std::size_t budget) : steps_(std::max(budget, Options().budget)) {}

  explicit WorkLimit(const PlanarJob& job) : WorkLimit(job.budget) {
    if (!std::holds_alternative<planar::Path>(job.a)) return;
    field_ = "a";
    advice_ = job.b ? "it and \"b\" have too many points, or meet in too many places; intersect them in parts"
                    : "it has too many points, or meets itself in too many places; intersect it in parts";
  }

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
    throw InvalidInput(field_, "needs more than the limit of " + std::to_string(steps_) +
                                   " steps of about a microsecond: " + advice_ +
                                   ", or give the job a larger \"budget\"");
  }

  std::size_t steps_;
  const char* field_ = "exact";
  const char* advice_ = "shorten the numbers";
};

}  // namespace segre::io
