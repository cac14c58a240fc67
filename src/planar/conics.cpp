// Two branches meet where the equation of one vanishes on the rational parametrisation of the other. In exact mode they
// stand for cylinders, whose pencil gives the points as lines.
#include "numeric/numbers/angle.hpp"
#include "numeric/polynomials/quartic.hpp"
#include "planar/internals.hpp"
#include "quadrics/closed_form/two_circles.hpp"

namespace segre::planar {

using namespace detail;

namespace {

/// This many times the size of a pair away, a point is at infinity but for rounding.
constexpr double horizon = 1e7;

Vector2 local(const Branch& branch, const Vector2& v) { return {branch.axis.dot(v), wedge(branch.axis, v)}; }
bool bounded(const Branch& branch) { return branch.kind == BranchKind::circle || branch.kind == BranchKind::ellipse; }

/// Of a point on the branch's own axes.
double parameter_at(const Branch& branch, const Vector2& p) {
  if (branch.kind == BranchKind::hyperbola)
    return std::copysign(std::log(abs(p.x()) / branch.radii[0] + abs(p.y()) / branch.radii[1]), p.y());
  if (!bounded(branch)) return branch.kind == BranchKind::parabola ? p.y() : p.x();
  const double angle = angle_of(p.x() * branch.radii[1], p.y() * branch.radii[0]);
  return angle < 0 ? angle + 2 * pi : angle;
}

double parameter_of(const Branch& branch, const Vector2& position) {
  return parameter_at(branch, local(branch, position - branch.origin));
}

/// xx X² + Y² + 2 x X + constant = 0, on the branch's own axes.
struct Equation {
  explicit Equation(const Branch& branch) {
    const auto [a, b] = branch.radii;
    if (branch.kind == BranchKind::parabola) {
      x = -2 * a;
    } else if (branch.kind != BranchKind::line) {
      xx = square(branch.kind == BranchKind::point ? 1 : b / a) * (branch.kind == BranchKind::hyperbola ? -1 : 1);
      constant = branch.kind == BranchKind::hyperbola ? b * b : -b * b;
    }
  }

  [[nodiscard]] double value(const Vector2& p) const { return (xx * p.x() + 2 * x) * p.x() + square(p.y()) + constant; }
  [[nodiscard]] Vector2 half_gradient(const Vector2& p) const { return {xx * p.x() + x, p.y()}; }
  /// To first order; a line's equation is its square.
  [[nodiscard]] double distance(const Vector2& p) const {
    const double size = abs(value(p));
    const double slope = half_gradient(p).norm();
    return size == 0 ? 0 : size / (xx == 0 && x == 0 ? slope : slope + sqrt(square(slope) + size * epsilon));
  }

  double xx = 0;
  double x = 0;
  double constant = 0;
};

bool on_branch(const Branch& branch, const Vector2& position) {
  return branch.kind != BranchKind::hyperbola || branch.axis.dot(position - branch.origin) > 0;
}

class Meeting {
 public:
  /// Each part is one branch, or both of a hyperbola. The equation is the second's. `swapped` if the first is of the
  /// caller's second curve.
  Meeting(const std::array<std::span<const Branch>, 2>& parts, bool swapped, const std::array<std::size_t, 2>& indices,
          double tolerance, Intersection& out)
      : parts_(parts),
        a_(parts[0][0]),
        b_(parts[1][0]),
        swapped_(swapped),
        indices_(indices),
        offset_(a_.origin - b_.origin),
        out_(out),
        limit_(usable_share * tolerance +
               coordinate_rounding *
                   (a_.origin.cwiseAbs().maxCoeff() + b_.origin.cwiseAbs().maxCoeff() + a_.radii[0] + b_.radii[0])) {}

  void solve() {
    if (a_.kind == BranchKind::line) return b_.kind == BranchKind::line ? two_lines() : line_and_conic();
    if (a_.kind == BranchKind::circle && b_.kind == BranchKind::circle) return two_circles();
    if (a_.kind != BranchKind::point) return two_conics();
    if (Equation(b_).distance(local(b_, offset_)) <= limit_) add(a_.origin, 1);
  }

 private:
  [[nodiscard]] double size() const { return offset_.norm() + a_.radii[0] + a_.radii[1] + b_.radii[0] + b_.radii[1]; }

