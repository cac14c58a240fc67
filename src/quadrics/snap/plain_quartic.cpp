// The quartic of two natural quadrics that are well clear of degenerate, with one bound for all of it.
#include "certify/line.hpp"
#include "certify/quartic_cell.hpp"
#include "quadrics/construct/focus.hpp"
#include "quadrics/construct/smooth.hpp"
#include "quadrics/snap/snap.hpp"

namespace segre::detail {
namespace {

/// The points α first + β second are on the carrier as a closed form's are. This bounds their distance from the other
/// surface as a QuarticCell does, with the whole region as the cell. That surface's matrix was divided by `unit`.
double gap_to_other(const SmoothQuartic& curve, const Natural& carrier, const Natural& other, double unit,
                    const Frame& frame, const Region& region) {
  // The height along the axis and the weight of a point determine α and β.
  const auto in_frame = [&](const Vector4& x) { return Vector2(carrier.axis.dot(x.head<3>()) / frame.scale, x.w()); };
  const Vector2 first = in_frame(curve.first[0]);
  const Vector2 second = in_frame(curve.second[0]);
  double radius = region.farthest_from(frame.origin) / frame.scale;
  const QuarticRounding rounding(curve);
  const auto size = [&](const Vector4& x) { return x.head<3>().lpNorm<1>() / frame.scale + abs(x.w()); };
  const double across = size(curve.second[0]) + size(curve.second[1]) + size(curve.second[2]);
  if (!region.clips && carrier.shape == Shape::cylinder) {
    // The loop is returned whole. On a cylinder, α / β is its height.
    const auto [a, b, c] = rounding.sizes;
    radius = std::max(radius, (b + sqrt(b * b + a * c)) / a + across);
  }
  const double inverse = 1 / abs(first[0] * second[1] - first[1] * second[0]);
  const double alpha = inverse * (abs(second[0]) + radius * abs(second[1]));
  const double beta = inverse * (abs(first[0]) + radius * abs(first[1]));
  const double terms = alpha * size(curve.first[0]) + beta * across;
  // No entry of the matrix exceeds 1. Making it takes 8 roundings, and its forms on the rulings 14.
  constexpr double error = 22 * unit_roundoff;
  const double value =
      error * square(terms) + rounding.residual(abs(curve.a[0]) / 2, 2 * rounding.root_error) * square(alpha + beta);
  return frame.scale *
         (unit * value * frame.scale / least_girth(other, carrier, region.limit) + error * terms * (1 + radius));
}

}  // namespace

bool add_plain_quartic(const Natural& a, const Natural& b, const Frame& frame, const Region& region,
                       Intersection& out) {
  // The clearance is a first-order estimate, in a frame that suits the surfaces only within this factor.
  constexpr double margin = 64;
  if (a.shape == Shape::plane || b.shape == Shape::sphere) return false;
  const Natural& carrier = carrier_of(a, b);
  const Natural& other = &carrier == &a ? b : a;
  const Matrix<double> matrix = local_matrix(other, frame);
  const Rulings<double> rulings = natural_rulings(carrier, tidy<double>(matrix), frame);
  // A move by the limit must not make it singular, and rounding moves it by epsilon over the clearance.
  const double limit = region.limit / frame.scale;
  if (!(clearance(rulings) >
        std::max({margin * limit, margin * epsilon / limit, least_for_branches(a, b, frame, region)})))
    return false;
  out.type = {ComplexType::smooth_quartic, add_loops(rulings, frame, out)};
  double gap = 0;
  for (const Curve& curve : out.curves)
    gap = std::max(gap_to_other(*curve.get_if<SmoothQuartic>(), carrier, other, largest<double>(matrix), frame, region),
                   gap);
  out.error_bound = gap;
  return true;
}

}  // namespace segre::detail
