// For a density f(u, v), let F(u, v) = ∫ f dv from a fixed v₀. By Green's theorem, ∬ f du dv = −∮ F du round the face.
#include "geometry/curves/evaluate.hpp"
#include "model/solid/faces.hpp"
#include "numeric/polynomials/gauss.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Exact for a cubic; good to rounding over a segment of a trace; and over a whole turn.
const std::array<std::vector<GaussNode>, 3> gauss_rules{gauss_rule(2), gauss_rule(6), gauss_rule(16)};

class FaceIntegral {
 public:
  FaceIntegral(const FaceChart& chart, const Vector3& inside, const Vector3& origin)
      : chart_(chart),
        origin_(origin),
        start_(chart.all_poles[0].value_or(chart.all_poles[1].value_or(chart.invert(inside).y()))) {}

  /// Over u from 0 to `last`, and all of v.
  [[nodiscard]] Vector2 band(double last) const {
    const double end = chart_.all_poles[1].value_or(start_ + chart_.periods[1]);
    return integral(0, 0, last, [&](double u) { return column({u, end}); });
  }

  [[nodiscard]] Vector2 round(const Regions& regions, const std::vector<Solid::Coedge>& loop) const {
    Vector2 sum(0, 0);
    std::optional<Vector2> first;
    Vector2 at(0, 0);
    for (const Solid::Coedge& coedge : loop) {
      const ArcTrace& trace = regions.trace(coedge.edge);
      std::array ends{on_curve(trace, 0).uv, on_curve(trace, trace.nodes.size() - 1).uv};
      if (!coedge.forward) std::swap(ends[0], ends[1]);
      const Vector2 shift = first ? whole_turns(at - ends[0]) : Vector2(0, 0);
      // The gap at a vertex is crossed in a straight line.
      if (first) sum += straight(at, ends[0] + shift);
      first = first.value_or(ends[0]);
      sum += (coedge.forward ? 1.0 : -1.0) * along(trace, shift);
      at = ends[1] + shift;
    }
    const Vector2 turns = whole_turns(at - first.value());
    sum += straight(at, *first + turns);
    // F is not periodic in v, so a loop that goes round that way also bounds the band before its start.
    return turns.y() == 0 ? sum : Vector2(sum + turns.y() / chart_.periods[1] * band(at.x()));
  }

 private:
  [[nodiscard]] Vector2 whole_turns(const Vector2& step) const {
    const auto turns = [&](int axis) {
      return chart_.periods[axis] > 0 ? chart_.periods[axis] * std::round(step[axis] / chart_.periods[axis]) : 0;
    };
    return {turns(0), turns(1)};
  }

  /// Along a parameter, from joint to joint.
  template <class Function>
  [[nodiscard]] Vector2 integral(std::size_t axis, double from, double to, Function f) const {
    const auto [low, high] = std::minmax(from, to);
    const double period = chart_.periods[axis];
    SmallVector<double, 8> ends{low, high};
    for (const double joint : chart_.joints[axis]) {
      double t = period > 0 ? wrapped(joint, low, period) : joint;
      while (t >= low && t < high) ends.push_back(std::exchange(t, period > 0 ? t + period : high));
    }
    std::sort(ends.begin(), ends.end());
    Vector2 sum(0, 0);
    ends.resize(std::unique(ends.begin(), ends.end()) - ends.begin());
    for (std::size_t k = 1; k < ends.size(); ++k) {
      for (const GaussNode& node : gauss_rules[chart_.ruled && axis == 1 ? 0 : 2])
        sum += (ends[k] - ends[k - 1]) * node.weight * f(std::lerp(ends[k - 1], ends[k], node.place));
    }
    return from < to ? sum : Vector2(-sum);
  }

  /// F for the area and for the flux.
  [[nodiscard]] Vector2 column(const Vector2& uv) const {
    return integral(1, start_, uv.y(), [&](double v) {
      const SurfaceJet jet = chart_.at({uv.x(), v});
      const Vector3 normal = cross(jet.first[0], jet.first[1]);
      return Vector2(normal.norm(), normal.dot(jet.point - origin_) / 3);
    });
  }

