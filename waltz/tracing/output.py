"""A run as its user gets it: it prints, saves and shows itself."""

from dataclasses import replace
from os import PathLike
from pathlib import Path

from csp.paint.formats import SUFFIXES
from csp.pictures.output import PAGE_SUFFIXES
from waltz.errors import InputError
from waltz.tracing import tables
from waltz.tracing.run import Run
from waltz.tracing.transcript import transcript

NOTEBOOK_JUNCTIONS = 100  # a notebook shows a larger trace as text


def check_suffix(path: str | PathLike[str], step: int | None = None, table: bool = False) -> str:
    """A path's suffix, if a trace can be written to it, or one `step` of it, or its `table`."""
    suffix = Path(path).suffix.lower()
    what, others = "a trace", [*PAGE_SUFFIXES, ".gif", ".csv"]
    if table or step is not None:
        what, others = ("a table", [".csv"]) if table else ("one step", [*PAGE_SUFFIXES, ".csv"])
    if suffix not in [*others, *SUFFIXES]:
        endings = ", ".join(other for other in others if other != ".htm")
        raise InputError(
            f"cannot write {what} to {path}: its name must end in {endings}, .pdf, .png, .svg or .tex"
        )
    return suffix


class Trace(Run):
    """The steps in order. Printed, it is a line for each, and in a notebook it is the stepper."""

    def table(self, step: int = -1) -> list[list[str]]:
        """A heading, and each variable's candidates after each step that changes them, up to `step`."""
        return tables.rows(self, self.moment(step).number)

    def html(self, step: int = 0) -> str:
        """The stepper: a web page that works offline, and opens at `step`."""
        from waltz.tracing.stepper import page

        return page(self, self.moment(step).number)

    def save(
        self,
        path: str | PathLike[str],
        *,
        step: int | None = None,
        table: bool = False,
        names: bool = True,
        legend: bool = True,
    ) -> None:
        """Write a file, of the kind that the path's suffix names.

        Args:
            path: a stepper (.html), an animation (.gif), a handout (.pdf), the table (.csv), or a picture
                of one step (.png, .jpg, .svg, .tex), which is the last unless another is given.
            step: the only step to draw, in a PDF too. A stepper opens at it, and a table ends at it.
            table: whether to draw the table of candidates.
            names: whether the drawing has its junctions' names.
            legend: whether a slide has its key.
        """
        from waltz.files import write_atomically

        styled = replace(self, look=replace(self.look, names=names, legend=legend))
        write_atomically(path, styled._encode(check_suffix(path, step, table), step, table))

    def _encode(self, suffix: str, step: int | None, table: bool) -> bytes:
        if suffix in PAGE_SUFFIXES:
            return self.html(step or 0).encode()
        last = -1 if step is None else step
        if suffix == ".csv":
            return tables.as_csv(self.table(last), self.variables.removesuffix("s"))
        from csp.paint.encoding import encode
        from waltz.tracing import slides

        if table:
            return encode(self.look.finish(tables.as_sheet(self.table(last))), SUFFIXES[suffix])
        if step is None and suffix in (".gif", ".pdf"):
            return slides.animation(self) if suffix == ".gif" else slides.handout(self)
        return encode(slides.Projector(self).slide(self.moment(last)), SUFFIXES[suffix])

    def __str__(self) -> str:
        return "\n".join(transcript(self))

    def __repr__(self) -> str:
        return f"Trace(steps={len(self)}, verdict={self.result.verdict!r})"

    def _repr_html_(self) -> str | None:
        from csp.pictures.player.page import framed

        return framed(self.html()) if len(self.drawing.junctions) <= NOTEBOOK_JUNCTIONS else None
