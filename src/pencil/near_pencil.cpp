#include "pencil/near_pencil.hpp"

#include "algebra/jet.hpp"
#include "geometry/clip.hpp"
#include "geometry/crossings.hpp"
#include "geometry/evaluate.hpp"
#include "geometry/exact_matrix.hpp"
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

/// Where a quartic hurries, rounding puts its crossings with a wall out by epsilon over its clearance.
constexpr double least_usable_clearance = 1e-11;

double norm(const Matrix<double>& m) { return sqrt(inner(m, m)); }

/// Rounding can hide from clipping a passage that a loop runs through in very little of its parameter. This follows the
/// loop's homogeneous coordinates, which nearly vanish in such a passage, and looks for a point that is astray.
class LostPassage {
 public:
  LostPassage(const Curve& curve, const Frame& frame, const Region& region)
      : loop_(*Access::loop(curve)),
        frame_(frame),
        box_(region.box()),
        walls_{.box = &box_, .slack = region.limit},
        spans_(spans_inside(curve, walls_)),
        knots_(knots_in(curve, curve.domain())) {
    // The root of a discriminant has half the digits, so a passage can hide where the coordinates are this small.
    constexpr double least_size = 1e-6;
    for (const double t : knots_) noise_ = std::max(noise_, least_size * coordinates(t).norm());
  }

  [[nodiscard]] bool found() const {
    for (std::size_t i = 1; i < knots_.size(); ++i) {
      if (between({knots_[i - 1], knots_[i]}, coordinates(knots_[i - 1]), coordinates(knots_[i]))) return true;
    }
    return false;
  }

 private:
  [[nodiscard]] Vector4 coordinates(double t) const {
    Vector4 x = to_eigen(homogeneous_point(loop_, t));
    x[3] *= frame_.scale;
    return x;
  }

  [[nodiscard]] bool between(const Interval& range, const Vector4& start, const Vector4& end) const {
    constexpr double longest_step = 0.25;
    constexpr double finest = 1e-13;
    if ((start - end).norm() < longest_step * std::min(start.norm(), end.norm()) || half_width(range) < finest)
      return false;
    const double t = middle(range);
    const Vector4 mid = coordinates(t);
    const auto covers = [&](const Interval& span) { return wrapped(t, span.first, period_of(loop_)) <= span.second; };
    const Vector3 x = origin_of(loop_) + frame_.scale / mid[3] * mid.head<3>();
    const double depth = walls_.depth(x);
    if (mid.norm() < noise_) return true;
    const double doubt = 2 * walls_.slack + sqrt(epsilon) * frame_.scale;
    return (abs(depth) > doubt && (depth > 0) != std::ranges::any_of(spans_, covers)) ||
           between({range.first, t}, start, mid) || between({t, range.second}, mid, end);
  }

  const Loop& loop_;
  const Frame& frame_;

  Box box_;
  Walls walls_;
  Spans spans_;
  std::vector<double> knots_;
  double noise_ = 0;
};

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

template <class Visit>
void NearPencil::each_arc(const Intersection& answer, Visit visit) const {
  const Box box = gauge.region.box();
  for (const Curve& curve : answer.curves) {
    const Loop* loop = Access::loop(curve);
    const bool whole = !gauge.region.clips && curve.closed() && (loop == nullptr || poles_of(*loop).empty());
    for (const Interval& span :
         whole ? Spans{curve.domain()} : spans_inside(curve, {.box = &box, .slack = gauge.region.limit})) {
      const std::vector<double> knots = knots_in(curve, span);
      const int steps = knots.size() < 4 ? 6 : 2;
      std::vector<double> parameters;
      for (std::size_t i = 1; i < knots.size(); ++i) {
        for (int k = 0; k < steps; ++k)
          parameters.push_back(std::lerp(knots[i - 1], knots[i], static_cast<double>(k) / steps));
      }
      parameters.push_back(span.second);
      visit(curve, parameters);
    }
  }
}

bool NearPencil::holds_along(const Curve& curve, const std::vector<double>& parameters,
                             std::vector<Vector3>& points) const {
  const Region& region = gauge.region;
  std::vector<double> gaps;
  for (const double t : parameters) {
    gaps.push_back(gauge.gap(points.emplace_back(curve.point(t))));
    if (!(gaps.back() <= region.limit) && !gauge.holds(points.back())) return false;
  }
  // A loop whose parameter is too coarse to find the walls is of no use.
  if (Access::loop(curve) != nullptr && Interval(parameters.front(), parameters.back()) != curve.domain()) {
    constexpr double coarsest = 1e-8;
    for (const Vector3& end : {points.back(), points[points.size() - parameters.size()]}) {
      if (abs(((end - region.center).cwiseAbs() - region.half).maxCoeff()) > region.limit + coarsest * region.radius())
        return false;
    }
  }
  // Near a singular point of a surface the gap has a narrow peak, whose flanks the samples show.
  constexpr double suspect = 1e-3;
  constexpr int halvings = 14;
  for (std::size_t i = 0; i < gaps.size(); ++i) {
    const std::size_t before = i > 0 ? i - 1 : i;
    const std::size_t after = i + 1 < gaps.size() ? i + 1 : i;
    if (gaps[i] < suspect * region.limit || gaps[i] < gaps[before] || gaps[i] < gaps[after]) continue;
    std::pair<double, double> peak(gaps[i], parameters[i]);
    double step = std::max(parameters[after] - parameters[i], parameters[i] - parameters[before]);
    for (int k = 0; k < halvings; ++k) {
      step /= 2;
      const std::pair<double, double> last = peak;
      for (const double t :
           {std::max(last.second - step, parameters[before]), std::min(last.second + step, parameters[after])}) {
        peak = std::max(peak, {gauge.gap(curve.point(t)), t});
      }
      if (k > 1 && peak.first < 1.01 * gaps[i] && peak.first < region.limit / 2) break;
    }
    if (!gauge.holds(curve.point(peak.second))) return false;
  }
  return true;
}

