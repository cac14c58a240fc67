"""A user's program for the Python package of release 0.2. Its values are of the kinds that came with it."""
import math

import segre
from segre import planar

FLOOR = segre.Plane.from_offset((0, 0, 1), 0)
BALL = segre.Sphere((0, 0, 0), 5)
PIPE = segre.Cylinder((0, 0, 0), (0, 0, 1), 3)
# The true volume of each closed solid.
VOLUMES = {"quarter": 125 * math.pi / 3, "hollow": 4 * math.pi * (125 - 8) / 3}


def solids():
    wall = segre.Plane((0, 0, 0), (1, 0, 0))
    on_ball, on_floor = [(3, 0, 4), (4, 0, 3), (3, 2.4, 3.2)], [(1, 1, 0), (2, -2, 0)]
    all_round = on_ball + [(-5, 0, 0), (0, -5, 0), (0, 5, 0), (0, 0, -5)]
    return {
        "quarter": segre.solid([BALL, FLOOR, wall], [on_ball, on_floor, [(0, 1, 1), (0, -2, 2)]],
                               [(0, 1), (0, 2), (1, 2)], 1e-6),
        "hollow": segre.solid([BALL, segre.Sphere((1, 0, 0), 2)], [all_round, [(3, 0, 0), (1, 2, 0)]], [], 1e-6),
        "open": segre.solid([BALL, FLOOR], [on_ball, on_floor], [], 1e-6),
    }


def values():
    half_pipe = PIPE.trimmed(u=(0, math.pi), v=(-1, 1), x_axis=(1, 0, 0))
    corners = [[(-1, -1, 1), (-1, 1, -1)], [(1, -1, -1), (1, 1, 1)]]
    patch = segre.NurbsSurface((1, 1), (0, 0, 1, 1), (0, 0, 1, 1), corners)
    arch = planar.Spline(degree=2, knots=(0, 0, 0, 1, 1, 1), points=[(0, 0), (1, 2), (2, 0)], weights=(1, 1, 1))
    arc = planar.Arc(planar.Circle((0, 0), 1), (0, math.pi))
    loop = planar.BezierCurve([(-1, 0), (3, 3), (-3, 3), (1, 0)])
    equations = "xx+yy=1", "xx+zz=1"
    return {
        "shapes": [FLOOR, half_pipe, arch, arc],
        "answers": [segre.intersect(BALL, FLOOR, certify=True), segre.intersect(half_pipe, FLOOR)],
        "wireframe": segre.wireframe([FLOOR, PIPE], [(0, 1)]),
        "planar": [planar.intersect(arch, planar.Line((0, 0.75), (1, 0))), planar.self_intersections(loop)],
        "exact": segre.exact.intersect(*equations),
        "members": segre.pencil.degenerate_members(*map(segre.Quadric, equations)),
        "implicit": segre.ImplicitPatch(patch),
        **solids(),
    }
