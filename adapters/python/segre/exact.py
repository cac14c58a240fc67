"""Exact parametrisations of the intersection of two quadrics. The calls that name SymPy need it; the others do not."""
import importlib
import numbers
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any, Iterable, NamedTuple, Optional, Sequence, Union

from . import _core
from ._values import Number, Vector, compiled, count, frozen
from .surfaces import Quadric, Surface

_POWERS = [(2, 0, 0), (1, 1, 0), (1, 0, 1), (1, 0, 0), (0, 2, 0), (0, 1, 1), (0, 1, 0), (0, 0, 2), (0, 0, 1), (0, 0, 0)]


class Surd(NamedTuple):
    """a + b √d, where each is an int or a simpler Surd."""

    a: Any
    b: Any
    d: Any


Exact = Union[int, Surd]
Polynomial = tuple[Exact, ...]
Place = tuple[Fraction, Fraction, Fraction]


def _number(value: Any) -> Exact:
    return value if isinstance(value, int) else Surd(*map(_number, value))


def _numbers(values: Any) -> Any:
    return None if values is None else tuple(map(_number, values))


def _polynomial(values: Any) -> Any:
    while values and values[-1] == 0:
        values = values[:-1]
    return _numbers(values)


def _polynomials(values: Any) -> Any:
    return None if values is None else tuple(map(_polynomial, values))


def _fraction(value: Any, name: str) -> Fraction:
    number = frozen(value, name)
    try:
        return Fraction(number)
    except (TypeError, ValueError, OverflowError, ZeroDivisionError):
        raise ValueError(f"{name}: must be a rational number, but is {value!r}") from None


def _sympy() -> Any:
    return importlib.import_module("sympy")


def _expression(value: Exact) -> Any:
    if isinstance(value, int):
        return _sympy().Integer(value)
    return _expression(value.a) + _expression(value.b) * _sympy().sqrt(_expression(value.d))


def _in(t: Any, polynomial: Polynomial) -> Any:
    return _sympy().Add(*(_expression(c) * t**k for k, c in enumerate(polynomial)))


class _Part:
    """It is pickled as the call that made it, with its place in the answer."""

    _compiled: Any
    _origin: tuple[Any, ...]

    def __reduce__(self) -> tuple[Any, ...]:
        return _part_of, self._origin


@dataclass(frozen=True)
class Component(_Part):
    """The points (x, y, z, w) = coordinates(t). A polynomial lists its coefficients from the lowest power.

    A smooth quartic is coordinates(t) ± spread(t) √discriminant(t). Concurrent lines run from `vertex` to
    coordinates(t), at each real root of `roots_of`.
    """

    kind: str
    multiplicity: int
    coordinates: tuple[Polynomial, ...]
    spread: Optional[tuple[Polynomial, ...]]
    discriminant: Optional[Polynomial]
    vertex: Optional[tuple[Exact, ...]]
    roots_of: Optional[Polynomial]
    _compiled: Any = field(repr=False, compare=False)
    _origin: tuple[Any, ...] = field(repr=False, compare=False)

    def evaluate(self, t: Number, digits: int = 17, branch: int = 0) -> Optional[Place]:
        """(x, y, z) to that many digits, or None if it is at infinity or not real. `branch` picks the sign or line."""
        place: Optional[Place] = self._compiled.evaluate(
            _fraction(t, "t"), count(digits, "digits"), count(branch, "branch")
        )
        return place

    def to_sympy(self, t: Any = None, branch: int = 0) -> tuple[Any, ...]:
        """(x, y, z, w) in the symbol t. `branch` is as for evaluate()."""
        sympy = _sympy()
        t = sympy.Symbol("t") if t is None else t
        if self.vertex is not None and self.roots_of is not None:
            root = _real_roots(self.roots_of)[branch]
            return tuple(_expression(v) + t * _in(root, x) for v, x in zip(self.vertex, self.coordinates))
        if self.spread is None or self.discriminant is None:
            return tuple(_in(t, x) for x in self.coordinates)
        root = (-1) ** branch * sympy.sqrt(_in(t, self.discriminant))
        return tuple(_in(t, x) + _in(t, s) * root for x, s in zip(self.coordinates, self.spread))


def _real_roots(polynomial: Polynomial) -> list[Any]:
    sympy = _sympy()
    s = sympy.Dummy("s")
    if all(isinstance(c, int) for c in polynomial):
        return list(sympy.Poly(_in(s, polynomial), s).real_roots())
    raise ValueError("component: its lines are at the roots of a polynomial with radicals; use evaluate()")


@dataclass(frozen=True)
class SingularPoint(_Part):
    """An isolated point, a crossing or a cusp, at the homogeneous `position` (x, y, z, w)."""

    kind: str
    position: tuple[Exact, ...]
    _compiled: Any = field(repr=False, compare=False)
    _origin: tuple[Any, ...] = field(repr=False, compare=False)

    def evaluate(self, digits: int = 17) -> Optional[Place]:
        """(x, y, z) to that many digits, or None if it is at infinity."""
        place: Optional[Place] = self._compiled.evaluate(count(digits, "digits"))
        return place

    def to_sympy(self) -> tuple[Any, ...]:
        """(x, y, z, w) as SymPy numbers."""
        return tuple(map(_expression, self.position))