bool NearPencil::accepts(const Proposal& proposal) const {
  std::vector<Vector3> points;
  for (const Point& point : proposal.answer.points) {
    if (gauge.region.admits(point.position)) points.push_back(point.position);
  }
  bool holds = std::ranges::all_of(points, [&](const Vector3& x) { return gauge.holds(x); });
  each_arc(proposal.answer, [&](const Curve& curve, const std::vector<double>& parameters) {
    holds = holds && holds_along(curve, parameters, points);
  });
  const auto loses_passage = [&](const Curve& curve) {
    return Access::loop(curve) != nullptr && LostPassage(curve, frame, gauge.region).found();
  };
  if (!holds || std::ranges::any_of(proposal.answer.curves, loses_passage)) return false;

  // Where the surfaces touch, far less than the tolerance is enough to part them, so witnesses decide if they come
  // cheap.
  const auto rounding = [](const Matrix<double>& change) { return norm(change) <= matrix_rounding; };
  if (proposal.answer.coincident || std::ranges::all_of(proposal.changes, rounding)) return true;
  if (witnesses_ || quartic()) return stands_for_witnesses(proposal.answer);

  // Otherwise nothing is missing if the surfaces have hardly moved anywhere in the region.
  constexpr double hardly = 1.0 / 1024;
  const double reach = hardly * gauge.region.limit / frame.scale;
  const auto unmoved = [&](std::size_t i) {
    const Matrix<double>& change = proposal.changes[i];
    if (rounding(change)) return true;
    if (points.empty()) return false;
    std::vector<double> slopes;
    slopes.reserve(points.size());
    for (const Vector3& x : points) slopes.push_back(surfaces[i].slope(x));
    const auto median = slopes.begin() + static_cast<std::ptrdiff_t>(slopes.size() / 2);
    std::ranges::nth_element(slopes, median);
    return bound_over(change, frame, gauge.region) <= reach * (*median + reach);
  };
  return (unmoved(0) && unmoved(1)) || stands_for_witnesses(proposal.answer);
}

const std::vector<Vector3>& NearPencil::witnesses() const {
  if (witnesses_) return *witnesses_;
  std::optional<Intersection> actual = quartic();
  if (!actual) {
    const auto in_world = [&](const Implicit& surface) {
      const Frame back{-frame.origin / frame.scale, 1 / frame.scale};
      return ExactMatrix::of(map_entries(surface.matrix, Fraction::of)).in(back).quadric();
    };
    solve_exactly(in_world(surfaces[0]), in_world(surfaces[1]), frame, gauge.region, actual.emplace());
  }
  std::vector<Vector3>& points = witnesses_.emplace();
  each_arc(*actual, [&](const Curve& curve, const std::vector<double>& parameters) {
    constexpr double spacing = 1.0 / 64;
    for (const double t : parameters) {
      const Vector3 x = curve.point(t);
      if (t == parameters.front() ||
          (x - points.back()).norm() > spacing * std::min(frame.scale, gauge.region.radius()))
        points.push_back(x);
    }
  });
  return points;
}

bool NearPencil::stands_for_witnesses(const Intersection& answer) const {
  const Region& region = gauge.region;
  const Box wider{region.center - 2 * region.half, region.center + 2 * region.half};
  auto arcs = answer.curves;
  clip(arcs, {.box = &wider, .slack = region.limit});
  // A contact that is wider than this is a curve of its own.
  const double widest_contact = region.radius() / 8 + 64 * sqrt(region.limit * frame.scale);
  // The surfaces touch at a point if, moved on to the first, it is near the second.
  const auto in_contact = [&](const Vector3& x) {
    return surfaces[1].distance(surfaces[0].toward(x)) <= 2 * region.limit;
  };
  return std::ranges::all_of(witnesses(), [&](const Vector3& x) {
    const auto joined = [&](const Vector3& y) {
      return (y - x).norm() <= widest_contact && std::ranges::all_of(std::array{0.25, 0.5, 0.75}, [&](double share) {
               return in_contact(x + share * (y - x));
             });
    };
    return std::ranges::any_of(
               answer.points,
               [&](const Point& point) { return region.admits(point.position) && joined(point.position); }) ||
           std::ranges::any_of(arcs, [&](const Curve& arc) { return joined(arc.point(arc.nearest_parameter(x))); });
  });
}

std::optional<Intersection> NearPencil::quartic() const {
  constexpr double least_strength = 1e-9;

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
  if (!rulings || clearance(*rulings) < least_usable_clearance) return std::nullopt;
  const RealPart part = add_loops(*rulings, frame, answer);
  answer.type = {ComplexType::smooth_quartic, infinite ? RealPart::two_infinite_loops : part};
  return answer;
}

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
