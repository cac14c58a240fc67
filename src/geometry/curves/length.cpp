// Arc length, by Gauss's rule of five points on each nearly straight chord.
#include "geometry/curves/sample.hpp"
#include "numeric/polynomials/gauss.hpp"
#include "support/stop.hpp"

namespace segre {
namespace {

double gauss_length(const Curve& curve, const Interval& range) {
  // Never freed, as a thread may still read it while the process exits.
  static const auto& rule = *new std::vector(detail::gauss_rule(5));
  double sum = 0;
  for (const auto& [place, weight] : rule)
    sum += weight * curve.derivatives(std::lerp(range.first, range.second, place)).first.norm();
  return sum * (range.second - range.first);
}

double refined_length(const Curve& curve, const Interval& range, double estimate, int depth) {
  // Halving leaves a thousandth of the change that it makes.
  constexpr double settled = 1e-10;
  detail::checkpoint();
  const std::array halves{Interval(range.first, detail::middle(range)), Interval(detail::middle(range), range.second)};
  const std::array parts{gauss_length(curve, halves[0]), gauss_length(curve, halves[1])};
  if (depth == 0 || !(std::abs(parts[0] + parts[1] - estimate) > settled * estimate)) return parts[0] + parts[1];
  return refined_length(curve, halves[0], parts[0], depth - 1) + refined_length(curve, halves[1], parts[1], depth - 1);
}

}  // namespace

double Curve::length() const {
  // Where the speed is noisy, halving never settles.
  constexpr int most_depth = 8;
  const double width = domain().second - domain().first;
  if (std::isinf(width) || get_if<Line>() != nullptr) return width;
  if (const auto* circle = get_if<Circle>()) return circle->radius * width;
  double total = 0;
  for (const detail::Chord& chord : detail::gentle_chords(*this, domain()))
    total += refined_length(*this, chord.range, gauss_length(*this, chord.range), most_depth);
  return total;
}

}  // namespace segre
