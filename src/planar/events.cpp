#include "planar/events.hpp"

#include "geometry/access.hpp"
#include "geometry/region.hpp"
#include "segre/approach.hpp"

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
    if (--visits_left_ < 0) return false;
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

Curve in_space(const planar::BezierCurve& curve) {
  NurbsCurve spline{curve.degree(), std::vector<double>(curve.nodes().size(), 0)};
  spline.knots.resize(2 * curve.nodes().size(), 1);
  for (const Vector2& node : curve.nodes()) spline.points.push_back(detail::in_space(node));
  return Access::curve(std::move(spline), CurveKind::spline);
}

double snapped(const planar::BezierCurve& curve, double t, double reach) {
  const double end = std::round(t);
  const auto near = [&](double s) { return (curve.point(s) - curve.point(end)).norm() <= reach; };
  return near(t) && near((t + end) / 2) ? end : t;
}

}  // namespace

bool plain_crossings(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance,
                     Events<double>& out) {
  return Crossings(a, b, tolerance, out).find();
}

Events<double> near_events(const planar::BezierCurve& a, const planar::BezierCurve& b, double tolerance) {
  const double limit = usable_share * tolerance + 4 * coordinate_rounding * a.point(0.5).cwiseAbs().maxCoeff();
  const Curve first = in_space(a);
  const Curve second = in_space(b);
  Approaches found = closest_approach(first, second, {.tolerance = limit, .within = limit});
  Events<double> out;
  const auto at = [&](double s, double t) { return std::array{snapped(a, s, limit), snapped(b, t, limit)}; };
  for (const Parallel& parallel : found.parallels) {
    const auto& [s, t] = parallel.ranges;
    const bool along =
        a.derivative(middle(s)).dot(b.derivative(
            second.trimmed(std::nextafter(t.first, 1.0), std::max(t.second, std::nextafter(t.first, 1.0) + epsilon))
                .nearest_parameter(first.point(middle(s))))) > 0;
    out.overlaps.push_back({at(s.first, along ? t.first : t.second), at(s.second, along ? t.second : t.first)});
  }
  // The distance between the curves at a share of the way from one pair of parameters to another.
  const auto gap = [&](const std::array<double, 2>& from, const std::array<double, 2>& to, double share) {
    const Vector2 x = a.point(std::lerp(from[0], to[0], share));
    double t = std::lerp(from[1], to[1], share);
    for (int k = 0; k < 4; ++k)
      t = std::clamp(
          t + (x - b.point(t)).dot(b.derivative(t)) / (b.derivative(t).squaredNorm() + 1 / square(max_length)), 0.0,
          1.0);
    return std::pair((x - b.point(t)).norm(), t);
  };
  std::ranges::sort(found.minima, {}, &Approach::parameters);
  for (std::size_t i = 0, last = 0; i < found.minima.size(); i = ++last) {
    // Crossings between which the curves stay in contact are one tangent point.
    const auto joined = [&](std::size_t k) {
      return std::ranges::all_of(std::array{0.5, 0.25, 0.75}, [&](double share) {
        return gap(found.minima[k].parameters, found.minima[k + 1].parameters, share).first <= limit;
      });
    };
    while (last + 1 < found.minima.size() && joined(last)) ++last;
    const std::array<double, 2>& from = found.minima[i].parameters;
    const std::array<double, 2>& to = found.minima[last].parameters;
    const std::array<double, 2> place = at((from[0] + to[0]) / 2, gap(from, to, 0.5).second);
    const Vector2 p = a.derivative(place[0]);
    const Vector2 q = b.derivative(place[1]);
    out.points.push_back({place, last > i || square(wedge(p, q)) <= limit * p.squaredNorm() * q.norm() / 16});
  }
  return out;
}

}  // namespace segre::detail
