// What bounds the work of one call.
#pragma once

#include "segre/intersect.hpp"
#include "support/stop.hpp"

namespace segre::detail {

class Budget {
 public:
  explicit Budget(const Options& options) : left_(options.budget), stop_(options.stop) {}

  /// Takes one unit. False from the time that there is none, or that the caller has asked to stop.
  bool spend() {
    checkpoint();
    exhausted_ = exhausted_ || left_-- == 0 || stop_.stop_requested();
    return !exhausted_;
  }
  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  std::size_t left_;
  const std::stop_token& stop_;
  bool exhausted_ = false;
};

}  // namespace segre::detail
