#include "model/solid/bridges.hpp"

#include "geometry/internals.hpp"
#include "spline/chart.hpp"
#include "spline/hermite.hpp"

namespace segre::detail {
namespace {

std::optional<Curve> bridge(const Chart& chart, const Surface& other, const Vector3& from, const Vector3& to,
                            double tolerance) {
  constexpr int samples = 16;
  const Vector2 start = chart.invert(from, std::nullopt);
  const Vector2 step = chart.invert(to, start) - start;
  const auto value = [&](double t, const Vector3& /*near*/) { return chart.at(start + t * step).point; };
  for (int k = 1; k < samples; ++k) {
    if (!(distance(other, value(static_cast<double>(k) / samples, from)) <= tolerance)) return std::nullopt;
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

std::vector<Curve> bridges(const std::array<const Surface*, 2>& surfaces, const std::vector<Vector3>& vertices,
                           double tolerance) {
  const std::array charts{Chart(*surfaces[0], std::nullopt, tolerance / 16),
                          Chart(*surfaces[1], std::nullopt, tolerance / 16)};
  std::vector<Curve> found;
  for (std::size_t i = 0; i < vertices.size(); ++i) {
    for (std::size_t k = 0; k < i; ++k) {
      std::optional<Curve> curve = bridge(charts[0], *surfaces[1], vertices[k], vertices[i], tolerance);
      if (!curve) curve = bridge(charts[1], *surfaces[0], vertices[k], vertices[i], tolerance);
      if (curve) found.push_back(*std::move(curve));
    }
  }
  return found;
}

}  // namespace segre::detail
