#include "geometry/curves/clip.hpp"

#include "geometry/curves/crossings.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "numeric/numbers/angle.hpp"

namespace segre {
namespace detail {
namespace {

/// Keeps the part of `spans` where a s² + 2 b s + c >= 0.
void keep_positive(Spans& spans, double a, double b, double c) {
  const double discriminant = b * b - a * c;
  if (discriminant <= 0) {
    if (a + c < 0) spans.clear();
    return;
  }
  const double q = -(b + std::copysign(sqrt(discriminant), b));
  const double far = a != 0 ? q / a : std::copysign(infinity, q);
  const auto [low, high] = std::minmax({far, c / q});
  for (std::size_t i = spans.size(); i-- > 0;) {
    const auto [first, last] = spans[i];
    if (a < 0) {
      spans[i] = {std::max(first, low), std::min(last, high)};
    } else if (first >= low) {
      spans[i].first = std::max(first, high);
    } else {
      spans[i].second = std::min(last, low);
      if (last > high) spans.emplace_back(high, last);
    }
    if (!(spans[i].first < spans[i].second)) {
      spans[i] = spans.back();
      spans.pop_back();
    }
  }
}

/// A clipping plane's height over a conic: at + x g(t) + y h(t).
struct Height {
  double at;
  double x;
  double y;
};

/// Calls `cut` for each clipping plane that the conic crosses by more than the slack. False if it lies beyond one.
template <class Cut>
bool each_plane(const ConicFrame& conic, const ClipPlanes& planes, Cut cut) {
  // Over the box, a curve that runs along a clipping plane moves towards it by at most `run` times its tilt.
  const double run = planes.box != nullptr
                         ? max_norm((conic.vertex - planes.box->low).cwiseAbs() + (planes.box->high - planes.box->low))
                         : 0;
  const double flat = planes.box != nullptr ? planes.slack / (2 * run) : 0;
  const double flat_x = flat * max_norm(conic.x);
  const double flat_y = flat * max_norm(conic.y);
  const auto visit = [&](const Height& height) {
    if (abs(height.x) <= flat_x && abs(height.y) <= flat_y) return height.at >= -planes.slack;
    cut(height);
    return true;
  };
  for (int i = 0; i < 3 && planes.box != nullptr; ++i) {
    if (!visit({conic.vertex[i] - planes.box->low[i], conic.x[i], conic.y[i]})) return false;
    if (!visit({planes.box->high[i] - conic.vertex[i], -conic.x[i], -conic.y[i]})) return false;
  }
  return std::ranges::all_of(planes.others, [&](const HalfSpace& half) {
    return visit({half.normal.dot(conic.vertex - half.point), half.normal.dot(conic.x), half.normal.dot(conic.y)});
  });
}

Spans line_spans(const ConicFrame& line, const ClipPlanes& planes) {
  Interval range = whole_line;
  const bool near = each_plane(line, planes, [&](const Height& height) {
    const double t = -height.at / height.y;
    range = height.y > 0 ? Interval(std::max(range.first, t), range.second)
                         : Interval(range.first, std::min(range.second, t));
  });
  return near && range.first < range.second ? Spans{range} : Spans();
}

Spans parabola_spans(const ConicFrame& conic, const ClipPlanes& planes) {
  Spans spans{whole_line};
  const bool near = each_plane(conic, planes, [&](const Height& h) {
    if (h.x <= 0 || square(h.y) > 4 * h.x * (h.at + planes.slack)) keep_positive(spans, h.x, h.y / 2, h.at);
  });
  return near ? spans : Spans();
}

/// In s = tan(t / 2).
Spans ellipse_spans(const ConicFrame& conic, const ClipPlanes& planes) {
  Spans spans{whole_line};
  const bool near = each_plane(conic, planes, [&](const Height& h) {
    const double raised = h.at + planes.slack;
    if (raised < 0 || square(h.y) >= (raised - 2 * h.x) * raised) keep_positive(spans, h.at - 2 * h.x, h.y, h.at);
  });
  if (!near) spans.clear();
  if (spans.size() == 1 && spans[0] == whole_line)
    spans[0] = whole_turn;
  else {
    std::sort(spans.begin(), spans.end());
    const bool across_seam = spans.size() > 1 && spans.front().first == -infinity && spans.back().second == infinity;
    if (across_seam) {
      spans.back().second = spans.front().second;
      spans.erase(spans.begin());
    }
    for (Interval& span : spans) span = {2 * angle_of(1, span.first), 2 * angle_of(1, span.second)};
    if (across_seam) spans.back().second += 2 * pi;
  }
  return spans;
}

/// Each half in s = exp |t| − 1, which is accurate both near the vertex and far out.
Spans hyperbola_spans(const ConicFrame& conic, const ClipPlanes& planes) {
  Spans before{{0, infinity}};
  Spans after{{0, infinity}};
  const bool near = each_plane(conic, planes, [&](const Height& h) {
    if (h.x > abs(h.y) && h.at + planes.slack >= square(h.y) / (h.x + sqrt((h.x - h.y) * (h.x + h.y)))) return;
    keep_positive(before, h.x - h.y, h.at - h.y, 2 * h.at);
    keep_positive(after, h.x + h.y, h.at + h.y, 2 * h.at);
  });
  Spans spans;
  if (!near) return spans;
  for (const auto& [first, last] : before) spans.emplace_back(-std::log1p(last), -std::log1p(first));
  std::sort(spans.begin(), spans.end());
  std::sort(after.begin(), after.end());
  for (const auto& [first, last] : after) {
    if (first > 0 || spans.empty() || spans.back().second < 0) spans.emplace_back(std::log1p(first), 0);
    spans.back().second = std::log1p(last);
  }
  return spans;
}

Spans conic_spans(const Curve& curve, const ClipPlanes& planes) {
  using enum ConicFrame::Kind;
  const ConicFrame conic(curve);
  Spans spans = conic.kind == line       ? line_spans(conic, planes)
                : conic.kind == ellipse  ? ellipse_spans(conic, planes)
                : conic.kind == parabola ? parabola_spans(conic, planes)
                                         : hyperbola_spans(conic, planes);
  const Interval domain = curve.domain();
  if (curve.closed() || domain == whole_line) return spans;
  if (conic.kind == ellipse && spans.size() == 1 && spans[0] == whole_turn) return {domain};
  const Spans whole = std::exchange(spans, {});
  const auto keep = [&](double first, double last) {
    const Interval common(std::max(first, domain.first), std::min(last, domain.second));
    if (common.first < common.second) spans.push_back(common);
  };
  for (const auto& [first, last] : whole) {
    const double shift = conic.kind == ellipse ? wrapped(first, domain.first, 2 * pi) - first : 0;
    if (conic.kind == ellipse) keep(first + shift - 2 * pi, last + shift - 2 * pi);
    keep(first + shift, last + shift);
  }
  std::sort(spans.begin(), spans.end());
  return spans;
}

/// With the clipping planes moved outwards by a margin.
Parameters cuts_of(const Loop& loop, const ClipPlanes& planes, double margin = 0) {
  const Vector3 origin = origin_of(loop);
  SmallVector<Point4<double>, 8> covectors;
  for (int i = 0; i < 3 && planes.box != nullptr; ++i) {
    covectors.push_back(homogeneous(Vector3::Unit(i), origin[i] - planes.box->low[i] + margin));
    covectors.push_back(homogeneous(Vector3::Unit(i), origin[i] - planes.box->high[i] - margin));
  }
  for (const HalfSpace& half : planes.others)
    covectors.push_back(homogeneous(half.normal, half.normal.dot(origin - half.point) + margin));
  return crossings(loop, covectors);
}

/// Whether a loop is inside between two cuts. One point tells, unless the loop is on a clipping plane there.
bool inside_between(const Loop& loop, const ClipPlanes& planes, const Interval& range) {
  const auto depth = [&](double share) {
    return planes.depth(point_of(loop, std::lerp(range.first, range.second, share)));
  };
  const double mid = depth(0.5);
  if (abs(mid) > planes.slack) return mid > 0;
  // Most of its parameter may be spent there, and very little on a long part outside. That part crosses the plane that
  // is farther out by the slack.
  const auto outside = [&](double cut) {
    const double t = wrapped(cut, range.first, period_of(loop));
    return t > range.first && t < range.second && planes.depth(point_of(loop, t)) < -planes.slack / 2;
  };
  return std::min(depth(0.2), depth(0.8)) >= -planes.slack &&
         std::ranges::none_of(cuts_of(loop, planes, planes.slack), outside);
}

/// Moves an approximate cut on to the clipping plane, staying within `bracket`.
double on_plane(const Loop& loop, const ClipPlanes& planes, const Interval& bracket, double cut, bool entering) {
  const Vector3 start = point_of(loop, cut);
  const double rounding = 4 * coordinate_rounding * (max_norm(start) + max_norm(origin_of(loop)));
  if (abs(planes.depth(start)) <= rounding) return cut;
  return solve_in(bracket, cut, entering, [&](double t) {
    const Derivatives at = derivatives_of(loop, t);
    const double depth = planes.depth(at.point);
    const double step = std::max(abs(depth), sqrt(epsilon) * max_norm(at.point)) / at.first.norm();
    return std::pair(abs(depth) <= rounding ? 0 : depth, (planes.depth(at.point + step * at.first) - depth) / step);
  });
}

Spans loop_spans(const Curve& curve, const ClipPlanes& planes) {
  const Loop& loop = *loop_of(curve);
  const double period = period_of(loop);
  const std::optional<Interval> poles = curve.poles();
  const auto natural = [&](double t) {
    return poles && std::isinf(t) ? (t < 0 ? poles->first : poles->second) : to_loop(curve, t);
  };
  const Interval range(natural(curve.domain().first), natural(curve.domain().second));
  Parameters cuts;
  for (const double cut : cuts_of(loop, planes)) {
    // A cut just before the seam may round to the end of the period.
    const double t = wrapped(cut, range.first, period);
    if (t < range.second || curve.closed()) cuts.push_back(t < range.second ? t : range.first);
  }
  if (!curve.closed() || cuts.empty()) cuts.push_back(range.first);
  std::sort(cuts.begin(), cuts.end());
  cuts.push_back(curve.closed() ? cuts.front() + period : range.second);
  cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

  const std::size_t count = cuts.size() - 1;
  SmallVector<bool, 32> inside;
  for (std::size_t i = 0; i < count; ++i) inside.push_back(inside_between(loop, planes, {cuts[i], cuts[i + 1]}));
  if (std::ranges::all_of(inside, std::identity())) return {curve.domain()};
  // Cut i, for any i up to twice round a closed loop.
  const auto cut = [&](std::size_t i) { return i <= count ? cuts[i] : cuts[i - count] + period; };
  const auto end_at = [&](std::size_t i, bool entering) {
    if (!curve.closed() && (i == 0 || i == count)) return entering ? curve.domain().first : curve.domain().second;
    const double before = i > 0 ? cut(i - 1) : cuts[count - 1] - period;
    return from_loop(curve,
                     on_plane(loop, planes, {(before + cut(i)) / 2, (cut(i) + cut(i + 1)) / 2}, cut(i), entering));
  };
  Spans spans;
  for (std::size_t i = 0; i < count; ++i) {
    if (!inside[i] || (i > 0 ? inside[i - 1] : curve.closed() && inside.back())) continue;
    std::size_t end = i + 1;
    while ((curve.closed() || end < count) && inside[end % count]) ++end;
    const Interval span(end_at(i, true), end_at(end, false));
    // A loop that only touches the box from outside leaves an arc no longer than rounding.
    if (span.second - span.first > sqrt(epsilon) ||
        (curve.point(span.first) - curve.point(span.second)).norm() > planes.slack)
      spans.push_back(span);
  }
  return spans;
}

/// A quick test for the commonest case. Along a direction n, a circle reaches radius · |n × normal| from its centre.
bool is_circle_inside(const Curve& curve, const ClipPlanes& planes) {
  const auto* circle = curve.get_if<Circle>();
  if (circle == nullptr || planes.box == nullptr || !planes.others.empty()) return false;
  const Vector3 room = (circle->center - planes.box->low).cwiseMin(planes.box->high - circle->center);
  const Vector3 squares = circle->normal.cwiseAbs2();
  const Vector3 sines(squares.y() + squares.z(), squares.z() + squares.x(), squares.x() + squares.y());
  return (room.cwiseProduct(room.cwiseAbs()) - square(circle->radius) * sines).minCoeff() > 0;
}

}  // namespace

Spans spans_inside(const Curve& curve, const ClipPlanes& planes) {
  return loop_of(curve) != nullptr ? loop_spans(curve, planes) : conic_spans(curve, planes);
}

void clip(decltype(Intersection::curves)& curves, const ClipPlanes& planes) {
  for (std::size_t i = curves.size(); i-- > 0;) {
    if (is_circle_inside(curves[i], planes)) continue;
    const Spans spans = spans_inside(curves[i], planes);
    if (spans.empty()) {
      curves.erase(curves.begin() + i);
      continue;
    }
    if (spans[0] != curves[i].domain()) set_domain(curves[i], spans[0]);
    for (std::size_t k = 1; k < spans.size(); ++k) set_domain(curves.emplace_back(curves[i]), spans[k]);
  }
}

}  // namespace detail

std::vector<Curve> Curve::clipped(const Box& box) const {
  detail::check_box(box);
  const double size = std::max(detail::max_norm(box.low), detail::max_norm(box.high));
  decltype(Intersection::curves) arcs{*this};
  detail::clip(arcs, {.box = &box, .slack = detail::coordinate_rounding * size});
  return {arcs.begin(), arcs.end()};
}

}  // namespace segre
