"""Closed solids from fitted surfaces with points on each face."""
import os
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Iterable, NamedTuple, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

from . import _core
from ._values import Array, Table, compiled, count, index_pairs, real
from .answers import Progress
from .curves import Curve
from .pictures import Drawable
from .surfaces import Surface, _from_json

_UNITS = ["mm", "cm", "m", "inch"]


class SolidEdge(NamedTuple):
    """A whole loop has no vertices. The faces are on its left and on its right, seen from outside."""

    curve: Curve
    vertices: Optional[list[int]]
    faces: list[Optional[int]]


class SolidFace(NamedTuple):
    """`sources` are the given faces that it is made of. A loop lists its edges, each with whether it runs forward."""

    surface: Surface
    sources: list[int]
    reversed: bool
    loops: list[list[tuple[int, bool]]]
    area: float
    moved: float


class Shell(NamedTuple):
    """A void has a negative volume, and `body` is the shell that it is in."""

    faces: list[int]
    volume: float
    body: Optional[int]


class Fault(NamedTuple):
    """Why a solid is not closed, with the given faces and the arcs at fault."""

    cause: str
    surfaces: list[int]
    arcs: list[Curve]


class TriangleMesh(NamedTuple):
    """Triangles turn anticlockwise, seen from outside. `faces` gives each one's face of the solid."""

    vertices: Array
    triangles: NDArray[np.int64]
    faces: NDArray[np.int64]


@dataclass(frozen=True, eq=False)
class Solid(Drawable):
    """A boundary representation. It is a solid only if `closed` is true."""

    vertices: Array
    edges: list[SolidEdge]
    faces: list[SolidFace]
    shells: list[Shell]
    faults: list[Fault]
    closed: bool
    area: float
    volume: float
    tolerance: float
    vertex_tolerance: float

    def to_step(self, name: str = "solid", unit: str = "mm") -> str:
        """The text of a STEP file. The unit is that of the coordinates: mm, cm, m or inch."""
        if unit not in _UNITS:
            raise ValueError(f"unit: must be one of {', '.join(_UNITS)}, but is {unit!r}")
        return _core.step(self._parts(), name, _UNITS.index(unit))

    def _parts(self) -> tuple[object, ...]:
        edges = [(compiled(edge.curve, Curve, "edges"), edge.vertices, edge.faces) for edge in self.edges]
        faces = [(compiled(face.surface, Surface, "faces"), face.reversed, face.loops) for face in self.faces]
        return list(self.vertices), edges, faces, self.shells, self.closed, self.tolerance, self.vertex_tolerance

    def write_step(self, path: Union[str, "os.PathLike[str]"], unit: str = "mm") -> None:
        """The part is named after the file. Only a closed solid replaces a file: see `write_mesh`."""
        name = _file_name(path)
        _core.check_step_name(name)
        self._write(name, self.to_step(Path(path).stem, unit))

    def _write(self, name: bytes, text: str) -> None:
        written = _core.write_file(name, text, self.closed)
        if self.closed:
            return
        partial = f"the partial result is in {os.fsdecode(written or name)}"
        if written and written != name:
            raise FileExistsError(f"the solid is not closed, so {os.fsdecode(name)} is left as it was; {partial}")
        warnings.warn(f"the solid is not closed; {partial}", RuntimeWarning, stacklevel=3)

    def _drawing(self, eye: Optional[Array], hides: bool) -> _core.Drawing:
        return _core.draw_solid(self._parts(), self.area, eye, hides)

    def _mesh(self, deflection: Optional[float]) -> _core.Mesh:
        return _core.mesh(self._parts(), self.area, None if deflection is None else real(deflection, "deflection"))

    def triangulate(self, deflection: Optional[float] = None) -> TriangleMesh:
        """Watertight if the solid is closed. The deflection is by default a thousandth of its size."""
        vertices, triangles, faces = self._mesh(deflection).parts()
        return TriangleMesh(vertices, np.array(triangles, np.int64).reshape(-1, 3), np.array(faces, np.int64))

    def write_mesh(self, path: Union[str, "os.PathLike[str]"], deflection: Optional[float] = None) -> None:
        """As OBJ or STL, by the ending of the name. A solid that is not closed is written with a warning if the name
        is free. Otherwise it goes to a free name such as part.partial.stl, and FileExistsError says which."""
        ending = Path(path).suffix.lower()
        if ending not in (".obj", ".stl"):
            raise ValueError(f"path: must end in .obj or .stl, but ends in {ending!r}")
        self._write(_file_name(path), self._mesh(deflection).text(ending == ".stl"))


def _file_name(path: Union[str, "os.PathLike[str]"]) -> bytes:
    """Absolute, so that "-" is a file and not the standard output."""
    name = os.fsencode(Path(path).absolute())
    if b"\0" in name:
        raise ValueError("path: must not have a null character")
    return name


def _points(value: Table, field: str) -> Array:
    try:
        points = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError):
        points = np.empty(0)
    if points.ndim != 2 or points.shape[1] != 3:
        raise ValueError(f"{field}: must be an array of shape (n, 3)")
    return points


def solid(
    surfaces: Sequence[Surface],
    points: Sequence[Table],
    adjacent: Optional[Iterable[Sequence[int]]] = None,
    tolerance: Optional[float] = None,
    *,
    threads: int = 0,
    progress: Optional[Progress] = None,
) -> Solid:
    """`points` has an array for each surface. The adjacency and the tolerance can be found from them."""
    if len(points) != len(surfaces):
        raise ValueError("points: must have an array for each surface")
    faces = [
        (compiled(surface, Surface, f"surfaces[{i}]"), _points(points[i], f"points[{i}]"))
        for i, surface in enumerate(surfaces)
    ]
    pairs = index_pairs(adjacent, len(surfaces))
    gap = None if tolerance is None else real(tolerance, "tolerance")
    vertices, edges, found, shells, faults, *rest = _core.solid(faces, pairs, gap, count(threads, "threads"), progress)
    return Solid(
        vertices,
        [SolidEdge(Curve._of(curve), *others) for curve, *others in edges],
        [SolidFace(_from_json(text), *others) for text, *others in found],
        [Shell(*shell) for shell in shells],
        [Fault(cause, where, [Curve._of(arc) for arc in arcs]) for cause, where, arcs in faults],
        *rest,
    )
