#include "pipeline/certify.hpp"

#include "certify/certifier.hpp"
#include "geometry/internals.hpp"
#include "marching/proof/composition.hpp"

namespace segre {

using namespace detail;

namespace {

/// Without a tolerance, the bound is tight. Infinite if there is none.
double bound_from(const Surface& surface, std::span<const Curve> curves, std::span<const Point> points,
                  std::optional<double> tolerance) {
  // Of a function, only samples are known.
  if (surface.get_if<ParametricSurface>() != nullptr) return infinity;
  if (natural_of(surface).shape > Shape::general) {
    CompositionProof proof(surface, tolerance);
    const bool proved = std::ranges::all_of(curves, [&](const Curve& curve) { return proof.add(curve); }) &&
                        std::ranges::all_of(points, [&](const Point& point) { return proof.add(point.position); });
    return proved ? proof.bound() : infinity;
  }
  const Certifier certifier({Equation(natural_of(surface), surface.get_if<Quadric>())});
  double most = 0;
  for (const Curve& curve : curves)
    most = std::max(most, tolerance ? certifier.prove(curve, curve.domain(), *tolerance).value_or(infinity)
                                    : certifier.tight_bound(curve, curve.domain()));
  for (const Point& point : points) most = std::max(most, certifier.distance(point.position));
  return most;
}

}  // namespace

std::optional<double> detail::prove_bounded(const Surface& a, const Surface& b, const Intersection& answer,
                                            Budget& budget) {
  const auto spent = [&] { return !budget.spend(0); };
  double most = 0;
  try {
    const StopScope scope(spent);
    for (const Surface* surface : {&a, &b}) {
      if (spent() || !(most <= answer.tolerance)) break;
      most = std::max(most, bound_from(*surface, {answer.curves.data(), answer.curves.size()},
                                       {answer.points.data(), answer.points.size()}, answer.tolerance));
    }
  } catch (const Stopped&) {
    if (!budget.exhausted()) throw;
  }
  // The scope is asked only now and then, so it is this that makes the answer the same in every run.
  return !spent() && most <= answer.tolerance ? std::optional(most) : std::nullopt;
}

std::optional<double> certify(const Surface& a, const Surface& b, const Curve& curve, const std::optional<Box>& box) {
  if (!box && !std::isfinite(half_width(curve.domain()))) throw InvalidInput("box", "is needed for an unbounded curve");
  const std::vector<Curve> arcs = box ? curve.clipped(*box) : std::vector{curve};
  double most = 0;
  if (std::max(natural_of(a).shape, natural_of(b).shape) > Shape::general) {
    most = std::max(bound_from(a, arcs, {}, std::nullopt), bound_from(b, arcs, {}, std::nullopt));
  } else {
    // A smooth quartic is bounded through the pencil of both.
    const Certifier certifier(a, b);
    for (const Curve& arc : arcs) most = std::max(most, certifier.tight_bound(arc, arc.domain()));
  }
  return most < infinity ? std::optional(most) : std::nullopt;
}

}  // namespace segre
