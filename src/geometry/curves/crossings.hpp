// Where a loop meets a plane, and where else something happens on it. All in the loop's own parameter, modulo its
// period.
#pragma once

#include "geometry/internals.hpp"
#include "numeric/polynomials/bernstein.hpp"

namespace segre::detail {

using Parameters = SmallVector<double, 32>;

using Planes = std::span<const Point4<double>>;

/// Every parameter at which the loop crosses or touches one of the planes, given about the loop's origin. They are
/// approximate, and some may be neither.
Parameters crossings(const Loop& loop, Planes planes);

/// The parameters at which the loop is at infinity, ascending within one period from 0.
Parameters poles_of(const Loop& loop);

/// A loop can change its speed or direction sharply only near these.
Parameters landmarks_of(const Loop& loop);

/// A plane that no structured input is special to. A moving point can come near zero only where this does.
inline constexpr Point4<double> generic_plane{
    {0.4142135623730951, -0.2679491924311228, 0.6180339887498949, 0.7182818284590451}};

/// The quartic whose roots are the rulings on which a smooth quartic meets a plane.
template <class T>
Form<T> plane_quartic(const Form<T>& a, const Form<T>& b, const Form<T>& c, const Form<T>& first,
                      const Form<T>& second) {
  return (a * second - T(2) * (b * first)) * second + c * (first * first);
}

}  // namespace segre::detail
