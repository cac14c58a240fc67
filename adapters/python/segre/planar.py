"""Lines, conics, Bézier curves and Bézier triangles in the plane."""
import json
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional, Union, overload

from . import _core
from ._values import Array, Number, Shape, Table, Vector, array, compiled, count, real


class PlanarShape(Shape):
    """A shape in the plane."""

    def _compile(self, text: str) -> Any:
        return _core.Planar(text)

    @property
    def _planar(self) -> _core.Planar:
        core: _core.Planar = compiled(self, PlanarShape, "shape")
        return core


class Curve(PlanarShape):
    """A line or a conic."""

    def evaluate(self, t: float, branch: int = 0) -> Array:
        """The point at a parameter of one of its branches."""
        return self._planar.branch_point(count(branch, "branch"), real(t, "t"))


@dataclass(frozen=True, repr=False)
class Line(Curve):
    """Through a point, along a direction."""

    _type = "line"
    point: Vector
    direction: Vector


@dataclass(frozen=True, repr=False)
class Circle(Curve):
    """The points at a distance from a centre."""

    _type = "circle"
    center: Vector
    radius: Number


@dataclass(frozen=True, repr=False)
class _Central(Curve):
    center: Vector
    major_axis: Vector
    major_radius: Number
    minor_radius: Number


class Ellipse(_Central):
    """The major axis is a direction."""

    _type = "ellipse"


class Hyperbola(_Central):
    """The branch that the axis points into."""

    _type = "hyperbola"


@dataclass(frozen=True, repr=False)
class Parabola(Curve):
    """It opens along its axis."""

    _type = "parabola"
    vertex: Vector
    axis: Vector
    focal_length: Number


@dataclass(frozen=True, repr=False)
class Conic(Curve):
    """From text, or from the coefficients of x², xy, x, y², y, 1."""

    _type = "conic"
    equation: Optional[str] = None
    coefficients: Optional[Vector] = None


@dataclass(frozen=True, repr=False)
class BezierCurve(PlanarShape):
    """A polynomial curve over [0, 1], by its control points."""

    _type = "bezier_curve"
    nodes: Table

    def evaluate(self, t: float) -> Array:
        """The point at a parameter."""
        return self._planar.curve_point(real(t, "t"))


@dataclass(frozen=True, repr=False)
class BezierTriangle(PlanarShape):
    """The nodes go row by row from the edge t = 0."""

    _type = "bezier_triangle"
    nodes: Table

    @property
    def valid(self) -> bool:
        """Whether its Jacobian is positive throughout."""
        return self._planar.valid()

    @property
    def area(self) -> float:
        """The area that it covers."""
        return self._planar.area()

    def evaluate(self, s: float, t: float) -> Array:
        """The point at two parameters."""
        return self._planar.triangle_point(real(s, "s"), real(t, "t"))

    def locate(self, point: Vector) -> Optional[Array]:
        """Its (s, t), or None if it is outside."""
        return self._planar.locate(array(point, (2,), "point"))

    def newton_step(self, point: Vector, start: Vector) -> Array:
        """One step of Newton's method from the parameters `start` towards those of a point."""
        return self._planar.newton_step(array(point, (2,), "point"), array(start, (2,), "start"))


class Point(NamedTuple):
    """Where two conics meet, with the parameter and the branch on each."""

    position: list[float]
    parameters: list[float]
    branches: list[int]
    multiplicity: int


class Intersection(NamedTuple):
    """What two lines or conics share."""

    relation: str
    """empty, points, parallel or identical."""
    points: list[Point]


class BezierPoint(NamedTuple):
    """Where two Bézier curves meet, with the parameter on each."""

    position: list[float]
    parameters: list[float]
    tangent: bool


class BezierIntersection(NamedTuple):
    """The points that two Bézier curves share, and the ranges over which they overlap."""

    points: list[BezierPoint]
    overlaps: list[list[list[float]]]


class Segment(NamedTuple):
    """A part of an edge. Edges 1 to 3 are the first triangle's, and 4 to 6 the second's."""

    edge: int
    start: float
    end: float


class TriangleIntersection(NamedTuple):
    """The curved polygons in which two Bézier triangles overlap, or which holds the other."""

    contained: str
    """neither, first or second."""
    polygons: list[list[Segment]]
    areas: list[float]
    area: float


@overload
def intersect(a: Curve, b: Curve, tolerance: float = ...) -> Intersection: ...
@overload
def intersect(a: BezierCurve, b: BezierCurve, tolerance: float = ...) -> BezierIntersection: ...
@overload
def intersect(a: BezierTriangle, b: BezierTriangle, tolerance: float = ...) -> TriangleIntersection: ...


def intersect(
    a: PlanarShape, b: PlanarShape, tolerance: float = 1e-7
) -> Union[Intersection, BezierIntersection, TriangleIntersection]:
    """A tolerance of 0 is exact mode."""
    first, second = compiled(a, PlanarShape, "a"), compiled(b, PlanarShape, "b")
    found = json.loads(first.intersect(second, real(tolerance, "tolerance")))
    if isinstance(a, Curve):
        return Intersection(found["relation"], [Point(**point) for point in found["points"]])
    if isinstance(a, BezierCurve):
        return BezierIntersection([BezierPoint(**point) for point in found["points"]], found["overlaps"])
    polygons = [[Segment(**segment) for segment in polygon] for polygon in found["polygons"]]
    return TriangleIntersection(found["contained"], polygons, found["areas"], found["area"])
