/* The types that the two headers share. */
#ifndef SEGRE_BEZIER_STATUS_H
#define SEGRE_BEZIER_STATUS_H

/* As SEGRE_API in segre/compiler.hpp, which C cannot include. */
#if defined(__GNUC__) && !defined(_WIN32)
#define SEGRE_BEZIER_API __attribute__((visibility("default")))
#elif defined(_WIN32) && defined(SEGRE_BUILDING)
#define SEGRE_BEZIER_API __declspec(dllexport)
#else
#define SEGRE_BEZIER_API
#endif

/* This header is C. NOLINTBEGIN(modernize-use-using) */

/* segre gives SUCCESS; INSUFFICIENT_SPACE; SINGULAR for a triangle whose Jacobian is not positive; and UNKNOWN for any
 * other bad argument. It has an answer in the cases that the rest stand for. */
typedef enum Status {
  SUCCESS = 0,
  BAD_MULTIPLICITY = 1,
  NO_CONVERGE = 2,
  INSUFFICIENT_SPACE = 3,
  SAME_CURVATURE = 4,
  BAD_INTERIOR = 5,
  EDGE_END = 6,
  SINGULAR = 7,
  UNKNOWN = 999
} Status;

/* Which triangle lies inside the other. */
typedef enum SurfaceContained { NEITHER = 0, FIRST = 1, SECOND = 2 } SurfaceContained;

/* Edges 1 to 3 are the first triangle's, and 4 to 6 the second's. */
typedef struct CurvedPolygonSegment {
  double start;
  double end;
  int edge_index;
} CurvedPolygonSegment;

/* A macro, so that "enum TriangleContained" is the same type too. */
#define TriangleContained SurfaceContained

/* NOLINTEND(modernize-use-using) */

#endif
