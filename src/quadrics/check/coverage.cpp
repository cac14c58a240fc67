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

std::vector<Projector>& Coverage::inside() { return inside_ ? *inside_ : inside_.emplace(arcs_in(region_.box())); }

std::vector<Projector> Coverage::arcs_in(const Box& box) const {
  auto curves = answer_.curves;
  clip(curves, {&box, planes_.others, planes_.slack});
  std::vector<Projector> arcs;
  for (Curve& curve : curves) arcs.emplace_back(std::move(curve), region_.limit / 4);
  return arcs;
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
  // Between a curve and a place within its own width, the neck of a surface may rise above the limit for an instant.
  if (part.curve != nullptr && witness.radius < witness.width && part.distance <= 2 * witness.width) return kind;
  if (!gap_.joins(witness.point, part.foot.point)) return Cover::none;
  // A crossing that only one curve passes will not be listed.
  if (part.point != nullptr && part.point->kind == PointKind::crossing &&
      count_passages(answer_, part.point->position, 2 * region_.limit) == 1)
    return Cover::none;
  if (part.distance <= reach_of(witness, region_)) return kind;
  // A tip stands for the contact beyond it only if that is fading.
  constexpr double least_gap = 1.0 / 64;
  const bool fades = part.curve != nullptr && witness.gap >= least_gap * region_.limit;
  return fades && is_tip(*part.curve, part.foot.parameter, part.distance) ? Cover::point : Cover::too_far;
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
    if (inside && planes_.depth(point.position) >= -planes_.slack) add({0, point.position}, nullptr, &point);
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

bool Coverage::is_empty() {
  const auto is_inside = [&](const Point& point) { return planes_.depth(point.position) >= -planes_.slack; };
  return std::ranges::none_of(answer_.points, is_inside) && inside().empty();
}

bool Coverage::conic_passes(const Witness& witness) {
  for (const Curve& curve : answer_.curves) {
    if (loop_of(curve) != nullptr) continue;
    for (const double t : passages(curve, witness.point, across_contact(witness))) {
      const Vector3 y = curve.point(t);
      if (std::min(planes_.depth(y), region_.depth(y)) >= 0 &&
          by({(y - witness.point).norm(), {t, y}, &curve, nullptr}, witness) == Cover::curve)
        return true;
    }
  }
  return false;
}

Cover Coverage::of(const Witness& witness) {
  checkpoint();
  if (conic_passes(witness)) return Cover::curve;
  // The nearer the search, the quicker it is.
  const double near = across_contact(witness);
  Cover cover = Cover::none;
  for (const std::optional<double> distance : {std::optional(near), {reach_of(witness, region_)}, {}}) {
    if (cover < Cover::point) cover = by_any(inside(), true, witness, distance);
  }
  // A move within the tolerance can take a curve out of the box only from within its own width of a face.
  if (cover >= Cover::point || region_.depth(witness.point) > std::min(near, region_.brief_contact())) return cover;
  if (cover == Cover::too_far) {
    // Only the flank of such a contact may be in the box.
    const std::optional<Witness> middle = gap_.valley(witness.point, unit(witness.point - far_part_), near);
    if (middle && region_.depth(middle->point) < -region_.limit) return Cover::point;
  }
  if (!outside_) outside_ = arcs_in(grown(region_.box(), region_.radius() + region_.brief_contact()));
  return by_any(*outside_, false, witness, region_.brief_contact()) >= Cover::point ? Cover::point : cover;
}

bool Coverage::passes(const Witness& from, const Witness& to) {
  const auto passes_at = [&](const Witness& witness) {
    return conic_passes(witness) || by_any(inside(), true, witness, across_contact(witness)) == Cover::curve;
  };
  const Vector3 step = to.point - from.point;
  return passes_at(to) || std::ranges::any_of(inside(), [&](Projector& arc) {
           // From the arc to the segment and back, which comes to where they are nearest.
           constexpr int rounds = 4;
           Vector3 x = from.point + step / 2;
           for (int round = 0; round < rounds; ++round) {
             const std::optional<ChordFoot> foot = arc.nearest(x, step.norm());
             if (!foot) return false;
             x = from.point + std::clamp((foot->point - from.point).dot(step) / step.squaredNorm(), 0.0, 1.0) * step;
           }
           const std::optional<Witness> between = gap_.valley(x, unit(step), step.norm() / 2);
           return between && passes_at(*between);
         });
}

}  // namespace segre::detail