  void add(const Vector2& position, int multiplicity) {
    const std::array<std::size_t, 2> beyond{on_branch(a_, position) ? 0U : 1U, on_branch(b_, position) ? 0U : 1U};
    if (beyond[0] >= parts_[0].size() || beyond[1] >= parts_[1].size()) return;
    add(position, {parameter_of(parts_[0][beyond[0]], position), parameter_of(parts_[1][beyond[1]], position)}, beyond,
        multiplicity);
  }

  void add(const Vector2& position, const std::array<double, 2>& at, const std::array<std::size_t, 2>& beyond,
           int multiplicity) {
    out_.points.push_back(
        {position,
         {swapped_ ? at[1] : at[0], swapped_ ? at[0] : at[1]},
         {indices_[0] + (swapped_ ? beyond[1] : beyond[0]), indices_[1] + (swapped_ ? beyond[0] : beyond[1])},
         multiplicity * a_.multiplicity * b_.multiplicity});
  }

  void relate(Relation relation) { out_.relation = std::max(out_.relation, relation); }

  void two_lines() {
    const double sine = wedge(a_.axis, b_.axis);
    // Lines are parallel if they keep their distance over the points that define them, and over 1.
    if (square(beyond_rounding(sine)) * std::max(1.0, offset_.squaredNorm()) > square(limit_))
      return add(a_.origin + (wedge(b_.axis, offset_) / sine) * a_.axis, 1);
    relate(abs(wedge(b_.axis, offset_)) <= limit_ ? Relation::identical : Relation::parallel);
  }

  void line_and_conic() {
    const Equation equation(b_);
    // From the foot of the conic's origin, where the terms cancel least.
    const Vector2 foot = a_.origin - offset_.dot(a_.axis) * a_.axis;
    const Vector2 d = local(b_, a_.axis);
    const Vector2 p = wedge(a_.axis, offset_) * turned(d);
    const double bend = equation.xx * square(d.x()) + square(d.y());
    const double slope = equation.half_gradient(p).dot(d);
    const double far = horizon * (abs(p.x()) + abs(p.y()) + b_.radii[0] + b_.radii[1]);
    const double inverse = 1 / bend;
    const double apex = -slope * inverse;
    const auto add_at = [&](double t, int multiplicity) {
      const Vector2 q = p + t * d;
      // A hyperbola's other branch has its axes reversed.
      const std::size_t beyond = b_.kind == BranchKind::hyperbola && q.x() < 0 ? 1 : 0;
      if (abs(t) < far && beyond < parts_[1].size())
        add(foot + t * a_.axis, {t - offset_.dot(a_.axis), parameter_at(b_, beyond == 0 ? q : Vector2(-q))},
            {0, beyond}, multiplicity);
    };
    const Vector2 nearest = p + apex * d;
    if (abs(apex) < far &&
        square(equation.value(nearest)) <= 4 * square(limit_) * equation.half_gradient(nearest).squaredNorm())
      return add_at(apex, 2);
    const double discriminant = square(slope) - bend * equation.value(p);
    if (discriminant <= 0) return;
    const double sum = -(slope + std::copysign(sqrt(discriminant), slope));
    add_at(sum * inverse, 1);
    // On an ellipse the bend is never small, and no division is needed.
    add_at(bounded(b_) ? 2 * apex - sum * inverse : equation.value(p) / sum, 1);
  }

  void two_circles() {
    const TwoCircles circles{a_.radii[0], b_.radii[0], offset_.norm()};
    if (circles.difference() <= limit_) return relate(Relation::identical);
    if (circles.gap() > limit_) return relate(circles.d <= limit_ ? Relation::parallel : Relation::empty);
    const Vector2 toward = -offset_ / circles.d;
    if (circles.gap() >= -limit_) return add(a_.origin + circles.contact(limit_) * toward, 2);
    const auto [x, y] = circles.crossing();
    const auto add_at = [&](const Vector2& arm) {
      add(a_.origin + arm, {parameter_at(a_, arm), parameter_at(b_, arm + offset_)}, {}, 1);
    };
    add_at(x * toward - y * turned(toward));
    add_at(x * toward + y * turned(toward));
  }

  /// The first branch at (u, v), on the second's axes: (x, y) / w.
  struct Moving {
    std::array<Vector2, 3> xy;
    std::array<double, 3> w;

    [[nodiscard]] double weight(double u, double v) const { return u * u * w[0] + v * v * w[2]; }
    [[nodiscard]] Vector2 at(double u, double v) const {
      return (u * (u * xy[0] + v * xy[1]) + v * v * xy[2]) / weight(u, v);
    }
  };

