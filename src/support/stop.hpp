// Counts the work of a thread, and asks its StopScopes now and then. Every loop that may run long has a checkpoint.
#pragma once

#include <cstdint>

#include "segre/stop.hpp"

namespace segre::detail {

/// The unit is one product of two machine words with its carry, about a nanosecond.
using Work = std::int64_t;

/// What a step of a numerical loop counts for: a cell, a span, a chord or a Newton iteration.
inline constexpr Work step_work = 1'000;

inline constinit thread_local Work work_until_poll = 0;

/// Throws Stopped if a scope of this thread asks for that.
void poll_stop();

/// May throw Stopped.
inline void checkpoint(Work work = step_work) {
  if ((work_until_poll -= work) < 0) poll_stop();
}

/// The sum of this thread's checkpoints.
Work work_done();

}  // namespace segre::detail
