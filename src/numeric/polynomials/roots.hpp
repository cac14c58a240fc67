// Real roots in floating point. The roots of each derivative separate those of the one before (Rolle), so no change of
// sign is missed.
#pragma once

#include <span>
#include <vector>

#include "numeric/numbers/angle.hpp"
#include "numeric/numbers/twofold.hpp"
#include "numeric/numbers/wide.hpp"
#include "numeric/polynomials/form.hpp"

namespace segre::detail {

using Reals = SmallVector<double, 8>;

inline Twofold evaluate(const Form<Twofold>& f, const Twofold& t) { return horner({f.data(), f.size()}, t); }

/// The real roots of a t² + 2 b t + c, in no order, without cancellation.
inline SmallVector<double, 2> quadratic_roots(double a, double b, double c) {
  SmallVector<double, 2> roots;
  const double discriminant = b * b - a * c;
  if (discriminant < 0) return roots;
  const double q = -(b + std::copysign(sqrt(discriminant), b));
  if (a != 0) roots.push_back(q / a);
  if (q != 0) roots.push_back(c / q);
  return roots;
}

/// The roots of a form of degree 4 at most, as angles ψ with (u, v) = (cos ψ, sin ψ). All lie in one half-turn.
class Angles {
 public:
  explicit Angles(const Form<double>& f);

  /// Where the form changes sign, ascending.
  [[nodiscard]] Reals roots() const { return of_derivative(0); }

  /// The roots of a derivative in an affine chart. A root of multiplicity m, or a cluster of m roots, real or not, has
  /// a simple root of derivative m − 1 at its centre.
  [[nodiscard]] Reals of_derivative(std::size_t order) const;
  /// The roots, and the extrema where |f| is at most `noise`: rounding may have made a double root complex.
  [[nodiscard]] Reals roots_within(double noise) const;
  /// The roots of the form and of all its derivatives.
  [[nodiscard]] Reals landmarks() const;
  /// Those at which `wanted(u, v)` holds, which is given any multiple of (u, v).
  template <class Wanted>
  [[nodiscard]] Reals landmarks_where(Wanted wanted) const {
    const double cosine = turn_ == 0 ? 1 : std::cos(turn_);
    const double sine = turn_ == 0 ? 0 : std::sin(turn_);
    Reals angles;
    for (std::size_t order = 0; order < counts_.size(); ++order) {
      for (const double t : std::span(roots_[order].data(), counts_[order])) {
        if (wanted(cosine - t * sine, sine + t * cosine)) angles.push_back(turn_ + angle_of(1, t));
      }
    }
    return angles;
  }
  /// The chart's point at infinity, where |f| is large.
  [[nodiscard]] double far() const { return turn_ + pi / 2; }

 private:
  Form<double> chart_;
  double turn_ = 0;

  std::array<std::array<double, 4>, 4> roots_{};
  std::array<std::size_t, 4> counts_{};
};

/// To first order, how far the coefficients of a quartic must move to give it a double root, real or complex.
double distance_from_double_root(const Form<double>& f);

/// f / sin(ψ − root), where f vanishes at the angle `root`.
Form<double> deflate(const Form<double>& f, double root);

/// f(1, t + shift), by Horner's rule.
template <class T>
Form<T> shifted(Form<T> f, const T& shift) {
  for (std::size_t i = 0; i + 1 < f.size(); ++i) {
    for (std::size_t k = f.size() - 1; k-- > i;) f[k] = f[k] + shift * f[k + 1];
  }
  return f;
}

/// f in a chart whose origin is at the angle, but for rounding.
template <class T>
Form<T> turned(const Form<T>& f, double angle, long precision) {
  if (f.empty()) return f;
  const T cosine = with_precision(T(std::cos(angle)), precision);
  const T sine = with_precision(T(std::sin(angle)), precision);
  return substitute<T>(f, {cosine, -sine}, {sine, cosine});
}

/// In the chart at this angle, no structured input is special to infinity or to the ends ±1.
inline constexpr double generic_angle = 0.2318238045004031;

/// The root of f(1, t) between two points of opposite sign, between which f and its derivatives are monotone. It lies
/// nearer to the first. For Wide and Twofold.
template <class T>
T root_from_end(const Form<T>& f, const T& near, const T& far);

/// For each derivative of f(1, t), from the 0th, its changes of sign in (low, high), ascending. The time does not grow
/// with the closeness of the roots. For Wide and Twofold.
template <class T>
std::vector<std::vector<T>> roots_of_derivatives(const Form<T>& f, const T& low, const T& high);

/// The same over all finite t.
std::vector<std::vector<Wide>> roots_of_derivatives(Form<Wide> f);

}  // namespace segre::detail
