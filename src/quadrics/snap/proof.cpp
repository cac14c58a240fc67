#include "quadrics/snap/proof.hpp"

#include "certify/area.hpp"

namespace segre::detail {
namespace {

/// The changed surfaces, but for those that are shown to have hardly moved where the two given ones meet.
Certifier::Equations moved_surfaces(const LocalPencil& local, const Proposal& proposal) {
  // A contact that so small a move opens or closes is within the tolerance for 32 times its width.
  constexpr double hardly = 1.0 / 1024;
  const double limit = (proposal.has_only_contact ? 1 : hardly) * local.zone.region.limit;
  Certifier::Equations moved;
  for (const std::size_t i : {0, 1}) {
    const double size = sqrt(inner(proposal.changes[i], proposal.changes[i]));
    if (size <= matrix_rounding) continue;
    const Equation& surface = local.certifier[i];
    const Matrix<double> change = surface.converted(proposal.changes[i], local.surfaces[i]);
    // Otherwise the search is in vain: along the axis of what is nearly two planes, the least change moves it far.
    const bool promising =
        size * local.frame.scale <= limit && size <= hardly * abs(diagonalise(local.surfaces[i].matrix).values[2]);
    // Without a box, a loop may lie beyond the region, where the change is not bounded.
    const bool bounded =
        local.zone.region.clips || (local.zone.first->shape == Shape::sphere && local.zone.general == nullptr);
    if (!promising || !bounded ||
        !moves_within(surface, change, local.certifier[1 - i], local.zone.region.box(), limit))
      moved.push_back(surface.less(change));
  }
  return moved;
}

/// Whether the rounding of the matrices, which no change names, moves a surface by more than the limit far out in the
/// region.
bool rounding_counts(const LocalPencil& local) {
  const double farthest = local.zone.region.farthest_from(local.frame.origin) + local.frame.scale;
  return matrix_rounding * square(farthest) > local.zone.region.limit * local.frame.scale;
}

}  // namespace

std::optional<Intersection> prove(const LocalPencil& local, const Unsimplified& unsimplified,
                                  const Proposal& proposal) {
  const Region& region = local.zone.region;
  // A conic is evaluated from its vertex, and one that is too far away would raise the tolerance.
  const double farthest_vertex = region.limit / coordinate_rounding + 4 * region.farthest_from(Vector3::Zero());
  std::optional<Intersection> answer = unsimplified.clipped(proposal.answer);
  const auto is_far = [&](const Curve& curve) { return max_norm(vertex_of(curve)) > farthest_vertex; };
  if ((region.clips && std::ranges::any_of(answer->curves, is_far)) || !unsimplified.bound(*answer))
    return std::nullopt;

  if (proposal.is_plain && !rounding_counts(local)) return answer;

  // A part just beyond the box may stand for one inside.
  Intersection whole = proposal.answer.coincident ? *answer : proposal.answer;
  const std::size_t listed = whole.points.size();
  if (!answer->coincident && local.check().complete(whole)) return std::nullopt;
  for (std::size_t i = listed; i < whole.points.size(); ++i) answer->points.push_back(whole.points[i]);
  if (whole.points.size() > listed && !unsimplified.bound(*answer)) return std::nullopt;
  answer->complete = true;

  Certifier::Equations moved = moved_surfaces(local, proposal);
  if (!answer->coincident && (!moved.empty() || rounding_counts(local))) {
    const std::optional<Witnesses>& cover = unsimplified.cover();
    if (!cover || !local.check().covers(whole, *cover)) return std::nullopt;
  }
  // The curve moves a little as the surfaces do, to where the same change may count for more.
  constexpr double tolerances = 4;
  if (!moved.empty() &&
      !Certifier(std::move(moved)).prove(unsimplified.curve(), region, tolerances * local.tolerance()))
    return std::nullopt;
  answer->coincident = whole.coincident;
  return answer;
}

}  // namespace segre::detail
