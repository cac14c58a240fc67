#include "marching/trace/track.hpp"

#include "marching/trace/step.hpp"

namespace segre::detail {

HermiteSpan span_between(const Derivatives& start, const Derivatives& end, double from) {
  const double length = length_between(start, end);
  return {{from, std::max(from + length, std::nextafter(from, infinity))}, start, end, 5};
}

double Track::length() const {
  double total = 0;
  for (std::size_t i = 1; i < knots.size(); ++i) total += (knots[i].point - knots[i - 1].point).norm();
  return total;
}

void Track::reverse() {
  std::ranges::reverse(knots);
  std::ranges::reverse(slopes);
  for (Derivatives& knot : knots) knot.first = -knot.first;
  for (double& slope : slopes) slope = -slope;
  std::swap(ends[0], ends[1]);
}

Path Track::path() const {
  std::vector<HermiteSpan> spans;
  spans.reserve(knots.size());
  std::vector<Path::Corner> corners{{0, knots.front().point}};
  corners.reserve(knots.size() + 1);
  for (std::size_t i = 1; i < knots.size() + (closed() ? 1 : 0); ++i) {
    const Derivatives& end = knots[i % knots.size()];
    corners.emplace_back(spans.emplace_back(span_between(knots[i - 1], end, corners.back().first)).range.second,
                         end.point);
  }
  return {curve_of(spline_of(spans, closed()), CurveKind::spline, tangent ? 2 : 1), corners};
}

}  // namespace segre::detail
