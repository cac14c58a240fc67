// Crossings of two Bézier curves in double, by subdivision and Newton's method.
#include "planar/events.hpp"

#include "geometry/region.hpp"

namespace segre::detail {
namespace {

using Nodes = SmallVector<Vector2, 4>;

class Crossings {
 public:
  Crossings(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance, Events<double>& out)
      : whole_{&a.nodes(), &b.nodes()}, tolerance_(tolerance), visits_left_(48 * a.degree() * b.degree()), out_(out) {
    double magnitude = 0;
    for (const Nodes* nodes : whole_) {
      for (const Vector2& node : *nodes) magnitude = std::max(magnitude, node.cwiseAbs().maxCoeff());
    }
    noise_ = 4 * coordinate_rounding * magnitude;
  }

  bool find() { return visit({whole_[0], whole_[1]}, {{{0, 1}, {0, 1}}}); }

 private:
  /// Whether b keeps off the strip along a's chord that holds a, or off the slab across it.
  [[nodiscard]] bool beside(const Nodes& a, const Nodes& b) const {
    const Vector2 chord = a.back() - a.front();
    const auto extent = [&](const Nodes& nodes) {
      std::array<Eigen::Array2d, 2> range{Eigen::Array2d::Constant(infinity), Eigen::Array2d::Constant(-infinity)};
      for (const Vector2& node : nodes) {
        const Eigen::Array2d x(wedge(chord, node - a[0]), chord.dot(node - a[0]));
        range = {range[0].min(x), range[1].max(x)};
      }
      return range;
    };
    const auto own = extent(a);
    const auto other = extent(b);
    return (other[0] - own[1]).max(own[0] - other[1]).maxCoeff() > (tolerance_ + noise_) * chord.lpNorm<1>();
  }

  /// If no tangent of one is parallel to a tangent of the other, they cross once at most.
  static bool transversal(const Nodes& a, const Nodes& b) {
    const double side = wedge(a.back() - a.front(), b.back() - b.front());
    for (std::size_t i = 1; i < a.size(); ++i) {
      for (std::size_t k = 1; k < b.size(); ++k) {
        if (!(side * wedge(a[i] - a[i - 1], b[k] - b[k - 1]) > 0)) return false;
      }
    }
    return true;
  }

  /// Null if Newton's method finds no crossing in the ranges; otherwise whether it is a plain one.
  std::optional<bool> newton(const std::array<const Nodes*, 2>& parts, const std::array<Interval, 2>& ranges) {
    constexpr double least_sine = 1e-3;
    constexpr double settled = 1e-7;
    const auto step_for = [](const Vector2& gap, const Vector2& p, const Vector2& q) -> Vector2 {
      return Vector2(wedge(gap, q), wedge(gap, p)) / wedge(p, q);
    };
    const Vector2 share = step_for(parts[1]->front() - parts[0]->front(), parts[0]->back() - parts[0]->front(),
                                   parts[1]->back() - parts[1]->front());
    Vector2 x(std::lerp(ranges[0].first, ranges[0].second, std::clamp(share[0], 0.0, 1.0)),
              std::lerp(ranges[1].first, ranges[1].second, std::clamp(share[1], 0.0, 1.0)));
    const auto beyond = [&](int i) { return abs(x[i] - middle(ranges[i])) - half_width(ranges[i]); };
    bool last = false;
    for (int k = 0; k < 10 && beyond(0) < half_width(ranges[0]) && beyond(1) < half_width(ranges[1]); ++k) {
      const auto [p, dp] = value_and_slope(*whole_[0], x[0]);
      const auto [q, dq] = value_and_slope(*whole_[1], x[1]);
      const Vector2 step = step_for(q - p, dp, dq);
      x += step;
      if (!std::exchange(last, step.lpNorm<1>() < settled)) continue;
      const Vector2 speeds(dp.norm(), dq.norm());
      const double sine = abs(wedge(dp, dq)) / speeds.prod();
      const Vector2 margins = (4 * (tolerance_ + 16 * noise_) / sine) * speeds.cwiseInverse();
      if (beyond(0) > margins[0] || beyond(1) > margins[1]) break;
      // A parameter is wanted to twelve digits.
      if (sine < least_sine || sine < 64 * margins.sum() || noise_ > 1e-10 * sine * speeds.minCoeff()) return false;
      if (((x.array() - 0.5).abs() + margins.array()).maxCoeff() > 0.5) return false;
      const auto same = [&](const Events<double>::Point& known) {
        return abs(known.parameters[0] - x[0]) <= margins[0] && abs(known.parameters[1] - x[1]) <= margins[1];
      };
      if (std::ranges::none_of(out_.points, same)) out_.points.push_back({{x[0], x[1]}});
      return true;
    }
    return std::nullopt;
  }

  bool visit(const std::array<const Nodes*, 2>& parts, const std::array<Interval, 2>& ranges) {
    if (beside(*parts[0], *parts[1]) || beside(*parts[1], *parts[0])) return true;
    if (--visits_left_ < 0 || std::min(half_width(ranges[0]), half_width(ranges[1])) < epsilon) return false;
    if (const std::optional<bool> plain = transversal(*parts[0], *parts[1]) ? newton(parts, ranges) : std::nullopt)
      return *plain;
    const auto length = [](const Nodes& nodes) {
      return (nodes[nodes.size() / 2] - nodes.front()).lpNorm<1>() +
             (nodes.back() - nodes[nodes.size() / 2]).lpNorm<1>() + (nodes[1] - nodes[0]).lpNorm<1>() / 2;
    };
    const std::size_t i = length(*parts[0]) > length(*parts[1]) ? 0 : 1;
    const std::pair halves = split(*parts[i]);
    return std::ranges::all_of(std::array{true, false}, [&](bool first) {
      std::array next = parts;
      std::array narrower = ranges;
      next[i] = first ? &halves.first : &halves.second;
      (first ? narrower[i].second : narrower[i].first) = middle(ranges[i]);
      return visit(next, narrower);
    });
  }

  std::array<const Nodes*, 2> whole_;
  double tolerance_;
  double noise_;
  int visits_left_;
  Events<double>& out_;
};

}  // namespace

bool plain_crossings(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance,
                     Events<double>& out) {
  return Crossings(a, b, tolerance, out).find();
}

}  // namespace segre::detail
