#include "proximity/stationary.hpp"

#include "geometry/boxes.hpp"
#include "geometry/region.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

constexpr double rounding = 256 * epsilon;

std::array<Bernstein, 4> coordinates(const BezierArc& arc, const Vector3& origin) {
  std::array<Bernstein, 4> x{arc.coordinate(0, origin), arc.coordinate(1, origin), arc.coordinate(2, origin),
                             arc.coordinate(3, origin)};
  if (std::ranges::all_of(x[3], [&](double w) { return w == x[3][0]; })) x[3].resize(1);
  return x;
}

/// x' w − x w'.
Bernstein velocity(const Bernstein& x, const Bernstein& w) {
  return w.size() == 1 ? hodograph(x) : sum(product(hodograph(x), w), -1, product(x, hodograph(w)));
}

/// Both partial derivatives of the squared distance, times positive factors.
class Gradient {
 public:
  Gradient(const Motion& a, const Motion& b, double sense, const std::function<bool(double, double)>& visit)
      : visit_(visit) {
    for (const std::size_t k : {0, 1}) {
      Net<double>& f = whole_[k];
      f = {a.place[0].size(), b.place[0].size()};
      f.entries.resize(f.rows * f.columns);
      double terms = 0;
      for (std::size_t c = 0; c < 4; ++c) {
        const Bernstein& down = k == 0 ? a.rate[c] : a.place[c];
        const Bernstein& along = k == 0 ? b.place[c] : b.rate[c];
        for (std::size_t i = 0; i < f.rows; ++i) {
          for (std::size_t j = 0; j < f.columns; ++j) f(i, j) -= sense * down[i] * along[j];
        }
        terms += largest<double>(down) * largest<double>(along);
      }
      for (double& x : f.entries) x /= terms;
    }
  }

  void solve() { visit(whole_, {0, 1}, {0, 1}, 0); }

 private:
  using Pair = std::array<Net<double>, 2>;

  static bool keeps_sign(const Interval& range, double noise) { return range.first > noise || range.second < -noise; }

  static Interval times(const Interval& a, const Interval& b) {
    return std::minmax({a.first * b.first, a.first * b.second, a.second * b.first, a.second * b.second});
  }

  /// The combination in which the slopes along an axis cancel shows what neither does when their zeros run side by
  /// side.
  static bool combination_keeps_sign(const Pair& f, double first, double second) {
    Interval range(infinity, -infinity);
    for (std::size_t k = 0; k < f[0].entries.size(); ++k) {
      const double x = second * f[0].entries[k] - first * f[1].entries[k];
      range = {std::min(range.first, x), std::max(range.second, x)};
    }
    return keeps_sign(range, rounding * (abs(first) + abs(second)));
  }

  static std::optional<Vector2> newton(const Pair& f) {
    constexpr double margin = 1e-6;
    Vector2 x(0.5, 0.5);
    for (int k = 0; k < 8; ++k) {
      const auto p = value_and_slopes(f[0], x[0], x[1]);
      const auto q = value_and_slopes(f[1], x[0], x[1]);
      const Vector2 step = Vector2(p[0] * q[2] - q[0] * p[2], q[0] * p[1] - p[0] * q[1]) / (p[1] * q[2] - p[2] * q[1]);
      x -= step;
      const double out = (x.array() - 0.5).abs().maxCoeff() - 0.5;
      if (!(out < 0.5)) break;
      if (step.norm() < sqrt(margin) / 8) return out < margin ? std::optional(x) : std::nullopt;
    }
    return std::nullopt;
  }

