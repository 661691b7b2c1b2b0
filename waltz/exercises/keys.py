"""The files that `generate` writes. Each key says what was made with it, so nothing else is ever replaced."""

import json
import os
from collections.abc import Mapping
from hashlib import sha256
from pathlib import Path
from typing import Any

from waltz.errors import InputError
from waltz.files import limits, write_atomically
from waltz.files.disk import read_bytes

FIELD = "generated"  # of a key: the options, its exercise's number, and a digest of each picture


def key_path(sheet: Path, number: int) -> Path:
    """Where the key of a sheet's exercise is: hw-3.json for hw.pdf."""
    return sheet.with_name(f"{sheet.stem}-{number}.json")


def exercises_of(source: str | os.PathLike[str]) -> dict[int, Path]:
    """The keys of a generated sheet by their numbers, or one such key by its own. Otherwise nothing."""
    path = Path(source)
    if not path.name or not os.path.isfile(path):  # noqa: PTH113 (Path raises on a long name)
        return {}
    if path.suffix.lower() == ".json":
        number = _origin(path).get("exercise")
        return {number: path} if isinstance(number, int) else {}
    count = _origin(key_path(path, 1)).get("count")
    return {n: key_path(path, n) for n in range(1, count + 1)} if isinstance(count, int) else {}


def write_generated(
    pictures: Mapping[Path, bytes], keys: Mapping[Path, dict[str, Any]], named: Path | None
) -> list[Path]:
    """Write them all, or none if one would replace a file that was neither `named` nor generated."""
    digests = {path.name: _digest(content) for path, content in pictures.items()}
    files = dict(pictures)
    for path, key in keys.items():
        files[path] = f"{json.dumps(key | {FIELD: key[FIELD] | {'pictures': digests}}, indent=1)}\n".encode()
    earlier = str([_origin(path).get("pictures") for path in keys])
    for path, content in files.items():
        if path == named or not os.path.lexists(path) or (path in keys and _origin(path)):
            continue
        digest = _digest(_content(path))
        if digest != _digest(content) and digest not in earlier:
            raise InputError(f"{path} exists, and generate did not make it: move it, or name another output")
    for path, content in files.items():
        write_atomically(path, content)
    return list(files)


def _digest(content: bytes) -> str:
    return sha256(content).hexdigest()[:16]


def _content(path: Path) -> bytes:
    try:
        return read_bytes(path, limits.TEXT_BYTES) if path.is_file() else b""
    except (InputError, OSError):
        return b""


def _origin(key: Path) -> dict[str, Any]:
    content = _content(key)
    try:
        origin = json.loads(content)[FIELD] if FIELD.encode() in content else None
    except (ValueError, LookupError, TypeError, RecursionError):
        return {}
    return origin if isinstance(origin, dict) and "pictures" in origin else {}
