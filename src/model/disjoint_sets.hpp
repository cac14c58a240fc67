// Union and find.
#pragma once

#include <numeric>
#include <vector>

namespace segre::detail {

class DisjointSets {
 public:
  explicit DisjointSets(std::size_t count) : parents_(count) { std::iota(parents_.begin(), parents_.end(), 0); }

  /// The least member of the set.
  std::size_t find(std::size_t i) {
    while (parents_[i] != i) i = parents_[i] = parents_[parents_[i]];
    return i;
  }

  void join(std::size_t i, std::size_t k) {
    const std::size_t first = find(i);
    const std::size_t second = find(k);
    parents_[std::max(first, second)] = std::min(first, second);
  }

  [[nodiscard]] std::size_t size() const { return parents_.size(); }

 private:
  std::vector<std::size_t> parents_;
};

}  // namespace segre::detail
