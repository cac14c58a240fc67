#include "quadrics/snap/search.hpp"

#include "quadrics/snap/fading_contact.hpp"
#include "quadrics/snap/snap.hpp"

namespace segre::detail {
namespace {

/// Curves that pass an apex within the limit meet there, even if exactly they are smooth and apart.
void list_apexes(const LocalPencil& local, Intersection& answer) {
  const double limit = local.zone.region.limit;
  for (const Implicit& surface : local.surfaces) {
    const Vector3& apex = surface.natural.point;
    if (surface.natural.shape != Shape::cone || !answer.error_bound || !local.zone.contains(apex)) continue;
    const double distance = local.certifier.distance(apex);
    if (distance > local.tolerance() || count_passages(answer, apex, 4 * limit) < 2) continue;
    add_point(answer, apex);
    answer.error_bound = std::max(*answer.error_bound, distance);
  }
}

}  // namespace

bool Search::offer(const Proposal& proposal) {
  constexpr Work building = 3'000;
  checkpoint(building);
  const auto turns = [](const Matrix<double>& change) { return quadratic_norm(change) > matrix_rounding; };
  if (proposal.answer.coincident && !local.zone.region.clips && std::ranges::any_of(proposal.changes, turns))
    return false;
  // Cones that share a piece may keep opposite nappes.
  if (proposal.answer.coincident && !shares_piece_)
    shares_piece_ = unsimplified.clipped({.coincident = true}).coincident;
  std::optional<Intersection> proved = prove(local, unsimplified, proposal);
  if (!proved) return false;
  kept_ = std::move(proved);
  return true;
}

Intersection Search::checked_unsimplified() const {
  // A contact is followed up to each curve that it meets, and a curve of degree 4 cuts it into five parts at most.
  constexpr int most_contacts = 5;
  Intersection curves = unsimplified.best();
  const bool needs_check = curves.error_bound && !curves.coincident && !unsimplified.is_plain();
  for (int count = 0;; ++count) {
    Intersection answer = curves;
    const std::optional<Lack> lack = needs_check ? local.check().complete(answer) : std::nullopt;
    if (lack && count < most_contacts && add_fading_contact(local, *lack, curves)) continue;
    if (count > 0 || answer.points.size() > curves.points.size()) unsimplified.bound(answer);
    answer.complete = answer.complete && (!lack || answer.coincident) && answer.error_bound;
    return answer;
  }
}

Intersection Search::run() && {
  // Beside a double line very many proposals nearly hold. Each kind may go on for about 0.3 ms and all for 0.45 ms,
  // which leaves half a millisecond for the last proposal and the unsimplified curve.
  constexpr Work kind_budget = 300'000;
  constexpr Work whole_budget = 450'000;
  end_of_all_ = work_done() + whole_budget;
  // 0 = 0 is no surface to move.
  if (all_zero(local.surfaces[0].matrix) || all_zero(local.surfaces[1].matrix)) return unsimplified.best();
  for (const auto propose :
       {propose_section, propose_same_surface, propose_planes, propose_common_line, propose_cusp, propose_node}) {
    end_of_kind_ = work_done() + kind_budget;
    const bool found = propose(*this);
    if (shares_piece_) {
      Intersection answer = found ? std::move(kept_).value() : unsimplified.best();
      answer.coincident = true;
      answer.complete = answer.complete && answer.error_bound;
      return answer;
    }
    if ((found && !keeps_nothing()) || local.surfaces[0].natural.shape == Shape::plane) break;
  }
  return kept_ ? *std::move(kept_) : checked_unsimplified();
}

Intersection snap(const Surface& a, const Surface& b, const Frame& focus, const Region& region, const Box* box,
                  const Intersection* first) {
  const LocalPencil local(a, b, focus, region, box);
  Search search(local);
  const bool kept = first != nullptr && search.offer({*first});
  Intersection answer = kept ? search.kept().value() : std::move(search).run();
  if (!kept) answer.method = Method::pencil;
  list_apexes(local, answer);
  return answer;
}

}  // namespace segre::detail
