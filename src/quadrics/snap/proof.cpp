#include "quadrics/snap/proof.hpp"

#include "certify/area.hpp"
#include "geometry/curves/evaluate.hpp"
#include "quadrics/snap/contacts.hpp"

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
    if (!promising || !moves_within(surface, change, local.certifier[1 - i], local.zone.region.box(), limit))
      moved.push_back(surface.less(change));
  }
  return moved;
}

/// Whether rounding may have decided that a part of the answer is not real. That takes a general quadric, which can be
/// thin, and lines and conics whose degrees add up to less than 4.
bool may_hide_real_part(const LocalPencil& local, const Intersection& answer) {
  if (local.surfaces[0].natural.shape == Shape::plane || local.surfaces[1].natural.shape != Shape::general)
    return false;
  int degree = 0;
  for (const Curve& curve : answer.curves) {
    if (loop_of(curve) != nullptr) continue;
    // Rounding decides where a conic ends if its semi-latus rectum is below the limit. A hyperbola is two curves.
    const ConicFrame conic(curve);
    const bool half = curve.kind() == CurveKind::line || curve.kind() == CurveKind::hyperbola;
    if (conic.y.squaredNorm() >= local.zone.region.limit * conic.x.norm())
      degree += curve.multiplicity() * (half ? 1 : 2);
  }
  return degree < 4;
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

  // Without a box a loop is returned whole, so it must hold beyond the default region too.
  const auto strays = [&](const Curve& curve) {
    return curve.closed() && !local.certifier.prove(curve, curve.domain(), local.tolerance());
  };
  if (!region.clips && std::ranges::any_of(answer->curves, strays)) return std::nullopt;

  const auto loses_contact = [&] {
    return !answer->coincident && !keeps_contacts(local, unsimplified.samples(), proposal.answer);
  };
  const bool thin = !answer->coincident && may_hide_real_part(local, proposal.answer) && unsimplified.is_smooth();
  if (thin && loses_contact()) return std::nullopt;
  Certifier::Equations moved = moved_surfaces(local, proposal);
  if (moved.empty()) return answer;
  if (!thin && loses_contact()) return std::nullopt;
  // The curve moves a little as the surfaces do, to where the same change may count for more.
  constexpr double tolerances = 4;
  if (!Certifier(std::move(moved)).prove(unsimplified.curve(), region, tolerances * local.tolerance()))
    return std::nullopt;
  return answer;
}

}  // namespace segre::detail
