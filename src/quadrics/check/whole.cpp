#include "quadrics/check/whole.hpp"

#include "certify/area.hpp"
#include "geometry/boxes.hpp"

namespace segre::detail {
namespace {

/// Just inside the region, so that a curve that crosses a face is seen before it is clipped.
Box inner_box(const Region& region) {
  const Vector3 half =
      region.half - (feature_share / 2 * region.half).cwiseMin(4 * sqrt(region.limit * region.radius()));
  return {region.center - half, region.center + half};
}

}  // namespace

/// The check of one answer.
class WholeCheck::Run {
 public:
  Run(const WholeCheck& check, Intersection& answer)
      : check_(check), region_(check.region_), answer_(answer), coverage_(check.gap, region_, check.planes_, answer) {}

  /// False if the answer lacks something. At a vertex, a contact may branch off a curve.
  bool holds_at(const Witness& witness, bool vertex) {
    const std::optional<Cover> cover = cover_of(witness);
    if (!cover) return false;
    return is_crossing(witness, region_.limit) || (cover == Cover::curve && !vertex) || holds_round(witness);
  }

  /// A contact that is not brief passes through the faces of a cube of that size. The cube is doubled until all that
  /// does so runs along curves.
  bool holds_round(const Witness& center) {
    const double reach = region_.brief_contact(center.radius) + region_.limit;
    const auto is_known = [&](const Vector3& other) { return max_norm(other - center.point) <= reach / 4; };
    if (std::ranges::any_of(centers_, is_known)) return true;
    centers_.push_back(center.point);
    const Box inner = inner_box(region_);
    for (double half = reach; half < region_.farthest_from(center.point); half *= 2) {
      const Box cube = overlap(inner, grown({center.point, center.point}, half));
      if (is_empty(cube)) continue;
      Witnesses found;
      check_.search_.add_on_faces(cube, found);
      std::ranges::sort(found, {}, &Witness::gap);
      bool goes_on = false;
      for (const Witness& witness : found) {
        if (witness.gap > contact_share * region_.limit || is_crossing(witness, region_.limit)) continue;
        const std::optional<Cover> cover = cover_of(witness);
        if (!cover) return false;
        goes_on = goes_on || (cover != Cover::curve && 2 * max_norm(witness.point - center.point) > half);
      }
      if (!goes_on) break;
    }
    return true;
  }

  bool has_nothing() { return coverage_.is_empty(); }

  std::optional<Lack> lack;

 private:
  /// Null if the answer should have something for the witness, and a point will not do.
  std::optional<Cover> cover_of(const Witness& witness) {
    const Cover cover = coverage_.of(witness);
    if (!answer_.coincident && is_shared(witness)) answer_.coincident = true;
    if (cover >= Cover::point || witness.gap > contact_share * region_.limit) return cover;
    // Two quadrics touch in four points at most, and the box may cut off as many again.
    constexpr std::size_t most_points = 8;
    if (cover == Cover::too_far || is_crossing(witness, region_.limit) || ++added_ > most_points) {
      lack = {witness, cover == Cover::too_far ? std::optional(coverage_.far_part()) : std::nullopt};
      return std::nullopt;
    }
    add_point(answer_, witness.point, PointKind::isolated);
    return Cover::point;
  }

  /// Whether the contact round a witness is a piece of surface. Without a box, that takes equal directions.
  [[nodiscard]] bool is_shared(const Witness& witness) const {
    const double radius = 2 * feature_share * region_.radius();
    // In a small enough box any tangency would be one.
    const bool wide = witness.width > std::max(2 * radius, region_.contact_width(witness.radius));
    if (!region_.clips || !wide || witness.gap > contact_share * region_.limit) return false;
    const Vector3 x = radius * perpendicular(witness.normal);
    return share_piece(check_.surfaces_, witness.point, radius, region_.limit) ||
           share_parallelogram(check_.surfaces_, witness.point, x, cross(witness.normal, x), region_.limit);
  }

  const WholeCheck& check_;
  const Region& region_;
  Intersection& answer_;
  Coverage coverage_;
  SmallVector<Vector3, 8> centers_;
  std::size_t added_ = 0;
};

WholeCheck::WholeCheck(const Certifier& surfaces, const Frame& frame, const Region& region, const ClipPlanes& planes)
    : gap(surfaces, region.limit),
      surfaces_(surfaces),
      region_(region),
      planes_(planes),
      search_(surfaces, gap, region),
      witnesses_(search_.at_vertices(frame)),
      at_vertices_(witnesses_.size()) {
  search_.add_on_planes(frame, witnesses_);
  search_.add_on_faces(inner_box(region), witnesses_);
}

std::optional<Lack> WholeCheck::complete(Intersection& answer) const {
  Run run(*this, answer);
  for (std::size_t i = 0; i < witnesses_.size(); ++i) {
    if (!run.holds_at(witnesses_[i], i < at_vertices_)) break;
  }
  // A contact may go on beyond where a curve ends.
  for (std::size_t i = 0; i < answer.points.size() && !run.lack; ++i) {
    if (answer.points[i].kind == PointKind::end) run.holds_round(gap.at(answer.points[i].position));
  }
  // A contact that only reaches a face is still worth a point, if there is nothing else.
  if (!run.lack && region_.clips && !answer.coincident && run.has_nothing()) {
    Witnesses on_faces;
    search_.add_on_faces(region_.box(), on_faces);
    const auto nearest = std::ranges::min_element(on_faces, {}, &Witness::gap);
    if (nearest != on_faces.end() && nearest->gap <= contact_share * region_.limit)
      add_point(answer, nearest->point, PointKind::isolated);
  }
  return run.lack;
}

bool WholeCheck::covers(const Intersection& answer, const Witnesses& witnesses) const {
  Coverage coverage(gap, region_, planes_, answer);
  return std::ranges::all_of(witnesses, [&](const Witness& witness) { return coverage.of(witness) >= Cover::point; });
}

}  // namespace segre::detail
