// The real type of a smooth quartic (Dupont, Lazard, Lazard and Petitjean, part II).
#pragma once

#include <optional>

#include "numeric/polynomials/form.hpp"
#include "segre/pencil_type.hpp"
#include "segre/quadric.hpp"

namespace segre::detail {

/// In doubles with error bounds. Null if the quartic may not be smooth, or a sign is in doubt.
std::optional<RealPart> filtered_smooth_type(const Quadric& a, const Quadric& b);

/// `det` is the pencil's determinant, and has no multiple root.
RealPart smooth_type(const Matrix<Integer>& a, const Matrix<Integer>& b, const Form<Integer>& det);

/// Directions (u, v), in order round the circle, with at least one between any two neighbouring real roots of `det`.
/// It has `count` of them, all simple.
std::vector<Tuple<Integer, 2>> separators(const Form<Integer>& det, int count);

}  // namespace segre::detail
