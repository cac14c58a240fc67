// The quartic of two surfaces as they are: in double if it is well clear of degenerate, and otherwise in twice that.

#include "quadrics/construct/focus.hpp"
#include "quadrics/construct/pieces.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/exact/solve.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {
namespace {

Intersection smooth_answer(Loops loops) {
  const std::array parts{RealPart::empty, RealPart::one_loop,
                         loops.all_ruled ? RealPart::two_infinite_loops : RealPart::two_finite_loops};
  Intersection answer;
  answer.type = {ComplexType::smooth_quartic, parts.at(loops.curves.size())};
  answer.arithmetic = Arithmetic::wide;
  for (PiecewiseCurve& loop : loops.curves) answer.curves.push_back(curve_of(std::move(loop), CurveKind::quartic));
  return answer;
}

bool joints_hold(const Curve& curve, const Gauge& gauge) {
  for (std::size_t i = 0; i < curve.get_if<PiecewiseCurve>()->pieces.size(); ++i) {
    const Vector3 x = curve.point(static_cast<double>(i));
    if (gauge.region.depth(x) >= 0 && !(gauge.gap(x) <= gauge.region.limit + piece_rounding * max_norm(x)))
      return false;
  }
  return true;
}

}  // namespace

bool add_plain_quartic(const Natural& a, const Natural& b, const Frame& frame, const Region& region,
                       Intersection& out) {
  constexpr double margin = 64;
  // This many frames out, a branch's parameter has half its digits left.
  constexpr double farthest_wall = 1e6;
  if (a.shape != Shape::sphere && b.shape == Shape::cone && region.clips &&
      region.radius() > farthest_wall * frame.scale)
    return false;
  const Natural& carrier = carrier_of(a, b);
  const Rulings<double> rulings =
      natural_rulings(carrier, tidy<double>(local_matrix(&carrier == &a ? b : a, frame)), frame);
  // Rounding moves the curve by epsilon over the clearance.
  const double reach = region.limit / frame.scale;
  if (!(clearance(rulings) > margin * std::max(reach, epsilon / reach))) return false;
  out.type = {ComplexType::smooth_quartic, add_loops(rulings, frame, out)};
  return true;
}

std::optional<Intersection> NearPencil::quartic_in_double() const {
  // Where a quartic hurries, rounding moves it by epsilon over its clearance, and more so far from the frame.
  const double far = std::max(1.0, gauge.region.radius() / frame.scale);
  const double least = std::max(1e-6, 64 * epsilon * far * frame.scale / gauge.region.limit);
  Intersection answer;
  std::optional<Rulings<double>> rulings;
  bool infinite = false;
  if (surfaces[0].natural.shape != Shape::general && surfaces[1].natural.shape != Shape::general) {
    const Natural& carrier = carrier_of(surfaces[0].natural, surfaces[1].natural);
    rulings = natural_rulings(carrier, surfaces[&carrier == &surfaces[0].natural ? 1 : 0].matrix, frame);
  } else {
    RuledMember member(pencil);
    if (member.strength * pencil.apart < least) return std::nullopt;
    if (member.definite) return answer;
    rulings = std::move(member.rulings);
    infinite = member.all_ruled;
  }
  if (!rulings || clearance(*rulings) < least) return std::nullopt;
  const RealPart part = add_loops(*rulings, frame, answer);
  answer.type = {ComplexType::smooth_quartic, infinite ? RealPart::two_infinite_loops : part};
  return answer;
}

Frame NearPencil::wide_frame() const {
  return {frame.origin,
          times_power_of_two(frame.scale, binary_order(exact_frame(frame, gauge.region).scale / frame.scale))};
}

const std::optional<Intersection>& NearPencil::quartic_in_twofold() const {
  if (in_twofold_) return *in_twofold_;
  const Frame wide = wide_frame();
  std::array<Matrix<Twofold>, 2> matrices;
  std::ranges::transform(surfaces, matrices.begin(), [&](const Implicit& surface) {
    return surface.natural.shape == Shape::general ? twofold_matrix(*surface.quadric, frame)
                                                   : twofold_matrix(surface.natural, frame);
  });
  // The other order gives another ruled member, on which the curve may cancel less.
  for (const std::size_t i : {0, 1}) {
    std::optional<Loops> loops =
        quartic_in_pieces(matrices[i], matrices[1 - i], Twofold::precision(), wide, wide.scale / frame.scale);
    if (!loops || loops->curves.size() > 2) continue;
    for (const PiecewiseCurve& loop : loops->curves) spend(piece_effort * loop.pieces.size());
    Intersection answer = smooth_answer(*std::move(loops));
    if (std::ranges::all_of(answer.curves, [&](const Curve& curve) { return joints_hold(curve, gauge); }))
      return in_twofold_.emplace(std::move(answer));
  }
  return in_twofold_.emplace();
}

}  // namespace segre::detail
