"""Intersections, closest approaches and wireframes. Each call releases the GIL while it works."""
import math
from dataclasses import dataclass
from typing import Any, Callable, Iterable, NamedTuple, Optional, Sequence

from . import _core
from ._values import Array, Table, array, compiled, count, index_pairs, real
from .curves import Curve
from .pictures import Drawable
from .surfaces import Surface

Range = tuple[float, float]
Progress = Callable[[int, int], object]


class Point(NamedTuple):
    """An isolated contact, a crossing, a cusp or an end."""

    position: Array
    kind: str
    on: list[tuple[int, float]]
    """For each passage of a curve through it, that curve's index and parameter."""


@dataclass(frozen=True, eq=False)
class Intersection(Drawable):
    """What two surfaces share. `complete` is false if a part may be missing."""

    curves: list[Curve]
    points: list[Point]
    coincident: bool
    complete: bool
    method: str
    type: Optional[str]
    tolerance: float
    error: Optional[str] = None
    """Set only in a batch, where a pair that fails does not stop the others."""
    error_bound: Optional[float] = None
    """A proved upper bound on the distance from any returned point to either surface."""

    def _drawing(self, eye: Optional[Array], hides: bool) -> _core.Drawing:
        surfaces, box = self.__dict__.get("_scene", ([], None))
        curves = [compiled(curve, Curve, "curves") for curve in self.curves]
        return _core.draw(surfaces, curves, [point.position for point in self.points], box, eye, hides)

    def __getstate__(self) -> dict[str, Any]:
        # The surfaces are kept only for the picture.
        return {name: value for name, value in self.__dict__.items() if name != "_scene"}


class CurvePoint(NamedTuple):
    """Where a curve meets a surface."""

    position: Array
    parameter: float
    tangent: bool


class CurveContact(NamedTuple):
    """The points in order along a curve, and the ranges over which it lies on the surface."""

    points: list[CurvePoint]
    overlaps: list[Range]
    complete: bool


class Approach(NamedTuple):
    """A local extreme of the distance between two curves, with the point on each."""

    parameters: tuple[float, float]
    points: Array
    distance: float


class Parallel(NamedTuple):
    """A range on each curve over which their distance is constant."""

    ranges: tuple[Range, Range]
    distance: float
    maximum: bool


class Approaches(NamedTuple):
    """The local extremes of the distance between two curves."""

    minima: list[Approach]
    maxima: list[Approach]
    parallels: list[Parallel]


class Arc(NamedTuple):
    """A range of one of an edge's curves. A vertex is None where the curve runs on beyond the last."""

    curve: int
    range: Range
    vertices: tuple[Optional[int], Optional[int]]


class Edge(NamedTuple):
    """The intersection of two adjacent surfaces, cut into arcs at the vertices."""

    surfaces: tuple[int, int]
    curves: list[Curve]
    points: list[Point]
    arcs: list[Arc]
    coincident: bool
    complete: bool
    error: Optional[str]


class Vertex(NamedTuple):
    """A point at which edges meet."""

    position: Array
    surfaces: list[int]
    on: list[tuple[int, int, float]]
    """For each passage of an edge: its index, its curve's, and the parameter."""


@dataclass(frozen=True, eq=False)
class Wireframe(Drawable):
    """The edges and vertices of a scene. `complete` is false if a pair failed."""

    edges: list[Edge]
    vertices: list[Vertex]
    complete: bool

    def _drawing(self, eye: Optional[Array], hides: bool) -> _core.Drawing:
        arcs = []
        for edge in self.edges:
            for arc in edge.arcs:
                curve = edge.curves[arc.curve]
                if curve.closed or None not in arc.vertices or not self.vertices:
                    arcs.append((curve if arc.range == curve.domain else curve.trimmed(*arc.range))._compiled)
        return _core.draw([], arcs, [vertex.position for vertex in self.vertices], None, eye, hides)

    def __repr__(self) -> str:
        state = "" if self.complete else ", incomplete"
        return f"<Wireframe of {len(self.edges)} edges and {len(self.vertices)} vertices{state}>"


def _box(box: Optional[Table], field: str = "box") -> Optional[Array]:
    return None if box is None else array(box, (2, 3), field)


def _options(
    tolerance: float, box: Optional[Table], method: Optional[str], budget: Optional[int], certify: bool = False
) -> _core.Options:
    if method not in (None, "marching"):
        raise ValueError(f'method: can only be "marching", but is {method!r}')
    steps = None if budget is None else count(budget, "budget")
    return _core.Options(real(tolerance, "tolerance"), _box(box), method is not None, steps, bool(certify))