  /// Along a line in the parameters. It is short, unless it runs along a pole.
  [[nodiscard]] Vector2 straight(const Vector2& from, const Vector2& to) const {
    constexpr double short_share = 1e-3;
    if (!(abs(to.x() - from.x()) > short_share * chart_.periods[0]) || chart_.ruled)
      return (from.x() - to.x()) * column((from + to) / 2);
    return -integral(0, from.x(), to.x(), [&](double u) {
      return column({u, std::lerp(from.y(), to.y(), (u - from.x()) / (to.x() - from.x()))});
    });
  }

  /// At a corner of a spline or beside a pole, u may turn between the nodes of the rule. So the rule must also give the
  /// change in u, which is known. Where it does not, the range is halved, and what is still missed takes the mean of F.
  [[nodiscard]] Vector2 between(const ArcTrace& trace, const ArcTrace::Node& from, const ArcTrace::Node& to,
                                const Vector2& shift, int& halvings) const {
    checkpoint();
    const Curve& curve = *trace.curve;
    const auto thin = [&](const Vector2& uv) {
      return on_axis(chart_.at(uv), 0, chart_.periods[0], chart_.tolerance());
    };
    const double t = (from.t + to.t) / 2;
    const Vector3 x = curve.point(t);
    if (thin(from.uv) && thin(to.uv) && thin(chart_.invert(x, from.uv)))
      return straight(from.uv + shift, to.uv + shift);
    Vector2 sum(0, 0);
    double missed = to.uv.x() - from.uv.x();
    double height = 0;
    Vector2 mean(0, 0);
    for (const GaussNode& node : gauss_rules[chart_.ruled && curve.kind() == CurveKind::line ? 0 : 1]) {
      const Derivatives at = curve.derivatives(std::lerp(from.t, to.t, node.place));
      const Vector2 uv = chart_.invert(at.point, from.uv + node.place * (to.uv - from.uv));
      const double step = (to.t - from.t) * node.weight * chart_.at(uv).dual()[0].dot(at.first);
      const Vector2 value = column(uv + shift);
      height = std::max(height, abs(value[0]));
      mean += node.weight * value;
      if (!std::isfinite(step)) continue;
      sum -= step * value;
      missed -= step;
    }
    // The area that is missed may be that of a strip along the edge, well within the tolerance.
    if (!(abs(missed) * height > chart_.tolerance() / 16 * trace.length) || halvings-- <= 0) return sum - missed * mean;
    if ((curve.point(from.t) - x).norm() + (curve.point(to.t) - x).norm() <= chart_.tolerance())
      return straight(from.uv + shift, to.uv + shift);
    const ArcTrace::Node halfway{t, chart_.invert(x, (from.uv + to.uv) / 2)};
    const Vector2 first = between(trace, from, halfway, shift, halvings);
    return first + between(trace, halfway, to, shift, halvings);
  }

  /// A trace ends at the vertices, and its curve a little way from them.
  [[nodiscard]] ArcTrace::Node on_curve(const ArcTrace& trace, std::size_t k) const {
    const ArcTrace::Node& node = trace.nodes[k];
    if (k > 0 && k + 1 < trace.nodes.size()) return node;
    return {node.t, chart_.invert(trace.curve->point(node.t), node.uv)};
  }

  [[nodiscard]] Vector2 along(const ArcTrace& trace, const Vector2& shift) const {
    Vector2 sum(0, 0);
    for (std::size_t k = 1; k < trace.nodes.size(); ++k) {
      // A corner takes one for each bit of the tolerance. Only rounding asks for more.
      int halvings = 256;
      sum += between(trace, on_curve(trace, k - 1), on_curve(trace, k), shift, halvings);
    }
    return sum;
  }

  const FaceChart& chart_;
  const Vector3& origin_;
  double start_;
};

}  // namespace

Measures measure_face(const FaceChart& chart, const Regions& regions,
                      const std::vector<std::vector<Solid::Coedge>>& loops, const Vector3& inside,
                      const Vector3& origin) {
  const FaceIntegral integral(chart, inside, origin);
  Vector2 sum(0, 0);
  for (const std::vector<Solid::Coedge>& loop : loops) sum += integral.round(regions, loop);
  if (chart.closed) {
    // On a closed surface the loops fix the integral only up to whole surfaces, and a face is no more than one.
    const Vector2 whole = integral.band(chart.periods[0]);
    sum -= (std::ceil(sum[0] / whole[0]) - 1) * whole;
  }
  return {sum[0], sum[1]};
}

}  // namespace segre::detail
