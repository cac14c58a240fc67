#include "quadrics/check/coverage.hpp"

#include "geometry/boxes.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Whether a curve turns back within a small share of a distance, so that a thin contact may lead up to it.
bool is_tip(const Curve& curve, double parameter, double distance) {
  constexpr double sharp = 16;
  const Derivatives at = curve.derivatives(parameter);
  const double speed = at.first.norm();
  return sharp * speed * square(speed) <= distance * cross(at.first, at.second).norm();
}

}  // namespace

double reach_of(const Witness& witness, const Region& region) {
  return std::max(region.brief_contact(witness.radius), witness.width / thin_ratio);
}

std::vector<Projector>& Coverage::inside() {
  return inside_ ? *inside_ : inside_.emplace(arcs_in(grown(region_.box(), region_.clips ? 0 : region_.radius())));
}

std::vector<Projector> Coverage::arcs_in(const Box& box) const {
  auto curves = answer_.curves;
  clip(curves, {&box, planes_.others, planes_.slack});
  std::vector<Projector> arcs;
  for (Curve& curve : curves) arcs.emplace_back(std::move(curve), region_.limit / 4);
  return arcs;
}

std::size_t Coverage::passages_at(const Vector3& point) {
  std::size_t count = 0;
  for (const Projector& arc : inside()) count += passages(arc.curve(), point, 2 * region_.limit).size();
  return count;
}

Cover Coverage::by(const Part& part, const Witness& witness) {
  const Cover kind = part.curve != nullptr ? Cover::curve : Cover::point;
  if (part.distance <= 2 * region_.limit) return kind;
  if (is_crossing(witness, region_.limit)) {
    // Moving both surfaces by the limit moves a crossing by twice that over the sine.
    const double shift = 4 * region_.limit / witness.sine;
    // Far out on a branch, the parameter has half its digits left.
    if (part.curve != nullptr && part.distance <= shift + sqrt(epsilon) * region_.radius()) {
      const Vector3 heading = unit(part.curve->derivatives(part.foot.parameter).first);
      if (across(witness.point - part.foot.point, heading).norm() <= shift / 2) return kind;
    }
    if (part.distance > shift) return Cover::none;
  }
  if (!gap_.joins(witness.point, part.foot.point)) return Cover::none;
  // A crossing that only one curve passes will not be listed.
  if (part.point != nullptr && part.point->kind == PointKind::crossing && passages_at(part.point->position) == 1)
    return Cover::none;
  if (part.distance <= reach_of(witness, region_)) return kind;
  return part.curve != nullptr && is_tip(*part.curve, part.foot.parameter, part.distance) ? Cover::point
                                                                                          : Cover::too_far;
}

Cover Coverage::by_any(std::vector<Projector>& arcs, bool inside, const Witness& witness,
                       std::optional<double> max_distance) {
  SmallVector<Part, 8> parts;
  const auto add = [&](const ChordFoot& foot, const Curve* curve, const Point* point = nullptr) {
    const double distance = (foot.point - witness.point).norm();
    if (distance <= max_distance.value_or(infinity)) parts.push_back({distance, foot, curve, point});
  };
  for (Projector& arc : arcs) {
    if (!max_distance) {
      for (const ChordFoot& foot : arc.minima(witness.point)) add(foot, &arc.curve());
    } else if (const std::optional<ChordFoot> foot = arc.nearest(witness.point, *max_distance)) {
      add(*foot, &arc.curve());
    }
  }
  for (const Point& point : answer_.points) {
    if ((planes_.depth(point.position) >= -planes_.slack) == inside) add({0, point.position}, nullptr, &point);
  }
  std::sort(parts.begin(), parts.end(), [](const Part& a, const Part& b) { return a.distance < b.distance; });
  Cover best = Cover::none;
  for (const auto* part = parts.begin(); part != parts.end() && best < Cover::point; ++part) {
    const Cover cover = by(*part, witness);
    if (cover == Cover::too_far && best == Cover::none && inside) far_part_ = part->foot.point;
    best = std::max(best, cover);
  }
  return best;
}

Cover Coverage::of(const Witness& witness) {
  checkpoint();
  // The nearer the search, the quicker it is. A line or a conic needs none.
  const double near = across_contact(witness);
  for (const Curve& curve : answer_.curves) {
    if (loop_of(curve) != nullptr) continue;
    for (const double t : passages(curve, witness.point, near)) {
      const Vector3 y = curve.point(t);
      if (planes_.depth(y) >= 0 && by({(y - witness.point).norm(), {t, y}, &curve, nullptr}, witness) == Cover::curve)
        return Cover::curve;
    }
  }
  Cover cover = Cover::none;
  for (const std::optional<double> distance : {std::optional(near), {reach_of(witness, region_)}, {}}) {
    if (cover < Cover::point) cover = by_any(inside(), true, witness, distance);
  }
  // A move within the tolerance can take a part out of the box only from within its own width of a face.
  if (cover >= Cover::point || !region_.clips || region_.depth(witness.point) > std::min(near, region_.brief_contact()))
    return cover;
  if (cover == Cover::too_far) {
    // Only the flank of such a contact may be in the box.
    const std::optional<Witness> middle = gap_.valley(witness.point, unit(witness.point - far_part_), near);
    if (middle && !region_.admits(middle->point)) return Cover::point;
  }
  if (!outside_) outside_ = arcs_in(grown(region_.box(), region_.radius() + region_.brief_contact()));
  return by_any(*outside_, false, witness, region_.brief_contact()) >= Cover::point ? Cover::point : cover;
}

bool Coverage::passes(const Witness& witness) {
  return by_any(inside(), true, witness, across_contact(witness)) == Cover::curve;
}

}  // namespace segre::detail
