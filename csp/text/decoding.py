"""Text files as editors save them."""

import codecs
from os import PathLike
from pathlib import Path
from typing import BinaryIO

# Far more than anyone types, and room for the largest published DIMACS graphs.
MAX_MEGABYTES = 50

BOMS = {
    codecs.BOM_UTF32_LE: "utf-32",  # before UTF-16's, with which it begins
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
DOCUMENTS = {
    b"PK\x03\x04": "an office document or an archive",
    b"\xd0\xcf\x11\xe0": "an office document",
    b"{\\rtf": "rich text",
    b"%PDF": "a PDF",
    b"\x1f\x8b": "compressed",
}


def read_text(path: str | PathLike[str]) -> str:
    """A file's text, in whichever encoding it was saved."""
    with Path(path).open("rb") as stream:
        return read_stream(stream, str(path))


def read_stream(stream: BinaryIO, name: str) -> str:
    """The same for an open file. Its `name` is for messages."""
    data = stream.read(MAX_MEGABYTES * 10**6 + 1)
    if len(data) > MAX_MEGABYTES * 10**6:
        raise ValueError(f"{name} is too large: the limit is {MAX_MEGABYTES} MB")
    for start, kind in DOCUMENTS.items():
        if data.startswith(start):
            raise ValueError(f"{name} is {kind}: save it as plain text")
    return data.decode(_encoding(data), errors="replace")


def _encoding(data: bytes) -> str:
    for mark, encoding in BOMS.items():
        if data.startswith(mark):
            return encoding
    # In UTF-16, every other byte of ASCII is zero.
    even, odd = data[::2].count(0), data[1::2].count(0)
    if abs(even - odd) > len(data) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        data.decode()
    except UnicodeDecodeError:
        return "cp1252"  # Word's and the older Notepad's plain text
    return "utf-8"
