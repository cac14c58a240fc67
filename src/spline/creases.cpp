// The parameter lines across which a patch's normal jumps or turns round, and the smooth pieces between them.
#include "geometry/internals.hpp"
#include "geometry/region.hpp"
#include "spline/part.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// At a share of the way along the edge at one end of `axis`. Null if the cell has no area there. Where control points
/// repeat, the tangent across the edge leads to the first one that differs.
std::optional<Vector3> normal_on_edge(const Cell& cell, int axis, bool last, double share) {
  const Net<Vector4>& net = cell.net;
  const std::size_t count = axis == 0 ? net.rows : net.columns;
  const auto row = [&](std::size_t k) {
    Polygon<Vector4> points;
    for (std::size_t i = 0; i < net.entries.size() / count; ++i)
      points.push_back(axis == 0 ? net(last ? count - 1 - k : k, i) : net(i, last ? count - 1 - k : k));
    return value_and_slope(points, share);
  };
  const auto [edge, slope] = row(0);
  const Vector3 x = projected(edge);
  const Vector3 along = (slope.head<3>() - slope.w() * x).normalized();
  for (std::size_t k = 1; k < count; ++k) {
    const Vector3 normal = cross(along, projected(row(k).first) - x);
    if (normal.norm() > marching_rounding * (max_norm(x) + cell.radius())) return (last ? -1 : 1) * unit(normal);
  }
  return std::nullopt;
}

/// The greatest difference of the unit normals on the two sides of an edge.
double jump_between(const Cell& before, const Cell& after, int axis) {
  double most = 0;
  for (const double share : {0.125, 0.5, 0.875}) {
    const std::optional<Vector3> first = normal_on_edge(before, axis, true, share);
    const std::optional<Vector3> second = normal_on_edge(after, axis, false, share);
    if (first || second) most = std::max(most, first && second ? (*first - *second).norm() : 2);
  }
  return most;
}

/// Whether the speed along the middle row of a cell may fall below a quarter of its greatest, as it does far below at a
/// fold. The legs bound the velocity.
bool may_slow_down(const Cell& cell, int axis) {
  const Net<Vector4>& net = cell.net;
  const std::size_t count = axis == 0 ? net.rows : net.columns;
  const auto at = [&](std::size_t k) { return projected(axis == 0 ? net(k, net.columns / 2) : net(net.rows / 2, k)); };
  const Vector3 heading = (at(count - 1) - at(0)).normalized();
  double least = infinity;
  double most = 0;
  for (std::size_t k = 1; k < count; ++k) {
    const Vector3 leg = at(k) - at(k - 1);
    least = std::min(least, leg.dot(heading));
    most = std::max(most, leg.norm());
  }
  return 4 * least < most;
}

}  // namespace

void Patch::find_creases() {
  for (const int axis : {0, 1}) {
    const Knots along = knots(axis);
    const std::vector<std::size_t> spans = along.spans();
    // Span 0 follows the last one across a seam.
    for (std::size_t i = closed(axis, sqrt(epsilon) * size()) ? 0 : 1; i < spans.size(); ++i) {
      const bool repeated = i == 0 || along.values[spans[i] + 1 - along.degree] == along.values[spans[i]];
      double jump = 0;
      for (std::size_t k = 0; k < counts[1 - axis]; ++k) {
        checkpoint();
        const auto at = [&](std::size_t span) -> const Cell& { return axis == 0 ? cell(span, k) : cell(k, span); };
        // At any other knot the derivative is continuous, so the normal can jump only where that is 0.
        const Net<Vector4>& net = at(i).net;
        const Vector3 corner = projected(net(0, 0));
        const bool stalls =
            (projected(axis == 0 ? net(1, 0) : net(0, 1)) - corner).norm() <= marching_rounding * max_norm(corner);
        if (repeated || stalls) jump = std::max(jump, jump_between(at((i > 0 ? i : spans.size()) - 1), at(i), axis));
      }
      if (jump > sqrt(epsilon)) kinks_[axis].push_back({along.values[spans[i]], jump});
    }
    find_folds(axis);
  }
}

