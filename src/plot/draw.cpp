// Pairs of surfaces, wireframes and solids.
#include "geometry/boxes.hpp"
#include "io/write/answer.hpp"
#include "marching/sheet.hpp"
#include "plot/drawing.hpp"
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
Box view_of(const io::Job& job, const Intersection& answer) {
  Box box = empty_box();
  for (const Curve& curve : answer.curves) {
    if (std::isfinite(half_width(curve.domain()))) box = hull(box, curve.bounding_box());
  }
  for (const Point& point : answer.points) include(box, point.position);
  for (const Surface* surface : {&job.a, &job.b}) {
    if (const std::optional<Box> bounds = Sheet(*surface, {}, 1).bounds) box = hull(box, *bounds);
  }
  if (!is_empty(box) && diagonal(box) > 0) return cube_round(box, 1.6);
  const Frame focus = general_focus(job.a, job.b, nullptr);
  return cube_round(hull(box, grown({focus.origin, focus.origin}, 2 * focus.scale)), 1.2);
}

class Painter {
 public:
  Painter(const Box& view, bool fine, Drawing& out)
      : view_(view), step_(diagonal(view) / (fine ? 300 : 80)), out_(out) {}

  /// What lies in front of a point dims it.
  void add_screen(const Surface& surface, const Box& box) { screens_.push_back({&surface, box}); }

  void add_screen(const TriangleMesh& mesh) { mesh_ = &mesh; }

  void add_point(const Vector3& x) {
    if (distance(view_, x) <= step_) out_.dots.push_back({role_at(x), {x}});
  }

  void add_curve(const Curve& whole, bool dim) {
    for (const Curve& curve : whole.clipped(view_)) {
      const Chain points = curve.polyline(step_ / 32);
      for (std::size_t i = 1; i < points.size(); ++i) {
        const Vector3 chord = points[i] - points[i - 1];
        const int count = screens_.empty() && mesh_ == nullptr ? 1 : 1 + static_cast<int>(chord.norm() / step_);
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
  [[nodiscard]] Role role_at(const Vector3& x) const {
    if (mesh_ != nullptr) return is_behind(*mesh_, x, 4 * step_) ? Role::hidden : Role::answer;
    if (screens_.empty()) return Role::answer;
    const Curve ray = Curve(Line{x, eye()}).trimmed(step_, 2 * diagonal(view_));
    const auto hides = [&](const std::pair<const Surface*, Box>& screen) {
      return !intersect(ray, *screen.first, {1e-4 * step_, screen.second}).points.empty();
    };
    return std::ranges::any_of(screens_, hides) ? Role::hidden : Role::answer;
  }

  Box view_;
  double step_;
  std::vector<std::pair<const Surface*, Box>> screens_;
  const TriangleMesh* mesh_ = nullptr;
  Drawing& out_;
};

void draw_pair(const io::Job& job, bool fine, Drawing& out) {
  const Intersection answer = intersect(job.a, job.b, job.settings.options);
  const Box view = job.settings.options.box
                       ? grown(*job.settings.options.box, 1e-9 * (1 + diagonal(*job.settings.options.box)))
                       : view_of(job, answer);
  out.complete = answer.complete;
  out.meshes = {mesh_of(job.a, view, Role::first, fine), mesh_of(job.b, view, Role::second, fine)};
  Painter painter(view, fine, out);
  for (const Surface* surface : {&job.a, &job.b}) painter.add_screen(*surface, view);
  for (const Curve& curve : answer.curves) painter.add_curve(curve, false);
  for (const Point& point : answer.points) painter.add_point(point.position);
}

void draw_scene(const io::SceneJob& job, bool fine, const Batch& batch, Drawing& out) {
  const Wireframe answer = io::solve(job, batch);
  out.complete = answer.complete;
  out.bare = true;
  Box box = empty_box();
  for (const Vertex& vertex : answer.vertices) include(box, vertex.position);
  for (const Edge& edge : answer.edges) {
    for (const Curve& curve : edge.curves) {
      if (std::isfinite(half_width(curve.domain()))) box = hull(box, curve.bounding_box());
    }
  }
  const Box view = cube_round(is_empty(box) ? Box() : box, 1.2);
  Painter painter(view, fine, out);
  for (const Edge& edge : answer.edges) {
    for (const Arc& arc : edge.arcs) {
      const Curve& curve = edge.curves[arc.curve];
      // What runs on beyond the vertices is no edge of the model.
      painter.add_curve(arc.range == curve.domain() ? curve : curve.trimmed(arc.range.first, arc.range.second),
                        !curve.closed() && !(arc.vertices[0] && arc.vertices[1]));
    }
  }
  for (const Vertex& vertex : answer.vertices) painter.add_point(vertex.position);
  for (std::size_t i = 0; i < job.scene.faces.size(); ++i) {
    const Face& face = job.scene.faces[i];
    const Box part = face.box ? grown(overlap(*face.box, view), 1e-9 * diagonal(view)) : view;
    if (!is_empty(part))
      out.meshes.push_back(mesh_of(face.surface, part, i % 2 == 0 ? Role::first : Role::second, false));
  }
}

/// Hidden edges are dimmed. If the solid is not closed all are, and the arcs at fault stand out.
void draw_solid(const io::SceneJob& job, bool fine, const Batch& batch, Drawing& out) {
  const Solid found = io::build_solid(job, batch);
  out.complete = found.closed;
  out.bare = !found.closed;
  Box box = empty_box();
  for (const std::vector<Vector3>& points : job.points) {
    for (const Vector3& x : points) include(box, x);
  }
  for (const Solid::Edge& edge : found.edges) box = hull(box, edge.curve.bounding_box());
  Painter painter(cube_round(box, 1.2), fine, out);
  const TriangleMesh mesh = found.closed ? triangulate(found) : TriangleMesh();
  if (found.closed) {
    out.meshes = {mesh_of(mesh, Role::first)};
    painter.add_screen(mesh);
  }
  for (const Solid::Edge& edge : found.edges) painter.add_curve(edge.curve, !found.closed);
  for (const Solid::Fault& fault : found.faults) {
    for (const Curve& arc : fault.arcs) painter.add_curve(arc, false);
    // A face without arcs shows by some of its points.
    constexpr std::size_t most_points = 40;
    for (const std::size_t surface : fault.surfaces) {
      const std::vector<Vector3>& points = job.points[surface];
      for (std::size_t k = 0; k < points.size() && fault.arcs.empty(); k += 1 + points.size() / most_points)
        painter.add_point(points[k]);
    }
  }
}

}  // namespace

Drawing draw(const io::AnyJob& job, const std::string& title, bool fine, const Batch& batch) {
  Drawing out{title};
  if (const auto* pair = std::get_if<io::Job>(&job)) draw_pair(*pair, fine, out);
  if (const auto* flat = std::get_if<io::PlanarJob>(&job)) draw_planar(*flat, out);
  if (const auto* scene = std::get_if<io::SceneJob>(&job))
    (scene->is_sampled() ? draw_solid : draw_scene)(*scene, fine, batch, out);
  return out;
}

}  // namespace segre::plot
