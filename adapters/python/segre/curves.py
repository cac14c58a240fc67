"""Curves in space."""
import json
from dataclasses import dataclass
from typing import Any, Optional

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._values import Array, Table, Vector, array, compiled, real, to_json
from .pictures import Drawable
from .surfaces import Surface


@dataclass(frozen=True, eq=False)
class Nurbs:
    """A B-spline, in space or in (u, v). scipy.interpolate.BSpline takes its knots, weighted points and degree."""

    degree: int
    knots: Array
    points: Array
    weights: Array
    periodic: bool
    error: float

    def __repr__(self) -> str:
        return f"<Nurbs of degree {self.degree} on {len(self.points)} points, error {self.error:.1e}>"


class Curve(Drawable):
    """Curve("circle", center=..., ...) takes the fields that docs/formats.md gives for a kind, and has them."""

    def __init__(self, kind: str, **geometry: Any) -> None:
        derived = "polyline", "nurbs", "parameter_curves"
        fields = {name: value for name, value in geometry.items() if name not in derived}
        self._compiled = _core.Curve(to_json({"kind": kind, **fields}))

    @classmethod
    def _of(cls, core: _core.Curve) -> "Curve":
        curve = cls.__new__(cls)
        curve._compiled = core
        return curve

    @classmethod
    def segment(cls, start: Vector, end: Vector) -> "Curve":
        """Its parameter is the length from the start."""
        step = array(end, (3,), "end") - array(start, (3,), "start")
        return cls("line", point=start, direction=step).trimmed(0, float(np.linalg.norm(step)))

    @property
    def kind(self) -> str:
        """line, circle, ellipse, parabola, hyperbola, cubic, quartic or spline. An arc keeps its kind."""
        return self._compiled.summary()[0]

    @property
    def domain(self) -> tuple[float, float]:
        """The range of its parameter, which is infinite where the curve is unbounded."""
        return self._compiled.summary()[1]

    @property
    def closed(self) -> bool:
        """Whether it is a whole loop, whose domain is one period."""
        return self._compiled.summary()[2]

    @property
    def multiplicity(self) -> int:
        """How many times it counts in the intersection."""
        return self._compiled.summary()[3]

    @property
    def tangent(self) -> bool:
        """Whether the surfaces touch all along it."""
        return self.multiplicity > 1

    @property
    def geometry(self) -> dict[str, Any]:
        """All its fields, as the command writes them. Curve(**geometry) is the same curve."""
        # Signal handlers run only in Python code, so the lambda lets a long parse be interrupted.
        return dict(json.loads(self._compiled.json(), parse_float=lambda text: float(text)))

    def __getattr__(self, name: str) -> Any:
        # `point` is the method, so a line's is geometry["point"].
        fields = {} if name.startswith("_") else self.geometry
        if name not in fields:
            raise AttributeError(name if name.startswith("_") else f"this {self.kind} has no {name}")
        return np.array(fields[name]) if isinstance(fields[name], list) and name != "pieces" else fields[name]

    @property
    def length(self) -> float:
        """Infinite if it is unbounded."""
        return self._compiled.length()

    def _drawing(self, eye: Optional[Array], hides: bool) -> _core.Drawing:
        return _core.draw([], [self._compiled], [], None, eye, hides)

    def point(self, t: ArrayLike) -> Array:
        """Of shape (..., 3), for parameters of any shape."""
        return self._compiled.points(array(t, np.shape(t), "t"))

    def derivatives(self, t: ArrayLike) -> tuple[Array, Array, Array]:
        """The points, and the first two derivatives there."""
        rates = self._compiled.derivatives(array(t, np.shape(t), "t"))
        return rates[..., 0, :], rates[..., 1, :], rates[..., 2, :]

    def nearest_parameter(self, target: Vector) -> float:
        """That of its point nearest to the target."""
        return self._compiled.nearest_parameter(array(target, (3,), "target"))

    def bounding_box(self) -> Array:
        """The two corners of the least box round it."""
        return self._compiled.bounding_box()

    def trimmed(self, first: float, last: float) -> "Curve":
        """The arc between two parameters."""
        return self._of(self._compiled.trimmed(real(first, "first"), real(last, "last")))

    def clipped(self, box: Table) -> list["Curve"]:
        """Its arcs inside a box."""
        return [self._of(arc) for arc in self._compiled.clipped(array(box, (2, 3), "box"))]

    def polyline(self, chord_error: float) -> Array:
        """Points on it, ends included, whose chords stay within the error of it."""
        return self._compiled.polyline(real(chord_error, "chord_error"))

    def to_nurbs(self, tolerance: float = 1e-7) -> Nurbs:
        """Exact for all but a smooth quartic, which is fitted within the tolerance."""
        degree, knots, points, weights, periodic, error = self._compiled.nurbs(real(tolerance, "tolerance"))
        return Nurbs(degree, np.array(knots), points, np.array(weights or [1.0] * len(points)), periodic, error)

    def parameter_curves(self, surface: Surface, tolerance: float = 1e-7) -> list[Nurbs]:
        """The image in (u, v), with this curve's parameter. It is split only at a pole or an apex."""
        parts = self._compiled.parameter_curves(compiled(surface, Surface, "surface"), real(tolerance, "tolerance"))
        return [Nurbs(degree, np.array(knots), uv, np.ones(len(uv)), False, off) for degree, knots, uv, off in parts]

    def __getstate__(self) -> str:
        return self._compiled.json()

    def __setstate__(self, state: str) -> None:
        self._compiled = _core.Curve(state)

    def __repr__(self) -> str:
        geometry = self.geometry
        size: Optional[float] = geometry.get("radius")
        words = ["tangent" * self.tangent, "closed" * self.closed, self.kind, f"of radius {size:.6g}" if size else ""]
        return f"<Curve: {' '.join(filter(None, words))} over [{self.domain[0]:.6g}, {self.domain[1]:.6g}]>"
