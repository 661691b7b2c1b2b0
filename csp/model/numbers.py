"""Numbers that neither wrap around, round nor overflow, so that pruning and checking always agree."""

import math
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from fractions import Fraction
from numbers import Rational
from typing import Any

Weight = float | Fraction
Exact = int | Fraction

SIMPLE = frozenset({int, str, bool, bytes, type(None)})  # equal values of one of these types are the same


def native(value: Any) -> Any:
    """Python's own value for one of NumPy's, whose integers wrap around. An array becomes a tuple."""
    kind = type(value)
    if kind is tuple:
        return natives(value)
    if kind is Fraction:
        return Fraction(int(value.numerator), int(value.denominator))
    if kind.__module__.partition(".")[0] != "numpy" or not hasattr(value, "dtype"):
        return value
    if value.ndim:
        return natives(value)
    return value if value.dtype.kind in "mM" else value.item()  # `item` would make some dates integers


def natives(values: Iterable[Any]) -> tuple[Any, ...]:
    """Each of some values as Python's own."""
    values = tuple(values)
    return values if SIMPLE.issuperset(map(type, values)) else tuple(map(native, values))


def require_exact(numbers: Sequence[object], what: str) -> None:
    """Refuse all but integers and fractions."""
    for kind in set(map(type, numbers)):
        if not issubclass(kind, Rational):
            number = next(number for number in numbers if not isinstance(number, Rational))
            raise TypeError(f"{what} must be an integer or a Fraction, not {number!r}")


def exact(weight: Weight) -> Exact:
    """A weight as a number that never rounds."""
    if isinstance(weight, int | Fraction):
        return weight
    return int(weight) if weight == int(weight) else Fraction(float(weight))


def multiplied(weights: Sequence[Weight]) -> Weight:
    """The product of some weights. It is a float if one of them is, unless no float can hold it."""
    if all(isinstance(weight, int | Fraction) for weight in weights):
        return _exact_product(weights)
    product: Weight = 1.0
    for weight in weights:
        if not (fits_float(weight) and fits_float(product := product * weight)):
            product = _exact_product(weights)
            return float(product) if fits_float(product) or not product else product
    return product


def fits_float(weight: Weight) -> bool:
    """Whether a float can hold a positive number to its full precision."""
    return sys.float_info.min <= weight <= sys.float_info.max


def _exact_product(weights: Iterable[Weight]) -> Exact:
    """By powers: one factor at a time would take quadratic time."""
    return math.prod(weight**times for weight, times in Counter(map(exact, weights)).items())
