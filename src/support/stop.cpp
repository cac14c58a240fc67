#include "support/stop.hpp"

#include <utility>

namespace segre {
namespace {

/// About a millisecond.
constexpr detail::Work between_polls = 1'000'000;

thread_local const StopScope* innermost = nullptr;
thread_local detail::Work work_at_next_poll = 0;

}  // namespace

StopScope::StopScope(std::function<bool()> requested)
    : requested_(std::move(requested)), outer_(std::exchange(innermost, this)) {}

StopScope::StopScope(const StopToken& token) : StopScope([token] { return token.stop_requested(); }) {}

StopScope::~StopScope() { innermost = outer_; }

detail::Work detail::work_done() { return work_at_next_poll - work_until_poll; }

void detail::poll_stop() {
  work_at_next_poll = work_done() + between_polls;
  work_until_poll = between_polls;
  for (const StopScope* scope = innermost; scope != nullptr; scope = scope->outer_) {
    if (scope->requested_ && scope->requested_()) throw Stopped();
  }
}

}  // namespace segre
