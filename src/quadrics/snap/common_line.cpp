// Proposals with a common line: another that is skew to it, or a cubic.
#include "numeric/numbers/jet.hpp"
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {
namespace {

/// Moves a line to lie best on both surfaces: Gauss–Newton steps on the six values of their forms on it.
void polish(const LocalPencil& local, Echelon<double>& line) {
  const Tuple<Point4<double>, 2> free = line.complement();
  for (int step = 0; step < 2; ++step) {
    Matrix<double> normal{};
    Point4<double> gradient{};
    for (const Implicit& surface : local.surfaces) {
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
      if (solver.values[k] > local.largest_change)
        move = move - (dot(solver.basis[k], gradient) / solver.values[k]) * solver.basis[k];
    }
    for (std::size_t i = 0; i < 2; ++i)
      line.points[i] = line.points[i] + move[2 * i] * free[0] + move[2 * i + 1] * free[1];
  }
}

std::optional<Line> add_common_line(const LocalPencil& local, const Echelon<double>& line, Intersection& out) {
  std::optional<Line> found = line_through(line.points[0], line.points[1], local.frame);
  if (found) add_line(out, found->point, found->direction);
  return found;
}

/// Adds the changes that put basis[0] and basis[1] in a line of both surfaces, and leave the other two as they are.
void add_changes(const LocalPencil& local, const Matrix<double>& basis, Proposal& proposal) {
  const Matrix<double> dual = cofactors(basis);
  const double determinant = dot(basis[0], dual[0]);
  for (std::size_t k = 0; k < 2; ++k) {
    for (std::size_t i = 0; i < 2; ++i) {
      for (std::size_t j = 0; j < 2; ++j) {
        const double value = polar(local.surfaces[k].matrix, basis[i], basis[j]) / square(determinant);
        proposal.changes[k] = member(1.0, proposal.changes[k], value, outer(dual[i], dual[j]));
      }
    }
  }
}

bool small(const LocalPencil& local, const Proposal& proposal) {
  return largest<double>(proposal.changes) <= local.largest_change;
}

bool propose_skew_lines(Search& search, std::array<Echelon<double>, 2> lines) {
  const LocalPencil& local = search.local;
  Proposal proposal;
  for (Echelon<double>& line : lines) {
    polish(local, line);
    add_common_line(local, line, proposal.answer);
  }
  const auto& p = lines[0].points;
  const auto& q = lines[1].points;
  add_changes(local, {{p[0], p[1], q[0], q[1]}}, proposal);
  add_changes(local, {{q[0], q[1], p[0], p[1]}}, proposal);
  // The rest is two lines that join these. They start where both surfaces have one tangent plane, and must not be real.
  const auto tangent = [&](std::size_t k, std::size_t j) {
    return Form<double>{polar(local.surfaces[k].matrix, p[0], q[j]), polar(local.surfaces[k].matrix, p[1], q[j])};
  };
  const bool whole = quadratic_discriminant(tangent(0, 0) * tangent(1, 1) - tangent(0, 1) * tangent(1, 0)) < 0;
  return whole && small(local, proposal) && search.offer(proposal);
}

bool propose_cubic(Search& search, Echelon<double> line) {
  const LocalPencil& local = search.local;
  Proposal proposal;
  polish(local, line);
  const std::optional<Line> straight = add_common_line(local, line, proposal.answer);
  const Tuple<Point4<double>, 2> rest = line.complement();
  add_changes(local, {{line.points[0], line.points[1], rest[0], rest[1]}}, proposal);
  if (!small(local, proposal)) return false;
  const ResidualCubic<double> cubic(line, local.pencil.a, local.pencil.b);
  // The cubic falls apart if this vanishes, so it must be clear of the change that was made.
  const double doubt = std::min(local.largest_change, sqrt(largest<double>(proposal.changes) + matrix_rounding));
  if (!(largest<double>(cubic.on_line) > doubt)) return false;
  if (!add_rational(search, cubic.curve, CurveKind::cubic, proposal)) return false;
  const auto at = [&](double angle) { return evaluate(cubic.curve, std::cos(angle), std::sin(angle)); };
  const Angles meetings(cubic.on_line);
  const Point4<double> closest = at(meetings.of_derivative(1)[0]);
  const Reals roots = meetings.roots();
  const Region& region = local.zone.region;
  const double apart =
      roots.size() == 2 ? (local.frame.to_world(at(roots[0])) - local.frame.to_world(at(roots[1]))).norm() : 0;
  const bool tangent =
      straight && are_one_crossing(apart, region) &&
      across(local.frame.to_world(closest) - straight->point, straight->direction).norm() <= region.limit;
  if (tangent) add_finite_point(local, closest, PointKind::crossing, proposal.answer);
  for (const double angle : tangent ? Reals() : roots)
    add_finite_point(local, at(angle), PointKind::crossing, proposal.answer);
  return search.offer(proposal);
}

}  // namespace

bool propose_common_line(Search& search) {
  // In half-turns. A quartic cannot be small at five angles that are well apart.
  constexpr std::array five_members{0.0, 0.2, 0.4, 0.6, 0.8};
  const LocalPencil& local = search.local;
  // From the member with the largest determinant, that must be nearly lead (u² + p u v + q v²)².
  const auto [u, v] =
      rotation(std::ranges::max(
                   five_members, {},
                   [&](double share) { return abs(evaluate(local.det, std::cos(pi * share), std::sin(pi * share))); }) *
               pi);
  const Form<double> det = substitute<double>(local.det, {u, -v}, {v, u});
  if (!(det[0] > 0)) return false;
  const double p = det[1] / (2 * det[0]);
  const Form<double> f{1, p, (det[2] / det[0] - p * p) / 2};
  if (!(largest<double>(det - det[0] * (f * f)) * local.pencil.apart <= local.largest_change)) return false;
  const SquarePencil<double> pencil(local.pencil.at(u, v), local.pencil.at(-v, u), f);
  if (pencil.delta() > 0 && largest<double>(pencil.defect()) <= sqrt(local.largest_change) * pencil.delta()) {
    Field<double> field;
    if (propose_skew_lines(search, pencil.skew_lines(field))) return true;
  }
  return !search.exhausted() && propose_cubic(search, Echelon<double>(pencil.defect()));
}

}  // namespace segre::detail