def _intersection(fields: Any, error: str = "") -> Intersection:
    curves, points, coincident, complete, method, kind, tolerance, bound = fields
    curves, points = [Curve._of(curve) for curve in curves], [Point(*point) for point in points]
    return Intersection(curves, points, coincident, complete, method, kind, tolerance, error or None, bound)


def intersect(
    a: Surface,
    b: Surface,
    tolerance: float = 1e-7,
    box: Optional[Table] = None,
    *,
    method: Optional[str] = None,
    budget: Optional[int] = None,
    certify: bool = False,
) -> Intersection:
    """A tolerance of 0 is exact mode. The box is its two corners. `certify` adds a bound for a torus or a patch."""
    options = _options(tolerance, box, method, budget, certify)
    first, second = compiled(a, Surface, "a"), compiled(b, Surface, "b")
    answer = _intersection(_core.intersect(first, second, options))
    object.__setattr__(answer, "_scene", ([first, second], _box(box)))
    return answer


def certify(a: Surface, b: Surface, curve: Curve, box: Optional[Table] = None) -> Optional[float]:
    """A proved upper bound on the distance from any point of the curve to either surface; None if there is none."""
    surfaces = compiled(a, Surface, "a"), compiled(b, Surface, "b")
    return _core.certify(*surfaces, compiled(curve, Curve, "curve"), _box(box))


def intersect_all(
    pairs: Iterable[tuple[Surface, Surface]],
    tolerance: float = 1e-7,
    box: Optional[Table] = None,
    *,
    threads: int = 0,
    progress: Optional[Progress] = None,
) -> list[Intersection]:
    """On all cores unless `threads` says otherwise. What progress(done, total) raises ends the work."""
    jobs = [(compiled(a, Surface, "pairs"), compiled(b, Surface, "pairs")) for a, b in pairs]
    results = _core.intersect_all(jobs, _options(tolerance, box, None, None), count(threads, "threads"), progress)
    return [_intersection(*result) for result in results]


def common_points(
    a: Surface, b: Surface, c: Surface, tolerance: float = 1e-7, box: Optional[Table] = None
) -> Intersection:
    """The points common to three surfaces, and the curves or the piece of surface if they share more."""
    first, second, third = (compiled(surface, Surface, name) for name, surface in zip("abc", (a, b, c)))
    return _intersection(_core.common_points(first, second, third, _options(tolerance, box, None, None)))


def intersect_curve(
    curve: Curve, surface: Surface, tolerance: float = 1e-7, box: Optional[Table] = None
) -> CurveContact:
    """Where a curve crosses, touches or lies on a surface."""
    shapes = compiled(curve, Curve, "curve"), compiled(surface, Surface, "surface")
    points, overlaps, complete = _core.intersect_curve(*shapes, _options(tolerance, box, None, None))
    return CurveContact([CurvePoint(*point) for point in points], overlaps, complete)


def closest_approach(
    a: Curve, b: Curve, tolerance: float = 1e-7, *, within: float = math.inf, maxima: bool = False
) -> Approaches:
    """All local minima of the distance that are no farther than `within`, nearest first."""
    curves = compiled(a, Curve, "a"), compiled(b, Curve, "b")
    low, high, level = _core.closest_approach(*curves, real(tolerance, "tolerance"), real(within, "within"), maxima)
    return Approaches([Approach(*x) for x in low], [Approach(*x) for x in high], [Parallel(*x) for x in level])


def wireframe(
    surfaces: Sequence[Surface],
    adjacent: Optional[Iterable[Sequence[int]]] = None,
    boxes: Optional[Sequence[Optional[Table]]] = None,
    tolerance: float = 1e-7,
    vertex_tolerance: float = 1e-4,
    *,
    threads: int = 0,
    progress: Optional[Progress] = None,
) -> Wireframe:
    """`boxes` has one for each surface, or None where it is unbounded. `adjacent` is pairs or a matrix."""
    if boxes is not None and len(boxes) != len(surfaces):
        raise ValueError("boxes: must be as many as the surfaces")
    faces = [
        (compiled(surface, Surface, f"surfaces[{i}]"), None if boxes is None else _box(boxes[i], f"boxes[{i}]"))
        for i, surface in enumerate(surfaces)
    ]
    pairs = index_pairs(adjacent, len(surfaces))
    tolerances = real(tolerance, "tolerance"), real(vertex_tolerance, "vertex_tolerance")
    found, vertices, complete = _core.wireframe(faces, pairs, *tolerances, count(threads, "threads"), progress)
    edges = []
    for pair, curves, points, arcs, coincident, whole, error in found:
        parts = [Curve._of(curve) for curve in curves], [Point(*x) for x in points], [Arc(*x) for x in arcs]
        edges.append(Edge(pair, *parts, coincident, whole, error or None))
    return Wireframe(edges, [Vertex(*vertex) for vertex in vertices], complete)
