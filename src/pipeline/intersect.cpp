// The stages in order: recognise, closed form, pencil, finish. A stage answers or passes the pair on.
#include "pipeline/intersect.hpp"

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

/// The box round two defining points, grown by twice its diagonal and both diameters, and by 1 at least.
Region default_region(const Natural& a, const Natural& b, double limit) {
  const Vector3 apart = (a.point - b.point).cwiseAbs();
  return {(a.point + b.point) / 2, (apart / 2).array() + std::max(1.0, 2 * (apart.norm() + a.radius + b.radius)), false,
          limit};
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

SEGRE_NOINLINE void solve_pencil(const Surface& a, const Surface& b, const Frame& focus, const Region& region,
                                 const Box* box, double tolerance, Intersection& out) {
  out = snap(a, b, focus, region, box);
  out.method = Method::pencil;
  out.tolerance = tolerance;
  settle(clip_planes(natural_of(a), natural_of(b), box, region.limit), out);
  set_bound(out.error_bound, out);
}

/// Whether a curve can come so near the apex of a cone of one nappe that it is clipped on the wrong side of it.
bool nears_lone_apex(const Natural& cone, const Natural& other, double tolerance) {
  return cone.one_nappe && distance(other, cone.point) * cone.cosine <= 4 * tolerance;
}

bool is_empty(const Intersection& out) { return out.curves.empty() && out.points.empty(); }

/// Adds the rounding to the gap that a closed form recorded, or else measures its points and lines. False if neither
/// proves the answer.
bool bound_by_inequality(const ToleranceZone& zone, Intersection& out) {
  if (is_empty(out)) return set_bound(0, out);
  double size = zone.size();
  for (const Curve& curve : out.curves) size += max_norm(vertex_of(curve));
  const double bound = out.error_bound.value_or(0) + closed_form_rounding * size;
  out.error_bound = bound;
  if (bound <= out.tolerance && !nears_lone_apex(*zone.first, *zone.second, out.tolerance) &&
      !nears_lone_apex(*zone.second, *zone.first, out.tolerance))
    return true;
  out.error_bound = zone.straight_bound(out, bound <= out.tolerance ? std::optional(bound) : std::nullopt);
  return out.error_bound <= out.tolerance;
}

Region natural_region(const Natural& a, const Natural& b, const Options& options, double limit) {
  return options.box ? Region::of(*options.box, true, limit) : default_region(a, b, limit);
}

SEGRE_NOINLINE bool add_quartic(const ToleranceZone& zone, Intersection& out) {
  out.method = Method::pencil;
  return add_plain_quartic(*zone.first, *zone.second, natural_focus(*zone.first, *zone.second, zone.region),
                           zone.region, out) ||
         add_plain_node(*zone.first, *zone.second, zone.region, out);
}

/// `answered` says that `out` holds an answer whose own inequality was too weak.
SEGRE_NOINLINE void prove_or_solve(const Surface& a, const Surface& b, const Options& options, double limit,
                                   double tolerance, bool answered, Intersection& out) {
  const Natural& first = natural_of(a);
  const Natural& second = natural_of(b);
  const Region region = natural_region(first, second, options, limit);
  if (answered && set_bound(Certifier(a, b).prove(out, region, out.tolerance), out)) return;
  const bool has_axis = first.shape != Shape::plane && second.shape != Shape::sphere;
  const Frame focus = has_axis ? natural_focus(first, second, region) : general_focus(a, b, box_of(options), tolerance);
  solve_pencil(a, b, focus, region, box_of(options), tolerance, out);
}

/// `spent` is how far these surfaces already are from those that the user gave.
void intersect_natural(const Surface& a, const Surface& b, const Options& options, double spent, Intersection& out) {
  const Natural& first = natural_of(a);
  const Natural& second = natural_of(b);
  const double magnitude = std::max(first.magnitude, second.magnitude);
  const double tolerance = std::max(options.tolerance, coordinate_rounding * magnitude);
  const double limit = usable_share * (tolerance - spent);
  // With spheres, or planes at a clear angle, the region decides nothing, and a whole curve needs no finishing. So a
  // cube that holds the default region will do.
  constexpr double clear_cosine = 0.97;
  constexpr double default_magnitudes = 8;  // 1 + 2 × 2√3.
  const bool plain =
      !options.box && (second.shape == Shape::sphere ||
                       (second.shape == Shape::plane && abs(first.axis.dot(second.axis)) < clear_cosine));
  const ToleranceZone zone{&first, &second, nullptr,
                           plain
                               ? Region{{0, 0, 0}, Vector3::Constant(default_magnitudes * magnitude + 1), false, limit}
                               : natural_region(first, second, options, limit)};
  const bool answered = closed_form(zone, out) || add_quartic(zone, out);
  out.tolerance = tolerance;
  if (answered && is_empty(out) && !second.one_nappe) {
    out.error_bound = 0;
    return;
  }
  if (answered && (!plain || !out.points.empty())) finish(first, second, box_of(options), limit, out);
  if (!answered || !bound_by_inequality(zone, out)) prove_or_solve(a, b, options, limit, tolerance, answered, out);
}

/// Solves for the planes or natural quadrics that the matrices are. False if there are none, or that is of no use.
bool intersect_recognised(const Surface& a, const Surface& b, const Frame& focus, Region region, const Options& options,
                          Intersection& out) {
  double spent = 0;
  const auto recognised = [&](const Surface& surface) {
    const auto* quadric = surface.get_if<Quadric>();
    const std::optional<Recognised> found = quadric != nullptr ? recognise(*quadric, region) : std::nullopt;
    spent = std::max(spent, found ? found->error : 0);
    return found ? found->surface : surface;
  };
  const std::array simpler{recognised(a), recognised(b)};
  const bool ordered = !precedes(simpler[1], simpler[0]);
  const Surface& first = simpler[ordered ? 0 : 1];
  const Surface& second = simpler[ordered ? 1 : 0];
  if (natural_of(second).shape != Shape::general) {
    intersect_natural(first, second, options, spent, out);
    return true;
  }
  // Beside a general quadric only a plane is simpler, and moving any other surface may part a contact.
  constexpr double unmoved = 1.0 / 1024;
  const Shape shape = natural_of(first).shape;
  if (shape == natural_of(a).shape || (shape != Shape::plane && spent > unmoved * options.tolerance)) return false;
  region.limit = usable_share * (options.tolerance - spent);
  solve_pencil(first, second, focus, region, box_of(options), options.tolerance, out);
  return true;
}

SEGRE_NOINLINE void intersect_general(const Surface& a, const Surface& b, const Options& options, Intersection& out) {
  const Frame focus = general_focus(a, b, box_of(options), options.tolerance);
  const double magnitude = std::max(natural_of(a).magnitude, max_norm(focus.origin));
  const double tolerance = std::max(options.tolerance, coordinate_rounding * magnitude);
  const Region region = region_round(focus, options, usable_share * tolerance);
  // Recognising is a proposal too, so its answer is proved against the surfaces that were given.
  if (intersect_recognised(a, b, focus, region_round(focus, options, recognition_share * tolerance),
                           {.tolerance = tolerance, .box = options.box}, out) &&
      set_bound(Certifier(a, b).prove(out, region, out.tolerance), out))
    return;
  solve_pencil(a, b, focus, region, box_of(options), tolerance, out);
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
    intersect_natural(first, second, options, 0, out);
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
