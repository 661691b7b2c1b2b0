"""From a statement to the kind of constraint that the solver prunes best, and failing that a predicate."""

import copy
import math
import warnings
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import Any, Literal

from csp.model.constraints import (
    AllDifferent,
    Conjunction,
    Constraint,
    Factor,
    Predicate,
    Sum,
    Table,
    Value,
    Variable,
)
from csp.model.numbers import Exact
from csp.model.sharing import Domain
from csp.text.meaning import ALL_DIFFERENT, Translator
from csp.text.outline import Vocabulary
from csp.text.syntax import KEYWORDS, Node, tree
from csp.text.tokens import ParseError, Statement, Token, statements

Linear = dict[str | None, Exact]  # each variable's coefficient, and under None the constant

# Two variables with up to this many pairs of values are quickest as a predicate, whose answers are kept.
FEW_PAIRS = 1000
# An all-different of up to this many expressions that are not plain variables is revised pair by pair.
MAX_PAIRED = 100
# For each comparison, that of a Sum of integers, and what to add to its total.
SUMS: dict[str, tuple[Literal["==", "<=", ">="], int]] = {
    "=": ("==", 0),
    "<=": ("<=", 0),
    ">=": (">=", 0),
    "<": ("<=", -1),
    ">": (">=", 1),
}


def statement_of(expression: str) -> Statement:
    """An expression by itself."""
    found = list(statements(expression, numbered=False))
    if len(found) != 1:
        raise ParseError(f"expected one expression, not {len(found)}")
    return found[0]


class Recognizer:
    """Makes the constraints and factors of one problem."""

    def __init__(self, domains: dict[Variable, Domain]) -> None:
        self.domains, self.vocabulary = domains, Vocabulary(domains)
        self._made: dict[Hashable, tuple[Constraint, list[str]]] = {}
        self._warned: set[str] = set()

    def constraint(self, statement: Statement, name: Any = None) -> Constraint:
        """A statement's constraint. Rows that differ only in their variables share the work on them."""
        name = statement.text if name is None else name
        form, names = self._form(statement.tokens)
        if form not in self._made:
            self._made[form] = self._whole(tree(statement.tokens)), names
        model, model_names = self._made[form]
        return _renamed(model, dict(zip(model_names, names, strict=True)), name)

    def factor(self, statement: Statement, name: Any = None) -> Factor:
        """The factor whose weight is a statement's value."""
        self._form(statement.tokens)
        node, translator = tree(statement.tokens), Translator(self.vocabulary)
        evaluate, scope = translator.number(node).evaluate, self._scope(translator, node)

        def weigh(*row: Value) -> Value:
            try:
                weight = evaluate(row)
            except ArithmeticError:
                return 0
            if weight < 0:
                where = ", ".join(f"{x} = {value}" for x, value in zip(translator.scope, row, strict=False))
                whole = statement.tokens[0]._replace(typed=statement.text)
                raise whole.mistake(f"gives the negative weight {weight}{' where ' + where if where else ''}")
            return int(weight) if weight % 1 == 0 else weight

        return Factor(scope, weigh, statement.text if name is None else name)

    def _form(self, tokens: list[Token]) -> tuple[Hashable, list[str]]:
        """A row with its variables as numbers, and their names. Warns of a name that has two meanings."""
        numbers: dict[str, int] = {}
        form: list[Hashable] = []
        words = self.vocabulary.words
        for token, following in pairwise(tokens):
            name = token.text
            if token.kind != "name" or name not in self.domains:
                form.append((token.kind, name))
                continue
            if name in words and name not in self._warned:
                self._warned.add(name)
                advice = "is both a variable and a value: outside a set it means the variable, unless quoted"
                warnings.warn(str(token.mistake(advice)), stacklevel=4)
            # A name that may mean something else here must be the same name.
            literal = name in words or following.text == "(" or name.casefold() in KEYWORDS
            form.append((numbers.setdefault(name, len(numbers)), id(self.domains[name]), literal and name))
        return tuple(form), list(numbers)

    def _scope(self, translator: Translator, node: Node) -> list[Variable]:
        """A row with no variable holds or fails whatever the values, so any variable can carry it."""
        if not self.domains:
            raise node.token.mistake("is about no variable: declare one, as in X in 1..4")
        return list(translator.scope) or [next(iter(self.domains))]

    def _whole(self, node: Node) -> Constraint:
        whole = self._part(node, whole_row=True)
        if not isinstance(whole, Predicate) or self._is_small(whole.scope):
            return whole
        nodes = list(_conjuncts(node))
        parts = list(map(self._part, nodes)) if len(nodes) > 1 else []
        inside = set(whole.scope).issuperset(
            x for part in parts for x in part.scope
        )  # unless one is constant
        helps = len(whole.scope) > 2 or any(isinstance(part, Sum) for part in parts)
        return Conjunction(whole, parts) if parts and inside and helps else whole

    def _part(self, node: Node, whole_row: bool = False) -> Constraint:
        translator = Translator(self.vocabulary)
        evaluate, scope = translator.condition(node, whole_row).evaluate, self._scope(translator, node)

        def holds(*row: Value) -> object:
            try:
                return evaluate(row)
            except ArithmeticError:
                return False

        return (
            self._all_different(node)
            or self._table(node)
            or self._sum(node, scope)
            or Predicate(scope, holds)
        )

    def _is_small(self, scope: Sequence[Variable]) -> bool:
        return len(scope) == 1 or (
            len(scope) == 2 and math.prod(len(self.domains[x]) for x in scope) <= FEW_PAIRS
        )

    def _variables(self, nodes: Sequence[Node]) -> list[str] | None:
        """The names, if these are bare variables and no two are the same."""
        names = [n.token.text for n in nodes if n.operation == "name" and n.token.text in self.domains]
        return names if len(set(names)) == len(nodes) else None

    def _all_different(self, node: Node) -> AllDifferent | None:
        if not _is_all_different(node):
            return None
        if (names := self._variables(node.operands)) and not self._any_rounded(names):
            return AllDifferent(names)
        offsets: dict[str, Exact] = {}
        for terms in map(self._linear, node.operands):
            offset = terms.pop(None, 0) if terms else 0
            if not terms or list(terms.values()) != [1] or offset % 1:
                return None
            offsets[next(iter(terms)) or ""] = offset
        return (
            AllDifferent(offsets, map(int, offsets.values())) if len(offsets) == len(node.operands) else None
        )

    def _any_rounded(self, names: list[str]) -> bool:
        return any(self.vocabulary.outline(name).rounded for name in names)

    def _table(self, node: Node) -> Table | None:
        if [sign.text for sign in node.signs] != ["in"] or node.operands[0].operation != "tuple":
            return None
        names = self._variables(node.operands[0].operands)
        members = Translator(self.vocabulary).members(node.operands[1])
        rows = [
            member.evaluate(()) for member in members if not isinstance(member, range) and member.constant
        ]
        if not names or len(rows) < len(members) or self._any_rounded(names):
            return None
        return Table(names, frozenset(rows))

    def _sum(self, node: Node, scope: list[Variable]) -> Sum | None:
        if len(node.signs) != 1 or node.token.text not in SUMS or self._is_small(scope):
            return None
        terms = _combined(zip((1, -1), map(self._linear, node.operands), strict=True))
        if terms is None:
            return None
        scale = math.lcm(*(number.denominator for number in terms.values()))
        comparison, margin = SUMS[node.token.text]
        total = margin - int(terms.get(None, 0) * scale)
        return Sum(scope, comparison, total, [int(terms[x] * scale) for x in scope])

    def _linear(self, node: Node) -> Linear | None:
        """A node as a linear sum of variables that are integers, if it is one."""
        if node.operation == "add":
            signs = [1, *(1 if sign.text == "+" else -1 for sign in node.signs)]
            return _combined(zip(signs, map(self._linear, node.operands), strict=True))
        if node.operation == "call" and node.token.text.casefold() == "sum":
            return _combined((1, self._linear(operand)) for operand in node.operands)
        if node.operation == "multiply" and all(sign.text in ("*", "/") for sign in node.signs):
            terms = self._linear(node.operands[0])
            for sign, operand in zip(node.signs, node.operands[1:], strict=True):
                terms = _times(terms, sign.text, self._linear(operand))
            return terms
        found = Translator(self.vocabulary).expression(node)
        if found.constant and found.outline.only("number"):
            return {None: found.evaluate(())}
        return {node.token.text: 1} if node.operation == "name" and found.outline.integers else None


