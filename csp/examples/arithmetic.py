"""Cryptarithms: equations in which each letter stands for a different digit."""

import math
from collections import Counter
from collections.abc import Iterable

from csp.examples.reading import Addend, read_equation
from csp.model.constraints import AllDifferent, Sum
from csp.model.problem import Problem


def cryptarithm(puzzle: str = "SEND+MORE=MONEY", carries: bool = False) -> Problem:
    """Letter -> digit, for an equation of words and digits with +, - and *. No word starts with 0.

    With `carries`, a sum is worked column by column, and C1, C2, ... are what each column hands on.
    """
    terms = read_equation(puzzle)
    words = [word for _, factors in terms for word in factors]
    letters = _letters(words)
    leading = {word[0] for word in words if len(word) > 1}
    problem = Problem()
    for letter in letters:
        problem.add_variable(letter, range(1 if letter in leading else 0, 10))
    problem.add(AllDifferent(letters, name="the letters differ"))

    places = max(map(len, words))
    if len(words) > len(terms):
        if carries:
            raise ValueError("carries are for sums, and this puzzle multiplies")
        for last in *range(1, places), None:
            _add_product(problem, terms, last)
    elif carries:
        _add_columns(problem, terms, places)
    else:
        _add_sum(problem, _place_values(terms, range(places)), "the sum is right")
    return problem


def _place_values(terms: list[Addend], places: range) -> Counter[str]:
    """What each letter or digit is worth in these places, in units of the first, with its sign."""
    worth: Counter[str] = Counter()
    for sign, (word,) in terms:
        for place, symbol in enumerate(word[::-1][places.start : places.stop]):
            worth[symbol] += sign * 10**place
    return worth


def _add_sum(problem: Problem, worth: Counter[str], name: str) -> None:
    """Make the symbols add up to zero."""
    known = sum(int(symbol) * worth[symbol] for symbol in worth if symbol.isdecimal())
    scope = [symbol for symbol in worth if not symbol.isdecimal()]
    problem.add(Sum(scope, "==", -known, [worth[symbol] for symbol in scope], name))


def _add_columns(problem: Problem, terms: list[Addend], places: int) -> None:
    added = sum(sign > 0 for sign, _ in terms)
    for place in range(places):
        worth = _place_values(terms, range(place, place + 1))
        if place > 0:
            worth[f"C{place}"] = 1
        if place < places - 1:
            problem.add_variable(f"C{place + 1}", range(1 - (len(terms) - added), added))
            worth[f"C{place + 1}"] = -10
        _add_sum(problem, worth, f"column {place + 1} from the right adds up")


def _add_product(problem: Problem, terms: list[Addend], last: int | None) -> None:
    """The equation holds, or holds in its `last` digits, which can be checked long before the whole."""
    terms = [(sign, [word[-last:] if last else word for word in words]) for sign, words in terms]
    scope = _letters(word for _, words in terms for word in words)

    def holds(*digits: int) -> bool:
        spelling = {ord(letter): str(digit) for letter, digit in zip(scope, digits, strict=True)}
        total: int = sum(sign * math.prod(int(w.translate(spelling)) for w in words) for sign, words in terms)
        return (total % 10**last if last else total) == 0

    if scope:
        problem.add_constraint(
            scope, holds, f"the last {last} digits agree" if last else "the product is right"
        )


def _letters(words: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(symbol for word in words for symbol in word if not symbol.isdecimal()))
