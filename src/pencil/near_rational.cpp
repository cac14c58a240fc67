// Proposals with rational curves: a common line and what remains, or a quartic with a singular point.
#include "algebra/jet.hpp"
#include "geometry/crossings.hpp"
#include "pencil/near_pencil.hpp"
#include "pencil/pieces.hpp"
#include "pencil/rational.hpp"

namespace segre::detail {
namespace {

/// Near a double line, any point of it may be proposed. After this effort, the search ends, unless it has hardly begun.
constexpr std::size_t patience = 2000;

/// Whether a point beside the parameters at which a curve hurries is off the surfaces. That is found far sooner than
/// the curve's pieces are.
bool plainly_off(const NearPencil& near, const MovingPoint<double>& curve, const MovingPoint<Twofold>& wide) {
  constexpr double cancelled = 1e-4;
  constexpr int halvings = 10;
  const Region& region = near.gauge.region;
  const double size = largest<double>(curve);
  const Reals landmarks = Angles(dot(generic_plane, curve)).landmarks();
  for (const double& angle : landmarks) {
    // Beyond this, the steps from an earlier landmark have covered the curve.
    double widest = 8;
    for (const double* other = landmarks.data(); other != &angle; ++other)
      widest = std::min(widest, 8 * abs(angle - *other));
    const Rotation<double> turn = rotation(angle);
    const double u = turn.cosine;
    const double v = turn.sine;
    const auto excess = [&](double step) {
      near.spend(1);
      Point4<double> p = evaluate(curve, u - step * v, v + step * u);
      if (largest<double>(p) < cancelled * size)
        p = map(evaluate(wide, Twofold(u) - step * v, Twofold(v) + step * u),
                [](const Twofold& c) { return to_double(c); });
      const Vector3 x = near.frame.to_world(p);
      const double error =
          (epsilon / cancelled) * largest<double>(p) / abs(p[3]) * (near.frame.scale + (x - near.frame.origin).norm());
      return x == region.clamp(x) ? near.gauge.gap(x) - error - coordinate_rounding * max_norm(x) : 0;
    };
    const double finest = std::max(largest<double>(evaluate(curve, u, v)) / size, epsilon);
    std::pair peak(0.0, 0.0);
    for (long order = binary_order(widest) - 4; times_power_of_two(8, order) > finest && peak.first <= region.limit;
         --order) {
      const double step = times_power_of_two(order % 2 == 0 ? 1 : -1, order);
      peak = std::max(peak, {excess(step), step});
    }
    double factor = 2;
    for (int k = 0; k < halvings && peak.first <= region.limit && peak.first > region.limit / 64; ++k) {
      for (const double step : {peak.second * factor, peak.second / factor})
        peak = std::max(peak, {excess(step), step});
      factor = sqrt(factor);
    }
    if (peak.first > region.limit) return true;
  }
  return false;
}

/// Where its coordinates nearly vanish together, a curve hurries, and is held in pieces. False if it cannot hold.
bool add_rational(const NearPencil& near, const MovingPoint<double>& given, CurveKind kind, Intersection& out) {
  constexpr double too_small = 1e-4;
  near.spend(10 * piece_effort);
  const MovingPoint<double> curve = balanced(given);
  if (deepest_dip(curve).size > too_small) {
    out.curves.push_back(Access::curve(RationalCurve{near.frame.origin, near.frame.unscaled(curve)}, kind));
    return true;
  }
  MovingPoint<Twofold> wide =
      map(curve, [](const Form<double>& f) { return map(f, [](double x) { return Twofold(x); }); });
  if (plainly_off(near, curve, wide)) return false;
  const Frame frame = near.wide_frame();
  wide[3] = Twofold(frame.scale / near.frame.scale) * wide[3];
  std::optional<Loops> loops = rational_in_pieces(wide, Twofold::precision(), frame);
  if (!loops || loops->curves.size() != 1) return false;
  near.spend(piece_effort * loops->curves[0].pieces.size());
  out.curves.push_back(Access::curve(std::move(loops->curves[0]), kind));
  out.arithmetic = Arithmetic::wide;
  return true;
}

void add_finite_point(const NearPencil& near, const Point4<double>& point, PointKind kind, Intersection& out) {
  if (abs(point[3]) * sqrt(horizon) > head(point).norm() || (point[3] != 0 && near.gauge.region.clips))
    add_point(out, near.frame.to_world(point), kind);
}

/// Moves a line to lie best on both surfaces: Gauss–Newton steps on the six values of their forms on it.
void polish(const NearPencil& near, Echelon<double>& line) {
  const Tuple<Point4<double>, 2> free = line.complement();
  for (int step = 0; step < 2; ++step) {
    Matrix<double> normal{};
    Point4<double> gradient{};
    for (const Implicit& surface : near.surfaces) {
      const auto images = map(line.points, [&](const Point4<double>& p) { return times(surface.matrix, p); });
      for (const auto& [i, j] : {std::pair(0, 0), {0, 1}, {1, 1}}) {
        Point4<double> row{};
        for (std::size_t k = 0; k < 2; ++k) {
          row[2 * i + k] += dot(images[j], free[k]);
          row[2 * j + k] += dot(images[i], free[k]);
        }
        normal = member(1.0, normal, 1.0, outer(row, row));
        gradient = gradient + dot(images[i], line.points[j]) * row;
      }
    }
    const Diagonal<double, 4> solver = diagonalise(normal);
    Point4<double> move{};
    for (std::size_t k = 0; k < 4; ++k) {
      if (solver.values[k] > near.gate)
        move = move - (dot(solver.basis[k], gradient) / solver.values[k]) * solver.basis[k];
    }
    for (std::size_t i = 0; i < 2; ++i)
      line.points[i] = line.points[i] + move[2 * i] * free[0] + move[2 * i + 1] * free[1];
  }
}

/// Adds the line, and the changes that put it on both surfaces.
std::optional<Line> add_common_line(const NearPencil& near, Echelon<double>& line, Proposal& proposal) {
  polish(near, line);
  for (std::size_t k = 0; k < 2; ++k) {
    const Matrix<double, 2> values = restricted(near.surfaces[k].matrix, line.points);
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < 2; ++j) {
        const double units = line.points[i][line.pivots[i]] * line.points[j][line.pivots[j]];
        proposal.changes[k][line.pivots[i]][line.pivots[j]] = values[i][j] / units;
      }
    }
  }
  std::optional<Line> found = line_through(line.points[0], line.points[1], near.frame);
  if (found) add_line(proposal.answer, found->point, found->direction);
  return found;
}