def _combined(parts: Iterable[tuple[Exact, Linear | None]]) -> Linear | None:
    total: Linear = {}
    for factor, terms in parts:
        if terms is None:
            return None
        for x, coefficient in terms.items():
            total[x] = total.get(x, 0) + factor * coefficient
    return total


def _times(a: Linear | None, sign: str, b: Linear | None) -> Linear | None:
    if b is not None and b.keys() == {None} and (sign == "*" or b[None]):
        return _combined([(b[None] if sign == "*" else 1 / Fraction(b[None]), a)])
    return _combined([(a[None], b)]) if a is not None and a.keys() == {None} and sign == "*" else None


def _is_all_different(node: Node) -> bool:
    return node.operation == "call" and node.token.text.casefold() in ALL_DIFFERENT


def _conjuncts(node: Node) -> Iterator[Node]:
    """Smaller conditions that together say the same."""
    if node.operation == "and":
        for operand in node.operands:
            yield from [operand] if _is_all_different(operand) else _conjuncts(operand)
    elif node.operation == "compare":
        for k, sign in enumerate(node.signs):
            yield Node("compare", sign, node.operands[k : k + 2], [sign])
    elif _is_all_different(node) and len(node.operands) <= MAX_PAIRED:
        yield from (node._replace(operands=pair) for pair in combinations(node.operands, 2))
    else:
        yield node


def _renamed(model: Constraint, names: Mapping[str, str], name: Any) -> Constraint:
    made = copy.copy(model)
    made.scope, made.name = tuple([names.get(x, x) for x in model.scope]), name
    if isinstance(made, Conjunction):
        made.parts = [_renamed(part, names, name) for part in made.parts]
    return made
