// Proposals with planes: a member that is nearly a pair of planes or a double plane.
#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {
namespace {

/// The members at which the minors of size K nearly vanish. All vanish together, so the largest stands for the rest.
template <std::size_t K>
Reals candidates(const LocalPencil& local) {
  Form<double> strongest(K + 1);
  const auto consider = [&](const std::array<int, K>& rows, const std::array<int, K>& columns) {
    Form<double> f = minor(local.pencil.a, local.pencil.b, rows, columns);
    if (largest<double>(f) > largest<double>(strongest)) strongest = std::move(f);
  };
  if constexpr (K == 2) {
    constexpr std::array<std::array<int, 2>, 6> pairs{{{0, 1}, {0, 2}, {0, 3}, {1, 2}, {1, 3}, {2, 3}}};
    for (std::size_t i = 0; i < pairs.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) consider(pairs[i], pairs[j]);
    }
  } else {
    constexpr std::array<std::array<int, 3>, 4> triples{{{0, 1, 2}, {0, 1, 3}, {0, 2, 3}, {1, 2, 3}}};
    for (std::size_t i = 0; i < triples.size(); ++i) {
      for (std::size_t j = 0; j <= i; ++j) consider(triples[i], triples[j]);
    }
  }
  // The higher the derivative, the more degenerate the member, and the more accurately it is found.
  Reals angles = local.inputs();
  const Angles of_minor(strongest);
  for (std::size_t order = 3; order > 0; --order) {
    if (order + K >= 5 || K == 3) angles.append(local.roots.of_derivative(order));
    angles.append(of_minor.of_derivative(order - 1));
  }
  // In a member of norm 1, a minor is at most the least of its K singular values. A pivot is within a small factor of
  // that, so of_rank() would reject these after diagonalising them.
  constexpr double factor = 8;
  const auto clearly_more = [&](double angle) {
    const auto [u, v] = rotation(angle);
    return abs(evaluate(strongest, u, v)) * local.pencil.apart > factor * sqrt(local.largest_change);
  };
  angles.erase(std::remove_if(angles.begin(), angles.end(), clearly_more), angles.end());
  return angles;
}

/// The member's part on its first `rank` diagonal directions.
Matrix<double> leading_part(const Matrix<double>& m, const Diagonal<double, 4>& diagonal, std::size_t rank) {
  Matrix<double> part{};
  for (std::size_t i = 0; i < rank; ++i) {
    const Point4<double> plane = times(m, diagonal.basis[i]);
    part = member(1.0, part, 1 / diagonal.values[i], outer(plane, plane));
  }
  return part;
}

/// Near its apex a cone moves by the square root of a change. So if the apex lies on one of the member's two planes, it
/// is taken as a pivot, and the rest of the member vanishes there.
Diagonal<double, 4> keeping_apex(const LocalPencil& local, const Matrix<double>& m, Diagonal<double, 4> diagonal,
                                 const Natural& cone) {
  Point4<double> apex = homogeneous(local.frame.to_local(cone.point), 1);
  apex = (1 / sqrt(dot(apex, apex))) * apex;
  const Point4<double> plane = times(m, apex);
  // The rest grows by 1 / |plane|², as the apex nears the line that is on both planes.
  constexpr double most_growth = 256;
  if (abs(dot(plane, apex)) > local.largest_change || most_growth * dot(plane, plane) < 1) return diagonal;
  const auto pivots = diagonalise(m, Tuple<Point4<double>, 2>{{apex, (1 / sqrt(dot(plane, plane))) * plane}});
  for (std::size_t i = 0; i < 2; ++i) {
    diagonal.basis[i] = pivots.basis[i];
    diagonal.values[i] = pivots.values[i];
    for (std::size_t k = 2; k < 4; ++k)
      diagonal.basis[k] =
          diagonal.basis[k] - (polar(m, diagonal.basis[k], pivots.basis[i]) / pivots.values[i]) * pivots.basis[i];
  }
  return diagonal;
}

