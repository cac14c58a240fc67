#include "spline/arcs.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/sample.hpp"
#include "geometry/region.hpp"
#include "numeric/numbers/jet.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Calls `visit` on even parts of a range that are no longer than `longest`.
template <class Visit>
void each_part(const Interval& range, double longest, Visit visit) {
  const int count = std::max(1, static_cast<int>(std::ceil(2 * half_width(range) / longest - 1e-9)));
  const auto at = [&](int k) { return std::lerp(range.first, range.second, static_cast<double>(k) / count); };
  for (int k = 0; k < count; ++k) visit(Interval(at(k), at(k + 1)));
}

/// The middle point is where the tangents at the ends meet.
void add_conic_arcs(const Curve& curve, const Interval& range, std::vector<BezierArc>& out) {
  using enum ConicFrame::Kind;
  const ConicFrame conic(curve);
  each_part(range,
            conic.kind == ellipse     ? pi / 2
            : conic.kind == hyperbola ? 2
                                      : infinity,
            [&](const Interval& part) {
              const double h = half_width(part);
              const Derivatives start = conic.at(part.first);
              const double lever = conic.kind == ellipse ? std::tan(h) : conic.kind == hyperbola ? std::tanh(h) : h;
              const double weight = conic.kind == ellipse ? std::cos(h) : conic.kind == hyperbola ? std::cosh(h) : 1;
              Polygon<Vector4>& points = out.emplace_back(BezierArc{part, {weighted(start.point, 1)}}).points;
              if (conic.kind != line) points.push_back(weighted(start.point + lever * start.first, weight));
              points.push_back(weighted(conic.at(part.second).point, 1));
            });
}

/// The Bézier points are the blossoms of the form at the two ends. `range` is in the loop's parameter.
void add_rational_arcs(const Curve& curve, const Interval& range, int depth, std::vector<BezierArc>& out) {
  constexpr double least_weight = 0.1;
  const RationalCurve& rational = *curve.get_if<RationalCurve>();
  const Rotation<double> a = rotation(range.first / 2);
  const Rotation<double> b = rotation(range.second / 2);
  const MovingPoint<double> x = map(from_eigen(rational.coefficients), [&](const Form<double>& f) {
    return substitute<double>(f, {a.cosine, b.cosine}, {a.sine, b.sine});
  });
  const std::span<const double> counts = binomials(x[3].size() - 1);
  Polygon<Vector4> points;
  for (std::size_t k = 0; k < counts.size(); ++k) {
    Vector4& point = points.emplace_back(Vector4(x[0][k], x[1][k], x[2][k], x[3][k]) * (sign(x[3][0]) / counts[k]));
    point.head<3>() += point.w() * rational.origin;
  }
  const auto weight = [](const Vector4& point) { return point.w(); };
  if (depth > 0 &&
      !(std::ranges::min(points, {}, weight).w() > least_weight * std::ranges::max(points, {}, weight).w())) {
    add_rational_arcs(curve, {range.first, middle(range)}, depth - 1, out);
    add_rational_arcs(curve, {middle(range), range.second}, depth - 1, out);
  } else {
    out.push_back({{from_loop(curve, range.first), from_loop(curve, range.second)}, std::move(points)});
  }
}

void add_spline_arcs(const Curve& curve, const Interval& range, std::vector<BezierArc>& out) {
  const NurbsCurve& spline = *curve.get_if<NurbsCurve>();
  const Knots knots(spline.knots, spline.degree);
  const auto [start, end] = knots.domain();
  const std::vector<double> joints = joints_in(curve, range);
  for (std::size_t i = 1; i < joints.size(); ++i) {
    checkpoint();
    const Interval part(joints[i - 1], joints[i]);
    const double shift = spline.periodic ? wrapped(middle(part), start, end - start) - middle(part) : 0;
    const std::size_t span = knots.span_of(middle(part) + shift);
    const double low = knots.values[span] - shift;
    const double high = knots.values[span + 1] - shift;
    Polygon<Vector4> points = bezier_of(spline, span);
    if (part.second < high) points = split(points, (part.second - low) / (high - low)).first;
    if (part.first > low) points = split(points, (part.first - low) / (part.second - low)).second;
    out.push_back({part, std::move(points)});
  }
}

}  // namespace

Bernstein BezierArc::coordinate(int i, const Vector3& origin) const {
  Bernstein result;
  for (const Vector4& point : points) result.push_back(i < 3 ? point[i] - origin[i] * point.w() : point.w());
  return result;
}

double BezierArc::parameter(const Curve& curve, double share) const {
  if (share == 0 || share == 1) return share == 0 ? range.first : range.second;
  const Interval own(to_loop(curve, range.first), to_loop(curve, range.second));
  const double quarter = half_width(own) / 2;
  // The arc's parameter is linear in the tangent of half the angle from its middle.
  const bool conic = loop_of(curve) == nullptr;
  if (conic && curve.kind() == CurveKind::hyperbola)
    return middle(own) + 2 * std::atanh((2 * share - 1) * std::tanh(quarter));
  if (conic ? curve.kind() == CurveKind::circle || curve.kind() == CurveKind::ellipse
            : curve.get_if<RationalCurve>() != nullptr)
    return from_loop(curve, middle(own) + 2 * std::atan((2 * share - 1) * std::tan(quarter)));
  return std::lerp(range.first, range.second, share);
}

bool has_exact_arcs(const Curve& curve) {
  return curve.get_if<SmoothQuartic>() == nullptr && curve.get_if<PiecewiseCurve>() == nullptr;
}