bool small(const NearPencil& near, const Proposal& proposal) { return largest<double>(proposal.changes) <= near.gate; }

bool propose_cubic(const NearPencil& near, Echelon<double> line, Intersection& out) {
  Proposal proposal;
  const std::optional<Line> straight = add_common_line(near, line, proposal);
  if (!small(near, proposal)) return false;
  const ResidualCubic<double> cubic(line, near.pencil.a, near.pencil.b);
  if (!(largest<double>(cubic.on_line) > near.gate)) return false;
  if (!add_rational(near, cubic.curve, CurveKind::cubic, proposal.answer)) return false;
  const auto at = [&](double angle) { return evaluate(cubic.curve, std::cos(angle), std::sin(angle)); };
  const Angles meetings(cubic.on_line);
  const Point4<double> closest = at(meetings.of_derivative(1)[0]);
  const bool tangent = straight && across(near.frame.to_world(closest) - straight->point, straight->direction).norm() <=
                                       near.gauge.region.limit;
  if (tangent) add_finite_point(near, closest, PointKind::crossing, proposal.answer);
  for (const double angle : tangent ? Reals() : meetings.roots())
    add_finite_point(near, at(angle), PointKind::crossing, proposal.answer);
  return near.keep(proposal, out);
}

/// The singular quartics that have been built in vain.
class Failures {
 public:
  void start_kind() { first_of_kind_ = vertices_.size(); }
  void add(const Point4<double>& vertex, bool in_pieces) { vertices_.push_back({vertex, in_pieces}); }

  /// Whether one more is worth its time.
  [[nodiscard]] bool allow(const Point4<double>& vertex, std::size_t effort) const {
    // The same vertex gives the same quartic but for rounding, whichever surface is kept.
    const auto same = [&](const Vertex& other) {
      return other.in_pieces && largest<double>(other.point - vertex) <= 64 * epsilon * largest<double>(vertex);
    };
    return std::none_of(vertices_.begin() + first_of_kind_, vertices_.end(), same) &&
           (effort <= patience ||
            (vertices_.size() == first_of_kind_ && std::ranges::none_of(vertices_, &Vertex::in_pieces)));
  }

