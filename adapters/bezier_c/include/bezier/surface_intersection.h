/* Planar Bézier triangles, for programs written against libbezier's module of that name. Nodes are 2 × N doubles in
 * column-major order. All calls are thread-safe. */
#ifndef SEGRE_BEZIER_SURFACE_INTERSECTION_H
#define SEGRE_BEZIER_SURFACE_INTERSECTION_H

#include "bezier/status.h"

#ifdef __cplusplus
extern "C" {
#endif

/* Sets s_val to -1 if the point is outside, or an argument is bad; and to NaN if the degree is above 10, as it is
 * then not known where the point is. */
SEGRE_BEZIER_API void locate_point_surface(const int* num_nodes, const double* nodes, const int* degree,
                                           const double* x_val, const double* y_val, double* s_val, double* t_val);

/* One step of Newton's method from (s, t) towards a point. Gives NaN if an argument is bad. */
SEGRE_BEZIER_API void newton_refine_surface(const int* num_nodes, const double* nodes, const int* degree,
                                            const double* x_val, const double* y_val, const double* s, const double* t,
                                            double* updated_s, double* updated_t);

/* Decides exactly. segment_ends gets the running totals of the segments of each polygon. On INSUFFICIENT_SPACE,
 * num_intersected is the size that segment_ends needs; if it has that, its last entry is the size that segments needs.
 */
SEGRE_BEZIER_API void surface_intersections(const int* num_nodes1, const double* nodes1, const int* degree1,
                                            const int* num_nodes2, const double* nodes2, const int* degree2,
                                            const int* segment_ends_size, int* segment_ends, const int* segments_size,
                                            CurvedPolygonSegment* segments, int* num_intersected,
                                            SurfaceContained* contained, Status* status);

/* Nothing is kept between calls, so there is nothing to free. */
SEGRE_BEZIER_API void free_surface_intersections_workspace(void);

/* The same calls, as release 0.11 names them. */
SEGRE_BEZIER_API void BEZ_locate_point_surface(const int* num_nodes, const double* nodes, const int* degree,
                                               const double* x_val, const double* y_val, double* s_val, double* t_val);
SEGRE_BEZIER_API void BEZ_newton_refine_surface(const int* num_nodes, const double* nodes, const int* degree,
                                                const double* x_val, const double* y_val, const double* s,
                                                const double* t, double* updated_s, double* updated_t);
SEGRE_BEZIER_API void BEZ_surface_intersections(const int* num_nodes1, const double* nodes1, const int* degree1,
                                                const int* num_nodes2, const double* nodes2, const int* degree2,
                                                const int* segment_ends_size, int* segment_ends,
                                                const int* segments_size, CurvedPolygonSegment* segments,
                                                int* num_intersected, SurfaceContained* contained, Status* status);
SEGRE_BEZIER_API void BEZ_free_surface_intersections_workspace(void);

#ifdef __cplusplus
}
#endif

#endif
