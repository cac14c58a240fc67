#include "quadrics/snap/local_pencil.hpp"

#include "numeric/numbers/jet.hpp"
#include "quadrics/exact/solve.hpp"
#include "quadrics/snap/contacts.hpp"

namespace segre::detail {
namespace {

/// How much a change that moves a surface by the limit may exceed limit / scale, in a matrix of norm 1.
constexpr double gate_margin = 256;

double norm(const Matrix<double>& m) { return sqrt(inner(m, m)); }

/// Whether the semi-latus rectum of a conic is below the limit. Then rounding decides where it ends.
bool thin(const Curve& curve, double limit) {
  const ConicFrame conic(curve);
  return conic.y.squaredNorm() < limit * conic.x.norm();
}

/// The degree of the whole lines and plain conics, among which a hyperbola is two curves. At 4, nothing is left.
int conic_degree(const Intersection& answer, double limit) {
  int sum = 0;
  for (const Curve& curve : answer.curves) {
    const bool half = curve.kind() == CurveKind::line || curve.kind() == CurveKind::hyperbola;
    if (loop_of(curve) == nullptr && !thin(curve, limit)) sum += curve.multiplicity() * (half ? 1 : 2);
  }
  return sum;
}

}  // namespace

NearPencil::NearPencil(const std::array<Implicit, 2>& pair, const Region& region)
    : surfaces(pair),
      frame(pair[0].frame),
      gauge{.general = &pair, .region = region},
      pencil(pair[0].matrix, pair[1].matrix),
      det(determinant(pencil.a, pencil.b)) {
  constexpr double widest = 1e-2;
  // Over a region smaller than the frame, a surface can change more without moving.
  const double zoom = std::max(1.0, frame.scale / (region.radius() + region.limit));
  gate = std::min(widest, gate_margin * square(zoom) * region.limit / frame.scale + matrix_rounding);
}

NearPencil::Member NearPencil::at(double angle) const {
  const auto [u, v] = rotation(angle);
  const double second = v == 0 ? 0 : v / pencil.apart;
  return {pencil.at(u, v), {u - second * pencil.along, second}};
}

bool NearPencil::accepts(const Proposal& proposal) const {
  const Intersection& answer = proposal.answer;
  spend(proposal_effort);
  const auto holds = [&](const Point& x) { return !gauge.region.admits(x.position) || gauge.holds(x.position); };
  if (!std::ranges::all_of(answer.points, holds)) return false;
  std::optional<Cover> cover;
  std::size_t heard = 0;
  const auto stands_for_first = [&](std::size_t count) {
    std::vector<Vector3>& all = witnesses();
    for (; heard < std::min(count, all.size()); ++heard) {
      spend(cover ? witness_effort : cover_effort);
      if ((cover ? *cover : cover.emplace(answer, surfaces, gauge.region)).stands_for(all[heard])) continue;
      // A witness against one proposal is likely to speak against the next.
      const auto against = all.begin() + static_cast<std::ptrdiff_t>(heard);
      std::rotate(all.begin(), against, against + 1);
      return false;
    }
    return true;
  };
  // The quickest tests come first. Witnesses are quick once they have been found.
  constexpr std::size_t few = 8;
  const bool known = witnesses_.has_value();
  if (known && needs_witnesses(proposal, {}) && !stands_for_first(few)) return false;
  const std::optional<std::vector<Trace>> traces = traces_of(answer);
  if (!traces) return false;
  const auto peaks = [&] { return std::ranges::all_of(*traces, [&](const Trace& arc) { return peaks_hold(arc); }); };
  if (!known && !peaks()) return false;
  if (needs_witnesses(proposal, *traces) && !stands_for_first(witnesses().size())) return false;
  return !known || peaks();
}

bool NearPencil::keep_with_wall_point(Proposal& proposal, Intersection& out) const {
  const Region& region = gauge.region;
  if (!region.clips || !witnesses_ || !proposal.answer.curves.empty() || enters(proposal.answer, region)) return false;
  const auto on_wall = [&](const Vector3& x) { return region.depth(x) <= region.limit; };
  if (std::ranges::none_of(*witnesses_, on_wall)) return false;
  Vector3 offset = Vector3::Zero();
  for (const Vector3& x : *witnesses_) offset += x - witnesses_->front();
  add_point(proposal.answer, witnesses_->front() + offset / static_cast<double>(witnesses_->size()));
  return keep(proposal, out);
}

bool NearPencil::needs_witnesses(const Proposal& proposal, const std::vector<Trace>& traces) const {
  const Intersection& answer = proposal.answer;
  // Where the surfaces touch, far less than the tolerance is enough to part them, so witnesses decide if they come
  // cheap.
  const double negligible = gauge.region.limit / (64 * frame.scale * square(1 + gauge.region.radius() / frame.scale));
  const auto rounding = [&](const Matrix<double>& change) {
    return norm(change) <= std::min(matrix_rounding, negligible);
  };
  if (answer.coincident) return false;
  // Rounding may hide a part of a curve that hurries, and decide whether a part of thin general quadrics is real.
  if (answer.arithmetic == Arithmetic::wide) return true;
  const bool general = surfaces[0].natural.shape != Shape::plane && surfaces[1].natural.shape == Shape::general;
  if (general && conic_degree(answer, gauge.region.limit) < 4 && !answer.type &&
      (witnesses_ || quartic_in_double() || quartic_in_twofold()))
    return true;
  if (std::ranges::all_of(proposal.changes, rounding)) return false;
  if (witnesses_ || quartic_in_double()) return true;

  // Otherwise nothing is missing if the surfaces have hardly moved anywhere in the region.
  constexpr double hardly = 1.0 / 1024;
  const double reach = hardly * gauge.region.limit / frame.scale;
  const auto unmoved = [&](std::size_t i) {
    const Matrix<double>& change = proposal.changes[i];
    if (rounding(change)) return true;
    // Along the axis of what is nearly two planes, the least change moves it far.
    if (norm(change) > hardly * abs(diagonalise(surfaces[i].matrix).values[2])) return false;
    std::vector<double> slopes;
    for (const Point& point : answer.points) {
      if (gauge.region.admits(point.position)) slopes.push_back(surfaces[i].slope(point.position));
    }
    for (const Trace& trace : traces) {
      for (const Sample& at : trace.samples) slopes.push_back(at.gradients[i].norm());
    }
    if (slopes.empty()) return false;
    const auto median = slopes.begin() + static_cast<std::ptrdiff_t>(slopes.size() / 2);
    std::ranges::nth_element(slopes, median);
    return bound_over(change, frame, gauge.region) <= reach * (*median + reach);
  };
  return !unmoved(0) || !unmoved(1);
}

bool solve_within_tolerance(const std::array<Implicit, 2>& surfaces, const Region& region, Intersection& out) {
  // 0 = 0 is no surface to measure against.
  if (all_zero(surfaces[0].matrix) || all_zero(surfaces[1].matrix)) return false;
  const NearPencil near(surfaces, region);
  Proposal plain;
  if (const Implicit& first = surfaces[0]; first.natural.shape == Shape::plane) {
    Point4<double> plane = first.matrix[3];
    plane[3] /= 2;
    cut(plane, surfaces[1], near.gauge, 1, plain.answer);
    return near.keep(plain, out);
  }
  if (propose_same_surface(near, out) || propose_planes(near, out) || propose_common_line(near, out) ||
      propose_singular_point(near, out))
    return true;
  if (std::optional<Intersection> smooth = near.quartic_in_double()) {
    plain.answer = *std::move(smooth);
    if (near.keep(plain, out)) return true;
  }
  const std::optional<Intersection>& in_pieces = near.quartic_in_twofold();
  if (in_pieces) out = *in_pieces;
  return in_pieces.has_value();
}
}  // namespace segre::detail
