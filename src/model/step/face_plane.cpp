#include "model/step/face_plane.hpp"

#include "geometry/curves/evaluate.hpp"
#include "geometry/curves/extrema.hpp"
#include "model/solid/face_chart.hpp"
#include "model/solid/segment_grid.hpp"
#include "segre/surface_map.hpp"
#include "support/stop.hpp"

namespace segre::detail {
namespace {

/// Adds the segments of a side, and the areas between them and it.
void add_segments(PlaneLoop& loop, std::size_t index) {
  const SolidLayout::Side& side = loop.sides[index];
  const ParameterCurve& image = side.image;
  const int steps = image.degree == 1 ? 1 : 8;
  std::vector<double> places{image.knots.front()};
  for (std::size_t k = 1; k < image.knots.size(); ++k) {
    for (int step = 1; step <= steps && image.knots[k] > image.knots[k - 1]; ++step)
      places.push_back(std::lerp(image.knots[k - 1], image.knots[k], static_cast<double>(step) / steps));
  }
  if (side.coedge && !side.coedge->forward) std::ranges::reverse(places);
  Vector2 from = image.point(places[0]);
  for (std::size_t k = 1; k < places.size(); ++k) {
    loop.nodes.push_back({from, index, {places[k - 1], places[k]}});
    const Vector2 to = image.point(places[k]);
    // By Archimedes, the segment of a parabola is four thirds of its triangle.
    const Vector2 half = image.point((places[k - 1] + places[k]) / 2) - from;
    loop.areas.array() += 2.0 / 3 * (half.x() * (to.y() - from.y()) - half.y() * (to.x() - from.x()));
    from = to;
  }
}

/// On the way from one parameter to another, where a condition holds from then on. It is a quarter of the way at most.
template <class Condition>
double first_clear(const Interval& way, Condition clear) {
  constexpr double ratio = 0.8;
  const auto at = [&](double share) { return std::lerp(way.first, way.second, share); };
  double share = 0.25;
  while (share > sqrt(epsilon) && clear(at(ratio * share))) share *= ratio;
  return at(share);
}

/// Adds a span that leaves the nearer end without a corner, and then runs straight to a pole's level, at parameter t.
void extend_to_pole(ParameterCurve& image, double t, int axis, double level) {
  auto& [degree, knots, points, error] = image;
  const bool last = t > knots.back();
  const auto turn = [&image, last] {
    if (!last) return;
    std::ranges::reverse(image.knots);
    std::ranges::reverse(image.points);
  };
  turn();
  const Vector2 bend = points[0] + (t - knots[0]) / (knots[degree + 1] - knots[0]) * (points[1] - points[0]);
  // The old end is a knot of one less than the degree, and so no control point. A line is just made longer.
  knots.erase(knots.begin(), knots.begin() + 2);
  knots.insert(knots.begin(), degree + 1, t);
  points[0] = bend;
  points.insert(points.begin(), degree - 1, bend);
  for (int k = 0; k < degree; ++k) points[k][axis] = std::lerp(level, bend[axis], k / std::max(degree - 1.0, 1.0));
  turn();
}

}  // namespace

Interval PlaneLoop::extent(int axis) const {
  const auto [low, high] = std::ranges::minmax_element(nodes, {}, [&](const Node& node) { return node.uv[axis]; });
  return {low->uv[axis], high->uv[axis]};
}

void shift(ParameterCurve& image, const Vector2& step) {
  for (Vector2& uv : image.points) uv += step;
}

SolidLayout::Sheet sheet_of(const Solid& solid, const Solid::Face& face) {
  const Natural& surface = natural_of(face.surface);
  SolidLayout::Sheet sheet{face.surface};
  if (surface.shape == Shape::patch) return sheet;
  const FaceOutline outline(solid, face);
  Vector3 offset = Vector3::Zero();
  for (const Vector3& x : outline.points) offset += (x - surface.point) / static_cast<double>(outline.points.size());
  Vector3 z = surface.shape == Shape::sphere ? clear_axis(surface.point, outline.curves) : surface.axis;
  if (surface.shape == Shape::cone) {
    // On either nappe du × dv points away from the axis, so the face keeps its sense.
    if (offset.dot(z) < 0) z = -z;
    sheet.surface = Cone{surface.point, z, std::atan2(surface.sine, surface.cosine), 1};
  }
  sheet.placement = {surface.point, perpendicular(z), cross(z, perpendicular(z)), z};
  if (surface.shape == Shape::plane) sheet.placement.origin += across(offset, z);
  if (surface.shape == Shape::cylinder || surface.shape == Shape::cone) sheet.placement.origin += z.dot(offset) * z;
  return sheet;
}

FacePlane::FacePlane(const Solid& solid, const Solid::Face& face)
    : sheet(sheet_of(solid, face)), chart_(sheet.surface, sheet.placement, solid.vertex_tolerance) {
  const auto add_pole = [&](int axis, std::size_t end, double level, double other) {
    poles[axis][end] = Pole{level, at(axis == 0 ? Vector2(level, other) : Vector2(other, level)).point};
  };
  if (const Patch* patch = patch_of(face.surface).get()) {
    for (const int axis : {0, 1}) {
      const auto [low, high] = patch->domain[axis];
      for (const std::size_t end : {0, 1}) {
        if (patch->collapsed(1 - axis, end == 1, solid.vertex_tolerance))
          add_pole(axis, end, end == 0 ? low : high, patch->domain[1 - axis].first);
      }
      if (!poles[axis][0] && patch->closed(axis, solid.vertex_tolerance)) periods[axis] = high - low;
    }
    return;
  }
  const FaceChart natural(sheet.surface, FaceOutline(solid, face).points, {}, solid.vertex_tolerance);
  const Natural& surface = natural_of(sheet.surface);
  // The chart's v starts at the origin, which has slid from a cone's apex.
  const double slide = (sheet.placement.origin - surface.point).norm() / surface.cosine;
  periods = natural.periods;
  for (const std::size_t end : {0, 1}) {
    if (const std::optional<double>& level = natural.poles[end]) add_pole(1, end, *level - slide, 0);
  }
  sheet.inner = surface.shape == Shape::torus && natural.poles[0].value_or(0) > 0 && surface.radius > surface.major;
}

void FacePlane::split_at_poles(const Coedges& loop, EdgeTable& table) const {
  for (Coedges waiting = table.current(loop); !waiting.empty();) {
    const std::size_t index = waiting.back().edge;
    waiting.pop_back();
    const EdgeTable::Edge& edge = table.edges[index];
    const auto at_end = [&](double t) {
      return edge.vertices && std::ranges::any_of(*edge.vertices, [&](std::size_t vertex) {
               return (table.vertices[vertex] - edge.curve.point(t)).norm() <= 2 * table.tolerance;
             });
    };
    each_entry(poles, [&](const std::optional<Pole>& pole) {
      if (!pole) return;
      for (const double t : passages(edge.curve, pole->point, table.tolerance)) {
        if (edge.parts.empty() && !at_end(t)) table.split(index, {t});
      }
    });
    for (const std::size_t part : edge.parts) waiting.push_back({part});
  }
}

FacePlane::EdgeImage FacePlane::fitted(const EdgeTable::Edge& edge, const EdgeTable& table) const {
  checkpoint();
  const auto ends_at = [&](std::size_t end, const std::optional<Pole>& pole) {
    return pole && edge.vertices && (table.vertices[(*edge.vertices)[end]] - pole->point).norm() <= table.tolerance;
  };
  // Within the tolerance of a pole an edge may wander round it, and its angle means nothing. That stretch is not
  // fitted.
  const std::array ends{edge.curve.domain().first, edge.curve.domain().second};
  std::array clear = ends;
  for (const int axis : {0, 1}) {
    for (const std::optional<Pole>& pole : poles[axis]) {
      if (!pole) continue;
      const auto off_pole = [&, point = pole->point](double t) {
        const Vector3 x = edge.curve.point(t);
        return (x - point).norm() > 2 * table.tolerance &&
               !on_axis(at(chart_.invert(x, std::nullopt)), 1 - axis, periods[1 - axis], table.tolerance);
      };
      for (const std::size_t end : {0, 1}) {
        if (ends_at(end, pole)) clear[end] = first_clear({ends[end], ends[1 - end]}, off_pole);
      }
    }
  }
  Curve fitted_part = edge.curve;
  if (clear != ends) set_domain(fitted_part, {clear[0], clear[1]});
  const SurfaceMap map{[&](const Vector2& uv) {
                         const SurfaceJet jet = at(uv);
                         return SurfaceDerivatives{jet.point, jet.first, jet.second};
                       },
                       [&](const Vector3& x, const std::optional<Vector2>& near) { return chart_.invert(x, near); }};
  // Readers measure a face by the images of its edges, so those are kept well within the tolerance.
  EdgeImage image{mapped_curves(fitted_part, map, table.tolerance / 64).at(0)};
  for (const int axis : {0, 1}) {
    const auto& [low, high] = poles[axis];
    const double centre = low && high ? (low->level + high->level) / 2 : 0;
    if (low && high) {
      // The formula of a torus goes on beyond its poles, and so does a patch whose poles are one point.
      const double turn = patch_of(sheet.surface) ? high->level - low->level : 2 * pi;
      const double place = image.curve.point(middle(edge.curve.domain()))[axis];
      shift(image.curve, turn * std::round((centre - place) / turn) * Vector2::Unit(axis));
    }
    for (const std::size_t end : {0, 1}) {
      const double place = (end == 0 ? image.curve.points.front() : image.curve.points.back())[axis];
      const bool upper = high && (!low || place > centre);
      if (const std::optional<Pole>& pole = upper ? high : low; pole && ends_at(end, pole) && !image.poles[end]) {
        image.poles[end] = {axis, upper};
        extend_to_pole(image.curve, ends[end], axis, pole->level);
      }
    }
  }
  if (image.curve.domain() != edge.curve.domain()) throw InvalidInput("curve", "ends at a pole that it does not reach");
  return image;
}

Vector2 FacePlane::whole_periods(const Vector2& step) const {
  const auto along = [&](int axis) {
    return periods[axis] > 0 ? periods[axis] * std::round(step[axis] / periods[axis]) : 0;
  };
  return {along(0), along(1)};
}

PlaneLoop FacePlane::trace(const Coedges& loop, const EdgeTable& table) {
  const auto image_of = [&](const Solid::Coedge& coedge) -> const EdgeImage& {
    const auto known = images_.find(coedge.edge);
    if (known != images_.end()) return known->second;
    return images_.emplace(coedge.edge, fitted(table.edges[coedge.edge], table)).first->second;
  };
  PlaneLoop traced;
  for (std::size_t k = 0; k < loop.size(); ++k) {
    const EdgeImage& image = image_of(loop[k]);
    shift(traced.sides.emplace_back(SolidLayout::Side{loop[k], image.curve}).image, traced.turns);
    const Solid::Coedge& next = loop[(k + 1) % loop.size()];
    const Vector2 from = (loop[k].forward ? image.curve.points.back() : image.curve.points.front()) + traced.turns;
    const Vector2 to = next.forward ? image_of(next).curve.points.front() : image_of(next).curve.points.back();
    traced.turns = whole_periods(from - to);
    if (const auto& pole = image.poles[loop[k].forward ? 1 : 0]) {
      // The loop runs along the pole's line, with the face on its left.
      const int free = 1 - pole->first;
      const double way = (free == 0) != pole->second ? 1 : -1;
      if (way * (to + traced.turns - from)[free] < 0) traced.turns[free] += way * periods[free];
      traced.sides.push_back({std::nullopt, {1, {0, 0, 1, 1}, {from, to + traced.turns}}});
    }
  }
  for (std::size_t k = 0; k < traced.sides.size(); ++k) add_segments(traced, k);
  // Taken about the first node, so that a small loop keeps its digits.
  const Vector2 origin = traced.nodes[0].uv;
  for (std::size_t k = 0; k < traced.nodes.size(); ++k) {
    const Vector2 step = traced.after(k) - traced.nodes[k].uv;
    const Vector2 centre = traced.nodes[k].uv - origin + step / 2;
    traced.areas += Vector2(centre.x() * step.y(), -centre.y() * step.x());
  }
  traced.areas += Vector2(origin.x() * traced.turns.y(), -origin.y() * traced.turns.x());
  return traced;
}

Curve FacePlane::curve_at(int axis, double level) const {
  if (const Patch* patch = patch_of(sheet.surface).get())
    return Curve(patch->curve_at(1 - axis, wrapped(level, patch->domain[axis].first, periods[axis])));
  const SurfaceJet jet = at(level * Vector2::Unit(axis));
  const Vector3& velocity = jet.first[1 - axis];
  const Vector3& inwards = jet.second[axis == 0 ? 2 : 0];
  if (inwards.isZero(0)) return Curve(Line{jet.point, velocity});
  return Curve(Circle{
      .center = jet.point + inwards, .normal = cross(velocity, inwards), .x_axis = -inwards, .radius = inwards.norm()});
}

ClearLines::ClearLines(const std::vector<PlaneLoop>& loops, int axis, double period) : period_(period) {
  std::vector<Interval> extents;
  for (const PlaneLoop& loop : loops) {
    const auto [low, high] = loop.extent(axis);
    extents.emplace_back(low, loop.turns[axis] == 0 ? high : infinity);
    area_ += loop.areas[axis];
    if (const double sweep = axis == 0 ? loop.turns.y() : -loop.turns.x(); sweep != 0) rings_.emplace_back(low, sweep);
  }
  gaps_ = gaps_between(std::move(extents), period);
}

// Put every loop in the period that starts at the line. If the line is outside, Green's theorem gives the region's
// area. If not, it leaves out the line's two copies, and gives that area less the area of the whole period.
bool ClearLines::inside(double level) const {
  double area = area_;
  for (const auto& [start, sweep] : rings_) area += sweep * (wrapped(start, level, period_) - start);
  return !(area > 0);
}

std::optional<Interval> ClearLines::outside() const {
  const auto gap = std::ranges::find_if(gaps_, [&](const Interval& lines) { return !inside(middle(lines)); });
  return gap != gaps_.end() && gap->second - gap->first > period_ / 64 ? std::optional(*gap) : std::nullopt;
}

}  // namespace segre::detail
