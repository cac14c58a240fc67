#include "model/solid/bridges.hpp"

#include "geometry/internals.hpp"
#include "spline/chart.hpp"
#include "spline/hermite.hpp"

namespace segre::detail {
namespace {

std::optional<Curve> straight_on(const Surface& surface, const Surface& other, const Vector3& from, const Vector3& to,
                                 double tolerance) {
  constexpr int samples = 16;
  const Chart chart(surface, std::nullopt, tolerance / 16);
  const Vector2 start = chart.invert(from, std::nullopt);
  const Vector2 step = chart.invert(to, start) - start;
  const auto value = [&](double t, const Vector3& /*near*/) { return chart.at(start + t * step).point; };
  for (int k = 1; k < samples; ++k) {
    if (!lies_on(other, value(static_cast<double>(k) / samples, from), tolerance)) return std::nullopt;
  }
  const auto derivatives = [&](double t, const Vector3& /*near*/) {
    const SurfaceJet jet = chart.at(start + t * step);
    return Derivatives{
        jet.point, step.x() * jet.first[0] + step.y() * jet.first[1],
        step.x() * (step.x() * jet.second[0] + 2 * step.y() * jet.second[1]) + square(step.y()) * jet.second[2]};
  };
  const auto error = [&](double t, const Vector3& fitted) { return (value(t, from) - fitted).norm(); };
  return curve_of(spline_of(fit({derivatives, value, error, {0, 1}, {}, max_norm(from)}, tolerance / 16).spans, false),
                  CurveKind::spline, 2);
}

}  // namespace

std::optional<Curve> bridge(const std::array<const Surface*, 2>& surfaces, const Vector3& from, const Vector3& to,
                            double tolerance) {
  std::optional<Curve> curve = straight_on(*surfaces[0], *surfaces[1], from, to, tolerance);
  return curve ? std::move(curve) : straight_on(*surfaces[1], *surfaces[0], from, to, tolerance);
}

}  // namespace segre::detail
