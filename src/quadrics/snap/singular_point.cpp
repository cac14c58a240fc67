// Proposals of a quartic with a singular point.
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {
namespace {

/// Near a double line, any point of it may be proposed. After this effort, the search ends, unless it has hardly begun.
constexpr std::size_t singular_work_budget = 2000;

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
           (effort <= singular_work_budget ||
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

bool propose_singular_point(const NearPencil& near, Intersection& out) {
  const Angles angles(near.det);
  Failures failed;
  const auto any = [&](const Reals& candidates, bool cusp) {
    failed.start_kind();
    return std::ranges::any_of(candidates, [&](double angle) { return try_vertex(near, angle, cusp, failed, out); });
  };
  const auto patient = [&] { return near.effort() <= singular_work_budget; };
  return (patient() && any(near.inputs(), true)) || (patient() && any(angles.of_derivative(2), true)) ||
         (patient() && any(near.inputs(), false)) || any(angles.of_derivative(1), false);
}

}  // namespace segre::detail
