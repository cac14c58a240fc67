// Arc length, by Gauss's rule of five points on each nearly straight chord.
#include "geometry/curves/sample.hpp"
#include "support/stop.hpp"

namespace segre {
namespace {

double gauss_length(const Curve& curve, const Interval& range) {
  constexpr std::array nodes{0.5384693101056831, 0.906179845938664};
  constexpr std::array weights{0.47862867049936647, 0.23692688505618908};
  const auto speed = [&](double x) {
    return curve.derivatives(detail::middle(range) + x * detail::half_width(range)).first.norm();
  };
  double sum = 128.0 / 225 * speed(0);
  for (const std::size_t k : {0, 1}) sum += weights[k] * (speed(nodes[k]) + speed(-nodes[k]));
  return sum * detail::half_width(range);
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
