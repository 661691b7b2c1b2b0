"""Printing to a terminal, and exit statuses."""

import codecs
import errno
import io
import os
import re
import sys
import warnings
from typing import TextIO

from waltz.errors import InputError

NO = 1  # exit status for an impossible or unrealizable figure, or a wrong answer
FAILED = 2  # for anything else
INTERRUPTED = 130  # Ctrl-C, as a shell reports it
PIPE_CLOSED = 141  # likewise

# What would move the cursor or reorder the text, and the stand-ins for a file name's undecodable bytes.
UNPRINTABLE = re.compile(r"[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
ASCII = {"−": "-", "–": "-", "×": "x", "→": "->", "←": "<-", "…": "...", "±": "+-", "°": " deg"}


def printable(text: str) -> str:
    """Text as one line, with its control characters spelled out."""
    if text.isprintable():  # much quicker to tell, on megabytes of JSON
        return text
    return UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def say(*lines: str) -> None:
    """Print lines on standard output, at once and as plain text."""
    if sys.stdout is None:
        raise InputError("cannot write to standard output: it is closed")
    try:
        print("\n".join(map(printable, lines)), flush=True)
    except OSError as error:
        if error.errno in (errno.EPIPE, errno.EINVAL):  # the second is how Windows reports a closed pipe
            raise BrokenPipeError from error
        raise InputError(
            f"cannot write to standard output: {(error.strerror or str(error)).lower()}"
        ) from None


def complain(message: str) -> None:
    """Print an error as one line on standard error."""
    remark(f"waltz: {message}")


def remark(line: str) -> None:
    """Print a line on standard error. If that fails, the exit status must still be the command's own."""
    if sys.stderr is not None:
        try:
            print(printable(line), file=sys.stderr, flush=True)
        except OSError:
            drain(sys.stderr)


def drain(stream: TextIO | None) -> None:
    """Drop what a stream cannot take. Python flushes again on exit, and would then change the status."""
    if stream is not None:
        try:
            stream.flush()
        except OSError:
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def describe(error: Exception) -> str:
    """The cause of a failure, in a line."""
    if isinstance(error, InputError | OSError):
        return str(error)
    if isinstance(error, MemoryError):
        return "out of memory"
    return f"a fault in waltz itself, which the Python API shows in full: {type(error).__name__}: {error}"


def prepare_streams() -> None:
    """Let a console that is not UTF-8 print any text as nearly as it can, and make each warning one line."""
    warnings.showwarning = lambda message, *_, **__: complain(f"warning: {message}")
    codecs.register_error("nearest", _nearest)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="nearest")


def _nearest(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    sign = error.object[error.start]
    return ASCII.get(sign, sign.encode("unicode_escape").decode()), error.start + 1
