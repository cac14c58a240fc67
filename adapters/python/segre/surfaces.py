"""The surfaces. Directions need not be unit vectors. An int, a Fraction, a Decimal or a string stays exact."""
import json
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, Callable, Optional, Sequence, Union

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._values import Array, Number, Shape, Table, Vector, array, compiled, frozen, real, to_json


def _has_rationals(value: Any) -> bool:
    if isinstance(value, tuple):
        return any(map(_has_rationals, value))
    return not (value is None or isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**53))


class Surface(Shape):
    """What every surface can do."""

    def _compile(self, text: str) -> Any:
        return _core.Surface(text, _has_rationals(tuple(self._fields().values())))

    def distance(self, point: Union[Vector, ArrayLike]) -> Any:
        """A float, or an array for points of shape (..., 3). For a Quadric, a lower bound that is tight near it."""
        shape = (point if isinstance(point, np.ndarray) else np.asarray(point, dtype=object)).shape[:-1]
        found = compiled(self, Surface, "surface").distances(array(point, (*shape, 3), "point"))
        return found.reshape(shape) if shape else float(found[0])

    def trimmed(self, u: Vector, v: Vector, x_axis: Optional[Vector] = None) -> "TrimmedSurface":
        """The part over two ranges of its parameters. The angle u starts from `x_axis`."""
        return TrimmedSurface(self, u, v, x_axis)

    def quadric(self) -> "Quadric":
        """The exact equation of a plane or a quadric."""
        return Quadric(coefficients=_core.coefficients(compiled(self, Surface, "surface")))

    def evaluate(self, u: float, v: float) -> Array:
        """The point at the parameters that Curve.parameter_curves gives."""
        return array(compiled(self, Surface, "surface").point(array((u, v), (2,), "uv")), (3,), "point")


@dataclass(frozen=True, repr=False)
class Plane(Surface):
    """Through a point, square to a normal."""

    _type = "plane"
    point: Vector
    normal: Vector

    @classmethod
    def from_offset(cls, normal: Vector, offset: Number) -> "Plane":
        """The points x with normal · x = offset, exactly."""
        checked = {"type": "plane", "normal": normal, "offset": offset}
        _core.Surface(to_json(checked), False)
        parts = [Fraction(x) for x in frozen(normal, "normal")]
        share = Fraction(frozen(offset, "offset")) / sum(x * x for x in parts)
        point = [share * x for x in parts]
        return cls([float(x) if float(x) == x else x for x in point], normal)


@dataclass(frozen=True, repr=False)
class Sphere(Surface):
    """The points at a distance from a centre."""

    _type = "sphere"
    center: Vector
    radius: Number


@dataclass(frozen=True, repr=False)
class Cylinder(Surface):
    """The points at a distance from the line through `point` along `axis`."""

    _type = "cylinder"
    point: Vector
    axis: Vector
    radius: Number


@dataclass(frozen=True, repr=False)
class Cone(Surface):
    """The half-angle is in radians. One nappe is the one that the axis points into."""

    _type = "cone"
    apex: Vector
    axis: Vector
    half_angle: Number
    nappes: int = 2


@dataclass(frozen=True, repr=False)
class Quadric(Surface):
    """From one of: text, the coefficients of x², xy, xz, x, y², yz, y, z², z, 1, or a symmetric 4×4 matrix."""

    _type = "quadric"
    equation: Optional[str] = None
    coefficients: Optional[Vector] = None
    matrix: Optional[Table] = None

    def __post_init__(self) -> None:
        given = self.matrix
        if isinstance(given, np.ndarray) and given.dtype.kind == "f" and given.itemsize < 8 and given.shape == (4, 4):
            # A product of matrices is unsymmetric by a few roundings of its largest entry.
            wide = given.astype(np.float64)
            if np.abs(wide - wide.T).max() <= 16 * np.finfo(given.dtype).eps * np.abs(wide).max():
                object.__setattr__(self, "matrix", (wide + wide.T) / 2)
        super().__post_init__()

    @property
    def euclidean_class(self) -> str:
        """Such as "ellipsoid" or "hyperbolic_paraboloid", decided exactly."""
        return _core.classify(compiled(self, Surface, "quadric"))[0]

    @property
    def inertia(self) -> tuple[int, int]:
        """The numbers of positive and of negative eigenvalues of its matrix, decided exactly."""
        return _core.classify(compiled(self, Surface, "quadric"))[1:]

    @property
    def rank(self) -> int:
        """That of its matrix, decided exactly."""
        return sum(self.inertia)


@dataclass(frozen=True, repr=False)
class Torus(Surface):
    """A tube of the minor radius round a circle of the major radius."""

    _type = "torus"
    center: Vector
    axis: Vector
    major_radius: Number
    minor_radius: Number


@dataclass(frozen=True, repr=False)
class NurbsSurface(Surface):
    """The knots come with their repeats, and points[i][j] has i along u."""

    _type = "nurbs"
    degree: Sequence[int]
    knots_u: Vector
    knots_v: Vector
    points: Union[Sequence[Table], Array]
    weights: Optional[Table] = None


@dataclass(frozen=True, repr=False)
class ParametricSurface(Surface):
    """function(u, v) gives the point and its derivatives by u and by v. It is pickled if the function can be."""

    function: Callable[[float, float], Table]
    u: tuple[float, float] = (0, 1)
    v: tuple[float, float] = (0, 1)

    def __post_init__(self) -> None:
        function = self.function
        if not callable(function):
            raise ValueError("function: must be callable")
        (u0, u1), (v0, v1) = array(self.u, (2,), "u"), array(self.v, (2,), "v")

        def nine_numbers(u: float, v: float) -> Any:
            return array(function(u, v), (3, 3), "function").ravel().tolist()

        object.__setattr__(self, "_compiled", _core.Surface(nine_numbers, (u0, u1), (v0, v1)))


@dataclass(frozen=True, repr=False)
class TrimmedSurface(Surface):
    """The part of a plane, a natural quadric, a torus or a patch over two ranges of its parameters."""

    surface: Surface
    u: Vector
    v: Vector
    x_axis: Optional[Vector] = None

    def __post_init__(self) -> None:
        if not isinstance(self.surface, Surface) or isinstance(self.surface, (ParametricSurface, TrimmedSurface)):
            raise ValueError("surface: must be a whole plane, natural quadric, torus or patch")
        ranges = {name: frozen(getattr(self, name), name) for name in ("u", "v", "x_axis")}
        for name, value in ranges.items():
            object.__setattr__(self, name, value)
        text = to_json({"type": self.surface._type, **self.surface._fields(), **ranges})
        object.__setattr__(self, "_compiled", _core.Surface(text, False))


def _from_json(text: str) -> Surface:
    fields = json.loads(text)
    name = fields.pop("type")
    kinds: list[type[Surface]] = [Plane, Sphere, Cylinder, Cone, Quadric, Torus, NurbsSurface]
    return next(kind for kind in kinds if kind._type == name)(**fields)


def recognise(quadric: Quadric, tolerance: float = 1e-7, box: Optional[Table] = None) -> Optional[Surface]:
    """The plane, sphere, cylinder or cone that a quadric is within the tolerance over the box, if there is one."""
    corners = None if box is None else array(box, (2, 3), "box")
    options = _core.Options(real(tolerance, "tolerance"), corners, False, None, False)
    text = _core.recognise(compiled(quadric, Quadric, "quadric"), options)
    return None if text is None else _from_json(text)
