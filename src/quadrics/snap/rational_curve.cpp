// The rational curves of proposals, and their points.
#include "geometry/curves/crossings.hpp"
#include "numeric/numbers/jet.hpp"
#include "quadrics/construct/pieces.hpp"
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {
namespace {

/// Whether a point beside the parameters at which a curve hurries is off the surfaces. That is found far sooner than
/// the curve's pieces are.
bool plainly_off(const NearPencil& near, const MovingPoint<double>& curve, const MovingPoint<Twofold>& wide) {
  constexpr double cancelled = 1e-4;
  constexpr int halvings = 10;
  const Region& region = near.gauge.region;
  const double size = largest<double>(curve);
  const Reals landmarks = Angles(dot(generic_plane, curve)).landmarks();
  for (const double& angle : landmarks) {
    // Beyond this, the steps from an earlier landmark have covered the curve.
    double widest = 8;
    for (const double* other = landmarks.data(); other != &angle; ++other)
      widest = std::min(widest, 8 * abs(angle - *other));
    const Rotation<double> turn = rotation(angle);
    const double u = turn.cosine;
    const double v = turn.sine;
    const auto excess = [&](double step) {
      near.spend(1);
      Point4<double> p = evaluate(curve, u - step * v, v + step * u);
      if (largest<double>(p) < cancelled * size)
        p = map(evaluate(wide, Twofold(u) - step * v, Twofold(v) + step * u),
                [](const Twofold& c) { return to_double(c); });
      const Vector3 x = near.frame.to_world(p);
      const double error =
          (epsilon / cancelled) * largest<double>(p) / abs(p[3]) * (near.frame.scale + (x - near.frame.origin).norm());
      return x == region.clamp(x) ? near.gauge.gap(x) - error - coordinate_rounding * max_norm(x) : 0;
    };
    const double finest = std::max(largest<double>(evaluate(curve, u, v)) / size, epsilon);
    std::pair peak(0.0, 0.0);
    for (long order = binary_order(std::max(widest, epsilon)) - 4;
         times_power_of_two(8, order) > finest && peak.first <= region.limit; --order) {
      const double step = times_power_of_two(order % 2 == 0 ? 1 : -1, order);
      peak = std::max(peak, {excess(step), step});
    }
    double factor = 2;
    for (int k = 0; k < halvings && peak.first <= region.limit && peak.first > region.limit / 64; ++k) {
      for (const double step : {peak.second * factor, peak.second / factor})
        peak = std::max(peak, {excess(step), step});
      factor = sqrt(factor);
    }
    if (peak.first > region.limit) return true;
  }
  return false;
}

}  // namespace

bool add_rational(const NearPencil& near, const MovingPoint<double>& given, CurveKind kind, Intersection& out) {
  constexpr double too_small = 1e-4;
  near.spend(rational_effort);
  const MovingPoint<double> curve = balanced(given);
  // Beyond this many frames, one formula's parameter is too coarse.
  constexpr double farthest_wall = 1e8;
  const Region& region = near.gauge.region;
  if (deepest_dip(curve).size > too_small && !(region.clips && region.radius() > farthest_wall * near.frame.scale)) {
    out.curves.push_back(curve_of(RationalCurve{near.frame.origin, near.frame.unscaled(curve)}, kind));
    return true;
  }
  MovingPoint<Twofold> wide =
      map(curve, [](const Form<double>& f) { return map(f, [](double x) { return Twofold(x); }); });
  if (plainly_off(near, curve, wide)) return false;
  const Frame frame = near.wide_frame();
  wide[3] = Twofold(frame.scale / near.frame.scale) * wide[3];
  std::optional<Loops> loops = rational_in_pieces(wide, Twofold::precision(), frame);
  if (!loops || loops->curves.size() != 1) return false;
  near.spend(piece_effort * loops->curves[0].pieces.size());
  out.curves.push_back(curve_of(std::move(loops->curves[0]), kind));
  out.arithmetic = Arithmetic::wide;
  return true;
}

void add_finite_point(const NearPencil& near, const Point4<double>& point, PointKind kind, Intersection& out) {
  if (abs(point[3]) * sqrt(horizon) > head(point).norm() || (point[3] != 0 && near.gauge.region.clips))
    add_point(out, near.frame.to_world(point), kind);
}

}  // namespace segre::detail
