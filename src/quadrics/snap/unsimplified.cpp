#include "quadrics/snap/unsimplified.hpp"

#include "quadrics/construct/focus.hpp"
#include "quadrics/construct/pieces.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/exact/solve.hpp"

namespace segre::detail {
namespace {

/// Sets `margin` to the pencil's clearance.
std::optional<Intersection> quartic_in_double(const LocalPencil& local, double& margin) {
  // Rounding moves the curve by about epsilon over its clearance, and more so far from the frame. And a double root of
  // the discriminant is found only to √epsilon, so it could pass for two unless the clearance is well above that.
  constexpr double least_clearance = 1e-6;
  const Region& region = local.zone.region;
  const double least =
      std::max(least_clearance, closed_form_rounding * std::max(local.frame.scale, region.radius()) / region.limit);
  const auto& [first, second] = local.surfaces;
  Intersection answer;
  std::optional<Rulings<double>> rulings;
  bool infinite = false;
  if (second.natural.shape != Shape::general) {
    const Natural& carrier = carrier_of(first.natural, second.natural);
    rulings = natural_rulings(carrier, (&carrier == &first.natural ? second : first).matrix, local.frame);
  } else {
    RuledMember member(local.pencil);
    margin = member.strength * local.pencil.apart;
    if (margin < least) return std::nullopt;
    if (member.definite) return answer;
    rulings = std::move(member.rulings);
    infinite = member.all_ruled;
  }
  if (!rulings) return std::nullopt;
  const double clear = clearance(*rulings);
  if (clear < std::max(least, least_for_branches(first.natural, second.natural, local.frame, region)))
    return std::nullopt;
  margin = second.natural.shape != Shape::general ? clear : std::min(margin, clear * local.pencil.apart);
  const RealPart part = add_loops(*rulings, local.frame, answer);
  answer.type = {ComplexType::smooth_quartic, infinite ? RealPart::two_infinite_loops : part};
  return answer;
}

std::optional<Intersection> quartic_in_twofold(const LocalPencil& local, std::size_t first) {
  const auto matrix = [&](const Implicit& surface) {
    return surface.natural.shape == Shape::general ? twofold_matrix(*surface.quadric, local.frame)
                                                   : twofold_matrix(surface.natural, local.frame);
  };
  const Frame wide = local.wide_frame();
  std::optional<Loops> loops = quartic_in_pieces(matrix(local.surfaces[first]), matrix(local.surfaces[1 - first]),
                                                 Twofold::precision(), wide, wide.scale / local.frame.scale);
  if (!loops || loops->curves.size() > 2) return std::nullopt;
  const std::array parts{RealPart::empty, RealPart::one_loop,
                         loops->all_ruled ? RealPart::two_infinite_loops : RealPart::two_finite_loops};
  Intersection answer;
  answer.type = {ComplexType::smooth_quartic, parts.at(loops->curves.size())};
  answer.arithmetic = Arithmetic::wide;
  for (PiecewiseCurve& loop : loops->curves) answer.curves.push_back(curve_of(std::move(loop), CurveKind::quartic));
  return answer;
}

}  // namespace

Intersection Unsimplified::clipped(Intersection whole) const {
  clip_answer(*local_.zone.first, *local_.zone.second, planes_, whole);
  const auto outside = [&](const Point& point) {
    return planes_.depth(point.position) < -planes_.slack - coordinate_rounding * max_norm(point.position);
  };
  whole.points.erase(std::remove_if(whole.points.begin(), whole.points.end(), outside), whole.points.end());
  return whole;
}

Intersection Unsimplified::in_box(Intersection whole) const {
  clip_answer(*local_.zone.first, *local_.zone.second, {.box = planes_.box, .slack = planes_.slack}, whole);
  return whole;
}

Intersection Unsimplified::on_nappes(Intersection answer) const {
  if (!planes_.others.empty()) clip(answer.curves, {.others = planes_.others, .slack = planes_.slack});
  return answer;
}

bool Unsimplified::bound(Intersection& answer) const {
  const Region& region = local_.zone.region;
  const auto stops_short = [&](const Curve& curve) {
    // Far out on a branch the parameter has half its digits left.
    const double allowed = region.limit + sqrt(epsilon) * region.radius();
    return region.clips && loop_of(curve) != nullptr && curve.kind() != CurveKind::spline && !curve.closed() &&
           !(farthest({planes_.depth(curve.point(curve.domain().first)),
                       planes_.depth(curve.point(curve.domain().second))}) <= allowed);
  };
  answer.error_bound = std::ranges::any_of(answer.curves, stops_short)
                           ? std::nullopt
                           : local_.certifier.prove(answer, region, local_.tolerance());
  return answer.error_bound.has_value();
}

auto Unsimplified::make(Numbers first) const -> std::optional<Made> {
  const auto& [a, b] = local_.surfaces;
  if (a.natural.shape == Shape::plane || all_zero(a.matrix) || all_zero(b.matrix)) return std::nullopt;
  for (const Numbers numbers : {Numbers::doubles, Numbers::twofold, Numbers::twofold_reversed}) {
    if (numbers < first) continue;
    double margin = 0;
    std::optional<Intersection> whole = numbers == Numbers::doubles
                                            ? quartic_in_double(local_, margin)
                                            : quartic_in_twofold(local_, numbers == Numbers::twofold ? 0 : 1);
    if (whole) return Made{numbers, in_box(*std::move(whole)), margin};
  }
  return std::nullopt;
}

auto Unsimplified::in_floats() const -> const std::optional<Made>& {
  return in_floats_ ? *in_floats_ : in_floats_.emplace(make(Numbers::doubles));
}

const Intersection& Unsimplified::exact() const {
  if (exact_) return *exact_;
  Intersection whole;
  solve_exactly(local_.given[0]->quadric().value(), local_.given[1]->quadric().value(), local_.frame,
                local_.zone.region, whole);
  if (local_.zone.first->shape == Shape::plane) whole.type.reset();
  return exact_.emplace(in_box(std::move(whole)));
}

const Intersection& Unsimplified::curve() const {
  const std::optional<Made>& made = in_floats();
  return made ? made->answer : exact();
}

const std::optional<Witnesses>& Unsimplified::cover() const {
  if (cover_) return *cover_;
  const Region& region = local_.zone.region;
  const Intersection kept = on_nappes(curve());
  std::vector<Vector3> points;
  for (const Point& point : kept.points) points.push_back(point.position);
  for (const Curve& arc : kept.curves) {
    if (!local_.certifier.add_cover(arc, region, region.brief_contact(), points)) return cover_.emplace();
  }
  Witnesses& found = cover_.emplace().emplace();
  for (const Vector3& x : points) {
    const bool repeated = !found.empty() && (x - found.back().point).norm() <= region.limit;
    if (!repeated && std::min(region.depth(x), planes_.depth(x)) >= -region.limit) found.push_back(local_.gap().at(x));
  }
  std::ranges::stable_sort(found, {}, &Witness::sine);
  return *cover_;
}

bool Unsimplified::bound_or_open(Intersection& answer) const {
  // A loop that runs this many times farther than the region is no more than a branch of a hyperbola to a user.
  constexpr double far = 1e4;
  const Region& region = local_.zone.region;
  const auto holds = [&] { return bound(answer) && answer.error_bound <= local_.tolerance(); };
  if (holds() || region.clips) return answer.error_bound.has_value();
  const Box wide{region.center - far * region.half, region.center + far * region.half};
  for (const Curve& curve : std::exchange(answer.curves, {})) {
    Spans near = curve.closed() && loop_of(curve) != nullptr ? spans_inside(curve, {.box = &wide}) : Spans();
    // Rounding can make a loop of points at infinity.
    if (curve.closed() && near.empty() && max_norm(curve.point(0) - region.center) > at_infinity * region.radius())
      continue;
    if (near.empty() || near[0] == curve.domain()) {
      answer.curves.push_back(curve);
      continue;
    }
    std::sort(near.begin(), near.end());
    double start = (near.back().second - period_of(curve) + near.front().first) / 2;
    for (std::size_t i = 0; i < near.size(); ++i) {
      const double next = i + 1 < near.size() ? near[i + 1].first : near[0].first + period_of(curve);
      const double end = (near[i].second + next) / 2;
      set_poles(answer.curves.emplace_back(curve), {std::exchange(start, end), end});
    }
  }
  return bound(answer);
}

Intersection Unsimplified::best() const {
  for (std::optional<Made> made = in_floats(); made; made = make(Numbers{static_cast<int>(made->numbers) + 1})) {
    Intersection answer = on_nappes(std::move(made->answer));
    if (bound_or_open(answer)) return answer;
  }
  Intersection answer = on_nappes(exact());
  bound_or_open(answer);
  return answer;
}

}  // namespace segre::detail
