// The steps of the pencil method, one by one. Every member μ Q1 + λ Q2 contains the intersection of Q1 and Q2.
#pragma once

#include <array>
#include <optional>
#include <vector>

#include "segre/intersect.hpp"
#include "segre/pencil_type.hpp"
#include "segre/quadric.hpp"

namespace segre {

/// The coefficients of det(Q1 + λ Q2), lowest power first, each computed exactly and then rounded. If they lie beyond
/// the range of double, all are scaled by one power of two.
SEGRE_API std::array<double, 5> characteristic_polynomial(const Quadric& q1, const Quadric& q2);

/// A real root of det(μ Q1 + λ Q2). Its multiplicity, rank and inertia are exact.
struct DegenerateMember {
  double mu = 1;  ///< 1, or 0 for the root at infinity, which is Q2.
  double lambda = 0;
  int multiplicity = 1;
  int rank = 0;
  Inertia inertia{};
  Quadric quadric;  ///< Exact when the root is multiple and rational; otherwise rounded.
};

/// The real roots in order of λ, with infinity last. Null if the determinant vanishes for every λ.
SEGRE_API std::optional<std::vector<DegenerateMember>> degenerate_members(const Quadric& q1, const Quadric& q2);

/// The two real planes whose product is the quadric; a double plane comes twice, and the plane at infinity is left out.
/// Null if there are none. The rank is decided to rounding, so that a rounded member can be factored.
SEGRE_API std::optional<std::vector<Plane>> factor_planes(const Quadric& quadric);

/// The conic, lines or point in which a plane cuts a quadric. Curve::rational() gives the rational parametrisation.
SEGRE_API Intersection plane_section(const Plane& plane, const Quadric& quadric, const Options& options = {});

/// The exact type of the intersection.
SEGRE_API PencilType pencil_type(const Quadric& q1, const Quadric& q2);

}  // namespace segre
