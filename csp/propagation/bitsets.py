"""Domains as integers: bit k is set while a variable may still take its k-th value.

So `a & b` is an intersection, 0 is the empty domain, and `d & (d - 1)`, which drops the lowest bit,
is nonzero just when two or more values are left.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import compress

from csp.model.constraints import Value

Bits = tuple[int, ...]  # a row of values, each as a domain of its own


def bits(domain: int) -> Iterator[int]:
    """Each value of a domain as a domain of its own, in order."""
    while domain:
        lowest = domain & -domain
        yield lowest
        domain ^= lowest


def members(values: Sequence[Value], domain: int) -> tuple[Value, ...]:
    """The values that a domain stands for."""
    if domain.bit_count() == 1:
        return (values[domain.bit_length() - 1],)
    return tuple(compress(values, map("1".__eq__, reversed(f"{domain:b}"))))


def select(values: Sequence[Value], domain: int, test: Callable[[Value], object]) -> int:
    """The part of a domain whose values pass a test."""
    return sum([1 << k for k, value in enumerate(values) if domain >> k & 1 and test(value)])
