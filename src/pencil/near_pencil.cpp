#include "pencil/near_pencil.hpp"

#include "algebra/jet.hpp"
#include "geometry/clip.hpp"
#include "geometry/crossings.hpp"
#include "geometry/evaluate.hpp"
#include "geometry/exact_matrix.hpp"
#include "geometry/extrema.hpp"

#include "pencil/solver.hpp"

namespace segre::detail {
namespace {

/// What building and combining matrices of norm 1 may leave in their entries.
constexpr double matrix_rounding = 256 * epsilon;

/// How much a change that moves a surface by the limit may exceed limit / scale, in a matrix of norm 1.
constexpr double gate_margin = 256;

double norm(const Matrix<double>& m) { return sqrt(inner(m, m)); }

/// The degree of the whole lines and conics, among which a hyperbola is two curves. At 4, nothing is left.
int conic_degree(const Intersection& answer) {
  int sum = 0;
  for (const Curve& curve : answer.curves) {
    const bool half = curve.kind() == CurveKind::line || curve.kind() == CurveKind::hyperbola;
    if (Access::loop(curve) == nullptr) sum += curve.multiplicity() * (half ? 1 : 2);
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

NearPencil::Sample NearPencil::sample(const Curve& curve, double t) const {
  const Derivatives at = curve.derivatives(t);
  Sample result{t, at.point, at.first, {}, {}, gauge.gap(at.point)};
  for (const std::size_t i : {0, 1}) {
    result.gradients[i] = surfaces[i].gradient(at.point);
    result.rates[i] = (2 / frame.scale) * head(times(surfaces[i].matrix, homogeneous(at.first, 0)));
  }
  return result;
}

bool NearPencil::add_samples(const Curve& curve, const Sample& end, std::vector<Sample>& samples) const {
  if (!(end.gap <= gauge.region.limit) && !gauge.holds(end.point)) return false;
  // The gap is an equation's value over its gradient, so it has a narrow peak where that is small.
  const Sample& start = samples.back();
  const auto steady = [&](std::size_t i) {
    // Where a curve touches a singular line or turns at a cusp, the gradient dips and comes back.
    const double dip = square((end.t - start.t) / 4) * (end.rates[i] - start.rates[i]).squaredNorm();
    const double care = std::max(start.gap, end.gap) > gauge.region.limit / 2 ? 16 : 1;
    return care * std::max((end.gradients[i] - start.gradients[i]).squaredNorm(), dip) <=
           std::min(end.gradients[i].squaredNorm(), start.gradients[i].squaredNorm()) +
               square(gauge.region.limit / (8 * frame.scale) + matrix_rounding);
  };
  const double t = (start.t + end.t) / 2;
  const double close = gauge.region.limit / 8 + coordinate_rounding * max_norm(end.point);
  const double length =
      (end.point - start.point).norm() + (end.t - start.t) / 8 * (end.velocity - start.velocity).norm();
  if ((steady(0) && steady(1)) || length <= close || t <= start.t || t >= end.t) {
    samples.push_back(end);
    return true;
  }
  return add_samples(curve, sample(curve, t), samples) && add_samples(curve, end, samples);
}

bool NearPencil::holds_along(const Curve& curve, const std::vector<double>& parameters,
                             std::vector<Vector3>& points) const {
  const Region& region = gauge.region;
  // A conic is evaluated from its vertex, which may be too far away for the tolerance.
  const double farthest_vertex = region.limit / coordinate_rounding + 4 * region.farthest_from(Vector3::Zero());
  if (region.clips && max_norm(Access::vertex(curve)) > farthest_vertex) return false;
  std::vector<Sample> samples{sample(curve, parameters.front())};
  for (std::size_t i = 1; i < parameters.size(); ++i) {
    if (!add_samples(curve, sample(curve, parameters[i]), samples)) return false;
  }
  for (const Sample& at : samples) points.push_back(at.point);
  // A loop whose parameter is too coarse to find the walls is of no use.
  if (Access::loop(curve) != nullptr && Interval(parameters.front(), parameters.back()) != curve.domain()) {
    constexpr double coarsest = 1e-8;
    for (const Vector3& end : {samples.front().point, samples.back().point}) {
      if (abs(((end - region.center).cwiseAbs() - region.half).maxCoeff()) > region.limit + coarsest * region.radius())
        return false;
    }
  }
  // A narrow peak of the gap between two samples shows by its flanks.
  constexpr double suspect = 1e-3;
  constexpr int most_halvings = 30;
  const double noise = std::max(suspect * region.limit, coordinate_rounding * (max_norm(frame.origin) + frame.scale));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Sample& before = samples[i > 0 ? i - 1 : i];
    const Sample& after = samples[i + 1 < samples.size() ? i + 1 : i];
    if (samples[i].gap < std::max({noise, before.gap, after.gap})) continue;
    Sample peak = samples[i];
    double step = std::max(after.t - peak.t, peak.t - before.t);
    // A peak that is level at some spacing cannot rise much more.
    double flank = 0;
    for (int k = 0; k < most_halvings && flank < (peak.gap < region.limit / 4 ? 0.8 : 0.97) * peak.gap - noise; ++k) {
      step /= 2;
      flank = peak.gap;
      for (const double t : {std::max(peak.t - step, before.t), std::min(peak.t + step, after.t)}) {
        const Sample next = sample(curve, t);
        flank = std::min(flank, next.gap);
        if (next.gap > peak.gap) peak = next;
      }
    }
    if (!gauge.holds(peak.point)) return false;
    // A high one may have a twin.
    constexpr int steps = 32;
    for (int k = 1; k < steps && peak.gap > region.limit / 8; ++k) {
      if (!gauge.holds(curve.point(std::lerp(before.t, after.t, static_cast<double>(k) / steps)))) return false;
    }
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
  if (!holds) return false;
  // Where the surfaces touch, far less than the tolerance is enough to part them, so witnesses decide if they come
  // cheap.
  const double negligible = gauge.region.limit / (64 * frame.scale * square(1 + gauge.region.radius() / frame.scale));
  const auto rounding = [&](const Matrix<double>& change) {
    return norm(change) <= std::min(matrix_rounding, negligible);
  };
  if (proposal.answer.coincident) return true;
  // Rounding may decide whether a part of thin general quadrics is real, and it may hide a part of a curve that
  // hurries.
  const bool general = surfaces[0].natural.shape != Shape::plane && surfaces[1].natural.shape == Shape::general;
  const bool doubtful = proposal.answer.arithmetic == Arithmetic::wide ||
                        (general && conic_degree(proposal.answer) < 4 && !proposal.answer.type);
  if (doubtful && (proposal.answer.arithmetic == Arithmetic::wide || quartic_in_double() || quartic_in_twofold()))
    return stands_for_witnesses(proposal.answer);
  if (std::ranges::all_of(proposal.changes, rounding)) return true;
  if (witnesses_ || quartic_in_double()) return stands_for_witnesses(proposal.answer);

  // Otherwise nothing is missing if the surfaces have hardly moved anywhere in the region.
  constexpr double hardly = 1.0 / 1024;
  const double reach = hardly * gauge.region.limit / frame.scale;
  const auto unmoved = [&](std::size_t i) {
    const Matrix<double>& change = proposal.changes[i];
    if (rounding(change)) return true;
    // Along the axis of what is nearly two planes, the least change moves it far.
    if (points.empty() || norm(change) > hardly * abs(diagonalise(surfaces[i].matrix).values[2])) return false;
    std::vector<double> slopes;
    slopes.reserve(points.size());
    for (const Vector3& x : points) slopes.push_back(surfaces[i].slope(x));
    const auto median = slopes.begin() + static_cast<std::ptrdiff_t>(slopes.size() / 2);
    std::ranges::nth_element(slopes, median);
    return bound_over(change, frame, gauge.region) <= reach * (*median + reach);
  };
  return (unmoved(0) && unmoved(1)) || stands_for_witnesses(proposal.answer);
}

std::vector<Vector3>& NearPencil::witnesses() const {
  if (witnesses_) return *witnesses_;
  std::optional<Intersection> actual = quartic_in_double();
  if (!actual) actual = quartic_in_twofold();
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
  std::vector<std::vector<Chord>> chords;
  for (const Curve& arc : arcs) chords.push_back(gentle_chords(arc, arc.domain()));
  // The surfaces touch at a point if, moved on to the first, it is near the second.
  const auto apart = [&](const Vector3& x) { return surfaces[1].distance(surfaces[0].toward(x)); };
  const auto stood_for = [&](const Vector3& x) {
    const auto joined = [&](const Vector3& y, double allowance) {
      const double length = (y - x).norm();
      if (length <= 2 * region.limit) return true;
      // Surfaces that cross at a clear angle are not in contact, however thin they are.
      constexpr double most_drift = 1024;
      if (length > region.widest_contact(frame.scale) ||
          length * cross(unit(surfaces[0].gradient(x)), unit(surfaces[1].gradient(x))).norm() >
              most_drift * region.limit + allowance)
        return false;
      const int steps = square(length) < 64 * region.limit * frame.scale ? 3 : 8;
      // The longer a contact, the closer it must be.
      const double allowed = (length < region.plain_contact(frame.scale) ? 1.5 : 0.75) * region.limit;
      for (int k = 1; k < steps; ++k) {
        if (!(apart(x + (y - x) * k / steps) <= allowed)) return false;
      }
      return true;
    };
    for (std::size_t i = 0; i < arcs.size(); ++i) {
      if (joined(nearest_point(arcs[i], chords[i], x, region.limit / 4), 0)) return true;
    }
    // Where a surface that is thinner than the tolerance grazes the other, its normals point anywhere.
    const double grazing = answer.curves.empty() ? region.plain_contact(frame.scale) / 4 : 0;
    return std::ranges::any_of(answer.points, [&](const Point& point) {
      return region.admits(point.position) && joined(point.position, grazing);
    });
  };
  // A witness against one proposal is likely to speak against the next, so it is heard first.
  std::vector<Vector3>& all = witnesses();
  const auto against = std::ranges::find_if_not(all, stood_for);
  if (against != all.end()) std::rotate(all.begin(), against, against + 1);
  return against == all.end();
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
