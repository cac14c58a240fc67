#include "spline/hermite.hpp"

#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "numeric/numbers/lanes.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

constexpr std::size_t fit_degree = 7;

/// A span also passes through the function this far to either side of its middle. Its error is then a multiple of
/// x³(1 − x)³((x − ½)² − offset²), whose three peaks, at the middle and at `peak_offset` from it, are equal.
constexpr double node_offset = 0.138;
constexpr double peak_offset = 0.277;

/// The error between the samples may be this much larger than at them.
constexpr double unseen = 1.5;

/// Where a span is measured, as shares of its range. The first two are its nodes.
using Shares = SmallVector<double, 16>;

Shares shares_of(const FitSource& source, const Interval& range) {
  const auto [first, last] = range;
  Shares shares{0.5 - node_offset, 0.5 + node_offset, 0.5 - peak_offset, 0.5, 0.5 + peak_offset};
  for (auto mark = std::ranges::upper_bound(source.marks, first); mark != source.marks.end() && *mark < last; ++mark)
    shares.push_back((*mark - first) / (last - first));
  return shares;
}

/// Where vector instructions serve, they come in whole sets of lanes.
SmallVector<Vector3, 16> points_at(const Curve& curve, const Interval& range, Shares parameters) {
  for (double& t : parameters) t = range.first + t * (range.second - range.first);
  while (curve.get_if<SmoothQuartic>() != nullptr && !curve.poles() && parameters.size() % Lanes::count != 0)
    parameters.push_back(range.first);
  SmallVector<Vector3, 16> points(parameters.size());
  curve.points({parameters.data(), parameters.size()}, {points.data(), points.size()});
  return points;
}

/// The span between two ends that passes through the function at its nodes, and its error.
std::pair<HermiteSpan, double> span_through(const FitSource& source, const Interval& range, const Derivatives& start,
                                            const Derivatives& end) {
  const Shares shares = shares_of(source, range);
  const auto points = source.curve != nullptr ? points_at(*source.curve, range, shares) : SmallVector<Vector3, 16>();
  const auto parameter = [&](std::size_t k) { return std::lerp(range.first, range.second, shares[k]); };
  std::pair result(HermiteSpan(range, start, end, fit_degree), 0.0);
  auto& [span, worst] = result;
  span.points[3] = span.points[4] = start.point;
  std::array<Vector3, 2> rest;
  for (std::size_t k = 0; k < 2; ++k) {
    rest[k] = points.empty() ? source.value(parameter(k), HermiteSpan(range, start, end, 5).at(shares[k])) : points[k];
    rest[k] -= span.at(shares[k]);
  }
  // The two middle Bernstein functions are 35 (x (1 − x))³ (½ ± offset) at the nodes.
  constexpr double product = 0.25 - node_offset * node_offset;
  constexpr double common = 35 * product * product * product;
  const Vector3 mean = (rest[0] + rest[1]) / (2 * common);
  const Vector3 lean = (rest[0] - rest[1]) / (4 * node_offset * common);
  span.points[3] += mean + lean;
  span.points[4] += mean - lean;
  for (std::size_t k = 2; k < shares.size(); ++k) {
    const Vector3 fitted = span.at(shares[k]);
    const double error = points.empty() ? source.error(parameter(k), fitted)
                                        : (points[k] - fitted).norm() - 8 * coordinate_rounding * max_norm(fitted);
    worst = std::isnan(error) ? infinity : std::max(worst, unseen * error);
  }
  return result;
}

/// The noise of the function's values, if that is what makes a span's error; otherwise 0. It is the error of spans so
/// short that the function is a polynomial over them. A corner may lie in one of them, but not in both.
double noise_in(const FitSource& source, const HermiteSpan& span, double error) {
  // The error of interpolation falls as the eighth power of the length, here by 2^64.
  constexpr double probe = 1.0 / 256;
  double least = infinity;
  for (const double share : {0.25, 0.75}) {
    const auto at = [&](double x) { return std::lerp(span.range.first, span.range.second, x); };
    const auto jet = [&](double x) { return source.derivatives(at(x), span.at(x)); };
    least =
        std::min(least, span_through(source, {at(share), at(share + probe)}, jet(share), jet(share + probe)).second);
  }
  // Any other error is in proportion to the length at least. Values that have lost half their digits are wrong.
  return least >= sqrt(probe) * error && least <= sqrt(epsilon) * source.magnitude ? least : 0;
}

bool same_rates(const Derivatives& a, const Derivatives& b, double step, double tolerance) {
  return step * ((a.first - b.first).norm() + step * (a.second - b.second).norm()) <= tolerance / 64;
}

}  // namespace

HermiteSpan::HermiteSpan(const Interval& over, const Derivatives& start, const Derivatives& end, std::size_t degree)
    : range(over) {
  const auto n = static_cast<double>(degree);
  const double step = (over.second - over.first) / n;
  const double bend = square(step) * n / (n - 1);
  points.resize(degree + 1);
  Vector3* first = points.data();
  Vector3* last = first + degree;
  std::fill(first, last - 2, start.point);
  first[1] = start.point + step * start.first;
  first[2] = start.point + (2 * step * start.first + bend * start.second);
  last[-2] = end.point - (2 * step * end.first - bend * end.second);
  last[-1] = end.point - step * end.first;
  last[0] = end.point;
}

