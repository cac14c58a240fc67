#include "quadrics/snap/contacts.hpp"

#include "geometry/curves/clip.hpp"
#include "quadrics/snap/projector.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

class ContactTest {
 public:
  ContactTest(const LocalPencil& local, const Intersection& answer)
      : answer_(answer),
        surfaces_(local.surfaces),
        region_(local.zone.region),
        scale_(local.frame.scale),
        curves_(arcs_near(answer.curves, region_), region_.limit / 4) {}

  bool stands_for(const Vector3& sample);

 private:
  /// A curve just outside the region may stand for a point inside it.
  static Projector::Curves arcs_near(Projector::Curves curves, const Region& region) {
    const Box wider{region.center - 2 * region.half, region.center + 2 * region.half};
    clip(curves, {.box = &wider, .slack = region.limit});
    return curves;
  }

  /// `sine` is that of the angle between the surfaces at the start.
  [[nodiscard]] bool in_contact(const Vector3& from, const Vector3& to, double sine) const;

  const Intersection& answer_;
  const std::array<Implicit, 2>& surfaces_;
  const Region& region_;
  double scale_;
  Projector curves_;
};

bool ContactTest::in_contact(const Vector3& from, const Vector3& to, double sine) const {
  const double length = (to - from).norm();
  if (length <= 2 * region_.limit) return true;
  // Across a contact of order n, length × sine is n times the gap, and two quadrics have n <= 4. Surfaces that part
  // faster than a gap of `loose` allows must bend sharply.
  constexpr double loose = 1.5;
  const bool sharp = length * sine > 4 * loose * region_.limit;
  // The longer a contact, the closer it must be, and the more points it takes to follow it.
  constexpr int most_steps = 8;
  const bool brief = !sharp && length < region_.contact_width(scale_) / most_steps;
  const int steps = brief ? 3 : most_steps;
  const double allowed = (!sharp && length < region_.contact_width(scale_) ? loose : loose / 2) * region_.limit;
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

bool ContactTest::stands_for(const Vector3& sample) {
  // Surfaces that cross at a clear angle are not in contact, however thin they are.
  constexpr double most_drift = 1024;
  const double sine = cross(unit(surfaces_[0].gradient(sample)), unit(surfaces_[1].gradient(sample))).norm();
  // Where a surface that is thinner than the tolerance grazes the other, its normals point anywhere.
  const double grazing = answer_.curves.empty() ? region_.contact_width(scale_) / 4 : 0;
  double max_distance = std::min(region_.widest_contact(scale_), (most_drift * region_.limit + grazing) / sine);
  std::optional<Vector3> nearest = curves_.nearest(sample, max_distance);
  if (nearest) max_distance = (*nearest - sample).norm();
  for (const Point& point : answer_.points) {
    if (const double gap = (point.position - sample).norm(); gap < max_distance && region_.admits(point.position)) {
      nearest = point.position;
      max_distance = gap;
    }
  }
  // Moving the surfaces can take a curve out of the box altogether only if it is near one of its faces.
  const double depth = region_.depth(sample);
  if (nearest && !region_.admits(*nearest) && depth * sine > 4 * region_.limit && !enters(answer_, region_))
    return false;
  return nearest && in_contact(sample, *nearest, sine);
}

/// The knots of an arc and the middles between them; more if there are few.
std::vector<double> sample_parameters(const Curve& curve, const Interval& span) {
  const std::vector<double> knots = knots_in(curve, span);
  constexpr int steps_on_short_arc = 6;
  const int steps = knots.size() < 4 ? steps_on_short_arc : 2;
  std::vector<double> parameters;
  for (std::size_t i = 1; i < knots.size(); ++i) {
    for (int k = 0; k < steps; ++k)
      parameters.push_back(std::lerp(knots[i - 1], knots[i], static_cast<double>(k) / steps));
  }
  parameters.push_back(span.second);
  return parameters;
}

}  // namespace

bool enters(const Intersection& answer, const Region& region) {
  const Box box = region.box();
  const auto inside = [&](const Curve& curve) { return !region.clips || !spans_inside(curve, {.box = &box}).empty(); };
  return std::ranges::any_of(answer.curves, inside) ||
         std::ranges::any_of(answer.points, [&](const Point& point) { return region.admits(point.position); });
}

std::vector<Vector3> contact_samples(const LocalPencil& local, const Intersection& unsimplified) {
  const Region& region = local.zone.region;
  const Box box = region.box();
  // Two samples to the least feature, and none so close that their gaps must agree.
  const double spacing = feature_share / 2 * std::min(local.frame.scale, region.radius());
  constexpr double least_step = 16;
  // In limits: sine² × radius is four times the depth of a crossing, and the proof allows four tolerances.
  constexpr double deep = 256;
  std::vector<std::pair<double, Vector3>> found;
  const auto add_arc = [&](const Curve& curve, const Interval& span) {
    Vector3 heading = Vector3::Zero();
    for (const double t : sample_parameters(curve, span)) {
      const Vector3 x = curve.point(t);
      const double step = t == span.first ? infinity : (x - found.back().second).norm();
      if (step < least_step * region.limit) continue;
      const std::array gradients{local.surfaces[0].gradient(x), local.surfaces[1].gradient(x)};
      const Vector3 tangent = cross(gradients[0], gradients[1]);
      // An answer is most likely to lack the tip of a hairpin.
      if (step < spacing && 2 * unit(tangent).dot(heading) > 1) continue;
      // Where the surfaces cross by many tolerances, the proof has settled it.
      const auto [least, most] = std::minmax({gradients[0].norm(), gradients[1].norm()});
      if (step < infinity && tangent.squaredNorm() * local.frame.scale > deep * region.limit * least * square(most))
        continue;
      found.emplace_back(tangent.allFinite() ? tangent.squaredNorm() : infinity, x);
      heading = unit(tangent);
    }
  };
  for (const Curve& curve : unsimplified.curves) {
    const bool bounded = std::isfinite(half_width(curve.domain()));
    for (const Interval& span : bounded ? Spans{curve.domain()} : spans_inside(curve, {.box = &box}))
      add_arc(curve, span);
  }
  std::ranges::sort(found, {}, &std::pair<double, Vector3>::first);
  std::vector<Vector3> samples(found.size());
  std::ranges::transform(found, samples.begin(), &std::pair<double, Vector3>::second);
  return samples;
}

bool keeps_contacts(const LocalPencil& local, const std::vector<Vector3>& samples, const Intersection& proposal) {
  ContactTest test(local, proposal);
  // Neighbours tell much the same, so a failure is found sooner in passes.
  constexpr std::size_t stride = 8;
  for (std::size_t pass = 0; pass < stride; ++pass) {
    for (std::size_t i = pass; i < samples.size(); i += stride) {
      checkpoint(proposal.curves.empty() ? step_work / 4 : step_work);
      if (!test.stands_for(samples[i])) return false;
    }
  }
  return true;
}

}  // namespace segre::detail
