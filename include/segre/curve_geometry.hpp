// The numbers that define each kind of curve. Directions are unit vectors. In a conic, X is the axis that it names and
// Y = normal × X.
#pragma once

#include <optional>
#include <vector>

#include "segre/small_vector.hpp"
#include "segre/types.hpp"

namespace segre {

/// point + t direction.
struct Line {
  Vector3 point{0, 0, 0};
  Vector3 direction{1, 0, 0};
};

/// center + radius (X cos t + Y sin t).
struct Circle {
  Vector3 center{0, 0, 0};
  Vector3 normal{0, 0, 1};
  Vector3 x_axis{1, 0, 0};
  double radius = 0;
};

/// center + major_radius X cos t + minor_radius Y sin t.
struct Ellipse {
  Vector3 center{0, 0, 0};
  Vector3 normal{0, 0, 1};
  Vector3 major_axis{1, 0, 0};
  double major_radius = 0;
  double minor_radius = 0;
};

/// vertex + X t² / (4 focal_length) + Y t.
struct Parabola {
  Vector3 vertex{0, 0, 0};
  Vector3 normal{0, 0, 1};
  Vector3 axis{1, 0, 0};
  double focal_length = 0;
};

/// One branch: center + major_radius X cosh t + minor_radius Y sinh t.
struct Hyperbola {
  Vector3 center{0, 0, 0};
  Vector3 normal{0, 0, 1};
  Vector3 major_axis{1, 0, 0};
  double major_radius = 0;
  double minor_radius = 0;
};

/// The coefficients f[k] of a form of degree n, which is Σ f[k] cosⁿ⁻ᵏ ψ sinᵏ ψ at the angle ψ. Divided by cosⁿ ψ, it
/// is the polynomial Σ f[k] sᵏ in s = tan ψ.
template <class T>
using BinaryForm = SmallVector<T, 5>;

/// A cubic or a singular quartic: origin + (x, y, z) / w, where (x, y, z, w) is `coefficients` at ψ = t / 2.
struct RationalCurve {
  Vector3 origin{0, 0, 0};
  BinaryForm<Vector4> coefficients{};
};

/// One loop of a smooth quartic: origin + (x, y, z) / w, where (x, y, z, w) = α first(ψ) + β second(ψ) runs along the
/// rulings of a quadric, and α : β = (r − b) : a = −c : (r + b), with r² = Δ = b² − ac.
struct SmoothQuartic {
  /// A loop between two roots of Δ has ψ = middle + half_width cos t, and r has the sign of sin t.
  struct Turns {
    double middle = 0;
    double half_width = 0;
    /// Δ / (sin(ψ − middle + half_width) sin(middle + half_width − ψ)).
    BinaryForm<double> cofactor{};
  };

  Vector3 origin{0, 0, 0};
  BinaryForm<Vector4> first{};
  BinaryForm<Vector4> second{};
  BinaryForm<double> a{};
  BinaryForm<double> b{};
  BinaryForm<double> c{};
  std::optional<Turns> turns{};
  /// Without turns, ψ = t / 2 and r has this sign.
  int sign = 1;
};

/// A loop too close to degenerate for one formula in double, held to rounding in pieces: origin + (x, y, z) / w, where
/// (x, y, z, w) = Σ pieces[i][k] Tₖ(2 (t − i) − 1) for t in [i, i + 1], and Tₖ is a Chebyshev polynomial. The tangent
/// keeps its direction from piece to piece, but not its length.
struct PiecewiseCurve {
  Vector3 origin{0, 0, 0};
  std::vector<std::vector<Vector4>> pieces{};
};

/// A rational B-spline over [knots[degree], knots[points.size()]].
struct NurbsCurve {
  int degree = 1;
  /// With repeats: points.size() + degree + 1 of them. They need not be clamped.
  std::vector<double> knots{};
  std::vector<Vector3> points{};
  /// Positive; empty if all are 1.
  std::vector<double> weights{};
  /// The ends meet, and the domain is a period. Where the knots are not clamped, the last points repeat the first.
  bool periodic = false;
};

}  // namespace segre
