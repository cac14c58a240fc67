// Exact parametrisations with small coefficients and few square roots.
#pragma once

#include <vector>

#include "quadrics/exact/decompose.hpp"

namespace segre::detail {

/// middle ± spread √discriminant.
struct SymbolicQuartic {
  MovingPoint<Surd> middle;
  MovingPoint<Surd> spread;
  Form<Surd> discriminant;
};

/// For a smooth pencil with real points. Its coefficients have one square root at most: that of the determinant of a
/// ruled member through a rational point (Dupont, Lazard, Lazard and Petitjean, part I).
SymbolicQuartic parametrise(const IntegerPencil& pencil, const std::vector<Point4<Surd>>& known);

/// From one of the `known` points, if one lies on the conic and in its field.
MovingPoint<Surd> parametrise(const ExactConic& exact, const std::vector<Point4<Surd>>& known);

/// Through its point at infinity, if it has just one. Rational whenever the line is.
MovingPoint<Surd> parametrise(const ExactLine& exact);

/// The same point, with an integer as its last coordinate that is not 0.
Point4<Surd> simplified(const Point4<Surd>& point);

}  // namespace segre::detail