Vector3 HermiteSpan::at(double share) const {
  const std::span<const double> weights = binomials(points.size() - 1);
  Vector3 total = Vector3::Zero();
  double power = 1;
  for (std::size_t k = 1; k < points.size(); ++k) {
    power *= share;
    total = (1 - share) * total + (weights[k] * power) * (points[k] - points[0]);
  }
  return points[0] + total;
}

// At a smooth joint the knot is repeated degree − 2 times. The inner Bézier points are then control points, and so is
// the blossom at the joint and its two neighbours.
NurbsCurve spline_of(const std::vector<HermiteSpan>& spans, bool periodic) {
  const std::size_t degree = spans.front().points.size() - 1;
  NurbsCurve curve{.degree = static_cast<int>(degree), .periodic = periodic};
  curve.knots.reserve((spans.size() + 2) * degree);
  curve.points.reserve((spans.size() + 1) * degree);
  const auto joint = [&](const HermiteSpan& before, const HermiteSpan& after) -> Vector3 {
    // From the longer span, so that nothing is magnified.
    const double ratio = half_width(before.range) / half_width(after.range);
    const Vector3& near = ratio < 1 ? after.points[1] : before.points[degree - 1];
    return near + std::min(ratio, 1 / ratio) * (near - (ratio < 1 ? after.points[2] : before.points[degree - 2]));
  };
  const auto repeat = [&](std::size_t count, double knot) { curve.knots.insert(curve.knots.end(), count, knot); };
  const HermiteSpan& head = spans.front();
  const HermiteSpan& tail = spans.back();
  repeat(periodic ? 3 : 1, head.range.first - (periodic ? 2 * half_width(tail.range) : 0));
  if (periodic) curve.points.push_back(tail.points[degree - 2]);
  for (std::size_t i = 0; i < spans.size(); ++i) {
    const HermiteSpan& span = spans[i];
    const bool smooth = i > 0 ? span.smooth : periodic;
    repeat(smooth ? degree - 2 : degree, span.range.first);
    if (smooth) {
      curve.points.push_back(joint(i > 0 ? spans[i - 1] : tail, span));
    } else if (i > 0) {
      curve.points.push_back(spans[i - 1].points[degree - 1]);
    }
    curve.points.insert(curve.points.end(), span.points.begin() + (smooth ? 2 : 0), span.points.end() - 2);
  }
  repeat(degree - 2, tail.range.second);
  repeat(3, tail.range.second + (periodic ? 2 * half_width(head.range) : 0));
  for (const std::size_t k : {1, 2})
    curve.points.push_back(periodic ? Vector3(curve.points[k]) : tail.points[degree - 2 + k]);
  return curve;
}

FittedSpans fit(const FitSource& source, double tolerance) {
  constexpr std::size_t most_spans = 1'000'000;
  constexpr double safety = 0.92;
  tolerance = std::max(tolerance, piece_rounding * source.magnitude);
  const std::vector<double>& stops = source.stops;
  // A span is measured at the marks inside it too, and a loop needs three spans.
  constexpr std::size_t marks_of_a_short_arc = 4;
  const double longest = (stops.back() - stops.front()) / (source.marks.size() <= marks_of_a_short_arc ? 1 : 3);
  const double shortest = 256 * epsilon * farthest({stops.front(), stops.back()});
  FittedSpans result;
  if (constexpr std::size_t usual = 32; stops.size() < usual) result.spans.reserve(usual);
  double step = longest;
  // Spans that have shrunk by this much may be chasing noise, which no length removes.
  constexpr double suspect_shrinking = 16;
  double next_noise_test = 0;
  Derivatives start{source.near_start, {}, {}};
  for (std::size_t i = 1; i < stops.size(); ++i) {
    const Derivatives fresh = source.derivatives(stops[i - 1], start.point);
    bool smooth = i == 1 || same_rates(start, fresh, std::min(step, stops[i] - stops[i - 1]), tolerance);
    if (i == 1 || !smooth) start = {i == 1 ? fresh.point : start.point, fresh.first, fresh.second};
    for (double t = stops[i - 1]; t < stops[i];) {
      checkpoint();
      const double count = std::ceil((stops[i] - t) / step);
      const double next = count > 1 ? t + (stops[i] - t) / count : stops[i];
      // Just short of a stop, on this side of a corner.
      const bool inner_stop = next == stops[i] && i + 1 < stops.size();
      const Derivatives end = source.derivatives(inner_stop ? std::nextafter(next, -infinity) : next,
                                                 start.point + (next - t) * start.first);
      auto [span, error] = span_through(source, {t, next}, start, end);
      if (step < next_noise_test) {
        // A span's successor is shorter once its error passes safety⁸ of the tolerance, which is about half.
        tolerance = std::max(tolerance, 4 * noise_in(source, span, error));
        next_noise_test = step / 2;
      }
      next_noise_test = std::max(next_noise_test, step / suspect_shrinking);
      step = std::clamp((next - t) * std::clamp(safety * sqrt(sqrt(sqrt(tolerance / error))), 0.2, 3.0),
                        std::min(shortest, longest), longest);
      if (error > tolerance && next - t > 2 * shortest) continue;
      if (result.spans.size() == most_spans)
        throw InvalidInput("tolerance",
                           text(tolerance) + " needs more than the limit of " + std::to_string(most_spans) + " spans");
      span.smooth = std::exchange(smooth, true);
      result.spans.push_back(std::move(span));
      result.error = std::max(result.error, error);
      start = end;
      t = next;
    }
  }
  return result;
}

}  // namespace segre::detail
