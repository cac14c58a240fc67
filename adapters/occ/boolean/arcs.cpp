#include "arcs.hpp"

namespace segre::occ {
namespace {

/// A curve's passage through a vertex.
struct Cut {
  double parameter;
  Ball vertex;
};

/// Whether an arc stays in the vertices at its ends. OpenCASCADE joins those when it finds both on a longer arc.
bool is_short(const Curve& curve, const Cut& from, const Cut& to) {
  const Vector3 between = curve.point((from.parameter + to.parameter) / 2);
  return (between - curve.point(from.parameter)).norm() + (between - curve.point(to.parameter)).norm() <=
         from.vertex.radius + to.vertex.radius;
}

/// From the first end of the first arc to the last end of the last. An end that is no vertex has a radius of 0.
std::vector<Cut> in_order(const Curve& curve, std::vector<Cut> cuts) {
  const Interval domain = curve.domain();
  if (curve.closed()) {
    for (Cut& cut : cuts) cut.parameter = nearest_turn(cut.parameter, middle(domain), length(domain));
  }
  std::ranges::sort(cuts, {}, &Cut::parameter);
  const auto bare = [&](double t) { return Cut{t, {curve.point(t), 0}}; };
  std::vector<Cut> kept;
  for (const Cut& cut : cuts) {
    if (kept.empty() || !is_short(curve, kept.back(), cut)) kept.push_back(cut);
  }
  if (curve.closed()) {
    Cut again = kept.empty() ? kept.emplace_back(bare(domain.first)) : kept.front();
    again.parameter += length(domain);
    if (kept.size() > 1 && is_short(curve, kept.back(), again)) kept.pop_back();
    kept.push_back(again);
    return kept;
  }
  if (kept.empty() || !is_short(curve, bare(domain.first), kept.front())) kept.insert(kept.begin(), bare(domain.first));
  if (!is_short(curve, kept.back(), bare(domain.second))) kept.push_back(bare(domain.second));
  return kept;
}

bool in_box(const Box& box, const Vector3& x) {
  return (x.array() >= box.low.array()).all() && (x.array() <= box.high.array()).all();
}

}  // namespace

std::optional<Arcs> arcs_of(const Section& section, const std::vector<Ball>& vertices, IntTools_Context& context) {
  const Intersection& answer = section.answer.value();
  const auto reach_of = [&](const Ball& vertex) {
    return std::max(2 * (vertex.radius + answer.tolerance), section.capture());
  };
  Arcs arcs;
  std::vector<std::vector<Cut>> cuts(answer.curves.size());
  // A vertex at a listed point takes that point's passages, of which one curve may have two.
  std::vector<const Point*> point_of(vertices.size());
  for (const Point& point : answer.points) {
    std::optional<Ball> at;
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      if ((vertices[k].center - point.position).norm() > reach_of(vertices[k])) continue;
      point_of[k] = &point;
      at = vertices[k];
    }
    if (!at && !section.holds(point.position, context)) continue;
    if (!at) (point.incidences.empty() ? arcs.isolated : arcs.new_vertices).push_back(point.position);
    for (const Incidence& passage : point.incidences)
      cuts[passage.curve].push_back({passage.parameter, at.value_or(Ball{point.position, answer.tolerance})});
  }
  for (std::size_t i = 0; i < answer.curves.size(); ++i) {
    const Curve& curve = answer.curves[i];
    for (std::size_t k = 0; k < vertices.size(); ++k) {
      if (point_of[k] != nullptr && std::ranges::count(point_of[k]->incidences, i, &Incidence::curve) > 0) continue;
      const double t = curve.nearest_parameter(vertices[k].center);
      if ((curve.point(t) - vertices[k].center).norm() <= reach_of(vertices[k])) cuts[i].push_back({t, vertices[k]});
    }
    const std::vector<Cut> ends = in_order(curve, std::move(cuts[i]));
    for (std::size_t k = 1; k < ends.size(); ++k) {
      const Interval range(ends[k - 1].parameter, ends[k].parameter);
      // Off the middle, where a symmetric arc may touch a border.
      if (!section.holds(curve.point(inside(range, off_middle)), context)) continue;
      for (const Cut& end : {ends[k - 1], ends[k]}) {
        const auto holds_end = [&](const Face* face) { return in_box(face->box, end.vertex.center); };
        if (end.vertex.radius == 0 && !std::ranges::all_of(section.faces, holds_end)) return std::nullopt;
      }
      arcs.curves.push_back({part_of(curve, range), {ends[k - 1].vertex.center, ends[k].vertex.center}});
    }
  }
  return arcs;
}

}  // namespace segre::occ
