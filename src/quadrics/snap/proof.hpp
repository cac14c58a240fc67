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
  /// The answer is one conic, or none, and no move within the tolerance makes that degenerate. So there is no contact.
  bool is_plain = false;
};

/// The answer, clipped and with its error bound, if
/// - all of it is within the tolerance of both surfaces;
/// - it passes the check, which may add points of contact; and
/// - the changes hardly move the surfaces, or else all of the unsimplified curve is within four tolerances of both
///   changed surfaces, and is joined through contact to a near part of the answer.
/// The result depends on the arguments alone.
std::optional<Intersection> prove(const LocalPencil& local, const Unsimplified& unsimplified, const Proposal& proposal);

}  // namespace segre::detail
