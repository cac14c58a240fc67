// A smooth quartic by Jacobi's theta functions. In their argument its homogeneous coordinates are entire and periodic,
// so that their Fourier series end after a few terms.
#pragma once

#include "geometry/internals.hpp"

namespace segre::detail {

class ThetaLoop {
 public:
  /// Harmonic k falls as q^(k²/8) with the nome q. This many reach rounding up to the largest nome that is taken.
  static constexpr std::size_t most_harmonics = 32;

  /// Homogeneous coordinates about the quartic's origin.
  struct Harmonic {
    Eigen::Vector4d cosine;
    Eigen::Vector4d sine;
  };

  /// Null unless the quartic is written on a cone and is well clear of a singular one.
  static std::optional<ThetaLoop> of(const SmoothQuartic& quartic);

  /// The loop is Σ cosine cos kz + sine sin kz, for z in [0, 2π].
  [[nodiscard]] std::span<const Harmonic> harmonics() const { return {harmonics_.data(), count_}; }

  /// The range of z for a range of the quartic's own parameter, which must be a period long at most.
  [[nodiscard]] Interval range_of(const Interval& range) const;

  /// Coordinates in which the discriminant has Jacobi's normal form: (cos ψ, sin ψ) is a multiple of x u + y v, and
  /// √Δ = `root` sn with turns, or `root` dn without, where (x, y) is (dn, cn) or (cn, sn).
  struct NormalForm {
    Vector2 u;
    Vector2 v;
    double root;
    /// The complementary modulus k′. It exceeds 1 if the discriminant has two complex roots.
    double modulus;
  };

 private:
  ThetaLoop(const SmoothQuartic& quartic, const NormalForm& form, double nome);

  const SmoothQuartic* quartic_;
  NormalForm form_;
  std::array<Harmonic, most_harmonics> harmonics_;
  std::size_t count_ = 0;
};

}  // namespace segre::detail
