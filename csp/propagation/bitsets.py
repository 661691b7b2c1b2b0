"""Domains as integers: bit k is set while a variable may still take the value at position k.

So `a & b` is an intersection, 0 is the empty domain, and `d & (d - 1)`, which drops the lowest bit,
is nonzero just when two or more values are left.

Each operation on an integer copies it. To stay linear in a domain's size, whatever goes through its values
works on its binary digits, and whatever keeps many single values keeps their positions.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import compress

from csp.model.constraints import Value

Positions = tuple[int, ...]  # a row of values, each as its position in its variable's domain

# The domains of a variable with up to 12 values recur so often that their positions are remembered.
NARROW = 1 << 12


def positions(domain: int) -> Iterator[int]:
    """The position of each value of a domain, in order."""
    return iter(_kept_positions(domain)) if domain < NARROW else _scan(domain)


@cache
def _kept_positions(domain: int) -> Positions:
    return tuple(_scan(domain))


def _scan(domain: int) -> Iterator[int]:
    digits, k = f"{domain:b}"[::-1], -1
    while (k := digits.find("1", k + 1)) >= 0:
        yield k


def bitset(chosen: Iterable[int]) -> int:
    """The domain that has the values at these positions."""
    chosen = list(chosen)
    digits, one = bytearray(b"0") * (max(chosen, default=0) + 1), ord("1")
    for k in chosen:
        digits[k] = one
    return int(digits[::-1], 2)


def members(values: Sequence[Value], domain: int) -> tuple[Value, ...]:
    """The values that a domain stands for."""
    if domain < NARROW:
        return tuple([values[k] for k in _kept_positions(domain)])
    if domain.bit_count() == 1:
        return (values[domain.bit_length() - 1],)
    return tuple(compress(values, map("1".__eq__, reversed(f"{domain:b}"))))


def select(values: Sequence[Value], domain: int, test: Callable[[Value], object]) -> int:
    """The part of a domain whose values pass a test."""
    return bitset([k for k in positions(domain) if test(values[k])])
