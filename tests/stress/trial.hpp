// Seeded pairs of surfaces, by family.
#pragma once

#include "support.hpp"

namespace segre::test {

struct Trial {
  std::string name;
  Surface a;
  Surface b;
  Options options;
  /// The families of curves that the answer may have, when the pair is close enough to degenerate to tell.
  std::optional<std::string> simplest{};
  std::optional<std::string> points{};
};

// Planes and quadrics.

/// Textbook configurations, at any pose, scale and distance from degenerate.
Trial natural_quadrics(Random& random, bool exact);
/// The same for each type of pencil, as matrices.
Trial matrix_quadrics(Random& random, bool exact);
/// Small integers and halves, on the axes and their diagonals.
Trial round_quadrics(Random& random, bool exact);
Trial unboxed_quadrics(Random& random, bool exact);
/// Within a thousand tolerances of degenerate, in a box that cuts the contact.
Trial cut_quadrics(Random& random, bool exact);

/// Any of the first `kinds` of plane, sphere, cylinder, cone and torus, in round numbers.
Surface round_surface(Random& random, int kinds);

// Tori and patches. Each meets another surface in a special way, or at random.

Trial ring_torus(Random& random);
Trial creased_patch(Random& random);
Trial folded_patch(Random& random);
Trial overlapping_patches(Random& random);
Trial bilinear_patch(Random& random);
Trial horn_or_spindle_torus(Random& random);
Trial high_order_contact(Random& random);
Trial round_torus(Random& random);
/// Patches that are quadrics, and others.
Trial unboxed_patch(Random& random);

}  // namespace segre::test