// Where a parameter line turns back, its speed |S'| is least, and its radius of curvature is |S'|² / |S''|.
void Patch::find_folds(int axis) {
  // A wider one is a crease only at a tolerance above 1e-4 of the size.
  constexpr double widest_share = 1e-2;
  const int steps = 4 * given.degree[axis];
  std::vector<Kink>& kinks = kinks_[axis];
  for (std::size_t i = 0; i < counts[axis] && given.degree[axis] > 1; ++i) {
    const Cell& span = axis == 0 ? cell(i, counts[1] / 2) : cell(counts[0] / 2, i);
    if (!may_slow_down(span, axis)) continue;
    const auto derivatives = [&](double t) {
      Vector2 uv = middle(span.range);
      uv[axis] = t;
      const SurfaceJet jet = at(uv);
      return std::pair(jet.first[axis], jet.second[axis == 0 ? 0 : 2]);
    };
    const auto speeds_up = [&](double t) {
      const auto [first, second] = derivatives(t);
      return first.dot(second) > 0;
    };
    const auto place = [&](int k) {
      return std::lerp(span.range[axis].first, span.range[axis].second, 1.0 * k / steps);
    };
    for (int k = 0; k < steps; ++k) {
      checkpoint();
      Interval range(place(k), place(k + 1));
      // The derivative is nearly linear there, so it turns by more than a right angle over the steps round a fold.
      if (derivatives(place(k - 1)).first.dot(derivatives(place(k + 2)).first) >= 0 || speeds_up(range.first) ||
          !speeds_up(range.second))
        continue;
      for (int bit = 0; bit < std::numeric_limits<double>::digits; ++bit)
        (speeds_up(middle(range)) ? range.second : range.first) = middle(range);
      const auto [first, second] = derivatives(range.first);
      const double radius = first.squaredNorm() / second.norm();
      // Within the root of the rounding, the place of a least speed is not known.
      const auto is_at = [&](double t) { return abs(t - range.first) <= sqrt(epsilon) * half_width(span.range[axis]); };
      if (radius < widest_share * size() && !is_at(domain[axis].first) && !is_at(domain[axis].second) &&
          std::ranges::none_of(kinks, is_at, &Kink::knot))
        kinks.push_back({range.first, 2, radius});
    }
  }
  std::ranges::sort(kinks, {}, &Kink::knot);
}

bool Patch::is_crease(const Kink& kink, double tolerance) const {
  // Two sides that are tangent by the test for two surfaces make no crease. A fold is one if it is narrower than a
  // contact, over which marching takes a surface to be nearly flat.
  return square(kink.jump) * size() > 16 * tolerance && square(kink.radius) <= tolerance * size();
}

bool Patch::creased(int axis, double tolerance) const {
  return std::ranges::any_of(kinks_[axis], [&](const Kink& kink) { return is_crease(kink, tolerance); });
}

Rectangle Patch::smooth_round(const Vector2& uv, double tolerance) const {
  Rectangle range = domain;
  for (const int axis : {0, 1}) {
    const auto crease = [&](const Kink& kink) { return is_crease(kink, tolerance); };
    const std::vector<Kink>& all = kinks_[axis];
    const auto next = std::ranges::upper_bound(all, std::max(uv[axis], domain[axis].first), {}, &Kink::knot);
    if (const auto high = std::find_if(next, all.end(), crease); high != all.end()) range[axis].second = high->knot;
    if (const auto low = std::find_if(std::make_reverse_iterator(next), all.rend(), crease); low != all.rend())
      range[axis].first = low->knot;
  }
  return range;
}

// The knots need not be clamped, so a piece starts from the control points and knots of its spans as they are.
std::optional<Surface> Patch::piece(const Rectangle& range, double tolerance) const {
  std::array<std::size_t, 2> first{};
  std::array<std::size_t, 2> end{};
  NurbsSurface part{.degree = given.degree};
  for (const int axis : {0, 1}) {
    const Knots along = knots(axis);
    first[axis] = along.span_of(range[axis].first) - along.degree;
    end[axis] = along.span_of(std::nextafter(range[axis].second, -infinity)) + 1;
    (axis == 0 ? part.knots_u : part.knots_v)
        .assign(&along.values[first[axis]], &along.values[end[axis] + along.degree] + 1);
  }
  for (std::size_t i = first[0]; i < end[0]; ++i) {
    part.points.emplace_back(&given.points[i][first[1]], given.points[i].data() + end[1]);
    if (!given.weights.empty())
      part.weights.emplace_back(&given.weights[i][first[1]], given.weights[i].data() + end[1]);
  }
  try {
    const auto made = std::make_shared<Patch>(part_of(std::move(part), range));
    for (const int axis : {0, 1}) {
      if (!creased(axis, tolerance)) continue;
      made->seam_gaps_[axis] = infinity;
      made->kinks_[axis].clear();
      // The curves of a quadric cannot be cut at a border whose tangent plane turns within the tolerance.
      const auto ends_it = [&](const Kink& kink) {
        return kink.radius > 0 && (kink.knot == range[axis].first || kink.knot == range[axis].second);
      };
      if (std::ranges::any_of(kinks_[axis], ends_it)) made->quadric.reset();
    }
    return Surface(Unchecked{}, {.natural = {.shape = Shape::patch},
                                 .given = std::shared_ptr<const NurbsSurface>(made, &made->given),
                                 .patch = made});
  } catch (const InvalidInput&) {
    return std::nullopt;
  }
}

}  // namespace segre::detail