 private:
  struct Vertex {
    Point4<double> point;
    bool in_pieces;
  };
  SmallVector<Vertex, 8> vertices_;
  std::size_t first_of_kind_ = 0;
};

/// A member that is nearly a cone, with its vertex near both surfaces. Subtracting a multiple of the square of one
/// coordinate puts it on them. If that is w, a sphere or a cylinder only changes its radius.
class SingularPoint {
 public:
  SingularPoint(const NearPencil& near, const Matrix<double>& member, const Point4<double>& vertex, std::size_t kept)
      : near_(near), other_(near.surfaces[kept].matrix), member_(member) {
    const double reach = 4 * (1 + near.gauge.region.farthest_from(near.frame.origin) / near.frame.scale);
    pivot_ = abs(vertex[3]) * reach > head(vertex).norm() ? 3 : best_pivot(vertex);
    center();
  }

  /// Moved along the pencil until the vertex is on the kept surface, by Newton's method. Null if it does not move.
  [[nodiscard]] std::optional<SingularPoint> slid() const {
    SingularPoint moved = *this;
    int steps = 0;
    for (; steps < 3; ++steps) {
      double rate = 0;
      for (std::size_t i = 0; i < 3; ++i)
        rate += 2 * square(polar(other_, moved.base_.basis[i], moved.vertex_)) / moved.base_.values[i];
      const double move = polar(other_, moved.vertex_, moved.vertex_) / rate;
      if (!(abs(move) < sqrt(near_.gate))) break;
      moved.member_ = member(1.0, moved.member_, move, other_);
      moved.center();
    }
    return steps > 0 ? std::optional(moved) : std::nullopt;
  }

  bool propose(bool cusp, Failures& failed, Intersection& out) const {
    if (!failed.allow(vertex_, near_.effort())) return false;
    Proposal proposal;
    for (std::size_t k = 0; k < 2; ++k)
      proposal.changes[k][pivot_][pivot_] = polar(near_.surfaces[k].matrix, vertex_, vertex_);
    if (!(largest<double>(proposal.changes) <= near_.gate * dot(vertex_, vertex_))) return false;
    // The surfaces must be near each other there, and not only both near the point.
    const Vector3 place = near_.frame.to_world(vertex_);
    const double apart = near_.surfaces[0].distance(place) + near_.surfaces[1].distance(place);
    const Region& region = near_.gauge.region;
    if (region.clips && region.admits(place) &&
        apart > region.limit / usable_share + coordinate_rounding * max_norm(place))
      return false;
    PointKind kind = PointKind::isolated;
    if (base_.indefinite()) {
      const MovingPoint<double> cone = balanced(parametrise(normalised_base(), start()));
      Form<double> tangency = dot(times(other_, vertex_), cone);
      const double discriminant = quadratic_discriminant(tangency);
      if (cusp && !(abs(discriminant) <= near_.gate * square(largest<double>(tangency)))) return false;
      if (cusp) tangency = nearest_square(tangency);
      if (!(largest<double>(tangency) > near_.gate * epsilon)) return false;
      const bool built = add_rational(near_, project_from_vertex(vertex_, cone, tangency, other_), CurveKind::quartic,
                                      proposal.answer);
      failed.add(vertex_, proposal.answer.arithmetic == Arithmetic::wide);
      if (!built) return false;
      kind = cusp ? PointKind::cusp : discriminant > 0 ? PointKind::crossing : PointKind::isolated;
    }
    add_finite_point(near_, vertex_, kind, proposal.answer);
    return near_.keep(proposal, out);
  }

 private:
  /// The vertex is the member's stationary point on the hyperplane where the pivot is 1.
  void center() {
    const Matrix<double> axes = identity<double>();
    base_ = diagonalise(
        member_, Tuple<Point4<double>, 3>{{axes[(pivot_ + 1) % 4], axes[(pivot_ + 2) % 4], axes[(pivot_ + 3) % 4]}});
    vertex_ = axes[pivot_];
    for (std::size_t i = 0; i < 3; ++i)
      vertex_ = vertex_ - (dot(member_[pivot_], base_.basis[i]) / base_.values[i]) * base_.basis[i];
  }

