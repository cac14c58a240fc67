#include "geometry/curves/crossings.hpp"

#include "geometry/boxes.hpp"
#include "geometry/curves/basis.hpp"
#include "geometry/curves/evaluate.hpp"
#include "numeric/polynomials/quartic.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// The rounding of a form's value, relative to the terms that made it.
constexpr double form_rounding = 64 * epsilon;

Form<double> along(const Point4<double>& plane, const BinaryForm<Vector4>& x) {
  Form<double> result;
  for (const Vector4& coefficient : x) result.push_back(to_eigen(plane).dot(coefficient));
  return result;
}

/// Adds the parameters of the points on the given rulings.
void add_rulings(const SmoothQuartic& curve, const Reals& angles, Parameters& out) {
  for (const double angle : angles) {
    if (!curve.turns) {
      out.push_back(2 * angle);
      continue;
    }
    // Rounding may put a ruling just past a turn.
    constexpr double past_turn = 1e-7;
    const double swing = wrapped(angle - curve.turns->middle, -pi / 2, pi);
    if (abs(swing) > curve.turns->half_width + past_turn) continue;
    const double t = std::acos(std::clamp(swing / curve.turns->half_width, -1.0, 1.0));
    out.append(std::array{t, -t});
  }
}

void cross(const RationalCurve& curve, const Point4<double>& plane, Parameters& out) {
  const Form<double> height = along(plane, curve.coefficients);
  for (const double angle : root_angles(height, form_rounding * largest<double>(height))) out.push_back(2 * angle);
}

void cross(const SmoothQuartic& curve, const Point4<double>& plane, Parameters& out) {
  const Form<double> first = along(plane, curve.first);
  const Form<double> second = along(plane, curve.second);
  const double p = largest<double>(first);
  const double q = largest<double>(second);
  const double terms =
      (largest<double>(curve.a) * q + 2 * largest<double>(curve.b) * p) * q + largest<double>(curve.c) * p * p;
  const Form<double> quartic = plane_quartic<double>(curve.a, curve.b, curve.c, first, second);
  add_rulings(curve, root_angles(quartic, form_rounding * terms), out);
}

/// Halves the range until the bound on |f''| rules out a root, or leaves room for just one. `twist` bounds |f'''|.
template <class Function>
void isolate(Function f, double bend, double twist, Interval range, Interval values, double noise, Parameters& out) {
  const double half = (range.second - range.first) / 2;
  const double sag = bend * square(half) / 2;
  const bool changes = (values.first < 0) != (values.second < 0);
  if (!changes && std::min(abs(values.first), abs(values.second)) > sag + noise) return;
  const double mid = (range.first + range.second) / 2;
  if (changes && abs(values.first - values.second) > 8 * sag) {
    const double slope = (values.second - values.first) / (range.second - range.first);
    // By secants, which are kept near the chord's slope, as f' is.
    std::pair last(range.first, values.first);
    out.push_back(solve_in(range, range.first - values.first / slope, slope > 0, [&](double x) {
      const auto [before, earlier] = std::exchange(last, {x, f(x)});
      const double ratio = (last.second - earlier) / ((x - before) * slope);
      return std::pair(last.second, ratio > 0.25 && ratio < 2 ? ratio * slope : slope);
    }));
  } else if (sag <= noise) {
    out.push_back(mid);
  } else {
    const double value = f(mid);
    // The second difference is a mean of f'', which is far below its bound beside a multiple root.
    bend = std::min(bend, abs(values.first - 2 * value + values.second) / square(half) + twist * half);
    isolate(f, bend, twist, {range.first, mid}, {values.first, value}, noise, out);
    isolate(f, bend, twist, {mid, range.second}, {value, values.second}, noise, out);
  }
}

void cross(const std::vector<Vector4>& piece, double start, const Vector4& plane, Parameters& out) {
  SmallVector<double, 24> heights;
  for (const Vector4& coefficient : piece) heights.push_back(plane.dot(coefficient));
  double swing = 0;
  double bend = 0;
  double twist = 0;
  for (std::size_t k = 1; k < heights.size(); ++k) {
    const double kk = square(static_cast<double>(k));
    swing += abs(heights[k]);
    const double term = (4.0 / 3) * kk * (kk - 1) * abs(heights[k]);  // Markov's bounds on Tₖ, in t.
    bend += term;
    twist += (2.0 / 5) * (kk - 4) * term;
  }
  const double noise = form_rounding * (plane.cwiseAbs().dot(piece[0].cwiseAbs()) + swing);
  if (abs(heights[0]) > swing + noise) return;
  const auto f = [&](double t) { return chebyshev<double>(heights, 2 * (t - start) - 1); };
  isolate(f, bend, twist, {start, start + 1}, {f(start), f(start + 1)}, noise, out);
}

void cross(const PiecewiseCurve& curve, Planes planes, Parameters& out) {
  for (std::size_t i = 0; i < curve.pieces.size(); ++i) {
    const std::vector<Vector4>& piece = curve.pieces[i];
    Vector4 swing = 2 * form_rounding * piece[0].cwiseAbs();
    for (std::size_t k = 1; k < piece.size(); ++k) swing += piece[k].cwiseAbs();
    for (const Point4<double>& plane : planes) {
      const Vector4 covector = to_eigen(plane);
      if (!(abs(covector.dot(piece[0])) > covector.cwiseAbs().dot(swing)))
        cross(piece, static_cast<double>(i), covector, out);
    }
  }
}

