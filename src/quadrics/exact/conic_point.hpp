// Points on exact conics, with as few new square roots as can be had cheaply.
#pragma once

#include "quadrics/exact/decompose.hpp"

namespace segre::detail {

/// A point of a real conic, on the conic's own basis. The field grows by one root if no point is found within it.
Tuple<Surd, 3> point_on(const Conic<Surd>& conic, Field<Surd>& field, Effort effort);

}  // namespace segre::detail