/// One Gauss–Newton step on the angle, to make the rest of the member small.
double refined(const LocalPencil& local, double angle, const Diagonal<double, 4>& diagonal, std::size_t rank) {
  const Matrix<double> rate = restricted(local.at(angle + pi / 2).matrix, diagonal.basis);
  double along = 0;
  double squared = 0;
  for (std::size_t i = rank; i < 4; ++i) {
    along += diagonal.values[i] * rate[i][i];
    for (std::size_t j = rank; j < 4; ++j) squared += square(rate[i][j]);
  }
  return squared > local.largest_change ? angle - along / squared : angle;
}

class PlaneProposal {
 public:
  PlaneProposal(const LocalPencil& local, std::size_t kept) : local_(local), surface_(local.surfaces[kept]) {}

  Intersection build(const Diagonal<double, 4>& member, std::size_t rank) && {
    const auto& basis = member.basis;
    if (rank == 1) {
      add_plane(join(basis[1], basis[2], basis[3]), 2);
      return std::move(out_);
    }
    const bool real = member.values[0] * member.values[1] < 0;
    if (real) {
      Field<double> field;
      for (const Point4<double>& point : member.zeros(0, 1, field)) add_plane(join(point, basis[2], basis[3]), 1);
    }
    if (const std::optional<Line> axis = line_through(basis[2], basis[3], local_.frame)) add_axis(*axis, real);
    merge_lines();
    return std::move(out_);
  }

 private:
  void add_plane(const Point4<double>& plane, int multiplicity) {
    const bool before = out_.coincident;
    cut(plane, surface_, local_.zone, multiplicity, out_);
    if (out_.coincident && !before) shared_ = (1 / head(plane).norm()) * plane;
  }

  void add_axis(const Line& axis, bool real) {
    if (local_.zone.gap(axis)) {
      // Two cones that are both singular along it share it four times.
      const double slope =
          surface_.slope(axis.point) + surface_.slope(axis.point + local_.frame.scale * axis.direction);
      if (!real) add_line(out_, axis.point, axis.direction, slope <= local_.largest_change ? 4 : 2);
      return;
    }
    SmallVector<double, 2> places = meet(axis, surface_, local_.zone);
    if (real && places.size() == 1) {
      const SmallVector<double, 2> roots = roots_on(axis, surface_, local_.zone.region);
      if (roots.size() == 2 && !(are_one_crossing(abs(roots[0] - roots[1]), local_.zone.region) &&
                                 is_crossing(axis.point + places[0] * axis.direction)))
        places = roots;
    }
    for (const double t : places) add_point(out_, on_curves(axis.point + t * axis.direction));
    // The axis of two complex planes has no real surface round it for the check to find. It may be in contact where it
    // leaves the box, although it meets the other surface beyond.
    const Region& region = local_.zone.region;
    if (real || std::ranges::any_of(out_.points, [&](const Point& point) { return region.admits(point.position); }))
      return;
    const Interval range = region.line_range(axis.point, axis.direction, 0);
    for (const double t : {range.first, range.second}) {
      const Vector3 x = axis.point + t * axis.direction;
      if (region.clips && region.admits(x) && local_.zone.contains(x)) return add_point(out_, x);
    }
  }

  [[nodiscard]] bool is_crossing(const Vector3& x) const {
    return count_passages(out_, x, 2 * local_.zone.region.limit) > 1;
  }

  /// Where the axis grazes the surface, rounding moves their meeting away from that of the curves.
  [[nodiscard]] Vector3 on_curves(const Vector3& x) const {
    if (out_.curves.size() < 2 || !local_.zone.region.admits(x) || !(max_norm(x) < max_length) || is_crossing(x))
      return x;
    for (const Curve& curve : out_.curves) {
      if (Vector3 y = curve.point(curve.nearest_parameter(x)); is_crossing(y)) return y;
    }
    return x;
  }

