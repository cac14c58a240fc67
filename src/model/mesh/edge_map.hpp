// A vertex for each directed edge of a triangulation.
#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <unordered_map>
#include <vector>

namespace segre::detail {

/// The first few edges from a vertex are stored with it, so that neighbours stay in the cache however large the mesh
/// is. The rest are hashed, as a vertex may have any number.
class EdgeMap {
 public:
  [[nodiscard]] std::optional<std::size_t> find(std::size_t from, std::size_t to) const {
    if (from >= stars_.size()) return std::nullopt;
    const Star& star = stars_[from];
    if (const std::size_t k = star.slot(to); k < star.count) return star.values[k];
    const auto found = star.hashed > 0 ? rest_.find(key(from, to)) : rest_.end();
    return found != rest_.end() ? std::optional(found->second) : std::nullopt;
  }

  [[nodiscard]] bool contains(std::size_t from, std::size_t to) const { return find(from, to).has_value(); }

  void set(std::size_t from, std::size_t to, std::size_t value = 0) {
    erase(from, to);
    if (from >= stars_.size()) stars_.resize(from + 1);
    Star& star = stars_[from];
    if (star.count < star.ends.size()) {
      star.ends[star.count] = static_cast<std::uint32_t>(to);
      star.values[star.count++] = static_cast<std::uint32_t>(value);
    } else {
      rest_.emplace(key(from, to), value);
      ++star.hashed;
    }
  }

  void erase(std::size_t from, std::size_t to) {
    if (from >= stars_.size()) return;
    Star& star = stars_[from];
    if (const std::size_t k = star.slot(to); k < star.count) {
      star.ends[k] = star.ends[--star.count];
      star.values[k] = star.values[star.count];
    } else if (star.hashed > 0 && rest_.erase(key(from, to)) > 0) {
      --star.hashed;
    }
  }

 private:
  struct Star {
    /// `count` if it has no such edge.
    [[nodiscard]] std::size_t slot(std::size_t to) const {
      return static_cast<std::size_t>(std::find(ends.begin(), ends.begin() + count, to) - ends.begin());
    }

    std::uint32_t count = 0;
    std::uint32_t hashed = 0;
    std::array<std::uint32_t, 7> ends{};
    std::array<std::uint32_t, 7> values{};
  };

  static std::uint64_t key(std::size_t from, std::size_t to) { return std::uint64_t{from} << 32U | to; }

  std::vector<Star> stars_;
  std::unordered_map<std::uint64_t, std::size_t> rest_;
};

}  // namespace segre::detail
