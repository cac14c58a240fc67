// What bounds the work of one call.
#pragma once

#include "segre/intersect.hpp"
#include "support/stop.hpp"

namespace segre::detail {

class Budget {
 public:
  explicit Budget(const Options& options) : left_(options.budget), stop_(options.stop) {}

  /// False from the time that too little is left, or that the caller has asked to stop.
  bool spend(std::size_t units = 1) {
    checkpoint();
    exhausted_ = exhausted_ || left_ < units || stop_.stop_requested();
    left_ -= std::min(units, left_);
    return !exhausted_;
  }
  [[nodiscard]] bool exhausted() const { return exhausted_; }

 private:
  std::size_t left_;
  const std::stop_token& stop_;
  bool exhausted_ = false;
};

}  // namespace segre::detail