  /// Two lines are one if they are close and the line between them holds. A line in a shared plane is part of that.
  void merge_lines() {
    const Region& region = local_.zone.region;
    const double size = std::max(local_.frame.scale, region.radius());
    // The two lines that a contact parts into are up to √(8 limit radius) apart, for a radius of a few times the size.
    constexpr double widths = 8;
    const double close = widths * sqrt(region.limit * size);
    auto& curves = out_.curves;
    for (std::size_t i = curves.size(); i-- > 0;) {
      const auto* line = curves[i].get_if<Line>();
      if (line == nullptr) continue;
      const Interval range = region.line_range(line->point, line->direction, region.limit);
      const std::array<Vector3, 2> ends{curves[i].point(range.first), curves[i].point(range.second)};
      const auto in_shared = [&](const Vector3& x) {
        return abs(dot(*shared_, homogeneous(local_.frame.to_local(x), 1))) * local_.frame.scale <= 2 * region.limit;
      };
      bool gone = shared_ && in_shared(ends[0]) && in_shared(ends[1]);
      for (std::size_t k = 0; k < i && !gone; ++k) {
        const auto* other = curves[k].get_if<Line>();
        if (other == nullptr) continue;
        const auto offset = [&](const Vector3& x) { return across(x - other->point, other->direction); };
        if (std::max(offset(ends[0]).norm(), offset(ends[1]).norm()) > close ||
            cross(line->direction, other->direction).norm() * size > close)
          continue;
        const double share =
            static_cast<double>(curves[k].multiplicity()) / (curves[i].multiplicity() + curves[k].multiplicity());
        const Vector3 point = ends[0] - share * offset(ends[0]);
        const Vector3 direction = unit((1 - share) * line->direction +
                                       std::copysign(share, line->direction.dot(other->direction)) * other->direction);
        gone = local_.zone.gap(Line{point, direction}).has_value();
        if (!gone) continue;
        Intersection merged;
        curves[k] = add_line(merged, point, direction, curves[i].multiplicity() + curves[k].multiplicity());
      }
      if (gone) curves.erase(curves.begin() + i);
    }
    if (!shared_) return;
    const auto is_alone = [&](const Point& point) { return !is_crossing(point.position); };
    out_.points.erase(std::remove_if(out_.points.begin(), out_.points.end(), is_alone), out_.points.end());
  }

  const LocalPencil& local_;
  const Implicit& surface_;
  std::optional<Point4<double>> shared_;
  Intersection out_;
};

/// Tells which answers are of use.
using Wanted = bool (*)(const Intersection&);

bool any_answer(const Intersection& /*answer*/) { return true; }
bool shares_plane(const Intersection& answer) { return answer.coincident; }
bool curved(const Intersection& answer) {
  return std::ranges::any_of(answer.curves, [](const Curve& curve) { return curve.kind() != CurveKind::line; });
}
bool straight(const Intersection& answer) { return !answer.curves.empty() && !curved(answer); }
bool touches(const Intersection& answer) { return answer.curves.empty() ? !answer.points.empty() : !curved(answer); }

bool try_member(Search& search, double angle, std::size_t rank, Wanted wanted) {
  const LocalPencil& local = search.local;
  const LocalPencil::Member chosen = local.at(angle);
  const Diagonal<double, 4> pivoted = diagonalise(chosen.matrix);
  // The surface that weighs more in the member takes the change; if they weigh alike, either may.
  const std::size_t heavier = abs(chosen.weights[0]) > abs(chosen.weights[1]) ? 0 : 1;
  for (const std::size_t changed : {heavier, 1 - heavier}) {
    // The lighter one would have to change a thousand times as much.
    constexpr double too_light = 1e-3;
    if (abs(chosen.weights[changed]) < too_light * abs(chosen.weights[heavier])) continue;
    const Natural& surface = local.surfaces[changed].natural;
    const Diagonal<double, 4> diagonal =
        rank == 2 && surface.shape == Shape::cone ? keeping_apex(local, chosen.matrix, pivoted, surface) : pivoted;
    const Matrix<double> rest = member(1.0, chosen.matrix, -1.0, leading_part(chosen.matrix, diagonal, rank));
    Proposal proposal{PlaneProposal(local, 1 - changed).build(diagonal, rank)};
    proposal.changes[changed] = member(1 / chosen.weights[changed], rest, 0.0, rest);
    if (wanted(proposal.answer) && search.offer(proposal)) return true;
  }
  return false;
}

