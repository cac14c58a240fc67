// How far a proposal strays from the two surfaces.
#include "geometry/curves/clip.hpp"
#include "geometry/curves/crossings.hpp"
#include "geometry/curves/sample.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {

bool NearPencil::each_arc(const Intersection& answer, const ArcVisitor& visit) const {
  const Box box = gauge.region.box();
  for (const Curve& curve : answer.curves) {
    const Loop* loop = loop_of(curve);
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
    return abs(region.depth(end.point)) <= region.limit + coarsest * region.radius();
  };
  std::vector<Trace> traces;
  const bool holds = each_arc(answer, [&](const Curve& curve, const std::vector<double>& parameters) {
    if (region.clips && max_norm(vertex_of(curve)) > farthest_vertex) return false;
    std::vector<Sample>& samples = traces.emplace_back(Trace{&curve, {}}).samples;
    samples.reserve(2 * parameters.size());
    samples.push_back(sample(curve, parameters.front()));
    for (std::size_t i = 1; i < parameters.size(); ++i) {
      if (!add_samples(curve, sample(curve, parameters[i]), samples)) return false;
    }
    // A loop whose parameter is too coarse to find the walls is of no use.
    return loop_of(curve) == nullptr || Interval(parameters.front(), parameters.back()) == curve.domain() ||
           (on_wall(samples.front()) && on_wall(samples.back()));
  });
  return holds ? std::optional(std::move(traces)) : std::nullopt;
}

bool NearPencil::peaks_hold(const Trace& trace) const {
  const double limit = gauge.region.limit;
  const Curve& curve = *trace.curve;
  const std::vector<Sample>& samples = trace.samples;
  // A narrow peak of the gap between two samples shows by its flanks.
  constexpr double suspect = 1e-3;
  // More high peaks than this are rounding. Ripples on a level gap are harmless, but spikes are too rough to trust.
  constexpr int most_peaks = 32;
  int ripples = 0;
  int spikes = 0;
  const double magnitude = max_norm(frame.origin) + frame.scale;
  for (std::size_t i = 0; i < samples.size(); ++i) {
    const Sample& before = samples[i > 0 ? i - 1 : i];
    const Sample& after = samples[i + 1 < samples.size() ? i + 1 : i];
    const double noise =
        std::max(suspect * limit, coordinate_rounding * std::max(magnitude, max_norm(samples[i].point)));
    if (samples[i].gap < std::max({noise, before.gap, after.gap})) continue;
    const Peak peak = climb(curve, {samples[i].t, samples[i].point, samples[i].gap}, {before.t, after.t}, noise);
    if (!gauge.holds(peak.point)) return false;
    if (peak.gap <= limit / 8) continue;
    const bool ripple = peak.gap - std::min(before.gap, after.gap) < limit / 16;
    if (ripple && ++ripples > most_peaks) continue;
    if (!ripple && ++spikes > most_peaks) return false;
    // A high one may have a twin, and a narrow one a narrow twin.
    const int steps = peak.gap > std::min(1.25 * samples[i].gap, limit / 2) ? 32 : 8;
    for (int k = 1; k < steps; ++k) {
      spend(k % 2);
      if (!gauge.holds(curve.point(std::lerp(before.t, after.t, static_cast<double>(k) / steps)))) return false;
    }
  }
  return true;
}

auto NearPencil::climb(const Curve& curve, Peak peak, const Interval& range, double noise) const -> Peak {
  constexpr int most_halvings = 30;
  const double limit = gauge.region.limit;
  double step = std::max(range.second - peak.t, peak.t - range.first);
  double flank = 0;
  int falls = 0;
  // A peak that is level at some spacing cannot rise much more.
  const auto level = [&] { return !(flank < (peak.gap < limit / 4 ? 0.8 : 0.97) * peak.gap - noise); };
  // The flanks of a peak rise as they close in. Those of a spike of rounding do not.
  const auto spike = [&] { return falls >= 3 && peak.gap <= limit / 2; };
  for (int k = 0; k < most_halvings && !level() && !spike(); ++k) {
    step /= 2;
    spend(1);
    const double farther = std::exchange(flank, peak.gap);
    for (const double t : {std::max(peak.t - step, range.first), std::min(peak.t + step, range.second)}) {
      const Vector3 point = curve.point(t);
      const double gap = gauge.gap(point);
      flank = std::min(flank, gap);
      if (gap > peak.gap) peak = {t, point, gap};
    }
    falls += static_cast<int>(flank < farther);
  }
  return peak;
}

}  // namespace segre::detail
