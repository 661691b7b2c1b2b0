"""Writing a whole file, or none of it."""

import errno
import os
from contextlib import suppress
from pathlib import Path


def write_atomically(path: str | os.PathLike[str], data: bytes) -> None:
    """Write a file, and any folders that it needs. If that fails, what was there is kept."""
    target = Path(os.path.realpath(path))  # write through a link, as open() would
    draft = target.parent / f".draft-{os.urandom(6).hex()}.tmp"
    try:
        if target.is_dir():
            raise IsADirectoryError(errno.EISDIR, "it is a folder")
        if target.exists() and not target.is_file():  # a device or a pipe must not be replaced
            target.write_bytes(data)
            return
        if target.exists() and not (os.access(target, os.W_OK) and target.stat().st_mode & 0o222):
            raise PermissionError(errno.EACCES, "it is read-only")
        target.parent.mkdir(parents=True, exist_ok=True)
        draft.write_bytes(data)
        if target.exists():
            draft.chmod(target.stat().st_mode & 0o777)
        draft.replace(target)
    except (FileExistsError, NotADirectoryError):
        raise OSError(errno.ENOTDIR, "a file is in the place of its folder", os.fspath(path)) from None
    except OSError as error:
        raise OSError(error.errno, error.strerror or str(error), os.fspath(path)) from None  # not the draft's
    finally:
        with suppress(OSError):
            draft.unlink()
