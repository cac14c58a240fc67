// Stopping any long call.
#pragma once

#include <functional>
#include <stdexcept>

#include "segre/stop_token.hpp"
#include "segre/types.hpp"

namespace segre {

namespace detail {
void poll_stop();
}  // namespace detail

/// Thrown by a call that a StopScope has ended. Its arguments are unchanged, and it can be made again.
class SEGRE_API Stopped : public std::runtime_error {
 public:
  Stopped() : std::runtime_error("the call was stopped") {}
};

/// While one lives, every long call of segre on its thread asks it now and then, and throws Stopped if it says so. A
/// batch then ends its other threads too. Scopes nest, and each of them is asked.
///
///   const segre::StopScope scope([&] { return std::chrono::steady_clock::now() > deadline; });
class SEGRE_API StopScope {
 public:
  /// `requested` is called on this thread alone, about once in a millisecond of work. It must not throw.
  explicit StopScope(std::function<bool()> requested);
  explicit StopScope(const StopToken& token);
  StopScope(const StopScope&) = delete;
  StopScope& operator=(const StopScope&) = delete;
  ~StopScope();

 private:
  friend void detail::poll_stop();

  std::function<bool()> requested_;
  const StopScope* outer_;
};

}  // namespace segre
