"""The implicit form of a rational Bézier patch."""
from typing import Any, Optional

from . import _core
from ._values import Array, Vector, array, compiled, real
from .surfaces import NurbsSurface


class ImplicitPatch:
    """The whole algebraic surface of a patch that has one span, of degree 3 at most each way."""

    def __init__(self, patch: NurbsSurface) -> None:
        self.patch = patch
        self._compiled = _core.ImplicitPatch(compiled(patch, NurbsSurface, "patch"))

    def matrix(self, point: Vector) -> Array:
        """Its entries are linear in the point, and its rows are dependent just where the point is on the surface."""
        return self._compiled.matrix(array(point, (3,), "point"))

    @property
    def base_points(self) -> int:
        """The number of parameters at which all four homogeneous coordinates vanish. Each lowers the degree."""
        return self._compiled.base_points()

    def polynomial(self) -> Optional[dict[tuple[int, ...], float]]:
        """The equation of least degree, as a coefficient for each three powers. None beyond degree (2, 2)."""
        terms = self._compiled.polynomial()
        return None if terms is None else {tuple(powers): coefficient for powers, coefficient in terms}

    def invert(self, point: Vector, tolerance: float = 1e-7) -> Optional[Array]:
        """The (u, v) of a point of the surface, perhaps outside the patch. None if it is not on the surface."""
        return self._compiled.invert(array(point, (3,), "point"), real(tolerance, "tolerance"))

    def contains(self, point: Vector, tolerance: float = 1e-7) -> bool:
        """Whether a point is on the patch itself."""
        return self._compiled.contains(array(point, (3,), "point"), real(tolerance, "tolerance"))

    def __reduce__(self) -> tuple[Any, ...]:
        return ImplicitPatch, (self.patch,)
