// A near-multiple root of the determinant proposes a more degenerate pencil, whose answer is simpler. Proposals may be
// wrong: only one that is proved is kept.
#pragma once

#include "quadrics/snap/proof.hpp"
#include "support/stop.hpp"

namespace segre::detail {

/// Takes the proposals of each kind in turn, and counts their work.
class Search {
 public:
  explicit Search(const LocalPencil& pencil) : local(pencil), unsimplified(pencil) {}

  /// Keeps the proposal, in place of any earlier one, if it is proved.
  bool offer(const Proposal& proposal);

  // Whether the proposals of this kind, or of all kinds, have used up their work budget.
  [[nodiscard]] bool exhausted() const { return work_done() > end_of_kind_ || all_exhausted(); }
  [[nodiscard]] bool all_exhausted() const { return work_done() > end_of_all_; }

  /// Whether a proposal has had a shared piece of surface. That is proved as it is found, so it stands even if the
  /// proposal's curves do not.
  [[nodiscard]] bool shares_piece() const { return shares_piece_; }

  [[nodiscard]] const std::optional<Intersection>& kept() const { return kept_; }

  /// Whether the answer that is kept is empty. The check sees no contact with a surface that rounding has made complex,
  /// so a later proposal may still find one.
  [[nodiscard]] bool keeps_nothing() const {
    return kept_ && kept_->curves.empty() && kept_->points.empty() && !kept_->coincident;
  }

  /// Tries the kinds of answer, from the simplest on.
  Intersection run() &&;

  const LocalPencil& local;
  const Unsimplified unsimplified;

 private:
  /// With the contacts that it lacks. It is not complete if it still fails the check.
  [[nodiscard]] Intersection checked_unsimplified() const;

  std::optional<Intersection> kept_;
  bool shares_piece_ = false;
  Work end_of_kind_ = 0;
  Work end_of_all_ = 0;
};

// Each of these offers answers of its kind, the likeliest first, and returns true once one is kept.

bool propose_section(Search& search);
bool propose_same_surface(Search& search);
bool propose_planes(Search& search);
bool propose_common_line(Search& search);
bool propose_cusp(Search& search);
bool propose_node(Search& search);

// What they share.

/// Adds a cubic or a singular quartic, in pieces if one formula in doubles is too ill-conditioned. False if that fails,
/// or the changes are plainly too large.
bool add_rational(const Search& search, const MovingPoint<double>& given, CurveKind kind, Proposal& proposal);

void add_finite_point(const LocalPencil& local, const Point4<double>& point, PointKind kind, Intersection& out);

/// Cuts a surface with a plane given in the surface's frame. Sets `coincident` if the plane lies on it.
void cut(const Point4<double>& plane, const Implicit& surface, const ToleranceZone& zone, int multiplicity,
         Intersection& out);

/// The line through two points of a frame, by its point nearest to the frame's origin. Null if it is at infinity.
std::optional<Line> line_through(const Point4<double>& p, const Point4<double>& q, const Frame& frame);

/// The parameters at which a line meets a surface.
SmallVector<double, 2> roots_on(const Line& line, const Implicit& surface, const Region& region);

/// The same, but where it grazes within the tolerance, the one point of contact.
SmallVector<double, 2> meet(const Line& line, const Implicit& surface, const ToleranceZone& zone);

/// Whether two crossings of curves that graze each other are no farther apart than a contact is wide.
inline bool are_one_crossing(double apart, const Region& region) {
  return square(apart) <= 4 * region.limit * region.radius();
}

/// The radius of the least piece of surface whose sharing makes two surfaces coincident.
inline double least_shared(const Region& region) { return feature_share * region.radius(); }

}  // namespace segre::detail
