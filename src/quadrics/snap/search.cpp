#include "quadrics/snap/search.hpp"

#include "quadrics/snap/snap.hpp"

namespace segre::detail {

bool Search::offer(const Proposal& proposal) {
  constexpr Work building = 3'000;
  checkpoint(building);
  // Cones that share a piece may keep opposite nappes.
  if (proposal.answer.coincident && !shares_piece_)
    shares_piece_ = unsimplified.clipped({.coincident = true}).coincident;
  std::optional<Intersection> proved = prove(local, unsimplified, proposal);
  if (!proved) return false;
  kept_ = std::move(proved);
  return true;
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
      return answer;
    }
    // An empty answer may have lost a contact that is shallower than the tolerance, which a later kind can still find.
    if (found && !(kept_.value().curves.empty() && kept_.value().points.empty())) break;
    if (local.surfaces[0].natural.shape == Shape::plane) break;
  }
  if (!kept_) return unsimplified.best();
  kept_->coincident = false;
  return *std::move(kept_);
}

Intersection snap(const Surface& a, const Surface& b, const Frame& focus, const Region& region, const Box* box) {
  const LocalPencil local(a, b, focus, region);
  return Search(local, box).run();
}

}  // namespace segre::detail
