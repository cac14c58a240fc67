#include "quadrics/snap/contacts.hpp"

#include "geometry/curves/clip.hpp"
#include "geometry/surfaces/exact_matrix.hpp"
#include "quadrics/exact/solve.hpp"
#include "quadrics/snap/local_pencil.hpp"

namespace segre::detail {
namespace {

/// A curve just outside the region may stand for a witness inside it.
Projector::Curves arcs_near(Projector::Curves curves, const Region& region) {
  const Box wider{region.center - 2 * region.half, region.center + 2 * region.half};
  clip(curves, {.box = &wider, .slack = region.limit});
  return curves;
}

}  // namespace

bool enters(const Intersection& answer, const Region& region) {
  const Box box = region.box();
  const auto inside = [&](const Curve& curve) { return !region.clips || !spans_inside(curve, {.box = &box}).empty(); };
  return std::ranges::any_of(answer.curves, inside) ||
         std::ranges::any_of(answer.points, [&](const Point& point) { return region.admits(point.position); });
}

std::vector<Vector3>& NearPencil::witnesses() const {
  if (witnesses_) return *witnesses_;
  std::optional<Intersection> actual = quartic_in_double();
  if (!actual) actual = quartic_in_twofold();
  if (!actual) {
    const auto in_world = [&](const Implicit& surface) {
      const Frame back{-frame.origin / frame.scale, 1 / frame.scale};
      return ExactMatrix::of(map_entries(surface.matrix, Fraction::of)).in(back).quadric();
    };
    solve_exactly(in_world(surfaces[0]), in_world(surfaces[1]), frame, gauge.region, actual.emplace());
  }
  // Each with how firmly the surfaces cross there.
  std::vector<std::pair<double, Vector3>> found;
  const double spacing = std::min(frame.scale, gauge.region.radius()) / 64;
  Vector3 heading = Vector3::Zero();
  each_arc(*actual, [&](const Curve& curve, const std::vector<double>& parameters) {
    int firm_run = 0;
    for (const double t : parameters) {
      const Vector3 x = curve.point(t);
      const double step = t == parameters.front() ? infinity : (x - found.back().second).norm();
      if (step < 16 * gauge.region.limit) continue;
      const std::array gradients{surfaces[0].gradient(x), surfaces[1].gradient(x)};
      const Vector3 tangent = cross(gradients[0], gradients[1]);
      // An answer is most likely to lack the tip of a hairpin.
      if (step < spacing && unit(tangent).dot(heading) > 0.5) continue;
      // Where the surfaces cross firmly, a curve that holds is kept in a narrow tube round theirs, and must follow it.
      const auto [least, most] = std::minmax({gradients[0].norm(), gradients[1].norm()});
      const bool firm = tangent.squaredNorm() * frame.scale > 256 * gauge.region.limit * least * square(most);
      firm_run = firm ? firm_run + 1 : 0;
      if (firm_run % 4 != 0 && step < infinity) continue;
      found.emplace_back(tangent.allFinite() ? tangent.squaredNorm() : infinity, x);
      heading = unit(tangent);
    }
    return true;
  });
  std::ranges::sort(found, {}, &std::pair<double, Vector3>::first);
  std::vector<Vector3>& points = witnesses_.emplace();
  points.reserve(found.size());
  // Neighbours tell much the same, so after the likeliest few they are heard in passes.
  constexpr std::size_t likeliest = 2;
  constexpr std::size_t stride = 8;
  for (std::size_t i = 0; i < std::min(likeliest, found.size()); ++i) points.push_back(found[i].second);
  for (const std::size_t pass : {0, 4, 2, 6, 1, 5, 3, 7}) {
    for (std::size_t i = likeliest + pass; i < found.size(); i += stride) points.push_back(found[i].second);
  }
  return points;
}

Cover::Cover(const Intersection& answer, const std::array<Implicit, 2>& surfaces, const Region& region)
    : answer_(answer),
      surfaces_(surfaces),
      region_(region),
      scale_(surfaces[0].frame.scale),
      curves_(arcs_near(answer.curves, region), region.limit / 4) {}

bool Cover::in_contact(const Vector3& from, const Vector3& to, double sine) const {
  const double length = (to - from).norm();
  if (length <= 2 * region_.limit) return true;
  // Across a contact of order n, length × sine is n times the gap. Surfaces that part faster must bend sharply.
  const bool sharp = length * sine > 6 * region_.limit;
  const bool brief = !sharp && length < region_.plain_contact(scale_) / 8;
  const int steps = brief ? 3 : 8;
  // The longer a contact, the closer it must be.
  const double allowed = (!sharp && length < region_.plain_contact(scale_) ? 1.5 : 0.75) * region_.limit;
  // The surfaces touch at a point if, moved on to the first, it is near the second.
  const auto touch = [&](double share) {
    return surfaces_[1].distance(surfaces_[0].toward(from + share * (to - from))) <= allowed;
  };
  for (int k = 1; k < steps; ++k) {
    if (!touch(static_cast<double>(k) / steps)) return false;
  }
  return brief || std::ranges::all_of(surfaces_, [&](const Implicit& surface) {
           const double share = surface.flattest(from, to - from);
           return !(share > 0 && share < 1) || touch(share);
         });
}

bool Cover::stands_for(const Vector3& witness) {
  // Surfaces that cross at a clear angle are not in contact, however thin they are.
  constexpr double most_drift = 1024;
  const double sine = cross(unit(surfaces_[0].gradient(witness)), unit(surfaces_[1].gradient(witness))).norm();
  // Where a surface that is thinner than the tolerance grazes the other, its normals point anywhere.
  const double grazing = answer_.curves.empty() ? region_.plain_contact(scale_) / 4 : 0;
  double reach = std::min(region_.widest_contact(scale_), (most_drift * region_.limit + grazing) / sine);
  std::optional<Vector3> nearest = curves_.nearest(witness, reach);
  if (nearest) reach = (*nearest - witness).norm();
  for (const Point& point : answer_.points) {
    if (const double gap = (point.position - witness).norm(); gap < reach && region_.admits(point.position)) {
      nearest = point.position;
      reach = gap;
    }
  }
  // Moving the surfaces can take a curve out of the box altogether only if it is near a wall.
  const double depth = region_.depth(witness);
  if (nearest && !region_.admits(*nearest) && depth * sine > 4 * region_.limit && !enters(answer_, region_))
    return false;
  return nearest && in_contact(witness, *nearest, sine);
}

}  // namespace segre::detail
