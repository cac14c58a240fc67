// Cuts the faces that go round their surfaces, and then gives each part a sheet whose seams keep clear of it.
#include <unordered_set>

#include "geometry/curves/evaluate.hpp"
#include "model/solid/check.hpp"
#include "model/solid/segment_grid.hpp"
#include "model/step/cut.hpp"
#include "model/step/spline_parts.hpp"
#include "segre/solid_layout.hpp"

namespace segre::detail {
namespace {

/// Moves the seam of a parameter to a range of lines that is outside the loops, and the loops to the period after it.
void move_seam(int axis, double period, const Interval& clear, SolidLayout::Sheet& sheet,
               std::vector<PlaneLoop>& loops) {
  double seam = middle(clear);
  // Where that period starts, in the sheet's new parameter.
  double start = 0;
  if (const std::shared_ptr<const Patch> patch = patch_of(sheet.surface)) {
    start = patch->domain[axis].first;
    if (const double own = nearest_turn(start, seam, period); abs(own - seam) < half_width(clear) / 2) {
      seam = own;
    } else {
      start = wrapped(seam, start, period);
      sheet.surface = clamped_part(patch->given, axis, {start, start + period});
    }
  } else if (axis == 0) {
    Placement& at = sheet.placement;
    at.x_axis = std::cos(seam) * at.x_axis + std::sin(seam) * at.y_axis;
    at.y_axis = cross(at.z_axis, at.x_axis);
  } else {
    // A torus's v starts at its outer equator whatever its axes, and a face may run on across that.
    start = nearest_turn(seam, 0, period);
  }
  for (PlaneLoop& loop : loops) {
    const double turns = std::floor((loop.nodes[0].uv[axis] - seam) / period);
    const Vector2 step = (start - seam - turns * period) * Vector2::Unit(axis);
    for (SolidLayout::Side& side : loop.sides) shift(side.image, step);
    for (PlaneLoop::Node& node : loop.nodes) node.uv += step;
  }
}

/// Each loop that runs anticlockwise starts a face. A hole belongs to the first of those that a line from it meets.
void add_faces(std::vector<PlaneLoop> loops, std::size_t sheet, std::vector<SolidLayout::Face>& faces) {
  std::vector<SegmentGrid::Ends> segments;
  std::vector<std::size_t> owners;
  for (PlaneLoop& loop : loops) {
    if (!(loop.areas[0] > 0)) continue;
    for (std::size_t k = 0; k < loop.nodes.size(); ++k) segments.push_back({loop.nodes[k].uv, loop.after(k)});
    owners.resize(segments.size(), faces.size());
    faces.push_back({sheet, {std::move(loop.sides)}});
  }
  if (segments.empty()) throw InvalidInput("loops", "do not enclose it");
  const SegmentGrid grid(std::move(segments), {0, 0});
  for (PlaneLoop& loop : loops) {
    if (loop.areas[0] > 0) continue;
    const auto met = grid.crossings(loop.nodes[loop.nodes.size() / 2].uv, 0, 1);
    if (met.empty()) throw InvalidInput("loops", "have a hole that is outside it");
    const auto nearest = std::ranges::min_element(met, {}, [](const auto& crossing) { return abs(crossing.ahead); });
    faces[owners[nearest->segment]].loops.push_back(std::move(loop.sides));
  }
}

class FaceLayout {
 public:
  FaceLayout(const Solid& solid, const Solid::Face& face, EdgeTable& table) : table_(&table), regions_{face.loops} {
    std::unordered_set<std::size_t> used;
    for (Coedges& loop : regions_[0]) {
      for (std::size_t k = 0; k < loop.size(); ++k) {
        if (!used.insert(loop[k].edge).second) throw InvalidInput("loops", "run twice along an edge");
        const Solid::Coedge& next = loop[(k + 1) % loop.size()];
        const auto [end, start] = std::pair(table.end(loop[k]), table.start(next));
        if (end != start || (!end && loop.size() > 1)) throw InvalidInput("loops", "do not run from vertex to vertex");
      }
      if (!face.reversed) continue;
      std::ranges::reverse(loop);
      for (Solid::Coedge& coedge : loop) coedge.forward = !coedge.forward;
    }
    if (natural_of(face.surface).shape == Shape::plane) {
      flat_ = sheet_of(solid, face);
      return;
    }
    plane_.emplace(solid, face);
    for (const Coedges& loop : regions_[0]) plane_->split_at_poles(loop, table);
  }

