#include "numeric/polynomials/roots.hpp"

#include <algorithm>

#include "numeric/numbers/angle.hpp"

namespace segre::detail {
namespace {

using Quartic = std::array<double, 5>;

double at(const Quartic& f, double t) { return (((f[4] * t + f[3]) * t + f[2]) * t + f[1]) * t + f[0]; }

/// The root between two points of opposite sign, by Halley's method inside a shrinking bracket.
double bracketed_root(const Quartic& f, double low, double high, double t, bool rising) {
  constexpr int most_steps = 200;
  constexpr double converged = 1e-6;  // The error is then about the cube of this.
  const double first_low = low;
  const double first_high = high;
  for (int step = 0; step < most_steps; ++step) {
    if (!(t > low && t < high)) t = (low + high) / 2;
    const double value = at(f, t);
    if (value == 0 || t <= low || t >= high) break;
    ((value < 0) == rising ? low : high) = t;
    const double slope = ((4 * f[4] * t + 3 * f[3]) * t + 2 * f[2]) * t + f[1];
    const double bend = (6 * f[4] * t + 3 * f[3]) * t + f[2];
    const double change = value * slope / (slope * slope - value * bend);
    if (abs(change) < converged * std::min({t - first_low, first_high - t, 1.0}) && abs(value * bend) < slope * slope) {
      return t - change;
    }
    if (abs(change) <= epsilon * abs(t) && change != 0) break;
    t -= change;
  }
  return t;
}

/// The roots of f, given those of its derivative `slope`.
std::size_t separate(const Quartic& f, const Quartic& slope, std::span<const double> extrema, double bound,
                     std::array<double, 4>& roots) {
  std::size_t count = 0;
  double low = -bound;
  double before = at(f, low);
  for (std::size_t i = 0; i <= extrema.size(); ++i) {
    const double high = i < extrema.size() ? extrema[i] : bound;
    const double after = at(f, high);
    if ((before < 0) != (after < 0)) {
      // Start from the parabola that osculates at the extremum nearer to zero.
      const bool left = abs(before) < abs(after) ? i > 0 : i == extrema.size();
      const double from = left ? low : high;
      const double bend = (3 * slope[3] * from + 2 * slope[2]) * from + slope[1];
      const double offset = sqrt(abs(2 * (left ? before : after) / bend));
      roots[count++] =
          offset == 0 ? from : bracketed_root(f, low, high, left ? low + offset : high - offset, before < 0);
    }
    low = high;
    before = after;
  }
  return count;
}

}  // namespace

Angles::Angles(const Form<double>& f) : chart_(f) {
  const std::size_t degree = f.size() - 1;
  const double size = largest<double>(f);
  if (degree == 0 || !(size > 0 && size < infinity)) return;
  // A large leading coefficient keeps the roots in the chart small.
  constexpr double large_enough = 0.05;
  if (abs(f.back()) < large_enough * size) {
    double best = 0;
    for (std::size_t k = 1; k <= degree && best < large_enough * size; ++k) {
      const double turn =
          k == 1 ? pi / 2 : pi * static_cast<double>(k - 1) / static_cast<double>(degree + 1 - degree % 2);
      const double cosine = k == 1 ? 0 : std::cos(turn);
      const double sine = k == 1 ? 1 : std::sin(turn);
      if (const double value = abs(evaluate(f, -sine, cosine)); value > best) {
        best = value;
        turn_ = turn;

        chart_ = substitute<double>(f, {cosine, -sine}, {sine, cosine});
      }
    }
  }
  std::array<Quartic, 5> derivatives{};
  const double inverse = 1 / chart_.back();
  for (std::size_t k = 0; k <= degree; ++k) derivatives[0][k] = chart_[k] * inverse;
  const double bound = 1.5 + largest<double>(derivatives[0]);  // Cauchy's, with room.
  for (std::size_t order = 1; order <= degree; ++order) {
    for (std::size_t k = 1; k < 5; ++k) derivatives[order][k - 1] = static_cast<double>(k) * derivatives[order - 1][k];
  }
  const Quartic& linear = derivatives[degree - 1];
  roots_[degree - 1][counts_[degree - 1]++] = -linear[0] / linear[1];
  if (degree == 1) return;
  const Quartic& quadratic = derivatives[degree - 2];
  if (const auto pair = quadratic_roots(quadratic[2], quadratic[1] / 2, quadratic[0]); pair.size() == 2) {
    roots_[degree - 2] = {std::min(pair[0], pair[1]), std::max(pair[0], pair[1])};
    counts_[degree - 2] = 2;
  }
  for (std::size_t order = degree - 2; order-- > 0;) {
    const std::span<const double> extrema(roots_[order + 1].data(), counts_[order + 1]);
    counts_[order] = separate(derivatives[order], derivatives[order + 1], extrema, bound, roots_[order]);
  }
}

Reals Angles::of_derivative(std::size_t order) const {
  Reals angles;
  for (std::size_t i = 0; i < counts_[order]; ++i) angles.push_back(turn_ + angle_of(1, roots_[order][i]));
  return angles;
}

Reals Angles::roots_within(double noise) const {
  Reals angles = roots();
  for (std::size_t i = 0; i < counts_[1]; ++i) {
    const double t = roots_[1][i];
    if (abs(evaluate(chart_, t)) <= noise * square(1 + t * t)) angles.push_back(turn_ + angle_of(1, t));
  }
  return angles;
}

Reals Angles::landmarks() const {
  Reals angles;
  for (std::size_t order = 0; order < counts_.size(); ++order) angles.append(of_derivative(order));
  return angles;
}

double distance_from_double_root(const Form<double>& f) {
  const double size = largest<double>(f);
  if (!(size > 0)) return 0;
  const Form<double> g = (1 / size) * f;
  const Invariants<double> invariants(g);
  const Quartic of_i{12 * g[4], -3 * g[3], 2 * g[2], -3 * g[1], 12 * g[0]};
  const Quartic of_j{72 * g[2] * g[4] - 27 * g[3] * g[3], 9 * g[2] * g[3] - 54 * g[4] * g[1],
                     72 * g[0] * g[4] + 9 * g[1] * g[3] - 6 * g[2] * g[2], 9 * g[1] * g[2] - 54 * g[0] * g[3],
                     72 * g[0] * g[2] - 27 * g[1] * g[1]};
  double slope = 0;
  for (std::size_t k = 0; k < 5; ++k) slope += abs(12 * square(invariants.i) * of_i[k] - 2 * invariants.j * of_j[k]);
  // The discriminant's own rounding, and that of the invariants, which decide where the slope vanishes too.
  const double i = abs(invariants.i);
  const double j = abs(invariants.j);
  constexpr double rounding = 256 * epsilon;
  const double noise =
      16 * epsilon * (4 * i * i * i + j * j) + rounding * (12 * square(i + rounding) + 2 * j + rounding);
  const double clear = abs(invariants.discriminant()) - noise;
  return clear > 0 ? size * std::min(1.0, clear / slope) : 0;
}

Form<double> deflate(const Form<double>& f, double root) {
  // sin(ψ − root) = p u + q v. Dividing from the end of its larger coefficient damps the errors.
  const double p = -std::sin(root);
  const double q = std::cos(root);
  Form<double> quotient(f.size() - 1);
  double last = 0;
  if (abs(p) > abs(q)) {
    for (std::size_t k = 0; k < quotient.size(); ++k) last = quotient[k] = (f[k] - q * last) / p;
  } else {
    for (std::size_t k = quotient.size(); k-- > 0;) last = quotient[k] = (f[k + 1] - p * last) / q;
  }
  return quotient;
}

template <class T>
T root_from_end(const Form<T>& f, const T& near, const T& far) {
  if (is_zero(evaluate(f, near))) return near;
  const Form<T> slope = derivative(f);
  const long precision = std::max(f.front().precision(), f.back().precision());
  const int inner_sign = sign(evaluate(f, near));
  const T span = with_precision(far - near, precision);
  // First the binary order of its distance from the end.
  long beyond = 1;
  long before = 2 * precision;
  while (before - beyond > 1) {
    const long middle = std::min((beyond + before) / 2, 2 * beyond);
    (sign(evaluate(f, near + ldexp(span, -middle))) == inner_sign ? before : beyond) = middle;
  }
  T inner = near + ldexp(span, -before);
  T outer = near + ldexp(span, -beyond);
  T t = ldexp(inner + outer, -1);
  // Then Newton's method, which doubles the bits until the noise of f stops it.
  constexpr int most_steps = 48;
  constexpr long settled = 16;
  long last = bits(span);
  for (int step = 0; step < most_steps; ++step) {
    const T value = evaluate(f, t);
    const T rate = evaluate(slope, t);
    if (sign(value) == 0) break;
    (sign(value) == inner_sign ? inner : outer) = t;
    T next = sign(rate) == 0 ? t : t - value / rate;
    const long change = bits(next - t);
    if (sign(rate) != 0 &&
        (change < bits(t) - precision + 2 || (change >= last && last < bits(span) - before - settled)))
      break;
    // f is monotone and convex here, so from the end that a step overshoots the steps do not.
    if (sign(rate) == 0) {
      next = ldexp(inner + outer, -1);
    } else if (sign(next - inner) * sign(outer - next) < 0) {
      next = abs(next - inner) < abs(next - outer) ? inner : outer;
    }
    last = change;
    t = next;
  }
  return t;
}

template Wide root_from_end(const Form<Wide>&, const Wide&, const Wide&);
template Twofold root_from_end(const Form<Twofold>&, const Twofold&, const Twofold&);

template <class T>
std::vector<std::vector<T>> roots_of_derivatives(const Form<T>& f, const T& low, const T& high) {
  if (f.size() < 2) return {};
  std::vector<std::vector<T>> result = roots_of_derivatives(derivative(f), low, high);
  std::vector<T> fences{low, high};
  for (const std::vector<T>& roots : result) fences.insert(fences.end(), roots.begin(), roots.end());
  std::sort(fences.begin(), fences.end());
  const auto negative = [&](const T& t) { return sign(evaluate(f, t)) < 0; };
  std::vector<T> roots;
  for (std::size_t i = 1; i < fences.size(); ++i) {
    const T& left = fences[i - 1];
    const T& right = fences[i];
    if (negative(left) == negative(right)) continue;
    const bool from_left = negative(ldexp(left + right, -1)) != negative(left);
    roots.push_back(from_left ? root_from_end(f, left, right) : root_from_end(f, right, left));
  }
  result.insert(result.begin(), roots);
  return result;
}

template std::vector<std::vector<Wide>> roots_of_derivatives(const Form<Wide>&, const Wide&, const Wide&);
template std::vector<std::vector<Twofold>> roots_of_derivatives(const Form<Twofold>&, const Twofold&, const Twofold&);

std::vector<std::vector<Wide>> roots_of_derivatives(Form<Wide> f) {
  while (f.size() > 1 && is_zero(f.back())) f.pop_back();
  if (f.size() < 2) return {};
  const Wide bound = Wide(2) + largest<Wide>(f) / abs(f.back());
  return roots_of_derivatives(f, -bound, bound);
}

}  // namespace segre::detail
