"""A whole problem from its text: first the declarations, then the constraints and the weights."""

from collections.abc import Hashable
from os import PathLike

from csp.model.constraints import Value
from csp.model.problem import Problem
from csp.model.sharing import Domain
from csp.text.decoding import read_text
from csp.text.meaning import Translator
from csp.text.outline import as_stored
from csp.text.recognition import Recognizer
from csp.text.syntax import KEYWORDS, operator_in, starts_operand, tree
from csp.text.tokens import ParseError, Statement, Token, statements

# Values that a text may list, a domain that several variables share counting once: about 300 MB.
MAX_LISTED = 5_000_000
# Values of all its variables together. A search keeps a byte for each.
MAX_VALUES = 200_000_000


def parse(text: str) -> Problem:
    """The problem that a text states. A mistake raises `ParseError`, which names its line and its word.

    >>> problem = parse('''
    ...     Ann, Bob, Cy in 1..3
    ...     alldifferent(Ann, Bob, Cy)
    ...     abs(Ann - Bob) = 2  # at the two ends
    ... ''')
    >>> problem.constraints
    [alldifferent(Ann, Bob, Cy), abs(Ann - Bob) = 2]
    """
    problem = Problem()
    recognizer, declarations = Recognizer(problem.domains), Declarations(problem)
    rest = [statement for statement in statements(text) if not declarations.add(statement.tokens)]
    for statement in rest:
        first, *tokens = statement.tokens
        if operator_in(first) == "weight" and (first.text not in problem.domains or _follows(tokens)):
            problem.add(recognizer.factor(Statement(tokens, statement.text)))
        else:
            problem.add(recognizer.constraint(statement))
    if not problem.domains:
        raise ParseError("there are no variables: declare some, as in X, Y in 1..4")
    return problem


def load(path: str | PathLike[str]) -> Problem:
    """The problem in a text file, in any of the encodings that editors use. See `parse`."""
    text = read_text(path)
    try:
        return parse(text)
    except ParseError as error:
        raise ParseError(f"{path}{',' if error.line else ':'} {error}", error.line, error.word) from None


def _follows(tokens: list[Token]) -> bool:
    """Whether an expression follows `weight`, which may also be the name of a variable."""
    return starts_operand(tokens[0]) and [*map(operator_in, tokens[:2])] != ["not", "in"]


class Declarations:
    """The variables of a text, within the limits on their values."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.domains: dict[Hashable, Domain] = {}  # by the tokens that list them
        self.words: set[Value] = set()
        self.listed = self.values = 0

    def add(self, tokens: list[Token]) -> bool:
        """Declare the names before `in`, if they are new. False if the row is not a declaration."""
        count = 1
        while tokens[2 * count - 2].kind == "name" and operator_in(tokens[2 * count - 1]) == ",":
            count += 1
        names, values = tokens[: 2 * count : 2], tokens[2 * count :]
        if names[-1].kind != "name" or operator_in(tokens[2 * count - 1]) != "in":
            if count > 1:
                at = 2 * count - (1 if names[-1].kind == "name" else 2)
                raise tokens[at].mistake("breaks a declaration, which is written A, B in 1..4")
            return False
        if count == 1 and (names[0].text in self.problem.domains or self._tests_a_value(names[0], values)):
            return False
        domain = self._domain(values)
        for name in names:
            self._declare(name, domain)
        return True

    def _tests_a_value(self, name: Token, values: list[Token]) -> bool:
        """As `red in {Hat, Coat}` does."""
        inside = [token.text for token in values if token.kind == "name"]
        variables = all(x in self.problem.domains and x not in self.words for x in inside)
        return name.text in self.words and bool(inside) and variables

    def _declare(self, name: Token, domain: Domain) -> None:
        if name.text in self.problem.domains:
            raise name.mistake("is already declared")
        if name.text in KEYWORDS:
            raise name.mistake("is a keyword, so it cannot name a variable")
        self.values += len(domain)
        if self.values > MAX_VALUES:
            raise name.mistake(f"is one variable too many: the limit is {MAX_VALUES:,} values in all")
        self.problem.add_variable(name.text, domain)

    def _domain(self, tokens: list[Token]) -> Domain:
        key = tuple([token[:2] for token in tokens])
        if key not in self.domains:
            node = tree(tokens)
            if node.operation not in ("set", "..") and node.operands:
                raise node.token.mistake("cannot be in a declaration, which is written A in 1..4")
            members = Translator(None).members(node)
            self.listed += sum(m.stop - m.start if isinstance(m, range) else 1 for m in members)
            if self.listed > MAX_LISTED:
                whole = tokens[0]._replace(typed="".join(token.typed for token in tokens[:-1]))
                raise whole.mistake(f"has too many values: the limit is {MAX_LISTED:,} in all")
            values: list[Value] = []
            for member in members:
                if isinstance(member, range):
                    values += member
                elif member.constant:
                    values.append(as_stored(member.evaluate(())))
                    self.words |= member.outline.words
                else:
                    raise node.token.mistake("holds a division by zero")
            self.domains[key] = tuple(values)
        return self.domains[key]
