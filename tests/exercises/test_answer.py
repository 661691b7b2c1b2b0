"""An answer as a student really types it gets the mark of a clean one."""

import json

import pytest

import waltz
from tests.labeling.figures import cube, twisted_cube

RIGHT = "B-C >\nC-D >\nD-E >\nE-F >\nF-G >\nG-B >\nA-C +\nA-E +\nA-G +\n"
ROWS = [(row[0], row[2], row[-1]) for row in RIGHT.splitlines()]
NUMBERS = dict(zip("ABCDEFG", "1234567", strict=True))


def rows(form):
    return "".join(form.format(a=a, b=b, sign=sign, n=n) + "\n" for n, (a, b, sign) in enumerate(ROWS, 1))


def grade(answer, drawing=None):
    return waltz.mark(drawing or cube(), [answer]).grades[0]


@pytest.mark.parametrize(
    "answer",
    [
        RIGHT,
        RIGHT.lower(),
        RIGHT.replace("B-C >", "C-B <"),
        RIGHT.replace("B-C >", "C-B occluding <"),
        RIGHT.replace("B-C >", "C-B occluding-reversed"),
        RIGHT.replace(">", "occluding").replace("+", "Convex"),
        RIGHT.replace("-", "–").replace(">", "→"),
        RIGHT.replace("-", ""),
        RIGHT.replace("\n", "; "),
        RIGHT.replace("\n", " "),
        RIGHT.replace("\n", "  # I think\n\n"),
        RIGHT.replace("+", "- convex (I think)"),
        f"Homework 3: possible or impossible figures\n{RIGHT}",
        f"Exercise 3\nOutline:\n{RIGHT}\nThanks!\nAda",
        "occluding: B-C, C-D, D-E, E-F, F-G and G-B\nConvex: A-C, A-E, A-G",
        "// mine\n" + json.dumps(dict(row.split() for row in RIGHT.splitlines())),
        dict(row.split() for row in RIGHT.splitlines()),
    ],
)
def test_free_text(answer):
    found = grade(answer)
    assert (found.correct, found.problems) == (True, [])


TABLES = [
    ("", "{a},{b},{sign}"),
    ("", "{a},{b},{sign},sure"),
    ("", "{n},{a},{b},{sign}"),
    ("", "{n},{a}-{b},{sign}"),
    ("from,to,label", "{a},{b},{sign}"),
    ("Homework 3,,\n,,\nTO,FROM,LABEL", "{b},{a},{sign}\n,,"),
    ("Homework 3,,,\nfrom,to,label,notes", "{a},{b},{sign},not concave"),
    ("n,Label,From,To", "{n},{sign},{a},{b}"),
    ('"line","type","my label"', '"{a}-{b}","edge","{sign}"'),
]


@pytest.mark.parametrize("separator", [",", ";", "\t", " | "])
@pytest.mark.parametrize(("head", "form"), TABLES)
def test_tables(head, form, separator):
    for names in ({}, NUMBERS):
        typed = f"{head}\n{rows(form).translate(str.maketrans(names))}".replace(",", separator)
        found = grade(typed, cube().renamed(names))
        assert (found.correct, found.problems) == (True, [])


@pytest.mark.parametrize("counter", ["{n}) ", "{n}. ", "({n}) ", "{n}: ", "{n} ", "{n}\t", "- ", "{n})"])
@pytest.mark.parametrize("link", ["-", " ", " - ", ","])
def test_numbered_rows_between_a_heading_and_a_greeting(counter, link):
    body = rows(counter + "{a}" + link + "{b} {sign}").translate(str.maketrans(NUMBERS))
    found = grade(f"AI-101 HW-3\n1-3-2026\n12 March\n\n{body}\nThanks!\n", cube().renamed(NUMBERS))
    assert (found.correct, found.problems) == (True, [])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"])
def test_encodings(tmp_path, encoding):
    (tmp_path / "a.txt").write_text("Zoë\n" + RIGHT.replace("-", "–"), encoding, newline="\r\n")
    assert waltz.check(cube(), tmp_path / "a.txt").correct


@pytest.mark.parametrize(
    ("row", "cause"),
    [
        ("A-Z +", "row 8: there is no junction 'z'"),
        ("A-B +", "no line A-B"),
        ("A-E convx", "Did you mean convex"),
        ("A-E not convex", "'not' is not a label"),
        ("A-E + or -", "more than one label"),
        ("A-E - or +", "more than one label"),
        ("A-E +\nE-A -", "another label"),
    ],
)
def test_a_bad_row_costs_that_row(row, cause):
    answer = RIGHT.replace("A-E +", row)
    assert (grade(answer).score, cause in grade(answer).problems[0]) == (8, True)
    with pytest.raises(waltz.InputError, match=cause):
        waltz.check(cube(), answer)


@pytest.mark.parametrize("row", ["A-E +", "A-G +"])
def test_prose_in_the_place_of_a_row_is_named(row):
    assert "'no idea' was skipped" in grade(RIGHT.replace(row, "no idea")).problems[0]


@pytest.mark.parametrize(
    "answer",
    [
        "from,to,label\nA,C,",
        "from,to,label\n,C,+",
        "nothing to say",
        " ",
        "%PDF-1.4 ...",
        '{"lines": ',
        "PK\x03\x04 x",
    ],
)
def test_no_zero_is_silent(answer):
    assert (grade(answer).score, len(grade(answer).problems)) == (0, 1)


@pytest.mark.parametrize(
    "answer",
    [
        "impossible",
        "IMPOSSIBLE.",
        "Homework 3\nThis figure is impossible because of A\n",
        "A-C +\nso: no valid labeling",
        "from,to,label\n,,impossible",
    ],
)
def test_impossible_is_worth_all_or_nothing(answer):
    assert (grade(answer, twisted_cube()).score, grade(answer).score) == (9, 0)


def test_primes_as_a_word_processor_makes_them():
    primed = cube().renamed({"B": "A'"})
    assert waltz.check(primed, RIGHT.replace("B", "A’")).correct
