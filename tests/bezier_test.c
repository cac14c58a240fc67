/* A C program written for libbezier. */
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

#include "bezier/surface_intersection.h"
#include "bezier/triangle_intersection.h"

static int failures = 0;

static void expect(int holds, const char* what) {
  if (!holds) printf("not so: %s\n", what);
  failures += !holds;
}
#define EXPECT(condition) expect(condition, #condition)

/* The bent triangle's lower edge is y = 2 x (1 - x), so the flat one's top, y = 1/4, cuts off both its feet. */
static double bent[] = {0, 0, 0.5, 1, 1, 0, 0, 2, 1, 2, 0.5, 4};
static double flat[] = {3, 0.25, -2, 0.25, 0.5, -3};
static int six = 6;
static int three = 3;
static int two = 2;
static int one = 1;

static void resize_and_retry(void) {
  int ends_size = 1;
  int segments_size = 2;
  int ends[3] = {-7, -7, -7};
  CurvedPolygonSegment segments[7];
  int count = 0;
  SurfaceContained contained = FIRST;
  Status status = UNKNOWN;
  segments[2].edge_index = segments[6].edge_index = -7;

  surface_intersections(&six, bent, &two, &three, flat, &one, &ends_size, ends, &segments_size, segments, &count,
                        &contained, &status);
  EXPECT(status == INSUFFICIENT_SPACE && count == 2 && ends[1] == -7);
  ends_size = count;
  surface_intersections(&six, bent, &two, &three, flat, &one, &ends_size, ends, &segments_size, segments, &count,
                        &contained, &status);
  EXPECT(status == INSUFFICIENT_SPACE && ends[0] == 3 && ends[1] == 6 && ends[2] == -7 && segments[2].edge_index == -7);
  segments_size = ends[1];
  BEZ_triangle_intersections(&six, bent, &two, &three, flat, &one, &ends_size, ends, &segments_size, segments, &count,
                             &contained, &status);
  EXPECT(status == SUCCESS && contained == NEITHER && segments[6].edge_index == -7);
  EXPECT(segments[0].edge_index == 1 && segments[0].start == 0 && fabs(segments[0].end - (2 - sqrt(2)) / 4) < 1e-15);
  EXPECT(segments[1].edge_index == 4);

  double large[] = {-9, -1, 9, -1, 0, 20};
  surface_intersections(&three, large, &one, &six, bent, &two, &ends_size, ends, &segments_size, segments, &count,
                        &contained, &status);
  EXPECT(status == SUCCESS && contained == SECOND && count == 0);
  surface_intersections(&six, bent, &one, &three, flat, &one, &ends_size, ends, &segments_size, segments, &count,
                        &contained, &status);
  EXPECT(status == UNKNOWN);
  large[5] = -20;
  surface_intersections(&three, large, &one, &six, bent, &two, &ends_size, ends, &segments_size, segments, &count,
                        &contained, &status);
  EXPECT(status == SINGULAR);
  free_surface_intersections_workspace();
  BEZ_free_triangle_intersections_workspace();
}

static void locate_and_refine(void) {
  double x = 0.5;
  double y = 0.5;
  double s = 0;
  double t = 0;
  locate_point_surface(&six, bent, &two, &x, &y, &s, &t);
  EXPECT(fabs(s - 0.5) < 1e-14 && fabs(t) < 1e-14);
  y = 0.4;
  BEZ_locate_point_triangle(&six, bent, &two, &x, &y, &s, &t);
  EXPECT(s == -1);
  y = -3;
  double start = 0.25;
  newton_refine_surface(&three, flat, &one, &x, &y, &start, &start, &s, &t);
  EXPECT(fabs(s) < 1e-15 && fabs(t - 1) < 1e-15);
  BEZ_newton_refine_triangle(&six, flat, &one, &x, &y, &start, &start, &s, &t);
  EXPECT(isnan(s));
}

static void later_names(void) {
  const double x = 0.5;
  const double y = -1;
  double s[3] = {0, 1, 2};
  double t = 0;
  static const double high[2 * 78] = {0};
  const int count = 78;
  const int eleven = 11;
  const enum TriangleContained neither = NEITHER;
  locate_point_surface(&three, flat, &one, &x, &y, &s[0], &t);
  BEZ_locate_point_surface(&three, flat, &one, &x, &y, &s[1], &t);
  BEZ_locate_point_triangle(&count, high, &eleven, &x, &y, &s[2], &t);
  EXPECT(s[0] > 0 && s[1] == s[0] && isnan(s[2]) && neither == 0);
  BEZ_free_surface_intersections_workspace();
}

int main(void) {
  resize_and_retry();
  later_names();
  locate_and_refine();
  return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
