// The rational curves of proposals, and their points.
#include "quadrics/construct/pieces.hpp"
#include "quadrics/construct/rational.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {

namespace {

/// Whether the changes move a surface by more than the tolerance somewhere on the unsimplified curve. The proposed
/// curve runs beside that one, so it would fail too, and this is known far sooner than its pieces are.
bool plainly_moved(const Search& search, const Proposal& proposal) {
  const LocalPencil& local = search.local;
  if (largest<double>(proposal.changes) <= matrix_rounding) return false;
  const std::optional<Witnesses>& cover = search.unsimplified.cover();
  return !cover || std::ranges::any_of(*cover, [&](const Witness& witness) {
    const Vector3& x = witness.point;
    const Point4<double> y = homogeneous(local.frame.to_local(x), 1);
    const double step = local.tolerance() / local.frame.scale;
    const auto moves = [&](std::size_t i) {
      const Implicit& surface = local.surfaces[i];
      return abs(polar(proposal.changes[i], y, y)) >
             step * (surface.slope(x) + step * surface.bend) + matrix_rounding * dot(y, y);
    };
    return moves(0) || moves(1);
  });
}

/// Whether the curve is on both surfaces where its coordinates are least, in the box or not. There it runs along a line
/// that rounding can move anywhere. Proving the rest in the box would not show that this line belongs there.
bool holds_at_dip(const LocalPencil& local, const MovingPoint<double>& curve, const Dip& dip) {
  const Point4<double> y = evaluate(curve, std::cos(dip.angle), std::sin(dip.angle));
  const double allowed = (local.tolerance() / local.frame.scale + matrix_rounding) * dot(y, y);
  return std::ranges::all_of(local.surfaces,
                             [&](const Implicit& surface) { return abs(polar(surface.matrix, y, y)) < allowed; });
}

}  // namespace

bool add_rational(const Search& search, const MovingPoint<double>& given, CurveKind kind, Proposal& proposal) {
  const LocalPencil& local = search.local;
  Intersection& out = proposal.answer;
  constexpr Work building = 10'000;
  checkpoint(building);
  const MovingPoint<double> curve = balanced(given);
  const Region& region = local.zone.region;
  // Where the homogeneous coordinates are small, rounding moves the curve by that much more, and its parameter is
  // coarse.
  constexpr double least_for_parameter = 1e-4;
  const double least_for_bound =
      std::min(closed_form_rounding * local.frame.scale / region.limit, closed_form_rounding / most_rounding);
  const Dip dip = deepest_dip(curve);
  const double least_far_out = least_for_branches(*local.zone.first, *local.zone.second, local.frame, region);
  if (dip.size > std::max({least_for_parameter, least_for_bound, least_far_out})) {
    out.curves.push_back(curve_of(RationalCurve{local.frame.origin, local.frame.unscaled(curve)}, kind));
    return true;
  }
  if (!holds_at_dip(local, curve, dip) || plainly_moved(search, proposal)) return false;
  MovingPoint<Twofold> wide =
      map(curve, [](const Form<double>& f) { return map(f, [](double x) { return Twofold(x); }); });
  const Frame frame = local.wide_frame();
  wide[3] = Twofold(frame.scale / local.frame.scale) * wide[3];
  std::optional<Loops> loops = rational_in_pieces(wide, Twofold::precision(), frame);
  if (!loops || loops->curves.size() != 1) return false;
  constexpr Work piece_work = 2'000;
  checkpoint(piece_work * static_cast<Work>(loops->curves[0].pieces.size()));
  out.curves.push_back(curve_of(std::move(loops->curves[0]), kind));
  out.arithmetic = Arithmetic::wide;
  return true;
}

void add_finite_point(const LocalPencil& local, const Point4<double>& point, PointKind kind, Intersection& out) {
  if (abs(point[3]) * sqrt(at_infinity) > head(point).norm() || (point[3] != 0 && local.zone.region.clips))
    add_point(out, local.frame.to_world(point), kind);
}

}  // namespace segre::detail
