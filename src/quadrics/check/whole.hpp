// The check that an answer for two planes or quadrics lacks nothing. It knows nothing of how the answer was made.
#pragma once

#include "quadrics/check/coverage.hpp"
#include "quadrics/check/witnesses.hpp"

namespace segre::detail {

/// A witness for which an answer has nothing.
struct Lack {
  Witness witness;
  /// A point of the answer that the contact leads to, from too far away.
  std::optional<Vector3> joined_to;
};

class WholeCheck {
 public:
  /// `frame` suits the pair.
  WholeCheck(const Certifier& surfaces, const Frame& frame, const Region& region, const ClipPlanes& planes);
  WholeCheck(const WholeCheck&) = delete;
  WholeCheck& operator=(const WholeCheck&) = delete;

  /// The first thing that an answer lacks. A contact that it lacks altogether is added to it as a point, which must
  /// then stand for all of that contact. If a contact is a piece of surface, the answer becomes `coincident` too.
  [[nodiscard]] std::optional<Lack> complete(Intersection& answer) const;

  /// Whether an answer has a part for each of these.
  [[nodiscard]] bool covers(const Intersection& answer, const Witnesses& witnesses) const;

  const Gap gap;

 private:
  class Run;

  const Certifier& surfaces_;
  const Region& region_;
  const ClipPlanes& planes_;
  WitnessSearch search_;
  /// Those at the vertices come first.
  Witnesses witnesses_;
  std::size_t at_vertices_;
};

}  // namespace segre::detail
