// A surface over a rectangle of its parameters is a rational patch, exactly. The patch remembers the surface, so
// algebra still finds its curves and its borders only cut them.
#include "geometry/validate.hpp"
#include "spline/chart.hpp"
#include "spline/part.hpp"

namespace segre {

using namespace detail;

namespace {

/// The parameters of a line or of arcs, as a spline has them. A control point of an arc lies 1 / weight of the way from
/// the centre to the point at its angle.
struct ParameterPolygon {
  int degree;
  std::vector<double> knots;
  std::vector<double> places{};
  std::vector<double> weights{};
};

ParameterPolygon straight_polygon(const std::vector<double>& places) {
  ParameterPolygon out{1, places, places, std::vector<double>(places.size(), 1)};
  out.knots.insert(out.knots.begin(), places.front());
  out.knots.push_back(places.back());
  return out;
}

/// In arcs of at most a quarter turn.
ParameterPolygon round_polygon(const Interval& range) {
  const int arcs = std::clamp(static_cast<int>(std::ceil(half_width(range) / (pi / 4))), 1, 4);
  ParameterPolygon out{2, {range.first}};
  for (int k = 0; k <= 2 * arcs; ++k) {
    const double angle = std::lerp(range.first, range.second, static_cast<double>(k) / (2 * arcs));
    out.places.push_back(angle);
    out.weights.push_back(k % 2 == 0 ? 1 : std::cos(half_width(range) / arcs));
    if (k % 2 == 0) out.knots.insert(out.knots.end(), 2, angle);
  }
  out.knots.push_back(range.second);
  return out;
}

/// An angle that was typed to this many digits is taken to be the whole turn, or the pole, that it nearly is.
constexpr double typed_angle = 1e-9;

Interval turn_range(const Interval& range, const char* field) {
  const double excess = 2 * half_width(range) - 2 * pi;
  if (excess > typed_angle) throw InvalidInput(field, "is an angle in radians, and must not span more than 2 pi");
  return excess > -typed_angle ? Interval(range.first, range.first + 2 * pi) : range;
}

Interval latitude_range(const Interval& range) {
  if (farthest(range) > pi / 2 + typed_angle) throw InvalidInput("v", "is a latitude, and must lie within +- pi / 2");
  const auto at_pole = [](double v) { return abs(v) > pi / 2 - typed_angle ? std::copysign(pi / 2, v) : v; };
  return {at_pole(range.first), at_pole(range.second)};
}

NurbsSurface natural_patch(const Surface& surface, const Rectangle& range, const Placement& placement) {
  const Natural& natural = natural_of(surface);
  const Chart chart(surface, placement, Options().tolerance);
  const bool flat = natural.shape == Shape::plane;
  const bool round = natural.shape == Shape::sphere || natural.shape == Shape::torus;
  std::vector<double> heights{range[1].first, range[1].second};
  if (natural.shape == Shape::cone) {
    // The apex is a knot, at which the patch is then cut.
    const double apex = (natural.point - placement.origin).dot(placement.z_axis) / natural.cosine;
    if (heights[0] < apex && apex < heights[1]) heights.insert(heights.begin() + 1, apex);
    const double side = placement.z_axis.dot(natural.axis);
    if (natural.one_nappe && std::min(side * (heights.front() - apex), side * (heights.back() - apex)) <
                                 -coordinate_rounding * (natural.magnitude + abs(apex)))
      throw InvalidInput("v", "must not pass the apex of a cone of one nappe");
  }
  const ParameterPolygon us =
      flat ? straight_polygon({range[0].first, range[0].second}) : round_polygon(turn_range(range[0], "u"));
  const ParameterPolygon vs = !round                           ? straight_polygon(heights)
                              : natural.shape == Shape::sphere ? round_polygon(latitude_range(range[1]))
                                                               : round_polygon(turn_range(range[1], "v"));
  NurbsSurface patch{{us.degree, vs.degree}, us.knots, vs.knots};
  for (std::size_t i = 0; i < us.places.size(); ++i) {
    patch.points.emplace_back();
    patch.weights.emplace_back();
    for (std::size_t j = 0; j < vs.places.size(); ++j) {
      // The second derivative along a circle points to its centre, and is as long as the radius.
      const SurfaceJet jet = chart.at({us.places[i], vs.places[j]});
      const Vector3 x = jet.point - (1 / vs.weights[j] - 1) * jet.second[2];
      patch.points.back().push_back(x + (1 / us.weights[i] - 1) * across(x - placement.origin, placement.z_axis));
      patch.weights.back().push_back(us.weights[i] * vs.weights[j]);
    }
  }
  return patch;
}

}  // namespace

Surface trimmed(const Surface& surface, const Interval& u, const Interval& v,
                const std::optional<Placement>& placement) {
  for (const auto& [range, field] : {std::pair(u, "u"), std::pair(v, "v")}) {
    for (const double t : {range.first, range.second}) check_length(t, field);
    if (!(range.first < range.second)) throw InvalidInput(field, "must run from a lesser value to a greater");
  }
  if (const auto* function = surface.get_if<ParametricSurface>()) return ParametricSurface{function->evaluate, u, v};
  const Patch* whole = patch_of(surface).get();
  if (whole != nullptr && !whole->source) return part_of(whole->given, {u, v});
  Patch::Source source =
      whole != nullptr ? *whole->source : Patch::Source{surface, placement ? *placement : default_placement(surface)};
  source.range = {u, v};
  const auto made = std::make_shared<Patch>(natural_patch(source.surface, source.range, source.placement));
  const double rounding = coordinate_rounding * (natural_of(source.surface).magnitude + made->size());
  made->quadric = Recognised{source.surface, rounding};
  made->source = std::move(source);
  return Surface(Unchecked{}, {.natural = {.shape = Shape::patch},
                               .given = std::shared_ptr<const NurbsSurface>(made, &made->given),
                               .patch = made});
}

}  // namespace segre
