"""What the page asks about its graph. Each reply is the public API's, in the terms of the page's lines."""

import json
import re
from collections.abc import Callable, Mapping
from dataclasses import asdict
from itertools import islice
from typing import Any, cast

import waltz
from waltz.drawing import Drawing, Label, Line
from waltz.errors import InputError
from waltz.files import graph_from_dict, graph_to_dict
from waltz.files.graph import Record
from waltz.labeling.shadows.support import sentences
from waltz.result import Result, json_number
from waltz.studio.draft import Unfinished
from waltz.studio.limits import MOST_LABELINGS
from waltz.studio.opening import editable
from waltz.studio.words import without_flags

PICTURES = ("png", "svg", "pdf", "tex")
MODELS = ("obj", "glb", "stl")


def label(request: Record) -> Record:
    """The verdict, and the labeling with the number `index`."""
    draft = _draft(request)
    reply: Record = {"verdict": "unfinished", "bars": list(draft.bars()), "loose": draft.loose()}
    if not draft.edges:
        return reply
    drawing = _drawing(draft)
    result = waltz.label(drawing)
    shown = _chosen(drawing, result, request)
    drawing, labels, possible = shown.drawing or drawing, shown.labeling or {}, result.possible or {}
    figures = shown.figures or (shown,)
    placed = {doubt.text for doubt in drawing.doubts}
    return reply | {
        "verdict": result.verdict,
        "reason": without_flags(shown.reason or ""),
        "count": json_number(result.count),
        "objects": shown.objects,
        "realizable": shown.realizable,
        "catalog": result.catalog,
        "junctions": [
            {"id": j.id, "type": j.type, "unusual": shown.unusual.get(j.id)} for j in drawing.junctions
        ],
        "lines": [
            {"from": a, "to": b, "label": labels.get(edge), "possible": possible.get(edge, ())}
            for edge in drawing.lines
            for a, b in _pieces(draft, edge)
        ],
        "conflict": [name for figure in figures for name in figure.conflict],
        "ring": [asdict(f.drawing.faces.regions[face]) for f in figures if f.drawing for face in f.ring],
        "remarks": sentences(drawing, labels) if len(figures) == 1 and labels else [],
        "warnings": [without_flags(text) for text in shown.warnings if text not in placed],
        "doubts": [asdict(doubt) | {"text": without_flags(doubt.text)} for doubt in drawing.doubts],
    }


def check(request: Record) -> Record:
    """The marks on the labels that a student has clicked in."""
    draft = _draft(request)
    if not draft.edges:
        return {"correct": False, "total": 0, "missing": 0, "right": [], "wrong": []}
    drawing = _drawing(draft)
    report = waltz.check(drawing, _answer(draft))
    undecided = {name for line in report.missing for name in line} | report.wrong.keys()
    return {
        "correct": report.correct,
        "total": report.total,
        "missing": len(report.missing),
        "right": [name for name in drawing.points if name not in undecided],
        "wrong": [{"id": name, "why": why} for name, why in report.wrong.items()],
    }


def hint(request: Record) -> Record:
    """Where the student should look next."""
    draft = _draft(request)
    found = waltz.check(_drawing(draft), _answer(draft)).hint
    if found is None:
        return {"text": "There is nothing left to do.", "junctions": []}
    text = re.sub(r"^Still to label: .*?\. ", "", found.text)  # the sheet shows which those are
    return {"text": text, "junctions": [found.junction] if found.junction else found.line or []}


def impossible(request: Record) -> Record:
    """The mark on the answer that no labeling fits."""
    report = waltz.check(_drawing(_draft(request)), {"verdict": "impossible"})
    return {"text": next(report.sentences(hint=True)), "junctions": []}


def exercise(request: Record) -> Record:
    """A new graph to practice on."""
    scene = waltz.generate(_whole_number(request, "seed", 2**32), cast(Any, str(request.get("difficulty"))))
    return editable(graph_to_dict(scene.drawing), {})


