"""A user's program for the release's Python package. Its values are one of each kind that can be pickled."""
import inspect
from decimal import Decimal
from fractions import Fraction

import segre
from segre import planar

BOX = [[-3, -3, -3], [3, 3, 3]]


def saddle(u, v):
    return (u, v, u * v), (1, 0, v), (0, 1, u)


def values():
    floor = segre.Plane(point=(0, 0, Fraction(1, 10)), normal=(0, 0, 1))
    ball = segre.Sphere(center=(0, 0, 0), radius=Decimal("2"))
    pipe = segre.Cylinder(point=(0, 0, 0), axis=(0, 0, 1), radius="1")
    cone = segre.Cone(apex=(0, 0, 0), axis=(0, 0, 1), half_angle=0.5, nappes=1)
    ring = segre.Torus(center=(0, 0, 0), axis=(0, 0, 1), major_radius=2, minor_radius=0.5)
    corners = [[(-1, -1, 1), (-1, 1, -1)], [(1, -1, -1), (1, 1, 1)]]
    patch = segre.NurbsSurface((1, 1), (0, 0, 1, 1), (0, 0, 1, 1), corners, weights=[[1, 1], [1, 2]])
    quadrics = [segre.Quadric(coefficients=[1] * 10), segre.Quadric(matrix=[[1] * 4] * 4), segre.Quadric("xy=z")]
    equations = ["xx+yy=1;xx+zz=1", "xx+yy=1;xx+zz=1.00000001", "xz=yy;xy=z", "xy=1;z", "y=xx;z", "xx+yy+zz=4;xx+yy=2x"]
    exact = [segre.intersect(*map(segre.Quadric, pair.split(";")), 0, BOX) for pair in equations]
    tee = segre.intersect(pipe, segre.Cylinder((0, 0, 0), (1, 0, 0), 2))
    circle = segre.Curve("circle", center=(0, 0, 0), normal=(0, 0, 1), x_axis=(1, 0, 0), radius=1)
    rail = segre.Curve.segment(start=(-3, 0, 1), end=(3, 0, 1))
    arch = planar.BezierCurve(nodes=[(0, 0), (1, 2), (2, 0)])
    triangle = planar.BezierTriangle(nodes=[(0, 0), (2, 0), (0, 2)])
    conics = [planar.Line((0, 0), (1, 0)), planar.Circle((0, 0), 1), planar.Ellipse((0, 0), (1, 0), 2, 1)]
    conics += [planar.Hyperbola((0, 0), (1, 0), 2, 1), planar.Parabola((0, 0), (1, 0), 1), planar.Conic("xy=1")]
    return {
        "shapes": [floor, ball, pipe, cone, ring, patch, *quadrics, *conics, arch, triangle],
        "function": segre.ParametricSurface(saddle, u=(-1, 1), v=(-1, 1)),
        "answers": [tee, *exact, segre.intersect(ring, segre.Plane((1, 0, 0), (1, 0, 0)), tolerance=1e-5, box=BOX)],
        "batch": segre.intersect_all([(floor, ball), (floor, ring)], 0, threads=1, progress=lambda done, total: None),
        "splines": [circle.to_nurbs(1e-6), *circle.parameter_curves(pipe, 1e-6)],
        "arcs": [circle.trimmed(0, 1), *circle.clipped([[0, -2, -2], [2, 2, 2]]), rail],
        "measures": [ball.distance((3, 0, 0)), pipe.evaluate(0, 1), circle.nearest_parameter((0, 2, 0)),
                     circle.bounding_box(), circle.derivatives([0, 1]), triangle.locate((1, 0.5)), triangle.area],
        "contact": segre.intersect_curve(rail, ball),
        "common": segre.common_points(floor, segre.Plane((0, 0, 0), (1, 0, 0)), segre.Plane((0, 0, 0), (0, 1, 0))),
        "approaches": [segre.closest_approach(circle.trimmed(0, 1), rail, maxima=True),
                       segre.closest_approach(rail, segre.Curve.segment((0, 0, 0), (1, 0, 0)))],
        "wireframe": segre.wireframe([floor, pipe, segre.Plane((0, 0, 0), (1, 0, 0))], [(0, 1), (0, 2)], [BOX] * 3),
        "planar": [planar.intersect(conics[0], conics[1]), planar.intersect(arch, planar.BezierCurve([(0, 1), (2, 1)])),
                   planar.intersect(triangle, planar.BezierTriangle([(1, 0), (3, 0), (1, 2)]), tolerance=0)],
    }


def signatures():
    """For each public name, its parameters with their defaults; nothing if it takes none."""
    found = {}
    for module in segre, planar:
        for name, item in vars(module).items():
            if getattr(item, "__module__", "").startswith("segre") and not name.startswith("_"):
                found[f"{module.__name__}.{name}"] = item
                for member in dir(item) if inspect.isclass(item) and item.__module__ != "segre._values" else []:
                    if not member.startswith("_") and not hasattr(tuple, member):
                        found[f"{module.__name__}.{name}.{member}"] = getattr(item, member)
    return {
        name: [str(p.replace(annotation=p.empty)) for p in inspect.signature(item).parameters.values()]
        if callable(item) else []
        for name, item in found.items()
        if getattr(item, "__module__", "") != "segre._values"
    }
