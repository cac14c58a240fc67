/* The calls of bezier/surface_intersection.h, under libbezier's later names. */
#ifndef SEGRE_BEZIER_TRIANGLE_INTERSECTION_H
#define SEGRE_BEZIER_TRIANGLE_INTERSECTION_H

#include "bezier/status.h"

#ifdef __cplusplus
extern "C" {
#endif

SEGRE_BEZIER_API void BEZ_locate_point_triangle(const int* num_nodes, const double* nodes, const int* degree,
                                                const double* x_val, const double* y_val, double* s_val, double* t_val);

SEGRE_BEZIER_API void BEZ_newton_refine_triangle(const int* num_nodes, const double* nodes, const int* degree,
                                                 const double* x_val, const double* y_val, const double* s,
                                                 const double* t, double* updated_s, double* updated_t);

SEGRE_BEZIER_API void BEZ_triangle_intersections(const int* num_nodes1, const double* nodes1, const int* degree1,
                                                 const int* num_nodes2, const double* nodes2, const int* degree2,
                                                 const int* segment_ends_size, int* segment_ends,
                                                 const int* segments_size, CurvedPolygonSegment* segments,
                                                 int* num_intersected, TriangleContained* contained, Status* status);

SEGRE_BEZIER_API void BEZ_free_triangle_intersections_workspace(void);

#ifdef __cplusplus
}
#endif

#endif