  [[nodiscard]] Conic<double> normalised_base() const {
    Conic<double> conic = base_;
    for (std::size_t i = 0; i < 3; ++i) {
      conic.basis[i] = (1 / sqrt(abs(conic.values[i]))) * conic.basis[i];
      conic.values[i] = sign(conic.values[i]);
    }
    return conic;
  }

  /// A point of that conic.
  [[nodiscard]] Tuple<double, 3> start() const {
    return base_.values[0] * base_.values[1] < 0 ? Tuple<double, 3>{{1, 1, 0}} : Tuple<double, 3>{{1, 0, 1}};
  }

  static Form<double> nearest_square(const Form<double>& f) {
    const double mean = (f[0] + f[2]) / 2;
    const double least = mean - std::copysign(std::hypot((f[0] - f[2]) / 2, f[1] / 2), mean);
    return {f[0] - least, f[1], f[2] - least};
  }

  const NearPencil& near_;
  const Matrix<double>& other_;
  Matrix<double> member_;
  std::size_t pivot_;
  Conic<double> base_{};
  Point4<double> vertex_{};
};

bool try_vertex(const NearPencil& near, double angle, bool cusp, Failures& failed, Intersection& out) {
  const NearPencil::Member member = near.at(angle);
  const Diagonal<double, 4> diagonal = diagonalise(member.matrix);
  const double weight = std::max(abs(member.weights[0]), abs(member.weights[1]));
  if (!(abs(diagonal.values[3]) <= near.gate * weight)) return false;
  // The curve lies on the kept surface, which should not be the one that is singular there.
  const std::size_t lighter = abs(member.weights[0]) < abs(member.weights[1]) ? 0 : 1;
  for (const std::size_t kept : {lighter, 1 - lighter}) {
    const SingularPoint point(near, member.matrix, diagonal.basis[3], kept);
    const std::optional<SingularPoint> slid = cusp ? std::nullopt : point.slid();
    if ((slid && slid->propose(false, failed, out)) || point.propose(cusp, failed, out)) return true;
    if (abs(member.weights[lighter]) < sqrt(near.gate) * weight) break;
  }
  return false;
}

}  // namespace

bool propose_common_line(const NearPencil& near, Intersection& out) {
  // From the member with the largest determinant, that must be nearly lead (u² + p u v + q v²)².
  const auto [u, v] =
      rotation(std::ranges::max(
                   std::array{0.0, 0.2, 0.4, 0.6, 0.8}, {},
                   [&](double share) { return abs(evaluate(near.det, std::cos(pi * share), std::sin(pi * share))); }) *
               pi);
  const Form<double> det = substitute<double>(near.det, {u, -v}, {v, u});
  if (!(det[0] > 0)) return false;
  const double p = det[1] / (2 * det[0]);
  const Form<double> f{1, p, (det[2] / det[0] - p * p) / 2};
  if (!(largest<double>(det - det[0] * (f * f)) * near.pencil.apart <= near.gate)) return false;
  const SquarePencil<double> pencil(near.pencil.at(u, v), near.pencil.at(-v, u), f);
  if (pencil.delta() > 0 && largest<double>(pencil.defect()) <= sqrt(near.gate) * pencil.delta()) {
    Field<double> field;
    Proposal proposal;
    for (Echelon<double>& line : pencil.skew_lines(field)) {
      proposal.changes = {};
      add_common_line(near, line, proposal);
    }
    if (small(near, proposal) && near.keep(proposal, out)) return true;
  }
  return propose_cubic(near, Echelon<double>(pencil.defect()), out);
}

bool propose_singular_point(const NearPencil& near, Intersection& out) {
  const Angles angles(near.det);
  Failures failed;
  const auto any = [&](const Reals& candidates, bool cusp) {
    failed.start_kind();
    return std::ranges::any_of(candidates, [&](double angle) { return try_vertex(near, angle, cusp, failed, out); });
  };
  const auto patient = [&] { return near.effort() <= patience; };
  return (patient() && any(near.inputs(), true)) || (patient() && any(angles.of_derivative(2), true)) ||
         (patient() && any(near.inputs(), false)) || any(angles.of_derivative(1), false);
}

}  // namespace segre::detail