def solid(request: Record) -> Record:
    """The faces in space."""
    mesh = waltz.model(_shown(request), whole=bool(request.get("whole")))
    facets = [
        {"body": facet.body, "guessed": facet.origin in ("inferred", "guessed"), "triangles": facet.triangles}
        for facet in mesh.facets
    ]
    return {"vertices": mesh.vertices, "facets": facets, "notes": mesh.notes}


def export(request: Record) -> bytes:
    """The content of a file with the suffix `format`."""
    kind: Any = request.get("format")
    if kind == "json":
        return _saved(Unfinished.of(request.get("graph")))
    if kind == "html":
        return waltz.trace(_drawing(_draft(request), doubts=True)).html().encode()
    if kind in PICTURES:
        return waltz.picture(_shown(request), kind, blank=bool(request.get("blank")))
    if kind in MODELS:
        mesh = waltz.model(_shown(request), whole=kind == "stl" or bool(request.get("whole")))
        return {"obj": mesh.to_obj, "glb": mesh.to_glb, "stl": mesh.to_stl}[kind]()
    raise InputError(f"the format is one of json, html, {', '.join(PICTURES + MODELS)}")


REPLIES: Mapping[str, Callable[[Record], Record | bytes]] = {
    reply.__name__: reply for reply in (label, check, hint, impossible, exercise, solid, export)
}


def _draft(request: Record) -> Unfinished:
    graph = request.get("graph")
    assume = graph.get("assume") if isinstance(graph, dict) else None
    return Unfinished.of(graph, shadows=not isinstance(assume, dict) or assume.get("shadows") != "off")


def _drawing(draft: Unfinished, doubts: bool = False) -> Drawing:
    """The finished part. The page lists the reader's doubts itself."""
    if not draft.edges:
        raise InputError("no lines enclose a face yet")
    return graph_from_dict(draft.finished() | ({} if doubts else {"doubts": []}))


def _answer(draft: Unfinished) -> dict[str, Label]:
    """A pinned line is given, so it needs no answer."""
    return draft.given("answer") | draft.given("pin")


def _pieces(draft: Unfinished, edge: Line) -> list[Line]:
    if edge in draft.edges:
        return list(draft.edges[edge])
    return [(b, a) for a, b in draft.edges.get(edge[::-1], ())]


def _shown(request: Record) -> Result:
    drawing = _drawing(_draft(request))
    return _chosen(drawing, waltz.label(drawing), request)


def _chosen(drawing: Drawing, result: Result, request: Record) -> Result:
    """The result with another of its labelings, judged on its own."""
    index = _whole_number(request, "index", MOST_LABELINGS)
    labeling = next(islice(result.labelings(), index, None), None) if index else None
    return waltz.label(drawing, pins=labeling) if labeling else result


def _whole_number(request: Record, key: str, limit: int) -> int:
    number = request.get(key, 0)
    if type(number) is not int or not 0 <= number < limit:
        raise InputError(f'"{key}" must be a whole number under {limit:,}')
    return number


def _saved(draft: Unfinished) -> bytes:
    """The graph with a junction or a line to a row, for a text editor."""
    graph = {key: value for key, value in draft.finished().items() if value is not None}
    if draft.edges:
        graph = graph_to_dict(graph_from_dict(graph))
        graph["noise"] = float(f"{graph['noise']:.6g}")
    graph = {"format": "waltz/1", **graph, **({"unfinished": rest} if (rest := draft.unfinished()) else {})}

    def rows(value: object) -> str:
        if value and isinstance(value, list) and isinstance(value[0], dict):
            return "[\n    " + ",\n    ".join(map(rows, value)) + "\n  ]"
        return json.dumps(value, ensure_ascii=False)

    return (
        "{\n" + ",\n".join(f"  {rows(key)}: {rows(value)}" for key, value in graph.items()) + "\n}\n"
    ).encode()
