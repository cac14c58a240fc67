// Linear equations over the integers modulo 2, taken in order of trust.
#pragma once

#include <algorithm>
#include <optional>
#include <vector>

#include "support/stop.hpp"

namespace segre::detail {

/// Gaussian elimination on sparse rows. Each row is kept under its greatest unknown.
class ParitySystem {
 public:
  explicit ParitySystem(std::size_t unknowns) : rows_(unknowns) {}

  /// Requires that the unknowns add up to `odd`, unless that contradicts what is required already.
  void require(const std::vector<std::size_t>& unknowns, bool odd) {
    Row row{{}, odd};
    for (const std::size_t unknown : unknowns) {
      // Putting in what is known at once keeps the rows short.
      const std::optional<Row>& known = rows_[unknown];
      add(row, {{unknown}, false});
      if (known && known->unknowns.size() == 1) add(row, *known);
    }
    while (!row.unknowns.empty()) {
      std::optional<Row>& pivot = rows_[row.unknowns.back()];
      if (!pivot) {
        pivot = std::move(row);
        return;
      }
      add(row, *pivot);
    }
  }

  /// What is still free is 0.
  [[nodiscard]] std::vector<bool> solution() const {
    std::vector<bool> values(rows_.size());
    for (std::size_t i = 0; i < rows_.size(); ++i) {
      const std::optional<Row>& row = rows_[i];
      if (row)
        values[i] =
            row->odd != (std::ranges::count_if(row->unknowns, [&](std::size_t k) { return values[k]; }) % 2 == 1);
    }
    return values;
  }

 private:
  struct Row {
    /// Ascending.
    std::vector<std::size_t> unknowns;
    bool odd;
  };

  static void add(Row& row, const Row& other) {
    checkpoint(static_cast<Work>(row.unknowns.size() + other.unknowns.size()));
    std::vector<std::size_t> sum;
    std::ranges::set_symmetric_difference(row.unknowns, other.unknowns, std::back_inserter(sum));
    row = {std::move(sum), row.odd != other.odd};
  }

  std::vector<std::optional<Row>> rows_;
};

}  // namespace segre::detail
