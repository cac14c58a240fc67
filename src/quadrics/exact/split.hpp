// Exact pencils with a member of rank 1 or 2: planes, cut by the other quadric.
#pragma once

#include "quadrics/exact/decompose.hpp"

namespace segre::detail {

/// Adds the intersection of a rational member of rank 1 or 2 with `other`. Returns whether the axis of two planes lies
/// on it.
bool split(const Diagonal<Surd, 4>& member, const Matrix<Surd>& other, Decomposition& out);

/// Adds the real zeros of a form on a line, and returns how many there are. The form must not vanish.
std::size_t add_zeros(const Diagonal<Surd, 2, 4>& form, Field<Surd>& field, Decomposition& out);

}  // namespace segre::detail
