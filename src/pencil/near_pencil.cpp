#include "pencil/near_pencil.hpp"

#include "algebra/jet.hpp"
#include "geometry/clip.hpp"
#include "geometry/crossings.hpp"
#include "geometry/sample.hpp"
#include "pencil/focus.hpp"
#include "pencil/smooth.hpp"
#include "pencil/solver.hpp"

namespace segre::detail {
namespace {

/// What building and combining matrices of norm 1 may leave in their entries.
constexpr double matrix_rounding = 256 * epsilon;

/// How much a change that moves a surface by the limit may exceed limit / scale, in a matrix of norm 1.
constexpr double gate_margin = 256;

double norm(const Matrix<double>& m) { return sqrt(inner(m, m)); }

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

std::vector<Vector3> NearPencil::samples(const Intersection& answer) const {
  const Box box = gauge.region.box();
  std::vector<Vector3> points;
  for (const Curve& curve : answer.curves) {
    const Loop* loop = Access::loop(curve);
    const bool whole = !gauge.region.clips && curve.closed() && (loop == nullptr || poles_of(*loop).empty());
    for (const Interval& span :
         whole ? Spans{curve.domain()} : spans_inside(curve, {.box = &box, .slack = gauge.region.limit})) {
      const std::vector<double> knots = knots_in(curve, span);
      const int steps = knots.size() < 4 ? 6 : 2;
      for (std::size_t i = 1; i < knots.size(); ++i) {
        for (int k = 0; k < steps; ++k)
          points.push_back(curve.point(std::lerp(knots[i - 1], knots[i], static_cast<double>(k) / steps)));
      }
      points.push_back(curve.point(span.second));
    }
  }
  for (const Point& point : answer.points) {
    if (gauge.region.admits(point.position)) points.push_back(point.position);
  }
  return points;
}

bool NearPencil::accepts(const Proposal& proposal) const {
  const std::vector<Vector3> points = samples(proposal.answer);
  if (!std::ranges::all_of(points, [&](const Vector3& x) { return gauge.holds(x); })) return false;

  // Nothing is missing if neither surface has moved anywhere in the region...
  const double reach = gauge.region.limit / frame.scale;
  const auto unmoved = [&](std::size_t i) {
    const Matrix<double>& change = proposal.changes[i];
    if (norm(change) * pencil.apart <= matrix_rounding) return true;
    if (points.empty()) return false;
    std::vector<double> slopes;
    for (const Vector3& x : points) slopes.push_back(surfaces[i].slope(x));
    const auto median = slopes.begin() + static_cast<std::ptrdiff_t>(slopes.size() / 2);
    std::ranges::nth_element(slopes, median);
    return bound_over(change, frame, gauge.region) <= reach * (*median + reach);
  };
  if (unmoved(0) && unmoved(1)) return true;

  // ...or at least not along the curve in which they truly meet.
  const std::optional<Intersection> actual = quartic();
  if (!actual) return std::max(norm(proposal.changes[0]), norm(proposal.changes[1])) <= 4 * reach;
  const std::vector<Vector3> witnesses = samples(*actual);
  if (points.empty() && !proposal.answer.coincident && !witnesses.empty()) return false;
  return std::ranges::all_of(witnesses, [&](const Vector3& x) {
    const Point4<double> y = homogeneous(frame.to_local(x), 1);
    const auto stays = [&](std::size_t i) {
      return abs(polar(proposal.changes[i], y, y)) <=
             2 * reach * (surfaces[i].slope(x) + reach) + matrix_rounding * dot(y, y);
    };
    return stays(0) && stays(1);
  });
}

std::optional<Intersection> NearPencil::quartic() const {
  constexpr double least_strength = 1e-9;
  constexpr double least_clearance = 64 * epsilon;
  Intersection answer;
  std::optional<Rulings<double>> rulings;
  bool infinite = false;
  if (surfaces[0].natural.shape != Shape::general && surfaces[1].natural.shape != Shape::general) {
    const Natural& carrier = carrier_of(surfaces[0].natural, surfaces[1].natural);
    rulings = natural_rulings(carrier, surfaces[&carrier == &surfaces[0].natural ? 1 : 0].matrix, frame);
  } else {
    RuledMember member(pencil);
    if (member.strength * pencil.apart < least_strength) return std::nullopt;
    if (member.definite) return answer;
    rulings = std::move(member.rulings);
    infinite = member.all_ruled;
  }
  if (!rulings || clearance(*rulings) < least_clearance) return std::nullopt;
  const RealPart part = add_loops(*rulings, frame, answer);
  answer.type = {ComplexType::smooth_quartic, infinite ? RealPart::two_infinite_loops : part};
  return answer;
}

bool add_plain_quartic(const Natural& a, const Natural& b, const Frame& frame, double limit, Intersection& out) {
  constexpr double margin = 64;
  const Natural& carrier = carrier_of(a, b);
  const Rulings<double> rulings =
      natural_rulings(carrier, tidy<double>(local_matrix(&carrier == &a ? b : a, frame)), frame);
  // Rounding moves the curve by epsilon over the clearance.
  const double reach = limit / frame.scale;
  if (!(clearance(rulings) > margin * std::max(reach, epsilon / reach))) return false;
  out.type = {ComplexType::smooth_quartic, add_loops(rulings, frame, out)};
  return true;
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
  } else if (propose_same_surface(near, out) || propose_planes(near, out) || propose_common_line(near, out) ||
             propose_singular_point(near, out)) {
    return true;
  } else if (std::optional<Intersection> smooth = near.quartic()) {
    plain.answer = *std::move(smooth);
  } else {
    return false;
  }
  return near.keep(plain, out);
}

}  // namespace segre::detail
