// The stages in order: recognise, closed form, pencil, finish. A stage answers or passes the pair on.
#include "pipeline/intersect.hpp"

#include "geometry/curves/clip.hpp"
#include "geometry/surfaces/recognise.hpp"
#include "geometry/validate.hpp"
#include "pipeline/finish.hpp"
#include "pipeline/freeform.hpp"
#include "quadrics/closed_form/closed_form.hpp"
#include "quadrics/construct/focus.hpp"
#include "quadrics/exact/solve.hpp"
#include "quadrics/snap/snap.hpp"
#include "segre/pencil.hpp"
#include "segre/stop.hpp"

namespace segre {

using namespace detail;

namespace {

/// The share of the tolerance within which a matrix is replaced by a natural quadric. What is left must still hold the
/// quarter within which a simpler answer is recognised, and this move of each surface.
constexpr double recognition_share = 1.0 / 3;

/// In exact mode, how far rounding may put a point from a curve through it, relative to the size of the problem.
constexpr double exact_rounding = 1e-13;

/// By the control points, or by the middle of a function.
SEGRE_NOINLINE bool patch_precedes(const Surface& a, const Surface& b) {
  const auto* p = a.get_if<NurbsSurface>();
  const auto* q = b.get_if<NurbsSurface>();
  if ((p == nullptr) != (q == nullptr)) return p != nullptr;
  const auto before = [](const Vector3& x, const Vector3& y) { return std::ranges::lexicographical_compare(x, y); };
  const auto center = [](const ParametricSurface* f) { return f->evaluate(middle(f->u), middle(f->v)).point; };
  if (p == nullptr) return before(center(a.get_if<ParametricSurface>()), center(b.get_if<ParametricSurface>()));
  if (p->points == q->points)
    return std::tie(p->knots_u, p->knots_v, p->weights) < std::tie(q->knots_u, q->knots_v, q->weights);
  return std::ranges::lexicographical_compare(p->points, q->points, [&](const auto& x, const auto& y) {
    return std::ranges::lexicographical_compare(x, y, before);
  });
}

/// A total order, so that the answer does not depend on which surface is named first.
bool precedes(const Surface& a, const Surface& b) {
  const Natural& p = natural_of(a);
  const Natural& q = natural_of(b);
  if (p.shape != q.shape) return p.shape < q.shape;
  if (p.shape == Shape::general) return a.get_if<Quadric>()->coefficients() < b.get_if<Quadric>()->coefficients();
  if (p.shape == Shape::patch) return patch_precedes(a, b);
  const auto key = [](const Natural& s) {
    return std::tie(s.point.x(), s.point.y(), s.point.z(), s.axis.x(), s.axis.y(), s.axis.z(), s.radius, s.major,
                    s.sine, s.one_nappe);
  };
  return key(p) < key(q);
}

const Box* box_of(const Options& options) { return options.box ? &*options.box : nullptr; }

/// The box round two defining points, grown by twice its diagonal and both diameters, and by 1 and `margin` at least.
Region default_region(const Natural& a, const Natural& b, double limit, double margin = 0) {
  const Vector3 apart = (a.point - b.point).cwiseAbs();
  return {(a.point + b.point) / 2,
          (apart / 2).array() + std::max({1.0, margin, 2 * (apart.norm() + a.radius + b.radius)}), false, limit};
}

/// With a general quadric, the focus stands for both defining points and its scale for both radii.
Region region_round(const Frame& focus, const Options& options, double limit) {
  const Natural ball{.point = focus.origin, .radius = focus.scale};
  return options.box ? Region::of(*options.box, true, limit) : default_region(ball, ball, limit);
}

SEGRE_NOINLINE void intersect_exactly(const Surface& a, const Surface& b, const Options& options,
                                      const Decomposed* known, Intersection& out) try {
  const StopScope scope([&] { return options.stop.stop_requested(); });
  const Frame focus = general_focus(a, b, box_of(options));
  solve_exactly(a.quadric().value(), b.quadric().value(), focus, region_round(focus, options, 0), out, known);
  if (natural_of(a).shape == Shape::plane) out.type.reset();
  out.method = Method::pencil;
  double size = focus.scale + max_norm(focus.origin);
  // The features of a surface may be far larger than the box, near which the curves are built.
  constexpr double most_boxes = 1e3;
  if (options.box) size = std::min(size, most_boxes * (max_norm(options.box->low) + max_norm(options.box->high)));
  finish(natural_of(a), natural_of(b), box_of(options), exact_rounding * size, out);
} catch (const Stopped&) {
  if (!options.stop.stop_requested()) throw;
  out = {.complete = false, .method = Method::pencil, .arithmetic = Arithmetic::exact};
}

/// The bound may exceed the tolerance only by the rounding of the coordinates, and then the tolerance is raised to it.
bool set_bound(const std::optional<double>& bound, Intersection& out) {
  out.error_bound = bound;
  out.tolerance = std::max(out.tolerance, bound.value_or(0));
  return bound.has_value();
}

/// With `proposed`, the answer that `out` holds is tried first.
SEGRE_NOINLINE void solve_pencil(const Surface& a, const Surface& b, const Frame& focus, Region region, const Box* box,
                                 double tolerance, bool proposed, Intersection& out) {
  const auto solve = [&] {
    out = snap(a, b, focus, region, box, proposed ? &out : nullptr);
    out.tolerance = tolerance;
    settle(clip_planes(natural_of(a), natural_of(b), box, region.limit), out);
    set_bound(out.error_bound, out);
  };
  solve();
  // Only the answer shows how large its coordinates are. It must be whole at the tolerance that those allow.
  if (usable_share * out.tolerance <= tolerance) return;
  region.limit += usable_share * (out.tolerance - tolerance);
  tolerance = out.tolerance;
  proposed = out.complete;
  solve();
}

/// Whether a curve can come so near the apex of a cone of one nappe that it is clipped on the wrong side of it.
bool nears_lone_apex(const Natural& cone, const Natural& other, double tolerance) {
  return cone.one_nappe && distance(other, cone.point) * cone.cosine <= 4 * tolerance;
}

bool is_empty(const Intersection& out) { return out.curves.empty() && out.points.empty(); }

/// Whether a bounded curve goes beyond the default region, over which alone a closed form may have bounded it. A plane
/// section, and a quartic on a sphere or a cylinder, are bounded whole.
SEGRE_NOINLINE bool leaves_region(const ToleranceZone& zone, const Intersection& out) {
  const Box box = zone.region.box();
  return std::ranges::any_of(out.curves, [&](const Curve& curve) {
    const bool whole = curve.kind() == CurveKind::quartic && zone.first->shape != Shape::cone;
    if (whole || !std::isfinite(half_width(curve.domain()))) return false;
    const Spans inside = spans_inside(curve, {.box = &box});
    return inside.size() != 1 || inside[0] != curve.domain();
  });
}

/// Adds the rounding to the gap that a closed form recorded, or else measures its points and lines. False if neither
/// proves the answer.
bool bound_by_inequality(const ToleranceZone& zone, Intersection& out) {
  if (is_empty(out)) return set_bound(0, out);
  double size = zone.size();
  for (const Curve& curve : out.curves) size += max_norm(vertex_of(curve));
  if (!zone.region.clips) {
    if (zone.first->shape > Shape::sphere && leaves_region(zone, out)) return false;
    for (const Point& point : out.points) size += max_norm(point.position);
    for (const Curve& curve : out.curves) {
      if (const auto* ellipse = curve.get_if<Ellipse>()) size += ellipse->major_radius;
    }
  }
  const double bound = out.error_bound.value_or(0) + closed_form_rounding * size;
  out.error_bound = bound;
  if (bound <= out.tolerance && !nears_lone_apex(*zone.first, *zone.second, out.tolerance) &&
      !nears_lone_apex(*zone.second, *zone.first, out.tolerance))
    return true;
  out.error_bound = zone.straight_bound(out, bound <= out.tolerance ? std::optional(bound) : std::nullopt);
  return out.error_bound <= out.tolerance;
}

SEGRE_NOINLINE bool add_quartic(const ToleranceZone& zone, Intersection& out) {
  out.method = Method::pencil;
  return add_plain_quartic(*zone.first, *zone.second, natural_focus(*zone.first, *zone.second, zone.region),
                           zone.region, out) ||
         add_plain_node(*zone.first, *zone.second, zone.region, out);
}

/// `answered` says that `out` holds an answer whose own inequalities were too weak. True if it stands as it was.
SEGRE_NOINLINE bool prove_or_solve(const Surface& a, const Surface& b, const Options& options, const Region& region,
                                   double tolerance, bool answered, Intersection& out) {
  const Natural& first = natural_of(a);
  const Natural& second = natural_of(b);
  if (answered && out.complete && set_bound(Certifier(a, b).prove(out, region, out.tolerance), out)) return true;
  const bool has_axis = first.shape != Shape::plane && second.shape != Shape::sphere;
  const Frame focus = has_axis ? natural_focus(first, second, region) : general_focus(a, b, box_of(options), tolerance);
  solve_pencil(a, b, focus, region, box_of(options), tolerance, answered && !out.complete, out);
  return false;
}

/// By how much the directions of two surfaces of one shape differ.
double turn_between(const Natural& a, const Natural& b) {
  return cross_units(a.axis, b.axis).norm() + abs(wider_by(a, b));
}

/// Whether a contact may be so wide that it reaches far into the box from a point or a curve beyond it. Surfaces of
/// radius r that are nowhere more than d apart stay within the limit over r √(2 limit / d).
bool may_touch_widely(const ToleranceZone& zone) {
  const Natural& a = *zone.first;
  const Natural& b = *zone.second;
  const double radius = std::max(a.radius, b.radius) + b.sine / b.cosine * max_norm(zone.region.center - b.point);
  const double bound = 2 * zone.region.limit * square(radius / (2 * feature_share)) / zone.region.half.squaredNorm();
  if (bound > radius) return true;
  return a.shape == b.shape && a.shape != Shape::cone && abs(a.radius - b.radius) < bound &&
         tilt_between(a, b) * radius < bound && across(a.point - b.point, a.axis).norm() < bound;
}

/// The closed forms take an angle within rounding for none. In a vast box, that moves a surface by more than the
/// tolerance. Whether they answer alike with that much more.
SEGRE_NOINLINE bool is_clear_of_rounding(ToleranceZone zone, const Intersection& answer) {
  zone.region.limit += 4 * angle_rounding * zone.region.radius();
  Intersection coarse;
  return closed_form(zone, coarse) && coarse.coincident == answer.coincident &&
         coarse.curves.size() == answer.curves.size() && coarse.points.size() == answer.points.size();
}

/// Whether surfaces whose directions agree to rounding are one in the middle of a vast box.
SEGRE_NOINLINE bool are_one_in_the_middle(ToleranceZone zone) {
  if (zone.first->shape != zone.second->shape || turn_between(*zone.first, *zone.second) > 2 * same_direction)
    return false;
  zone.region.half = zone.region.half.cwiseMin(ignored_share * zone.region.limit / same_direction);
  Intersection middle;
  return closed_form(zone, middle) && middle.coincident;
}

/// `spent` is how far these surfaces already are from those that the user gave. `margin` widens the default region.
/// True if the answer is a formula's, which keeps every contact up to the limit.
bool intersect_natural(const Surface& a, const Surface& b, const Options& options, double spent, double margin,
                       Intersection& out);

/// Two surfaces that agree over the default region are one only if their directions agree to rounding. Otherwise the
/// region must be wide enough to show where they part.
SEGRE_NOINLINE void settle_coincidence(const Surface& a, const Surface& b, const Options& options, double spent,
                                       const Region& region, Intersection& out) {
  constexpr double limits_apart = 1024;
  const double turn = turn_between(natural_of(a), natural_of(b));
  if (!region.clips && turn > same_direction) {
    out = {};
    intersect_natural(a, b, options, spent, limits_apart * region.limit / turn, out);
  } else if (turn <= 2 * same_direction) {
    out.tolerance = std::max(out.tolerance, turn * region.radius());
  }
}

bool intersect_natural(const Surface& a, const Surface& b, const Options& options, double spent, double margin,
                       Intersection& out) {
  const Natural& first = natural_of(a);
  const Natural& second = natural_of(b);
  const double magnitude = std::max(first.magnitude, second.magnitude);
  const double tolerance = std::max(options.tolerance, coordinate_rounding * magnitude);
  const double limit = usable_share * (tolerance - spent);
  const auto region = [&] {
    return options.box ? Region::of(*options.box, true, limit) : default_region(first, second, limit, margin);
  };
  // With spheres, or planes at a clear angle, the region decides nothing, and a whole curve needs no finishing. So a
  // cube that holds the default region will do.
  constexpr double clear_cosine = 0.97;
  constexpr double default_magnitudes = 8;  // 1 + 2 × 2√3.
  const bool plain =
      !options.box && (second.shape == Shape::sphere ||
                       (second.shape == Shape::plane && abs(first.axis.dot(second.axis)) < clear_cosine));
  const ToleranceZone zone{
      &first, &second, nullptr,
      plain ? Region{{0, 0, 0}, Vector3::Constant(default_magnitudes * magnitude + 1), false, limit} : region()};
  const bool unbounded = first.shape != Shape::sphere && second.shape != Shape::sphere;
  bool vast = options.box && unbounded && same_direction * max_norm(zone.region.half) > ignored_share * limit;
  out.coincident = vast && are_one_in_the_middle(zone);
  bool answered = out.coincident || closed_form(zone, out);
  out.tolerance = tolerance;
  vast = vast && answered && !out.coincident && !is_clear_of_rounding(zone, out);
  if (!answered) answered = add_quartic(zone, out);
  if (answered && is_empty(out) && !second.one_nappe && out.complete && !vast && !out.coincident) {
    out.error_bound = 0;
    return true;
  }
  if (answered && options.box && !out.coincident && may_touch_widely(zone)) out.complete = false;
  if (answered && out.complete) {
    if (!plain || !out.points.empty()) finish(first, second, box_of(options), limit, out);
    // A curve that runs to the box has raised the tolerance by as much as rounding turns it.
    answered = !vast || out.tolerance >= angle_rounding * zone.region.radius();
    if (out.points.empty() && !out.coincident &&
        (nears_lone_apex(first, second, tolerance) || nears_lone_apex(second, first, tolerance)))
      out.complete = false;
  }
  const bool by_formula = (answered && out.complete && bound_by_inequality(zone, out)) ||
                          prove_or_solve(a, b, options, region(), tolerance, answered, out);
  if (out.coincident && unbounded && margin == 0) settle_coincidence(a, b, options, spent, zone.region, out);
  return by_formula;
}

/// Solves for the planes or natural quadrics that the matrices are. False if there are none, or that is of no use.
bool intersect_recognised(const Surface& a, const Surface& b, const Frame& focus, Region region, const Options& options,
                          Intersection& out) {
  double spent = 0;
  double both = 0;
  const auto recognised = [&](const Surface& surface) {
    const auto* quadric = surface.get_if<Quadric>();
    const std::optional<Recognised> found = quadric != nullptr ? recognise(*quadric, region) : std::nullopt;
    // Without a box, what is not flat to rounding bends somewhere.
    if (!found ||
        (!region.clips && found->surface.get_if<Plane>() != nullptr && found->error > same_direction * region.radius()))
      return surface;
    spent = std::max(spent, found->error);
    both += found->error;
    return found->surface;
  };
  const std::array simpler{recognised(a), recognised(b)};
  const bool ordered = !precedes(simpler[1], simpler[0]);
  const Surface& first = simpler[ordered ? 0 : 1];
  const Surface& second = simpler[ordered ? 1 : 0];
  // A move of so much leaves the contacts that an answer must have.
  double harmless = ignored_share;
  if (natural_of(second).shape != Shape::general) {
    if (intersect_natural(first, second, options, spent, 0, out)) harmless = recognition_share;
    if (out.coincident && !region.clips && natural_of(second).shape != Shape::sphere &&
        both > same_direction * region.radius())
      return false;
  } else {
    // Beside a general quadric only a plane is simpler, and moving any other surface may part a contact.
    constexpr double unmoved = 1.0 / 1024;
    const Shape shape = natural_of(first).shape;
    if (shape == natural_of(a).shape || (shape != Shape::plane && spent > unmoved * options.tolerance)) return false;
    region.limit = usable_share * (options.tolerance - spent);
    solve_pencil(first, second, focus, region, box_of(options), options.tolerance, false, out);
  }
  out.complete = out.complete && (out.coincident || both <= harmless * options.tolerance);
  return true;
}

/// Without a box, the region round the focus is grown to hold twice the features of both surfaces.
Region general_region(const Surface& a, const Surface& b, const Frame& focus, const Options& options, double limit) {
  Region region = region_round(focus, options, limit);
  if (region.clips) return region;
  for (const Surface* surface : {&a, &b}) {
    const Frame features = features_of(*surface, focus);
    region.half = region.half.cwiseMax(2 * ((features.origin - region.center).norm() + features.scale));
  }
  return region;
}

SEGRE_NOINLINE void intersect_general(const Surface& a, const Surface& b, const Options& options, Intersection& out) {
  const Frame focus = general_focus(a, b, box_of(options), options.tolerance);
  const double magnitude = std::max(natural_of(a).magnitude, max_norm(focus.origin));
  const double tolerance = std::max(options.tolerance, coordinate_rounding * magnitude);
  const Region region = general_region(a, b, focus, options, usable_share * tolerance);
  Region for_recognition = region;
  for_recognition.limit = recognition_share * tolerance;
  // Recognising is a proposal too, so its answer is proved against the surfaces that were given.
  const bool answered =
      intersect_recognised(a, b, focus, for_recognition, {.tolerance = tolerance, .box = options.box}, out);
  if (answered && out.complete && set_bound(Certifier(a, b).prove(out, region, out.tolerance), out)) return;
  solve_pencil(a, b, focus, region, box_of(options), tolerance, answered && !out.complete, out);
}

}  // namespace

Intersection detail::intersect_knowing(const Surface& a, const Surface& b, const Options& options,
                                       const Decomposed* known) {
  check(options);
  const bool ordered = !precedes(b, a);
  const Surface& first = ordered ? a : b;
  const Surface& second = ordered ? b : a;
  Intersection out;
  if (natural_of(second).shape > Shape::general || options.method == Method::marching) {
    intersect_freeform(first, second, options, out);
  } else if (options.tolerance == 0) {
    intersect_exactly(first, second, options, known, out);
  } else if (natural_of(second).shape == Shape::general) {
    intersect_general(first, second, options, out);
  } else {
    intersect_natural(first, second, options, 0, 0, out);
  }
  return out;
}

// Lines and circles take so few operations that calls would be a good part of them.
SEGRE_FLATTEN Intersection intersect(const Surface& a, const Surface& b, const Options& options) {
  return intersect_knowing(a, b, options, nullptr);
}

Intersection plane_section(const Plane& plane, const Quadric& quadric, const Options& options) {
  return intersect(plane, quadric, options);
}

std::optional<Surface> recognise(const Quadric& quadric, const Options& options) {
  check(options);
  const Frame focus = general_focus(quadric, quadric, box_of(options));
  const std::optional<Recognised> found =
      recognise(quadric, region_round(focus, options, usable_share * options.tolerance));
  return found ? std::optional(found->surface) : std::nullopt;
}

}  // namespace segre
