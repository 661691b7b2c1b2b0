"""The library's calls: from a source to its figures, a verdict on each, and one result for their page."""

from waltz.api.calls import detect, label, model, to_problem, trace
from waltz.api.teaching import chart, check, generate, mark, worksheet
from waltz.display import picture, save
from waltz.drawing import Drawing
from waltz.errors import InputError, NotADrawing
from waltz.result import Result

__all__ = [
    "Drawing",
    "InputError",
    "NotADrawing",
    "Result",
    "chart",
    "check",
    "detect",
    "generate",
    "label",
    "mark",
    "model",
    "picture",
    "save",
    "to_problem",
    "trace",
    "worksheet",
]
