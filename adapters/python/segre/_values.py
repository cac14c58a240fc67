"""Numbers on their way to the compiled part. Whatever cannot be one raises ValueError, with the field's name."""
import dataclasses
import json
import math
import numbers
import reprlib
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar, Optional, Sequence, Union

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Number = Union[int, float, Fraction, Decimal, str]
Vector = Union[Sequence[Number], NDArray[Any]]
Table = Union[Sequence[Vector], NDArray[Any]]

_LONGEST_EXACT_FLOAT = 2**53


def frozen(value: Any, field: str) -> Any:
    """Nested tuples of Python's own numbers, in place of arrays and lists."""
    if isinstance(value, (np.ndarray, np.generic)):
        value = value.tolist()
    if isinstance(value, (list, tuple, range)):
        return tuple(frozen(item, field) for item in value)
    if value is None or isinstance(value, (int, float, str, Fraction, Decimal)):
        return value
    if isinstance(value, numbers.Rational):
        return Fraction(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real):
        return float(value)
    raise ValueError(f"{field}: must be a number or a list, but is {reprlib.repr(value)}")


def _encoded(value: Any) -> str:
    """JSON reads a string exactly. Decimal spells an integer of any length. Unlike json.dumps on a whole list, this can
    be interrupted."""
    if isinstance(value, tuple):
        return "[" + ",".join([_encoded(item) for item in value]) + "]"
    if isinstance(value, float):
        return float.__repr__(value) if math.isfinite(value) else f'"{value}"'
    if isinstance(value, Fraction):
        return f'"{Decimal(value.numerator)}/{Decimal(value.denominator)}"'
    if isinstance(value, Decimal) or (isinstance(value, int) and abs(value) > _LONGEST_EXACT_FLOAT):
        return f'"{Decimal(value)}"'
    return json.dumps(value)


def to_json(fields: dict[str, Any]) -> str:
    given = {name: frozen(value, name) for name, value in fields.items() if value is not None}
    return "{" + ",".join(f"{json.dumps(name)}:{_encoded(value)}" for name, value in given.items()) + "}"


def array(value: Any, shape: tuple[int, ...], field: str) -> Array:
    try:
        result = np.asarray(value, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        result = None
    if result is None or result.shape != shape or value is None:
        wanted = " by ".join(map(str, shape)) + " numbers" if shape else "a number"
        raise ValueError(f"{field}: must be {wanted}, but is {reprlib.repr(value)}")
    return result


def real(value: Any, field: str) -> float:
    return float(array(value, (), field))


def count(value: Any, field: str) -> int:
    if not isinstance(value, numbers.Integral) or not 0 <= int(value) < 2**31:
        raise ValueError(f"{field}: must be a whole number from 0 to 2^31, but is {reprlib.repr(value)}")
    return int(value)


def index_pairs(adjacent: Any, size: int) -> Optional[list[list[int]]]:
    """From pairs of indices, or from a dense or sparse matrix with a row and a column for each surface."""
    if adjacent is None:
        return None
    rows = adjacent if hasattr(adjacent, "shape") else list(adjacent)
    square = getattr(rows, "shape", None) == (size, size) or (
        isinstance(rows, list) and len(rows) == size and all(np.shape(row) == (size,) for row in rows)
    )
    # Two rows of two different indices are pairs, which say the same as the matrix would.
    if square and size == 2 and not hasattr(rows, "toarray"):
        square = np.asarray(rows).dtype.kind not in "iu" or 0 in np.ptp(rows, axis=1)
    if square:
        first, second = (rows if hasattr(rows, "nonzero") else np.array(rows)).nonzero()
        return [list(pair) for pair in sorted({(int(min(x)), int(max(x))) for x in zip(first, second) if x[0] != x[1]})]
    return [[count(k, f"adjacent[{i}]") for k in (a, b)] for i, (a, b) in enumerate(rows)]


@dataclasses.dataclass(frozen=True, repr=False)
class Shape:
    """An immutable value whose fields are those of docs/formats.md. It is checked when made, and pickled by them."""

    _type: ClassVar[str]

    def __post_init__(self) -> None:
        for name, value in self._fields().items():
            object.__setattr__(self, name, frozen(value, name))
        object.__setattr__(self, "_compiled", self._compile(to_json({"type": self._type, **self._fields()})))

    def _fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in dataclasses.fields(self)}

    def _compile(self, text: str) -> Any:
        raise NotImplementedError

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self), tuple(self._fields().values())

    def __repr__(self) -> str:
        short = reprlib.Repr()
        short.maxtuple, short.maxstring, short.maxother, short.maxlevel = 10, 80, 80, 2
        shown = (f"{name}={short.repr(value)}" for name, value in self._fields().items() if value is not None)
        return f"{type(self).__name__}({', '.join(shown)})"


def compiled(value: Any, kind: type, field: str) -> Any:
    if not isinstance(value, kind):
        raise ValueError(f"{field}: must be a {kind.__name__}, but is {reprlib.repr(value)}")
    return getattr(value, "_compiled")
