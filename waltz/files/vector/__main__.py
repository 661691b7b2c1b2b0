"""The renderer: it takes a file on standard input, and writes the outcome, pickled, to standard output."""

import pickle
import sys

from waltz.errors import InputError


def outcome(data: bytes, kind: str, job: str) -> object:
    """The page with the number `job`, or the count of pages."""
    if kind == "SVG":
        from waltz.files.vector.svg import render_svg

        return render_svg(data, int(job))
    from waltz.files.vector.pdf import count_pdf, render_pdf

    return count_pdf(data) if job == "count" else render_pdf(data, int(job))


if __name__ == "__main__":
    try:
        pickle.dump(outcome(sys.stdin.buffer.read(), *sys.argv[1:]), sys.stdout.buffer)
    except InputError as error:
        pickle.dump(error, sys.stdout.buffer)
