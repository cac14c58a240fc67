#include "pencil/near_pencil.hpp"

#include "algebra/jet.hpp"
#include "geometry/clip.hpp"
#include "geometry/crossings.hpp"
#include "geometry/evaluate.hpp"
#include "geometry/exact_matrix.hpp"
#include "pencil/solver.hpp"
#include "pencil/witnesses.hpp"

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
bool NearPencil::each_arc(const Intersection& answer, Visit visit) const {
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
      if (!visit(curve, parameters)) return false;
    }
  }
  return true;
}

NearPencil::Sample NearPencil::sample(const Curve& curve, double t) const {
  spend(1);
  const Derivatives at = curve.derivatives(t);
  Sample result{t, at.point, at.first, {}, {}, gauge.gap(at.point)};
  for (const std::size_t i : {0, 1}) {
    result.gradients[i] = surfaces[i].gradient(at.point);
    result.rates[i] = (2 / frame.scale) * head(times(surfaces[i].matrix, homogeneous(at.first, 0)));
  }
  return result;
}

bool NearPencil::add_samples(const Curve& curve, const Sample& end, std::vector<Sample>& samples) const {
  // A curve that needs more than this runs along a singular line, where the gradient is all rounding.
  constexpr std::size_t most_samples = 1500;
  if (samples.size() > most_samples || (!(end.gap <= gauge.region.limit) && !gauge.holds(end.point))) return false;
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

auto NearPencil::traces_of(const Intersection& answer) const -> std::optional<std::vector<Trace>> {
  const Region& region = gauge.region;
  // A conic is evaluated from its vertex, which may be too far away for the tolerance.
  const double farthest_vertex = region.limit / coordinate_rounding + 4 * region.farthest_from(Vector3::Zero());
  const auto on_wall = [&](const Sample& end) {
    constexpr double coarsest = 1e-8;
    return abs(((end.point - region.center).cwiseAbs() - region.half).maxCoeff()) <=
           region.limit + coarsest * region.radius();
  };
  std::vector<Trace> traces;
  const bool holds = each_arc(answer, [&](const Curve& curve, const std::vector<double>& parameters) {
    if (region.clips && max_norm(Access::vertex(curve)) > farthest_vertex) return false;
    std::vector<Sample>& samples = traces.emplace_back(Trace{&curve, {}}).samples;
    samples.reserve(2 * parameters.size());
    samples.push_back(sample(curve, parameters.front()));
    for (std::size_t i = 1; i < parameters.size(); ++i) {
      if (!add_samples(curve, sample(curve, parameters[i]), samples)) return false;
    }
    // A loop whose parameter is too coarse to find the walls is of no use.
    return Access::loop(curve) == nullptr || Interval(parameters.front(), parameters.back()) == curve.domain() ||
           (on_wall(samples.front()) && on_wall(samples.back()));
  });
  return holds ? std::optional(std::move(traces)) : std::nullopt;
}

bool NearPencil::peaks_hold(const Trace& trace) const {
  const Region& region = gauge.region;
  const Curve& curve = *trace.curve;
  const std::vector<Sample>& samples = trace.samples;
  // A narrow peak of the gap between two samples shows by its flanks.
  constexpr double suspect = 1e-3;
  constexpr int most_halvings = 30;
  const double noise = std::max(suspect * region.limit, coordinate_rounding * (max_norm(frame.origin) + frame.scale));
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Sample& before = samples[i > 0 ? i - 1 : i];
    const Sample& after = samples[i + 1 < samples.size() ? i + 1 : i];
    if (samples[i].gap < std::max({noise, before.gap, after.gap})) continue;
    struct {
      double t;
      Vector3 point;
      double gap;
    } peak{samples[i].t, samples[i].point, samples[i].gap};
    double step = std::max(after.t - peak.t, peak.t - before.t);
    // A peak that is level at some spacing cannot rise much more.
    double flank = 0;
    for (int k = 0; k < most_halvings && flank < (peak.gap < region.limit / 4 ? 0.8 : 0.97) * peak.gap - noise; ++k) {
      step /= 2;
      spend(1);
      flank = peak.gap;
      for (const double t : {std::max(peak.t - step, before.t), std::min(peak.t + step, after.t)}) {
        const Vector3 point = curve.point(t);
        const double gap = gauge.gap(point);
        flank = std::min(flank, gap);
        if (gap > peak.gap) peak = {t, point, gap};
      }
    }
    if (!gauge.holds(peak.point)) return false;
    // A high one may have a twin, and a narrow one a narrow twin.
    const int steps = peak.gap > std::min(1.25 * samples[i].gap, region.limit / 2) ? 32 : 8;
    for (int k = 1; k < steps && peak.gap > region.limit / 8; ++k) {
      spend(k % 2);
      if (!gauge.holds(curve.point(std::lerp(before.t, after.t, static_cast<double>(k) / steps)))) return false;
    }
  }
  return true;
}

bool NearPencil::accepts(const Proposal& proposal) const {
  const Intersection& answer = proposal.answer;
  spend(20);
  const auto holds = [&](const Point& x) { return !gauge.region.admits(x.position) || gauge.holds(x.position); };
  if (!std::ranges::all_of(answer.points, holds)) return false;
  std::optional<Cover> cover;
  std::size_t heard = 0;
  const auto stands_for_first = [&](std::size_t count) {
    std::vector<Vector3>& all = witnesses();
    for (; heard < std::min(count, all.size()); ++heard) {
      spend(cover ? 4 : 30);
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
  if (general && conic_degree(answer) < 4 && !answer.type &&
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
  // Each with how firmly the surfaces cross there.
  std::vector<std::pair<double, Vector3>> found;
  const double spacing = std::min(frame.scale, gauge.region.radius()) / 64;
  Vector3 heading = Vector3::Zero();
  each_arc(*actual, [&](const Curve& curve, const std::vector<double>& parameters) {
    int firm_run = 0;
    for (const double t : parameters) {
      const Vector3 x = curve.point(t);
      const double step = t == parameters.front() ? infinity : (x - found.back().second).norm();
      if (step < 16 * gauge.region.limit) continue;
      const std::array gradients{surfaces[0].gradient(x), surfaces[1].gradient(x)};
      const Vector3 tangent = cross(gradients[0], gradients[1]);
      // An answer is most likely to lack the tip of a hairpin.
      if (step < spacing && unit(tangent).dot(heading) > 0.5) continue;
      // Where the surfaces cross firmly, a curve that holds is kept in a narrow tube round theirs, and must follow it.
      const auto [least, most] = std::minmax({gradients[0].norm(), gradients[1].norm()});
      const bool firm = tangent.squaredNorm() * frame.scale > 256 * gauge.region.limit * least * square(most);
      firm_run = firm ? firm_run + 1 : 0;
      if (firm_run % 4 != 0 && step < infinity) continue;
      found.emplace_back(tangent.squaredNorm(), x);
      heading = unit(tangent);
    }
    return true;
  });
  std::ranges::sort(found, {}, &std::pair<double, Vector3>::first);
  std::vector<Vector3>& points = witnesses_.emplace();
  for (const auto& witness : found) points.push_back(witness.second);
  return points;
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
