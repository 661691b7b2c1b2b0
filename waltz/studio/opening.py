"""A file as the page takes it: a graph to edit, and the picture that it was read from."""

import io
from base64 import b64encode
from dataclasses import asdict
from pathlib import Path
from typing import Any

import waltz
from waltz.drawing import Line
from waltz.drawing.labels import TABLE
from waltz.drawing.notes import PINNED
from waltz.drawing.plane import check_embedding
from waltz.errors import InputError, NotPlane
from waltz.files import count_pages, graph_to_dict, limits, parse_json, read_text
from waltz.files.disk import read_bytes
from waltz.files.graph import CHOICES, Record, notes_of, tolerance
from waltz.files.kinds import kind_of
from waltz.labeling.problem.names import plain, read_label
from waltz.result import Result
from waltz.studio.draft import sized
from waltz.studio.limits import MOST_JUNCTIONS
from waltz.studio.words import without_flags

OPTIONS = ("page", "figure", "crop", "names", "rename", "pins", *CHOICES)  # none of which names a file
PREVIEW = 2400  # pixels along the longer side of the picture that the page shows
TANGLED = "Lines crossed or overlapped in the file. They now meet at junctions."
CROWDED = "The page has too many junctions to edit at once. Pick a figure, or crop it."


def open_file(path: str, query: str) -> Record:
    """What the page needs of a file. `query` is JSON, with keywords of `waltz.label`."""
    options = parse_json(query)
    if not isinstance(options, dict) or not options.keys() <= set(OPTIONS):
        raise InputError(f"the options of a reading are {', '.join(OPTIONS)}")
    try:
        return _open_graph(path, options) if is_graph(path) else _open_image(path, options)
    except InputError as error:
        raise InputError(str(error).removeprefix(f"{path}: ")) from None


def is_graph(path: str | Path) -> bool:
    """Whether a file holds a graph. Raises InputError unless it holds that or an image."""
    return kind_of(read_bytes(path, limits.FILE_BYTES)) == "JSON"


def _open_graph(path: str, options: Record) -> Record:
    if any(options.get(key) for key in ("page", "figure", "crop", "rename")):
        graph = editable(graph_to_dict(waltz.detect(path, **options)), options)
    else:
        graph = editable(parse_json(read_text(path)), options)
    try:
        check_embedding(*sized(graph))
    except NotPlane:
        return {"graph": graph, "notes": [TANGLED], "tangled": True}
    return {"graph": graph, "notes": []}


def _open_image(path: str, options: Record) -> Record:
    result = waltz.label(path, **options)
    drawing, notes = result.drawing, []
    if result.verdict == "not-a-drawing" and result.reason:  # it stays true once the figure is traced
        notes.append(f"The reader found no solid: {result.reason.partition(': ')[2]}")
    if drawing and len(drawing.junctions) > MOST_JUNCTIONS:
        drawing, notes = None, [CROWDED]
    placed = {doubt.text for doubt in drawing.doubts} if drawing else ()
    warnings = drawing.warnings if drawing else result.warnings
    notes += [text for text in warnings if text not in placed and not text.startswith("Only page")]
    return {
        "graph": editable(
            graph_to_dict(drawing) if drawing else {"size": list(result.size or ()), "junctions": []}, options
        ),
        "notes": [without_flags(text) for text in notes],
        "picture": _preview(result),
        "pages": count_pages(path),
        "figures": [figure.box for figure in result.figures],
        "named": bool(result.names),
    }


def _preview(result: Result) -> str:
    from PIL import Image

    assert result.pixels is not None
    image, file = Image.fromarray(result.pixels), io.BytesIO()
    image.thumbnail((PREVIEW, PREVIEW))
    image.save(file, "JPEG", quality=92, subsampling=0)
    return f"data:image/jpeg;base64,{b64encode(file.getvalue()).decode()}"


def editable(saved: Any, options: Record) -> Record:
    """A graph in the page's form. It may be unfinished, and its lines may cross: the page joins them."""
    graph = _whole(saved)
    points, lines = sized(graph)
    tolerance(graph, points, lines)  # which refuses a bad noise now, and not at every change
    notes = notes_of(graph, points, lines)
    assume = asdict(notes.assume) if notes.assume else {}
    assume |= {key: options[key] for key in ("pins", *CHOICES) if options.get(key)}
    page = graph_to_dict(notes)
    page |= {key: float(graph.get(key) or 0) for key in ("noise", "slack")}
    page["assume"] = {key: assume[key] for key in CHOICES if assume.get(key)}
    page["junctions"] = [
        {"id": name, "x": x, "y": y}
        | ({"type": record["type"]} if record.get("type") else {})
        | ({"printed": True} if name in notes.printed else {})
        for (name, (x, y)), record in zip(points.items(), graph.get("junctions") or (), strict=True)
    ]
    for record, given in zip(page["lines"], graph.get("lines") or (), strict=True):
        if given.get("pin"):
            record["pin"] = read_label(str(given["pin"]))
    split = [(str(line["from"]), str(line["to"])) for line in graph.get("split", ())]
    _pin(page["lines"], assume.get("pins", ()), split)
    return page


def _whole(saved: Any) -> Any:
    """A saved graph with its unfinished part put back."""
    if not isinstance(saved, dict) or not saved.get("unfinished"):
        return saved
    rest = saved["unfinished"]
    try:
        split = {(line["from"], line["to"]) for line in rest["split"]}
        lines = [line for line in saved["lines"] if (line["from"], line["to"]) not in split]
        junctions = saved["junctions"] + rest["junctions"]
        return saved | rest | {"junctions": junctions, "lines": lines + rest["lines"]}
    except (KeyError, TypeError):
        raise InputError('"unfinished" must have the lists "junctions", "lines" and "split"') from None


def _pin(lines: list[Record], pins: list[str], split: list[Line]) -> None:
    """Put each pin on its line. The pieces of a split line have theirs already."""
    records = {(plain(line["from"]), plain(line["to"])): line for line in lines}
    done = {frozenset(map(plain, line)) for line in split}
    for pin in filter(str.strip, ",".join(pins).replace(";", ",").split(",")):
        if not (match := PINNED.match(plain(pin))):
            raise InputError(f"pin {pin!r}: write it as A-B=LABEL, such as A-B=concave")
        a, b = match.groups()
        label = read_label(pin.partition("=")[2])
        if (a, b) in records:
            records[a, b]["pin"] = label
        elif (b, a) in records:
            records[b, a]["pin"] = TABLE[label].reverse
        elif {a, b} not in done:
            raise InputError(f"pin {pin!r}: there is no such line")
