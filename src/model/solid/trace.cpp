#include "model/solid/trace.hpp"

#include "geometry/curves/sample.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Adds the nodes after the last, up to t.
void extend(const Curve& curve, double t, const FaceChart& chart, double tolerance, int depth,
            std::vector<ArcTrace::Node>& nodes) {
  // A chord with this sag spans a sixteenth of a circle.
  constexpr double most_sag = 0.05;
  constexpr int most_depth = 12;
  checkpoint();
  const ArcTrace::Node from = nodes.back();
  const double mid = (from.t + t) / 2;
  const Derivatives halfway = curve.derivatives(mid);
  const Vector3 end = curve.point(t);
  const Vector2 uv = chart.invert(end, chart.invert(halfway.point, from.uv));
  const Vector3 miss = chart.at((from.uv + uv) / 2).point - halfway.point;
  const double sag = across(miss, unit(halfway.first)).norm();
  const auto turns = [&](int axis) {
    return chart.periods[axis] > 0 && abs(uv[axis] - from.uv[axis]) > chart.periods[axis] / 8;
  };
  if (depth < most_depth &&
      (turns(0) || turns(1) || sag > std::max(tolerance, most_sag * (end - curve.point(from.t)).norm()))) {
    extend(curve, mid, chart, tolerance, depth + 1, nodes);
    extend(curve, t, chart, tolerance, depth + 1, nodes);
    return;
  }
  nodes.push_back({t, uv, !(sag <= tolerance / 4)});
}

}  // namespace

ArcTrace::ArcTrace(const CandidateArc& arc, const std::vector<Vector3>& vertices, const FaceChart& chart,
                   double tolerance)
    : curve(&arc.curve) {
  const auto [first, last] = curve->domain();
  const int parts = curve->kind() == CurveKind::line ? 2 : 4;
  // A start at a pole takes its u from a point beside it.
  constexpr double beside = 1.0 / 64;
  nodes.push_back(
      {first, chart.invert(curve->point(first), chart.invert(curve->point(std::lerp(first, last, beside))))});
  for (int k = 1; k <= parts; ++k)
    extend(*curve, std::lerp(first, last, static_cast<double>(k) / parts), chart, tolerance, 0, nodes);
  for (std::size_t k = 1; k < nodes.size(); ++k)
    length += (curve->point(nodes[k].t) - curve->point(nodes[k - 1].t)).norm();
  if (!arc.vertices) return;
  nodes.front().uv = chart.invert(vertices[(*arc.vertices)[0]], nodes.front().uv);
  nodes.back().uv = chart.invert(vertices[(*arc.vertices)[1]], nodes.back().uv);
}

}  // namespace segre::detail