void cross(const NurbsCurve& curve, const Point4<double>& plane, Parameters& out) {
  const Knots knots(curve.knots, curve.degree);
  // A span can cross only if its control points lie on both sides.
  std::size_t run = 0;
  bool below = false;
  for (std::size_t i = 0; i < curve.points.size(); ++i) {
    const bool side = dot(plane, homogeneous(curve.points[i], 1)) < 0;
    run = std::exchange(below, side) == side ? run + 1 : 1;
    if (i < knots.degree || run > knots.degree || knots.values[i] == knots.values[i + 1]) continue;
    checkpoint();
    Bernstein height;
    for (const Vector4& point : bezier_of(curve, i)) height.push_back(to_eigen(plane).dot(point));
    const double noise = form_rounding * abs(plane[3]);
    for (const double share : roots_of(height, noise))
      out.push_back(std::lerp(knots.values[i], knots.values[i + 1], share));
    // A crossing just at a knot changes the sign on neither span.
    const double at_knot = noise + form_rounding * farthest({height.front(), height.back()});
    if (abs(height.front()) <= at_knot) out.push_back(knots.values[i]);
    if (abs(height.back()) <= at_knot) out.push_back(knots.values[i + 1]);
  }
}

/// Only the planes that cut the box round the control points.
void cross(const NurbsCurve& curve, Planes planes, Parameters& out) {
  constexpr Work point_work = 8;
  checkpoint(point_work * std::ssize(curve.points));
  Box box = empty_box();
  for (const Vector3& point : curve.points) include(box, point);
  for (const Point4<double>& plane : planes) {
    const Vector3 low = head(plane).cwiseProduct(box.low);
    const Vector3 high = head(plane).cwiseProduct(box.high);
    const double rounding = form_rounding * (low.cwiseAbs().sum() + high.cwiseAbs().sum());
    if (low.cwiseMin(high).sum() + plane[3] <= rounding && low.cwiseMax(high).sum() + plane[3] >= -rounding)
      cross(curve, plane, out);
  }
}

template <class Formula>
void cross(const Formula& curve, Planes planes, Parameters& out) {
  for (const Point4<double>& plane : planes) cross(curve, plane, out);
}

}  // namespace

Parameters crossings(const Loop& loop, Planes planes) {
  Parameters found;
  std::visit([&](const auto& curve) { cross(curve, planes, found); }, loop);
  return found;
}

Parameters poles_of(const Loop& loop) {
  // A double root is found to the square root of rounding, and w is linear in that error on a smooth quartic.
  constexpr double apart = 1e-6;
  if (std::holds_alternative<NurbsCurve>(loop)) return {};
  const double period = period_of(loop);
  Parameters candidates = crossings(loop, std::array{Point4<double>{{0, 0, 0, 1}}});
  for (double& t : candidates) t = wrapped(t, 0, period);
  std::sort(candidates.begin(), candidates.end());
  // At a pole, the loop is much farther out than a little to either side.
  constexpr double step = 1e-4;
  constexpr double much = 16;
  const auto nearness = [&](double t) {
    const Point4<double> p = homogeneous_point(loop, t);
    return abs(p[3]) / head(p).norm();
  };
  Parameters poles;
  for (const double t : candidates) {
    const bool known = !poles.empty() && std::min(t - poles.back(), poles.front() + period - t) < apart;
    if (!known && much * nearness(t) <= std::max(nearness(t - step), nearness(t + step))) poles.push_back(t);
  }
  return poles;
}

Parameters landmarks_of(const Loop& loop) {
  Parameters marks;
  if (const auto* rational = std::get_if<RationalCurve>(&loop)) {
    for (const Point4<double>& plane : {generic_plane, Point4<double>{{0, 0, 0, 1}}}) {
      for (const double angle : Angles(along(plane, rational->coefficients)).landmarks()) marks.push_back(2 * angle);
    }
  } else if (const auto* smooth = std::get_if<SmoothQuartic>(&loop)) {
    const Form<double> b = smooth->b;
    add_rulings(*smooth, Angles(b * b - Form<double>(smooth->a) * Form<double>(smooth->c)).landmarks(), marks);
    const Point4<double> at_infinity{{0, 0, 0, 1}};
    const Angles far(plane_quartic<double>(smooth->a, b, smooth->c, along(at_infinity, smooth->first),
                                           along(at_infinity, smooth->second)));
    add_rulings(*smooth, far.of_derivative(1), marks);
  } else if (const auto* spline = std::get_if<NurbsCurve>(&loop)) {
    for (const std::size_t span : Knots(spline->knots, spline->degree).spans()) marks.push_back(spline->knots[span]);
  } else {
    for (std::size_t i = 0; i < std::get<PiecewiseCurve>(loop).pieces.size(); ++i)
      marks.push_back(static_cast<double>(i));
  }
  return marks;
}

}  // namespace segre::detail
