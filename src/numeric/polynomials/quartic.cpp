#include "numeric/polynomials/quartic.hpp"

#include "numeric/numbers/angle.hpp"
#include "numeric/numbers/rough_root.hpp"

namespace segre::detail {
namespace {

/// An outermost root of z³ + a z² + b z + c. Halley's method closes in on it from beyond (Kahan, 1986).
double outer_root(double a, double b, double c) {
  const double center = -a / 3;
  const double slope = b + a * center;
  const double value = c + center * (b + center * (a + center));
  const double start = 1.33 * std::max(rough_root<3>(abs(value)), slope < 0 ? sqrt(-slope) : 0);
  double x = -std::copysign(slope > 0 ? std::min(start, abs(value) / slope) : start, value);
  for (int step = 0; step < 6; ++step) {
    const double y = value + x * (slope + x * x);
    const double rate = slope + 3 * x * x;
    const double change = y * rate / (rate * rate - 3 * x * y);
    x -= change;
    if (abs(change) <= 1e-4 * abs(x)) break;
  }
  return center + x;
}

/// Whether |f| plainly exceeds noise · (u² + v²)² everywhere: f is u² and v² times two definite quadratics.
bool is_definite(const Form<double>& f, double noise) {
  const double side = std::copysign(1.0, f[0]);
  const double first = side * f[0] - noise;
  const double last = side * f[4] - noise;
  return first > 0 && last > 0 &&
         square(f[1]) * last + square(f[3]) * first < 4 * first * last * (side * f[2] - 2 * noise);
}

}  // namespace

bool simple_roots(const Form<double>& f, double noise, Directions& out) {
  constexpr double least_clearance = 1e-7;
  constexpr double least_lead = 1e-3;
  const double size = largest<double>(f);
  const bool flip = abs(f[0]) > abs(f[4]);
  if (!(abs(f[flip ? 0 : 4]) > least_lead * size) ||
      !(distance_from_double_root(f) > std::max(noise, least_clearance * size)))
    return false;
  const double inverse = 1 / f[flip ? 0 : 4];
  const auto monic = [&](std::size_t k) { return f[flip ? 4 - k : k] * inverse; };
  // With t = y + shift it is y⁴ + p y² + q y + r.
  const double shift = -monic(3) / 4;
  const double p = monic(2) - 6 * square(shift);
  const double q = monic(1) + shift * (2 * monic(2) - 8 * square(shift));
  const double r = monic(0) + shift * (monic(1) + shift * (monic(2) - 3 * square(shift)));
  const bool even = Invariants<double>(f).discriminant() > 0;
  if (even && !(p < 0 && p * p > 4 * r)) return true;
  // Its factors are y² ± √z y + (p + z ∓ q / √z) / 2.
  const double z = std::max(outer_root(2 * p, p * p - 4 * r, -q * q), 0.0);
  const double s = sqrt(z);
  const double lean = z > 0.01 * abs(p) ? q / s : std::copysign(sqrt(std::max(square(p + z) - 4 * r, 0.0)), q);
  bool sure = true;
  for (const double side : {-1.0, 1.0}) {
    const double discriminant = 2 * side * lean - 2 * p - z;
    if (discriminant < 0) continue;
    const double root = sqrt(discriminant);
    for (const double t : {shift - (side * s + root) / 2, shift - (side * s - root) / 2}) {
      const double rate = ((4 * t + 3 * monic(3)) * t + 2 * monic(2)) * t + monic(1);
      const double change = ((((t + monic(3)) * t + monic(2)) * t + monic(1)) * t + monic(0)) / rate;
      // What one step leaves is its square, times the bend over the rate.
      sure = sure && square(change) * abs((6 * t + 3 * monic(3)) * t + monic(2)) <= epsilon * (1 + abs(t)) * abs(rate);
      out.push_back(flip ? std::array{t - change, 1.0} : std::array{1.0, t - change});
    }
  }
  if (sure && out.size() == (even ? 4U : 2U)) return true;
  out.clear();
  return false;
}

Reals root_angles(const Form<double>& f, double noise) {
  Directions roots;
  Reals angles;
  if (f.size() == 5 && is_definite(f, noise)) return angles;
  if (f.size() == 5 && simple_roots(f, 16 * noise, roots)) {
    for (const auto& [u, v] : roots) angles.push_back(angle_of(abs(u), u < 0 ? -v : v));
  } else {
    angles = noise > 0 ? Angles(f).roots_within(noise) : Angles(f).roots();
  }
  std::sort(angles.begin(), angles.end());
  return angles;
}

}  // namespace segre::detail
