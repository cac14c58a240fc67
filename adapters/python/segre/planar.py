"""Lines, conics, splines, Bézier curves and Bézier triangles in the plane."""
import json
from dataclasses import dataclass
from typing import Any, NamedTuple, Optional, Union, overload

from . import _core
from ._values import Array, Number, Shape, Table, Vector, array, compiled, count, frozen, real, to_json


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


class Path(PlanarShape):
    """A spline or an arc."""

    def evaluate(self, t: float) -> Array:
        """The point at a parameter."""
        return self._planar.path_point(real(t, "t"))


@dataclass(frozen=True, repr=False)
class Spline(Path):
    """A B-spline, which is rational if it has weights. The knots come with their repeats."""

    _type = "spline"
    degree: int
    knots: Vector
    points: Table
    weights: Optional[Vector] = None


@dataclass(frozen=True, repr=False)
class Arc(Path):
    """The part of a line, a conic, a Bézier curve or a spline over a range of its parameter."""

    curve: PlanarShape
    range: Vector

    def __post_init__(self) -> None:
        if not isinstance(self.curve, (Curve, BezierCurve, Spline)):
            raise ValueError("curve: must be a line, a conic, a Bézier curve or a spline")
        object.__setattr__(self, "range", frozen(self.range, "range"))
        text = to_json({"type": self.curve._type, **self.curve._fields(), "range": self.range})
        object.__setattr__(self, "_compiled", self._compile(text))


class PathPoint(NamedTuple):
    """Where two curves meet, with the parameter and the branch on each."""

    position: list[float]
    parameters: list[float]
    branches: list[int]
    tangent: bool


class Overlap(NamedTuple):
    """The first curve runs over the range `first` as the second runs over `second`. None stands for infinity."""

    first: list[Optional[float]]
    second: list[Optional[float]]
    branches: list[int]


class PathIntersection(NamedTuple):
    """What a spline or an arc shares with another curve, or what two curves of different kinds do."""

    points: list[PathPoint]
    overlaps: list[Overlap]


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
@overload
def intersect(a: PlanarShape, b: PlanarShape, tolerance: float = ...) -> Any: ...


def intersect(
    a: PlanarShape, b: PlanarShape, tolerance: float = 1e-7
) -> Union[Intersection, BezierIntersection, TriangleIntersection, PathIntersection]:
    """A tolerance of 0 is exact mode, which is for two conics, two Bézier curves or two triangles."""
    first, second = compiled(a, PlanarShape, "a"), compiled(b, PlanarShape, "b")
    found = json.loads(first.intersect(second, real(tolerance, "tolerance")))
    if isinstance(a, Curve) and isinstance(b, Curve):
        return Intersection(found["relation"], [Point(**point) for point in found["points"]])
    if isinstance(a, BezierCurve) and isinstance(b, BezierCurve):
        return BezierIntersection([BezierPoint(**point) for point in found["points"]], found["overlaps"])
    if "polygons" not in found:
        return _of_paths(found)
    polygons = [[Segment(**segment) for segment in polygon] for polygon in found["polygons"]]
    return TriangleIntersection(found["contained"], polygons, found["areas"], found["area"])


def self_intersections(curve: PlanarShape, tolerance: float = 1e-7) -> PathIntersection:
    """Of a Bézier curve or a spline. A cusp is none, and nor is the point at which a loop closes."""
    if not isinstance(curve, (BezierCurve, Path)):
        raise ValueError("curve: must be a Bézier curve, a spline or an arc")
    return _of_paths(json.loads(curve._planar.intersect(None, real(tolerance, "tolerance"))))


def _of_paths(found: Any) -> PathIntersection:
    return PathIntersection([PathPoint(**x) for x in found["points"]], [Overlap(**x) for x in found["overlaps"]])
