"""The surfaces. Directions need not be unit vectors. An int, a Fraction, a Decimal or a string stays exact."""
from dataclasses import dataclass
from typing import Any, Callable, Optional, Sequence, Union

from . import _core
from ._values import Array, Number, Shape, Table, Vector, array, compiled


def _has_rationals(value: Any) -> bool:
    if isinstance(value, tuple):
        return any(map(_has_rationals, value))
    return not (value is None or isinstance(value, float) or (isinstance(value, int) and abs(value) < 2**53))


class Surface(Shape):
    def _compile(self, text: str) -> Any:
        return _core.Surface(text, _has_rationals(tuple(self._fields().values())))

    def distance(self, point: Vector) -> float:
        """For a Quadric, a lower bound that is tight near it."""
        return float(compiled(self, Surface, "surface").distance(array(point, (3,), "point")))

    def evaluate(self, u: float, v: float) -> Array:
        """The point at the parameters that Curve.parameter_curves gives."""
        return array(compiled(self, Surface, "surface").point(array((u, v), (2,), "uv")), (3,), "point")


@dataclass(frozen=True, repr=False)
class Plane(Surface):
    _type = "plane"
    point: Vector
    normal: Vector


@dataclass(frozen=True, repr=False)
class Sphere(Surface):
    _type = "sphere"
    center: Vector
    radius: Number


@dataclass(frozen=True, repr=False)
class Cylinder(Surface):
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


@dataclass(frozen=True, repr=False)
class Torus(Surface):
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
        surface = _core.Surface(lambda u, v: list(array(function(u, v), (3, 3), "function")), (u0, u1), (v0, v1))
        object.__setattr__(self, "_compiled", surface)
