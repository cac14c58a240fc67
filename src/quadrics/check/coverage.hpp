// Whether an answer has a part that stands for a witness. docs/proof.md gives the rule.
#pragma once

#include "certify/gap.hpp"
#include "geometry/curves/clip.hpp"
#include "quadrics/check/projector.hpp"

namespace segre::detail {

/// What an answer has for a witness, from the least to the most.
enum class Cover {
  none,
  /// A part is joined to it through contact, but is too far away to stand for it.
  too_far,
  /// A listed point, the tip of a curve, or a curve beyond the box stands for it.
  point,
  curve,
};

/// How far from a witness a part of an answer may be, and stand for it.
double reach_of(const Witness& witness, const Region& region);

class Coverage {
 public:
  /// The answer need not be clipped, and may gain points later.
  Coverage(const Gap& gap, const Region& region, const ClipPlanes& planes, const Intersection& answer)
      : gap_(gap), region_(region), planes_(planes), answer_(answer) {}

  Cover of(const Witness& witness);

  /// The part that was too far from the last such witness.
  [[nodiscard]] const Vector3& far_part() const { return far_part_; }

  /// Whether the answer has nothing in the box.
  bool is_empty();

  /// Whether a curve passes through a contact, on the way from one witness to another.
  bool passes(const Witness& from, const Witness& to);

 private:
  /// A point of one of the answer's curves, or one that it lists.
  struct Part {
    double distance;
    ChordFoot foot;
    const Curve* curve;
    const Point* point;
  };

  [[nodiscard]] std::vector<Projector> arcs_in(const Box& box) const;
  [[nodiscard]] double across_contact(const Witness& witness) const { return 4 * (witness.width + region_.limit); }
  std::vector<Projector>& inside();
  /// A line or a conic needs no search.
  bool conic_passes(const Witness& witness);
  Cover by(const Part& part, const Witness& witness);
  /// By the nearest point of each arc within a distance; without one, by each point that is nearest locally.
  Cover by_any(std::vector<Projector>& arcs, bool inside, const Witness& witness, std::optional<double> max_distance);

  const Gap& gap_;
  const Region& region_;
  const ClipPlanes& planes_;
  const Intersection& answer_;
  Vector3 far_part_{0, 0, 0};
  // The arcs in the box, and in a wider one. They are made when first needed.
  std::optional<std::vector<Projector>> inside_;
  std::optional<std::vector<Projector>> outside_;
};

}  // namespace segre::detail