  void cut() {
    for (int axis = 0; axis < 2 && plane_; ++axis) {
      for (const RegionLoops& region : std::exchange(regions_, {}))
        std::ranges::move(cut_across(axis, region, *plane_, *table_), std::back_inserter(regions_));
    }
  }

  /// Once every face has been cut, as each splits the edges of its neighbours.
  std::vector<SolidLayout::Face> finish(std::vector<SolidLayout::Sheet>& sheets) {
    std::vector<SolidLayout::Face> faces;
    for (const RegionLoops& region : regions_) {
      if (region.empty()) throw InvalidInput("loops", "do not enclose it");
      if (plane_) add_curved(region, *plane_, sheets, faces);
      if (!flat_) continue;
      faces.push_back({sheets.size(), {}});
      sheets.push_back(*flat_);
      for (const Coedges& loop : region) {
        std::vector<SolidLayout::Side>& sides = faces.back().loops.emplace_back();
        for (const Solid::Coedge& coedge : table_->current(loop)) sides.push_back({coedge});
      }
    }
    return faces;
  }

 private:
  void add_curved(const RegionLoops& region, FacePlane& plane, std::vector<SolidLayout::Sheet>& sheets,
                  std::vector<SolidLayout::Face>& faces) const {
    std::vector<PlaneLoop> loops;
    for (const Coedges& loop : region) loops.push_back(plane.trace(table_->current(loop), *table_));
    SolidLayout::Sheet& sheet = sheets.emplace_back(plane.sheet);
    for (const int axis : {0, 1}) {
      if (plane.periods[axis] == 0) continue;
      const std::optional<Interval> clear = ClearLines(loops, axis, plane.periods[axis]).outside();
      if (!clear) throw InvalidInput("loops", "do not close in the parameters of its surface");
      move_seam(axis, plane.periods[axis], *clear, sheet, loops);
    }
    add_faces(std::move(loops), sheets.size() - 1, faces);
  }

  EdgeTable* table_;
  std::vector<RegionLoops> regions_;
  /// A face has one of these.
  std::optional<SolidLayout::Sheet> flat_;
  std::optional<FacePlane> plane_;
};

}  // namespace

}  // namespace segre::detail

namespace segre {

detail::SolidLayout lay_out(const Solid& solid) {
  using namespace detail;

  check_solid(solid);
  const auto each_face = [&](const auto& visit) {
    for (std::size_t i = 0; i < solid.faces.size(); ++i) {
      try {
        visit(i);
      } catch (const InvalidInput& error) {
        throw InvalidInput("faces[" + std::to_string(i) + "]", std::string("cannot be laid out: ") + error.what());
      }
    }
  };
  EdgeTable table(solid);
  std::vector<FaceLayout> faces;
  faces.reserve(solid.faces.size());
  each_face([&](std::size_t i) { faces.emplace_back(solid, solid.faces[i], table); });
  each_face([&](std::size_t i) { faces[i].cut(); });
  SolidLayout layout;
  each_face([&](std::size_t i) { layout.faces.push_back(faces[i].finish(layout.sheets)); });
  for (const EdgeTable::Edge& edge : table.edges) {
    const std::size_t first =
        edge.vertices ? (*edge.vertices)[0] : table.add_vertex(edge.curve.point(edge.curve.domain().first));
    layout.edges.push_back({edge.curve, edge.vertices.value_or(IndexPair{first, first})});
  }
  layout.vertices = std::move(table.vertices);
  return layout;
}

}  // namespace segre
