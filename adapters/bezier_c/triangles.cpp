#include <limits>

#include "bezier/surface_intersection.h"
#include "bezier/triangle_intersection.h"
#include "segre/planar.hpp"

namespace {

using namespace segre;

planar::BezierTriangle triangle_of(const int* count, const double* nodes, const int* degree) {
  if (*degree < 1 || *degree > planar::max_degree || *count != (*degree + 1) * (*degree + 2) / 2)
    throw InvalidInput("num_nodes", "does not suit the degree");
  std::vector<Vector2> points(static_cast<std::size_t>(*count));
  for (std::size_t i = 0; i < points.size(); ++i) points[i] = {nodes[2 * i], nodes[2 * i + 1]};
  return planar::BezierTriangle(std::move(points));
}

}  // namespace

void locate_point_surface(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                          const double* y_val, double* s_val, double* t_val) try {
  const Vector2 found = triangle_of(num_nodes, nodes, degree).locate({*x_val, *y_val}).value_or(Vector2(-1, -1));
  *s_val = found[0];
  *t_val = found[1];
} catch (...) {
  *s_val = *t_val = *degree > planar::max_degree ? std::numeric_limits<double>::quiet_NaN() : -1;
}

void newton_refine_surface(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                           const double* y_val, const double* s, const double* t, double* updated_s,
                           double* updated_t) try {
  const Vector2 next = triangle_of(num_nodes, nodes, degree).newton_step({*x_val, *y_val}, {*s, *t});
  *updated_s = next[0];
  *updated_t = next[1];
} catch (...) {
  *updated_s = *updated_t = std::numeric_limits<double>::quiet_NaN();
}

void surface_intersections(const int* num_nodes1, const double* nodes1, const int* degree1, const int* num_nodes2,
                           const double* nodes2, const int* degree2, const int* segment_ends_size, int* segment_ends,
                           const int* segments_size, CurvedPolygonSegment* segments, int* num_intersected,
                           SurfaceContained* contained, Status* status) try {
  *num_intersected = 0;
  *contained = NEITHER;
  const planar::BezierTriangle first = triangle_of(num_nodes1, nodes1, degree1);
  const planar::BezierTriangle second = triangle_of(num_nodes2, nodes2, degree2);
  *status = SINGULAR;
  if (!first.valid() || !second.valid()) return;
  const planar::TriangleIntersection answer = intersect(first, second, {.tolerance = 0});
  *contained = static_cast<SurfaceContained>(answer.contained);
  *num_intersected = static_cast<int>(answer.polygons.size());
  *status = answer.polygons.empty() ? SUCCESS : INSUFFICIENT_SPACE;
  if (*num_intersected > *segment_ends_size) return;
  int total = 0;
  for (const planar::CurvedPolygon& polygon : answer.polygons)
    *segment_ends++ = total += static_cast<int>(polygon.segments.size());
  if (total > *segments_size) return;
  for (const planar::CurvedPolygon& polygon : answer.polygons) {
    for (const planar::Segment& segment : polygon.segments) *segments++ = {segment.start, segment.end, segment.edge};
  }
  *status = SUCCESS;
} catch (...) {
  *status = UNKNOWN;
}

void free_surface_intersections_workspace() {}

// The later names are the same functions.

void BEZ_locate_point_surface(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                              const double* y_val, double* s_val, double* t_val) {
  locate_point_surface(num_nodes, nodes, degree, x_val, y_val, s_val, t_val);
}

void BEZ_locate_point_triangle(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                               const double* y_val, double* s_val, double* t_val) {
  locate_point_surface(num_nodes, nodes, degree, x_val, y_val, s_val, t_val);
}

void BEZ_newton_refine_surface(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                               const double* y_val, const double* s, const double* t, double* updated_s,
                               double* updated_t) {
  newton_refine_surface(num_nodes, nodes, degree, x_val, y_val, s, t, updated_s, updated_t);
}

void BEZ_newton_refine_triangle(const int* num_nodes, const double* nodes, const int* degree, const double* x_val,
                                const double* y_val, const double* s, const double* t, double* updated_s,
                                double* updated_t) {
  newton_refine_surface(num_nodes, nodes, degree, x_val, y_val, s, t, updated_s, updated_t);
}

void BEZ_surface_intersections(const int* num_nodes1, const double* nodes1, const int* degree1, const int* num_nodes2,
                               const double* nodes2, const int* degree2, const int* segment_ends_size,
                               int* segment_ends, const int* segments_size, CurvedPolygonSegment* segments,
                               int* num_intersected, SurfaceContained* contained, Status* status) {
  surface_intersections(num_nodes1, nodes1, degree1, num_nodes2, nodes2, degree2, segment_ends_size, segment_ends,
                        segments_size, segments, num_intersected, contained, status);
}

void BEZ_triangle_intersections(const int* num_nodes1, const double* nodes1, const int* degree1, const int* num_nodes2,
                                const double* nodes2, const int* degree2, const int* segment_ends_size,
                                int* segment_ends, const int* segments_size, CurvedPolygonSegment* segments,
                                int* num_intersected, SurfaceContained* contained, Status* status) {
  surface_intersections(num_nodes1, nodes1, degree1, num_nodes2, nodes2, degree2, segment_ends_size, segment_ends,
                        segments_size, segments, num_intersected, contained, status);
}

void BEZ_free_surface_intersections_workspace() { free_surface_intersections_workspace(); }

void BEZ_free_triangle_intersections_workspace() { free_surface_intersections_workspace(); }