  [[nodiscard]] Moving moving() const {
    const Vector2 origin = local(b_, offset_);
    const Vector2 x = a_.radii[0] * local(b_, a_.axis);
    const Vector2 y = 2 * a_.radii[1] * turned(local(b_, a_.axis));
    if (a_.kind == BranchKind::parabola) return {{origin, y, x}, {1, 0, 0}};
    const double side = bounded(a_) ? 1 : -1;
    return {{origin + x, y, side * (origin - x)}, {1, 0, side}};
  }

  void add_local(const Vector2& p, int multiplicity) {
    if (p.squaredNorm() <
        square(horizon * (abs(offset_.x()) + abs(offset_.y()) + a_.radii[0] + b_.radii[0] + b_.radii[1])))
      add(b_.origin + p.x() * b_.axis + p.y() * turned(b_.axis), multiplicity);
  }

  [[nodiscard]] bool identical(const Equation& equation) const {
    const double half_range = bounded(a_) ? pi
                              : a_.kind == BranchKind::parabola
                                  ? 2 * sqrt(a_.radii[0] * (1 + size()))
                                  : std::asinh((1 + size()) / (a_.radii[0] + a_.radii[1]));
    return std::ranges::all_of(std::array{-1.0, -0.75, -0.5, -0.25, 0.0, 0.25, 0.5, 0.75, 1.0}, [&](double share) {
      return equation.distance(local(b_, a_.point(share * half_range) - b_.origin)) <= limit_;
    });
  }

  SEGRE_NOINLINE void two_conics() {
    const Equation equation(b_);
    const Moving curve = moving();
    Form<double> f(5);
    double steepness = abs(equation.x);
    for (std::size_t i = 0; i < 3; ++i) {
      const Vector2 half(equation.xx * curve.xy[i].x() + 2 * equation.x * curve.w[i], curve.xy[i].y());
      steepness += abs(half.x()) + abs(half.y());
      for (std::size_t j = 0; j < 3; ++j)
        f[i + j] += half.dot(curve.xy[j]) + equation.constant * curve.w[i] * curve.w[j];
    }
    // Moving the first branch by the limit changes f by less than this.
    const double doubt = 8 * limit_ * steepness;
    if (largest<double>(f) <= doubt && identical(equation))
      return relate(on_branch(b_, a_.point(0)) || parts_[0].size() + parts_[1].size() > 2 ? Relation::identical
                                                                                          : Relation::empty);
    if (Directions simple; simple_roots(f, doubt, simple)) {
      for (const auto& [u, v] : simple) add_local(curve.at(u, v), 1);
      return;
    }
    const Angles angles(f);
    Reals roots = angles.roots();
    if (!(distance_from_double_root(f) > doubt)) add_contacts(f, angles, curve, equation, roots);
    for (const double angle : roots) add_local(curve.at(std::cos(angle), std::sin(angle)), 1);
  }

  /// A root of multiplicity m is a simple root of derivative m − 1, at which the lower terms are within the limit.
  SEGRE_NOINLINE void add_contacts(const Form<double>& f, const Angles& angles, const Moving& curve,
                                   const Equation& equation, Reals& roots) {
    SmallVector<Interval, 4> taken;
    for (std::size_t order = 3; order > 0; --order) {
      for (const double angle : angles.of_derivative(order)) {
        const double u = std::cos(angle);
        const double v = std::sin(angle);
        const Vector2 p = curve.at(u, v);
        const double allowed = 2 * limit_ * equation.half_gradient(p).norm() * square(curve.weight(u, v));
        const Form<double> taylor = substitute<double>(f, {u, -v}, {v, u});
        const double width =
            std::min(std::pow(allowed / abs(taylor[order + 1]), 1.0 / static_cast<double>(order + 1)), 0.5);
        bool holds = std::ranges::none_of(
            taken, [&](const Interval& zone) { return abs(std::sin(angle - zone.first)) <= zone.second; });
        for (std::size_t k = 0; k < order; ++k) holds = holds && abs(taylor[k]) * std::pow(width, k) <= allowed;
        if (!holds) continue;
        taken.emplace_back(angle, 2 * width);
        add_local(p, static_cast<int>(order) + 1);
      }
    }
    const auto absorbed = [&](double root) {
      return std::ranges::any_of(taken,
                                 [&](const Interval& zone) { return abs(std::sin(root - zone.first)) <= zone.second; });
    };
    roots.erase(std::remove_if(roots.begin(), roots.end(), absorbed), roots.end());
  }

