// A change of sign, closed in on by false position.
#pragma once

#include <utility>

namespace segre::detail {

class Bracket {
 public:
  /// A parameter, and the value there.
  using End = std::pair<double, double>;

  Bracket(End first, End last) : low(std::move(first)), high(std::move(last)) {}

  /// How far from `low` to `high` the chord crosses 0.
  [[nodiscard]] double share() const { return low.second / (low.second - high.second); }

  /// From the third step on, the end that stays is halved, so that it cannot stay for long.
  void narrow(const End& next, bool moves_low) {
    if (++steps_ > 2) (moves_low ? high : low).second /= 2;
    (moves_low ? low : high) = next;
  }

  End low;
  End high;

 private:
  int steps_ = 0;
};

}  // namespace segre::detail
