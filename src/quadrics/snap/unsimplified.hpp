// The curve in which two quadrics meet as they are. It is the answer if no simpler one is proved.
#pragma once

#include "geometry/clip_answer.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {

/// The curve is costly, so it is made when first asked for. It is the same whenever that is.
class Unsimplified {
 public:
  Unsimplified(const LocalPencil& local, const Box* box)
      : local_(local), planes_(clip_planes(*local.zone.first, *local.zone.second, box, local.zone.region.limit)) {}

  /// On both nappes of a cone, clipped to the box, and made with the cheapest numbers that its conditioning allows.
  [[nodiscard]] const Intersection& curve() const;

  /// Its contact_samples().
  [[nodiscard]] const std::vector<Vector3>& samples() const;

  /// Whether pairs of doubles can tell the pencil from a degenerate one.
  [[nodiscard]] bool is_smooth() const { return in_floats().has_value(); }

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
  };

  [[nodiscard]] Intersection in_box(Intersection whole) const;
  [[nodiscard]] Intersection on_nappes(Intersection answer) const;

  /// In the first numbers from `first` on that can hold it, short of exact ones.
  [[nodiscard]] std::optional<Made> make(Numbers first) const;
  [[nodiscard]] const std::optional<Made>& in_floats() const;
  [[nodiscard]] const Intersection& exact() const;

  const LocalPencil& local_;
  ClipPlanes planes_;
  mutable std::optional<std::optional<Made>> in_floats_;
  mutable std::optional<Intersection> exact_;
  mutable std::optional<std::vector<Vector3>> samples_;
};

}  // namespace segre::detail
