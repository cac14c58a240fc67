// Proposals of a quartic with a singular point.
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {
namespace {

/// A member that is nearly a cone, with its vertex near both surfaces. Subtracting a multiple of the square of one
/// coordinate puts it on them. If that is w, a sphere or a cylinder only changes its radius.
class SingularPoint {
 public:
  SingularPoint(const LocalPencil& local, const LocalPencil::Member& member, const Point4<double>& vertex,
                std::size_t kept)
      : local_(local),
        kept_(kept),
        other_(local.surfaces[kept].matrix),
        member_(member.matrix),
        weights_(member.weights) {
    const double farthest_finite = 4 * (1 + local.zone.region.farthest_from(local.frame.origin) / local.frame.scale);
    pivot_ = abs(vertex[3]) * farthest_finite > head(vertex).norm() ? 3 : best_pivot(vertex);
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
      if (!(abs(move) < sqrt(local_.largest_change))) break;
      moved.member_ = member(1.0, moved.member_, move, other_);
      moved.weights_[kept_] += move;
      moved.center();
    }
    return steps > 0 ? std::optional(moved) : std::nullopt;
  }

  bool propose(bool cusp, bool only_contact, Search& search) const {
    if (search.exhausted()) return false;
    Proposal proposal{.answer = {}, .has_only_contact = only_contact};
    for (std::size_t k = 0; k < 2; ++k)
      proposal.changes[k][pivot_][pivot_] = polar(local_.surfaces[k].matrix, vertex_, vertex_);
    if (!(largest<double>(proposal.changes) <= local_.largest_change * dot(vertex_, vertex_))) return false;
    // The surfaces must be near each other there, and not only both near the point.
    const Vector3 place = local_.frame.to_world(vertex_);
    const double apart = local_.surfaces[0].distance(place) + local_.surfaces[1].distance(place);
    const Region& region = local_.zone.region;
    if (region.clips && region.admits(place) &&
        apart > region.limit / usable_share + coordinate_rounding * max_norm(place))
      return false;
    PointKind kind = PointKind::isolated;
    if (base_.indefinite()) {
      const MovingPoint<double> cone = balanced(parametrise(normalised_base(), start()));
      Form<double> tangency = dot(times(other_, vertex_), cone);
      const double discriminant = quadratic_discriminant(tangency);
      if (cusp && !(abs(discriminant) <= local_.largest_change * square(largest<double>(tangency)))) return false;
      if (cusp) make_square(tangency, cone, proposal);
      if (!(largest<double>(tangency) > local_.largest_change * epsilon)) return false;
      if (!add_rational(search, project_from_vertex(vertex_, cone, tangency, other_), CurveKind::quartic, proposal))
        return false;
      kind = cusp ? PointKind::cusp : discriminant > 0 ? PointKind::crossing : PointKind::isolated;
    }
    add_finite_point(local_, vertex_, kind, proposal.answer);
    return search.offer(proposal);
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

  /// Turns the kept surface's tangent plane at the vertex until it touches the cone. The other surface changes with it,
  /// so that the cone stays in the pencil.
  void make_square(Form<double>& tangency, const MovingPoint<double>& cone, Proposal& proposal) const {
    const double mean = (tangency[0] + tangency[2]) / 2;
    const double least = mean - std::copysign(std::hypot((tangency[0] - tangency[2]) / 2, tangency[1] / 2), mean);
    tangency = {tangency[0] - least, tangency[1], tangency[2] - least};
    // The plane through the vertex whose equation is u² + v² on the cone.
    const auto term = [&](std::size_t k) { return map(cone, [k](const Form<double>& f) { return f[k]; }); };
    const Matrix<double> dual = cofactors(Matrix<double>{{term(0), term(1), term(2), vertex_}});
    const Point4<double> turn = (least / dot(term(0), dual[0])) * (dual[0] + dual[2]);
    const Point4<double> unit = identity<double>()[pivot_];
    const Matrix<double> change = member(1.0, outer(turn, unit), 1.0, outer(unit, turn));
    proposal.changes[kept_] = member(1.0, proposal.changes[kept_], 1.0, change);
    proposal.changes[1 - kept_] =
        member(1.0, proposal.changes[1 - kept_], -weights_[kept_] / weights_[1 - kept_], change);
  }

  const LocalPencil& local_;
  std::size_t kept_;
  const Matrix<double>& other_;
  Matrix<double> member_;
  std::array<double, 2> weights_;
  std::size_t pivot_;
  Conic<double> base_{};
  Point4<double> vertex_{};
};

/// Each point at which two quadrics touch is the vertex of a member at a multiple root of the determinant. So there is
/// only one if the other roots are clear of this one and of each other, and the member is clearly of rank 3.
bool is_only_contact(const LocalPencil& local, double angle, bool cusp, const Diagonal<double, 4>& member) {
  const double clear = sqrt(local.largest_change);
  Form<double> rest = deflate(deflate(local.det, angle), angle);
  const double apart = cusp ? 1 : abs(quadratic_discriminant(rest));
  if (cusp) rest = deflate(rest, angle);
  return std::min({local.pencil.apart, abs(member.values[2]), abs(evaluate(rest, std::cos(angle), std::sin(angle))),
                   sqrt(apart)}) > clear;
}

bool try_vertex(Search& search, double angle, bool cusp) {
  const LocalPencil& local = search.local;
  const LocalPencil::Member member = local.at(angle);
  const Diagonal<double, 4> diagonal = diagonalise(member.matrix);
  const double weight = std::max(abs(member.weights[0]), abs(member.weights[1]));
  if (!(abs(diagonal.values[3]) <= local.largest_change * weight)) return false;
  // The curve lies on the kept surface, which should not be the one that is singular there.
  const std::size_t lighter = abs(member.weights[0]) < abs(member.weights[1]) ? 0 : 1;
  const bool only = is_only_contact(local, angle, cusp, diagonal);
  for (const std::size_t kept : {lighter, 1 - lighter}) {
    const SingularPoint point(local, member, diagonal.basis[3], kept);
    const std::optional<SingularPoint> slid = cusp ? std::nullopt : point.slid();
    if ((slid && slid->propose(false, only, search)) || point.propose(cusp, only, search)) return true;
    if (abs(member.weights[lighter]) < sqrt(local.largest_change) * weight) break;
  }
  return false;
}

/// The surfaces themselves are tried first, as a cone's own apex is known best. Then come the roots of a derivative of
/// the determinant: a cusp has a triple root, and a node a double one.
bool try_vertices(Search& search, bool cusp) {
  Reals angles = search.local.inputs();
  angles.append(search.local.roots.of_derivative(cusp ? 2 : 1));
  return std::ranges::any_of(angles, [&](double angle) { return try_vertex(search, angle, cusp); });
}

}  // namespace

bool propose_cusp(Search& search) { return try_vertices(search, true); }
bool propose_node(Search& search) { return try_vertices(search, false); }

}  // namespace segre::detail