std::vector<BezierArc> bezier_arcs(const Curve& curve, const Interval& range, double tolerance) {
  constexpr int most_depth = 48;
  std::vector<BezierArc> arcs;
  if (loop_of(curve) == nullptr) {
    add_conic_arcs(curve, range, arcs);
  } else if (curve.get_if<NurbsCurve>() != nullptr) {
    add_spline_arcs(curve, range, arcs);
  } else if (curve.get_if<RationalCurve>() != nullptr) {
    each_part({to_loop(curve, range.first), to_loop(curve, range.second)}, pi / 2,
              [&](const Interval& part) { add_rational_arcs(curve, part, most_depth, arcs); });
    arcs.front().range.first = range.first;
    arcs.back().range.second = range.second;
  } else {
    for (const HermiteSpan& span : fit(source_of(curve, range), tolerance).spans) {
      BezierArc& arc = arcs.emplace_back(BezierArc{span.range, {}});
      for (const Vector3& point : span.points) arc.points.push_back(weighted(point, 1));
    }
  }
  return arcs;
}

NurbsCurve spline_of(std::vector<BezierArc> arcs, bool closed) {
  std::size_t degree = 1;
  for (const BezierArc& arc : arcs) degree = std::max(degree, arc.points.size() - 1);
  for (BezierArc& arc : arcs) {
    while (arc.points.size() <= degree) {
      const auto count = static_cast<double>(arc.points.size());
      arc.points.push_back(Vector4(arc.points.back()));
      for (std::size_t k = arc.points.size() - 2; k > 0; --k)
        arc.points[k] += static_cast<double>(k) / count * (arc.points[k - 1] - arc.points[k]);
    }
  }
  NurbsCurve curve{
      static_cast<int>(degree), {arcs.front().range.first}, {projected(arcs.front().points.front())}, {1}, closed};
  for (const BezierArc& arc : arcs) {
    const double scale = curve.weights.back() / arc.points.front().w();
    curve.knots.insert(curve.knots.end(), degree, arc.range.first);
    for (std::size_t k = 1; k <= degree; ++k) {
      curve.points.push_back(projected(arc.points[k]));
      curve.weights.push_back(scale * arc.points[k].w());
    }
  }
  curve.knots.insert(curve.knots.end(), degree + 1, arcs.back().range.second);
  if (closed) curve.points.back() = curve.points.front();
  if (std::ranges::all_of(curve.weights, [](double weight) { return weight == 1; })) curve.weights.clear();
  return curve;
}

FitSource source_of(const Curve& curve, const Interval& range) {
  return {[&curve](double t, const Vector3& /*near*/) { return curve.derivatives(t); },
          {},
          {},
          joints_in(curve, range),
          knots_in(curve, range),
          std::max({max_norm(curve.point(range.first)), max_norm(curve.point(middle(range))),
                    max_norm(curve.point(range.second))}),
          {0, 0, 0},
          &curve};
}

std::vector<double> joints_in(const Curve& curve, const Interval& range) {
  if (curve.get_if<NurbsCurve>() == nullptr && curve.get_if<PiecewiseCurve>() == nullptr)
    return {range.first, range.second};
  return knots_in(curve, range, 0);
}

Interval finite_range(const Curve& curve, const Vector3& center, double max_distance) {
  // Between poles, a point farther out than this has under half its digits.
  const double farthest_step = curve.poles() ? 1e7 : infinity;
  Interval range = curve.domain();
  if (std::isfinite(half_width(range))) return range;
  const double start = std::clamp(curve.get_if<Line>() != nullptr ? ConicFrame(curve).parameter_of(center) : 0,
                                  range.first, range.second);
  const double enough = max_distance + (curve.point(start) - center).norm();
  const bool exponential = curve.get_if<Hyperbola>() != nullptr;
  for (double* end : {&range.first, &range.second}) {
    if (std::isfinite(*end)) continue;
    const double side = sign(*end);
    double step = 1;
    while (step < farthest_step && (curve.point(start + side * step) - center).norm() < enough)
      step = exponential ? step + 1 : 2 * step;
    *end = start + side * step;
  }
  return range;
}

std::vector<BezierArc> graded_arcs(const Curve& curve, const Vector3& center, double size, double tolerance) {
  constexpr double growth = 10;
  Interval done = finite_range(curve, center, size);
  std::vector<BezierArc> arcs = bezier_arcs(curve, done, tolerance);
  for (double sizes = growth; done != curve.domain() && sizes <= far_sizes; sizes *= growth) {
    const Interval wider = finite_range(curve, center, sizes * size);
    const auto add = [&](const Interval& range, bool front) {
      if (range.first >= range.second) return;
      // Far out, a fit need only keep the same angles.
      const std::vector<BezierArc> more = bezier_arcs(curve, range, tolerance * square(sizes / growth));
      arcs.insert(front ? arcs.begin() : arcs.end(), more.begin(), more.end());
    };
    add({wider.first, done.first}, true);
    add({done.second, wider.second}, false);
    done = wider;
  }
  return arcs;
}

std::pair<Vector3, double> anchor_of(const Curve& curve) {
  const auto [first, last] = curve.domain();
  const bool bounded = std::isfinite(last - first);
  const double t = bounded ? middle(curve.domain()) : std::clamp(0.0, first, last);
  const double step = bounded ? 0.4 * (last - first) : 1;
  const Vector3 x = curve.point(t);
  return {x, (curve.point(std::max(t - step, first)) - x).norm() + (curve.point(std::min(t + step, last)) - x).norm()};
}

}  // namespace segre::detail
