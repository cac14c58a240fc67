// The proposal that two quadrics are one.
#include "certify/area.hpp"
#include "quadrics/snap/search.hpp"

namespace segre::detail {
namespace {

/// Points of the first surface, on lines through the region and through the frame's origin, which is near its features.
/// Those near a singular point are left out, as there the least change moves a surface far.
SmallVector<Vector3, 64> regular_points(const LocalPencil& local) {
  const Region& region = local.zone.region;
  const Implicit& surface = local.surfaces[0];
  SmallVector<Vector3, 64> points;
  constexpr int grid_nodes = 27;
  for (int node = 0; node <= grid_nodes; ++node) {
    const Vector3 corner = Eigen::Vector3i(node % 3 - 1, node / 3 % 3 - 1, node / 9 - 1).cast<double>();
    const Vector3 through =
        node < grid_nodes ? Vector3(region.center + corner.cwiseProduct(region.half)) : local.frame.origin;
    for (const Vector3& direction : {Vector3(1, 0, 0), Vector3(0, 1, 0), Vector3(0, 0, 1), Vector3(0.48, 0.6, 0.64)}) {
      for (const double t : roots_on({through, direction}, surface, region)) {
        const Vector3 x = through + t * direction;
        if (region.depth(x) >= -region.limit && surface.slope(x) > sqrt(local.largest_change)) points.push_back(x);
      }
    }
  }
  return points;
}

/// For a surface that the lines miss: whether it has a real sheet that a change of the matrices' difference cannot
/// remove.
bool has_sheet(const LocalPencil& local) {
  const Diagonal<double, 4> diagonal = diagonalise(local.surfaces[0].matrix);
  // A value that the difference of the matrices, magnified to the limit, could change has no sure sign.
  constexpr double margin = 64;
  const double clear = std::min(local.largest_change,
                                margin * (local.pencil.apart + epsilon) * local.frame.scale / local.zone.region.limit);
  return std::ranges::any_of(diagonal.values, [&](double value) { return value * sign(diagonal.values[0]) < -clear; });
}

/// Whether all of the first surface in the region, if there is any, is within the tolerance of the second.
bool agree_all_over(const LocalPencil& local) {
  const Pencil<double>& pencil = local.pencil;
  const Equation& surface = local.certifier[0];
  const Matrix<double> change =
      surface.converted(member(0.0, pencil.a, -pencil.apart / pencil.along, pencil.b), local.surfaces[0]);
  return pencil.apart <= entry_rounding ||
         moves_within(surface, change, surface, local.zone.region.box(), local.tolerance());
}

/// Whether the surfaces are bounded, or run to infinity in the same directions but for rounding.
bool agree_at_infinity(const LocalPencil& local) {
  const auto quadratic = [](Matrix<double> m) {
    for (std::size_t i = 0; i < 4; ++i) m[i][3] = m[3][i] = 0;
    return m;
  };
  const Pencil<double> parts(quadratic(local.surfaces[0].matrix), quadratic(local.surfaces[1].matrix));
  const Diagonal<double, 4> diagonal = diagonalise(parts.a);
  const bool bounded = !diagonal.indefinite() && abs(diagonal.values[2]) > local.largest_change;
  return bounded || parts.apart <= same_direction;
}

}  // namespace

bool propose_same_surface(Search& search) {
  const LocalPencil& local = search.local;
  if (local.pencil.apart > local.largest_change) return false;
  const Region& region = local.zone.region;
  if (!region.clips && !agree_at_infinity(local)) return false;
  const SmallVector<Vector3, 64> points = regular_points(local);
  const auto fits = [&](const Vector3& x) {
    return local.surfaces[1].distance(x) <= region.limit + coordinate_rounding * max_norm(x);
  };
  const auto proves = [&](const Vector3& x) {
    return share_piece(local.certifier, x, least_shared(region),
                       std::max(local.tolerance(), closed_form_rounding * max_norm(x)));
  };
  const bool proposed = points.empty() ? has_sheet(local) && local.pencil.apart * local.frame.scale <= region.limit
                                       : std::ranges::all_of(points, fits);
  // A surface may be too thin to have a piece of that size.
  const bool same = proposed && (std::ranges::any_of(points, proves) || agree_all_over(local));
  // The answer is all of the first surface, which holds the whole intersection.
  return same && search.offer({.answer = {.coincident = true}});
}

}  // namespace segre::detail
