// StopToken and StopSource are std::stop_token and std::stop_source, except with libc++, which lacks them before
// version 20. There they are the classes below in every version, so that a program and the library agree on the layout.
#pragma once

#include <version>

#ifndef _LIBCPP_VERSION

#include <stop_token>

namespace segre {
using StopToken = std::stop_token;
using StopSource = std::stop_source;
}  // namespace segre

#else

#include <atomic>
#include <functional>
#include <memory>
#if __has_include(<stop_token>)
#include <stop_token>
#endif

namespace segre {

class StopToken {
 public:
  StopToken() = default;
  /// From std::stop_token, or anything else that any thread may ask.
  template <class Token>
  requires requires(const Token& token) { token.stop_requested(), token.stop_possible(); }
  StopToken(const Token& token) {
    if (token.stop_possible()) requested_ = [token] { return token.stop_requested(); };
  }

  [[nodiscard]] bool stop_possible() const { return requested_ != nullptr; }
  [[nodiscard]] bool stop_requested() const { return requested_ && requested_(); }

 private:
  std::function<bool()> requested_;
};

class StopSource {
 public:
  [[nodiscard]] StopToken get_token() const { return *this; }
  /// False if a stop had been requested already.
  bool request_stop() { return !requested_->exchange(true); }

  [[nodiscard]] bool stop_possible() const { return requested_ != nullptr; }
  [[nodiscard]] bool stop_requested() const { return *requested_; }

 private:
  std::shared_ptr<std::atomic<bool>> requested_ = std::make_shared<std::atomic<bool>>(false);
};

}  // namespace segre

#endif
