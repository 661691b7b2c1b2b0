"""From tokens to a tree, by precedence climbing."""

from collections.abc import Sequence
from typing import NamedTuple

from csp.text.tokens import MAX_NESTING, TOO_DEEP, ParseError, Token, suggestion

# From the loosest to the tightest, as in Python, with -> just below `or`.
IF, IMPLIES, OR, AND, NOT, COMPARE, RANGE, ADD, MULTIPLY, NEGATE, POWER = range(11)
LEVELS = {
    "if": IF,
    "->": IMPLIES,
    "or": OR,
    "and": AND,
    "..": RANGE,
    "**": POWER,
    **dict.fromkeys(["=", "!=", "<", "<=", ">", ">=", "in", "not in"], COMPARE),
    **dict.fromkeys(["+", "-"], ADD),
    **dict.fromkeys(["*", "/", "//", "%"], MULTIPLY),
}
CHAINS = {OR: "or", AND: "and", COMPARE: "compare", ADD: "add", MULTIPLY: "multiply"}
KEYWORDS = ("and", "or", "not", "in", "if", "else")


class Node(NamedTuple):
    """An operation on some operands. A chain such as a + b - c is one node, with the `signs` between them."""

    operation: str
    token: Token
    operands: Sequence["Node"] = ()
    signs: Sequence[Token] = ()
    height: int = 0


def operator_in(token: Token) -> str:
    """What a token means where an operator may stand. There a keyword may have capitals, as Word gives it."""
    return token.text.casefold() if token.kind in ("sign", "name") else ""


def starts_operand(token: Token) -> bool:
    """Whether a token can only begin an operand, and not go on from one."""
    if token.kind == "name":
        return operator_in(token) not in (*LEVELS, "else")
    return token.kind in ("number", "quote") or operator_in(token) in ("(", "not")


def tree(tokens: list[Token]) -> Node:
    """The tree of one expression, whose tokens run to an `end`."""
    parser = Parser(tokens)
    node = parser.expression(IF)
    if parser.next.kind != "end":
        raise parser.unexpected("an operator")
    return node


class Parser:
    """A place in a row of tokens."""

    def __init__(self, tokens: list[Token]) -> None:
        self.tokens, self.at, self.depth = tokens, 0, 0

    @property
    def next(self) -> Token:
        return self.tokens[self.at]

    def expression(self, loosest: int) -> Node:
        """An operand, with all the operators after it that bind at least as tightly as `loosest`."""
        self.depth += 1
        if self.depth > MAX_NESTING + 1:
            raise self.next.mistake(TOO_DEEP)
        node = self._operand()
        while (level := LEVELS.get(self._operator(), -1)) >= loosest:
            node = self._chain(node, level) if level in CHAINS else self._pair(node, level)
        self.depth -= 1
        return node

    def unexpected(self, wanted: str) -> ParseError:
        """The error for finding the next token where something else should be."""
        token = self.next
        if token.kind == "end":
            return token.mistake(f"ends the row, but {wanted} must follow")
        if not self.at:
            return token.mistake(f"begins the row, where {wanted} should be")
        before, advice = self.tokens[self.at - 1], ""
        if self.at == 1 and before.kind == "name" and suggestion(before.text, ["weight"]):
            return before.mistake("begins the row: did you mean 'weight'?")
        if token.kind == before.kind == "name" and "}" in wanted:
            advice = ": a value of several words needs quotes"
        elif token.kind == "name" and token.text not in KEYWORDS:
            advice = suggestion(token.text, KEYWORDS)
        return token.mistake(f"follows {before.quoted}, where {wanted} should be{advice}")

    def _take(self) -> Token:
        self.at += 1
        return self.tokens[self.at - 1]

    def _operator(self) -> str:
        word = operator_in(self.next)
        return "not in" if word == "not" and operator_in(self.tokens[self.at + 1]) == "in" else word

    def _chain(self, first: Node, level: int) -> Node:
        operands, signs = [first], []
        while LEVELS.get(sign := self._operator()) == level:
            token = self._take()
            if operator_in(token) != sign:  # `not in` is two tokens
                self._take()
            signs.append(token._replace(text=sign))
            operands.append(self.expression(level + 1))
        return _node(CHAINS[level], signs[0], operands, signs)

    def _pair(self, first: Node, level: int) -> Node:
        token = self._take()
        if level != IF:
            second = self.expression({IMPLIES: IMPLIES, RANGE: ADD, POWER: NEGATE}[level])
            return _node(token.text, token, [first, second])
        condition = self.expression(IMPLIES)
        if self._operator() != "else":
            raise self.unexpected("'else'")
        self._take()
        return _node("if", token, [first, condition, self.expression(IF)])

    def _operand(self) -> Node:
        token, word = self.next, operator_in(self.next)
        if word == "not" and (token.text == word or starts_operand(self.tokens[self.at + 1])):
            return _node("not", self._take(), [self.expression(NOT)])
        if word in ("-", "+"):  # as 0 - x
            zero = Node("number", self._take()._replace(text="0"))
            return _node("add", token, [zero, self.expression(NEGATE)], [token])
        if word == "{":
            return _node("set", self._take(), self._items("}"))
        if word == "(":
            self._take()
            items = self._items(")")
            return items[0] if len(items) == 1 else _node("tuple", token, items)
        if token.kind in ("sign", "end") or (token.kind == "name" and token.text in KEYWORDS):
            raise self.unexpected("a value")
        self._take()
        if token.kind == "name" and operator_in(self.next) == "(":
            self._take()
            return _node("call", token, self._items(")"))
        return Node(token.kind, token)

    def _items(self, closer: str) -> list[Node]:
        items = []
        while self._operator() != closer:
            items.append(self.expression(IF))
            if self._operator() == ",":
                self._take()
            elif self._operator() != closer:
                raise self.unexpected(f"',' or '{closer}'")
        self._take()
        return items


def _node(operation: str, token: Token, operands: list[Node], signs: Sequence[Token] = ()) -> Node:
    height = 1 + max([operand.height for operand in operands], default=0)
    if height > MAX_NESTING:
        raise token.mistake(TOO_DEEP)
    return Node(operation, token, operands, signs, height)
