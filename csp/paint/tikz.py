r"""Sheets as TikZ. One file both compiles alone and goes into a document by \input.

It needs only the fonts that every TeX has, and text stays text.
"""

import unicodedata
from collections.abc import Iterator, Sequence
from functools import cache

from csp.paint import fonts
from csp.paint.colors import WHITE
from csp.paint.shapes import Bitmap, Path, Point, Shape, Sheet, Text, placed, rectangle

COLUMN = 340, 500  # points: within the width and the height of an article's text
TYPE_SIZE = 10  # points. All text is set at this size and scaled, since TeX's fonts come in few sizes.
ANCHORS = {0.0: "base west", 0.5: "base", 1.0: "base east"}

OPENING = r"""%% Compile this file by itself, or \input it in a document that has \usepackage{tikz}.
\expandafter\ifx\csname @nodocument\endcsname\relax
  \def\afterpictures{}
\else
  \documentclass{article}
  \usepackage{tikz}
  \usepackage[paperwidth=%.2fbp, paperheight=%.2fbp, margin=0pt]{geometry}
  \pagestyle{empty}
  \def\afterpictures{\end{document}}
  \begin{document}
\fi
%% A character that pdflatex lacks, and its number.
\providecommand{\foreignchar}[2]{\ifdefined\Umathchar#1\else[U+#2]\fi}%%
"""
BEGIN = rf"""\noindent\begin{{tikzpicture}}[x=1bp, y=-1bp, line cap=round, line join=round,
  every node/.style={{inner sep=0pt, font=\fontsize{{{TYPE_SIZE}}}{{{TYPE_SIZE}}}\sffamily}}]"""

GREEK = [
    "alpha",
    "beta",
    "gamma",
    "delta",
    "epsilon",
    "zeta",
    "eta",
    "theta",
    "iota",
    "kappa",
    "lambda",
    "mu",
    "nu",
    "xi",
    "omicron",
    "pi",
    "rho",
    "varsigma",
    "sigma",
    "tau",
    "upsilon",
    "phi",
    "chi",
    "psi",
    "omega",
]
MATH = {
    **{chr(ord("α") + k): "o" if name == "omicron" else "\\" + name for k, name in enumerate(GREEK)},
    **{capital: "\\" + GREEK[ord(capital.lower()) - ord("α")].title() for capital in "ΓΔΘΛΞΠΣΥΦΨΩ"},
    **{chr(ord("₀") + digit): f"_{digit}" for digit in range(10)},
    **{character: f"^{digit}" for digit, character in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")},
    "$": r"\$",
    "<": "<",
    ">": ">",
    "|": "|",
    "\\": r"\backslash",
    "−": "-",
    "′": "'",
    "″": "''",
    "×": r"\times",
    "·": r"\cdot",
    "•": r"\bullet",
    "°": r"^\circ",
    "±": r"\pm",
    "÷": r"\div",
    "→": r"\rightarrow",
    "←": r"\leftarrow",
    "↔": r"\leftrightarrow",
    "↑": r"\uparrow",
    "↓": r"\downarrow",
    "≠": r"\neq",
    "≤": r"\leq",
    "≥": r"\geq",
    "∈": r"\in",
    "∧": r"\wedge",
    "∨": r"\vee",
    "¬": r"\neg",
    "∅": r"\emptyset",
    "∞": r"\infty",
    "✓": r"\surd",
    "✗": r"\times",
    "✕": r"\times",
}
SPELLINGS = {
    **{character: rf"\ensuremath{{{command}}}" for character, command in MATH.items()},
    **{character: "\\" + character for character in "#%&_"},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧ", "ABEZHIKMNOPTX", strict=True)),
    "^": r"\^{}",
    "~": r"\~{}",
    '"': "''",
    "`": "{`}",
    "-": "{-}",
    "\xa0": "~",
    fonts.UNKNOWN: "?",
    "–": "{--}",
    "—": "{---}",
    "‘": "{`}",
    "’": "'",
    "“": "{``}",
    "”": "''",
    "…": r"\dots{}",
    "ß": r"\ss{}",
    "æ": r"\ae{}",
    "Æ": r"\AE{}",
    "œ": r"\oe{}",
    "Œ": r"\OE{}",
    "ı": r"\i{}",
    "ø": r"\o{}",
    "Ø": r"\O{}",
    "ł": r"\l{}",
    "Ł": r"\L{}",
}
ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0323\u0327",
        "`'^~=u.\"rHvdc",
        strict=True,
    )
)