  std::array<std::span<const Branch>, 2> parts_;
  const Branch& a_;
  const Branch& b_;
  bool swapped_;
  std::array<std::size_t, 2> indices_;
  Vector2 offset_;
  Intersection& out_;
  double limit_;
};

/// A point or a line is put into the other's equation; of two conics, the bounded or the smaller one.
bool comes_first(const Branch& a, const Branch& b) {
  const auto rank = [](const Branch& x) {
    return x.kind == BranchKind::point ? 0 : x.kind == BranchKind::line ? 1 : bounded(x) ? 2 : 3;
  };
  if (rank(a) != rank(b)) return rank(a) < rank(b);
  return std::tie(a.radii, a.origin.x(), a.origin.y(), a.axis.x(), a.axis.y()) <=
         std::tie(b.radii, b.origin.x(), b.origin.y(), b.axis.x(), b.axis.y());
}

/// The branch that a point of the curve's equation is on, unless it is a hyperbola's other one.
std::optional<std::size_t> branch_at(const Curve& curve, const Vector2& position) {
  const auto& branches = curve.branches();
  const auto off = [&](const Branch& branch) {
    return on_branch(branch, position) ? Equation(branch).distance(local(branch, position - branch.origin)) : infinity;
  };
  const auto* nearest = std::ranges::min_element(branches, {}, off);
  return nearest != branches.end() && std::isfinite(off(*nearest))
             ? std::optional<std::size_t>(nearest - branches.begin())
             : std::nullopt;
}

SEGRE_NOINLINE void intersect_exactly(const Curve& a, const Curve& b, Intersection& out) {
  if (a.branches().empty() || b.branches().empty()) return;
  const Quadric first = planar_equation(a);
  const Quadric second = planar_equation(b);
  const segre::Intersection lines = segre::intersect(first, second, {.tolerance = 0});
  const Branch& p = a.branches()[0];
  const Branch& q = b.branches()[0];
  const bool single = a.branches().size() == 1 && b.branches().size() == 1;
  if (lines.coincident && !(single && !on_branch(q, p.point(0)))) out.relation = Relation::identical;
  for (const segre::Curve& line : lines.curves) {
    const Vector2 position = line.point(0).head<2>();
    const std::optional<std::size_t> i = branch_at(a, position);
    const std::optional<std::size_t> k = branch_at(b, position);
    if (i && k)
      out.points.push_back({position,
                            {parameter_of(a.branches()[*i], position), parameter_of(b.branches()[*k], position)},
                            {*i, *k},
                            line.multiplicity()});
  }
  if (lines.coincident || !lines.curves.empty() || p.kind != q.kind) return;
  if (p.kind == BranchKind::line || (p.kind == BranchKind::circle && p.origin == q.origin))
    out.relation = Relation::parallel;
}

/// Where two lines of one conic cross, the other curve meets both at once.
SEGRE_NOINLINE void merge_repeats(Intersection& out, double max_distance) {
  for (std::size_t i = out.points.size(); i-- > 0;) {
    const auto same = [&](const Point& point) {
      return point.branches != out.points[i].branches &&
             (point.position - out.points[i].position).norm() <= max_distance;
    };
    if (Point* known = std::find_if(out.points.begin(), &out.points[i], same); known != &out.points[i]) {
      known->multiplicity += out.points[i].multiplicity;
      out.points.erase(&out.points[i]);
    }
  }
}

}  // namespace

SEGRE_FLATTEN Intersection intersect(const Curve& a, const Curve& b, const Options& options) {
  check(options);
  Intersection out;
  if (options.tolerance == 0) intersect_exactly(a, b, out);
  const auto part = [](const Curve& curve, std::size_t i) {
    const Branch* branch = &curve.branches()[i];
    return std::span(branch, branch->kind == BranchKind::hyperbola ? curve.branches().size() : 1);
  };
  for (std::size_t i = 0; i < a.branches().size() && options.tolerance > 0; i += part(a, i).size()) {
    for (std::size_t k = 0; k < b.branches().size(); k += part(b, k).size()) {
      const bool swapped = !comes_first(a.branches()[i], b.branches()[k]);
      Meeting({swapped ? part(b, k) : part(a, i), swapped ? part(a, i) : part(b, k)}, swapped, {i, k},
              options.tolerance, out)
          .solve();
      if (i + k > 0) merge_repeats(out, options.tolerance);
    }
  }
  if (!out.points.empty() && out.relation != Relation::identical) out.relation = Relation::points;
  return out;
}

}  // namespace segre::planar
