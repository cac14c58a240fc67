// Loops on several threads.
#pragma once

#include <algorithm>
#include <numeric>

#include "segre/batch.hpp"

namespace segre::detail {

unsigned thread_count(const Batch& batch);

/// Calls `work` on each index below `count`, until the batch is stopped. False if it was. What `work` or the progress
/// callback throws ends the other threads, and is passed on.
bool parallel_for(std::size_t count, const Batch& batch, const std::function<void(std::size_t)>& work);

/// Touching fresh memory costs more than filling it, so the threads share that.
template <class T>
std::vector<T> parallel_vector(std::size_t size, const Batch& batch) {
  constexpr std::size_t page = 4096;
  constexpr std::size_t part = 256 * page;
  std::vector<T> items;
  items.reserve(size);
  auto* bytes = static_cast<volatile char*>(static_cast<void*>(items.data()));
  // NOLINTNEXTLINE(bugprone-sizeof-expression): T may be a pointer.
  parallel_for(size * sizeof(T) / part, {.threads = batch.threads}, [&](std::size_t i) {
    for (std::size_t k = 0; k < part; k += page) bytes[i * part + k] = 0;
  });
  items.resize(size);
  return items;
}

/// The order must be total, so that the result does not depend on the threads.
template <class T, class Less>
void parallel_sort(std::vector<T>& items, const Batch& batch, Less less) {
  constexpr std::size_t least_part = 4096;
  const Batch quiet{.threads = batch.threads};
  const std::size_t parts = std::min<std::size_t>(thread_count(batch), 1 + items.size() / least_part);
  const auto start = [&](std::size_t part) {
    return items.begin() + static_cast<std::ptrdiff_t>(items.size() * std::min(part, parts) / parts);
  };
  parallel_for(parts, quiet, [&](std::size_t i) { std::sort(start(i), start(i + 1), less); });
  for (std::size_t width = 1; width < parts; width *= 2) {
    parallel_for((parts + width - 1) / (2 * width), quiet, [&](std::size_t i) {
      std::inplace_merge(start(2 * i * width), start((2 * i + 1) * width), start((2 * i + 2) * width), less);
    });
  }
}

/// Items gathered by a key, each key's in the order given.
template <class Item>
class Buckets {
 public:
  /// `each` calls its argument with every key and item. A thread sees them all, and takes those of a range of keys.
  template <class Each>
  Buckets(std::size_t keys, const Batch& batch, Each each) : starts_(keys + 2) {
    constexpr std::size_t least_part = 4096;
    constexpr std::size_t most_parts = 4;
    const std::size_t parts = std::min({std::size_t{thread_count(batch)}, 1 + keys / least_part, most_parts});
    const auto in_parts = [&](auto take) {
      parallel_for(parts, {.threads = batch.threads}, [&](std::size_t part) {
        const std::size_t first = keys * part / parts;
        const std::size_t count = keys * (part + 1) / parts - first;
        each([&](std::size_t key, const Item& item) {
          if (key - first < count) take(key, item);
        });
      });
    };
    in_parts([&](std::size_t key, const Item& /*item*/) { ++starts_[key + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    items_ = parallel_vector<Item>(starts_.back(), batch);
    in_parts([&](std::size_t key, const Item& item) { items_[starts_[key + 1]++] = item; });
  }

  std::span<Item> operator[](std::size_t key) {
    return {items_.data() + starts_[key], starts_[key + 1] - starts_[key]};
  }
  std::vector<Item> all() && { return std::move(items_); }

 private:
  std::vector<std::size_t> starts_;
  std::vector<Item> items_;
};

/// The options, stopped when the batch is if they have no token of their own.
inline Options within_batch(Options options, const Batch& batch) {
  if (!options.stop.stop_possible()) options.stop = batch.stop;
  return options;
}

}  // namespace segre::detail