struct Candidate {
  /// How far the surfaces must change for the member to have the rank.
  double change;
  /// The same for the member itself, which is of norm 1.
  double rest;
  double angle;
  std::size_t rank;
};

using Candidates = SmallVector<Candidate, 8>;

/// The least change first.
Candidates of_rank(const LocalPencil& local, std::size_t rank, const Reals& angles) {
  Candidates found;
  Reals tried;
  for (double angle : angles) {
    for (int step = 0; step < 2; ++step) {
      const auto same = [&](double other) { return abs(std::sin(angle - other)) < entry_rounding; };
      if (std::ranges::any_of(tried, same)) break;
      tried.push_back(angle);
      const LocalPencil::Member member = local.at(angle);
      const Diagonal<double, 4> diagonal = diagonalise(member.matrix);
      const double change = abs(diagonal.values[rank]) / std::max(abs(member.weights[0]), abs(member.weights[1]));
      if (diagonal.values[rank - 1] == 0 || change > sqrt(local.largest_change)) break;
      if (change <= local.largest_change) found.push_back({change, abs(diagonal.values[rank]), angle, rank});
      angle = refined(local, angle, diagonal, rank);
    }
  }
  std::stable_sort(found.begin(), found.end(),
                   [](const Candidate& a, const Candidate& b) { return a.change < b.change; });
  return found;
}

bool try_each(Search& search, const Candidates& members, Wanted wanted) {
  Candidates failed;
  for (const Candidate& candidate : members) {
    // A shared plane is so much simpler that it is sought until all the work budget is spent.
    if (search.shares_piece() || (!failed.empty() && search.exhausted())) wanted = shares_plane;
    if (search.shares_piece() ? search.exhausted() : search.all_exhausted()) break;
    // A member would fail too if it differs from one that has failed by much less than its own rest, or if it is near a
    // much better one.
    constexpr double much = 16;
    const auto same = [&](const Candidate& other) {
      const double apart = abs(std::sin(candidate.angle - other.angle));
      return much * apart < candidate.rest || (apart < 4 * candidate.change && candidate.change > much * other.change);
    };
    if (std::ranges::any_of(failed, same)) continue;
    if (try_member(search, candidate.angle, candidate.rank, wanted)) return true;
    failed.push_back(candidate);
  }
  return false;
}
}  // namespace

bool propose_planes(Search& search) {
  const LocalPencil& local = search.local;
  // Two that are nearly the same double plane share it, whatever their difference factors into.
  const bool one = local.pencil.apart <= entry_rounding;
  if (!one && local.pencil.apart <= local.largest_change && try_each(search, of_rank(local, 1, {0}), shares_plane))
    return true;
  const bool doubled = try_each(search, of_rank(local, 1, one ? Reals{0} : candidates<2>(local)), any_answer);
  if (doubled && (search.kept().value().coincident || local.surfaces[1].natural.shape != Shape::general)) return true;
  const Candidates pairs = of_rank(local, 2, one ? Reals{0} : candidates<3>(local));
  if (!doubled) return try_each(search, pairs, any_answer);
  // With thin surfaces, a shared plane may hold too, or a contact in place of nothing, or lines in place of a conic.
  if (try_each(search, pairs, shares_plane)) return true;
  if (search.keeps_nothing() || curved(search.kept().value()))
    try_each(search, pairs, search.keeps_nothing() ? touches : straight);
  return true;
}

}  // namespace segre::detail
