"""The CSS that browsers know and resvg does not, rewritten in terms that it knows."""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

import cssselect2
import tinycss2

Properties = Mapping[str, str]

INHERITED = ("fill", "stroke", "stroke-width", "stroke-dasharray", "font-size")
PRESENTATION = (
    *INHERITED,
    "color",
    "stop-color",
    "opacity",
    "fill-opacity",
    "stroke-opacity",
    "vector-effect",
)
COLORS = ("rgb", "rgba", "hsl", "hsla", "hwb", "lab", "lch", "oklab", "oklch", "color")
MODERN = re.compile(r"\b(var|light-dark|hwb|(ok)?l(ab|ch)|color(-mix)?|calc)\(|(rgb|hsl)a?\([^,)]*\)", re.I)
DEEPEST = 16  # variables defined by variables


class Declaration(NamedTuple):
    name: str
    value: str
    important: bool


class Styled(NamedTuple):
    element: Element
    properties: Properties  # its own, and those that it inherits


def modernize(root: Element) -> tuple[list[Styled], set[str]]:
    """Give each element its whole style. Return the elements in order, and any unknown values."""
    matcher, unknown = _matcher(root), set[str]()
    styled: dict[Element, Properties] = {}
    for node in cssselect2.ElementWrapper.from_xml_root(root).iter_subtree():
        element, above = node.etree_element, styled[node.parent.etree_element] if node.parent else {}
        own = _cascade(element, [declaration for *_, rule in matcher.match(node) for declaration in rule])
        inherited = {
            name: value for name, value in above.items() if name.startswith("--") or name in INHERITED
        }
        plain = {}
        for name, value in own.items():
            try:
                if not name.startswith("--"):
                    plain[name] = _plain(value, inherited | own)
            except ValueError:
                if name in INHERITED or name.endswith("color"):
                    unknown.add(value)
        element.set("style", ";".join(f"{name}:{value}" for name, value in plain.items()))
        styled[element] = inherited | {
            name: value for name, value in (own | plain).items() if value != "inherit"
        }
    for sheet in root.iterfind(".//{*}style"):
        sheet.text = None
    return [Styled(*pair) for pair in styled.items()], unknown


def override(element: Element, name: str, value: str) -> None:
    """Set a property of an element that has been modernized."""
    element.set("style", f"{element.get('style', '')};{name}:{value}".lstrip(";"))


def _matcher(root: Element) -> Any:
    matcher = cssselect2.Matcher()
    for sheet in root.iterfind(".//{*}style"):
        for rule in _rules(tinycss2.parse_stylesheet(sheet.text or "")):
            try:
                selectors = cssselect2.compile_selector_list(rule.prelude)
            except cssselect2.SelectorError:
                continue
            for selector in selectors:
                if not selector.pseudo_element:
                    matcher.add_selector(selector, _declarations(tinycss2.serialize(rule.content)))
    return matcher


def _rules(nodes: Iterable[Any]) -> Iterator[Any]:
    """The rules that hold in a browser with a light theme."""
    for node in nodes:
        if node.type == "qualified-rule":
            yield node
        elif node.type == "at-rule" and node.content:
            condition = tinycss2.serialize(node.prelude)
            if node.lower_at_keyword in ("supports", "layer") or re.search(r"scheme\s*:\s*light", condition):
                yield from _rules(tinycss2.parse_rule_list(node.content))


@lru_cache(1000)
def _declarations(text: str) -> list[Declaration]:
    nodes = (
        node
        for node in tinycss2.parse_blocks_contents(text, skip_comments=True)
        if node.type == "declaration"
    )
    return [
        Declaration(
            n.name if n.name.startswith("--") else n.lower_name,
            tinycss2.serialize(n.value).strip(),
            n.important,
        )
        for n in nodes
    ]


def _cascade(element: Element, matched: list[Declaration]) -> dict[str, str]:
    """Attributes yield to style sheets, those to the element's style, and all to what is important."""
    declarations = sorted(matched + _declarations(element.get("style", "")), key=lambda d: d.important)
    attributes = {name: value for name, value in element.items() if name in PRESENTATION}
    return attributes | {name: value for name, value, _ in declarations}


def _plain(value: str, variables: Properties) -> str:
    if not MODERN.search(value):
        return value
    try:
        return _resolved(tinycss2.parse_component_value_list(value), variables).strip()
    except KeyError:  # a browser, too, ignores a variable that is not defined
        return "inherit"


def _resolved(tokens: Iterable[Any], variables: Properties, depth: int = 0) -> str:
    """Raises KeyError for a variable with no value, and ValueError for a function that is not known."""
    if depth > DEEPEST:
        raise KeyError
    return "".join(_called(t, variables, depth) if t.type == "function" else t.serialize() for t in tokens)


def _called(function: Any, variables: Properties, depth: int) -> str:
    name, tokens = function.lower_name, function.arguments
    comma = next((k for k, token in enumerate(tokens) if token == ","), len(tokens))
    if name == "var":
        variable = tinycss2.serialize(tokens[:comma]).strip()
        if variable not in variables and comma < len(tokens):
            return _resolved(tokens[comma + 1 :], variables, depth + 1)
        return _resolved(tinycss2.parse_component_value_list(variables[variable]), variables, depth + 1)
    if name == "light-dark":
        return _resolved(tokens[:comma], variables, depth)
    if name in ("calc", "color-mix"):
        raise ValueError(name)
    text = f"{name}({_resolved(tokens, variables, depth)})"
    if name not in COLORS:
        return text
    from coloraide import Color

    return Color(text).convert("srgb").to_string(hex=True)
