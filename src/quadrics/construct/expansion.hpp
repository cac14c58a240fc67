// A curve about one parameter, its anchor. In the logarithm of the distance from there the curve is tame: it moves only
// near the scales at which its forms have roots, and Chebyshev series follow it.
#pragma once

#include <vector>

#include "geometry/vectors.hpp"
#include "numeric/numbers/ranged.hpp"
#include "numeric/polynomials/roots.hpp"

namespace segre::detail {

/// (−b ± √Δ) first + a second, where Δ = b² − ac. Without a, b and c, the rational curve `first`.
template <class T>
struct WideCurve {
  MovingPoint<T> first;
  /// These vanish where the curve meets two generic planes.
  Tuple<Form<T>, 2> guides;
  MovingPoint<T> second{};
  Form<T> a{};
  Form<T> b{};
  Form<T> c{};

  [[nodiscard]] bool rational() const { return a.empty(); }
  [[nodiscard]] Form<T> discriminant() const { return rational() ? Form<T>() : b * b - a * c; }

  template <class Change>
  [[nodiscard]] WideCurve with_forms(Change change) const {
    return {map(first, change), map(guides, change), map(second, change), change(a), change(b), change(c)};
  }
};

/// middle ± spread √discriminant; without a discriminant, `middle` alone.
template <class T>
struct Branches {
  MovingPoint<T> middle;
  MovingPoint<T> spread{};
  Form<T> discriminant{};
};

/// Several points, coordinate by coordinate, which suits vector instructions.
template <class T, std::size_t N>
using Points = Point4<Tuple<T, N>>;

/// A Chebyshev series of homogeneous coordinates, the largest of which is near 1.
using Piece = std::vector<Vector4>;

/// A bound on how far a piece moves.
double extent(const Piece& piece);

/// Once the forms are expanded about an anchor, little cancels, and fewer bits will do.
template <class T>
struct Working;

template <>
struct Working<Wide> {
  using Number = Ranged;
  static Ranged of(const Wide& x) { return Ranged(x); }
  /// Whether the curve must be that of the given quadrics, and not of some within rounding of them.
  static constexpr bool exact = true;
  /// A point this much smaller than its terms is found again in full precision.
  static constexpr double cancelled = 1e-9;
  /// The error of a sample.
  static constexpr double noise = 0;
  /// A piece shorter than this is lost in rounding.
  static constexpr double negligible = 2e-17;
  static constexpr double widest_gap = 1e-13;
};

template <>
struct Working<Twofold> {
  using Number = double;
  static double of(const Twofold& x) { return to_double(x); }
  static constexpr bool exact = false;
  static constexpr double cancelled = 1.0 / 32;
  static constexpr double noise = epsilon;
  static constexpr double negligible = 1e-14;
  static constexpr double widest_gap = 1e-11;
};

template <class T>
class Expansion {
 public:
  /// At a `turn`, the discriminant has a root.
  Expansion(const WideCurve<T>& curve, const T& anchor, bool turn);

  [[nodiscard]] const T& anchor() const { return anchor_; }
  [[nodiscard]] bool turn() const { return turn_; }
  /// In the distance from the anchor. Near it, this is more accurate than the curve's own.
  [[nodiscard]] const Form<T>& discriminant() const { return discriminant_; }
  /// The binary order of the distance to the nearest root that matters.
  [[nodiscard]] long finest_scale() const;

  /// The pieces from the anchor to `offset`, on one side of the square root. Null if noise keeps them from converging.
  [[nodiscard]] std::optional<std::vector<Piece>> path(const T& offset, int side) const;

 private:
  using Number = typename Working<T>::Number;

  template <std::size_t N>
  [[nodiscard]] Points<Number, N> at(const Tuple<Number, N>& distances, int side) const;
  /// By middle ± spread √Δ = a q / (middle ∓ spread √Δ), where q is the quartic of that coordinate's plane. False if
  /// too much cancels that way too.
  bool by_conjugate(const Number& distance, int side, Point4<Number>& x) const;
  [[nodiscard]] Point4<T> in_full(const T& distance, int side) const;

  T anchor_;
  bool turn_;
  WideCurve<T> full_;
  Form<T> discriminant_;
  Branches<Number> local_;
  /// At a distance, a bound on the terms that make up `middle`.
  Form<Number> terms_;
  SmallVector<long, 8> scales_;
  /// Each q and a, once they are needed.
  mutable Form<Number> a_;
  mutable MovingPoint<Number> quartics_;
};

}  // namespace segre::detail
