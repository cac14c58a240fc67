// Planes and natural quadrics in special positions, with the answers that elementary geometry gives inside cube(7).
#pragma once

#include <vector>

#include "support.hpp"

namespace segre::test {

struct Configuration {
  const char* name;
  Surface a;
  Surface b;
  const char* curves;
  const char* points = "";
  Method method = Method::closed_form;
};

const std::vector<Configuration>& configurations();

/// Moves each field of a surface by up to `amount`, relative to a model of the given size.
Surface shaken(const Surface& surface, double amount, double size, Random& random);

/// The quadric with its coefficients rounded to double.
inline Quadric rounded(const Surface& surface) {
  return Quadric::from_coefficients(surface.quadric().value().coefficients());
}

}  // namespace segre::test
