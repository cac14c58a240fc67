// Pairs of surfaces, wireframes and solids.
#include "geometry/boxes.hpp"
#include "io/write/answer.hpp"
#include "marching/sheet.hpp"
#include "plot/screen.hpp"
#include "plot/weld.hpp"
#include "quadrics/construct/focus.hpp"

namespace segre::plot {

using namespace detail;

namespace {

Box cube_round(const Box& box, double factor) {
  const Vector3 center = (box.low + box.high) / 2;
  const double half = factor * (box.high - box.low).maxCoeff() / 2;
  return grown({center, center}, half > 0 ? half : 1);
}

/// Round what is bounded in the pair and in its answer.
Box view_of(const std::vector<Surface>& surfaces, const Intersection& answer) {
  Box box = empty_box();
  for (const Curve& curve : answer.curves) {
    if (std::isfinite(half_width(curve.domain()))) box = hull(box, curve.bounding_box());
  }
  for (const Point& point : answer.points) include(box, point.position);
  for (const Surface& surface : surfaces) {
    if (const std::optional<Box> bounds = Sheet(surface, {}, 1).bounds) box = hull(box, *bounds);
  }
  if (!is_empty(box) && diagonal(box) > 0) return cube_round(box, 1.6);
  if (surfaces.empty()) {
    for (const Curve& curve : answer.curves)
      include(box, curve.point(std::clamp(0.0, curve.domain().first, curve.domain().second)));
    return cube_round(is_empty(box) ? Box() : box, 4);
  }
  const Frame focus = general_focus(surfaces.front(), surfaces.back(), nullptr);
  return cube_round(hull(box, grown({focus.origin, focus.origin}, 2 * focus.scale)), 1.2);
}

class Painter {
 public:
  Painter(const Box& view, Drawing& out)
      : view_(view), step_(diagonal(view) / (out.view.fine ? 300 : 150)), out_(out) {}

  /// What lies in front of a point dims it.
  void add_screen(const Surface& surface, const Box& box) {
    if (out_.view.hides) screens_.push_back({&surface, box});
  }

  /// Draws the mesh too.
  void add_screen(const TriangleMesh& mesh) {
    if (out_.view.hides) mesh_.emplace(mesh, out_.view.eye);
    out_.meshes.push_back(mesh_of(mesh, Role::first, mesh_ ? &*mesh_ : nullptr));
  }

  void add_point(const Vector3& x) {
    if (distance(view_, x) <= step_) out_.dots.push_back({role_at(x), {x}});
  }

  void add_curve(const Curve& whole, bool dim) {
    for (const Curve& curve : whole.clipped(view_)) {
      const Chain points = curve.polyline(step_ / 32);
      for (std::size_t i = 1; i < points.size(); ++i) {
        const Vector3 chord = points[i] - points[i - 1];
        const int count = screens_.empty() && !mesh_ ? 1 : 1 + static_cast<int>(chord.norm() / step_);
        for (int k = 0; k < count; ++k) {
          const Role role = dim ? Role::hidden : role_at(points[i - 1] + (k + 0.5) / count * chord);
          if ((i == 1 && k == 0) || out_.strokes.back().role != role) {
            out_.strokes.push_back({role, {points[i - 1] + static_cast<double>(k) / count * chord}});
          } else if (k > 0) {
            out_.strokes.back().points.pop_back();
          }
          out_.strokes.back().points.emplace_back(points[i - 1] + (k + 1.0) / count * chord);
        }
      }
    }
  }

 private:
  [[nodiscard]] Role role_at(const Vector3& x) {
    if (mesh_) return mesh_->hides(x, 2 * step_) ? Role::hidden : Role::answer;
    if (screens_.empty()) return Role::answer;
    const Curve ray = Curve(Line{x, out_.view.eye}).trimmed(step_, 2 * diagonal(view_));
    const auto hides = [&](const std::pair<const Surface*, Box>& screen) {
      return !intersect(ray, *screen.first, {1e-4 * step_, screen.second}).points.empty();
    };
    return std::ranges::any_of(screens_, hides) ? Role::hidden : Role::answer;
  }