def fitting(sheet: Sheet) -> float:
    """The scale at which a sheet fits in a column."""
    return min(1.0, COLUMN[0] / sheet.width, COLUMN[1] / sheet.height)


def document(sheets: Sequence[Sheet], scale: float = 1.0) -> str:
    """A page for each sheet. A sheet can hold no bitmap."""
    paper = scale * max(sheet.width for sheet in sheets), scale * max(sheet.height for sheet in sheets)
    pictures = ("\n".join(_picture(sheet, scale)) for sheet in sheets)
    return OPENING % paper + "\n\\newpage\n".join(pictures) + "%\n\\afterpictures\n"


def foreign(words: str) -> set[str]:
    """The characters that pdflatex cannot set."""
    return {character for character in fonts.printable(words) if not _spelled(character)}


def escaped(words: str) -> str:
    r"""Text that TeX sets as it is.

    >>> print(escaped("50% of é_1"))
    50\% of \'{e}\_1
    """
    return "".join(_spelled(c) or rf"\foreignchar{{{c}}}{{{ord(c):04X}}}" for c in fonts.printable(words))


@cache
def _spelled(character: str) -> str:
    if character in SPELLINGS or character.isascii():
        return SPELLINGS.get(character, character)
    letter, *accents = unicodedata.normalize("NFD", character)
    if letter.isascii() and letter.isalpha() and len(accents) == 1 and accents[0] in ACCENTS:
        return rf"\{ACCENTS[accents[0]]}{{{letter}}}"
    return ""


def _picture(sheet: Sheet, scale: float) -> Iterator[str]:
    paper = [Shape(rectangle(0, 0, sheet.width, sheet.height), sheet.paper)] * (sheet.paper != WHITE)
    colors: dict[str, str] = {}
    rows = []
    for item in placed([*paper, *sheet.items], scale=scale):
        match item:
            case Shape():
                rows.append(_shape(item, colors))
            case Text():
                rows.append(_node(item, colors))
            case Bitmap():
                raise ValueError("TikZ cannot hold a bitmap")
    yield BEGIN
    yield from (rf"\definecolor{{{name}}}{{HTML}}{{{color[1:].upper()}}}" for color, name in colors.items())
    # A hair under the page's size, or rounding would push the picture onto a second page.
    corner = sheet.width * scale - 0.1, sheet.height * scale - 0.1
    yield from (rf"\useasboundingbox (0,0) rectangle {_point(corner)};", *rows, r"\end{tikzpicture}")


def _color(color: str, names: dict[str, str]) -> str:
    return names.setdefault(color, f"paint{len(names) + 1}")


def _point(at: Point) -> str:
    return f"({at[0]:.2f},{at[1]:.2f})"


def _route(path: Path) -> str:
    forms = {"M": "\n  {}", "L": " -- {}", "C": "\n  .. controls {} and {} .. {}", "Z": " -- cycle"}
    return "".join(forms[move].format(*map(_point, points)) for move, points in path.steps())


def _shape(shape: Shape, colors: dict[str, str]) -> str:
    options = [f"fill={_color(shape.fill, colors)}"] if shape.fill else []
    if shape.stroke:
        options += [f"draw={_color(shape.stroke, colors)}", f"line width={shape.width:.2f}bp"]
    if shape.dashes:
        on, off = (dash * shape.width for dash in shape.dashes)
        options.append(f"dash pattern=on {on:.2f}bp off {off:.2f}bp")
    if shape.alpha < 1:
        options.append(f"opacity={shape.alpha:g}")
    return rf"\path[{', '.join(options)}]{_route(shape.path)};"


def _node(text: Text, colors: dict[str, str]) -> str:
    x, anchor = (text.at[0], ANCHORS[text.anchor]) if text.anchor in ANCHORS else (text.left, ANCHORS[0])
    options = f"anchor={anchor}, text={_color(text.color, colors)}, scale={text.size / TYPE_SIZE:.3f}"
    words = rf"\textbf{{{escaped(text.words)}}}" if text.bold else escaped(text.words)
    return rf"\node[{options}] at {_point((x, text.baseline))} {{{words}}};"
