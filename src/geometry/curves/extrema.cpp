#include "geometry/curves/extrema.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/clip.hpp"
#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/sample.hpp"
#include "geometry/region.hpp"
#include "geometry/validate.hpp"
#include "support/stop.hpp"

namespace segre {
namespace detail {
namespace {

/// Between poles, this parameter is as far out as a point can be evaluated to half the digits.
constexpr double far_parameter = 1e7;

/// The parameter in the domain that is nearest to t, round the period if there is one.
double into_domain(const Curve& curve, double t, bool periodic) {
  const auto [first, last] = curve.domain();
  if (periodic) t = nearest_turn(t, (first + last) / 2, 2 * pi);
  return std::clamp(t, first, last);
}

/// Calls `visit` at each root of g over the chords, where `g` gives (value, slope) from the curve's derivatives.
template <class Function, class Visit>
void each_root(const Curve& curve, const std::vector<Chord>& chords, Function g, Visit visit) {
  for (const Chord& chord : chords) {
    checkpoint();
    const double before = g(chord.start).first;
    const double after = g(chord.end).first;
    if ((before < 0) == (after < 0) && before != 0 && after != 0) continue;
    const auto at = [&](double t) { return g(curve.derivatives(t)); };
    visit(before == 0 ? chord.range.first : solve_in(chord.range, middle(chord.range), before < 0, at));
  }
}

/// The share of the parameter at which the cubic that matches a chord's ends is level with the target.
double share_towards(const Chord& chord, const Vector3& target) {
  const Vector3 span = chord.end.point - chord.start.point;
  const Vector3 along = span / span.squaredNorm();
  const double level = (target - chord.start.point).dot(along);
  const double early = 2 * half_width(chord.range) * chord.start.first.dot(along) - 1;
  const double late = 2 * half_width(chord.range) * chord.end.first.dot(along) - 1;
  double s = level;
  for (int step = 0; step < 3 && std::max(abs(early), abs(late)) < 0.9; ++step) {
    s = std::clamp(s, 0.0, 1.0);
    const double lead = (1 - s) * early - s * late;
    s -= (s + s * (1 - s) * lead - level) / (1 + (1 - 2 * s) * lead - s * (1 - s) * (early + late));
  }
  constexpr double inside = 1e-3;
  return s > inside ? std::min(s, 1 - inside) : inside;
}

/// Adds the ends of the chords' range, and the parameters in it where the distance to `target` has a minimum.
void add_stationary(const Curve& curve, const std::vector<Chord>& chords, const Vector3& target, Parameters& out) {
  for (const Chord& chord : chords) {
    checkpoint();
    if (has_minimum(chord, target))
      out.push_back(foot_on(curve, chord, target).parameter);
    else if (recession(chord.start, target).first == 0)
      out.push_back(chord.range.first);
  }
  // A corner between two pieces, or a root that falls on a knot.
  const auto gap = [&](const Chord& chord) {
    checkpoint();
    return (chord.start.point - target).norm();
  };
  out.append(std::array{std::ranges::min(chords, {}, gap).range.first, chords.front().range.first,
                        chords.back().range.second});
}

/// The runs of pieces of a bounded curve that may come within `max_distance` of the target.
Spans pieces_near(const Curve& curve, const PiecewiseCurve& loop, const Vector3& target, double max_distance) {
  const std::vector<double> knots = knots_in(curve, curve.domain(), 1);
  Spans spans;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    const Ball ball = ball_round(loop, to_loop(curve, (knots[i - 1] + knots[i]) / 2));
    if ((ball.center - target).norm() > ball.radius + max_distance + piece_rounding * max_norm(ball.center)) continue;
    if (spans.empty() || spans.back().second < knots[i - 1]) spans.emplace_back(knots[i - 1], 0);
    spans.back().second = knots[i];
  }
  return spans;
}

/// All those within `max_distance` of the target, and some others.
Parameters stationary_near(const Curve& curve, const Vector3& target, double max_distance) {
  const Box cube{target.array() - max_distance, target.array() + max_distance};
  const auto* piecewise = curve.get_if<PiecewiseCurve>();
  const Spans spans = !std::isfinite(half_width(curve.domain())) ? spans_inside(curve, {.box = &cube})
                      : piecewise != nullptr                     ? pieces_near(curve, *piecewise, target, max_distance)
                                                                 : Spans{curve.domain()};
  Parameters found;
  for (const Interval& span : spans) add_stationary(curve, gentle_chords(curve, span), target, found);
  return found;
}

/// The same for a cubic or a singular quartic, and a short distance. Where it passes near the target, one of its
/// coordinates crosses the target's or turns back, and so is at a landmark of that coordinate's form.
Parameters stationary_near(const Curve& curve, const RationalCurve& loop, const Vector3& target, double max_distance) {
  constexpr int most_steps = 8;
  Parameters found;
  const auto [first, last] = curve.domain();
  for (const double end : {first, last}) {
    if (std::isfinite(end) && !curve.closed()) found.push_back(end);
  }
  const Vector3 offset = target - loop.origin;
  MovingPoint<double> x = from_eigen(loop.coefficients);
  for (int i = 0; i < 3; ++i) x[i] = x[i] - offset[i] * x[3];
  const auto is_near = [&](double u, double v) {
    const Point4<double> p = evaluate(x, u, v);
    return head(p).squaredNorm() <= square(2 * max_distance * p[3]);
  };
  const std::size_t ends = found.size();
  for (int i = 0; i < 3; ++i) {
    for (const double angle : Angles(x[i]).landmarks_where(is_near)) {
      const double t = from_loop(curve, wrapped(2 * angle, to_loop(curve, first), 2 * pi));
      // The three coordinates give a passage alike, but for the root of the rounding.
      const auto same = [&](double s) { return abs(s - t) <= sqrt(epsilon); };
      if (t >= first && t <= last && std::none_of(found.begin() + ends, found.end(), same)) found.push_back(t);
    }
  }
  for (double& t : found) {
    // Newton's method, while it gains more than rounding.
    Derivatives at = curve.derivatives(t);
    for (int step = 0; step < most_steps && (at.point - target).norm() > epsilon * max_norm(target); ++step) {
      const auto [value, slope] = recession(at, target);
      const double next = into_domain(curve, t - value / slope, curve.closed());
      const Derivatives there = curve.derivatives(next);
      if (!((there.point - target).norm() < (at.point - target).norm())) break;
      std::tie(t, at) = std::tie(next, there);
    }
  }
  return found;
}

void open_side(Box& box, int axis, double growth) {
  if (growth != 0) (growth > 0 ? box.high : box.low)[axis] = std::copysign(infinity, growth);
}

void include_conic(Box& box, const Curve& curve) {
  using enum ConicFrame::Kind;
  const ConicFrame conic(curve);
  const auto [first, last] = curve.domain();
  const auto include_at = [&](double t) { include(box, conic.at(into_domain(curve, t, conic.kind == ellipse)).point); };
  for (int i = 0; i < 3; ++i) {
    const double x = conic.x[i];
    const double y = conic.y[i];
    if (conic.kind == ellipse) {
      include_at(std::atan2(y, x));
      include_at(std::atan2(-y, -x));
    } else if (conic.kind == parabola ? x != 0 : abs(y) < abs(x)) {
      include_at(conic.kind == parabola ? -y / (2 * x) : std::atanh(-y / x));
    }
    for (const double end : {first, last}) {
      if (std::isfinite(end)) continue;
      const double side = sign(end);
      const double growth = conic.kind == hyperbola ? x + side * y : x != 0 ? x : side * y;
      open_side(box, i, growth);
      if (growth != 0) continue;
      // The coordinate is constant, or tends to that of a hyperbola's centre.
      box.low[i] = std::min(box.low[i], conic.vertex[i] - x);
      box.high[i] = std::max(box.high[i], conic.vertex[i] - x);
    }
  }
}

void include_loop(Box& box, const Curve& curve) {
  const auto [first, last] = curve.domain();
  const Interval range(std::isinf(first) ? std::min(-far_parameter, 2 * last) : first,
                       std::isinf(last) ? std::max(far_parameter, 2 * first) : last);
  const std::vector<Chord> chords = gentle_chords(curve, range);
  for (const Chord& chord : chords) include(box, chord.end.point);
  include(box, chords.front().start.point);
  for (int i = 0; i < 3; ++i) {
    const auto velocity = [i](const Derivatives& at) { return std::pair(at.first[i], at.second[i]); };
    each_root(curve, chords, velocity, [&](double t) { include(box, curve.point(t)); });
  }
  for (const double end : {first, last}) {
    if (std::isfinite(end)) continue;
    // A coordinate that diverges grows at least linearly; one that converges has all but stopped.
    const auto at = [&](double t) { return curve.point(std::copysign(t, end)); };
    const Vector3 early = at(1e3) - at(1e2);
    const Vector3 late = at(1e4) - at(1e3);
    for (int i = 0; i < 3; ++i) {
      if (abs(late[i]) > 2 * abs(early[i]) && abs(late[i]) > 1e-12 * late.norm()) open_side(box, i, late[i]);
    }
  }
}

}  // namespace

ChordFoot foot_on(const Curve& curve, const Chord& chord, const Vector3& target, const Slack& slack) {
  const Vector3 span = chord.end.point - chord.start.point;
  double start = std::lerp(chord.range.first, chord.range.second, share_towards(chord, target));
  if (loop_of(curve) == nullptr) {
    double t = ConicFrame(curve).parameter_of(target);
    if (curve.kind() == CurveKind::circle || curve.kind() == CurveKind::ellipse)
      t = wrapped(t, chord.range.first, 2 * pi);
    if (t > chord.range.first && t < chord.range.second) start = t;
  }
  // The points at the ends of the bracket.
  std::array ends{chord.start.point, chord.end.point};
  Vector3 best = ends[0];
  const double parameter = solve_in(chord.range, start, true, [&](double t) {
    const Derivatives at = curve.derivatives(t);
    const auto [value, slope] = recession(at, target);
    // Along a gentle chord, Taylor's series is good to about the cube of the share of it that a step takes.
    const double step = -value / slope;
    const double part = abs(step) / half_width(chord.range);
    const bool last = loop_of(curve) != nullptr && part < slack.relative && t + step > chord.range.first &&
                      t + step < chord.range.second && part * square(part) * span.norm() < slack.absolute;
    const Vector3 point = last ? Vector3(at.point + step * (at.first + step / 2 * at.second)) : at.point;
    const Vector3 velocity = last ? Vector3(at.first + step * at.second) : at.first;
    const double gap = (point - target).squaredNorm();
    if (gap < (best - target).squaredNorm()) best = point;
    ends[value < 0 ? 0 : 1] = at.point;
    const double close = square(slack.absolute) + square(slack.relative) * gap;
    const bool found = square((point - target).dot(velocity)) <= close * velocity.squaredNorm() ||
                       (ends[1] - ends[0]).squaredNorm() <= close;
    return std::pair(found ? 0 : value, slope);
  });
  return {parameter, best};
}

SmallVector<double, 4> passages(const Curve& curve, const Vector3& point, double max_distance) {
  SmallVector<double, 4> found;
  const auto gap = [&](double t) { return (curve.point(t) - point).norm(); };
  if (loop_of(curve) == nullptr) {
    const ConicFrame conic(curve);
    double t = conic.parameter_of(point);
    Derivatives at = conic.at(t);
    // On a thin conic the inversion magnifies the point's error; projecting on to the tangent removes it.
    for (int step = 0; step < 2 && max_norm(Vector3(point - at.point)) > coordinate_rounding * max_norm(point);
         ++step) {
      t += (point - at.point).dot(at.first) / at.first.squaredNorm();
      at = conic.at(t);
    }
    const double inside = into_domain(curve, t, conic.kind == ConicFrame::Kind::ellipse);
    const bool moved = inside != t && !curve.closed();
    if ((moved ? gap(inside) : (at.point - point).norm()) <= max_distance) found.push_back(inside);
    return found;
  }
  const auto* rational = curve.get_if<RationalCurve>();
  SmallVector<std::pair<double, double>, 16> near;
  for (const double t : rational != nullptr ? stationary_near(curve, *rational, point, 2 * max_distance)
                                            : stationary_near(curve, point, 2 * max_distance)) {
    if (const double distance = gap(t); distance <= max_distance) near.emplace_back(distance, t);
  }
  std::sort(near.begin(), near.end());
  // Two parameters are one passage if the curve stays near between them.
  const auto stays = [&](double s, double t) {
    if (curve.closed()) t = nearest_turn(t, s, period_of(curve));
    return std::ranges::all_of(std::array{0.3, 0.5, 0.8},
                               [&](double share) { return gap(std::lerp(s, t, share)) <= 2 * max_distance; });
  };
  for (const auto& candidate : near) {
    const double t = candidate.second;
    if (std::ranges::none_of(found, [&](double s) { return s == t || stays(s, t); })) found.push_back(t);
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace detail

using namespace detail;

double Curve::nearest_parameter(const Vector3& target) const {
  check_position(target, "target");
  if (get_if<Line>() != nullptr || get_if<Circle>() != nullptr) {
    return into_domain(*this, ConicFrame(*this).parameter_of(target), kind() == CurveKind::circle);
  }
  const auto gap = [&](double t) {
    checkpoint();
    return (point(t) - target).norm();
  };
  double known = into_domain(*this, 0, false);
  double max_distance = gap(known);
  if (get_if<PiecewiseCurve>() != nullptr && std::isfinite(half_width(domain()))) {
    for (const double t : knots_in(*this, domain(), 1))
      std::tie(max_distance, known) = std::min(std::pair(max_distance, known), {gap(t), t});
  }
  Parameters candidates = stationary_near(*this, target, 2 * max_distance);
  candidates.push_back(known);
  return std::ranges::min(candidates, {}, gap);
}

Box Curve::bounding_box() const {
  const Vector3 known = point(into_domain(*this, 0, false));
  Box box{known, known};
  for (const double end : {domain().first, domain().second}) {
    if (std::isfinite(end)) include(box, point(end));
  }
  if (loop_of(*this) != nullptr) {
    include_loop(box, *this);
  } else {
    include_conic(box, *this);
  }
  return box;
}

}  // namespace segre
