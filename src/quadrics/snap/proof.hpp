// The one place where a simpler answer is accepted. docs/proof.md has the argument.
#pragma once

#include "quadrics/snap/unsimplified.hpp"

namespace segre::detail {

/// The whole intersection of the quadrics surfaces[i].matrix − changes[i].
struct Proposal {
  Intersection answer;
  std::array<Matrix<double>, 2> changes{};
  /// The answer has the one point at which the surfaces nearly touch, so the changes can part no other contact.
  bool has_only_contact = false;
};

/// The answer, clipped and with its error bound, if
/// - all of it is within the tolerance of both surfaces;
/// - all of the unsimplified curve is within four tolerances of both changed surfaces, so that no crossing is lost; and
/// - it keeps the contacts, which are too shallow for that to say anything.
/// The result depends on the arguments alone.
std::optional<Intersection> prove(const LocalPencil& local, const Unsimplified& unsimplified, const Proposal& proposal);

}  // namespace segre::detail
