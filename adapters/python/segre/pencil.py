"""The steps of the pencil method. Every member μ A + λ B contains the intersection of A and B."""
from typing import NamedTuple, Optional

from . import _core
from ._values import compiled
from .exact import characteristic_polynomial
from .surfaces import Plane, Quadric, Surface

__all__ = ["DegenerateMember", "characteristic_polynomial", "degenerate_members", "factor_planes", "pencil_type"]


class DegenerateMember(NamedTuple):
    """A real root of det(mu A + lam B). `mu` is 0 for B itself. The multiplicity, rank and inertia are exact."""

    mu: float
    lam: float
    multiplicity: int
    rank: int
    inertia: tuple[int, int]
    quadric: Quadric


def degenerate_members(a: Surface, b: Surface) -> Optional[list[DegenerateMember]]:
    """In order of λ, with B last. None if every member is degenerate."""
    found = _core.degenerate_members(compiled(a, Surface, "a"), compiled(b, Surface, "b"))
    if found is None:
        return None
    return [DegenerateMember._make([*rest, Quadric(coefficients=numbers)]) for *rest, numbers in found]


def factor_planes(quadric: Surface) -> Optional[list[Plane]]:
    """The real planes whose product it is, to rounding, without the plane at infinity. None if there are none."""
    found = _core.factor_planes(compiled(quadric, Surface, "quadric"))
    return None if found is None else [Plane(point, normal) for point, normal in found]


def pencil_type(a: Surface, b: Surface) -> str:
    """The exact type of the intersection, such as "two_conics/disjoint"."""
    return _core.pencil_type(compiled(a, Surface, "a"), compiled(b, Surface, "b"))
