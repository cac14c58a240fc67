// The curve in which two quadrics meet as they are. It is the answer if no simpler one is proved.
#pragma once

#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {

/// The curve is costly, so it is made when first asked for. It is the same whenever that is.
class Unsimplified {
 public:
  explicit Unsimplified(const LocalPencil& local) : local_(local), planes_(local.planes) {}

  /// On both nappes of a cone, clipped to the box, and made with the cheapest numbers that its conditioning allows.
  [[nodiscard]] const Intersection& curve() const;

  /// Points of it on the nappes that are kept, such that each of its points in the region is joined to one by a brief
  /// arc. The least angle comes first. Null if its cells do not show that.
  [[nodiscard]] const std::optional<Witnesses>& cover() const;

  /// Whether the pencil is so far from degenerate that no move within the tolerance makes the surfaces touch anywhere.
  [[nodiscard]] bool is_plain() const {
    return in_floats() && in_floats().value().clearance > local_.plain_clearance();
  }

  /// The same curve in the cheapest numbers with which it is proved; failing that, without an error bound.
  [[nodiscard]] Intersection best() const;

  // These serve any answer for the pair.
  [[nodiscard]] Intersection clipped(Intersection whole) const;
  /// Sets the error bound of a clipped answer. False if there is none, or an arc's parameter is too coarse to end on
  /// the box.
  bool bound(Intersection& answer) const;

 private:
  /// In order of cost. The two with pairs of doubles start from either surface, and so use different ruled members.
  enum class Numbers { doubles, twofold, twofold_reversed, exact };

  struct Made {
    Numbers numbers;
    Intersection answer;
    /// How far the matrices are from a degenerate pencil; 0 if that is not known.
    double clearance;
  };

  /// Without a box, a loop so long that it cannot keep the tolerance is opened at its far end, and is then unbounded.
  bool bound_or_open(Intersection& answer) const;
  [[nodiscard]] Intersection in_box(Intersection whole) const;
  [[nodiscard]] Intersection on_nappes(Intersection answer) const;

  /// In the first numbers from `first` on that can hold it, short of exact ones.
  [[nodiscard]] std::optional<Made> make(Numbers first) const;
  [[nodiscard]] const std::optional<Made>& in_floats() const;
  [[nodiscard]] const Intersection& exact() const;

  const LocalPencil& local_;
  const ClipPlanes& planes_;
  mutable std::optional<std::optional<Made>> in_floats_;
  mutable std::optional<Intersection> exact_;
  mutable std::optional<std::optional<Witnesses>> cover_;
};

}  // namespace segre::detail
