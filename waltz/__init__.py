"""Label line drawings of polyhedra by Waltz filtering.

>>> import waltz
>>> waltz.label("images/cube.png", boundary="free").count
4
"""

from importlib import import_module

TYPE_CHECKING = False  # typing's own would slow `waltz --help`
if TYPE_CHECKING:
    from waltz.api import (
        chart,
        check,
        detect,
        generate,
        label,
        mark,
        model,
        picture,
        save,
        to_problem,
        trace,
        worksheet,
    )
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


def __getattr__(name: str) -> object:
    """Import the library on first use, so that the command line starts at once."""
    if name not in __all__:
        raise AttributeError(f"module 'waltz' has no attribute {name!r}")
    return getattr(import_module("waltz.api"), name)


def __dir__() -> list[str]:
    return __all__