  /// False to stop.
  bool visit(Pair& f, const Interval& s, const Interval& t, int depth) {
    checkpoint();
    // Roots that are closer than this many halvings are told apart on the curves themselves.
    constexpr int most_depth = 24;
    if (keeps_sign(bounds(f[0]), rounding) || keeps_sign(bounds(f[1]), rounding)) return true;
    const std::array<std::array<Interval, 2>, 2> slopes{
        {{slope_bounds(f[0], 0), slope_bounds(f[0], 1)}, {slope_bounds(f[1], 0), slope_bounds(f[1], 1)}}};
    // At a minimum the Jacobian has no negative diagonal entry, and no negative determinant.
    const Interval straight = times(slopes[0][0], slopes[1][1]);
    const Interval mixed = times(slopes[0][1], slopes[1][0]);
    if (slopes[0][0].second < -rounding || slopes[1][1].second < -rounding ||
        straight.second < mixed.first * (1 - sqrt(rounding)))
      return true;
    const auto weight = [&](int axis) { return abs(middle(slopes[0][axis])) + abs(middle(slopes[1][axis])); };
    const int steep = weight(0) > weight(1) ? 0 : 1;
    if (combination_keeps_sign(f, middle(slopes[0][steep]), middle(slopes[1][steep]))) return true;
    const auto found = [&](const Vector2& x) {
      return visit_(std::clamp(std::lerp(s.first, s.second, x[0]), 0.0, 1.0),
                    std::clamp(std::lerp(t.first, t.second, x[1]), 0.0, 1.0));
    };
    if (const std::optional<Vector2> root = straight.first > mixed.second ? newton(f) : std::nullopt)
      return found(*root);
    if (depth == most_depth) return found({0.5, 0.5});
    const int axis = depth % 2;
    Pair first{f[0].halve(axis), f[1].halve(axis)};
    const auto half = [&](const Interval& range, int of, bool second) {
      return of != axis ? range : second ? Interval(middle(range), range.second) : Interval(range.first, middle(range));
    };
    return visit(first, half(s, 0, false), half(t, 1, false), depth + 1) &&
           visit(f, half(s, 0, true), half(t, 1, true), depth + 1);
  }

  Pair whole_;
  const std::function<bool(double, double)>& visit_;
};

}  // namespace

SmallVector<double, 8> stationary_on(const BezierArc& arc, const Vector3& point, const Vector3& direction) {
  checkpoint();
  std::array<Bernstein, 4> x = coordinates(arc, point);
  const double size = std::max({largest<double>(x[0]), largest<double>(x[1]), largest<double>(x[2])});
  for (std::size_t k = 0; k < x[0].size(); ++k) {
    const Vector3 flat = across({x[0][k], x[1][k], x[2][k]}, direction);
    for (int i = 0; i < 3; ++i) x[i][k] = flat[i];
  }
  Bernstein recession{0};
  double speed = 0;
  for (int i = 0; i < 3; ++i) {
    const Bernstein rate = velocity(x[i], x[3]);
    speed = std::max(speed, largest<double>(rate));
    recession = i == 0 ? product(x[i], rate) : sum(recession, 1, product(x[i], rate));
  }
  return roots_of(recession, rounding * size * speed);
}

Motion::Motion(const BezierArc& of, const Vector3& origin)
    : arc(&of),
      box(box_round(of.points)),
      heading((projected(of.points.back()) - projected(of.points.front())).normalized()) {
  double least = 1;
  for (std::size_t k = 1; k < of.points.size(); ++k) {
    const Vector3 leg = projected(of.points[k]) - projected(of.points[k - 1]);
    if (leg.norm() > 0) least = std::min(least, heading.dot(unit(leg)));
  }
  spread = least > 0 ? std::acos(least) : pi;
  place = coordinates(of, origin);
  rate[3] = {0};
  for (int i = 0; i < 3; ++i) {
    const Bernstein n = velocity(place[i], place[3]);
    rate[i] = product(place[3], n);
    rate[3] = sum(rate[3], -1, product(place[i], n));
  }
  for (std::size_t i = 0; i < 4; ++i) {
    place[i] = elevated(place[i], rate[3].size());
    rate[i] = elevated(rate[i], rate[3].size());
  }
}

void each_extreme(const Motion& a, const Motion& b, double sense, const std::function<bool(double, double)>& visit) {
  checkpoint();
  // The segment between the two points is square to both tangents.
  const Vector3 offset = (a.box.low + a.box.high - b.box.low - b.box.high) / 2;
  const double wobble = (diagonal(a.box) + diagonal(b.box)) / (2 * offset.norm());
  for (const Motion* motion : {&a, &b}) {
    if (wobble < 1 && std::asin(std::min(abs(unit(offset).dot(motion->heading)), 1.0)) >
                          std::asin(wobble) + motion->spread + sqrt(rounding))
      return;
  }
  Gradient(a, b, sense, visit).solve();
}

}  // namespace segre::detail