class Intersection(NamedTuple):
    """The real intersection in projective space. The surfaces may share a `plane` (x, y, z, w), or be one `surface`."""

    type: str
    components: list[Component]
    points: list[SingularPoint]
    plane: Optional[tuple[int, ...]]
    surface: Optional[Quadric]


def _surface(value: Any, name: str) -> Surface:
    if isinstance(value, Surface):
        return value
    if isinstance(value, str):
        return Quadric(value)
    if hasattr(value, "free_symbols"):
        return from_sympy(value)
    raise ValueError(f"{name}: must be a Surface, an equation or a SymPy expression, but is {value!r}")


def _pair(a: Any, b: Any) -> tuple[_core.Surface, _core.Surface]:
    return compiled(_surface(a, "a"), Surface, "a"), compiled(_surface(b, "b"), Surface, "b")


def intersect(a: Any, b: Any, points: Iterable[Vector] = ()) -> Intersection:
    """Of two planes or quadrics, given as surfaces, as text or in SymPy.

    A conic through one of the known rational `points` gets a rational parametrisation.
    """
    known = [[_fraction(x, "points") for x in point] for point in points]
    if any(len(point) != 3 for point in known):
        raise ValueError("points: each must have 3 numbers")
    call = _surface(a, "a"), _surface(b, "b"), known
    kind, curves, singular, plane, surface = _core.exact_intersect(*_pair(*call[:2]), known)
    components = []
    for i, core in enumerate(curves):
        name, multiplicity, coordinates, spread, discriminant, vertex, roots_of = core.parts()
        rest = _polynomial(discriminant), _numbers(vertex), _polynomial(roots_of)
        origin = *call, "components", i
        forms = _polynomials(coordinates), _polynomials(spread)
        components.append(Component(name, multiplicity, *forms, *rest, core, origin))
    places = [
        SingularPoint(core.parts()[0], _numbers(core.parts()[1]), core, (*call, "points", i))
        for i, core in enumerate(singular)
    ]
    return Intersection(kind, components, places, _numbers(plane), surface and Quadric(coefficients=surface))


def _part_of(a: Surface, b: Surface, points: Sequence[Vector], group: str, index: int) -> Any:
    return getattr(intersect(a, b, points), group)[index]


def verify(part: Any, a: Any, b: Any) -> bool:
    """Whether a Component or a SingularPoint lies on both surfaces, by exact substitution.

    With SymPy, the part may also be your own (x, y, z) or (x, y, z, w).
    """
    if isinstance(part, _Part):
        return bool(part._compiled.verify(*_pair(a, b)))
    if not isinstance(part, (tuple, list)) or len(part) not in (3, 4):
        raise ValueError("part: must be a Component, a SingularPoint, or 3 or 4 SymPy expressions")
    sympy = _sympy()
    x, y, z, w = *map(sympy.S, part[:3]), sympy.S(part[3] if len(part) == 4 else 1)
    terms = [x**i * y**j * z**k * w ** (2 - i - j - k) for i, j, k in _POWERS]
    values = (sympy.Add(*(sympy.S(c) * term for c, term in zip(coefficients(q), terms))) for q in (a, b))
    return any(c != 0 for c in (x, y, z, w)) and all(sympy.simplify(sympy.expand(value)) == 0 for value in values)


def coefficients(surface: Any) -> list[Fraction]:
    """Those of x², xy, xz, x, y², yz, y, z², z and 1."""
    return _core.coefficients(compiled(_surface(surface, "surface"), Surface, "surface"))


def characteristic_polynomial(a: Any, b: Any) -> list[Fraction]:
    """The coefficients of det(A + λ B), lowest power first."""
    return _core.characteristic_polynomial(*_pair(a, b))


def to_sympy(surface: Any, symbols: Optional[Sequence[Any]] = None) -> Any:
    """The left side of a plane's or a quadric's equation "… = 0", in the symbols x, y and z or in those given."""
    sympy = _sympy()
    x, y, z = symbols or sympy.symbols("x y z")
    return sympy.Add(*(sympy.S(c) * x**i * y**j * z**k for c, (i, j, k) in zip(coefficients(surface), _POWERS)))


def from_sympy(equation: Any, symbols: Optional[Sequence[Any]] = None) -> Quadric:
    """From an Eq, or an expression that is 0 on the surface. Its symbols are x, y and z, unless they are given."""
    sympy = _sympy()
    value = equation.lhs - equation.rhs if isinstance(equation, sympy.Eq) else equation
    named = {symbol.name: symbol for symbol in value.free_symbols}
    try:
        terms = sympy.Poly(value, *(symbols or [named.get(name, sympy.Symbol(name)) for name in "xyz"])).as_dict()
    except sympy.PolynomialError:
        raise ValueError(f"equation: must be a polynomial in x, y and z, but is {value}") from None
    if any(powers not in _POWERS for powers in terms):
        raise ValueError(f"equation: must have degree 2 at most in three symbols, but is {value}")
    for c in terms.values():
        if not isinstance(c, (numbers.Rational, sympy.Float)):
            raise ValueError(f"equation: its coefficients must be rational, but one is {c}")
    exact = {powers: sympy.Rational(c) for powers, c in terms.items()}
    return Quadric(coefficients=[exact.get(powers, 0) for powers in _POWERS])
