// Proposals with a common line: another that is skew to it, or a cubic.
#include "numeric/numbers/jet.hpp"
#include "quadrics/construct/rational.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {
namespace {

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
  // The cubic falls apart if this vanishes, so it must be clear of the change that was made.
  const double doubt = std::min(near.gate, sqrt(largest<double>(proposal.changes) + matrix_rounding));
  if (!(largest<double>(cubic.on_line) > doubt)) return false;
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

}  // namespace segre::detail