  Box view_;
  double step_;
  std::vector<std::pair<const Surface*, Box>> screens_;
  std::optional<Screen> mesh_;
  Drawing& out_;
};

/// For each face, round its vertices and its bounded curves.
std::vector<Box> boxes_round_edges(const Wireframe& answer, std::size_t faces) {
  std::vector<Box> boxes(faces, empty_box());
  for (const Vertex& vertex : answer.vertices) {
    for (const std::size_t face : vertex.surfaces) include(boxes[face], vertex.position);
  }
  for (const Edge& edge : answer.edges) {
    for (const Curve& curve : edge.curves) {
      if (std::isinf(half_width(curve.domain()))) continue;
      const Box box = curve.bounding_box();
      for (const std::size_t face : edge.surfaces) boxes[face] = hull(boxes[face], box);
    }
  }
  return boxes;
}

/// An unbounded surface is drawn only round its own edges, so that the wall of a hole does not cross the whole view.
Box part_shown(const Face& face, const Box& round_edges, const Box& view) {
  if (face.box) return grown(overlap(*face.box, view), 1e-9 * diagonal(view));
  const bool whole = is_empty(round_edges) || diagonal(round_edges) == 0 || Sheet(face.surface, {}, 1).bounds;
  return whole ? view : overlap(cube_round(round_edges, 1.2), view);
}

void draw_scene(const io::SceneJob& job, const Batch& batch, Drawing& out) {
  const Wireframe answer = io::solve(job, batch);
  out.complete = answer.complete;
  out.bare = true;
  const std::vector<Box> boxes = boxes_round_edges(answer, job.scene.faces.size());
  Box box = empty_box();
  for (const Box& own : boxes) box = hull(box, own);
  const Box view = cube_round(is_empty(box) ? Box() : box, 1.2);
  Painter painter(view, out);
  for (const Edge& edge : answer.edges) {
    for (const Arc& arc : edge.arcs) {
      const Curve& curve = edge.curves[arc.curve];
      // What runs on beyond the vertices is no edge of the model.
      painter.add_curve(arc.range == curve.domain() ? curve : curve.trimmed(arc.range.first, arc.range.second),
                        !curve.closed() && !(arc.vertices[0] && arc.vertices[1]));
    }
  }
  for (const Vertex& vertex : answer.vertices) painter.add_point(vertex.position);
  // Only a 3D viewer shows the surfaces.
  if (out.view.hides) return;
  for (std::size_t i = 0; i < job.scene.faces.size(); ++i) {
    const Face& face = job.scene.faces[i];
    const Box part = part_shown(face, boxes[i], view);
    if (!is_empty(part))
      out.meshes.push_back(mesh_of(face.surface, part, i % 2 == 0 ? Role::first : Role::second, false));
  }
}

/// Hidden edges are dimmed. If the solid is not closed all are, and the arcs at fault stand out. A face at fault that
/// has no arcs shows by some of its points.
void draw_solid(const Solid& found, const std::vector<std::vector<Vector3>>& points, Drawing& out) {
  out.complete = found.closed;
  out.bare = !found.closed;
  const TriangleMesh mesh = found.closed ? triangulate(found) : TriangleMesh();
  Box box = hull(box_of(points), box_of({mesh.vertices}));
  for (const Solid::Edge& edge : found.edges) box = hull(box, edge.curve.bounding_box());
  for (const Solid::Fault& fault : found.faults) {
    for (const Curve& arc : fault.arcs) box = hull(box, arc.bounding_box());
  }
  Painter painter(cube_round(is_empty(box) ? Box() : box, 1.2), out);
  if (found.closed) painter.add_screen(mesh);
  for (const Solid::Edge& edge : found.edges) painter.add_curve(edge.curve, !found.closed);
  for (const Solid::Fault& fault : found.faults) {
    for (const Curve& arc : fault.arcs) painter.add_curve(arc, false);
    constexpr std::size_t most_points = 40;
    if (!fault.arcs.empty() || points.empty()) continue;
    for (const std::size_t surface : fault.surfaces) {
      const std::vector<Vector3>& own = points[surface];
      for (std::size_t k = 0; k < own.size(); k += 1 + own.size() / most_points) painter.add_point(own[k]);
    }
  }
}

}  // namespace

Drawing draw(const std::vector<Surface>& surfaces, const Intersection& answer, const std::optional<Box>& box,
             const View& view) {
  const Box shown = box ? grown(*box, 1e-9 * (1 + diagonal(*box))) : view_of(surfaces, answer);
  Drawing out{.title = "", .view = view, .complete = answer.complete};
  Painter painter(shown, out);
  for (const Surface& surface : surfaces) {
    out.meshes.push_back(mesh_of(surface, shown, out.meshes.empty() ? Role::first : Role::second, view.fine));
    painter.add_screen(surface, shown);
  }
  for (const Curve& curve : answer.curves) painter.add_curve(curve, false);
  for (const Point& point : answer.points) painter.add_point(point.position);
  return out;
}

Drawing draw(const Solid& solid, const View& view) {
  Drawing out{"", view};
  draw_solid(solid, {}, out);
  return out;
}

Drawing draw(const io::AnyJob& job, const std::string& title, const View& view, const Batch& batch) {
  Drawing out{title, view};
  if (const auto* pair = std::get_if<io::Job>(&job)) {
    const Options& options = pair->settings.options;
    out = draw({pair->a, pair->b}, intersect(pair->a, pair->b, options), options.box, view);
    out.title = title;
  }
  if (const auto* flat = std::get_if<io::PlanarJob>(&job)) draw_planar(*flat, out);
  if (const auto* scene = std::get_if<io::SceneJob>(&job))
    scene->is_sampled() ? draw_solid(io::build_solid(*scene, batch), scene->points, out)
                        : draw_scene(*scene, batch, out);
  return out;
}

}  // namespace segre::plot
